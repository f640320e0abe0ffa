// SPDX-License-Identifier: GPL-2.0

//! Regulators.
//!
//! `kernel::regulator` cannot list a regulator's steps, which rounding to the nearest one needs.
//!
//! C header: `include/linux/regulator/consumer.h`

use core::{
    marker::PhantomData,
    ptr, //
};
use kernel::{
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*,
    str::CString,
    sync::atomic::{
        Atomic,
        Relaxed, //
    },
    types::Opaque, //
};

use crate::{
    bindings,
    link,
    lookup::{
        require,
        Lookup, //
    },
    Probing, //
};

/// A supply. Dropping it switches it off.
///
/// # Invariants
///
/// `raw` is held for `'bound`, and has been enabled once more than disabled exactly if `on`.
pub struct Supply<'bound> {
    raw: *mut bindings::regulator,
    on: bool,
    _bound: PhantomData<&'bound ()>,
}

// SAFETY: The regulator core does its own locking.
unsafe impl Send for Supply<'_> {}

/// Listens to a regulator's events.
#[repr(C)]
struct Watch {
    block: Opaque<bindings::notifier_block>,
    /// The latest of the two events that begin and finish switching off, or zero.
    progress: Atomic<u32>,
}

impl Watch {
    const BEGUN: u32 = bindings::LCD_REGULATOR_EVENT_PRE_DISABLE;
    const FINISHED: u32 = bindings::LCD_REGULATOR_EVENT_DISABLE;

    /// # Safety
    ///
    /// Only for the regulator core, as the callback of a `Watch`'s block.
    unsafe extern "C" fn notice(
        block: *mut bindings::notifier_block,
        event: c_ulong,
        _data: *mut c_void,
    ) -> c_int {
        // SAFETY: The block is the first field of a `Watch` that is still registered.
        let watch = unsafe { &*block.cast::<Self>() };
        if let Ok(event @ (Self::BEGUN | Self::FINISHED)) = u32::try_from(event) {
            watch.progress.store(event, Relaxed);
        }
        bindings::LCD_NOTIFY_DONE as c_int
    }
}

impl<'bound> Supply<'bound> {
    /// Looks up the regulator of the property `<name>-supply`.
    pub fn get(device: Probing<'bound>, name: &CStr) -> Result<Self, Lookup> {
        require!(CONFIG_REGULATOR);
        // SAFETY: The device is bound and the string is valid.
        let raw =
            unsafe { bindings::lcd_devm_regulator_get_optional(device.raw(), name.as_char_ptr()) };
        let raw = from_err_ptr(raw)?;
        let property = CString::try_from_fmt(fmt!("{name}-supply"))?;
        link::to_provider(device, &property)?;
        // INVARIANT: Managed resources last until the device is unbound.
        Ok(Self {
            raw,
            on: false,
            _bound: PhantomData,
        })
    }

    /// Switches it on or off, unless it is so already.
    pub fn set_on(&mut self, on: bool) -> Result {
        match (self.on, on) {
            (false, true) => {
                // SAFETY: The regulator is held.
                to_result(unsafe { bindings::lcd_regulator_enable(self.raw) })?;
                self.on = true;
                Ok(())
            }
            (true, false) => self.disable(),
            _ => Ok(()),
        }
    }

    /// An error does not say whether the regulator core still counts this consumer: it does if this
    /// regulator would not go off, but not if the failure was in the supply that feeds it. The
    /// regulator's state cannot tell the two apart either, so its events are watched.
    fn disable(&mut self) -> Result {
        let watch = Watch {
            block: Opaque::new(bindings::notifier_block {
                notifier_call: Some(Watch::notice),
                next: ptr::null_mut(),
                // Another listener may forbid the switch, and then those after it hear nothing.
                priority: c_int::MAX,
            }),
            progress: Atomic::new(0),
        };
        let block = (&raw const watch).cast_mut().cast();
        // SAFETY: The regulator is held. `watch` starts with the block, and stays in place until that
        // is unregistered below.
        to_result(unsafe { bindings::lcd_regulator_register_notifier(self.raw, block) })?;
        // SAFETY: The regulator is held, and enabled by this consumer.
        let status = unsafe { bindings::lcd_regulator_disable(self.raw) };
        // SAFETY: The block was registered above. This waits for any call of it to end.
        unsafe { bindings::lcd_regulator_unregister_notifier(self.raw, block) };
        self.on = status != 0 && watch.progress.load(Relaxed) == Watch::BEGUN;
        to_result(status)
    }

    /// Returns its voltage.
    pub fn microvolts(&self) -> Result<u32> {
        // SAFETY: The regulator is held.
        let microvolts = unsafe { bindings::lcd_regulator_get_voltage(self.raw) };
        u32::try_from(microvolts).map_err(|_| Error::from_errno(microvolts))
    }

    /// Asks for a voltage from `min` to `max` microvolts.
    pub fn set_microvolts(&mut self, min: u32, max: u32) -> Result {
        let (min, max) = (min.try_into()?, max.try_into()?);
        // SAFETY: The regulator is held.
        to_result(unsafe { bindings::lcd_regulator_set_voltage(self.raw, min, max) })
    }

    /// Returns whether it can give some voltage from `min` to `max` microvolts.
    pub fn supports(&self, min: u32, max: u32) -> bool {
        let (Ok(min), Ok(max)) = (min.try_into(), max.try_into()) else {
            return false;
        };
        // SAFETY: The regulator is held.
        unsafe { bindings::lcd_regulator_is_supported_voltage(self.raw, min, max) > 0 }
    }

    /// Returns the steps that the board allows, in microvolts. A continuous regulator has none.
    pub fn steps(&self) -> impl Iterator<Item = u32> + '_ {
        // SAFETY: The regulator is held.
        let count = unsafe { bindings::lcd_regulator_count_voltages(self.raw) };
        (0..c_uint::try_from(count).unwrap_or(0)).filter_map(|selector| {
            // SAFETY: The regulator is held. A bad selector gives an error or zero.
            let microvolts = unsafe { bindings::lcd_regulator_list_voltage(self.raw, selector) };
            u32::try_from(microvolts).ok().filter(|&step| step != 0)
        })
    }
}

impl Drop for Supply<'_> {
    fn drop(&mut self) {
        // The regulator core logs a failure, and nothing more can be done about it.
        let _ = self.set_on(false);
    }
}
