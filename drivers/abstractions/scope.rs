// SPDX-License-Identifier: GPL-2.0

//! What a driver has set up for one device, and system sleep.

use core::marker::PhantomData;
use kernel::{
    bindings,
    device::{
        Bound,
        Device, //
    },
    error::from_result,
    fmt,
    prelude::*,
    str::CString,
    sync::Arc,
    types::{
        ForeignOwnable,
        NotThreadSafe, //
    }, //
};

use crate::bindings::{
    raw_device,
    table,
    Table, //
};

/// Something that lasts while a device is bound, and is dropped when it is unbound.
pub trait Managed: Send + Sync {
    /// The system is going to sleep. If this fails, it stays awake.
    fn suspend(&self) -> Result {
        Ok(())
    }

    /// Undoes a successful [`Managed::suspend`].
    fn resume(&self) {}

    /// The system is about to power off or restart.
    fn shutdown(&self) {}
}

/// A device that one of our adapters is probing: the key to its GPIOs, supplies and sensors.
///
/// A `Device<Bound>` would not do. Under the `kernel` crate's I2C adapter, managed resources are
/// freed before the driver's data is dropped. And this is not `Send`, so no scope can keep it.
///
/// # Invariants
///
/// Managed resources that are requested for the device last for `'bound`.
#[derive(Clone, Copy)]
pub struct Probing<'bound>(&'bound Device<Bound>, NotThreadSafe);

impl<'bound> Probing<'bound> {
    /// Returns the device.
    pub fn device(self) -> &'bound Device<Bound> {
        self.0
    }

    pub(crate) fn raw<T>(self) -> *mut T {
        raw_device(self.0)
    }

    /// Records why probe is about to be deferred, for `devices_deferred` in debugfs.
    pub fn explain_deferral(self, reason: fmt::Arguments<'_>) {
        let Ok(reason) = CString::try_from_fmt(reason) else {
            return;
        };
        let (error, format) = (EPROBE_DEFER.to_errno(), c"%s\n".as_char_ptr());
        // SAFETY: The device is valid, and the format takes one string.
        unsafe { bindings::dev_err_probe(self.raw(), error, format, reason.as_char_ptr()) };
    }
}

/// The owner of all that a driver sets up in probe.
///
/// Items are suspended, shut down and dropped newest first, and resumed oldest first.
///
/// # Invariants
///
/// A scope is dropped before its device's unbinding ends. Drivers only ever borrow one, and the
/// lifetime is invariant, so they can neither leak it nor swap it with another device's.
pub struct Scope<'bound> {
    device: &'bound Device<Bound>,
    on_spi: bool,
    /// These are never cloned, but an `Arc` is the only pinned box that can hold a trait object.
    items: KVec<Arc<dyn Managed + 'bound>>,
    _invariant: PhantomData<fn(&'bound ()) -> &'bound ()>,
}

impl<'bound> Scope<'bound> {
    /// # Safety
    ///
    /// The scope must be dropped while `device` is still bound.
    pub(crate) unsafe fn new(device: &'bound Device<Bound>, on_spi: bool) -> Self {
        // INVARIANT: By the safety requirement.
        Self {
            device,
            on_spi,
            items: KVec::new(),
            _invariant: PhantomData,
        }
    }

    /// Returns the device.
    pub fn device(&self) -> &'bound Device<Bound> {
        self.device
    }

    pub(crate) fn is_on_spi(&self) -> bool {
        self.on_spi
    }

    /// Returns the name under which the device's driver is registered.
    pub(crate) fn driver_name(&self) -> &'bound CStr {
        let device = raw_device::<bindings::device>(self.device);
        // SAFETY: A bound device keeps its driver, and our adapter gave that a static name.
        unsafe { CStr::from_char_ptr((*(*device).driver).name) }
    }

    /// Returns the key to the device's resources.
    pub fn probing(&self) -> Probing<'bound> {
        // INVARIANT: Drivers see a scope only in probe, and it is dropped before managed resources.
        Probing(self.device, NotThreadSafe)
    }

    /// Keeps an item until the device is unbound. On failure it is dropped at once.
    pub fn keep<T: Managed + 'bound, E>(&mut self, item: impl PinInit<T, E>) -> Result
    where
        Error: From<E>,
    {
        let item: Arc<T> = Arc::pin_init(item, GFP_KERNEL)?;
        Ok(self.items.push(item, GFP_KERNEL)?)
    }

    /// # Safety
    ///
    /// `device` must be bound to a [`crate::bus::Registration`], and stay so for `'bound`.
    pub(crate) unsafe fn of(device: *mut bindings::device) -> &'bound Self {
        // SAFETY: The device is valid, by the safety requirement.
        let scope = unsafe { bindings::dev_get_drvdata(device) };
        // SAFETY: Probe stored a pinned, boxed scope there, which stays while the device is bound.
        unsafe { Pin::<KBox<Self>>::borrow(scope) }.get_ref()
    }

    pub(crate) fn shutdown(&self) {
        self.items.iter().rev().for_each(|item| item.shutdown());
    }

    fn suspend(&self) -> Result {
        for (index, item) in self.items.iter().enumerate().rev() {
            item.suspend().inspect_err(|_| self.resume(index + 1))?;
        }
        Ok(())
    }

    fn resume(&self, first: usize) {
        self.items.iter().skip(first).for_each(|item| item.resume());
    }
}

impl Drop for Scope<'_> {
    fn drop(&mut self) {
        while let Some(item) = self.items.pop() {
            drop(item);
        }
    }
}

/// # Safety
///
/// Only for the PM core, as part of [`SLEEP_OPERATIONS`].
unsafe extern "C" fn suspend(device: *mut bindings::device) -> c_int {
    // SAFETY: The PM core calls a bound driver's operations with the device locked.
    let scope = unsafe { Scope::of(device) };
    from_result(|| scope.suspend().map(|()| 0))
}

/// # Safety
///
/// Only for the PM core, as part of [`SLEEP_OPERATIONS`].
unsafe extern "C" fn resume(device: *mut bindings::device) -> c_int {
    // SAFETY: The PM core calls a bound driver's operations with the device locked.
    unsafe { Scope::of(device) }.resume(0);
    0
}

/// Suspend and hibernation, for drivers whose data is a [`Scope`].
pub(crate) static SLEEP_OPERATIONS: Table<bindings::dev_pm_ops> = table!(bindings::dev_pm_ops {
    suspend: Some(suspend),
    resume: Some(resume),
    freeze: Some(suspend),
    thaw: Some(resume),
    poweroff: Some(suspend),
    restore: Some(resume),
});
