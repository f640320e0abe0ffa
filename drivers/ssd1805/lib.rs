// SPDX-License-Identifier: GPL-2.0

//! Graphic modules with a Solomon SSD1805, on 4-wire SPI.
//!
//! Limits of the hardware:
//! - The chip cannot be read, so a fault is repaired by rewriting everything in the background.
//! - Its voltage formula is unknown, so `vop_mv` needs two measured points from the device tree.

#![forbid(unsafe_code)]

use kernel::{
    of,
    prelude::*, //
};
use lcd_abstractions::{
    bus::{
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
    probe::Glass,
    properties::Properties,
    wires::{
        Clock,
        Line,
        SpiBus, //
    }, //
};
use lcd_portable::{
    settings::{
        Icons,
        TemperatureCoefficient, //
    },
    ssd1805::{
        self,
        Config, //
    },
    vop, //
};

type Module = graphic::Module<Config>;

const PE12864LRF: Module = Module {
    config: Config::PE12864LRF,
    glass: Glass {
        // The dots alone, without the icons above them.
        size_mm: (58, 29),
        curve: Some(&vop::PE12864LRF_CURVE),
    },
};

const GENERIC: Module = Module {
    config: Config::GENERIC,
    glass: Glass::UNKNOWN,
};

kernel::of_device_table!(
    OF_TABLE,
    Module,
    [
        (of::DeviceId::new(c"powertip,pe12864lrf-028"), PE12864LRF),
        (of::DeviceId::new(c"solomon,ssd1805"), GENERIC),
    ]
);

kernel::module_device_table!(
    "spi",
    spi::DeviceId,
    SPI_TABLE,
    @none,
    [spi::DeviceId::new(c"pe12864lrf-028"), spi::DeviceId::new(c"ssd1805")]
);

fn read_config(properties: Properties<'_>, board: &Board<'_>, row: Config) -> Result<Config> {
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
        common: graphic::paged_config(properties, board, row.common)?,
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

struct Ssd1805;

impl Driver<Spi> for Ssd1805 {
    type IdInfo = Module;
    const OF_TABLE: of::IdTable<Module> = &OF_TABLE;
    const BUS_TABLE: spi::IdTable = &SPI_TABLE;

    fn probe<'bound>(
        scope: &mut Scope<'bound>,
        link: spi::Link<'bound>,
        module: &Module,
    ) -> Result {
        let properties = Properties::of(scope);
        let board = Board::get(properties, None)?;
        let config = read_config(properties, &board, module.config)?;
        let bus = SpiBus::new(properties, link, ssd1805::MAX_SPI_HZ)?;
        let reset = Line::reset(properties)?;
        let memory = graphic::memory(config.common.memory_words())?;
        let chip = ssd1805::Ssd1805::new(&config, bus, reset, Clock::default(), memory);
        let chip = KBox::new(properties.check(chip)?, GFP_KERNEL)?;
        graphic::start(scope, c"ssd1805", true, module.glass, board, chip)
    }
}

lcd_abstractions::module_drivers! {
    driver: Ssd1805,
    driver_name: c"ssd1805",
    buses: { spi: Spi },
    name: "ssd1805",
    description: "Solomon SSD1805 graphic LCD",
    license: "GPL",
}
