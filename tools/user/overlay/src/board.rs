// SPDX-License-Identifier: GPL-2.0

//! The flavours of overlay, and the pins of their boards' headers.

use crate::modules::Bus;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    Rpi,
    RpiMainline,
    BeagleBone,
}

impl Flavour {
    pub const ALL: [Self; 3] = [Self::Rpi, Self::RpiMainline, Self::BeagleBone];

    /// Also the name of its directory.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rpi => "rpi",
            Self::RpiMainline => "rpi-mainline",
            Self::BeagleBone => "beaglebone",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.name() == name)
    }

    pub fn header(self) -> Header {
        match self {
            Self::Rpi | Self::RpiMainline => Header::Pi,
            Self::BeagleBone => Header::BeagleBone,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Header {
    Pi,
    BeagleBone,
}

/// A pin of a header that can be a GPIO.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pin {
    /// 8 or 9 on the BeagleBone. A Pi has only one.
    pub connector: Option<u32>,
    pub position: u32,
    pub bank: u32,
    pub line: u32,
    /// Its number in the pin multiplexer.
    pub pad: u32,
}

/// The position of each of GPIO 0 to 27.
const PI: [u32; 28] = [
    27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18,
    22, 37, 13,
];

/// Runs of pins: connector, bank, first line, first pad and positions. P9.41 and P9.42 are left
/// out because each joins two pads, and P8.24 because the kernel's tree does not place it.
const BEAGLEBONE: [(u32, u32, u32, u32, &[u32]); 18] = [
    (9, 0, 2, 84, &[22, 21, 18, 17]),
    (8, 0, 8, 52, &[35, 33, 31, 32]),
    (9, 0, 12, 94, &[20, 19, 26, 24]),
    (8, 0, 22, 8, &[19, 13]),
    (8, 0, 26, 10, &[14, 17]),
    (9, 0, 30, 28, &[11, 13]),
    (8, 1, 0, 0, &[25]),
    (8, 1, 2, 2, &[5, 6, 23, 22, 3, 4]),
    (8, 1, 12, 12, &[12, 11, 16, 15]),
    (9, 1, 16, 16, &[15, 23, 14, 16]),
    (9, 1, 28, 30, &[12]),
    (8, 1, 29, 31, &[26, 21, 20]),
    (8, 2, 1, 35, &[18, 7, 8, 10, 9]),
    (
        8,
        2,
        6,
        40,
        &[45, 46, 43, 44, 41, 42, 39, 40, 37, 38, 36, 34],
    ),
    (8, 2, 22, 56, &[27, 29, 28, 30]),
    (9, 3, 14, 100, &[31, 29, 30, 28]),
    (9, 3, 19, 105, &[27]),
    (9, 3, 21, 107, &[25]),
];

/// The colours of an RGB bus: a letter, the lowest bit that is wired, and the pins from there up.
type Colours = &'static [(char, u32, &'static str)];

const PI_RGB666: Colours = &[
    ('b', 2, "4 5 6 7 8 9"),
    ('g', 2, "12 13 14 15 16 17"),
    ('r', 2, "20 21 22 23 24 25"),
];
const PI_RGB888: Colours = &[
    ('b', 0, "4 5 6 7 8 9 10 11"),
    ('g', 0, "12 13 14 15 16 17 18 19"),
    ('r', 0, "20 21 22 23 24 25 26 27"),
];
const BEAGLEBONE_RGB565: Colours = &[
    ('b', 3, "P8.45 P8.46 P8.43 P8.44 P8.41"),
    ('g', 2, "P8.42 P8.39 P8.40 P8.37 P8.38 P8.36"),
    ('r', 3, "P8.34 P8.35 P8.33 P8.31 P8.32"),
];
const BEAGLEBONE_RGB888: Colours = &[
    ('b', 0, "P8.19 P8.17 P8.16 P8.34 P8.35 P8.33 P8.31 P8.32"),
    ('g', 0, "P8.13 P8.12 P8.42 P8.39 P8.40 P8.37 P8.38 P8.36"),
    ('r', 0, "P8.14 P8.11 P8.15 P8.45 P8.46 P8.43 P8.44 P8.41"),
];

impl Header {
    pub fn pins(self) -> Vec<Pin> {
        let run = |connector, bank, line: u32, pad: u32, positions: &'static [u32]| {
            (0..).zip(positions).map(move |(index, &position)| Pin {
                connector,
                position,
                bank,
                line: line + index,
                pad: pad + index,
            })
        };
        match self {
            Self::Pi => run(None, 0, 0, 0, &PI).collect(),
            Self::BeagleBone => (BEAGLEBONE.iter())
                .flat_map(|&(p, bank, line, pad, at)| run(Some(p), bank, line, pad, at))
                .collect(),
        }
    }

    /// The pin that a user calls `17` or `GPIO17`, or on a BeagleBone `P9.12` or `P9_12`.
    pub fn pin(self, name: &str) -> Option<Pin> {
        let name = name.to_uppercase().replace('_', ".").replace(".0", ".");
        let name = name.strip_prefix("GPIO").unwrap_or(&name);
        self.pins().into_iter().find(|pin| pin.name() == name)
    }

    /// The pin of a line of the GPIO controller with this label.
    pub fn gpio(self, label: &str, line: u32) -> Option<Pin> {
        let bank = match self {
            Self::Pi => 0,
            Self::BeagleBone => label.strip_prefix("gpio")?.parse().ok()?,
        };
        (self.pins().into_iter()).find(|pin| (pin.bank, pin.line) == (bank, line))
    }

    /// The pins that the SoC gives a bus, by signal. `address` is the chip select on SPI.
    pub fn bus(self, bus: Bus, address: u32, is_24_bit: bool) -> Vec<(String, Pin)> {
        // A Pi's controller also takes the two pins that these modules have no use for.
        let (names, pins) = match (bus, self) {
            (Bus::Gpio, _) => ("", ""),
            (Bus::Spi, Self::Pi) if address == 1 => ("sclk mosi cs miso other-cs", "11 10 7 9 8"),
            (Bus::Spi, Self::Pi) => ("sclk mosi cs miso other-cs", "11 10 8 9 7"),
            (Bus::Spi, Self::BeagleBone) => ("sclk mosi cs", "P9.22 P9.18 P9.17"),
            (Bus::I2c, Self::Pi) => ("sda scl", "2 3"),
            (Bus::I2c, Self::BeagleBone) => ("sda scl", "P9.20 P9.19"),
            (Bus::Rgb, Self::Pi) => ("dclk de vsync hsync", "0 1 2 3"),
            (Bus::Rgb, Self::BeagleBone) => ("dclk de vsync hsync", "P8.28 P8.30 P8.27 P8.29"),
        };
        let colours = match (bus, self, is_24_bit) {
            (Bus::Rgb, Self::Pi, false) => PI_RGB666,
            (Bus::Rgb, Self::Pi, true) => PI_RGB888,
            (Bus::Rgb, Self::BeagleBone, false) => BEAGLEBONE_RGB565,
            (Bus::Rgb, Self::BeagleBone, true) => BEAGLEBONE_RGB888,
            _ => &[],
        };
        let colours = colours.iter().flat_map(|&(colour, first, pins)| {
            let names = (first..).map(move |bit| format!("{colour}{bit}"));
            names.zip(pins.split(' '))
        });
        let signals = names.split(' ').map(String::from).zip(pins.split(' '));
        (signals.chain(colours))
            .filter_map(|(signal, pin)| Some((signal, self.pin(pin)?)))
            .collect()
    }
}

impl Pin {
    /// As the value of a parameter.
    pub fn name(&self) -> String {
        match self.connector {
            Some(connector) => format!("P{connector}.{}", self.position),
            None => self.line.to_string(),
        }
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.connector {
            Some(_) => f.write_str(&self.name()),
            None => write!(f, "GPIO {} (header pin {})", self.line, self.position),
        }
    }
}
