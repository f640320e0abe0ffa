// SPDX-License-Identifier: GPL-2.0

//! What the ST7565P and the SSD1805 share: 132 columns, nine pages, and most of their commands.

pub(crate) mod command;
mod config;
mod controller;

pub use config::{
    Config,
    Level, //
};
pub use controller::Controller;

pub(crate) use config::check_booster;

use core::time::Duration;

use crate::{
    config::PropertyError,
    settings::{
        Bias,
        Icons,
        TemperatureCoefficient, //
    },
    vop::Scale, //
};

/// The columns of RAM.
const COLUMNS: usize = 132;

/// The page of the icon row, after the eight of the picture.
const ICON_PAGE: usize = 8;

/// The configuration of one of the two controllers.
pub trait Model {
    /// What is left of it after checking.
    type Chip: Chip;

    /// Returns the part that both controllers have.
    fn common(&self) -> &Config;

    /// Checks the other part.
    fn check(&self) -> Result<(Self::Chip, Features), PropertyError>;
}

/// What a controller can do, as it is configured.
pub struct Features {
    pub(crate) scale: Option<Scale>,
    pub(crate) biases: &'static [Bias],
    /// The same list in words.
    pub(crate) expected_bias: &'static str,
    pub(crate) coefficient: Option<TemperatureCoefficient>,
    pub(crate) icons: Option<Icons>,
    /// The scan lines that can show the picture.
    pub(crate) lines: u32,
    pub(crate) scrolls: bool,
    /// Whether the glass may run on from the last scan line to the first.
    pub(crate) wraps: bool,
}

/// The commands that only one of the controllers has.
pub trait Chip {
    /// Adds every setting that is the chip's own.
    fn configure(
        &self,
        bias: Bias,
        coefficient: TemperatureCoefficient,
        batch: &mut command::Batch,
    );

    /// Returns the step of the voltage regulator's divider, 0 to 7.
    fn ratio(&self) -> u8;

    /// Returns how much longer than usual the chip needs after /RES, and after a soft reset.
    fn reset_waits(&self) -> [Duration; 2] {
        [Duration::ZERO; 2]
    }
}
