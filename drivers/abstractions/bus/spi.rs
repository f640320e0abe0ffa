// SPDX-License-Identifier: GPL-2.0

//! The SPI bus.
//!
//! C header: `include/linux/spi/spi.h`

use core::{
    marker::PhantomData,
    mem::offset_of, //
};
use kernel::{
    device_id::{
        self,
        RawDeviceId, //
    },
    error::to_result,
    prelude::*, //
};

use super::bus_type::{
    name_on_bus,
    BusType,
    Callbacks, //
};
use crate::bindings::{
    self,
    table, //
};

/// A device's name on the SPI bus: its compatible, without the vendor.
///
/// SPI devices ask for their module by this name even when the device tree describes them.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct DeviceId(bindings::spi_device_id);

impl DeviceId {
    /// Makes the entry of a compatible, at compile time.
    pub const fn new(compatible: &'static CStr) -> Self {
        let id = table!(bindings::spi_device_id {
            name: name_on_bus(compatible)
        });
        Self(id.0)
    }
}

// SAFETY: `DeviceId` is a transparent wrapper of the raw type, with no invariants of its own.
unsafe impl RawDeviceId for DeviceId {
    type RawType = bindings::spi_device_id;
}

/// A table of [`DeviceId`]s.
pub type IdTable = &'static dyn device_id::IdTable<DeviceId, ()>;

/// The SPI bus.
pub struct Type;

// SAFETY: The offsets are those of the embedded structures.
unsafe impl BusType for Type {
    type RawDriver = bindings::spi_driver;
    type RawDevice = bindings::spi_device;
    type IdTable = IdTable;
    type Link<'bound> = Link<'bound>;

    const IS_SPI: bool = true;
    const DRIVER_OFFSET: usize = offset_of!(bindings::spi_driver, driver);
    const DEVICE_OFFSET: usize = offset_of!(bindings::spi_device, dev);

    unsafe fn register(
        driver: *mut Self::RawDriver,
        callbacks: Callbacks<Self::RawDevice>,
        table: IdTable,
        module: &'static ThisModule,
    ) -> Result {
        // SAFETY: The driver is valid and not yet registered.
        let fields = unsafe { &mut *driver };
        fields.id_table = table.as_ptr();
        fields.probe = Some(callbacks.probe);
        fields.remove = Some(callbacks.remove);
        fields.shutdown = Some(callbacks.shutdown);
        // SAFETY: The driver is complete and stays in place.
        to_result(unsafe { bindings::__spi_register_driver(module.as_ptr().cast(), driver) })
    }

    unsafe fn unregister(driver: *mut Self::RawDriver) {
        let base = driver.wrapping_byte_add(Self::DRIVER_OFFSET);
        // SAFETY: The driver is registered. This is all that `spi_unregister_driver()` does.
        unsafe { kernel::bindings::driver_unregister(base.cast()) }
    }

    unsafe fn link<'bound>(device: *mut Self::RawDevice) -> Result<Link<'bound>> {
        // INVARIANT: The caller promises that the device stays bound.
        Ok(Link {
            device,
            buffer: KVec::new(),
            _bound: PhantomData,
        })
    }
}

/// The way to one SPI device.
///
/// # Invariants
///
/// `device` is valid and bound for `'bound`.
pub struct Link<'bound> {
    device: *mut bindings::spi_device,
    /// Controllers may read by DMA, which rules out the stack and a module's own data.
    buffer: KVec<u8>,
    _bound: PhantomData<&'bound ()>,
}

// SAFETY: The SPI core takes messages from any thread.
unsafe impl Send for Link<'_> {}

impl Link<'_> {
    /// Makes sure that writes of up to `bytes` bytes need no allocation.
    pub fn reserve(&mut self, bytes: usize) -> Result {
        self.buffer.clear();
        Ok(self.buffer.reserve(bytes, GFP_KERNEL)?)
    }

    /// Sends `bytes` in one transfer, under one chip select.
    pub fn write(&mut self, bytes: &[u8]) -> Result {
        self.buffer.clear();
        self.buffer.extend_from_slice(bytes, GFP_KERNEL)?;
        let start = self.buffer.as_ptr().cast();
        // SAFETY: The device is bound. The buffer comes from `kmalloc()`, and is left alone until
        // this synchronous call returns.
        to_result(unsafe { bindings::lcd_spi_write(self.device, start, self.buffer.len()) })
    }
}
