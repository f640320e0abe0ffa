// SPDX-License-Identifier: GPL-2.0

//! Register writes, for glass that brings out the 3-wire SPI or I2C port.
//!
//! Other addresses hold the panel's voltages and gamma, and blow its one-time memory. They have no
//! variant here, and a [`CommandPort`] takes nothing but a [`Command`].

use crate::hal::BusResult;

/// The fastest SPI clock for writing.
pub const MAX_SPI_HZ: u32 = 10_000_000;

/// The value of contrast and of brightness that leaves the picture as it is.
pub const NEUTRAL: u8 = 0x40;

/// What register 10h asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Operation {
    /// Every register returns to its default.
    Reset = 0x00,
    /// The glass is not driven.
    Standby = 0x08,
    /// The glass shows the video.
    Display = 0x09,
}

/// A value of register 19h, which holds the scan directions among other settings of the glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scan(pub u8);

impl Scan {
    /// What two of three sources give as the value after a reset.
    pub const USUAL: Self = Self(0x6d);

    const LEFT_TO_RIGHT: u8 = 1 << 5;
    const TOP_TO_BOTTOM: u8 = 1 << 6;

    /// Returns the value with either direction reversed, or both.
    pub fn flipped(self, horizontally: bool, vertically: bool) -> Self {
        let bit = |flip, mask| if flip { mask } else { 0 };
        Self(self.0 ^ bit(horizontally, Self::LEFT_TO_RIGHT) ^ bit(vertically, Self::TOP_TO_BOTTOM))
    }
}

/// One register write. It takes effect at the next VSYNC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Reset, standby or display.
    Operate(Operation),
    /// The picture's gain, in 64ths.
    Contrast(u8),
    /// The picture's offset, plus 64.
    Brightness(u8),
    /// The scan directions.
    Scan(Scan),
}

impl Command {
    /// Returns the address and the value, as either bus sends them. On SPI, the address's clear
    /// top bit makes it a write.
    pub fn bytes(self) -> [u8; 2] {
        match self {
            Self::Operate(operation) => [0x10, operation as u8],
            Self::Contrast(gain) => [0x11, gain],
            Self::Brightness(offset) => [0x14, offset],
            Self::Scan(Scan(value)) => [0x19, value],
        }
    }
}

/// The serial port.
pub trait CommandPort {
    /// Sends [`Command::bytes`] as one transfer.
    fn send(&mut self, command: Command) -> BusResult;
}
