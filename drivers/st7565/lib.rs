// SPDX-License-Identifier: GPL-2.0

//! Graphic modules with a Sitronix ST7565P or a relative, on 4-wire SPI or on an 8080 or 6800 bus
//! of GPIOs.
//!
//! Limits of the hardware:
//! - The chip is never read, so a fault is repaired by rewriting everything in the background.
//! - Vop has 64 steps, within the range that the resistor ratio gives.
//! - The icon row is kept blank: no known glass has icons there.

#![forbid(unsafe_code)]

use kernel::{
    of,
    prelude::*, //
};
use lcd_abstractions::{
    bus::{
        platform::Platform,
        spi::{
            self,
            Spi, //
        },
        Driver, //
    },
    Scope, //
};
use lcd_pipeline::{
    graphic,
    hardware::Board,
    properties::Properties,
    wires::{
        Clock,
        Line,
        SpiBus, //
    }, //
};
use lcd_portable::{
    hal::Bus,
    st7565::{
        self,
        Config,
        Variant, //
    }, //
};

mod modules;
mod parallel;

use modules::Module;

const NAME: &CStr = c"st7565";

fn start<'bound>(
    scope: &mut Scope<'bound>,
    module: &Module,
    bus: impl Bus + Send + 'bound,
    spi: bool,
) -> Result {
    let properties = Properties::of(scope);
    let board = Board::get(properties, None)?;
    let row = module.config;
    let config = Config {
        common: graphic::paged_config(properties, &board, row.common)?,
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
    };
    let reset = Line::reset(properties)?;
    let memory = graphic::memory(config.common.memory_words())?;
    let chip = st7565::St7565::new(&config, bus, reset, Clock::default(), memory);
    let chip = KBox::new(properties.check(chip)?, GFP_KERNEL)?;
    graphic::start(scope, NAME, spi, module.glass, board, chip)
}

struct St7565;

impl Driver<Spi> for St7565 {
    type IdInfo = Module;
    const OF_TABLE: of::IdTable<Module> = modules::COMPATIBLES;
    const BUS_TABLE: spi::IdTable = modules::SPI_NAMES;

    fn probe<'bound>(
        scope: &mut Scope<'bound>,
        link: spi::Link<'bound>,
        module: &Module,
    ) -> Result {
        let bus = SpiBus::new(Properties::of(scope), link, st7565::MAX_SPI_HZ)?;
        start(scope, module, bus, true)
    }
}

impl Driver<Platform> for St7565 {
    type IdInfo = Module;
    const OF_TABLE: of::IdTable<Module> = modules::COMPATIBLES;
    const BUS_TABLE: () = ();

    fn probe(scope: &mut Scope<'_>, (): (), module: &Module) -> Result {
        let bus = parallel::bus(Properties::of(scope))?;
        start(scope, module, bus, false)
    }
}

lcd_abstractions::module_drivers! {
    driver: St7565,
    driver_name: NAME,
    buses: { spi: Spi, parallel: Platform },
    name: "st7565",
    description: "Sitronix ST7565P graphic LCD",
    license: "GPL",
}
