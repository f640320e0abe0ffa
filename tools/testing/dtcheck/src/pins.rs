// SPDX-License-Identifier: GPL-2.0

//! Finds out where the claims on a tree's pins clash.

use crate::tree::{Expect, Node};
pub use lcd_overlay::claims::{claims, gpio_pin, Claim, Pin, Use};
use std::collections::BTreeSet;

/// Two claims on a pin agree only where one node both makes it a GPIO and uses it as one.
fn agree(a: &Claim, b: &Claim) -> bool {
    a.owner == b.owner
        && matches!(
            (&a.usage, &b.usage),
            (Use::MuxedAsGpio, Use::Gpio(_)) | (Use::Gpio(_), Use::MuxedAsGpio)
        )
}

fn all_faults(tree: &Node) -> BTreeSet<String> {
    let claims = claims(tree);
    let mut faults = BTreeSet::new();
    for (index, claim) in claims.iter().enumerate() {
        let Claim { pin, owner, usage } = claim;
        let name = format!("pin {} of {}", pin.number, pin.controller);
        for other in claims[..index]
            .iter()
            .filter(|o| o.pin == *pin && !agree(o, claim))
        {
            let mut both = [claim, other].map(|c| format!("{} ({:?})", c.owner, c.usage));
            both.sort();
            faults.insert(format!("{name} is claimed twice: {}", both.join(" and ")));
        }
        // Unlike a Raspberry Pi, an AM335x does not switch a pad over when its GPIO is requested.
        let needs_mux = tree
            .at(&pin.controller)
            .texts("compatible")
            .contains(&"pinctrl-single");
        let is_muxed = claims
            .iter()
            .any(|other| other.pin == *pin && agree(other, claim));
        if matches!(usage, Use::Gpio(_)) && needs_mux && !is_muxed {
            faults.insert(format!("{name} is not muxed as a GPIO by {owner}"));
        }
    }
    // Linux panics at boot if a pin controller has an empty state of its own.
    for (path, node) in tree.walk(Node::is_enabled) {
        if node.has("pinctrl-0") && node.cells("pinctrl-0").is_empty() {
            faults.insert(format!("the pin state of {path} is empty"));
        }
    }
    for (path, bus) in tree.walk(Node::is_enabled) {
        if bus.name.starts_with("spi@") {
            let mut taken = BTreeSet::new();
            let selects = bus
                .children
                .iter()
                .filter(|c| c.is_enabled())
                .flat_map(|c| c.cell("reg"));
            for select in selects.filter(|select| !taken.insert(*select)) {
                faults.insert(format!("chip select {select} of {path} is claimed twice"));
            }
        }
    }
    faults
}

/// What is wrong with a tree's pins that was not already so in the board's own tree.
pub fn faults(base: &Node, tree: &Node) -> Vec<String> {
    all_faults(tree)
        .difference(&all_faults(base))
        .cloned()
        .collect()
}
