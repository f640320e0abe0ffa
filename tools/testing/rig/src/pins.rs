// SPDX-License-Identifier: GPL-2.0

//! The lines that the rig watches.

/// A line's number: a GPIO of the SoC below 64, or an [`expander_line`].
pub type Line = u8;

pub(crate) const FIRST_EXPANDER_LINE: Line = 64;

/// The line of pin P0 to P7 of the board's PCF8574.
pub const fn expander_line(pin: u8) -> Line {
    FIRST_EXPANDER_LINE + pin
}

/// The state of all lines at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Levels {
    driven: u128,
    high: u128,
}

impl Levels {
    /// Whether a line is high, or `None` if nothing drives it.
    pub fn get(&self, line: Line) -> Option<bool> {
        ((self.driven >> line) & 1 == 1).then_some(self.is_high(line))
    }

    /// Whether a line is driven high.
    pub fn is_high(&self, line: Line) -> bool {
        (self.high >> line) & 1 == 1
    }

    /// Whether a line is driven low.
    pub fn is_low(&self, line: Line) -> bool {
        self.get(line) == Some(false)
    }

    /// Replaces the 64 lines from `first` on.
    pub(crate) fn with_bank(self, first: Line, driven: u64, high: u64) -> Self {
        let replace = |all: u128, bank: u64| {
            all & !(u128::from(u64::MAX) << first) | (u128::from(bank) << first)
        };
        Self {
            driven: replace(self.driven, driven),
            high: replace(self.high, high & driven),
        }
    }

    /// A mask of the lines that differ.
    pub(crate) fn difference(&self, other: &Self) -> u128 {
        (self.driven ^ other.driven) | (self.high ^ other.high)
    }
}

pub(crate) fn mask(lines: impl IntoIterator<Item = Line>) -> u128 {
    lines.into_iter().fold(0, |mask, line| mask | (1 << line))
}

/// A line took a new level, or ceased to be driven.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    pub line: Line,
    pub level: Option<bool>,
}
