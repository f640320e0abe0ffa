// SPDX-License-Identifier: GPL-2.0

//! A controller on SPI.

use kernel::prelude::*;
use lcd_abstractions::{
    bus::spi,
    gpio, //
};
use lcd_portable::hal::{
    self,
    BusResult,
    Register, //
};

use crate::{
    error::bus_error,
    gpios,
    properties::Properties, //
};

/// Checks an SPI device's speed and mode against what the chip can take.
pub fn check(properties: Properties<'_>, max_hz: u32) -> Result {
    // Without this property the SPI core would use the controller's top speed.
    let name = c"spi-max-frequency";
    if properties.number(name, 1..=max_hz)?.is_none() {
        return Err(properties.reject(name, &format_args!("a number from 1 to {max_hz}")));
    }
    // The chips sample on the rising edge, most significant bit first.
    if properties.has(c"spi-cpol") != properties.has(c"spi-cpha") {
        return Err(properties.reject(c"spi-cpol", &"with spi-cpha (mode 3), or neither"));
    }
    if properties.has(c"spi-lsb-first") {
        return Err(properties.reject(c"spi-lsb-first", &"none: the chip takes D7 first"));
    }
    Ok(())
}

/// Four-wire SPI: clock, data, chip select, and a line that tells data from commands.
pub struct SpiBus<'bound> {
    link: spi::Link<'bound>,
    data_select: gpio::Output<'bound>,
}

impl<'bound> SpiBus<'bound> {
    /// Checks the link against what the chip can take, and requests `dc-gpios`.
    pub fn new(
        properties: Properties<'bound>,
        mut link: spi::Link<'bound>,
        max_hz: u32,
    ) -> Result<Self> {
        check(properties, max_hz)?;
        link.reserve(hal::MAX_TRANSFER)?;
        Ok(Self {
            link,
            data_select: gpios::request(properties, c"dc", false)?,
        })
    }
}

impl hal::Bus for SpiBus<'_> {
    /// Setting up a message and switching two GPIOs takes some microseconds: a few bytes' time at
    /// the usual 4 MHz.
    const TRANSFER_COST: u32 = 4;

    fn write(&mut self, register: Register, bytes: &[u8]) -> BusResult {
        self.data_select
            .set(register == Register::Data)
            .and_then(|()| self.link.write(bytes))
            .map_err(bus_error)
    }
}
