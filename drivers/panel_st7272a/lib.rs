// SPDX-License-Identifier: GPL-2.0

//! RGB TFT panels on the Sitronix ST7272A, such as the Raystar RFC350X.
//!
//! Limits of the hardware:
//! - It has no frame memory, so it needs a SoC's display controller.
//! - The RFC350X does not bring out the serial port. It has no standby, flips or adjustments.
//! - Nothing is read back: the framing of an I2C read is unknown, and few SPI hosts turn a line round.

#![forbid(unsafe_code)]

use kernel::{
    of,
    prelude::*, //
};
use lcd_abstractions::{
    bus::{
        self,
        i2c::{
            self,
            I2c, //
        },
        platform::Platform,
        spi::{
            self,
            Spi, //
        }, //
    },
    Scope, //
};
use lcd_pipeline::{
    properties::Properties,
    wires::check_spi, //
};
use lcd_portable::st7272a::command::MAX_SPI_HZ;

mod attributes;
mod tft;
mod video;
mod wires;

use wires::Link;

const NAME: &CStr = c"panel-st7272a";

/// What a compatible says about the glass.
struct Glass {
    /// Zero if it is not known.
    size_mm: (u16, u16),
    /// Whether the serial port, and the pin that selects serial RGB, may be connected.
    serial_pins: bool,
}

const RFC350X: Glass = Glass {
    size_mm: (70, 53),
    serial_pins: false,
};

const GENERIC: Glass = Glass {
    size_mm: (0, 0),
    serial_pins: true,
};

kernel::of_device_table!(
    OF_TABLE,
    Glass,
    [
        (of::DeviceId::new(c"raystar,rfc350x"), RFC350X),
        (of::DeviceId::new(c"sitronix,st7272a"), GENERIC),
    ]
);

// The module is listed too, so that putting it on a bus gets an explanation.
kernel::module_device_table!(
    "spi",
    spi::DeviceId,
    SPI_TABLE,
    @none,
    [spi::DeviceId::new(c"rfc350x"), spi::DeviceId::new(c"st7272a")]
);

kernel::module_device_table!(
    "i2c",
    i2c::DeviceId,
    I2C_TABLE,
    @none,
    [i2c::DeviceId::new(c"st7272a")]
);

struct St7272a;

impl bus::Driver<Platform> for St7272a {
    type IdInfo = Glass;
    const OF_TABLE: of::IdTable<Glass> = &OF_TABLE;
    const BUS_TABLE: () = ();

    fn probe(scope: &mut Scope<'_>, (): (), glass: &'static Glass) -> Result {
        tft::probe(scope, None, glass)
    }
}

impl bus::Driver<Spi> for St7272a {
    type IdInfo = Glass;
    const OF_TABLE: of::IdTable<Glass> = &OF_TABLE;
    const BUS_TABLE: spi::IdTable = &SPI_TABLE;

    fn probe<'bound>(
        scope: &mut Scope<'bound>,
        link: spi::Link<'bound>,
        glass: &'static Glass,
    ) -> Result {
        check_spi(Properties::of(scope), MAX_SPI_HZ)?;
        tft::probe(scope, Some(Link::Spi(link)), glass)
    }
}

impl bus::Driver<I2c> for St7272a {
    type IdInfo = Glass;
    const OF_TABLE: of::IdTable<Glass> = &OF_TABLE;
    const BUS_TABLE: i2c::IdTable = &I2C_TABLE;

    fn probe<'bound>(
        scope: &mut Scope<'bound>,
        link: i2c::Link<'bound>,
        glass: &'static Glass,
    ) -> Result {
        tft::probe(scope, Some(Link::I2c(link)), glass)
    }
}

lcd_abstractions::module_drivers! {
    driver: St7272a,
    driver_name: NAME,
    buses: { platform: Platform, spi: Spi, i2c: I2c },
    name: "panel_st7272a",
    description: "Sitronix ST7272A RGB TFT panels",
    license: "GPL",
}
