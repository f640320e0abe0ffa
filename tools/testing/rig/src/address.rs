// SPDX-License-Identifier: GPL-2.0

//! Works out from a wiring which bus and chip select a device has, and so its name.

use crate::{pins::Line, wiring::Wiring};
use lcd_sim::Pin;

pub const SPI_SELECTS: [Line; 3] = [8, 7, 17];

/// The bus number of an `spi-gpio` master is its clock line plus this, to keep it clear of others.
const FIRST_GPIO_BUS: u32 = 100;

pub fn spi_select(wiring: &Wiring) -> usize {
    let is_wired = |&line: &Line| wiring.line(Pin::Cs(0)) == Some(line);
    let select = SPI_SELECTS.iter().position(is_wired);
    select.unwrap_or_else(|| panic!("the SPI controller's chip selects are {SPI_SELECTS:?}"))
}

pub fn gpio_bus(wiring: &Wiring) -> Option<u32> {
    Some(FIRST_GPIO_BUS + u32::from(wiring.line(Pin::Sck)?))
}

/// What sysfs will call the device.
pub fn device_name(label: &str, wiring: &Wiring) -> String {
    match gpio_bus(wiring) {
        Some(bus) => format!("spi{bus}.0"),
        None if wiring.on_spi_controller => format!("spi0.{}", spi_select(wiring)),
        None => label.into(),
    }
}
