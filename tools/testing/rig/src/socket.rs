// SPDX-License-Identifier: GPL-2.0

//! Joins one simulator to the board's lines and buses, and counts what reaches it.

use crate::{
    module::Module,
    pins::{Levels, FIRST_EXPANDER_LINE},
    simulator::Sim,
};
use lcd_sim::{Level, Pin};
use std::ops::Sub;

/// What has crossed the wire to a panel. Subtract an earlier copy to measure an interval.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traffic {
    /// Command and data bytes. On I2C, all bytes, addresses included.
    pub bytes: u64,
    /// Transfers of the SPI controller, selections on `spi-gpio`, messages on I2C, or strobes on a
    /// parallel bus.
    pub transfers: u64,
}

impl Sub for Traffic {
    type Output = Self;

    fn sub(self, earlier: Self) -> Self {
        Self {
            bytes: self.bytes - earlier.bytes,
            transfers: self.transfers - earlier.transfers,
        }
    }
}

/// A byte from the SPI controller, with the level of the data/command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpiByte {
    Command(u8),
    Data(u8),
}

pub struct Socket {
    pub module: Module,
    pub sim: Sim,
    pub spi_log: Vec<SpiByte>,
    spi_bytes: u64,
    spi_transfers: u64,
    selections: u64,
    wrong_spi_mode: Option<u8>,
}

impl Socket {
    pub fn new(module: Module, seed: u64) -> Self {
        let mut socket = Self {
            sim: (module.model)(module.wiring.board(seed)),
            module,
            spi_log: Vec::new(),
            spi_bytes: 0,
            spi_transfers: 0,
            selections: 0,
            wrong_spi_mode: None,
        };
        socket.plug(false);
        socket
    }

    /// Does nothing to a module that has no plug.
    pub fn plug(&mut self, plugged: bool) {
        if let (Sim::I2c(device), Some((_, true))) = (&mut self.sim, self.module.i2c) {
            device.set_plugged(None, plugged);
        }
    }

    pub fn i2c_start(&mut self, address: u8, read: bool) {
        if let Sim::I2c(device) = &mut self.sim {
            device.stop();
            device.start(None, address, read);
        }
    }

    pub fn i2c_byte(&mut self, byte: u8, levels: &Levels) {
        if let Sim::I2c(device) = &mut self.sim {
            if device.write(None, byte) {
                self.notify(levels);
            }
        }
    }

    pub fn lines_changed(&mut self, changed: u128, levels: &Levels) {
        let wires = &self.module.wiring.pins;
        if wires.iter().any(|&(_, line)| (changed >> line) & 1 == 1) {
            // A high pin of the expander is only pulled up, so a module that is read overrules it.
            let yields = |pin| matches!(pin, Pin::Data(_)) && self.is_high(Pin::Rw, levels);
            let level = |pin, line| match levels.get(line) {
                Some(true) if line >= FIRST_EXPANDER_LINE && yields(pin) => Level::Undriven,
                driven => driven.map_or(Level::Undriven, Level::from),
            };
            let changes: Vec<_> = wires
                .iter()
                .filter(|&&(_, line)| (changed >> line) & 1 == 1 || line >= FIRST_EXPANDER_LINE)
                .map(|&(pin, line)| (pin, level(pin, line)))
                .collect();
            self.selections += u64::from(changes.contains(&(Pin::Cs(0), Level::Low)));
            self.sim.set_pins(None, &changes);
        }
        self.notify(levels);
    }

    fn is_high(&self, pin: Pin, levels: &Levels) -> bool {
        let line = self.module.wiring.line(pin);
        line.is_some_and(|line| levels.is_high(line))
    }

    fn hears_spi(&self, levels: &Levels) -> bool {
        self.module.wiring.on_spi_controller && !self.is_high(Pin::Cs(0), levels)
    }

    pub fn spi_start(&mut self, mode: u8, levels: &Levels) {
        if self.hears_spi(levels) {
            self.spi_transfers += 1;
            // The simulator gets whole bytes, so it cannot see on which edge they were valid.
            if !matches!(mode, 0 | 3) {
                self.wrong_spi_mode = Some(mode);
            }
        }
    }

    pub fn spi_byte(&mut self, byte: u8, levels: &Levels) {
        if self.hears_spi(levels) {
            self.spi_bytes += 1;
            self.spi_log.push(match self.is_high(Pin::Rs, levels) {
                true => SpiByte::Data(byte),
                false => SpiByte::Command(byte),
            });
            self.sim.spi_byte(None, byte);
            self.notify(levels);
        }
    }

    fn notify(&self, levels: &Levels) {
        for observer in &self.module.observers {
            observer(&*self.sim, levels);
        }
    }

    pub fn traffic(&self) -> Traffic {
        let counters = self.sim.counters();
        let (bytes, transfers) = if let Sim::I2c(device) = &self.sim {
            (device.traffic().bytes, device.traffic().messages)
        } else if self.module.wiring.on_spi_controller {
            (self.spi_bytes, self.spi_transfers)
        } else if self.module.wiring.has(Pin::Sck) {
            (counters.strobes, self.selections)
        } else {
            (counters.bytes(), counters.strobes)
        };
        Traffic { bytes, transfers }
    }

    /// The end of the simulator's log, for a failure's message.
    pub fn recent_log(&self) -> String {
        let log = self.sim.log();
        let recent = log[log.len().saturating_sub(24)..].iter();
        Vec::from_iter(recent.map(ToString::to_string)).join(", ")
    }

    /// What the host did wrong to this panel.
    pub fn complaints(&self) -> Vec<String> {
        let violations = self.sim.violations().iter().take(12);
        let mut lines: Vec<_> = violations.map(ToString::to_string).collect();
        let mode = self.wrong_spi_mode;
        lines.extend(mode.map(|mode| format!("SPI mode {mode} samples on the falling edge")));
        if lines.is_empty() || !self.module.strict {
            return Vec::new();
        }
        lines.push(format!("its log ends: {}", self.recent_log()));
        let name = |line| format!("{} at {}: {line}", self.module.name, self.module.device);
        lines.iter().map(name).collect()
    }
}
