// SPDX-License-Identifier: GPL-2.0

//! The sysfs files of a panel on SPI or I2C.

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
use lcd_portable::config::{
    parse_number,
    Switch, //
};

use crate::tft::Tft;

fn byte(text: &str) -> Result<u8> {
    u8::try_from(setting(parse_number(text))?).or(Err(ERANGE))
}

fn switch(text: &str) -> Result<bool> {
    Ok(setting(text.parse::<Switch>())?.0)
}

/// Makes the attribute for one field of the settings.
macro_rules! attribute {
    ($name:literal, $field:ident, $parse:ident) => {
        Attribute::<Tft<'_>> {
            name: $name,
            show: |tft, out| print(out, u8::from(tft.settings().$field)),
            store: Some(|tft, text| {
                let value = $parse(text)?;
                tft.adjust(|settings| settings.$field = value)
            }),
        }
    };
}

pub(crate) fn add<'bound>(scope: &mut Scope<'bound>, tft: &Arc<Tft<'bound>>) -> Result {
    let attributes = [
        attribute!(c"contrast", contrast, byte),
        attribute!(c"brightness", brightness, byte),
        attribute!(c"flip_horizontal", flip_horizontal, switch),
        attribute!(c"flip_vertical", flip_vertical, switch),
    ];
    sysfs::add(scope, tft, attributes)
}
