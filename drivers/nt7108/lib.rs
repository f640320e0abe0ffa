// SPDX-License-Identifier: GPL-2.0

//! Graphic modules with one to three Neotec NT7108 or Samsung KS0108 chips, on GPIOs.
//!
//! Limits of the hardware:
//! - The module drives the bus with 5 V, so it is read only where the board shifts the levels.
//! - Vop comes from the board, and can be set only through a regulator.
//! - The chips have no sleep mode; blanking turns the display off.

#![forbid(unsafe_code)]

mod modules;

use kernel::prelude::*;
use lcd_abstractions::Scope;
use lcd_board::{
    gpios::{
        self,
        DataGpios,
        Gpio, //
    },
    Board,
    Properties, //
};
use lcd_pipeline::probe;
use lcd_portable::{
    module::Module,
    nt7108::{
        Config,
        Nt7108,
        Pins,
        MAX_CHIPS, //
    }, //
};

/// Writes a node's properties over a module's row.
fn read_config(properties: Properties<'_>, row: Config) -> Result<Config> {
    let (width, height) = probe::size(properties, (row.width, row.height))?;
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

fn request_pins(properties: Properties<'_>) -> Result<Pins<DataGpios<'_>, Gpio<'_>>> {
    // R/W and E go low first, so that the module has let go of the data lines before we drive them.
    let reset = Gpio::reset(properties)?;
    let rw = gpios::request_optional(properties, c"rw", false)?;
    let enable = Gpio::required(properties, c"enable")?;

    let expected = "one GPIO for each 64 columns";
    let chips = gpios::count(properties, c"cs", expected, |count| {
        (1..=MAX_CHIPS).contains(&count)
    })?;
    Ok(Pins {
        reset,
        rw: rw.map(Gpio::from),
        enable,
        selects: Gpio::several(properties, c"cs", chips)?,
        rs: Gpio::required(properties, c"rs")?,
        data: DataGpios::eight(properties)?,
    })
}

fn probe_gpios(scope: &mut Scope<'_>, (): (), module: &Module<Config>) -> Result {
    let properties = Properties::of(scope);
    let config = read_config(properties, module.config)?;
    let board = Board::get(properties, module.glass.vop)?;
    let pins = request_pins(properties)?;
    let build = |clock, memory| Nt7108::new(&config, pins, clock, memory);
    probe::start_graphic(scope, module.glass, board, config.memory_words(), build)
}

lcd_abstractions::module_driver! {
    driver_name: c"nt7108",
    modules: modules::MODULES,
    row: Module<Config>,
    buses: { platform: probe_gpios },
    name: "nt7108",
    description: "Neotec NT7108 (KS0108) graphic LCD",
    license: "GPL",
}
