// SPDX-License-Identifier: GPL-2.0

//! Finds out who claims each pin of a whole tree, through a pin group or a GPIO property.

use crate::tree::{parent, Node};
use std::collections::BTreeMap;

/// The mode in which an AM335x pad is a GPIO.
const AM335X_GPIO_MODE: u32 = 7;

/// A line of a pin controller, or of a GPIO controller that has none behind it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pin {
    pub controller: String,
    pub number: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Use {
    /// In the owner's default pin group, as a GPIO.
    MuxedAsGpio,
    /// In the owner's default pin group, for a peripheral.
    MuxedAway,
    /// In this GPIO property.
    Gpio(String),
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub pin: Pin,
    pub owner: String,
    pub usage: Use,
}

type Phandles = BTreeMap<u32, String>;

/// The claims of all enabled nodes. Those of one GPIO property keep their order.
pub fn claims(tree: &Node) -> Vec<Claim> {
    let phandles = tree.phandles();
    let mut claims = Vec::new();
    for (owner, node) in tree.walk(Node::is_enabled) {
        let mut claim = |pin, usage| {
            let owner = owner.clone();
            claims.push(Claim { pin, owner, usage })
        };
        // Other drivers may select any state, but a pin controller takes only its default one.
        let groups = match node.texts("pinctrl-names").first() {
            Some(&name) if name != "default" && node.has("gpio-controller") => Vec::new(),
            _ => node.cells("pinctrl-0"),
        };
        for path in groups.iter().filter_map(|it| phandles.get(it)) {
            for (number, usage) in tree.find(path).map(group_pins).unwrap_or_default() {
                let controller = parent(path).into();
                claim(Pin { controller, number }, usage);
            }
        }
        for property in node.properties.keys().filter(|name| lists_gpios(name)) {
            let cells = node.cells(property);
            let lines = match node.has("gpio-hog") {
                true => Vec::from_iter(cells.chunks(2).map(|it| (parent(&owner), it[0]))),
                false => gpios(tree, &phandles, &cells),
            };
            for (controller, line) in lines {
                let pin = pin_behind(tree, &phandles, controller, line);
                claim(pin, Use::Gpio(property.clone()));
            }
        }
    }
    claims
}

fn lists_gpios(property: &str) -> bool {
    matches!(property.rsplit('-').next(), Some("gpio" | "gpios")) && !property.ends_with("nr-gpios")
}

/// The controllers and lines in a GPIO property, as far as it makes sense.
fn gpios<'a>(tree: &Node, phandles: &'a Phandles, mut cells: &[u32]) -> Vec<(&'a str, u32)> {
    let mut next = || {
        // A null phandle is a hole in the list.
        let start = cells.iter().position(|cell| *cell != 0)?;
        let (controller, rest) = (phandles.get(&cells[start])?, &cells[start + 1..]);
        cells = rest.get(tree.find(controller)?.cell("#gpio-cells")? as usize..)?;
        Some((controller.as_str(), *rest.first()?))
    };
    std::iter::from_fn(&mut next).collect()
}

/// The pin behind a GPIO controller's line.
pub fn gpio_pin(tree: &Node, controller: &str, line: u32) -> Pin {
    pin_behind(tree, &tree.phandles(), controller, line)
}

fn pin_behind(tree: &Node, phandles: &Phandles, controller: &str, line: u32) -> Pin {
    let ranges = tree.find(controller).map(|node| node.cells("gpio-ranges"));
    let in_range = |range: &[u32]| {
        let [phandle, first_line, first_pin, count] = range.try_into().ok()?;
        let index = line
            .checked_sub(first_line)
            .filter(|index| *index < count)?;
        Some((
            phandles.get(&phandle)?.as_str(),
            first_pin.checked_add(index)?,
        ))
    };
    let found = ranges.unwrap_or_default().chunks(4).find_map(in_range);
    let (controller, number) = found.unwrap_or((controller, line));
    let controller = controller.into();
    Pin { controller, number }
}

/// The pins of a group in any of the three notations on our boards.
fn group_pins(group: &Node) -> Vec<(u32, Use)> {
    let usage = |is_gpio| match is_gpio {
        true => Use::MuxedAsGpio,
        false => Use::MuxedAway,
    };
    let mut pins = Vec::new();
    for pad in group.cells("pinctrl-single,pins").chunks_exact(3) {
        pins.push((pad[0] / 4, usage((pad[1] | pad[2]) & 7 == AM335X_GPIO_MODE)));
    }
    let functions = group.cells("brcm,function");
    for (pin, function) in (group.cells("brcm,pins").into_iter()).zip(functions.iter().cycle()) {
        pins.push((pin, usage(*function <= 1)));
    }
    let is_gpio = (group.text("function")).is_some_and(|it| it.starts_with("gpio"));
    for name in group.texts("pins") {
        let number = name.strip_prefix("gpio").and_then(|it| it.parse().ok());
        pins.extend(number.map(|number| (number, usage(is_gpio))));
    }
    pins.extend(group.children.iter().flat_map(group_pins));
    pins
}
