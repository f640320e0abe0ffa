// SPDX-License-Identifier: GPL-2.0

//! Does the device tree describe wiring that can work?

use super::{case::Case, report::Report};
use crate::{drivers::Glass, tree::Node};

const GPIO_ACTIVE_LOW: u32 = 1;

/// The lines that every driver takes to be active high.
const ACTIVE_HIGH: [&str; 4] = ["dc-gpios", "rs-gpios", "rw-gpios", "enable-gpios"];

/// Returns whether the flags of a property's first GPIO say active low.
fn is_active_low(case: &Case, property: &str) -> Option<bool> {
    let cells = case.node.cells(property);
    let controller = case.tree.find(*cells.first()?)?;
    // The flags come last, however many cells name the line.
    let count = controller.cell("#gpio-cells").filter(|&count| count >= 2)?;
    Some(cells.get(count as usize)? & GPIO_ACTIVE_LOW != 0)
}

pub fn check_polarity(case: &Case, report: &mut Report) {
    let flag = |low| {
        if low {
            "GPIO_ACTIVE_LOW"
        } else {
            "GPIO_ACTIVE_HIGH"
        }
    };
    let low = case.driver.active_low.iter().map(|&name| (name, true));
    for (property, expected) in low.chain(ACTIVE_HIGH.map(|name| (name, false))) {
        let is_reset = property == "reset-gpios";
        let topic = if is_reset { "reset" } else { "polarity" };
        match is_active_low(case, property) {
            Some(found) if found != expected => {
                let effect = match is_reset {
                    true => "holds the controller in reset",
                    false => "inverts the signal",
                };
                report.problem(
                    topic,
                    &format!("{property} is {}, which {effect}", flag(found)),
                    &format!(
                        "Make it {}, unless the board inverts that line.",
                        flag(expected)
                    ),
                );
            }
            Some(_) if is_reset => report.ok(topic, "reset-gpios is active low"),
            _ => {}
        }
    }
    if case.driver.glass == Glass::Monochrome && !case.node.has("reset-gpios") {
        report.note(
            "reset",
            "no reset-gpios, so the board must reset the controller at power-up",
        );
    }
}

/// Looks for another node on the panel's chip select or I2C address, and returns whether the
/// panel can have it.
pub fn check_address(case: &Case, report: &mut Report) -> bool {
    let (Some(address), Some(bus)) = (case.node.cell("reg"), case.node.parent()) else {
        return true;
    };
    let (topic, place) = match case.node.has("spi-max-frequency") {
        true => ("chip select", format!("chip select {address}")),
        false => ("address", format!("address {address:#x}")),
    };
    let competes =
        |node: &Node| node != case.node && node.is_enabled() && node.cell("reg") == Some(address);
    let Some(rival) = bus.children().find(competes) else {
        report.ok(topic, &format!("no other node has {place}"));
        return true;
    };
    let other = format!("{rival} ({})", rival.strings("compatible").join(" "));
    let won = case.device_of(case.node).is_some();
    if won {
        report.note(
            topic,
            &format!("the panel has {place}, but {other} asks for it too"),
        );
    } else {
        report.problem(
            topic,
            &format!("{place} is taken by {other}"),
            "Set status = \"disabled\" in that node, or move the panel and change its reg.",
        );
    }
    won
}
