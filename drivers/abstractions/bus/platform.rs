// SPDX-License-Identifier: GPL-2.0

//! The platform bus, for panels that have nothing but GPIOs or a video link.

use core::mem::offset_of;
use kernel::{
    error::to_result,
    prelude::*, //
};

use super::bus_type::{
    BusType,
    Callbacks, //
};
use crate::bindings;

/// The platform bus.
pub struct Type;

// SAFETY: The offsets are those of the embedded structures.
unsafe impl BusType for Type {
    type RawDriver = bindings::platform_driver;
    type RawDevice = bindings::platform_device;
    type IdTable = ();
    type Link<'bound> = ();

    const DRIVER_OFFSET: usize = offset_of!(bindings::platform_driver, driver);
    const DEVICE_OFFSET: usize = offset_of!(bindings::platform_device, dev);

    unsafe fn register(
        driver: *mut Self::RawDriver,
        callbacks: Callbacks<Self::RawDevice>,
        (): (),
        module: &'static ThisModule,
    ) -> Result {
        // SAFETY: The driver is valid and not yet registered.
        let fields = unsafe { &mut *driver };
        fields.probe = Some(callbacks.probe);
        fields.shutdown = Some(callbacks.shutdown);
        let (module, remove) = (module.as_ptr().cast(), Some(callbacks.remove));
        // SAFETY: The driver is complete and stays in place.
        to_result(unsafe { bindings::lcd_platform_driver_register(driver, module, remove) })
    }

    unsafe fn unregister(driver: *mut Self::RawDriver) {
        // SAFETY: The driver is registered.
        unsafe { bindings::platform_driver_unregister(driver) }
    }

    unsafe fn link<'bound>(_device: *mut Self::RawDevice) -> Result<Self::Link<'bound>> {
        Ok(())
    }
}
