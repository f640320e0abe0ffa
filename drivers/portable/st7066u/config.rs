// SPDX-License-Identifier: GPL-2.0

//! What the device tree says about a display.

use super::drive::{
    DriveConfig,
    St7032Drive, //
};
use crate::{
    config::{
        Polarity,
        PropertyError, //
    },
    text::{
        Geometry,
        Layout,
        Rom,
        Screen, //
    }, //
};

/// The properties of a display, not yet checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextConfig {
    /// `display-width-chars`.
    pub columns: u32,
    /// `display-height-chars`.
    pub rows: u32,
    /// `internal-buffer-width`.
    pub buffer_width: Option<u32>,
    /// From `sitronix,split-row` and the count of `enable-gpios`.
    pub layout: Layout,
    /// `sitronix,character-rom`.
    pub rom: Rom,
    /// `sitronix,delay-percent`.
    pub delay_percent: u32,
    /// `glass-polarity`.
    pub polarity: Polarity,
    /// What only an ST7032 has.
    pub drive: Option<DriveConfig>,
}

impl TextConfig {
    /// Returns the defaults of the generic compatible.
    pub const fn generic(columns: u32, rows: u32) -> Self {
        Self {
            columns,
            rows,
            buffer_width: None,
            layout: Layout::Plain,
            rom: Rom::Japanese,
            delay_percent: 100,
            polarity: Polarity::Positive,
            drive: None,
        }
    }

    /// Checks every value, and names the first property that is wrong.
    pub fn validate(self) -> Result<ValidConfig, PropertyError> {
        PropertyError::check_range("sitronix,delay-percent", self.delay_percent, 100, 2000)?;
        Ok(ValidConfig {
            geometry: Geometry::with_layout(
                self.columns,
                self.rows,
                self.buffer_width,
                self.layout,
            )?,
            rom: self.rom,
            delay_percent: self.delay_percent,
            polarity: self.polarity,
            drive: self.drive.map(DriveConfig::validate).transpose()?,
        })
    }
}

/// TextConfig that [`TextConfig::validate`] has accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ValidConfig {
    pub(super) geometry: Geometry,
    pub(super) rom: Rom,
    pub(super) delay_percent: u32,
    pub(super) polarity: Polarity,
    pub(super) drive: Option<St7032Drive>,
}

impl ValidConfig {
    /// Returns a blank screen for the glass.
    pub fn screen(&self) -> Screen {
        Screen::new(self.geometry, self.rom)
    }

    /// Returns the size of the glass.
    pub fn geometry(&self) -> Geometry {
        self.geometry
    }
}
