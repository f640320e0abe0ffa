// SPDX-License-Identifier: GPL-2.0

//! The part of probe that the four bus-driven controllers share.

use kernel::{
    prelude::*,
    sync::Arc, //
};
use lcd_abstractions::{
    kms,
    Scope, //
};
use lcd_portable::{
    config::Polarity,
    convert::{
        Dither,
        Rotation, //
    },
    schedule::{
        is_refresh_period,
        DEFAULT_REFRESH_MS,
        REFRESH_MS, //
    },
    vop::Curve, //
};

use crate::{
    canvas::Canvas,
    display::Display,
    hardware::{
        Board,
        Controller,
        Hardware, //
    },
    lamp::Lamp,
    properties::Properties,
    thermostat::Thermostat,
    vop::{
        BoardVop,
        Limits, //
    }, //
};

/// What a row of a module table says about the glass itself.
#[derive(Clone, Copy)]
pub struct Glass {
    /// The active area's width and height, in whole millimetres; 0 if unknown.
    pub size_mm: (u16, u16),
    /// How Vop should follow temperature, if the module's datasheet says.
    pub curve: Option<&'static Curve>,
}

impl Glass {
    /// Glass that only the device tree describes.
    pub const UNKNOWN: Self = Self {
        size_mm: (0, 0),
        curve: None,
    };
}

/// What a driver says about its DRM card.
pub struct Card {
    /// The driver's name.
    pub name: &'static CStr,
    /// The glass's width and height in dots, before rotation.
    pub size: (usize, usize),
    /// The rest of what is known about the glass.
    pub glass: Glass,
    /// Whether the panel is on SPI.
    pub spi: bool,
    /// Whether it has an fbdev device.
    pub fbdev: bool,
}

/// Reads `glass-polarity`.
pub fn polarity(properties: Properties<'_>) -> Result<Option<Polarity>> {
    properties.keyword(c"glass-polarity", Polarity::ALL)
}

impl<'bound> Board<'bound> {
    /// Looks up the supplies and the backlight. `vop` is for a controller that does not make its own.
    pub fn get(properties: Properties<'bound>, vop: Option<Limits>) -> Result<Self> {
        Ok(Self {
            vdd: properties.supply(c"vdd")?,
            vop: match vop {
                Some(limits) => BoardVop::get(properties, limits)?,
                None => {
                    properties.forbid(c"vop-supply", "for a controller that does not make Vop")?;
                    None
                }
            },
            lamp: Lamp::get(properties)?,
        })
    }
}

fn refresh_ms(properties: Properties<'_>) -> Result<u32> {
    let (min, max) = REFRESH_MS.into_inner();
    let period = properties.cells(
        c"refresh-ms",
        &format_args!("0, or a number from {min} to {max}"),
        |cells| match *cells {
            [period] if is_refresh_period(period) => Some(period),
            _ => None,
        },
    )?;
    Ok(period.unwrap_or(DEFAULT_REFRESH_MS))
}

fn fbdev_format(properties: Properties<'_>, card: &Card) -> Result<Option<kms::Format>> {
    let name = c"fbdev-bits-per-pixel";
    if !card.fbdev {
        properties.forbid(name, "on a graphic panel")?;
        return Ok(None);
    }
    let format = properties.cells(name, &"16 or 32", |cells| match *cells {
        [16] => Some(kms::Format::Rgb565),
        [32] => Some(kms::Format::Xrgb8888),
        _ => None,
    })?;
    Ok(format.or(Some(kms::Format::Xrgb8888)))
}

/// Reads the common properties, starts the panel, and gives it its card and attributes.
///
/// Nothing is sent to the controller until every property has been accepted.
pub fn start<'bound, C: Controller + ?Sized + 'bound>(
    scope: &mut Scope<'bound>,
    mut controller: KBox<C>,
    board: Board<'bound>,
    card: &Card,
    add_own_attributes: impl FnOnce(&mut Scope<'bound>, &Arc<Display<'bound, C>>) -> Result,
) -> Result<Arc<Display<'bound, C>>> {
    let properties = Properties::of(scope);
    let degrees = properties.cell(c"rotation")?.unwrap_or(0);
    let rotation = properties.check(Rotation::from_degrees(degrees))?;
    let (width, height) = rotation.turn((card.size.0.try_into()?, card.size.1.try_into()?));
    let millimetres =
        |name, default| Ok::<_, Error>(properties.number(name, 1..=1000)?.unwrap_or(default));
    let (width_mm, height_mm) = rotation.turn((
        millimetres(c"width-mm", card.glass.size_mm.0)?,
        millimetres(c"height-mm", card.glass.size_mm.1)?,
    ));
    let dither = properties
        .keyword(c"dither", Dither::ALL)?
        .unwrap_or_default();
    let refresh_ms = refresh_ms(properties)?;
    let fbdev = fbdev_format(properties, card)?;
    controller.set_invert(properties.flag(c"invert")?);

    let mut hardware = Hardware::new(controller, board);
    let thermostat = Thermostat::get(properties, hardware.vop().is_some(), card.glass.curve)?;

    let canvas = Canvas::new((width, height), rotation, dither)?;
    let display = Display::new(scope, hardware, canvas, refresh_ms)?;
    if let Some(thermostat) = thermostat {
        thermostat.start(scope, display.clone())?;
    }
    display.start();
    // A udev rule for the card may set these as soon as the card appears.
    display.add_common_attributes(scope)?;
    add_own_attributes(scope, &display)?;

    let description = kms::Description {
        name: card.name,
        width,
        height,
        width_mm,
        height_mm,
        spi: card.spi,
        fbdev,
    };
    display
        .card
        .populate(kms::register(scope, &description, display.clone())?);
    if display.canvas.lock().dither != dither {
        display.redraw()?;
    }
    Ok(display)
}
