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

use kernel::{
    of,
    prelude::*, //
};
use lcd_abstractions::{
    bus::{
        i2c::{
            self,
            I2c, //
        },
        platform::Platform,
        Driver, //
    },
    Scope, //
};
use lcd_pipeline::{
    hardware::Board,
    probe::{
        self,
        Card, //
    },
    properties::Properties,
    wires::{
        Clock,
        DataLines,
        I2cBus,
        Line, //
    }, //
};
use lcd_portable::{
    st7066u::{
        Backpack,
        Config,
        Parallel,
        Pins,
        Port,
        Serial,
        MAX_MESSAGE, //
    },
    text::{
        Encoding,
        MAX_CHIPS, //
    }, //
};

mod config;
mod device;
mod modules;
mod text;

use modules::{
    Interface,
    Module, //
};
use text::{
    OnPort,
    Text, //
};

fn request_pins(properties: Properties<'_>, chips: usize) -> Result<Pins<DataLines<'_>, Line<'_>>> {
    // R/W goes low first: while it is high, a pulse on E makes the module drive the data lines.
    properties.optional_gpio(c"rw", false)?;
    let mut enables = [const { None }; MAX_CHIPS];
    for (enable, index) in enables.iter_mut().take(chips).zip(0..) {
        *enable = Some(properties.gpio_at(c"enable", index, false)?.into());
    }
    Ok(Pins {
        enables,
        rs: Line::required(properties, c"rs")?,
        data: DataLines::get(properties, "4 or 8 GPIOs", |count| matches!(count, 4 | 8))?,
    })
}

fn connect<'bound>(config: Config, port: impl Port + Send + 'bound) -> Result<KBox<Text<'bound>>> {
    let screen = text::screen(&config)?;
    let text = OnPort::new(KBox::new_uninit(GFP_KERNEL)?, config, screen, port);
    Ok(text)
}

fn start<'bound>(
    scope: &mut Scope<'bound>,
    module: &Module,
    config: Config,
    mut text: KBox<Text<'bound>>,
) -> Result {
    let properties = Properties::of(scope);
    let encoding = properties.keyword(c"sitronix,encoding", Encoding::ALL)?;
    (text.chip.screen_mut()).set_encoding(encoding.unwrap_or_default());
    let board = Board::get(properties, module.vop)?;
    let card = Card {
        name: c"st7066u",
        size: (config.geometry().width(), config.geometry().height()),
        glass: module.glass,
        spi: false,
        // A console would cover the text.
        fbdev: false,
    };
    let display = probe::start(scope, text, board, &card, |scope, display| {
        display.add_attributes(scope, text::attributes())?;
        if module.defaults.drive.is_some() {
            display.add_attributes(scope, text::drive_attributes())?;
        }
        Ok(())
    })?;
    device::register(scope, display)
}

struct St7066u;

impl Driver<Platform> for St7066u {
    type IdInfo = Module;
    const OF_TABLE: of::IdTable<Module> = modules::COMPATIBLES;
    const BUS_TABLE: () = ();

    fn probe(scope: &mut Scope<'_>, (): (), module: &'static Module) -> Result {
        let properties = Properties::of(scope);
        if module.interface == Interface::Serial {
            return Err(properties.reject(c"reg", &"an address, in a node on an I2C bus"));
        }
        let fits = |count| (1..=MAX_CHIPS).contains(&count);
        let chips = properties.count_gpios(c"enable", "one GPIO, or two for two chips", fits)?;
        let config = config::glass(properties, module, chips)?;
        let pins = request_pins(properties, chips)?;
        let port = properties.check(Parallel::new(&config, pins, Clock::default()))?;
        start(scope, module, config, connect(config, port)?)
    }
}

impl Driver<I2c> for St7066u {
    type IdInfo = Module;
    const OF_TABLE: of::IdTable<Module> = modules::COMPATIBLES;
    const BUS_TABLE: i2c::IdTable = modules::I2C_NAMES;

    fn probe<'bound>(
        scope: &mut Scope<'bound>,
        link: i2c::Link<'bound>,
        module: &'static Module,
    ) -> Result {
        let properties = Properties::of(scope);
        properties.forbid(c"data-gpios", "in a node that is not on I2C")?;
        let config = config::glass(properties, module, 1)?;
        let (bus, clock) = (I2cBus::new(link, MAX_MESSAGE)?, Clock::default());
        let text = match module.interface {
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
}

lcd_abstractions::module_drivers! {
    driver: St7066u,
    driver_name: c"st7066u",
    buses: { platform: Platform, i2c: I2c },
    name: "st7066u",
    description: "Sitronix ST7066U character LCD",
    license: "GPL",
}
