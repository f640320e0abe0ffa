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
use lcd_board::{
    error::bus_error,
    gpios,
    lamp,
    supply,
    Properties, //
};
use lcd_portable::{
    hal::{
        BusResult,
        Line, //
    },
    st7272a::{
        command::{
            Command,
            CommandPort, //
        },
        controller::Wires, //
    }, //
};

pub(crate) enum Switched<'bound> {
    Supply(Supply<'bound>),
    Reset(gpio::Output<'bound>),
    Backlight(Backlight<'bound>),
}

impl Line for Switched<'_> {
    fn set(&mut self, asserted: bool) -> BusResult {
        match self {
            Self::Supply(supply) => supply.set_on(asserted),
            Self::Reset(line) => line.set(asserted),
            Self::Backlight(backlight) => backlight.set(asserted),
        }
        .map_err(bus_error)
    }
}

pub(crate) enum SerialPort<'bound> {
    Spi(spi::Link<'bound>),
    I2c(i2c::Link<'bound>),
}

impl CommandPort for SerialPort<'_> {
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
    port: Option<SerialPort<'bound>>,
) -> Result<Wires<Switched<'bound>, SerialPort<'bound>>> {
    let supply = supply::get(properties, c"vdd")?;
    let mut backlight = lamp::backlight(properties)?;
    if let Some(backlight) = &mut backlight {
        backlight.set(false)?;
    }
    Ok(Wires {
        supply: supply.map(Switched::Supply),
        reset: gpios::request_optional(properties, c"reset", true)?.map(Switched::Reset),
        backlight: backlight.map(Switched::Backlight),
        port,
    })
}
