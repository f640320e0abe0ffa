// SPDX-License-Identifier: GPL-2.0

//! An ST7066U module behind an I2C port expander.
//!
//! The pins change as each byte is acknowledged. The PCF8574 is rated for 100 kHz only, but any
//! clock is accepted, since hosts do run it faster.
//!
//! No expander promises an order among the pins that one byte changes. So RS and R/W have to be
//! set by an earlier byte than the one that raises E, although an ST7066U needs no set-up time.

mod mcp230xx;
mod pin_map;

use mcp230xx::Mcp230xx;
use pin_map::Drive;
pub use pin_map::PinMap;

use crate::i2c::Target;
use crate::st7066u::{Bus, Config, Variant};
use crate::{Board, I2cDevice, I2cTraffic, Kind, Level, Panel, Pin, Power, St7066u, Time};

/// The chip on a backpack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expander {
    /// At 20 to 27. Its pins start high, so the first write that lowers E ends a strobe.
    Pcf8574,
    /// The same at 38 to 3F.
    Pcf8574a,
    /// At 20 to 27. Its pins start as inputs.
    Mcp23008,
    /// The same with two ports.
    Mcp23017,
}

enum Inside {
    Port(u8),
    Registers(Mcp230xx),
}

impl Expander {
    fn power_on(self) -> Inside {
        match self {
            Self::Pcf8574 | Self::Pcf8574a => Inside::Port(0xff),
            Self::Mcp23008 => Inside::Registers(Mcp230xx::new(1)),
            Self::Mcp23017 => Inside::Registers(Mcp230xx::new(2)),
        }
    }
}

/// A character module with its expander. Traffic goes in through [`I2cDevice`].
pub struct Backpack {
    /// The module.
    pub lcd: St7066u,
    expander: Expander,
    target: Target,
    map: PinMap,
    inside: Inside,
    /// The next byte is the first of its message.
    first_byte: bool,
}

impl Backpack {
    /// A backpack that was plugged in long ago. The bus to the module has four bits and may be
    /// read, whatever `config` says. Panics on an address that the expander cannot have.
    pub fn new(expander: Expander, address: u8, map: PinMap, config: Config, seed: u64) -> Self {
        let first = if expander == Expander::Pcf8574a {
            0x38
        } else {
            0x20
        };
        assert!(address & !7 == first, "no {expander:?} is at {address:02X}");
        assert_eq!(config.variant, Variant::St7066u);
        let config = Config {
            address_setup_ns: config.address_setup_ns.max(1),
            bus: Bus::Four,
            level_shifted: true,
            ..config
        };
        let board = Board {
            read_wired: true,
            backlight_switched: true,
            ..Board::new(seed)
        };
        let mut backpack = Self {
            lcd: St7066u::new(config, board),
            expander,
            target: Target::new(address),
            map,
            inside: expander.power_on(),
            first_byte: false,
        };
        backpack.update_pins(None);
        backpack
    }

    /// What the expander does with one of its pins, such as that of another LED.
    pub fn pin(&self, number: u8) -> Level {
        self.drive().level(number)
    }

    fn plugged(&self) -> bool {
        self.lcd.power() != Power::Unpowered
    }

    fn drive(&self) -> Drive {
        match &self.inside {
            Inside::Port(port) => Drive::pcf8574(*port),
            Inside::Registers(chip) => chip.drive(),
        }
    }

    fn update_pins(&mut self, at: Time) {
        let drive = self.drive();
        self.map.apply(&mut self.lcd, at, drive);
    }
}

fn no_register(lcd: &mut St7066u, at: Time, pointer: u8) {
    let message = format!("the expander has no register {pointer:02X}");
    lcd.flag(at, Kind::OutOfRange, &message);
}

impl I2cDevice for Backpack {
    fn start(&mut self, _at: Time, address: u8, read: bool) -> bool {
        self.first_byte = true;
        self.target.start(address, read, self.plugged())
    }

    fn write(&mut self, at: Time, byte: u8) -> bool {
        if !self.target.transfer(false) {
            return false;
        }
        match (&mut self.inside, std::mem::take(&mut self.first_byte)) {
            (Inside::Port(port), _) => *port = byte,
            (Inside::Registers(chip), true) => chip.pointer = byte,
            (Inside::Registers(chip), false) => {
                if chip.write(byte).is_none() {
                    no_register(&mut self.lcd, at, chip.pointer);
                }
            }
        }
        self.update_pins(at);
        true
    }

    fn read(&mut self, at: Time) -> u8 {
        if !self.target.transfer(true) {
            return 0xff;
        }
        let drive = self.drive();
        let pins = self.map.sense(&mut self.lcd, at, drive);
        match &mut self.inside {
            Inside::Port(_) => pins as u8,
            Inside::Registers(chip) => chip.read(pins).unwrap_or_else(|| {
                no_register(&mut self.lcd, at, chip.pointer);
                0
            }),
        }
    }

    fn stop(&mut self) {
        self.target.stop();
    }

    fn set_plugged(&mut self, at: Time, plugged: bool) {
        if plugged == self.plugged() {
            return;
        }
        self.stop();
        self.inside = self.expander.power_on();
        if plugged {
            self.update_pins(at);
            self.lcd.set_pin(at, Pin::Vdd, Level::High);
        } else {
            self.lcd.unplug(at);
        }
    }

    fn traffic(&self) -> I2cTraffic {
        self.target.traffic
    }

    fn panel(&self) -> &(dyn Panel + 'static) {
        &self.lcd
    }

    fn panel_mut(&mut self) -> &mut (dyn Panel + 'static) {
        &mut self.lcd
    }
}
