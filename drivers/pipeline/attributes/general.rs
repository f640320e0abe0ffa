// SPDX-License-Identifier: GPL-2.0

//! The attributes of every bus-driven panel, and those of a Vop that can be set.

use kernel::{
    prelude::*,
    sync::Arc, //
};
use lcd_abstractions::{
    sysfs::{
        self,
        print,
        Attribute, //
    },
    Scope, //
};
use lcd_board::error::setting;
use lcd_portable::{
    config::{
        parse_number,
        Switch, //
    },
    schedule::is_refresh_period, //
};

use crate::{
    backend::Backend,
    display::Display, //
};

pub(crate) fn add<'bound, C: Backend + ?Sized + 'bound>(
    scope: &mut Scope<'bound>,
    display: &Arc<Display<'bound, C>>,
) -> Result {
    sysfs::add(scope, display, of_the_picture())?;
    if display.read_vop(|_| ()).is_ok() {
        sysfs::add(scope, display, of_vop())?;
    }
    Ok(())
}

fn of_the_picture<'bound, C: Backend + ?Sized + 'bound>() -> [Attribute<Display<'bound, C>>; 3] {
    [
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
            show: |display, out| print(out, display.dither()),
            store: Some(|display, text| display.set_dither(setting(text.parse())?)),
        },
        Attribute {
            name: c"refresh_ms",
            show: |display, out| print(out, display.refresh_ms()),
            store: Some(|display, text| {
                let period_ms = setting(parse_number(text))?;
                if !is_refresh_period(period_ms) {
                    return Err(ERANGE);
                }
                display.set_refresh_ms(period_ms);
                Ok(())
            }),
        },
    ]
}

fn of_vop<'bound, C: Backend + ?Sized + 'bound>() -> [Attribute<Display<'bound, C>>; 3] {
    [
        Attribute {
            name: c"vop_mv",
            show: |display, out| print(out, display.read_vop(|vop| vop.millivolts())?),
            store: Some(|display, text| {
                let millivolts = setting(parse_number(text))?;
                setting(display.change_vop(|vop| vop.set_millivolts(millivolts))?)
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
    ]
}
