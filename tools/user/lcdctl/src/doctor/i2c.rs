// SPDX-License-Identifier: GPL-2.0

//! Does a text module answer at its I2C address, and if not, where does one?

use super::{case::Case, report::Report};
use crate::{drivers::Glass, panel::Panel};
use i2cdev::{
    core::{I2CMessage, I2CTransfer},
    linux::{LinuxI2CBus, LinuxI2CMessage},
};
use lcd_overlay::modules::{Bus, Module, MODULES};
use rustix::io::Errno;
use std::io;

/// Where the expanders and the text chips can be. No other address is ever called.
fn candidates() -> impl Iterator<Item = u16> {
    (0x20..=0x27).chain(0x38..=0x3f)
}

/// The address of the AIP31068, which a read is reported to hang.
const NEVER_READ: u16 = 0x3e;

/// Calls an address with an empty write, which changes nothing.
fn answers(bus: &mut LinuxI2CBus, address: u16) -> io::Result<bool> {
    let mut send = |message: LinuxI2CMessage| {
        let sent = bus.transfer(&mut [message.with_address(address)]);
        sent.map_err(io::Error::from)
    };
    let errno = |error: &io::Error| Errno::from_io_error(error);
    let result = match send(LinuxI2CMessage::write(&[])) {
        // Some controllers, such as the BeagleBone's, cannot send that.
        Err(error) if errno(&error) == Some(Errno::OPNOTSUPP) && address != NEVER_READ => {
            send(LinuxI2CMessage::read(&mut [0]))
        }
        result => result,
    };
    match result {
        Ok(_) => Ok(true),
        Err(error) => match errno(&error) {
            Some(Errno::NXIO | Errno::REMOTEIO | Errno::IO) => Ok(false),
            _ => Err(error),
        },
    }
}

/// Returns the free addresses that answer, or `None` if the panel's own does.
fn others(case: &Case, number: &str, ours: u16) -> io::Result<Option<Vec<String>>> {
    let mut bus = LinuxI2CBus::new(case.system.path(&format!("/dev/i2c-{number}")))?;
    if answers(&mut bus, ours)? {
        return Ok(None);
    }
    let mut found = Vec::new();
    for address in candidates() {
        let name = format!("{number}-{address:04x}");
        let is_free = case.devices.iter().all(|it| it.name != name);
        if is_free && answers(&mut bus, address).unwrap_or(false) {
            found.push(format!("{address:#x}"));
        }
    }
    Ok(Some(found))
}

/// Returns false if the panel is known not to answer. One with no bus error is left alone.
pub fn check(case: &Case, panel: &Panel, report: &mut Report) -> bool {
    let device = &panel.device;
    let place = device.name.split_once('-');
    let place = place.and_then(|(number, at)| Some((number, u16::from_str_radix(at, 16).ok()?)));
    let is_text = device.bus == "i2c" && case.driver.glass == Glass::Characters;
    let Some((number, ours)) = place.filter(|_| is_text && panel.counter("errors") != Some(0))
    else {
        return true;
    };
    let (finding, remedy) = match others(case, number, ours) {
        Ok(None) => {
            report.ok("answer", &format!("{ours:#x} answers"));
            return true;
        }
        Err(error) => {
            let why = match error.kind() {
                io::ErrorKind::NotFound => "run `sudo modprobe i2c-dev`, and this again".into(),
                io::ErrorKind::PermissionDenied => "run this as root".into(),
                _ => format!("look at the module, as /dev/i2c-{number} gave: {error}"),
            };
            report.note(
                "answer",
                &format!("to find the address that answers, {why}"),
            );
            return true;
        }
        Ok(Some(found)) => match &found[..] {
            [] => (
                "nor at any other that a text module can have".into(),
                "Check the supply, ground, SDA and SCL. The text appears once it answers.".into(),
            ),
            [first, ..] => (
                format!("but something does at {}", found.join(" and ")),
                format!(
                    "If that is the module, run `sudo lcdctl enable {} addr={first}`, and reboot.",
                    module_name(panel)
                ),
            ),
        },
    };
    let finding = format!("nothing answers at address {ours:#x}, {finding}");
    report.problem("answer", &finding, &remedy);
    false
}

fn module_name(panel: &Panel) -> &'static str {
    let first = panel.compatibles.first().map(String::as_str);
    let is_it = |it: &&Module| it.bus == Bus::I2c && Some(it.compatible) == first;
    MODULES.iter().find(is_it).map_or("MODULE", |it| it.name)
}
