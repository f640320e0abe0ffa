// SPDX-License-Identifier: GPL-2.0

//! A thermal zone of the device tree.
//!
//! The thermal core hands out zones without a reference. So the panel is first linked to the zone's
//! sensor, which makes the driver core unbind the panel before the sensor can take the zone away.

use core::{
    marker::PhantomData,
    ptr, //
};
use kernel::{
    device::Device,
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*,
    sync::aref::ARef, //
};

use super::sensor::Thermometer;
use crate::{
    bindings,
    link,
    node::Node,
    Probing, //
};

/// Returns the node of a zone's sensor.
fn sensor_of_zone(name: &CStr) -> Result<Node> {
    let path = c"/thermal-zones".as_char_ptr();
    // SAFETY: The string is valid.
    let zones = unsafe { bindings::of_find_node_opts_by_path(path, ptr::null_mut()) };
    // SAFETY: The look-up returns a new reference or null.
    let zones = unsafe { Node::adopt(zones) }?;
    // SAFETY: The node and the string are valid.
    let zone = unsafe { bindings::of_get_child_by_name(zones.raw(), name.as_char_ptr()) };
    // SAFETY: The look-up returns a new reference or null.
    let zone = unsafe { Node::adopt(zone) }?;
    // SAFETY: The zone's node is valid.
    if !unsafe { bindings::lcd_of_device_is_available(zone.raw()) } {
        return Err(ENOENT);
    }
    zone.follow(c"thermal-sensors")
}

/// Looks up a zone that the device tree has, and defers until a sensor has registered it.
fn registered_zone(name: &CStr) -> Result<*mut bindings::thermal_zone_device> {
    // SAFETY: The string is valid.
    match from_err_ptr(unsafe { bindings::thermal_zone_get_zone_by_name(name.as_char_ptr()) }) {
        Err(ENODEV) => Err(EPROBE_DEFER),
        result => result,
    }
}

/// # Invariants
///
/// `_device` is `raw`'s device, and a zone is not freed while that is referenced.
pub(super) struct Zone<'bound> {
    raw: *mut bindings::thermal_zone_device,
    _device: ARef<Device>,
    _bound: PhantomData<&'bound ()>,
}

// SAFETY: The thermal core locks around each read.
unsafe impl Send for Zone<'_> {}
// SAFETY: As above.
unsafe impl Sync for Zone<'_> {}

impl<'bound> Zone<'bound> {
    pub(super) fn get(device: Probing<'bound>, name: &CStr) -> Result<Self> {
        let sensor = sensor_of_zone(name)?;
        // Only once the zone exists is the sensor's driver sure to be among the devices of its node.
        registered_zone(name)?;
        if !link::to_devices_of(device, sensor)? {
            return Err(EPROBE_DEFER);
        }
        let raw = registered_zone(name)?;
        // SAFETY: The zone lasts while its sensor is bound, which the link ensures.
        let zone_device = unsafe { bindings::thermal_zone_device(raw) };
        // INVARIANT: `thermal_zone_device_unregister()` waits for the device's last reference.
        Ok(Self {
            raw,
            // SAFETY: The device is valid, as its zone is.
            _device: unsafe { Device::get_device(zone_device.cast()) },
            _bound: PhantomData,
        })
    }
}

impl Thermometer for Zone<'_> {
    fn millicelsius(&self) -> Result<i32> {
        let mut value = 0;
        // SAFETY: The zone is valid by the invariant, and `value` is valid for writing.
        to_result(unsafe { bindings::thermal_zone_get_temp(self.raw, &mut value) })?;
        Ok(value)
    }
}
