// SPDX-License-Identifier: GPL-2.0

//! The lines of the 8080 and 6800 buses. The name of the strobe says which of them a board has.

use kernel::prelude::*;
use lcd_board::{
    gpios::{
        DataGpios,
        Gpio, //
    },
    Clock,
    Properties, //
};
use lcd_portable::parallel::{
    ParallelBus,
    Pins, //
};

pub(crate) fn bus(
    properties: Properties<'_>,
) -> Result<ParallelBus<DataGpios<'_>, Gpio<'_>, Clock>> {
    let (strobe, read) = if properties.has(c"wr-gpios") {
        for name in [c"enable-gpios", c"rw-gpios"] {
            properties.forbid(name, "on the 6800 bus, which has no wr-gpios")?;
        }
        (c"wr", c"rd")
    } else {
        if !properties.has(c"enable-gpios") {
            let expected = "one GPIO for the 8080 bus, or enable-gpios for the 6800 bus";
            return Err(properties.reject(c"wr-gpios", &expected));
        }
        properties.forbid(c"rd-gpios", "on the 8080 bus, which has wr-gpios")?;
        (c"enable", c"rw")
    };
    // The chip is deselected and stops driving the data lines before they become outputs.
    let pins = Pins {
        select: Gpio::optional(properties, c"cs")?,
        read: Gpio::optional(properties, read)?,
        strobe: Gpio::required(properties, strobe)?,
        rs: Gpio::required(properties, c"rs")?,
        data: DataGpios::eight(properties)?,
    };
    Ok(ParallelBus::new(pins, Clock::default()))
}
