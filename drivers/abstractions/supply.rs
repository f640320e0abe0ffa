// SPDX-License-Identifier: GPL-2.0

//! Regulators.
//!
//! `kernel::regulator` cannot list a regulator's steps, which rounding to the nearest one needs.
//!
//! C header: `include/linux/regulator/consumer.h`

use core::marker::PhantomData;
use kernel::{
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*,
    str::CString, //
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
        let result = to_result(match (self.on, on) {
            // SAFETY: The regulator is held.
            (false, true) => unsafe { bindings::lcd_regulator_enable(self.raw) },
            // SAFETY: The regulator is held, and enabled by this consumer.
            (true, false) => unsafe { bindings::lcd_regulator_disable(self.raw) },
            _ => 0,
        });
        self.on = match result {
            Ok(()) => on,
            // The regulator core also reports the failure of the supply that feeds this one. By then
            // it has switched this one off, and no longer counts this consumer.
            // SAFETY: The regulator is held.
            Err(_) => self.on && unsafe { bindings::lcd_regulator_is_enabled(self.raw) } != 0,
        };
        result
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
