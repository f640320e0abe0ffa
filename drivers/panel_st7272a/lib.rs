// SPDX-License-Identifier: GPL-2.0

//! RGB TFT panels on the Sitronix ST7272A, such as the Raystar RFC350X.
//!
//! Limits of the hardware:
//! - It has no frame memory, so it needs a SoC's display controller.
//! - The RFC350X does not bring out the serial port. It has no standby, flips or adjustments.
//! - Nothing is read back: the framing of an I2C read is unknown, and few SPI hosts turn a line round.

#![forbid(unsafe_code)]

mod attributes;
mod modules;
mod start;
mod tft;
mod video;
mod wires;

use kernel::prelude::*;
use lcd_abstractions::{
    bus::{
        i2c,
        spi, //
    },
    Scope, //
};
use lcd_board::Properties;
use lcd_portable::{
    module::Module,
    st7272a::command::MAX_SPI_HZ, //
};

use modules::Pinout;
use start::start;
use wires::SerialPort;

fn probe_video_only(scope: &mut Scope<'_>, (): (), module: &Module<Pinout>) -> Result {
    start(scope, None, module)
}

fn probe_spi<'bound>(
    scope: &mut Scope<'bound>,
    link: spi::Link<'bound>,
    module: &Module<Pinout>,
) -> Result {
    lcd_board::spi::check(Properties::of(scope), MAX_SPI_HZ)?;
    start(scope, Some(SerialPort::Spi(link)), module)
}

fn probe_i2c<'bound>(
    scope: &mut Scope<'bound>,
    link: i2c::Link<'bound>,
    module: &Module<Pinout>,
) -> Result {
    start(scope, Some(SerialPort::I2c(link)), module)
}

lcd_abstractions::module_driver! {
    driver_name: c"panel-st7272a",
    modules: modules::MODULES,
    row: Module<Pinout>,
    buses: { platform: probe_video_only, spi: probe_spi, i2c: probe_i2c },
    name: "panel_st7272a",
    description: "Sitronix ST7272A RGB TFT panels",
    license: "GPL",
}
