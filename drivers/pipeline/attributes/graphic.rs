// SPDX-License-Identifier: GPL-2.0

//! The attributes that only some graphic controllers have.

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
        SettingError,
        Spaced, //
    },
    settings::{
        Icons,
        Settings,
        TemperatureCoefficient, //
    }, //
};

use crate::{
    backend::AnyGraphic,
    display::Display, //
};

type GraphicDisplay<'bound> = Display<'bound, AnyGraphic<'bound>>;

pub(crate) fn add<'bound>(
    scope: &mut Scope<'bound>,
    display: &Arc<GraphicDisplay<'bound>>,
) -> Result {
    let settings = get(display);
    if settings.contrast().is_some() {
        sysfs::add(scope, display, of_the_drive())?;
    }
    if settings.temperature_coefficient().is_some() {
        sysfs::add(scope, display, of_the_coefficient())?;
    }
    if settings.icons().is_some() {
        sysfs::add(scope, display, of_the_icons())?;
    }
    Ok(())
}

fn get(display: &GraphicDisplay<'_>) -> Settings {
    display.with(|chip| *chip.settings())
}

fn set(
    display: &GraphicDisplay<'_>,
    change: impl FnOnce(&mut Settings) -> Result<(), SettingError>,
) -> Result {
    setting(display.apply(|chip| change(chip.settings_mut())))
}

fn of_the_drive<'bound>() -> [Attribute<GraphicDisplay<'bound>>; 3] {
    [
        Attribute {
            name: c"contrast",
            show: |display, out| print(out, get(display).contrast().ok_or(ENODEV)?),
            store: Some(|display, text| {
                set(display, |settings| {
                    settings.set_contrast(parse_number(text)?)
                })
            }),
        },
        Attribute {
            name: c"bias",
            show: |display, out| print(out, get(display).bias().ok_or(ENODEV)?),
            store: Some(|display, text| set(display, |settings| settings.set_bias(text.parse()?))),
        },
        Attribute {
            name: c"bias_available",
            show: |display, out| print(out, Spaced(get(display).biases().iter())),
            store: None,
        },
    ]
}

fn of_the_coefficient<'bound>() -> [Attribute<GraphicDisplay<'bound>>; 2] {
    [
        Attribute {
            name: c"temp_coefficient",
            show: |display, out| print(out, get(display).temperature_coefficient().ok_or(ENODEV)?),
            store: Some(|display, text| {
                set(display, |settings| {
                    settings.set_temperature_coefficient(text.parse()?)
                })
            }),
        },
        Attribute {
            name: c"temp_coefficient_available",
            show: |_, out| print(out, Spaced(TemperatureCoefficient::ALL.iter())),
            store: None,
        },
    ]
}

fn of_the_icons<'bound>() -> [Attribute<GraphicDisplay<'bound>>; 2] {
    [
        Attribute {
            name: c"icons",
            show: |display, out| print(out, get(display).icons().ok_or(ENODEV)?),
            store: Some(|display, text| set(display, |settings| settings.edit_icons(text))),
        },
        Attribute {
            name: c"icons_available",
            show: |_, out| print(out, Icons::ALL),
            store: None,
        },
    ]
}
