// SPDX-License-Identifier: GPL-2.0

//! Drivers that are matched by the device tree, on any bus.
//!
//! The `kernel` crate has no SPI, its platform and I2C adapters have no system sleep, and its
//! registration needs a hook that older driver cores lack. This one serves every bus, and gives each
//! bound device a [`Scope`].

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

use crate::{
    scope::SLEEP_OPERATIONS,
    Scope, //
};

pub mod i2c;
pub mod platform;
pub mod spi;

/// A driver for devices on the bus `B`.
pub trait Driver<B: Bus> {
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

/// The functions that a bus calls with its own type of device.
pub struct Callbacks<D> {
    probe: unsafe extern "C" fn(*mut D) -> c_int,
    remove: unsafe extern "C" fn(*mut D),
    shutdown: unsafe extern "C" fn(*mut D),
}

/// One of the kernel's buses.
///
/// # Safety
///
/// The two offsets must be those of the `struct device_driver` in `RawDriver` and of the
/// `struct device` in `RawDevice`.
pub unsafe trait Bus {
    /// The bus's C driver structure.
    type RawDriver: Default;
    /// The bus's C device structure.
    type RawDevice;
    /// The bus's own table of devices.
    type IdTable;
    /// How a driver talks to a device.
    type Link<'bound>;

    /// Where `RawDriver` embeds its `struct device_driver`.
    const DRIVER_OFFSET: usize;
    /// Where `RawDevice` embeds its `struct device`.
    const DEVICE_OFFSET: usize;

    /// Fills in the bus's part of `driver`, and registers it.
    ///
    /// # Safety
    ///
    /// `driver` must be valid, have its `struct device_driver` filled in, and stay in place until
    /// [`Bus::unregister`].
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
    /// [`Bus::register`] must have succeeded for it.
    unsafe fn unregister(driver: *mut Self::RawDriver);

    /// Makes the link to a device.
    ///
    /// # Safety
    ///
    /// `device` must stay bound for `'bound`.
    unsafe fn link<'bound>(device: *mut Self::RawDevice) -> Result<Self::Link<'bound>>;
}

/// Pads a device's name for a bus's own table, at compile time.
const fn padded_name<const N: usize>(name: &CStr) -> [u8; N] {
    let mut padded = [0; N];
    let name = name.to_bytes_with_nul();
    let mut index = 0;
    while index < name.len() {
        padded[index] = name[index];
        index += 1;
    }
    padded
}

/// The driver `T` on the bus `B`. Dropping it unregisters the driver.
///
/// # Invariants
///
/// `raw` is registered, and the data of each device that is bound to it is a pinned, boxed [`Scope`].
#[pin_data(PinnedDrop)]
pub struct Registration<B: Bus, T> {
    #[pin]
    raw: Opaque<B::RawDriver>,
    _driver: PhantomData<fn(T)>,
}

// SAFETY: Only the driver core touches `raw`, and it may be unregistered from any thread.
unsafe impl<B: Bus, T> Send for Registration<B, T> {}
// SAFETY: As above.
unsafe impl<B: Bus, T> Sync for Registration<B, T> {}

impl<B: Bus, T: Driver<B>> Registration<B, T> {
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
            let mut scope = unsafe { Scope::new(device) };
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
impl<B: Bus, T> PinnedDrop for Registration<B, T> {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: By the invariant.
        unsafe { B::unregister(self.raw.get()) };
    }
}

/// Declares a module that registers one driver, under the name `driver_name`, on some buses.
///
/// The fields after `buses` are those of `module!`.
#[macro_export]
macro_rules! module_drivers {
    (
        driver: $driver:ty,
        driver_name: $name:expr,
        buses: { $($field:ident: $bus:ty),+ $(,)? },
        $($module:tt)*
    ) => {
        #[::kernel::prelude::pin_data]
        struct Drivers {
            $(#[pin] $field: $crate::bus::Registration<$bus, $driver>,)+
        }

        impl ::kernel::InPlaceModule for Drivers {
            fn init(
                module: &'static ::kernel::ThisModule,
            ) -> impl ::pin_init::PinInit<Self, ::kernel::error::Error> {
                ::kernel::try_pin_init!(Self {
                    $($field <- $crate::bus::Registration::new($name, module),)+
                })
            }
        }

        ::kernel::prelude::module! { type: Drivers, $($module)* }
    };
}
