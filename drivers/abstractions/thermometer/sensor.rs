// SPDX-License-Identifier: GPL-2.0

//! What the two sources of temperatures have in common.

use kernel::prelude::*;

/// A source of temperatures.
pub trait Thermometer: Send + Sync {
    /// Reads the temperature. This may take as long as the sensor does.
    fn millicelsius(&self) -> Result<i32>;
}

/// A thermometer that may be used while a device is bound.
pub type Sensor<'bound> = KBox<dyn Thermometer + 'bound>;
