// SPDX-License-Identifier: GPL-2.0

//! Character chips that are on I2C themselves.

use crate::i2c::Target;
use crate::st7066u::{Config, Variant};
use crate::{Board, I2cDevice, I2cTraffic, Kind, Level, Panel, Pin, Power, St7066u, Time};

/// In a control byte, Co: one byte follows, and then another control byte.
const CONTINUE: u8 = 0x80;
/// In a control byte: data follows, not commands.
const RS: u8 = 0x40;

/// An AIP31068 or ST7032 module. Traffic goes in through [`I2cDevice`].
///
/// Neither chip holds the clock while it is busy, and neither can be read: the ST7032 does not
/// answer, and the Grove LCD is reported to answer and then hang.
pub struct I2cText {
    /// The module. Its pins are the supply and the backlight, if the board switches them.
    pub lcd: St7066u,
    target: Target,
    /// The control byte that governs the next byte.
    control: Option<u8>,
    answers_reads: bool,
    /// Whether the backlight was lit when the module was unplugged.
    was_lit: bool,
}

impl I2cText {
    /// Where both chips answer.
    pub const ADDRESS: u8 = 0x3e;

    /// A module whose reset pin, if it has one, is tied. Panics unless the chip is one for I2C.
    pub fn new(config: Config, board: Board) -> Self {
        assert_ne!(config.variant, Variant::St7066u, "it needs a backpack");
        Self {
            lcd: St7066u::new(config, board),
            target: Target::new(Self::ADDRESS),
            control: None,
            answers_reads: config.variant == Variant::Aip31068,
            was_lit: false,
        }
    }

    fn plugged(&self) -> bool {
        self.lcd.power() != Power::Unpowered
    }
}

impl I2cDevice for I2cText {
    fn start(&mut self, at: Time, address: u8, read: bool) -> bool {
        self.control = None;
        let willing = self.plugged() && (!read || self.answers_reads);
        let answered = self.target.start(address, read, willing);
        if answered && read {
            let message = "a read can hang this chip until its supply is cut";
            self.lcd.flag(at, Kind::Forbidden, message);
        }
        answered
    }

    fn write(&mut self, at: Time, byte: u8) -> bool {
        if !(self.plugged() && self.target.transfer(false)) {
            return false;
        }
        if let Some(control) = self.control {
            self.lcd.i2c_byte(at, control & RS != 0, byte);
            self.control = (control & CONTINUE == 0).then_some(control);
        } else {
            if byte & !(CONTINUE | RS) != 0 {
                let message = format!("{byte:02X} is not a control byte");
                self.lcd.flag(at, Kind::BadParameter, &message);
            }
            self.control = Some(byte);
        }
        true
    }

    fn read(&mut self, _at: Time) -> u8 {
        self.target.transfer(true);
        0xff
    }

    fn stop(&mut self) {
        self.target.stop();
    }

    fn set_plugged(&mut self, at: Time, plugged: bool) {
        if plugged == self.plugged() {
            return;
        }
        self.stop();
        if plugged {
            let light = (Pin::Backlight, self.was_lit.into());
            self.lcd.set_pins(at, &[(Pin::Vdd, Level::High), light]);
        } else {
            self.was_lit = self.lcd.backlight();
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
