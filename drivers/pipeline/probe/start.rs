// SPDX-License-Identifier: GPL-2.0

//! The last steps of probe, which give any bus-driven controller its card and attributes.

use kernel::{
    prelude::*,
    sync::Arc, //
};
use lcd_abstractions::{
    kms,
    Scope, //
};
use lcd_board::{
    Board,
    Properties, //
};
use lcd_portable::{
    config::Polarity,
    convert::{
        Dither,
        Rotation, //
    },
    module::Glass,
    schedule::{
        is_refresh_period,
        DEFAULT_REFRESH_MS,
        REFRESH_MS, //
    }, //
};

use crate::{
    attributes,
    backend::Backend,
    canvas::Canvas,
    display::Display,
    panel::Panel,
    thermostat::Thermostat, //
};

/// What a driver says about its panel.
pub struct Blueprint {
    /// The glass's width and height in dots, before rotation.
    pub size: (usize, usize),
    /// The rest of what is known about the glass.
    pub glass: Glass,
    /// Whether it is to have an fbdev device.
    pub fbdev: bool,
}

/// Reads `glass-polarity`.
pub fn polarity(properties: Properties<'_>) -> Result<Option<Polarity>> {
    properties.keyword(c"glass-polarity", Polarity::ALL)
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

fn fbdev_format(properties: Properties<'_>, blueprint: &Blueprint) -> Result<Option<kms::Format>> {
    let name = c"fbdev-bits-per-pixel";
    if !blueprint.fbdev {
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
pub fn start<'bound, C: Backend + ?Sized + 'bound>(
    scope: &mut Scope<'bound>,
    mut controller: KBox<C>,
    board: Board<'bound>,
    blueprint: &Blueprint,
    add_own_attributes: impl FnOnce(&mut Scope<'bound>, &Arc<Display<'bound, C>>) -> Result,
) -> Result<Arc<Display<'bound, C>>> {
    let properties = Properties::of(scope);
    let degrees = properties.cell(c"rotation")?.unwrap_or(0);
    let rotation = properties.check(Rotation::from_degrees(degrees))?;
    let (width, height) =
        rotation.turn((blueprint.size.0.try_into()?, blueprint.size.1.try_into()?));
    let millimetres =
        |name, default| Ok::<_, Error>(properties.number(name, 1..=1000)?.unwrap_or(default));
    let (width_mm, height_mm) = rotation.turn((
        millimetres(c"width-mm", blueprint.glass.size_mm.0)?,
        millimetres(c"height-mm", blueprint.glass.size_mm.1)?,
    ));
    let dither = properties
        .keyword(c"dither", Dither::ALL)?
        .unwrap_or_default();
    let refresh_ms = refresh_ms(properties)?;
    let fbdev = fbdev_format(properties, blueprint)?;
    controller.set_invert(properties.flag(c"invert")?);

    let mut panel = Panel::new(controller, board);
    let thermostat = Thermostat::get(properties, panel.vop().is_some(), blueprint.glass.curve)?;

    let canvas = Canvas::new((width, height), rotation, dither)?;
    let display = Display::new(scope, panel, canvas, refresh_ms)?;
    if let Some(thermostat) = thermostat {
        thermostat.start(scope, display.clone())?;
    }
    display.start();
    // A udev rule for the card may set these as soon as the card appears.
    attributes::general::add(scope, &display)?;
    add_own_attributes(scope, &display)?;

    let description = kms::Description {
        width,
        height,
        width_mm,
        height_mm,
        fbdev,
    };
    display.add_card(scope, &description)?;
    Ok(display)
}
