// SPDX-License-Identifier: GPL-2.0

//! The Neotec NT7108, or KS0108: one to three chips of 64x64 dots on a bus of GPIOs.
//!
//! The board makes Vop, and the chips can neither mirror nor invert. Sleep is display off.

mod bus;
mod controller;
mod script;

pub use bus::Pins;
pub use controller::Nt7108;

use crate::{
    config::{
        Polarity,
        PropertyError, //
    },
    update::{
        memory_words,
        Layout,
        Scrolling,
        LINES,
        MAX_COLUMNS, //
    }, //
};

/// The columns of one chip.
const CHIP_COLUMNS: usize = 64;

/// The most chips behind one glass.
pub const MAX_CHIPS: usize = MAX_COLUMNS / CHIP_COLUMNS;

/// A module's row, with the node's properties written over it. Nothing in it has been checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    /// `display-width-pixels`.
    pub width: Option<u32>,
    /// `display-height-pixels`.
    pub height: Option<u32>,
    /// `glass-polarity`.
    pub polarity: Polarity,
    /// `neotec,busy-time-us`.
    pub busy_time_us: u32,
    /// `neotec,level-shifted`.
    pub level_shifted: bool,
    /// `neotec,serialize-chips`.
    pub serialize_chips: bool,
    /// `neotec,top-row-d7`.
    pub top_row_d7: bool,
}

impl Config {
    /// The row of `neotec,nt7108`.
    pub const GENERIC: Self = Self {
        width: None,
        height: None,
        polarity: Polarity::Positive,
        busy_time_us: 20,
        level_shifted: false,
        serialize_chips: false,
        top_row_d7: false,
    };

    /// The row of `gleichmann,ge-g12864a`.
    pub const GE_G12864A: Self = Self {
        width: Some(128),
        height: Some(64),
        polarity: Polarity::Negative,
        ..Self::GENERIC
    };

    /// Returns the length of the memory that the controller needs.
    pub fn memory_words(&self) -> usize {
        memory_words(self.width.unwrap_or(0) as usize)
    }

    fn layout(&self) -> Result<Layout, PropertyError> {
        let widest = MAX_COLUMNS as u32;
        let width = PropertyError::require_range("display-width-pixels", self.width, 1, widest)?;
        let height = PropertyError::require_range("display-height-pixels", self.height, 1, LINES)?;
        Ok(Layout {
            columns: (width as usize).next_multiple_of(CHIP_COLUMNS),
            first_column: 0,
            width: width as usize,
            height: height as usize,
            row_offset: 0,
            top_row_d7: self.top_row_d7,
            // With the rows of each page reversed, only whole pages move as one.
            scrolling: if self.top_row_d7 {
                Scrolling::Pages
            } else {
                Scrolling::Rows
            },
        })
    }
}
