// SPDX-License-Identifier: GPL-2.0

//! The backlight that the board has, whether it is a device of its own or a plain GPIO.

use kernel::prelude::*;
use lcd_abstractions::{
    backlight::Backlight,
    gpio, //
};

use crate::{
    gpios,
    properties::Properties, //
};

/// Looks up `backlight`, if the node has it.
pub fn backlight(properties: Properties<'_>) -> Result<Option<Backlight<'_>>> {
    let get = || {
        properties.provider(
            c"backlight",
            "a backlight",
            Backlight::get(properties.probing),
        )
    };
    properties.has(c"backlight").then(get).transpose()
}

/// What `backlight` and `backlight-gpios` name, which may be nothing.
pub struct Lamp<'bound> {
    device: Option<Backlight<'bound>>,
    line: Option<gpio::Output<'bound>>,
    /// How it was last switched, if that worked.
    lit: Option<bool>,
}

impl<'bound> Lamp<'bound> {
    /// Looks both properties up.
    pub fn get(properties: Properties<'bound>) -> Result<Self> {
        Ok(Self {
            device: backlight(properties)?,
            line: gpios::request_optional(properties, c"backlight", false)?,
            lit: None,
        })
    }

    /// Switches it, unless it is known to be so already.
    pub fn set(&mut self, on: bool) -> Result {
        if self.lit.take() != Some(on) {
            (self.line.as_mut()).map_or(Ok(()), |line| line.set(on))?;
            (self.device.as_mut()).map_or(Ok(()), |device| device.set(on))?;
        }
        self.lit = Some(on);
        Ok(())
    }
}
