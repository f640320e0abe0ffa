// SPDX-License-Identifier: GPL-2.0

//! Chips that are on I2C themselves: the AIP31068 and the ST7032.
//!
//! A message is a control byte, which stands for RS, and then one command or a run of data.

use super::{
    command::Width,
    config::ValidConfig,
    messages::Messages,
    port::Port, //
};
use crate::{
    hal::{
        BusResult,
        Delay,
        I2cTarget,
        Register, //
    }, //
    surface::Traffic,
};

const DATA: u8 = 0x40;

/// The control byte before a command, as each chip's other drivers send it.
const AIP31068_COMMAND: u8 = 0x80;
const ST7032_COMMAND: u8 = 0x00;

/// The port of such a chip.
pub struct Serial<I, T> {
    messages: Messages<I, T>,
    command: u8,
}

impl<I: I2cTarget, T: Delay> Serial<I, T> {
    /// Takes over the bus, and sends nothing.
    pub fn new(config: &ValidConfig, bus: I, delay: T) -> Self {
        Self {
            messages: Messages::new(bus, delay, config.delay_percent),
            command: config.drive.map_or(AIP31068_COMMAND, |_| ST7032_COMMAND),
        }
    }
}

impl<I: I2cTarget, T: Delay> Port for Serial<I, T> {
    fn width(&self) -> Width {
        Width::Eight
    }

    fn park(&mut self) -> BusResult {
        self.messages.restart();
        Ok(())
    }

    fn strobe(&mut self, register: Register, bits: u8, busy_ns: u32) -> BusResult {
        // Only data is ever held. There is no idle byte, so a fast bus needs a message for each.
        let is_data = register == Register::Data;
        if !is_data || self.messages.busy_bytes() > 1 || !self.messages.has_room(1) {
            self.messages.flush()?;
        }
        if self.messages.is_empty() {
            let control = if is_data { DATA } else { self.command };
            self.messages.push(control, 0);
        }
        self.messages.push(bits, busy_ns);
        match is_data {
            true => Ok(()),
            false => self.messages.flush(),
        }
    }

    fn hold_off(&mut self, busy_ns: u32) {
        self.messages.hold_off(busy_ns);
    }

    fn flush(&mut self) -> BusResult {
        self.messages.flush()
    }

    fn settle(&mut self) {
        self.messages.settle();
    }

    fn traffic(&self) -> Traffic {
        self.messages.traffic()
    }
}
