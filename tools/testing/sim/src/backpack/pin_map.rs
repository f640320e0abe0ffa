// SPDX-License-Identifier: GPL-2.0

//! The wires between an expander and a character module.

use crate::{Level, Panel, Pin, Time};

/// What an expander does with its pins, a bit for each.
#[derive(Clone, Copy)]
pub(super) struct Drive {
    /// The pins that are driven or pulled high.
    pub high: u16,
    /// The pins that the module can overrule: pulled up if they are in `high`, otherwise open.
    pub weak: u16,
}

impl Drive {
    /// A PCF8574 drives low, but only pulls high.
    pub fn pcf8574(port: u8) -> Self {
        Self {
            high: port.into(),
            weak: port.into(),
        }
    }

    pub fn level(self, bit: u8) -> Level {
        match ((self.high >> bit) & 1, (self.weak >> bit) & 1) {
            (1, _) => Level::High,
            (_, 0) => Level::Low,
            _ => Level::Undriven,
        }
    }
}

/// Which pin of the expander goes to which pin of the module. An MCP23017's port B is 8 to 15.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PinMap {
    /// RS.
    pub rs: u8,
    /// R/W, unless it is grounded.
    pub rw: Option<u8>,
    /// E.
    pub enable: u8,
    /// DB4 to DB7.
    pub data: [u8; 4],
    /// The backlight's switch. Without one the light is always on.
    pub backlight: Option<u8>,
    /// The level that lights the backlight.
    pub lit: Level,
}

impl PinMap {
    /// YwRobot, DFRobot and SainSmart boards.
    pub const USUAL: Self = Self {
        rs: 0,
        rw: Some(1),
        enable: 2,
        data: [4, 5, 6, 7],
        backlight: Some(3),
        lit: Level::High,
    };

    /// The Robot Arduino LCM1602.
    pub const LCM1602: Self = Self {
        lit: Level::Low,
        ..Self::USUAL
    };

    /// mjkdz and GY-I2CLCD boards.
    pub const MJKDZ: Self = Self {
        rs: 6,
        rw: Some(5),
        enable: 4,
        data: [0, 1, 2, 3],
        backlight: Some(7),
        lit: Level::Low,
    };

    /// The ElectroFun board.
    pub const ELECTROFUN: Self = Self {
        rs: 4,
        enable: 6,
        ..Self::MJKDZ
    };

    /// Adafruit's MCP23008 backpack.
    pub const ADAFRUIT_BACKPACK: Self = Self {
        rs: 1,
        rw: None,
        enable: 2,
        data: [3, 4, 5, 6],
        backlight: Some(7),
        lit: Level::High,
    };

    /// Adafruit's MCP23017 plate. The backlight is its red LED; green is on 7 and blue on 8.
    pub const ADAFRUIT_PLATE: Self = Self {
        rs: 15,
        rw: Some(14),
        enable: 13,
        data: [12, 11, 10, 9],
        backlight: Some(6),
        lit: Level::Low,
    };

    pub(super) fn apply(&self, panel: &mut dyn Panel, at: Time, drive: Drive) {
        let rw = self.rw.map_or(Level::Low, |bit| drive.level(bit));
        let lit = self.backlight.is_none_or(|b| drive.level(b) == self.lit);
        let data = |n: u8| {
            let bit = self.data[usize::from(n)];
            let yields = rw == Level::High && (drive.weak >> bit) & 1 != 0;
            let level = if yields {
                Level::Undriven
            } else {
                drive.level(bit)
            };
            (Pin::Data(4 + n), level)
        };
        let changes = [
            (Pin::Rs, drive.level(self.rs)),
            (Pin::Rw, rw),
            (Pin::Enable, drive.level(self.enable)),
            (Pin::Backlight, lit.into()),
            data(0),
            data(1),
            data(2),
            data(3),
        ];
        panel.set_pins(at, &changes);
    }

    /// The levels on the expander's pins. An open one reads as low.
    pub(super) fn sense(&self, panel: &mut dyn Panel, at: Time, drive: Drive) -> u16 {
        let Some(byte) = panel.read_data(at) else {
            return drive.high;
        };
        (4..8).zip(self.data).fold(drive.high, |pins, (n, bit)| {
            let free = drive.weak & (1 << bit);
            (pins & !free) | (free * u16::from((byte >> n) & 1))
        })
    }
}
