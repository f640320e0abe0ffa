// SPDX-License-Identifier: GPL-2.0

//! The sysfs attributes that every bus-driven panel has, and those of an adjustable Vop.

use core::fmt::{
    self,
    Write, //
};
use kernel::{
    prelude::*,
    sync::Arc, //
};
use lcd_abstractions::{
    sysfs::Attribute,
    Scope, //
};
use lcd_portable::{
    config::{
        parse_number,
        SettingError,
        Switch, //
    },
    schedule::{
        is_refresh_period,
        Refresh, //
    }, //
};

use crate::{
    display::Display,
    hardware::Controller,
    vop::Vop, //
};

/// Turns the core's refusal of a value into an error number.
pub fn setting<T>(result: Result<T, SettingError>) -> Result<T> {
    result.map_err(|error| match error {
        SettingError::Invalid => EINVAL,
        SettingError::OutOfRange => ERANGE,
    })
}

/// Prints an attribute's value.
pub fn print(out: &mut dyn Write, value: impl fmt::Display) -> Result {
    Ok(write!(out, "{value}")?)
}

impl<'bound, C: Controller + ?Sized + 'bound> Display<'bound, C> {
    const GENERAL: [Attribute<Self>; 3] = [
        Attribute {
            name: c"invert",
            show: |display, out| print(out, Switch(display.with(|chip| chip.invert()))),
            store: Some(|display, text| {
                let Switch(invert) = setting(text.parse())?;
                display.apply(|chip| chip.set_invert(invert));
                Ok(())
            }),
        },
        Attribute {
            name: c"dither",
            show: |display, out| print(out, display.canvas.lock().dither),
            store: Some(|display, text| {
                display.canvas.lock().dither = setting(text.parse())?;
                // Only the client's buffer still has the greys.
                display.redraw()
            }),
        },
        Attribute {
            name: c"refresh_ms",
            show: |display, out| print(out, display.state.lock().refresh.period_ms()),
            store: Some(|display, text| {
                let period_ms = setting(parse_number(text))?;
                if !is_refresh_period(period_ms) {
                    return Err(ERANGE);
                }
                display.change(|state| state.refresh = Refresh::new(period_ms));
                Ok(())
            }),
        },
    ];

    const VOP: [Attribute<Self>; 3] = [
        Attribute {
            name: c"vop_mv",
            show: |display, out| print(out, display.read_vop(|vop| vop.millivolts())?),
            store: Some(|display, text| {
                let millivolts = setting(parse_number(text))?;
                display.change(|state| {
                    setting(
                        state
                            .hardware
                            .vop()
                            .ok_or(ENODEV)?
                            .set_millivolts(millivolts),
                    )
                })
            }),
        },
        Attribute {
            name: c"vop_range_mv",
            show: |display, out| print(out, display.read_vop(|vop| vop.range())?),
            store: None,
        },
        Attribute {
            name: c"vop_now_mv",
            show: |display, out| print(out, display.read_vop(|vop| vop.millivolts_now())?),
            store: None,
        },
    ];

    fn read_vop<R>(&self, read: fn(&dyn Vop) -> R) -> Result<R> {
        Ok(read(self.state.lock().hardware.vop().ok_or(ENODEV)?))
    }

    /// Creates attributes of this display.
    pub fn add_attributes(
        self: &Arc<Self>,
        scope: &mut Scope<'bound>,
        attributes: impl IntoIterator<Item = Attribute<Self>>,
    ) -> Result {
        (attributes.into_iter()).try_for_each(|attribute| attribute.add(scope, self))
    }

    pub(crate) fn add_common_attributes(self: &Arc<Self>, scope: &mut Scope<'bound>) -> Result {
        self.add_attributes(scope, Self::GENERAL)?;
        if self.read_vop(|_| ()).is_ok() {
            self.add_attributes(scope, Self::VOP)?;
        }
        Ok(())
    }
}
