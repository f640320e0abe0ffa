// SPDX-License-Identifier: GPL-2.0

//! The controller's switches and serial port, on the kernel's devices.

use kernel::prelude::*;
use lcd_abstractions::{
    backlight::Backlight,
    bus::{
        i2c,
        spi, //
    },
    gpio,
    supply::Supply, //
};
use lcd_pipeline::{
    properties::Properties,
    wires::bus_error, //
};
use lcd_portable::{
    hal::{
        BusResult,
        Line, //
    },
    st7272a::{
        command::{
            Command,
            Port, //
        },
        controller::Wires, //
    }, //
};

pub(crate) enum Switch<'bound> {
    Supply(Supply<'bound>),
    Reset(gpio::Output<'bound>),
    Backlight(Backlight<'bound>),
}

impl Line for Switch<'_> {
    fn set(&mut self, asserted: bool) -> BusResult {
        match self {
            Self::Supply(supply) => supply.set_on(asserted),
            Self::Reset(line) => line.set(asserted),
            Self::Backlight(backlight) => backlight.set(asserted),
        }
        .map_err(bus_error)
    }
}

pub(crate) enum Link<'bound> {
    Spi(spi::Link<'bound>),
    I2c(i2c::Link<'bound>),
}

impl Port for Link<'_> {
    fn send(&mut self, command: Command) -> BusResult {
        match self {
            Self::Spi(link) => link.write(&command.bytes()),
            Self::I2c(link) => link.write(&command.bytes()),
        }
        .map_err(bus_error)
    }
}

/// Requests what the node has, and leaves the panel dark and in reset.
pub(crate) fn request<'bound>(
    properties: Properties<'bound>,
    port: Option<Link<'bound>>,
) -> Result<Wires<Switch<'bound>, Link<'bound>>> {
    let supply = properties.supply(c"vdd")?;
    let mut backlight = properties.backlight()?;
    if let Some(backlight) = &mut backlight {
        backlight.set(false)?;
    }
    Ok(Wires {
        supply: supply.map(Switch::Supply),
        reset: properties.optional_gpio(c"reset", true)?.map(Switch::Reset),
        backlight: backlight.map(Switch::Backlight),
        port,
    })
}
