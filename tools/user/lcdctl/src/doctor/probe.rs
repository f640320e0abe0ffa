// SPDX-License-Identifier: GPL-2.0

//! Did the node become a device, and did the driver take it?

use super::{case::Case, report::Report};
use crate::{panel::Panel, system::Device};

const DEFERRED: &str = "/sys/kernel/debug/devices_deferred";

/// Returns why a device's probe is put off, if it is.
fn deferral(case: &Case, device: &Device) -> Option<String> {
    case.system.read(DEFERRED)?.lines().find_map(|line| {
        let (name, reason) = line.split_once('\t').unwrap_or((line, ""));
        let reason = Some(reason.trim()).filter(|reason| !reason.is_empty());
        (name == device.name).then(|| reason.unwrap_or("no reason given").into())
    })
}

/// Lists what the node refers to and that has no driver, each on a new line.
fn absent_suppliers(case: &Case) -> String {
    let properties = [
        "backlight",
        "vdd-supply",
        "vop-supply",
        "io-channels",
        "reset-gpios",
        "dc-gpios",
        "data-gpios",
    ];
    let describe = |property| {
        let supplier = case.tree.find(case.node.cell(property)?)?;
        let state = match case.device_of(&supplier) {
            _ if !supplier.is_enabled() => "is disabled",
            Some(device) if device.driver().is_none() => "has no driver",
            // A node without a device of its own, such as one regulator of many, may be fine.
            _ => return None,
        };
        let compatible = supplier.strings("compatible").join(" ");
        Some(format!(
            "\n{property} refers to {supplier} ({compatible}), which {state}"
        ))
    };
    properties.into_iter().filter_map(describe).collect()
}

/// Returns the panel if our driver has the device, and otherwise says why not.
pub fn check_device<'a>(
    case: &Case<'a>,
    device: &Device,
    module_is_loaded: bool,
    report: &mut Report,
) -> Option<Panel<'a>> {
    let (name, ours) = (&device.name, case.driver.name);
    match device.driver() {
        Some(driver) if driver == ours => {
            report.ok("probe", &format!("{name} is bound to {ours}"));
            return Panel::of(case.system, device.clone());
        }
        Some(driver) => report.problem(
            "probe",
            &format!("{name} is bound to {driver}, not to {ours}"),
            "Clear the device's driver_override or blacklist that driver, and reboot.",
        ),
        None if module_is_loaded => explain_unbound(case, device, report),
        None => {}
    }
    None
}

fn explain_unbound(case: &Case, device: &Device, report: &mut Report) {
    let name = &device.name;
    let suppliers = absent_suppliers(case);
    let complaints = case.log.about(name);
    let supply = "Enable what it waits for, and load its driver. The probe then goes on by itself.";
    if let Some(reason) = deferral(case, device) {
        let finding = format!("{name} is deferred: {reason}{suppliers}");
        report.problem("probe", &finding, supply);
    } else if !complaints.is_empty() {
        report.problem(
            "probe",
            &format!("{name} failed to probe{complaints}"),
            "Correct the property or free the pin that the log names, and reboot.",
        );
    } else if !suppliers.is_empty() {
        report.problem("probe", &format!("{name} has no driver{suppliers}"), supply);
    } else {
        let bind = format!("/sys/bus/{}/drivers/{}/bind", device.bus, case.driver.name);
        let finding = match case.log.is_readable() && case.system.read(DEFERRED).is_some() {
            true => "the kernel does not say why",
            false => "the reason needs root and a mounted debugfs",
        };
        report.problem(
            "probe",
            &format!("{name} has no driver; {finding}"),
            &format!("Run `echo {name} | sudo tee {bind}`, then this again."),
        );
    }
}

pub fn explain_missing_device(case: &Case, report: &mut Report) {
    let bus = case.node.parent().filter(|parent| parent != case.tree);
    let controller = bus.as_ref().and_then(|bus| case.device_of(bus));
    match (&bus, controller) {
        (Some(bus), _) if !bus.is_enabled() => report.problem(
            "bus",
            &format!("{bus} is disabled"),
            "Set status = \"okay\" in that node.",
        ),
        (Some(bus), Some(controller)) if controller.driver().is_none() => {
            let why = match deferral(case, controller) {
                Some(reason) => format!("; it is deferred: {reason}"),
                None => case.log.about(&controller.name),
            };
            let compatible = bus.strings("compatible").join(" ");
            report.problem(
                "bus",
                &format!("the controller {} has no driver{why}", controller.name),
                &format!("Load the driver for {compatible}, and see that its pins are free."),
            );
        }
        _ => {
            let of_controller = controller.map(|it| case.log.about(&it.name));
            let complaints =
                of_controller.unwrap_or_default() + &case.log.about(&case.node.to_string());
            report.problem(
                "bus",
                &format!("the kernel made no device from the node{complaints}"),
                "Put the node at the root or under its bus, with a reg that the bus has.",
            );
        }
    }
}
