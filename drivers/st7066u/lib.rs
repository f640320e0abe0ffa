// SPDX-License-Identifier: GPL-2.0

//! Character modules with a Sitronix ST7066U or another HD44780-compatible controller: on GPIOs,
//! behind an I2C backpack, or on I2C itself.
//!
//! Each display is a text device, `/dev/lcd`, and a DRM card of 5x8 dots a cell.
//!
//! Limits of the hardware:
//! - Only eight cells can have a pattern of their own, so richer pictures are approximated.
//! - There is no reset pin, and the bus is never read: the module drives it with 5 V.
//! - Except on the ST7032, Vop comes from the board, and can be set only through a regulator.

#![forbid(unsafe_code)]

mod attributes;
mod backend;
mod config;
mod device;
mod modules;

use kernel::prelude::*;
use lcd_abstractions::{
    bus::i2c,
    Scope, //
};
use lcd_board::{
    gpios::{
        self,
        DataGpios,
        Gpio, //
    },
    i2c::I2cBus,
    Board,
    Clock,
    Properties, //
};
use lcd_pipeline::probe::{
    self,
    Blueprint, //
};
use lcd_portable::{
    module::Module,
    st7066u::{
        Backpack,
        Parallel,
        Pins,
        Serial,
        ValidConfig,
        MAX_MESSAGE, //
    },
    text::{
        Encoding,
        MAX_CHIPS, //
    }, //
};

use backend::{
    connect,
    Text, //
};
use modules::{
    Defaults,
    Interface, //
};

fn request_pins(properties: Properties<'_>, chips: usize) -> Result<Pins<DataGpios<'_>, Gpio<'_>>> {
    // R/W goes low first: while it is high, a pulse on E makes the module drive the data lines.
    gpios::request_optional(properties, c"rw", false)?;
    Ok(Pins {
        enables: Gpio::several(properties, c"enable", chips)?,
        rs: Gpio::required(properties, c"rs")?,
        data: DataGpios::get(properties, "4 or 8 GPIOs", |count| matches!(count, 4 | 8))?,
    })
}

fn probe_gpios(scope: &mut Scope<'_>, (): (), module: &Module<Defaults>) -> Result {
    let properties = Properties::of(scope);
    if module.config.interface == Interface::Serial {
        return Err(properties.reject(c"reg", &"an address, in a node on an I2C bus"));
    }
    let fits = |count| (1..=MAX_CHIPS).contains(&count);
    let chips = gpios::count(
        properties,
        c"enable",
        "one GPIO, or two for two chips",
        fits,
    )?;
    let config = config::read(properties, &module.config, chips)?;
    let pins = request_pins(properties, chips)?;
    let port = properties.check(Parallel::new(&config, pins, Clock::default()))?;
    start(scope, module, config, connect(config, port)?)
}

fn probe_i2c<'bound>(
    scope: &mut Scope<'bound>,
    link: i2c::Link<'bound>,
    module: &Module<Defaults>,
) -> Result {
    let properties = Properties::of(scope);
    properties.forbid(c"data-gpios", "in a node that is not on I2C")?;
    let config = config::read(properties, &module.config, 1)?;
    let (bus, clock) = (I2cBus::new(link, MAX_MESSAGE)?, Clock::default());
    let text = match module.config.interface {
        Interface::Parallel(usual) => {
            let map = config::pin_map(properties, usual)?;
            let port = properties.check(Backpack::new(&config, &map, bus, clock))?;
            connect(config, port)?
        }
        Interface::Serial => {
            properties.forbid(c"sitronix,backpack", "for a chip that is not on I2C itself")?;
            connect(config, Serial::new(&config, bus, clock))?
        }
    };
    start(scope, module, config, text)
}

fn start<'bound>(
    scope: &mut Scope<'bound>,
    module: &Module<Defaults>,
    config: ValidConfig,
    mut text: KBox<Text<'bound>>,
) -> Result {
    let properties = Properties::of(scope);
    let encoding = properties.keyword(c"sitronix,encoding", Encoding::ALL)?;
    (text.chip.screen_mut()).set_encoding(encoding.unwrap_or_default());
    let board = Board::get(properties, module.glass.vop)?;
    let blueprint = Blueprint {
        size: (config.geometry().width(), config.geometry().height()),
        glass: module.glass,
        // A console would cover the text.
        fbdev: false,
    };
    let display = probe::start(scope, text, board, &blueprint, attributes::add)?;
    device::register(scope, display)
}

lcd_abstractions::module_driver! {
    driver_name: c"st7066u",
    modules: modules::MODULES,
    row: Module<Defaults>,
    buses: { platform: probe_gpios, i2c: probe_i2c },
    name: "st7066u",
    description: "Sitronix ST7066U character LCD",
    license: "GPL",
}
