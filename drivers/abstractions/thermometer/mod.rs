// SPDX-License-Identifier: GPL-2.0

//! Temperatures from a thermal zone or an IIO channel.
//!
//! C headers: `include/linux/thermal.h`, `include/linux/iio/consumer.h`

#[cfg(CONFIG_IIO)]
mod channel;
mod sensor;
#[cfg(CONFIG_THERMAL_OF)]
mod zone;

pub use sensor::{
    Sensor,
    Thermometer, //
};

use kernel::prelude::*;

use crate::{
    Lookup,
    Probing, //
};

/// Looks up the zone `/thermal-zones/<name>`. It is `ENOENT` if the tree has none.
#[cfg_attr(not(CONFIG_THERMAL_OF), expect(unused_variables))]
pub fn thermal_zone<'bound>(
    device: Probing<'bound>,
    name: &CStr,
) -> Result<Sensor<'bound>, Lookup> {
    #[cfg(CONFIG_THERMAL_OF)]
    return Ok(boxed(zone::Zone::get(device, name)?)?);
    #[cfg(not(CONFIG_THERMAL_OF))]
    return Err(Lookup::KernelLacks("CONFIG_THERMAL_OF"));
}

/// Looks up the first of the node's `io-channels`. It is `EINVAL` if that is no temperature.
#[cfg_attr(not(CONFIG_IIO), expect(unused_variables))]
pub fn iio_channel(device: Probing<'_>) -> Result<Sensor<'_>, Lookup> {
    #[cfg(CONFIG_IIO)]
    return Ok(boxed(channel::Channel::get(device)?)?);
    #[cfg(not(CONFIG_IIO))]
    return Err(Lookup::KernelLacks("CONFIG_IIO"));
}

#[cfg(any(CONFIG_IIO, CONFIG_THERMAL_OF))]
fn boxed<'bound>(thermometer: impl Thermometer + 'bound) -> Result<Sensor<'bound>> {
    Ok(KBox::new(thermometer, GFP_KERNEL)?)
}
