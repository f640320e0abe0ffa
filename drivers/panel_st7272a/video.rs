// SPDX-License-Identifier: GPL-2.0

//! From the device tree to what the display controller is told.

use kernel::prelude::*;
use lcd_abstractions::panel::{
    self,
    Description,
    Orientation,
    Polarity, //
};
use lcd_board::Properties;
use lcd_portable::{
    convert::Rotation,
    module::Module,
    st7272a::timing::{
        Axis,
        BusFormat,
        InputMode,
        Timing, //
    }, //
};

use crate::modules::Pinout;

const TIMING: &CStr = c"panel-timing";

/// The panel samples on the falling edge, as far as is known.
const USUAL_POLARITY: Polarity = Polarity {
    hsync_high: false,
    vsync_high: false,
    de_high: true,
    data_on_rising: true,
    sync_on_rising: true,
};

pub(crate) fn describe(properties: Properties<'_>, module: &Module<Pinout>) -> Result<Description> {
    let format = bus_format(properties, module)?;
    let mode = input_mode(properties, format)?;
    let node = properties.device().fwnode();
    let (timing, polarity) = match node.and_then(|node| node.get_child_by_name(TIMING)) {
        Some(node) => read_timing(properties.of_child(&node))?,
        None => (Timing::typical(format), USUAL_POLARITY),
    };
    (timing.check(format, mode)).map_err(|breach| properties.reject(TIMING, &breach))?;

    let size =
        |name, usual| Ok::<_, Error>(properties.number(name, 1..=u16::MAX)?.unwrap_or(usual));
    Ok(Description {
        clock_khz: (timing.clock_hz + 500) / 1000,
        horizontal: timing.horizontal.ends(),
        vertical: timing.vertical.ends(),
        polarity,
        bus_format: match format {
            BusFormat::Rgb888 => panel::BusFormat::Rgb888,
            BusFormat::Rgb666 => panel::BusFormat::Rgb666,
            BusFormat::Rgb666Padded => panel::BusFormat::Rgb666Padded,
            BusFormat::Rgb565 => panel::BusFormat::Rgb565,
            BusFormat::SerialRgb888 => panel::BusFormat::SerialRgb888,
        },
        bits_per_colour: format.bits_per_colour(),
        size_mm: (
            size(c"width-mm", module.glass.size_mm.0)?,
            size(c"height-mm", module.glass.size_mm.1)?,
        ),
        orientation: orientation(properties)?,
    })
}

fn bus_format(properties: Properties<'_>, module: &Module<Pinout>) -> Result<BusFormat> {
    let serial_pins = module.config == Pinout::WithSerialPins;
    let expected = match serial_pins {
        true => "rgb888, rgb666, rgb666-padded, rgb565 or serial-rgb888",
        false => "rgb888, rgb666, rgb666-padded or rgb565",
    };
    let possible = |format: &BusFormat| serial_pins || *format != BusFormat::SerialRgb888;
    let parse = |name: &str| name.parse().ok().filter(possible);
    let format = properties.string(c"sitronix,bus-format", &expected, parse)?;
    Ok(format.unwrap_or(BusFormat::Rgb888))
}

fn input_mode(properties: Properties<'_>, format: BusFormat) -> Result<InputMode> {
    let expected = match format.suits(InputMode::Sync) {
        true => "sync-de, sync or de",
        false => "sync-de or de: the 43 clocks of sync mode are not whole pixels of serial RGB",
    };
    let parse = |name: &str| name.parse().ok().filter(|&mode| format.suits(mode));
    let mode = properties.string(c"sitronix,input-mode", &expected, parse)?;
    Ok(mode.unwrap_or(InputMode::SyncDe))
}

fn orientation(properties: Properties<'_>) -> Result<Orientation> {
    let Some(degrees) = properties.cell(c"rotation")? else {
        return Ok(Orientation::Unknown);
    };
    Ok(match properties.check(Rotation::from_degrees(degrees))? {
        Rotation::Deg0 => Orientation::Normal,
        Rotation::Deg90 => Orientation::RightUp,
        Rotation::Deg180 => Orientation::BottomUp,
        Rotation::Deg270 => Orientation::LeftUp,
    })
}

/// Reads a `panel-timing` node. The kernel's own parser would log several lines for one mistake.
fn read_timing(node: Properties<'_>) -> Result<(Timing, Polarity)> {
    let figure = |name| {
        let expected = "a number in panel-timing, or three: least, typical and most";
        let typical = node.cells(name, &expected, |cells| match *cells {
            [typical] | [_, typical, _] => Some(typical),
            _ => None,
        })?;
        node.require(name, expected, typical)
    };
    let axis = |[active, front_porch, sync, back_porch]: [&'static CStr; 4]| {
        Ok::<_, Error>(Axis {
            active: figure(active)?,
            front_porch: figure(front_porch)?,
            sync: figure(sync)?,
            back_porch: figure(back_porch)?,
        })
    };
    let timing = Timing {
        clock_hz: figure(c"clock-frequency")?,
        horizontal: axis([c"hactive", c"hfront-porch", c"hsync-len", c"hback-porch"])?,
        vertical: axis([c"vactive", c"vfront-porch", c"vsync-len", c"vback-porch"])?,
    };
    for name in [c"interlaced", c"doublescan", c"doubleclk"] {
        node.forbid(name, "on other controllers")?;
    }

    let level = |name, usual| Ok::<_, Error>(node.switch(name)?.unwrap_or(usual));
    let data_on_rising = level(c"pixelclk-active", USUAL_POLARITY.data_on_rising)?;
    let polarity = Polarity {
        hsync_high: level(c"hsync-active", USUAL_POLARITY.hsync_high)?,
        vsync_high: level(c"vsync-active", USUAL_POLARITY.vsync_high)?,
        de_high: level(c"de-active", USUAL_POLARITY.de_high)?,
        data_on_rising,
        sync_on_rising: level(c"syncclk-active", data_on_rising)?,
    };
    Ok((timing, polarity))
}
