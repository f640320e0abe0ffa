// SPDX-License-Identifier: GPL-2.0

//! Which pin of the board an overlay uses for what, and where that puts each pin of the module.

use crate::{
    board::{Header, Pin},
    modules::{Bus, Module},
    overlay::Overlay,
    parameters::gpio,
    pinouts::To,
};
use std::fmt;

/// A controller's phandle, a line and flags.
const GPIO_BYTES: usize = 12;

pub struct Wire {
    /// Such as `reset`, `d4` or `sclk`.
    pub signal: String,
    pub pin: Pin,
    /// The bus on which other devices may use this pin too.
    pub shared_on: Option<Bus>,
}

/// Every pin that an overlay takes.
pub fn wires(module: &Module, overlay: &Overlay, header: Header) -> Vec<Wire> {
    let Some(lcd) = overlay.labelled("lcd") else {
        return Vec::new();
    };
    let is_24_bit = lcd.text("sitronix,bus-format") == Some("rgb888");
    let on_bus = header.bus(module.bus, lcd.cell("reg").unwrap_or(0), is_24_bit);
    let mut wires = Vec::from_iter(on_bus.into_iter().map(|(signal, pin)| Wire {
        signal,
        pin,
        shared_on: Some(module.bus).filter(|bus| *bus != Bus::Rgb),
    }));
    let mut add = |signal, pin: Option<Pin>| {
        wires.extend(pin.map(|pin| Wire {
            signal,
            pin,
            shared_on: None,
        }));
    };
    for (property, value) in &lcd.properties {
        let Some(name) = property.strip_suffix("-gpios") else {
            continue;
        };
        let count = value.len() / GPIO_BYTES;
        for index in 0..count {
            let signal = match (name, index) {
                // A narrow bus is the upper part of the eight lines.
                ("data", _) => format!("d{}", (8 + index).saturating_sub(count)),
                (_, 0) => name.into(),
                _ => format!("{name}{}", index + 1),
            };
            add(signal, gpio(lcd, property, index * GPIO_BYTES, header));
        }
    }
    for (label, property) in [
        ("lcd_backlight", "gpios"),
        ("lcd_backlight_link", "backlight-gpios"),
    ] {
        let pin = (overlay.labelled(label)).and_then(|node| gpio(node, property, 0, header));
        add("backlight".into(), pin);
    }
    wires
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Board(Pin),
    Ground,
    Volts3,
    Volts5,
    Open,
    Parts(&'static str),
}

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Board(pin) => return pin.fmt(f),
            Self::Ground => "ground",
            Self::Volts3 => "3.3 V",
            Self::Volts5 => "5 V",
            Self::Open => "nothing",
            Self::Parts(parts) => parts,
        })
    }
}

/// A pin of the module, or a run of like ones.
pub struct Connection {
    /// Empty for what is not a numbered pin.
    pub number: &'static str,
    pub name: String,
    pub end: End,
}

/// The name of the connection that goes to a transistor or an LED driver, not to the module.
pub const BACKLIGHT: &str = "Backlight switch";

/// Every pin of the module in order, and then the wires that end elsewhere.
pub fn connections(module: &Module, wires: &[Wire]) -> Vec<Connection> {
    let pin = |signal| Some(wires.iter().find(|wire| wire.signal == signal)?.pin);
    let end = |to: &To| match *to {
        To::Signal(signal) => pin(signal).map(End::Board),
        To::GroundWith(signal) => pin(signal).map(|_| End::Ground),
        To::Ground => Some(End::Ground),
        To::Volts3 => Some(End::Volts3),
        To::Volts5 => Some(End::Volts5),
        To::Open => Some(End::Open),
        To::Parts(parts) => Some(End::Parts(parts)),
    };
    let mut found = Vec::from_iter(module.pinout.iter().map(|&(number, name, to)| Connection {
        number,
        name: name.into(),
        end: to.iter().find_map(end).unwrap_or(End::Open),
    }));
    for Wire { signal, pin, .. } in wires {
        let end = End::Board(*pin);
        let name = match signal.as_str() {
            "miso" | "other-cs" => continue,
            _ if found.iter().any(|it| it.end == end) => continue,
            "backlight" => BACKLIGHT.into(),
            _ => signal.to_uppercase(),
        };
        found.push(Connection {
            number: "",
            name,
            end,
        });
    }
    found
}

/// Whether the module runs on 5 V, which the boards' pins neither give nor bear.
pub fn needs_level_shifter(connections: &[Connection]) -> bool {
    connections.iter().any(|it| it.end == End::Volts5)
}
