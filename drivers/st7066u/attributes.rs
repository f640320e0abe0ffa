// SPDX-License-Identifier: GPL-2.0

//! The attributes that only a character module has.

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
    st7066u::St7032Drive, //
};

use crate::backend::TextDisplay;

pub(crate) fn add<'bound>(scope: &mut Scope<'bound>, display: &Arc<TextDisplay<'bound>>) -> Result {
    sysfs::add(scope, display, of_the_text())?;
    // Only an ST7032 makes its own Vop.
    if drive(display).is_ok() {
        sysfs::add(scope, display, of_the_drive())?;
    }
    Ok(())
}

fn of_the_text<'bound>() -> [Attribute<TextDisplay<'bound>>; 2] {
    [
        Attribute {
            name: c"text",
            show: |display, out| display.with(|text| print(out, text.chip.screen())),
            store: None,
        },
        Attribute {
            name: c"encoding",
            show: |display, out| print(out, display.with(|text| text.chip.screen().encoding())),
            store: Some(|display, name| {
                let encoding = setting(name.parse())?;
                display.with(|text| text.chip.screen_mut().set_encoding(encoding));
                Ok(())
            }),
        },
    ]
}

fn drive<'bound>(display: &TextDisplay<'bound>) -> Result<St7032Drive> {
    display
        .with(|text| text.chip.drive().copied())
        .ok_or(ENODEV)
}

fn set_drive<'bound>(
    display: &TextDisplay<'bound>,
    change: impl FnOnce(&mut St7032Drive) -> Result<(), SettingError>,
) -> Result {
    display.apply(|text| setting(change(text.chip.drive().ok_or(ENODEV)?)))
}

fn of_the_drive<'bound>() -> [Attribute<TextDisplay<'bound>>; 3] {
    [
        Attribute {
            name: c"contrast",
            show: |display, out| print(out, drive(display)?.contrast()),
            store: Some(|display, text| {
                set_drive(display, |drive| drive.set_contrast(parse_number(text)?))
            }),
        },
        Attribute {
            name: c"bias",
            show: |display, out| print(out, drive(display)?.bias()),
            store: Some(|display, text| set_drive(display, |drive| drive.set_bias(text.parse()?))),
        },
        Attribute {
            name: c"bias_available",
            show: |_, out| print(out, Spaced(St7032Drive::BIASES.iter())),
            store: None,
        },
    ]
}
