// SPDX-License-Identifier: GPL-2.0

//! Joins a driver to a bus, and gives each device that is bound to it a [`Scope`].

use core::marker::PhantomData;
use kernel::{
    bindings,
    device::{
        Bound,
        Device, //
    },
    error::from_result,
    of,
    prelude::*,
    types::{
        ForeignOwnable,
        Opaque, //
    }, //
};

use super::bus_type::{
    BusType,
    Callbacks, //
};
use crate::{
    scope::SLEEP_OPERATIONS,
    Scope, //
};

/// A driver for devices on the bus `B`.
pub trait Driver<B: BusType> {
    /// What the table holds for each compatible.
    type IdInfo: 'static;

    /// The compatibles.
    const OF_TABLE: of::IdTable<Self::IdInfo>;

    /// The bus's own table, from which it makes module aliases.
    const BUS_TABLE: B::IdTable;

    /// Sets a device up. All that is to outlast the call goes into `scope`.
    fn probe<'bound>(
        scope: &mut Scope<'bound>,
        link: B::Link<'bound>,
        info: &'static Self::IdInfo,
    ) -> Result;
}

/// The driver `T` on the bus `B`. Dropping it unregisters the driver.
///
/// # Invariants
///
/// `raw` is registered, and the data of each device that is bound to it is a pinned, boxed [`Scope`].
#[pin_data(PinnedDrop)]
pub struct Registration<B: BusType, T> {
    #[pin]
    raw: Opaque<B::RawDriver>,
    _driver: PhantomData<fn(T)>,
}

// SAFETY: Only the driver core touches `raw`, and it may be unregistered from any thread.
unsafe impl<B: BusType, T> Send for Registration<B, T> {}
// SAFETY: As above.
unsafe impl<B: BusType, T> Sync for Registration<B, T> {}

impl<B: BusType, T: Driver<B>> Registration<B, T> {
    /// Registers the driver.
    pub fn new(name: &'static CStr, module: &'static ThisModule) -> impl PinInit<Self, Error> {
        let callbacks = Callbacks {
            probe: Self::probe,
            remove: Self::remove,
            shutdown: Self::shutdown,
        };
        try_pin_init!(Self {
            _driver: PhantomData,
            raw <- Opaque::try_ffi_init(move |driver: *mut B::RawDriver| {
                // SAFETY: The slot is valid for writing.
                unsafe { driver.write(Default::default()) };
                let base = driver.wrapping_byte_add(B::DRIVER_OFFSET);
                // SAFETY: That is where the `struct device_driver` is, and nothing else sees it yet.
                let base = unsafe { &mut *base.cast::<bindings::device_driver>() };
                base.name = name.as_char_ptr();
                base.of_match_table = T::OF_TABLE.as_ptr();
                base.pm = &SLEEP_OPERATIONS.0;
                // SAFETY: The base is filled in, and the slot is pinned until it is unregistered.
                unsafe { B::register(driver, callbacks, T::BUS_TABLE, module) }
            }),
        })
    }

    fn embedded(device: *mut B::RawDevice) -> *mut bindings::device {
        device.wrapping_byte_add(B::DEVICE_OFFSET).cast()
    }

    /// # Safety
    ///
    /// Only for the bus, as a callback of this driver.
    unsafe extern "C" fn probe(raw: *mut B::RawDevice) -> c_int {
        // SAFETY: The bus passes a valid device, which counts as bound from here until `remove`.
        let device = unsafe { Device::<Bound>::from_raw(Self::embedded(raw)) };
        // SAFETY: The device is valid.
        let info = unsafe { bindings::device_get_match_data(Self::embedded(raw)) };
        // SAFETY: The driver's only table with data is `T::OF_TABLE`, which holds static `IdInfo`s.
        let info = unsafe { info.cast::<T::IdInfo>().as_ref() };

        from_result(|| {
            // A device that was bound by name or by `driver_override` has no row.
            let info = info.ok_or(ENODEV)?;
            // SAFETY: The scope is either dropped here or becomes the driver data, which
            // `remove` drops.
            let mut scope = unsafe { Scope::new(device, B::IS_SPI) };
            // SAFETY: `T::probe` takes any lifetime, so the link can outlast it only in the scope.
            let link = unsafe { B::link(raw) }?;
            T::probe(&mut scope, link, info)?;
            let scope = KBox::pin(scope, GFP_KERNEL)?;
            // SAFETY: The device is valid, and its driver data is ours to set.
            unsafe { bindings::dev_set_drvdata(Self::embedded(raw), scope.into_foreign()) };
            Ok(0)
        })
    }

    /// Every bus calls this before it releases the device's managed resources.
    ///
    /// # Safety
    ///
    /// Only for the bus, as a callback of this driver.
    unsafe extern "C" fn remove(raw: *mut B::RawDevice) {
        // SAFETY: The bus passes a valid device.
        let scope = unsafe { bindings::dev_get_drvdata(Self::embedded(raw)) };
        // SAFETY: By the invariant. The device is locked, and no callback follows this one.
        drop(unsafe { Pin::<KBox<Scope<'_>>>::from_foreign(scope) });
    }

    /// # Safety
    ///
    /// Only for the bus, as a callback of this driver.
    unsafe extern "C" fn shutdown(raw: *mut B::RawDevice) {
        // SAFETY: The driver core shuts a bound device down with the device locked.
        unsafe { Scope::of(Self::embedded(raw)) }.shutdown();
    }
}

#[pinned_drop]
impl<B: BusType, T> PinnedDrop for Registration<B, T> {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: By the invariant.
        unsafe { B::unregister(self.raw.get()) };
    }
}
