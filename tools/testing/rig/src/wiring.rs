// SPDX-License-Identifier: GPL-2.0

//! Which line of the board goes to which pin of a module.

use crate::pins::{mask, Line};
use lcd_sim::Pin;

/// A module's connections. A pin that is left out is tied as [`lcd_sim::Board`] describes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wiring {
    pub(crate) pins: Vec<(Pin, Line)>,
    pub(crate) on_spi_controller: bool,
}

impl Wiring {
    /// Clock and data from the board's SPI controller.
    pub fn spi(cs: Line, dc: Line) -> Self {
        let wiring = Self {
            on_spi_controller: true,
            ..Self::default()
        };
        wiring.with(Pin::Cs(0), cs).with(Pin::Rs, dc)
    }

    /// Clock and data from GPIOs, as `spi-gpio` makes them.
    pub fn spi_gpio(sck: Line, mosi: Line, cs: Line, dc: Line) -> Self {
        let wiring = Self::default().with(Pin::Sck, sck).with(Pin::Mosi, mosi);
        wiring.with(Pin::Cs(0), cs).with(Pin::Rs, dc)
    }

    /// Eight data lines, or the upper four, lowest first. Add the strobe with [`Self::with`].
    pub fn parallel(data: &[Line], rs: Line) -> Self {
        let first = 8 - data.len() as u8;
        let pins = (first..).map(Pin::Data).zip(data.iter().copied()).collect();
        let wiring = Self {
            pins,
            ..Self::default()
        };
        wiring.with(Pin::Rs, rs)
    }

    /// Connects a pin, or moves it to another line.
    pub fn with(self, pin: Pin, line: Line) -> Self {
        let mut wiring = self.without(pin);
        wiring.pins.push((pin, line));
        wiring
    }

    /// Disconnects a pin.
    pub fn without(mut self, pin: Pin) -> Self {
        self.pins.retain(|&(wired, _)| wired != pin);
        self
    }

    /// The line that a pin is connected to.
    pub fn line(&self, pin: Pin) -> Option<Line> {
        let wire = self.pins.iter().find(|&&(wired, _)| wired == pin);
        wire.map(|&(_, line)| line)
    }

    pub(crate) fn has(&self, pin: Pin) -> bool {
        self.line(pin).is_some()
    }

    /// A mask of the lines that change with every transfer.
    pub(crate) fn bus_lines(&self) -> u128 {
        let is_slow = |pin| matches!(pin, Pin::Vdd | Pin::Backlight | Pin::Reset);
        let bus = self.pins.iter().filter(|&&(pin, _)| !is_slow(pin));
        mask(bus.map(|&(_, line)| line))
    }

    /// Tells a simulator which of its pins reach the host.
    pub(crate) fn board(&self, seed: u64) -> lcd_sim::Board {
        lcd_sim::Board {
            seed,
            reset_wired: self.has(Pin::Reset),
            cs_wired: self.has(Pin::Cs(0)),
            read_wired: self.has(Pin::Rw) || self.has(Pin::Rd),
            vdd_switched: self.has(Pin::Vdd),
            backlight_switched: self.has(Pin::Backlight),
        }
    }
}
