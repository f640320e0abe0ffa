// SPDX-License-Identifier: GPL-2.0

//! The backpacks that are sold, and which pin of their expander goes where.

use crate::config::{
    keywords,
    PropertyError, //
};

/// The chip on a backpack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expander {
    /// Also the PCF8574A, which differs only in its addresses.
    Pcf8574,
    /// One port behind registers.
    Mcp23008,
    /// Two such ports. Port B has pins 8 to 15.
    Mcp23017,
}

keywords! {
    /// The values of `sitronix,backpack`.
    BackpackModel {
        /// The usual board: YwRobot, DFRobot, SainSmart.
        Pcf8574 = "pcf8574",
        /// The Robot Arduino LCM1602.
        Lcm1602 = "lcm1602",
        /// mjkdz and GY-I2CLCD.
        Mjkdz = "mjkdz",
        /// ElectroFun, which is LCDproc's default.
        ElectroFun = "electrofun",
        /// Adafruit's backpack.
        Mcp23008 = "mcp23008",
        /// Adafruit's RGB plate.
        Mcp23017 = "mcp23017",
    }
}

/// A board's row, with the node's properties written over it. Nothing in it has been checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PinMap {
    /// The chip.
    pub expander: Expander,
    /// `sitronix,rs-pin`.
    pub rs: u32,
    /// `sitronix,rw-pin`, unless R/W is grounded.
    pub rw: Option<u32>,
    /// `sitronix,enable-pin`.
    pub enable: u32,
    /// `sitronix,data-pins`: DB4 to DB7.
    pub data: [u32; 4],
    /// `sitronix,backlight-pins`, which are switched together.
    pub lights: [Option<u32>; 3],
    /// `sitronix,backlight-active-low`.
    pub lit_low: bool,
}

impl BackpackModel {
    /// Returns the board's row.
    pub const fn pin_map(self) -> PinMap {
        const USUAL: PinMap = PinMap {
            expander: Expander::Pcf8574,
            rs: 0,
            rw: Some(1),
            enable: 2,
            data: [4, 5, 6, 7],
            lights: [Some(3), None, None],
            lit_low: false,
        };
        const MJKDZ: PinMap = PinMap {
            rs: 6,
            rw: Some(5),
            enable: 4,
            data: [0, 1, 2, 3],
            lights: [Some(7), None, None],
            lit_low: true,
            ..USUAL
        };
        match self {
            Self::Pcf8574 => USUAL,
            Self::Lcm1602 => PinMap {
                lit_low: true,
                ..USUAL
            },
            Self::Mjkdz => MJKDZ,
            Self::ElectroFun => PinMap {
                rs: 4,
                enable: 6,
                ..MJKDZ
            },
            Self::Mcp23008 => PinMap {
                expander: Expander::Mcp23008,
                rs: 1,
                rw: None,
                enable: 2,
                data: [3, 4, 5, 6],
                lights: [Some(7), None, None],
                lit_low: false,
            },
            Self::Mcp23017 => PinMap {
                expander: Expander::Mcp23017,
                rs: 15,
                rw: Some(14),
                enable: 13,
                data: [12, 11, 10, 9],
                lights: [Some(6), Some(7), Some(8)],
                lit_low: true,
            },
        }
    }
}

/// A [`PinMap`] that has been checked, as masks with a bit for each pin.
#[derive(Clone, Copy)]
pub(super) struct Masks {
    pub(super) rs: u16,
    pub(super) enable: u16,
    pub(super) data: [u16; 4],
    pub(super) lights: u16,
    /// All of the above, and R/W.
    pub(super) used: u16,
    /// The port that has the module's bus: 0 or 1.
    pub(super) port: usize,
}

impl PinMap {
    pub(super) fn masks(&self) -> Result<Masks, PropertyError> {
        let last = match self.expander {
            Expander::Mcp23017 => 15,
            _ => 7,
        };
        let mut used = 0;
        let mut take = |name, pin, (lowest, highest)| {
            let mask = 1 << PropertyError::check_range(name, pin, lowest, highest)?;
            if used & mask != 0 {
                return Err(PropertyError::new(name, "a pin that has no other use"));
            }
            used |= mask;
            Ok(mask)
        };
        let enable = take("sitronix,enable-pin", self.enable, (0, last))?;
        // One byte must be able to change the whole bus.
        let port = (self.enable & 8, self.enable | 7);
        let rs = take("sitronix,rs-pin", self.rs, port)?;
        if let Some(pin) = self.rw {
            take("sitronix,rw-pin", pin, port)?;
        }
        let mut data = [0; 4];
        for (mask, pin) in data.iter_mut().zip(self.data) {
            *mask = take("sitronix,data-pins", pin, port)?;
        }
        let mut lights = 0;
        for pin in self.lights.into_iter().flatten() {
            lights |= take("sitronix,backlight-pins", pin, (0, last))?;
        }
        Ok(Masks {
            rs,
            enable,
            data,
            lights,
            used,
            port: usize::from(self.enable >= 8),
        })
    }
}
