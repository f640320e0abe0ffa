// SPDX-License-Identifier: GPL-2.0

//! The driver has the panel. Is it showing anything?

use super::{case::Case, i2c, report::Report};
use crate::{
    disk::{entries, file_name, read},
    drivers::Glass,
    panel::Panel,
    tree::Node,
};

pub fn check(case: &Case, panel: &Panel, report: &mut Report) {
    // The backlight follows the pipe, so it is no second problem while that is off.
    if check_pipe(panel, report) {
        check_backlight(case, report);
    }
    if panel.driver.glass != Glass::Colour {
        // Errors are no second problem while nothing answers.
        if i2c::check(case, panel, report) {
            check_errors(panel, report);
        }
        check_contrast(panel, report);
    }
}

/// Returns whether the display should be lit.
fn check_pipe(panel: &Panel, report: &mut Report) -> bool {
    let Some(output) = &panel.output else {
        report.problem(
            "pipe",
            "no DRM card has the panel",
            "Load the display controller's driver, and link its endpoint and the panel's both ways.",
        );
        return false;
    };
    let card = &output.card;
    let master = output.master(panel.system);
    let user = master
        .as_ref()
        .map(|master| format!(", and belongs to {master}"));
    let user = user.unwrap_or_default();
    match (&panel.text_device, output.is_on()) {
        (Some(text), false) => report.ok("pipe", &format!("the glass shows /dev/{text}")),
        (Some(text), true) => report.note("pipe", &format!("{card} covers /dev/{text}{user}")),
        (None, true) => report.ok("pipe", &format!("{card} is on{user}")),
        (None, false) => {
            let remedy = match (&master, &output.fbdev) {
                (Some(_), _) => "Have that program turn it on, or end the program.".into(),
                (None, Some(fbdev)) => {
                    format!("Run `echo 0 | sudo tee /sys/class/graphics/{fbdev}/blank`.")
                }
                (None, None) => "Start a program that draws, such as `lcdctl pattern`.".into(),
            };
            report.problem("pipe", &format!("{card} is off{user}"), &remedy);
            return false;
        }
    }
    true
}

fn check_backlight(case: &Case, report: &mut Report) {
    let Some(phandle) = case.node.cell("backlight") else {
        let is_backpack = case.node.has("reg") && case.node.is_compatible("sitronix,st7066u");
        let finding = match case.node.has("backlight-gpios") {
            true => "its state cannot be read; `lcdctl pattern` turns it on",
            false if is_backpack => "the backpack switches it; check its jumper, if it stays dark",
            false => "the node has none, so the board must power it",
        };
        return report.note("backlight", finding);
    };
    let node_of = |path: &std::path::Path| Node::at(path.join("device/of_node"));
    let found = (entries(case.system.path("/sys/class/backlight")).into_iter())
        .find(|path| node_of(path).is_some_and(|node| node.cell("phandle") == Some(phandle)));
    let Some(path) = found else {
        return report.problem(
            "backlight",
            "the one that the node refers to is missing",
            "Enable its node, and load its driver, such as gpio_backlight or pwm_bl.",
        );
    };

    let name = file_name(&path);
    let get = |file| read(path.join(file)).unwrap_or_default();
    let set = |file, value: &str| {
        format!("Run `echo {value} | sudo tee /sys/class/backlight/{name}/{file}`.")
    };
    let (brightness, most) = (get("brightness"), get("max_brightness"));
    let before = report.problems();
    if get("bl_power") != "0" {
        report.problem(
            "backlight",
            &format!("{name} is off"),
            &set("bl_power", "0"),
        );
    }
    if brightness == "0" {
        let finding = format!("{name} has a brightness of 0");
        report.problem("backlight", &finding, &set("brightness", &most));
    }
    if report.problems() == before {
        report.ok(
            "backlight",
            &format!("{name} is on, at {brightness} of {most}"),
        );
    }
}

fn check_errors(panel: &Panel, report: &mut Report) {
    match (panel.counter("errors"), panel.counter("recoveries")) {
        (Some(0), _) => report.ok("bus", "no errors"),
        (Some(errors), Some(recoveries)) => report.problem(
            "bus",
            &format!("errors: {errors}, recoveries: {recoveries}, since the driver was bound"),
            "If they go on rising, see `dmesg`, check the wires to any backpack or GPIO \
             expander, and slow the bus down.",
        ),
        _ => report.note("bus", "its error count needs root and a mounted debugfs"),
    }
}

fn check_contrast(panel: &Panel, report: &mut Report) {
    let finding = match (panel.get("vop_mv"), panel.get("contrast")) {
        (Some(vop), _) => format!("Vop is {vop} mV; `lcdctl tune` changes it"),
        (None, Some(contrast)) => format!("it is {contrast}; `lcdctl tune` changes it"),
        (None, None) => "the board sets it; turn the potentiometer on VO".into(),
    };
    report.note("contrast", &finding);
}
