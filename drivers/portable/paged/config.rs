// SPDX-License-Identifier: GPL-2.0

//! The properties that both controllers take.

use super::command::COLUMNS;
use crate::{
    config::{
        Polarity,
        PropertyError, //
    },
    settings::{
        Bias,
        Drive,
        Icons,
        TemperatureCoefficient, //
    },
    update::{
        memory_words,
        Placement,
        Scrolling, //
    },
    vop::Scale, //
};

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

/// Where a module's Vop starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// At this step.
    Contrast(u8),
    /// At the step nearest to this voltage.
    Millivolts(u32),
}

/// A module's row, with the node's properties written over it. Nothing in it has been checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    /// `display-width-pixels`.
    pub width: Option<u32>,
    /// `display-height-pixels`.
    pub height: Option<u32>,
    /// `column-offset`: the first SEG line that is wired to the glass.
    pub column_offset: u32,
    /// `row-offset`: the scan line on the top row.
    pub row_offset: u32,
    /// `segment-reverse`.
    pub segment_reverse: bool,
    /// `common-reverse`.
    pub common_reverse: bool,
    /// `glass-polarity`.
    pub polarity: Polarity,
    /// `bias`.
    pub bias: Bias,
    /// `contrast`. No row sets it.
    pub contrast: Option<u32>,
    /// `vop-microvolt`. No row sets it.
    pub vop_microvolt: Option<u32>,
    /// The row's Vop, for a node with neither of those two.
    pub default_level: Option<Level>,
    /// The voltage of `vdd-supply`, if there is one and it tells.
    pub vdd_microvolt: Option<u32>,
}

impl Config {
    /// The row of a generic compatible.
    pub const GENERIC: Self = Self {
        width: None,
        height: None,
        column_offset: 0,
        row_offset: 0,
        segment_reverse: false,
        common_reverse: false,
        polarity: Polarity::Positive,
        bias: Bias::Ninth,
        contrast: None,
        vop_microvolt: None,
        default_level: None,
        vdd_microvolt: None,
    };

    /// Returns the row of a 128x64 module.
    pub const fn module(level: Level) -> Self {
        Self {
            width: Some(128),
            height: Some(64),
            common_reverse: true,
            default_level: Some(level),
            ..Self::GENERIC
        }
    }

    /// Returns the length of the memory that the controller needs.
    pub fn memory_words(&self) -> usize {
        let (width, offset) = (self.width.unwrap_or(0), self.column_offset);
        memory_words(match self.segment_reverse {
            true => COLUMNS.saturating_sub(offset as usize),
            false => offset.saturating_add(width) as usize,
        })
    }

    pub(super) fn placement(&self, features: &Features) -> Result<Placement, PropertyError> {
        let (columns, lines) = (COLUMNS as u32, features.lines);
        let width = PropertyError::require_range("display-width-pixels", self.width, 1, columns)?;
        let height = PropertyError::require_range("display-height-pixels", self.height, 1, lines)?;
        let spare = columns - width;
        let offset = PropertyError::check_range("column-offset", self.column_offset, 0, spare)?;
        let lowest_top = lines - if features.wraps { 1 } else { height };
        Ok(Placement {
            columns: COLUMNS,
            // Reversed, the columns count down from the last SEG line.
            first_column: if self.segment_reverse {
                spare - offset
            } else {
                offset
            } as usize,
            width: width as usize,
            height: height as usize,
            row_offset: PropertyError::check_range("row-offset", self.row_offset, 0, lowest_top)?,
            top_row_d7: false,
            scrolling: if features.scrolls {
                Scrolling::Rows
            } else {
                Scrolling::Never
            },
        })
    }

    pub(super) fn drive(&self, features: &Features) -> Result<Drive, PropertyError> {
        if !features.biases.contains(&self.bias) {
            return Err(PropertyError::new("bias", features.expected_bias));
        }
        let contrast = self.first_contrast(features)?;
        Ok(Drive {
            scale: features.scale,
            contrast,
            contrast_now: contrast,
            offset_mv: 0,
            bias: self.bias,
            biases: features.biases,
            coefficient: features.coefficient,
        })
    }

    fn first_contrast(&self, features: &Features) -> Result<u8, PropertyError> {
        let (lowest, highest) = Drive::contrasts(features.scale);
        let step = |contrast| {
            PropertyError::check_range("contrast", contrast, lowest.into(), highest.into())
                .map(|contrast| contrast as u8)
        };
        let scale = (features.scale).ok_or(PropertyError::new(
            "vop-microvolt",
            "only with solomon,vop-calibration",
        ));
        match (self.contrast, self.vop_microvolt, self.default_level) {
            (Some(_), Some(_), _) => {
                Err(PropertyError::new("contrast", "only without vop-microvolt"))
            }
            (Some(contrast), None, _) => step(contrast),
            (None, Some(microvolts), _) => {
                Ok(scale?.nearest(scale?.range().check_property(microvolts)?))
            }
            (None, None, Some(Level::Contrast(contrast))) => step(contrast.into()),
            (None, None, Some(Level::Millivolts(mv))) => Ok(scale?.nearest(mv)),
            (None, None, None) => Err(PropertyError::new(
                "vop-microvolt",
                "the voltage that the glass needs, or else a contrast property",
            )),
        }
    }
}

/// Checks a booster ratio from 2 to `highest`. Above 4, VDD must be known to keep VOUT in bounds.
pub(crate) fn check_booster(
    name: &'static str,
    ratio: u32,
    highest: u32,
    common: &Config,
    vout_limit_mv: u32,
) -> Result<u32, PropertyError> {
    let ratio = PropertyError::check_range(name, ratio, 2, highest)?;
    let safe = |vdd_uv| (1..=vout_limit_mv * 1000 / ratio).contains(&vdd_uv);
    if ratio > 4 && !common.vdd_microvolt.is_some_and(safe) {
        let expected = "at most 4, or a vdd-supply low enough to keep VOUT within the chip's limit";
        return Err(PropertyError::new(name, expected));
    }
    Ok(ratio)
}
