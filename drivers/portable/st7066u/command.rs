// SPDX-License-Identifier: GPL-2.0

//! The instructions that we send, and how long each takes.
//!
//! There is none to shift the display or to write backwards: we never ask for either.

use crate::text::{
    Control,
    Mode, //
};

/// How long a write to RAM takes. Like the rest, this is for the slowest oscillator, 190 kHz.
pub(super) const DATA_NS: u32 = 62_000;

/// How long most instructions take.
pub(super) const INSTRUCTION_NS: u32 = 56_000;

/// How long [`Command::Clear`] and [`Command::Home`] take.
pub(super) const SLOWEST_NS: u32 = 2_180_000;

/// The data lines in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// DB4 to DB7.
    Four,
    /// DB0 to DB7.
    Eight,
}

/// A value of the address counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Address {
    /// A character in display RAM.
    Text(usize),
    /// A row in character generator RAM.
    Glyph(usize),
}

impl Address {
    /// Returns where a write leaves the counter.
    ///
    /// Past the end of a line this is no real address, so nothing relies on how the chip wraps.
    pub(super) fn next(self) -> Self {
        match self {
            Self::Text(address) => Self::Text(address + 1),
            Self::Glyph(address) => Self::Glyph(address + 1),
        }
    }
}

/// An instruction.
#[derive(Clone, Copy, Debug)]
pub(super) enum Command {
    /// Fills display RAM with spaces, and does what [`Command::Home`] does.
    Clear,
    /// Undoes any display shift and zeroes the address counter.
    Home,
    /// Makes each write advance the address counter and leave the display where it is.
    WriteForwards,
    Control(Control),
    Function(Width, Mode),
    Address(Address),
    /// Gives the ST7032's instructions 1x and 5x to 7x their other meaning, which those below have.
    /// [`Command::Function`] ends that.
    SecondTable(Mode),
    /// Chooses 1/4 or 1/5, and the oscillator's usual frequency.
    QuarterBias(bool),
    ContrastLow(u8),
    /// Also keeps the icons off.
    ContrastHigh {
        contrast: u8,
        booster: bool,
    },
    /// Starts the voltage follower with this ratio.
    Follower(u8),
}

impl Command {
    pub(super) fn byte(self) -> u8 {
        let bit = |on: bool, place: u8| u8::from(on) << place;
        match self {
            Self::Clear => 0x01,
            Self::Home => 0x02,
            Self::WriteForwards => 0x06,
            Self::Control(on) => {
                0x08 | bit(on.display, 2) | bit(on.underline, 1) | bit(on.blink, 0)
            }
            Self::Function(width, mode) => {
                let font = bit(mode.two_lines, 3) | bit(mode.tall_font, 2);
                0x20 | bit(width == Width::Eight, 4) | font
            }
            Self::Address(Address::Glyph(address)) => 0x40 | (address & 0x3f) as u8,
            Self::Address(Address::Text(address)) => 0x80 | (address & 0x7f) as u8,
            Self::SecondTable(mode) => Self::Function(Width::Eight, mode).byte() | 0x01,
            Self::QuarterBias(on) => 0x14 | bit(on, 3),
            Self::ContrastLow(contrast) => 0x70 | (contrast & 0x0f),
            Self::ContrastHigh { contrast, booster } => {
                0x50 | bit(booster, 2) | ((contrast >> 4) & 0x03)
            }
            Self::Follower(ratio) => 0x68 | (ratio & 0x07),
        }
    }

    pub(super) fn busy_ns(self) -> u32 {
        match self {
            Self::Clear | Self::Home => SLOWEST_NS,
            _ => INSTRUCTION_NS,
        }
    }
}
