// SPDX-License-Identifier: GPL-2.0

//! The `doctor` command: follows the chain from the kernel to the glass, and reads only.

mod case;
mod hd44780;
mod i2c;
mod kernel;
mod log;
mod probe;
mod report;
mod running;
mod wiring;

use crate::{
    boot::model::{Family, Model},
    drivers::Driver,
    enable::PI5_LIMITS,
    system::System,
    tree::Node,
};
use case::Case;
use log::Log;
use report::Report;

pub fn examine(system: &System) -> Report {
    let mut report = Report::default();
    let log = Log::read(system);
    report.section("System");
    kernel::check(system, &log, &mut report);

    let Some(tree) = system.tree() else {
        report.problem(
            "overlay",
            "this machine has no device tree",
            "The drivers find panels only through one. Boot with a device tree and the overlay.",
        );
        return report;
    };
    let with_driver = |node| Some((Driver::matching(&Node::strings(&node, "compatible"))?, node));
    let nodes: Vec<_> = tree.walk().into_iter().filter_map(with_driver).collect();
    let has_hd44780 = hd44780::check(&tree, nodes.is_empty(), &mut report);
    if nodes.is_empty() && !has_hd44780 {
        let mut remedy = String::from(
            "Run `sudo lcdctl enable MODULE`, and reboot. On a Raspberry Pi, that writes a line\n\
             such as dtoverlay=rx12864a1 to config.txt.",
        );
        let is_pi5 = Model::find(system, None).family == Some(Family::Pi5);
        if is_pi5 && !tree.children().any(|symbols| symbols.has("spi0")) {
            remedy = format!("{remedy}\n{PI5_LIMITS}");
        }
        report.problem("overlay", "the device tree has no panel in it", &remedy);
    }

    let any_enabled = nodes.iter().any(|(_, node)| node.is_enabled());
    let devices = system.devices();
    for (driver, node) in &nodes {
        report.section(&format!(
            "{node} ({})",
            node.strings("compatible").join(" ")
        ));
        if node.is_enabled() {
            let case = Case {
                system,
                devices: &devices,
                log: &log,
                tree: &tree,
                node,
                driver,
            };
            examine_panel(&case, &mut report);
        } else if any_enabled {
            report.note("overlay", "the node is disabled, so it was not checked");
        } else {
            let remedy = "Set status = \"okay\" in it.";
            report.problem("overlay", "the node is disabled", remedy);
        }
    }
    report
}

fn examine_panel(case: &Case, report: &mut Report) {
    report.ok("overlay", "the node is enabled");
    wiring::check_polarity(case, report);
    let address_is_ours = wiring::check_address(case, report);
    let loaded = kernel::check_module(case, report);
    match case.device_of(case.node) {
        Some(device) => {
            if let Some(panel) = probe::check_device(case, device, loaded, report) {
                running::check(case, &panel, report);
            }
        }
        None if address_is_ours => probe::explain_missing_device(case, report),
        None => {}
    }
}
