// SPDX-License-Identifier: GPL-2.0

//! Probe, once the bus has been checked.

use kernel::prelude::*;
use lcd_abstractions::{
    panel,
    Scope, //
};
use lcd_board::{
    Clock,
    Properties, //
};
use lcd_portable::{
    module::Module,
    st7272a::{
        command::Scan,
        controller::{
            Adjustments,
            Config,
            Controller,
            USUAL_POWER_OFF_DELAY_MS, //
        }, //
    }, //
};

use crate::{
    attributes,
    modules::Pinout,
    tft::Tft,
    video,
    wires::{
        self,
        SerialPort, //
    }, //
};

const CONTRAST: &CStr = c"contrast";
const BRIGHTNESS: &CStr = c"brightness";
const FLIP_HORIZONTAL: &CStr = c"sitronix,flip-horizontal";
const FLIP_VERTICAL: &CStr = c"sitronix,flip-vertical";
const SCAN: &CStr = c"sitronix,scan-register";

pub(crate) fn start<'bound>(
    scope: &mut Scope<'bound>,
    link: Option<SerialPort<'bound>>,
    module: &Module<Pinout>,
) -> Result {
    let properties = Properties::of(scope);
    let on_bus = link.is_some();
    if on_bus && module.config == Pinout::VideoOnly {
        let expected = "sitronix,st7272a alone on SPI or I2C: this module has no serial port";
        return Err(properties.reject(c"compatible", &expected));
    }
    if !on_bus {
        for name in [CONTRAST, BRIGHTNESS, FLIP_HORIZONTAL, FLIP_VERTICAL, SCAN] {
            properties.forbid(name, "on SPI or I2C")?;
        }
    }
    let description = video::describe(properties, module)?;
    let (config, settings) = (read_config(properties)?, read_settings(properties)?);

    let wires = wires::request(properties, link)?;
    let controller = Controller::new(wires, Clock::default(), config, settings);
    let tft = Tft::new(properties.device(), controller)?;
    if on_bus {
        attributes::add(scope, &tft)?;
    }
    panel::register(scope, &description, tft)
}

fn read_config(properties: Properties<'_>) -> Result<Config> {
    let delay = properties.number(c"sitronix,power-off-delay-ms", 0..=2000)?;
    Ok(Config {
        power_off_delay_ms: delay.unwrap_or(USUAL_POWER_OFF_DELAY_MS),
        scan: properties.number(SCAN, 0..=u8::MAX)?.map(Scan),
    })
}

fn read_settings(properties: Properties<'_>) -> Result<Adjustments> {
    let usual = Adjustments::default();
    let byte = |name| properties.number(name, 0..=u8::MAX);
    Ok(Adjustments {
        contrast: byte(CONTRAST)?.unwrap_or(usual.contrast),
        brightness: byte(BRIGHTNESS)?.unwrap_or(usual.brightness),
        flip_horizontal: properties.flag(FLIP_HORIZONTAL)?,
        flip_vertical: properties.flag(FLIP_VERTICAL)?,
    })
}
