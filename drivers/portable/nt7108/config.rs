// SPDX-License-Identifier: GPL-2.0

//! What the device tree says about the glass and its chips.

use crate::{
    config::{
        Polarity,
        PropertyError, //
    },
    frame::{
        LINES,
        MAX_COLUMNS, //
    },
    update::{
        memory_words,
        Placement,
        Scrolling, //
    }, //
};

/// The columns of one chip.
pub(super) const CHIP_COLUMNS: usize = 64;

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

    /// Returns the length of the memory that the controller needs.
    pub fn memory_words(&self) -> usize {
        memory_words(self.width.unwrap_or(0) as usize)
    }

    pub(super) fn placement(&self) -> Result<Placement, PropertyError> {
        let widest = MAX_COLUMNS as u32;
        let width = PropertyError::require_range("display-width-pixels", self.width, 1, widest)?;
        let height = PropertyError::require_range("display-height-pixels", self.height, 1, LINES)?;
        Ok(Placement {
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
