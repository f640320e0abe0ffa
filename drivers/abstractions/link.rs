// SPDX-License-Identifier: GPL-2.0

//! Links from a panel to the devices that provide its supplies and sensors.
//!
//! A link makes the driver core unbind the panel before the provider, and probe it again when the
//! provider returns. `fw_devlink` usually makes such links, but it can be switched off, and it knows
//! neither of thermal zones nor of the cells of a multi-function chip.
//!
//! C header: `include/linux/device.h`

use core::ptr;
use kernel::{
    bindings::{
        device,
        device_link_add,
        dl_dev_state_DL_DEV_DRIVER_BOUND as BOUND,
        dl_dev_state_DL_DEV_NO_DRIVER as NO_DRIVER, //
    },
    device::Device,
    error::{
        from_result,
        to_result, //
    },
    prelude::*,
    sync::aref::ARef, //
};

use crate::{
    bindings::{
        self as c,
        raw_device, //
    },
    node::Node,
    Probing, //
};

/// Links the device to the provider that one of its properties names, which it has just looked up.
///
/// A provider that the kernel set up without a driver cannot be unbound, and gets no link.
pub(crate) fn to_provider(consumer: Probing<'_>, property: &CStr) -> Result {
    match Node::named_by(consumer, property) {
        Ok(node) => to_devices_of(consumer, node).map(drop),
        Err(_) => Ok(()),
    }
}

/// Links the device to each device with a driver that stands for `node`. Returns whether there was any.
pub(crate) fn to_devices_of(consumer: Probing<'_>, node: Node) -> Result<bool> {
    // One regulator of a chip has a node of its own, but the driver belongs to the chip's.
    let mut nodes = core::iter::successors(Some(node), Node::parent);
    let Some(mut supplier) = nodes.find_map(|node| node.device()) else {
        return Ok(false);
    };
    // A device on no bus only belongs to a class, such as `regulator`. It is its parent that has a driver.
    while let Some(parent) = parent_of(&supplier).filter(|_| !is_on_a_bus(&supplier)) {
        supplier = parent;
    }

    let mut cells = Cells {
        supplier: raw_device(&supplier),
        found: KVec::new(),
    };
    cells.search_below(&supplier)?;
    if let Some(parent) = parent_of(&supplier) {
        cells.search_below(&parent)?;
    }
    (cells.found.iter()).try_fold(link(consumer, &supplier)?, |any, cell| {
        Ok(link(consumer, cell)? || any)
    })
}

fn is_on_a_bus(device: &Device) -> bool {
    // SAFETY: The device is referenced, and this field does not change once it is added.
    !unsafe { (*raw_device::<device>(device)).bus }.is_null()
}

fn parent_of(device: &Device) -> Option<ARef<Device>> {
    // SAFETY: The device is referenced, and this field does not change once it is added.
    let parent = unsafe { (*raw_device::<device>(device)).parent };
    // SAFETY: A device holds a reference to its parent until it is deleted. The driver core offers no
    // lock against that, so like its own users of `parent` we rely on the provider not being removed
    // altogether within these few instructions.
    (!parent.is_null()).then(|| unsafe { Device::get_device(parent) })
}

/// The other devices that have a supplier's node. The cells of a multi-function chip are its children,
/// and the devices of one firmware protocol are siblings.
struct Cells {
    supplier: *mut device,
    found: KVec<ARef<Device>>,
}

impl Cells {
    fn search_below(&mut self, parent: &Device) -> Result {
        let (parent, data) = (raw_device(parent), ptr::from_mut(self).cast());
        // SAFETY: The parent is referenced, and `data` is what the callback takes it for.
        to_result(unsafe { c::device_for_each_child(parent, data, Some(Self::collect)) })
    }

    /// # Safety
    ///
    /// Only for `device_for_each_child()`. Its data must be a `Cells` that nothing else uses, and
    /// whose supplier is referenced.
    unsafe extern "C" fn collect(child: *mut c::device, data: *mut c_void) -> c_int {
        // SAFETY: By the safety requirement.
        let cells = unsafe { &mut *data.cast::<Self>() };
        let child = child.cast::<device>();
        // SAFETY: Both devices are referenced during the walk.
        let (node, wanted) = unsafe { ((*child).of_node, (*cells.supplier).of_node) };
        if child == cells.supplier || node.is_null() || node != wanted {
            return 0;
        }
        // SAFETY: As above.
        let child = unsafe { Device::get_device(child) };
        from_result(|| Ok(cells.found.push(child, GFP_KERNEL).map(|()| 0)?))
    }
}

/// Makes `consumer` depend on `supplier`, and returns true, unless `supplier` has no driver.
fn link(consumer: Probing<'_>, supplier: &Device) -> Result<bool> {
    let supplier = raw_device::<device>(supplier);
    // SAFETY: The supplier is valid. The driver core changes the field with single stores.
    let status = || unsafe { (&raw const (*supplier).links.status).read_volatile() };
    match status() {
        NO_DRIVER => return Ok(false),
        BOUND => {}
        // A link to a supplier that is not bound does not hold it, and the driver core would warn
        // when this probe succeeds.
        _ => return Err(EPROBE_DEFER),
    }
    let flags = c::LCD_DL_FLAG_AUTOPROBE_CONSUMER;
    // SAFETY: Both devices are valid.
    if unsafe { device_link_add(consumer.raw(), supplier, flags) }.is_null() {
        return Err(ENOMEM);
    }
    // Unbinding waits for a consumer that is probing, so if the supplier is bound now it stays so.
    (status() == BOUND).then_some(true).ok_or(EPROBE_DEFER)
}
