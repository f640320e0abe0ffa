// SPDX-License-Identifier: GPL-2.0

//! What an ST7565P module is made of.

use crate::Glass;

/// Which chip it is.
///
/// The differences come from u8g2's table of commands and from working code, not from datasheets.
/// In all else, bus times and voltages included, the ST7565P stands in, and commands that only the
/// other chip has are reported as unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// Also the ST7565R: F8 sets the booster.
    St7565p,
    /// Also the SPLC501 and the first ST7565: F8 is a test command like the rest of Fx.
    Nt7534,
    /// FA takes 10, or 90 for the steeper temperature slope; its wrap-around bits are not modelled
    /// and are refused. F0 to F9 are no commands. It has no 5 ms limit for starting its supplies,
    /// and E2 is assumed to reset as much as /RES does.
    Uc1701 {
        /// The wait after /RES.
        reset_ns: u64,
        /// The wait after E2.
        soft_reset_ns: u64,
    },
}

impl Variant {
    /// A UC1701 that needs the longest waits in use: u8g2's after /RES, and fbtft's after E2.
    pub const UC1701: Self = Self::Uc1701 {
        reset_ns: 6_000_000,
        soft_reset_ns: 10_000_000,
    };
}

/// How the P/S and C86 pins are strapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    /// `Cs(0)`, `Rs`, and serial bytes or `Sck` and `Mosi`.
    Spi,
    /// `Cs(0)`, `Rs`, `Wr`, `Rd` and `Data`.
    I8080,
    /// `Cs(0)`, `Rs`, `Enable`, `Rw` and `Data`.
    M6800,
}

/// The glass and the parts around the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    /// The chip.
    pub variant: Variant,
    /// The host interface.
    pub bus: Bus,
    /// The glass.
    pub glass: Glass,
    /// The logic supply, which the booster multiplies.
    pub vdd_mv: u32,
    /// The highest multiple, 2 to 6, for which the board has capacitors.
    pub booster_stages: u32,
    /// Ra and Rb in ohms, where IRS is low and they take the place of the ratio command.
    pub external_resistors: Option<(u32, u32)>,
    /// How long V0 to V4 take to drain before VDD may go: 45 ms for each µF of their capacitors.
    pub drain_ns: u64,
}

impl Config {
    /// The Raystar RX12864A1 at 3.3 V, with a 4x booster and 1 µF capacitors.
    pub const fn rx12864a1(bus: Bus) -> Self {
        Self {
            variant: Variant::St7565p,
            bus,
            glass: Glass::MODULE_128X64,
            vdd_mv: 3300,
            booster_stages: 4,
            external_resistors: None,
            drain_ns: 45_000_000,
        }
    }
}
