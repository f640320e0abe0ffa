// SPDX-License-Identifier: GPL-2.0

//! The 4-bit bus behind an I2C port expander.
//!
//! Each byte of a message sets the expander's pins, so a strobe takes two: E high, then E low.

use super::{
    command::Width,
    config::ValidConfig,
    messages::Messages,
    pin_map::{
        Expander,
        Masks,
        PinMap, //
    },
    port::Port, //
};
use crate::{
    config::PropertyError,
    hal::{
        BusResult,
        Delay,
        I2cTarget,
        Register, //
    }, //
    surface::Traffic,
};

const STROBE_BYTES: usize = 2;

/// A wait that would take more idle bytes than this ends the message, and frees the bus.
const MOST_IDLE_BYTES: usize = 8;

/// The MCP23008's registers. With [`BANK`] set they are also those of the MCP23017's port A.
const IODIR: u8 = 0x00;
const IOCON: u8 = 0x05;
const OLAT: u8 = 0x0a;

/// With [`BANK`] set, how far the registers of port B are from those of port A.
const PORT_STRIDE: u8 = 0x10;

/// Where the MCP23017 has IOCON while [`BANK`] is clear.
const PAIRED_IOCON: u8 = 0x0a;

/// With these bits of IOCON, all bytes of a message go to the register that its first one names.
const BANK: u8 = 0x80;
const SEQOP: u8 = 0x20;

/// A backpack on the bus `I`. Pins that have no use stay inputs.
pub struct Backpack<I, T> {
    messages: Messages<I, T>,
    expander: Expander,
    pins: Masks,
    lit_low: bool,
    lit: bool,
    /// The bus's pins that are high after the last byte, unless the expander's state is unknown.
    bus: Option<u16>,
}

impl<I: I2cTarget, T: Delay> Backpack<I, T> {
    /// Checks the pins, and sends nothing.
    pub fn new(
        config: &ValidConfig,
        map: &PinMap,
        bus: I,
        delay: T,
    ) -> Result<Self, PropertyError> {
        Ok(Self {
            messages: Messages::new(bus, delay, config.delay_percent),
            expander: map.expander,
            pins: map.masks()?,
            lit_low: map.lit_low,
            lit: false,
            bus: None,
        })
    }

    /// Returns the levels of one port, with these pins of the bus high.
    fn levels(&self, bus: u16, port: usize) -> u8 {
        let lights = match self.lit != self.lit_low {
            true => self.pins.lights,
            false => 0,
        };
        of_port(bus | lights | !self.pins.used, port)
    }

    /// Returns the ports that have a pin of ours.
    fn ports(&self) -> impl Iterator<Item = usize> + use<I, T> {
        let used = self.pins.used;
        (0..2).filter(move |&port| of_port(used, port) != 0)
    }

    /// Does something on the wire. If that fails, the expander may be in any state.
    fn attempt(&mut self, action: impl FnOnce(&mut Self) -> BusResult) -> BusResult {
        action(self).inspect_err(|_| self.bus = None)
    }

    fn set_ports(&mut self, bus: u16) -> BusResult {
        for port in self.ports() {
            let levels = self.levels(bus, port);
            match self.expander {
                Expander::Pcf8574 => self.messages.send(&[levels])?,
                _ => self.messages.send(&[register(OLAT, port), levels])?,
            }
        }
        Ok(())
    }

    /// Takes the expander from any state to ours, with the bus low.
    fn set_up(&mut self) -> BusResult {
        if self.expander == Expander::Pcf8574 {
            // Its pins start high. E falls alone, which ends a read and so writes nothing.
            let all_but_enable = self.pins.used & !(self.pins.enable | self.pins.lights);
            let bytes = [all_but_enable, 0].map(|bus| self.levels(bus, 0));
            self.messages.send(&bytes)?;
        } else {
            if self.expander == Expander::Mcp23017 {
                // Where the banks are paired already, this clears a register that we leave clear.
                self.messages.send(&[IOCON, 0])?;
                self.messages.send(&[PAIRED_IOCON, BANK | SEQOP])?;
            } else {
                self.messages.send(&[IOCON, SEQOP])?;
            }
            self.set_ports(0)?;
            for port in self.ports() {
                let inputs = of_port(!self.pins.used, port);
                self.messages.send(&[register(IODIR, port), inputs])?;
            }
        }
        self.bus = Some(0);
        Ok(())
    }

    fn add_strobe(&mut self, data_register: bool, bits: u8, busy_ns: u32) -> BusResult {
        if self.bus.is_none() {
            self.set_up()?;
        }
        let rs = if data_register { self.pins.rs } else { 0 };
        let data = (self.pins.data.iter().enumerate()).filter(|(bit, _)| (bits >> bit) & 1 == 1);
        let bus = data.fold(rs, |bus, (_, pin)| bus | pin);

        // RS must be steady before E rises. The data need only be so before it falls.
        let for_rs = usize::from(self.bus.map(|old| old & self.pins.rs) != Some(rs));
        let mut idle = (self.messages.busy_bytes().saturating_sub(STROBE_BYTES)).max(for_rs);
        if idle > MOST_IDLE_BYTES || !self.messages.has_room(idle + STROBE_BYTES) {
            self.messages.flush()?;
            idle = for_rs;
        }
        let port = self.pins.port;
        if self.messages.is_empty() && self.expander != Expander::Pcf8574 {
            self.messages.push(register(OLAT, port), 0);
        }
        let [low, high] = [bus, bus | self.pins.enable].map(|bus| self.levels(bus, port));
        (0..idle).for_each(|_| self.messages.push(low, 0));
        self.messages.push(high, 0);
        self.messages.push(low, busy_ns);
        self.bus = Some(bus);
        Ok(())
    }
}

fn of_port(pins: u16, port: usize) -> u8 {
    (pins >> (port % 2 * 8)) as u8
}

fn register(of_port_a: u8, port: usize) -> u8 {
    of_port_a + PORT_STRIDE * u8::from(port == 1)
}

impl<I: I2cTarget, T: Delay> Port for Backpack<I, T> {
    fn width(&self) -> Width {
        Width::Four
    }

    fn park(&mut self) -> BusResult {
        self.attempt(Self::set_up)
    }

    fn repair(&mut self) -> BusResult {
        self.attempt(Self::set_up)
    }

    fn release(&mut self) -> BusResult {
        match (self.bus.take(), self.expander) {
            (None, _) | (_, Expander::Pcf8574) => Ok(()),
            _ => self.messages.send(&[IOCON, 0]),
        }
    }

    fn strobe(&mut self, register: Register, bits: u8, busy_ns: u32) -> BusResult {
        self.attempt(|port| port.add_strobe(register == Register::Data, bits, busy_ns))
    }

    fn hold_off(&mut self, busy_ns: u32) {
        self.messages.hold_off(busy_ns);
    }

    fn flush(&mut self) -> BusResult {
        self.attempt(|port| port.messages.flush())
    }

    /// An expander that has not been set up gets its light when it is.
    fn set_light(&mut self, on: bool) -> BusResult {
        let changes = core::mem::replace(&mut self.lit, on) != on && self.pins.lights != 0;
        match self.bus.filter(|_| changes) {
            Some(bus) => self.attempt(|port| port.set_ports(bus)),
            None => Ok(()),
        }
    }

    fn settle(&mut self) {
        self.messages.settle();
    }

    fn traffic(&self) -> Traffic {
        self.messages.traffic()
    }
}
