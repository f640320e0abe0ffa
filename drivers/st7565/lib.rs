// SPDX-License-Identifier: GPL-2.0

//! Graphic modules with a Sitronix ST7565P or a relative, on 4-wire SPI or on an 8080 or 6800 bus
//! of GPIOs.
//!
//! Limits of the hardware:
//! - The chip is never read, so a fault is repaired by rewriting everything in the background.
//! - Vop has 64 steps, within the range that the resistor ratio gives.
//! - The icon row is kept blank: no known glass has icons there.

#![forbid(unsafe_code)]

mod modules;
mod parallel;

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
    st7565::{
        Config,
        Variant,
        MAX_SPI_HZ, //
    }, //
};

/// Writes the properties that only this controller has over a module's row.
fn read_config(properties: Properties<'_>, row: Config) -> Result<Config> {
    Ok(Config {
        common: row.common,
        variant: properties
            .keyword(c"sitronix,chip", Variant::ALL)?
            .unwrap_or(row.variant),
        steep_compensation: properties
            .switch(c"sitronix,steep-compensation")?
            .unwrap_or(row.steep_compensation),
        resistor_ratio: properties
            .cell(c"sitronix,resistor-ratio")?
            .or(row.resistor_ratio),
        booster_ratio: properties
            .cell(c"sitronix,booster-ratio")?
            .unwrap_or(row.booster_ratio),
        external_resistors_ohms: properties
            .array(c"sitronix,external-resistors-ohms", "<Ra Rb>")?,
    })
}

fn probe_spi<'bound>(
    scope: &mut Scope<'bound>,
    link: spi::Link<'bound>,
    module: &Module<Config>,
) -> Result {
    let bus = SpiBus::new(Properties::of(scope), link, MAX_SPI_HZ)?;
    probe::start_paged(scope, module, bus, read_config)
}

fn probe_parallel(scope: &mut Scope<'_>, (): (), module: &Module<Config>) -> Result {
    let bus = parallel::bus(Properties::of(scope))?;
    probe::start_paged(scope, module, bus, read_config)
}

lcd_abstractions::module_driver! {
    driver_name: c"st7565",
    modules: modules::MODULES,
    row: Module<Config>,
    buses: { spi: probe_spi, platform: probe_parallel },
    name: "st7565",
    description: "Sitronix ST7565P graphic LCD",
    license: "GPL",
}
