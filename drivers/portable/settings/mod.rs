// SPDX-License-Identifier: GPL-2.0

//! What the user can change on a graphic controller while it runs.
//!
//! A change causes no traffic: the next [`Surface::sync`] sends it. Where the hardware lacks a
//! setting, its getter returns `None` and its setter [`SettingError::Invalid`].

mod icons;

pub use icons::Icons;

use crate::{
    config::{
        keywords,
        Polarity,
        SettingError, //
    },
    surface::Surface,
    vop::{
        Range,
        Scale,
        MAX_CONTRAST, //
    }, //
};

/// A graphic controller with its glass.
pub trait Graphic: Surface {
    /// Returns the dots across and down, before any rotation.
    fn size(&self) -> (usize, usize);

    /// Returns the settings that are wanted.
    fn settings(&self) -> &Settings;

    /// Returns them for changing.
    fn settings_mut(&mut self) -> &mut Settings;
}

keywords! {
    /// The bias of the drive waveform.
    Bias {
        /// 1/9.
        Ninth = "1/9",
        /// 1/8.
        Eighth = "1/8",
        /// 1/7.
        Seventh = "1/7",
        /// 1/6.
        Sixth = "1/6",
        /// 1/5.
        Fifth = "1/5",
        /// 1/4.
        Quarter = "1/4",
    }
}

keywords! {
    /// The slope of the SSD1805's own temperature compensation. Its datasheet gives no unit.
    #[derive(Default)]
    TemperatureCoefficient {
        /// -0.05, as after a reset.
        #[default]
        Minus005 = "-0.05",
        /// -0.15.
        Minus015 = "-0.15",
        /// -0.20.
        Minus020 = "-0.20",
        /// -0.25.
        Minus025 = "-0.25",
    }
}

/// The settings of a controller that makes its own Vop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Drive {
    pub(crate) scale: Option<Scale>,
    /// The step at 25 °C.
    pub(crate) contrast: u8,
    /// The step that the chip gets.
    pub(crate) contrast_now: u8,
    pub(crate) offset_mv: i32,
    pub(crate) bias: Bias,
    pub(crate) biases: &'static [Bias],
    pub(crate) coefficient: Option<TemperatureCoefficient>,
}

impl Drive {
    /// Returns the lowest and highest step that a chip with this scale may be given.
    pub(crate) fn contrasts(scale: Option<Scale>) -> (u8, u8) {
        scale.map_or((0, MAX_CONTRAST), |scale| scale.contrasts())
    }

    fn compensate(&mut self) {
        self.contrast_now = match self.scale {
            Some(scale) if self.offset_mv != 0 => {
                let room_mv = scale.millivolts(self.contrast);
                scale.nearest(scale.range().shift(room_mv, self.offset_mv))
            }
            _ => self.contrast,
        };
    }
}

/// The settings of one controller. They always hold values that it may be given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// Whether a black pixel is to look light.
    pub invert: bool,
    /// How a driven dot looks.
    pub polarity: Polarity,
    pub(crate) drive: Option<Drive>,
    pub(crate) icons: Option<Icons>,
}

impl Settings {
    /// Returns whether it is the light pixels whose dots are driven.
    pub(crate) fn drives_light(&self) -> bool {
        self.invert != (self.polarity == Polarity::Negative)
    }

    fn drive_mut(&mut self) -> Result<&mut Drive, SettingError> {
        self.drive.as_mut().ok_or(SettingError::Invalid)
    }

    /// Returns the chip's own step for Vop at 25 °C.
    pub fn contrast(&self) -> Option<u8> {
        Some(self.drive?.contrast)
    }

    /// Sets that step. One that would take Vop past the chip's limit is out of range.
    pub fn set_contrast(&mut self, contrast: u32) -> Result<(), SettingError> {
        let drive = self.drive_mut()?;
        let (lowest, highest) = Drive::contrasts(drive.scale);
        drive.contrast = (u8::try_from(contrast).ok())
            .filter(|contrast| (lowest..=highest).contains(contrast))
            .ok_or(SettingError::OutOfRange)?;
        drive.compensate();
        Ok(())
    }

    /// Returns what [`Settings::set_vop_mv`] accepts.
    pub fn vop_range(&self) -> Option<Range> {
        Some(self.drive?.scale?.range())
    }

    /// Returns Vop at 25 °C.
    pub fn vop_mv(&self) -> Option<u32> {
        Some(self.drive?.scale?.millivolts(self.drive?.contrast))
    }

    /// Returns the Vop in force, after temperature compensation.
    pub fn vop_now_mv(&self) -> Option<u32> {
        Some(self.drive?.scale?.millivolts(self.drive?.contrast_now))
    }

    /// Sets Vop at 25 °C to the step nearest to `mv`.
    pub fn set_vop_mv(&mut self, mv: u32) -> Result<(), SettingError> {
        let scale = self.drive_mut()?.scale.ok_or(SettingError::Invalid)?;
        self.set_contrast(scale.nearest(scale.range().check(mv)?).into())
    }

    /// Moves the Vop in force by `offset_mv`, as far as its range allows.
    ///
    /// This does nothing where [`Settings::vop_mv`] is `None`.
    pub fn set_temperature_offset_mv(&mut self, offset_mv: i32) {
        if let Some(drive) = (self.drive.as_mut()).filter(|drive| drive.offset_mv != offset_mv) {
            drive.offset_mv = offset_mv;
            drive.compensate();
        }
    }

    /// Returns the bias.
    pub fn bias(&self) -> Option<Bias> {
        Some(self.drive?.bias)
    }

    /// Returns every bias that the chip has.
    pub fn biases(&self) -> &'static [Bias] {
        self.drive.map_or(&[], |drive| drive.biases)
    }

    /// Sets one of [`Settings::biases`].
    pub fn set_bias(&mut self, bias: Bias) -> Result<(), SettingError> {
        if !self.biases().contains(&bias) {
            return Err(SettingError::Invalid);
        }
        self.drive_mut()?.bias = bias;
        Ok(())
    }

    /// Returns the chip's own temperature coefficient.
    pub fn temperature_coefficient(&self) -> Option<TemperatureCoefficient> {
        self.drive?.coefficient
    }

    /// Sets that coefficient.
    pub fn set_temperature_coefficient(
        &mut self,
        coefficient: TemperatureCoefficient,
    ) -> Result<(), SettingError> {
        *(self.drive_mut()?.coefficient.as_mut()).ok_or(SettingError::Invalid)? = coefficient;
        Ok(())
    }

    /// Returns the icons that are on.
    pub fn icons(&self) -> Option<Icons> {
        self.icons
    }

    /// Applies a line written to the `icons` attribute: see [`Icons::edited`].
    pub fn edit_icons(&mut self, line: &str) -> Result<(), SettingError> {
        self.icons = Some(self.icons.ok_or(SettingError::Invalid)?.edited(line)?);
        Ok(())
    }
}
