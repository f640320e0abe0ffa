// SPDX-License-Identifier: GPL-2.0

//! What each of the two controllers adds to the code that they share.

use core::time::Duration;

use super::{
    command::Batch,
    config::{
        Config,
        Features, //
    }, //
};
use crate::{
    config::PropertyError,
    settings::{
        Bias,
        TemperatureCoefficient, //
    }, //
};

/// The configuration of one of the two controllers.
pub trait Model {
    /// What is left of it after checking.
    type Dialect: Dialect;

    /// Returns the part that both controllers have.
    fn common(&self) -> &Config;

    /// Returns that part for changing.
    fn common_mut(&mut self) -> &mut Config;

    /// Checks the part that only this controller has.
    fn check(&self) -> Result<(Self::Dialect, Features), PropertyError>;
}

/// The commands that only one of the controllers has.
pub trait Dialect {
    /// Adds every setting that is the chip's own.
    fn configure(&self, bias: Bias, coefficient: TemperatureCoefficient, batch: &mut Batch);

    /// Returns the step of the voltage regulator's divider, 0 to 7.
    fn ratio(&self) -> u8;

    /// Returns how much longer than usual the chip needs after /RES, and after a soft reset.
    fn reset_waits(&self) -> [Duration; 2] {
        [Duration::ZERO; 2]
    }
}
