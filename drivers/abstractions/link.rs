// SPDX-License-Identifier: GPL-2.0

//! Links from a panel to the devices that provide its supplies and sensors.
//!
//! A link makes the driver core unbind the panel before the provider, and probe it again when the
//! provider returns. `fw_devlink` usually makes such links, but it can be switched off, and it knows
//! neither of thermal zones nor of the cells of a multi-function chip.
//!
//! C header: `include/linux/device.h`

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
    while let Some(parent) = parent_if_on_no_bus(&supplier) {
        supplier = parent;
    }

    let mut cells = Cells {
        chip: raw_device(&supplier),
        found: KVec::new(),
    };
    let (chip, data) = (cells.chip.cast(), (&raw mut cells).cast());
    // SAFETY: The supplier is referenced, and `data` is what the callback takes it for.
    to_result(unsafe { c::device_for_each_child(chip, data, Some(Cells::collect)) })?;
    (cells.found.iter()).try_fold(link(consumer, &supplier)?, |any, cell| {
        Ok(link(consumer, cell)? || any)
    })
}

/// A device on no bus only belongs to a class, such as `regulator`. It is its parent that has a driver.
fn parent_if_on_no_bus(device: &Device) -> Option<ARef<Device>> {
    let raw = raw_device::<device>(device);
    // SAFETY: The device is referenced, and these fields do not change once it is added.
    let (bus, parent) = unsafe { ((*raw).bus, (*raw).parent) };
    // SAFETY: A device holds a reference to its parent.
    (bus.is_null() && !parent.is_null()).then(|| unsafe { Device::get_device(parent) })
}

/// The children of a device that have borrowed its node, as the cells of a multi-function chip do.
struct Cells {
    chip: *mut device,
    found: KVec<ARef<Device>>,
}

impl Cells {
    /// # Safety
    ///
    /// Only for `device_for_each_child()` on `chip`, with a `Cells` that nothing else uses as its data.
    unsafe extern "C" fn collect(child: *mut c::device, data: *mut c_void) -> c_int {
        // SAFETY: By the safety requirement.
        let cells = unsafe { &mut *data.cast::<Self>() };
        let child = child.cast::<device>();
        // SAFETY: Both devices are referenced during the walk.
        if unsafe { (*child).of_node != (*cells.chip).of_node } {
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
