// SPDX-License-Identifier: GPL-2.0

//! Graphic modules with one to three Neotec NT7108 or Samsung KS0108 chips, on GPIOs.
//!
//! Limits of the hardware:
//! - The module drives the bus with 5 V, so it is read only where the board shifts the levels.
//! - Vop comes from the board, and can be set only through a regulator.
//! - The chips have no sleep mode; blanking turns the display off.

#![forbid(unsafe_code)]

use kernel::{
    of,
    prelude::*, //
};
use lcd_abstractions::{
    bus::{
        platform::Platform,
        Driver, //
    },
    Scope, //
};
use lcd_pipeline::{
    graphic,
    hardware::Board,
    probe::{
        self,
        Glass, //
    },
    properties::Properties,
    vop::Limits,
    wires::{
        Clock,
        DataLines,
        Line, //
    }, //
};
use lcd_portable::{
    nt7108::{
        self,
        Config,
        Pins,
        MAX_CHIPS, //
    },
    vop, //
};

/// A row of the module table.
struct Module {
    config: Config,
    glass: Glass,
    vop: Limits,
}

const GE_G12864A: Module = Module {
    config: Config::GE_G12864A,
    glass: Glass {
        size_mm: (67, 33),
        curve: Some(&vop::GE_G12864A_CURVE),
    },
    vop: Limits {
        range: vop::GE_G12864A_RANGE,
        typical_mv: Some(8950),
    },
};

const GENERIC: Module = Module {
    config: Config::GENERIC,
    glass: Glass::UNKNOWN,
    vop: Limits {
        range: vop::Range::spanning(0, 16_700),
        typical_mv: None,
    },
};

/// Other makers' glass, 64 rows high. How its selects are asserted is a matter of wiring.
const fn other(width: u32) -> Module {
    Module {
        config: Config {
            width: Some(width),
            height: Some(64),
            ..Config::GENERIC
        },
        ..GENERIC
    }
}

kernel::of_device_table!(
    OF_TABLE,
    Module,
    [
        (of::DeviceId::new(c"gleichmann,ge-g12864a"), GE_G12864A),
        (of::DeviceId::new(c"neotec,nt7108"), GENERIC),
        (of::DeviceId::new(c"crystalfontz,cfag12864b"), other(128)),
        (of::DeviceId::new(c"eastrising,erm19264"), other(192)),
        (of::DeviceId::new(c"winstar,wg12864a"), other(128)),
    ]
);

fn read_config(properties: Properties<'_>, row: Config) -> Result<Config> {
    let (width, height) = graphic::size(properties, (row.width, row.height))?;
    Ok(Config {
        width,
        height,
        polarity: probe::polarity(properties)?.unwrap_or(row.polarity),
        busy_time_us: properties
            .cell(c"neotec,busy-time-us")?
            .unwrap_or(row.busy_time_us),
        level_shifted: properties.flag(c"neotec,level-shifted")?,
        serialize_chips: properties.flag(c"neotec,serialize-chips")?,
        top_row_d7: properties.flag(c"neotec,top-row-d7")?,
    })
}

fn request_pins(properties: Properties<'_>) -> Result<Pins<DataLines<'_>, Line<'_>>> {
    // R/W and E go low first, so that the module has let go of the data lines before we drive them.
    let reset = Line::reset(properties)?;
    let rw = properties.optional_gpio(c"rw", false)?;
    let enable = Line::required(properties, c"enable")?;

    let expected = "one GPIO for each 64 columns";
    let chips =
        properties.count_gpios(c"cs", expected, |count| (1..=MAX_CHIPS).contains(&count))?;
    let mut selects = [const { None }; MAX_CHIPS];
    for (select, index) in selects.iter_mut().take(chips).zip(0..) {
        *select = Some(properties.gpio_at(c"cs", index, false)?.into());
    }
    Ok(Pins {
        reset,
        rw: rw.map(Line::from),
        enable,
        selects,
        rs: Line::required(properties, c"rs")?,
        data: DataLines::eight(properties)?,
    })
}

struct Nt7108;

impl Driver<Platform> for Nt7108 {
    type IdInfo = Module;
    const OF_TABLE: of::IdTable<Module> = &OF_TABLE;
    const BUS_TABLE: () = ();

    fn probe(scope: &mut Scope<'_>, (): (), module: &Module) -> Result {
        let properties = Properties::of(scope);
        let config = read_config(properties, module.config)?;
        let board = Board::get(properties, Some(module.vop))?;
        let pins = request_pins(properties)?;
        let memory = graphic::memory(config.memory_words())?;
        let chip = nt7108::Nt7108::new(&config, pins, Clock::default(), memory);
        let chip = KBox::new(properties.check(chip)?, GFP_KERNEL)?;
        graphic::start(scope, c"nt7108", false, module.glass, board, chip)
    }
}

lcd_abstractions::module_drivers! {
    driver: Nt7108,
    driver_name: c"nt7108",
    buses: { platform: Platform },
    name: "nt7108",
    description: "Neotec NT7108 (KS0108) graphic LCD",
    license: "GPL",
}
