// SPDX-License-Identifier: GPL-2.0

//! What a character module is made of.

use super::Rom;

/// Which chip it is. The two for I2C go into an [`I2cText`](crate::I2cText).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// An ST7066U or one of its clones, on a parallel bus.
    St7066u,
    /// The same instructions on I2C. It is given the ST7066U's times.
    Aip31068,
    /// On I2C, with a [second instruction table](super::Extended).
    St7032 {
        /// The glass stays blank without the booster, as is assumed at 3.3 V.
        needs_booster: bool,
    },
}

/// How many data lines reach the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    /// `Data(4)` to `Data(7)`.
    Four,
    /// `Data(0)` to `Data(7)`.
    Eight,
}

/// What the chip is like when VDD has come. CGRAM is random either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Random registers and DDRAM, perhaps half-way through a byte. On a parallel bus the host has
    /// to send three 3s, with their waits, before it writes data or turns the display on.
    Unknown,
    /// The internal reset worked: 8 bits, one line, display off and DDRAM full of spaces.
    Cleared,
}

/// The glass, the chip's variant and its wiring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    /// The chip.
    pub variant: Variant,
    /// Characters across.
    pub columns: usize,
    /// 1, 2 or 4. The third and fourth rows continue the first and second.
    pub rows: usize,
    /// Where in its line the third or fourth row begins, if not at `columns`.
    pub fold: Option<usize>,
    /// The right half of the only row is the chip's second line, as on most 16x1 glass.
    pub split_row: bool,
    /// The character ROM.
    pub rom: Rom,
    /// The data lines.
    pub bus: Bus,
    /// What DB0 to DB3 read as on a 4-bit bus: 0x0F if open, through the pull-ups; 0 if grounded.
    pub unwired_data: u8,
    /// The state at power-up.
    pub start: Start,
    /// 190 to 350 on a real ST7066U.
    pub oscillator_khz: u64,
    /// Execution times as a share of the ST7066U's: above 100 for a slow clone.
    pub slowness_percent: u64,
    /// How long RS and R/W have to be steady before E rises: 0 on an ST7066U.
    pub address_setup_ns: u64,
    /// The host can stand the 5 V that the chip drives in a read.
    pub level_shifted: bool,
    /// Driven dots are light.
    pub negative: bool,
}

impl Config {
    /// The Raystar RC1602B with the slowest oscillator allowed.
    pub const fn rc1602b(bus: Bus) -> Self {
        Self {
            rom: Rom::B,
            negative: true,
            ..Self::generic(16, 2, bus)
        }
    }

    /// 16x1 glass that is 8x2 inside.
    pub const fn split_16x1(bus: Bus) -> Self {
        Self {
            split_row: true,
            ..Self::generic(16, 1, bus)
        }
    }

    /// An AIP31068 module, such as the Grove LCD.
    pub const fn aip31068(columns: usize, rows: usize) -> Self {
        Self {
            variant: Variant::Aip31068,
            ..Self::generic(columns, rows, Bus::Eight)
        }
    }

    /// An ST7032 module at 3.3 V. ROM 0A stands in for the chip's own, which is not modelled.
    pub const fn st7032(columns: usize, rows: usize) -> Self {
        Self {
            variant: Variant::St7032 {
                needs_booster: true,
            },
            oscillator_khz: super::st7032::TIMES.khz,
            ..Self::generic(columns, rows, Bus::Eight)
        }
    }

    /// Positive glass with ROM 0A and the slowest oscillator allowed.
    pub const fn generic(columns: usize, rows: usize, bus: Bus) -> Self {
        Self {
            variant: Variant::St7066u,
            columns,
            rows,
            fold: None,
            split_row: false,
            rom: Rom::A,
            bus,
            unwired_data: 0x0f,
            start: Start::Unknown,
            oscillator_khz: 190,
            slowness_percent: 100,
            address_setup_ns: 0,
            level_shifted: false,
            negative: false,
        }
    }
}
