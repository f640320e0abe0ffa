// SPDX-License-Identifier: GPL-2.0

//! Graphic modules with a Solomon SSD1805, on 4-wire SPI.
//!
//! Limits of the hardware:
//! - The chip cannot be read, so a fault is repaired by rewriting everything in the background.
//! - Its voltage formula is unknown, so `vop_mv` needs two measured points from the device tree.

#![forbid(unsafe_code)]

mod modules;

use kernel::prelude::*;
use lcd_abstractions::{
    bus::spi,
    Scope, //
};
use lcd_board::{
    spi::SpiBus,
    Properties, //
};
use lcd_pipeline::probe;
use lcd_portable::{
    module::Module,
    settings::{
        Icons,
        TemperatureCoefficient, //
    },
    ssd1805::{
        Config,
        MAX_SPI_HZ, //
    }, //
};

/// Writes the properties that only this controller has over a module's row.
fn read_config(properties: Properties<'_>, row: Config) -> Result<Config> {
    let coefficient = properties.keyword(
        c"solomon,temperature-coefficient",
        TemperatureCoefficient::ALL,
    )?;
    let icons = properties.strings(
        c"solomon,icons",
        &format_args!("names from: {}", Icons::ALL),
        |names| Icons::from_names(names.flat_map(str::split_ascii_whitespace)).ok(),
    )?;
    let calibration = "<contrast microvolt contrast microvolt>";
    Ok(Config {
        common: row.common,
        regulator_gain: properties
            .cell(c"solomon,regulator-gain")?
            .unwrap_or(row.regulator_gain),
        booster_ratio: properties
            .cell(c"solomon,booster-ratio")?
            .unwrap_or(row.booster_ratio),
        vop_calibration: properties.array(c"solomon,vop-calibration", calibration)?,
        temperature_coefficient: coefficient.unwrap_or(row.temperature_coefficient),
        icons: icons.or(row.icons),
        mux_mode: properties
            .cell(c"solomon,mux-mode")?
            .unwrap_or(row.mux_mode),
    })
}

fn probe_spi<'bound>(
    scope: &mut Scope<'bound>,
    link: spi::Link<'bound>,
    module: &Module<Config>,
) -> Result {
    let properties = Properties::of(scope);
    let bus = SpiBus::new(properties, link, MAX_SPI_HZ)?;
    probe::start_paged(scope, module, bus, read_config)
}

lcd_abstractions::module_driver! {
    driver_name: c"ssd1805",
    modules: modules::MODULES,
    row: Module<Config>,
    buses: { spi: probe_spi },
    name: "ssd1805",
    description: "Solomon SSD1805 graphic LCD",
    license: "GPL",
}
