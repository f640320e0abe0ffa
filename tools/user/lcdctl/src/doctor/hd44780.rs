// SPDX-License-Identifier: GPL-2.0

//! A display that is described for Linux's own `hd44780` driver, and how to move it over.

use super::report::Report;
use crate::tree::Node;

const PI_GPIOS: [&str; 3] = [
    "brcm,bcm2835-gpio",
    "brcm,bcm2711-gpio",
    "raspberrypi,rp1-gpio",
];

/// Each property, and the parameters for its lines. Ours are named as in Raspberry Pi's overlays.
const PINS: [(&str, &[&str]); 5] = [
    ("data-gpios", &["pin_d4", "pin_d5", "pin_d6", "pin_d7"]),
    ("rs-gpios", &["pin_rs"]),
    ("enable-gpios", &["pin_en"]),
    ("rw-gpios", &["pin_rw"]),
    ("backlight-gpios", &["pin_bl"]),
];

/// The arguments of `lcdctl enable` for the same wiring, if one of our overlays can have it.
fn arguments(tree: &Node, node: &Node) -> Option<String> {
    let phandle = node.cell("data-gpios")?;
    let controller = tree.find(phandle)?;
    let is_a = |kinds: &[&str]| kinds.iter().any(|it| controller.is_compatible(it));
    let is_backpack = is_a(&["nxp,pcf8574", "nxp,pcf8574a"]);
    let mut words = match is_backpack {
        true => format!("st7066u-pcf8574 addr={:#x}", controller.cell("reg")?),
        false if is_a(&PI_GPIOS) && !node.has("rw-gpios") => "st7066u".into(),
        false => return None,
    };
    for (property, names) in PINS.iter().filter(|it| node.has(it.0)) {
        let cells = node.cells(property);
        if cells.len() != 3 * names.len() {
            return None;
        }
        for (name, gpio) in names.iter().zip(cells.chunks(3)) {
            words += &format!(" {name}={}", gpio[1]);
            match (gpio[0] == phandle, gpio[2] & 1) {
                (true, 0) => {}
                (true, _) if is_backpack && *name == "pin_bl" => words += " backlight_active_low",
                _ => return None,
            }
        }
    }
    if !node.has("backlight-gpios") {
        words += " backlight=off";
    }
    for side in ["width", "height"] {
        let size = node.cell(&format!("display-{side}-chars"))?;
        words += &format!(" display_{side}={size}");
    }
    Some(words)
}

/// Returns whether there is such a display. That is a problem only if we have no panel at all.
pub fn check(tree: &Node, is_problem: bool, report: &mut Report) -> bool {
    let mut nodes = tree.walk();
    nodes.retain(|node| node.is_compatible("hit,hd44780") && node.is_enabled());
    for node in &nodes {
        let finding = format!("{node} (hit,hd44780) is for Linux's own driver, not for these");
        let remedy = match arguments(tree, node) {
            Some(arguments) => format!(
                "To move it over, take the dtoverlay=hd44780 line and its parameters out of \
                 config.txt, run\n`sudo lcdctl enable --force {arguments}`,\nand reboot."
            ),
            None => "To move it over, make its compatible \"sitronix,st7066u\". The other \
                properties stay."
                .into(),
        };
        match is_problem {
            true => report.problem("overlay", &finding, &remedy),
            false => report.note("overlay", &format!("{finding}\n{remedy}")),
        }
    }
    !nodes.is_empty()
}
