// SPDX-License-Identifier: GPL-2.0

//! The `uEnv.txt` of a BeagleBoard.org image, in which the last line for a variable counts.

use super::{
    entry::{self, Entry},
    model::Applies,
    text::{value, Line},
};
use anyhow::{Context, Result};
use lcd_overlay::{board::Flavour, modules::Bus, setup::Setup};

pub const PATH: &str = "/boot/uEnv.txt";
pub const OVERLAYS: &str = "/lib/firmware/";

/// The variables that are free for any overlay. Numbers 0 to 3 would displace a cape's own.
const SLOTS: [&str; 5] = [
    "uboot_overlay_addr4",
    "uboot_overlay_addr5",
    "uboot_overlay_addr6",
    "uboot_overlay_addr7",
    "dtb_overlay",
];

/// Variables, the values that they need, and the buses that need them. An empty value unsets one.
const NEEDS: [(&str, &str, &[Bus]); 4] = [
    (
        "enable_uboot_overlays",
        "1",
        &[Bus::Gpio, Bus::Spi, Bus::I2c, Bus::Rgb],
    ),
    // It would claim the header's pins.
    (
        "enable_uboot_cape_universal",
        "",
        &[Bus::Gpio, Bus::Spi, Bus::Rgb],
    ),
    ("disable_uboot_overlay_video", "1", &[Bus::Rgb]),
    ("disable_uboot_overlay_audio", "1", &[Bus::Rgb]),
];

pub fn entries(lines: &[Line]) -> Vec<Entry> {
    let entry = |(index, line): (usize, &Line)| {
        let (key, path) = line.setting()?;
        if !key.starts_with("uboot_overlay_addr") && key != "dtb_overlay" {
            return None;
        }
        let name = path.rsplit('/').next()?.strip_suffix(".dtbo")?;
        let mut entry = Entry::new(name, line, lines)?;
        let is_overridden = value(&lines[index + 1..], &key).is_some();
        if is_overridden || !line.is_plain() || path != format!("{OVERLAYS}{name}.dtbo") {
            entry.applies = Applies::Maybe;
        }
        Some(entry)
    };
    lines.iter().enumerate().filter_map(entry).collect()
}

/// What these panels need besides their overlays, and `others`, the user's lines, do not give.
pub fn needs(others: &[Line], setups: &[&Setup]) -> Vec<String> {
    let is_missing = |(key, wanted, buses): &(&str, &str, &[Bus])| {
        let plain = others
            .iter()
            .filter(|it| it.is_plain() || wanted.is_empty());
        setups.iter().any(|it| buses.contains(&it.module.bus))
            && value(plain, key).unwrap_or_default() != *wanted
    };
    let missing = NEEDS.into_iter().filter(is_missing);
    Vec::from_iter(missing.map(|(key, value, _)| format!("{key}={value}")))
}

/// Whether a line of the block is one that is there for all panels.
pub fn is_shared(line: &Line) -> bool {
    (NEEDS.iter()).any(|(key, value, _)| line.text == format!("{key}={value}"))
}

/// The line for the panel that comes after `earlier` others in the block.
pub fn load(others: &[Line], setup: &Setup, earlier: usize) -> Result<String> {
    let mut free = SLOTS
        .iter()
        .filter(|it| value(others, it).is_none_or(str::is_empty));
    let slot = (free.nth(earlier))
        .with_context(|| format!("{PATH} has no room: it sets all of {}", SLOTS.join(", ")))?;
    let name = entry::overlay_name(setup, Flavour::BeagleBone);
    Ok(format!("{slot}={OVERLAYS}{name}.dtbo"))
}
