// SPDX-License-Identifier: GPL-2.0

//! The ST7032's own Vop, which a second table of instructions sets.

use super::command::Command;
use crate::{
    config::{
        PropertyError,
        SettingError, //
    },
    settings::Bias,
    vop::MAX_CONTRAST, //
};

/// A module's row, with the node's properties written over it. Nothing in it has been checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DriveConfig {
    /// `contrast`.
    pub contrast: u32,
    /// `bias`.
    pub bias: Bias,
    /// `sitronix,booster`.
    pub booster: bool,
    /// `sitronix,follower-ratio`.
    pub follower_ratio: u32,
}

impl DriveConfig {
    /// What suits most modules at 3.3 V.
    pub const USUAL: Self = Self {
        contrast: 32,
        bias: Bias::Fifth,
        booster: true,
        follower_ratio: 4,
    };

    pub(super) fn validate(self) -> Result<St7032Drive, PropertyError> {
        if !St7032Drive::BIASES.contains(&self.bias) {
            return Err(PropertyError::new("bias", "\"1/5\" or \"1/4\""));
        }
        let up_to = |name, value, most: u8| {
            PropertyError::check_range(name, value, 0, most.into()).map(|value| value as u8)
        };
        Ok(St7032Drive {
            contrast: up_to("contrast", self.contrast, MAX_CONTRAST)?,
            bias: self.bias,
            booster: self.booster,
            follower_ratio: up_to("sitronix,follower-ratio", self.follower_ratio, 7)?,
        })
    }
}

/// Settings that the chip may be given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct St7032Drive {
    contrast: u8,
    bias: Bias,
    booster: bool,
    follower_ratio: u8,
}

impl St7032Drive {
    /// Every bias that the chip has.
    pub const BIASES: [Bias; 2] = [Bias::Fifth, Bias::Quarter];

    /// Returns the chip's step for Vop.
    pub fn contrast(&self) -> u8 {
        self.contrast
    }

    /// Sets that step.
    pub fn set_contrast(&mut self, contrast: u32) -> Result<(), SettingError> {
        self.contrast = (u8::try_from(contrast).ok())
            .filter(|&contrast| contrast <= MAX_CONTRAST)
            .ok_or(SettingError::OutOfRange)?;
        Ok(())
    }

    /// Returns the bias.
    pub fn bias(&self) -> Bias {
        self.bias
    }

    /// Sets one of [`St7032Drive::BIASES`].
    pub fn set_bias(&mut self, bias: Bias) -> Result<(), SettingError> {
        if !Self::BIASES.contains(&bias) {
            return Err(SettingError::Invalid);
        }
        self.bias = bias;
        Ok(())
    }

    /// Returns what to send while the second table is chosen.
    pub(super) fn commands(&self) -> [Command; 4] {
        [
            Command::QuarterBias(self.bias == Bias::Quarter),
            Command::ContrastLow(self.contrast),
            Command::ContrastHigh {
                contrast: self.contrast,
                booster: self.booster,
            },
            Command::Follower(self.follower_ratio),
        ]
    }
}
