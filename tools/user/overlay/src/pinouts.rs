// SPDX-License-Identifier: GPL-2.0

//! Every pin of each module, from its datasheet, and where it goes.

/// Where a pin goes. A pin has a list of these, and the first that fits the overlay counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum To {
    /// To the board's pin for this signal, if the overlay has it.
    Signal(&'static str),
    /// To ground, if the overlay has this signal.
    GroundWith(&'static str),
    Ground,
    Volts3,
    Volts5,
    Open,
    /// To other parts, as described.
    Parts(&'static str),
}
use To::{Ground, GroundWith, Open, Parts, Signal, Volts3, Volts5};

/// Rows of a pin's number or a range of them, its name, and where it goes.
pub type Pinout = &'static [(&'static str, &'static str, &'static [To])];

const CATHODE: &[To] = &[Parts("ground, through the backlight's MOSFET")];

pub const RX12864A1: Pinout = &[
    ("1", "P/S", &[GroundWith("sclk"), Volts3]),
    ("2", "C86", &[GroundWith("wr"), Volts3]),
    ("3", "VR", &[Open]),
    (
        "4-8",
        "V0-V4",
        &[Parts("0.1 to 4.7 µF from each to ground")],
    ),
    ("9", "CAP2N", &[Parts("1 to 4.7 µF to pin 10")]),
    ("10", "CAP2P", &[Parts("that capacitor's other end")]),
    ("11", "CAP1P", &[Parts("1 to 4.7 µF to pin 12")]),
    (
        "12",
        "CAP1N",
        &[Parts("the capacitors from pins 11 and 13")],
    ),
    ("13", "CAP3P", &[Parts("1 to 4.7 µF to pin 12")]),
    ("14", "VOUT", &[Parts("1 to 4.7 µF to ground")]),
    ("15", "VSS", &[Ground]),
    ("16", "VDD", &[Volts3]),
    ("17", "D7", &[Signal("mosi"), Signal("d7")]),
    ("18", "D6", &[Signal("sclk"), Signal("d6")]),
    ("19", "D5", &[Signal("d5"), Volts3]),
    ("20", "D4", &[Signal("d4"), Volts3]),
    ("21", "D3", &[Signal("d3"), Volts3]),
    ("22", "D2", &[Signal("d2"), Volts3]),
    ("23", "D1", &[Signal("d1"), Volts3]),
    ("24", "D0", &[Signal("d0"), Volts3]),
    ("25", "/RD, E", &[Signal("enable"), Volts3]),
    (
        "26",
        "/WR, R/W",
        &[Signal("wr"), GroundWith("enable"), Volts3],
    ),
    ("27", "A0", &[Signal("dc"), Signal("rs")]),
    ("28", "/RES", &[Signal("reset")]),
    ("29", "/CS1", &[Signal("cs")]),
];

pub const PE12864LRF: Pinout = &[
    ("1", "A", &[Parts("5 V, through 22 Ω")]),
    ("2", "K", CATHODE),
    ("3", "VOUT", &[Open]),
    ("4-5", "VSS", &[Ground]),
    ("6", "VDD", &[Volts3]),
    ("7", "SDA", &[Signal("mosi")]),
    ("8", "SCK", &[Signal("sclk")]),
    ("9", "D/C", &[Signal("dc")]),
    ("10", "/RES", &[Signal("reset")]),
    ("11", "/CS1", &[Signal("cs")]),
];

pub const GE_G12864A: Pinout = &[
    ("1", "VSS", &[Ground]),
    ("2", "VDD", &[Volts5]),
    ("3", "VO", &[Parts("the wiper of a potentiometer")]),
    ("4", "D/I", &[Signal("rs")]),
    ("5", "R/W", &[Ground]),
    ("6", "E", &[Signal("enable")]),
    ("7", "DB0", &[Signal("d0")]),
    ("8", "DB1", &[Signal("d1")]),
    ("9", "DB2", &[Signal("d2")]),
    ("10", "DB3", &[Signal("d3")]),
    ("11", "DB4", &[Signal("d4")]),
    ("12", "DB5", &[Signal("d5")]),
    ("13", "DB6", &[Signal("d6")]),
    ("14", "DB7", &[Signal("d7")]),
    ("15", "CS1", &[Signal("cs")]),
    ("16", "CS2", &[Signal("cs2")]),
    ("17", "/RES", &[Signal("reset")]),
    ("18", "VOUT", &[Parts("5 V, through that potentiometer")]),
    ("19", "A", &[Parts("5 V, through 24 Ω")]),
    ("20", "K", CATHODE),
];

pub const RC1602B: Pinout = &[
    ("1", "VSS", &[Ground]),
    ("2", "VDD", &[Volts5]),
    ("3", "VO", &[Parts("a potentiometer from 5 V to ground")]),
    ("4", "RS", &[Signal("rs")]),
    ("5", "R/W", &[Ground]),
    ("6", "E", &[Signal("enable")]),
    ("7", "DB0", &[Signal("d0"), Open]),
    ("8", "DB1", &[Signal("d1"), Open]),
    ("9", "DB2", &[Signal("d2"), Open]),
    ("10", "DB3", &[Signal("d3"), Open]),
    ("11", "DB4", &[Signal("d4")]),
    ("12", "DB5", &[Signal("d5")]),
    ("13", "DB6", &[Signal("d6")]),
    ("14", "DB7", &[Signal("d7")]),
    ("15", "A", &[Parts("5 V, through 47 Ω")]),
    ("16", "K", CATHODE),
];

/// Backpacks name their pins and do not number them.
pub const BACKPACK: Pinout = &[
    ("", "GND", &[Ground]),
    ("", "VCC", &[Volts5]),
    ("", "SDA", &[Signal("sda")]),
    ("", "SCL", &[Signal("scl")]),
];

// These are for modules whose datasheets we have not seen. Their signals go by the chip's names.
const SUPPLY: &[To] = &[Parts("the supply that its datasheet names")];

pub const ANY_I2C: Pinout = &[("", "GND", &[Ground]), ("", "VDD", SUPPLY)];

pub const ANY_SPI: Pinout = &[
    ("", "GND", &[Ground]),
    ("", "VDD", SUPPLY),
    ("", "SI", &[Signal("mosi")]),
    ("", "SCL", &[Signal("sclk")]),
    ("", "A0", &[Signal("dc")]),
];

pub const ANY_PARALLEL: Pinout = &[
    ("", "GND", &[Ground]),
    ("", "VDD", SUPPLY),
    ("", "R/W", &[Ground]),
];

/// Text and KS0108 modules, whose Vop comes from the board.
pub const ANY_WITH_VO: Pinout = &[
    ("", "VSS", &[Ground]),
    ("", "VDD", &[Parts("its supply; at 5 V, shift the levels")]),
    ("", "VO", &[Parts("the wiper of a potentiometer")]),
    ("", "R/W", &[Ground]),
];

pub const RFC350X: Pinout = &[
    ("1-2", "LED K", &[Parts("the LED driver's return")]),
    ("3-4", "LED A", &[Parts("an LED driver: 20 mA at 19.2 V")]),
    ("5-7", "NC", &[Open]),
    (
        "8",
        "/RESET",
        &[Signal("reset"), Parts("a power-on reset circuit")],
    ),
    ("9-11", "NC", &[Open]),
    ("12", "B0", &[Signal("b0"), Ground]),
    ("13", "B1", &[Signal("b1"), Ground]),
    ("14", "B2", &[Signal("b2"), Ground]),
    ("15", "B3", &[Signal("b3")]),
    ("16", "B4", &[Signal("b4")]),
    ("17", "B5", &[Signal("b5")]),
    ("18", "B6", &[Signal("b6")]),
    ("19", "B7", &[Signal("b7")]),
    ("20", "G0", &[Signal("g0"), Ground]),
    ("21", "G1", &[Signal("g1"), Ground]),
    ("22", "G2", &[Signal("g2")]),
    ("23", "G3", &[Signal("g3")]),
    ("24", "G4", &[Signal("g4")]),
    ("25", "G5", &[Signal("g5")]),
    ("26", "G6", &[Signal("g6")]),
    ("27", "G7", &[Signal("g7")]),
    ("28", "R0", &[Signal("r0"), Ground]),
    ("29", "R1", &[Signal("r1"), Ground]),
    ("30", "R2", &[Signal("r2"), Ground]),
    ("31", "R3", &[Signal("r3")]),
    ("32", "R4", &[Signal("r4")]),
    ("33", "R5", &[Signal("r5")]),
    ("34", "R6", &[Signal("r6")]),
    ("35", "R7", &[Signal("r7")]),
    ("36", "HSYNC", &[Signal("hsync")]),
    ("37", "VSYNC", &[Signal("vsync")]),
    ("38", "DCLK", &[Signal("dclk")]),
    ("39-40", "NC", &[Open]),
    ("41-42", "VCC", &[Volts3]),
    ("43-51", "NC", &[Open]),
    ("52", "DE", &[Signal("de")]),
    ("53-54", "GND", &[Ground]),
];
