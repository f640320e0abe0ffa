// SPDX-License-Identifier: GPL-2.0

//! Finds what stands in a panel's way: its own pins, the other panels, and the running device tree.

use lcd_overlay::{
    board::{Header, Pin},
    claims::claims,
    modules::{Bus, Module, MODULES},
    overlay::Overlay,
    tree::{parent, Node},
    wiring::{wires, Wire},
};

/// The controllers of the headers' pins.
const CONTROLLERS: [&str; 5] = [
    "brcm,bcm2835-gpio",
    "brcm,bcm2711-gpio",
    "raspberrypi,rp1-gpio",
    "pinctrl-single",
    "ti,am335-padconf",
];

/// The Pis whose header ends at pin 26.
const SHORT_HEADERS: [&str; 3] = [
    "raspberrypi,model-a",
    "raspberrypi,model-b",
    "raspberrypi,model-b-rev2",
];

pub struct Wired {
    pub module: &'static Module,
    pub overlay: Overlay,
    pub wires: Vec<Wire>,
}

impl Wired {
    pub fn new(module: &'static Module, overlay: Overlay, header: Header) -> Self {
        Self {
            wires: wires(module, &overlay, header),
            module,
            overlay,
        }
    }
}

fn name(wire: &Wire) -> String {
    match wire.signal.as_str() {
        "miso" | "other-cs" => "the SPI controller".into(),
        signal => signal.into(),
    }
}

fn collide(a: &Wire, b: &Wire) -> bool {
    let share = a.shared_on.is_some() && a.shared_on == b.shared_on;
    a.pin == b.pin && (!share || a.signal == "cs" && b.signal == "cs")
}

pub fn within(panel: &Wired) -> Vec<String> {
    let mut found = Vec::new();
    for (index, wire) in panel.wires.iter().enumerate() {
        for other in panel.wires[..index].iter().filter(|it| it.pin == wire.pin) {
            found.push(format!(
                "{} is taken twice: by {} and by {}",
                wire.pin,
                name(other),
                name(wire)
            ));
        }
    }
    found
}

pub fn between(panel: &Wired, other: &Wired) -> Vec<String> {
    let module = other.module.name;
    let mut found = Vec::new();
    for wire in &panel.wires {
        for theirs in other.wires.iter().filter(|it| collide(it, wire)) {
            let (pin, ours, theirs) = (wire.pin, name(wire), name(theirs));
            found.push(format!(
                "{pin} is wanted for {ours}, but {module} has it for {theirs}"
            ));
        }
    }
    // The loader would merge two nodes of one name into one.
    let theirs = other.overlay.devices();
    for node in panel
        .overlay
        .devices()
        .iter()
        .filter(|it| theirs.contains(it))
    {
        if !node.contains('@') {
            found.push(format!(
                "{module} makes the node /{node} too, so only one can be on"
            ));
        } else if let (Bus::I2c, Some((_, address))) = (panel.module.bus, node.split_once('@')) {
            found.push(format!("address 0x{address} is taken by {module}"));
        }
    }
    found
}

/// The paths of what our overlays added at the last boot. The boot files say what stays of that.
fn earlier_panels(tree: &Node) -> Vec<String> {
    let phandles = tree.phandles();
    let target = |node: &Node, property| phandles.get(&node.cell(property)?).cloned();
    let mut found = Vec::new();
    for (path, node) in tree.walk(Node::is_enabled) {
        let is_ours = |module: &Module| {
            node.text("compatible") == Some(module.compatible)
                && (node.name == module.overlay
                    || matches!(module.bus, Bus::Spi | Bus::I2c)
                        && node.name.starts_with("display@"))
        };
        if MODULES.iter().any(is_ours) {
            found.extend(target(node, "backlight"));
            // The backpack's overlay of version 0.1.0 had a node for the expander.
            let expander = target(node, "data-gpios");
            found.extend(expander.filter(|it| {
                tree.find(it)
                    .is_some_and(|it| it.text("compatible") == Some("nxp,pcf8574"))
            }));
            let source = node
                .find("port/endpoint")
                .and_then(|it| target(it, "remote-endpoint"));
            found.extend(source.map(|it| parent(parent(&it)).into()));
            found.push(path);
        }
    }
    found
}

/// Gives up what an overlay takes over: the nodes that it disables, and the pins of those that it
/// sets up for itself.
fn release(node: &mut Node, change: &Node) {
    if !change.is_enabled() && change.has("status") {
        node.set_text("status", "disabled");
    } else if change.has("status") || change.has("pinctrl-names") {
        node.remove("pinctrl-0");
        node.remove("cs-gpios");
    } else if change.has("brcm,pins") {
        node.remove("brcm,pins");
    }
    for change in change.children.iter().filter(|it| !it.has("compatible")) {
        if let Some(child) = node.find_mut(&change.name) {
            release(child, change);
        }
    }
}

fn describe(tree: &Node, path: &str) -> String {
    match tree.find(path).and_then(|node| node.text("compatible")) {
        Some(compatible) => format!("{path} ({compatible})"),
        None => path.into(),
    }
}

/// The labels that the overlay needs and the running tree lacks. One without labels cannot tell.
pub fn missing_labels<'a>(panel: &'a Wired, live: &Node) -> Vec<&'a str> {
    let mut labels = panel.overlay.needs();
    labels.retain(|label| live.find("__symbols__").is_some() && live.symbol(label).is_none());
    labels
}

/// `frees_console` says that the serial console will leave GPIO 14 and 15.
pub fn with_tree(panel: &Wired, live: &Node, frees_console: bool) -> Vec<String> {
    let mut tree = live.clone();
    for path in earlier_panels(live) {
        if let Some(node) = tree.find_mut(&path) {
            node.set_text("status", "disabled");
        }
    }
    let changes = panel.overlay.changes(live);
    for (path, change) in &changes {
        if let Some(node) = tree.find_mut(path) {
            release(node, change);
        }
    }

    let mut found = Vec::new();
    if (live.text("compatible")).is_some_and(|it| SHORT_HEADERS.contains(&it)) {
        for wire in panel.wires.iter().filter(|it| it.pin.position > 26) {
            found.push(format!(
                "{} is wanted for {}, but this Pi's header ends at pin 26",
                wire.pin,
                name(wire)
            ));
        }
    }
    for (path, change) in changes {
        let added = change.children.iter().filter(|it| it.has("compatible"));
        for address in added.filter_map(|it| it.cell("reg")) {
            let siblings = tree.find(path).into_iter().flat_map(|bus| &bus.children);
            for rival in siblings.filter(|it| it.is_enabled() && it.cell("reg") == Some(address)) {
                let rival = describe(&tree, &format!("{path}/{}", rival.name));
                found.push(match panel.module.bus {
                    Bus::Spi => format!("chip select {address} is taken by {rival}"),
                    _ => format!("address {address:#x} is taken by {rival}"),
                });
            }
        }
    }

    let is_a = |path: &str, kinds: &[&str]| {
        (tree.find(path))
            .is_some_and(|node| node.texts("compatible").iter().any(|it| kinds.contains(it)))
    };
    // A BeagleBone's cape-universal holds every pin through these, and is being switched off.
    let gives_way = |owner: &str, pin: &Pin| {
        is_a(owner, &["bone-pinmux-helper"])
            || is_a(parent(owner), &["gpio-of-helper"])
            || frees_console && owner.contains("/serial@") && matches!(pin.line, 14 | 15)
    };
    for claim in claims(&tree)
        .iter()
        .filter(|it| is_a(&it.pin.controller, &CONTROLLERS))
    {
        for wire in panel
            .wires
            .iter()
            .filter(|it| it.pin.pad == claim.pin.number)
        {
            let (pin, owner) = (wire.pin, describe(&tree, &claim.owner));
            let clash = format!("{pin} is wanted for {}, but {owner} has it", name(wire));
            if !gives_way(&claim.owner, &pin) && !found.contains(&clash) {
                found.push(clash);
            }
        }
    }
    found
}
