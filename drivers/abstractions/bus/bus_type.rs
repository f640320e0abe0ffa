// SPDX-License-Identifier: GPL-2.0

//! What differs from one bus to another.

use kernel::prelude::*;

/// The functions that a bus calls with its own type of device.
pub struct Callbacks<D> {
    pub(super) probe: unsafe extern "C" fn(*mut D) -> c_int,
    pub(super) remove: unsafe extern "C" fn(*mut D),
    pub(super) shutdown: unsafe extern "C" fn(*mut D),
}

/// One of the kernel's buses.
///
/// # Safety
///
/// The two offsets must be those of the `struct device_driver` in `RawDriver` and of the
/// `struct device` in `RawDevice`.
pub unsafe trait BusType {
    /// The bus's C driver structure.
    type RawDriver: Default;
    /// The bus's C device structure.
    type RawDevice;
    /// The bus's own table of devices.
    type IdTable;
    /// How a driver talks to a device.
    type Link<'bound>;

    /// Whether this is the SPI bus.
    const IS_SPI: bool = false;
    /// Where `RawDriver` embeds its `struct device_driver`.
    const DRIVER_OFFSET: usize;
    /// Where `RawDevice` embeds its `struct device`.
    const DEVICE_OFFSET: usize;

    /// Fills in the bus's part of `driver`, and registers it.
    ///
    /// # Safety
    ///
    /// `driver` must be valid, have its `struct device_driver` filled in, and stay in place until
    /// [`BusType::unregister`].
    unsafe fn register(
        driver: *mut Self::RawDriver,
        callbacks: Callbacks<Self::RawDevice>,
        table: Self::IdTable,
        module: &'static ThisModule,
    ) -> Result;

    /// Unregisters `driver`.
    ///
    /// # Safety
    ///
    /// [`BusType::register`] must have succeeded for it.
    unsafe fn unregister(driver: *mut Self::RawDriver);

    /// Makes the link to a device.
    ///
    /// # Safety
    ///
    /// `device` must stay bound for `'bound`.
    unsafe fn link<'bound>(device: *mut Self::RawDevice) -> Result<Self::Link<'bound>>;
}

/// Returns a device's name in a bus's own table, at compile time: its compatible without the vendor.
pub(super) const fn name_on_bus<const N: usize>(compatible: &CStr) -> [u8; N] {
    let (text, mut name) = (compatible.to_bytes_with_nul(), [0; N]);
    let mut start = text.len();
    while start > 0 && text[start - 1] != b',' {
        start -= 1;
    }
    let mut index = start;
    while index < text.len() {
        name[index - start] = text[index];
        index += 1;
    }
    name
}
