// SPDX-License-Identifier: GPL-2.0

//! The temperature sensor that a node names.

use kernel::{
    prelude::*,
    str::CString, //
};
use lcd_abstractions::thermometer::{
    self,
    Sensor, //
};

use crate::properties::Properties;

/// The property that names a thermal zone.
pub const ZONE: &CStr = c"thermal-zone";
/// The property that names an IIO channel.
pub const CHANNEL: &CStr = c"io-channels";

/// Looks up whichever of the two the node has.
pub fn get(properties: Properties<'_>) -> Result<Option<Sensor<'_>>> {
    let device = properties.probing;
    let expected = "the name of an enabled node in /thermal-zones";
    let copy = |name: &str| Some(CString::try_from_fmt(fmt!("{name}")));
    if let Some(name) = properties.string(ZONE, &expected, copy)? {
        properties.forbid(CHANNEL, "without thermal-zone")?;
        let zone = thermometer::thermal_zone(device, &name?);
        return properties.provider(ZONE, expected, zone).map(Some);
    }
    let get = || {
        properties.provider(
            CHANNEL,
            "a temperature channel",
            thermometer::iio_channel(device),
        )
    };
    properties.has(CHANNEL).then(get).transpose()
}
