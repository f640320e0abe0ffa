// SPDX-License-Identifier: GPL-2.0

//! The I2C bus.
//!
//! C header: `include/linux/i2c.h`

use core::{
    marker::PhantomData,
    mem::offset_of, //
};
use kernel::{
    device::Device,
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

/// A device's name on the I2C bus: its compatible, without the vendor.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct DeviceId(bindings::i2c_device_id);

impl DeviceId {
    /// Makes the entry of a compatible, at compile time.
    pub const fn new(compatible: &'static CStr) -> Self {
        let id = table!(bindings::i2c_device_id {
            name: name_on_bus(compatible)
        });
        Self(id.0)
    }
}

// SAFETY: `DeviceId` is a transparent wrapper of the raw type, with no invariants of its own.
unsafe impl RawDeviceId for DeviceId {
    type RawType = bindings::i2c_device_id;
}

/// A table of [`DeviceId`]s.
pub type IdTable = &'static dyn device_id::IdTable<DeviceId, ()>;

/// The I2C bus. On a kernel without one, a driver is never probed.
pub struct Type;

// SAFETY: The offsets are those of the embedded structures.
unsafe impl BusType for Type {
    type RawDriver = bindings::i2c_driver;
    type RawDevice = bindings::i2c_client;
    type IdTable = IdTable;
    type Link<'bound> = Link<'bound>;

    const DRIVER_OFFSET: usize = offset_of!(bindings::i2c_driver, driver);
    const DEVICE_OFFSET: usize = offset_of!(bindings::i2c_client, dev);

    unsafe fn register(
        driver: *mut Self::RawDriver,
        callbacks: Callbacks<Self::RawDevice>,
        table: Self::IdTable,
        module: &'static ThisModule,
    ) -> Result {
        // SAFETY: The driver is valid and not yet registered.
        let fields = unsafe { &mut *driver };
        fields.id_table = table.as_ptr();
        fields.probe = Some(callbacks.probe);
        fields.remove = Some(callbacks.remove);
        fields.shutdown = Some(callbacks.shutdown);
        // SAFETY: The driver is complete and stays in place.
        to_result(unsafe { bindings::lcd_i2c_register_driver(module.as_ptr().cast(), driver) })
    }

    unsafe fn unregister(driver: *mut Self::RawDriver) {
        // SAFETY: The driver is registered.
        unsafe { bindings::lcd_i2c_del_driver(driver) }
    }

    unsafe fn link<'bound>(client: *mut Self::RawDevice) -> Result<Link<'bound>> {
        // INVARIANT: The caller promises that the device stays bound.
        Ok(Link {
            client,
            buffer: KVec::new(),
            _bound: PhantomData,
        })
    }
}

/// The way to one I2C device.
///
/// # Invariants
///
/// `client` is valid and bound for `'bound`.
pub struct Link<'bound> {
    client: *mut bindings::i2c_client,
    /// On the heap, so that an adapter can use DMA without a copy of its own.
    buffer: KVec<u8>,
    _bound: PhantomData<&'bound ()>,
}

// SAFETY: The I2C core locks the adapter around each transfer.
unsafe impl Send for Link<'_> {}

impl Link<'_> {
    /// Returns the `clock-frequency` of the bus's node, if it has one.
    pub fn bus_hz(&self) -> Option<u32> {
        // SAFETY: The client is valid.
        let adapter = unsafe { (*self.client).dev.parent };
        // SAFETY: A client's parent is its adapter's device, on which it holds a reference.
        let adapter: &Device = unsafe { Device::from_raw(adapter.cast()) };
        (adapter.fwnode()?.property_read(c"clock-frequency")).optional()
    }

    /// Allocates now for messages of up to `length` bytes.
    pub fn reserve(&mut self, length: usize) -> Result {
        self.buffer.clear();
        Ok(self.buffer.reserve(length, GFP_KERNEL)?)
    }

    /// Sends `bytes` as one message. Only a message longer than all before it allocates.
    pub fn write(&mut self, bytes: &[u8]) -> Result {
        let length = u16::try_from(bytes.len())?.into();
        self.buffer.clear();
        self.buffer.extend_from_slice(bytes, GFP_KERNEL)?;
        // SAFETY: The client is bound. The buffer comes from `kmalloc()`, holds `length` bytes, and
        // is left alone until this synchronous call returns.
        let sent = unsafe { bindings::lcd_i2c_send(self.client, self.buffer.as_ptr(), length) };
        to_result(sent)?;
        // An adapter may also report failure as no messages sent.
        (sent == length).then_some(()).ok_or(EIO)
    }
}
