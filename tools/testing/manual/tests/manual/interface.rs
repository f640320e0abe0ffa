// SPDX-License-Identifier: GPL-2.0

//! The drivers, the schemas, the udev rules and the manual name the same things.

use crate::assert_none;
use lcd_manual::{abi, files, pages, read};
use std::collections::BTreeSet;

/// What marks a line whose C string is the name of something other than a property.
const OTHER_NAMES: [&str; 5] = [
    "name: c\"",
    "attribute!(",
    "visit(",
    "misc::register(",
    "c\"lcd_",
];

/// Properties that the drivers look for only to refuse them.
const REFUSED: [&str; 4] = ["doubleclk", "doublescan", "interlaced", "spi-lsb-first"];

/// The one schema of the kernel's whose properties ours take over without naming them.
const PANEL_TIMING: &str =
    "linux/Documentation/devicetree/bindings/display/panel/panel-timing.yaml";

/// The C strings with which the drivers ask for properties. GPIOs and supplies may lack their suffix.
fn names_that_drivers_read() -> BTreeSet<String> {
    let mut sources = files("drivers", ".rs");
    sources.retain(|file| {
        !file.starts_with("drivers/abstractions/") && !file.ends_with("/modules.rs")
    });
    let text = String::from_iter(sources.iter().map(|file| read(file)));
    let lines = text.lines();
    let lines = lines.filter(|line| !OTHER_NAMES.iter().any(|mark| line.contains(mark)));
    let mut names = BTreeSet::new();
    for line in lines {
        let parts = Vec::from_iter(line.split('"'));
        let literals = parts.chunks_exact(2).filter(|pair| pair[0].ends_with('c'));
        names.extend(literals.map(|pair| pair[1].to_owned()));
    }
    names.retain(|name| !REFUSED.contains(&name.as_str()));
    assert!(names.contains("column-offset"), "{names:?}");
    names
}

/// The names in inline code, such as `rotation` in `rotation = <180>`.
fn names_in_the_manual() -> BTreeSet<&'static str> {
    let spans = pages().iter().flat_map(|page| &page.spans);
    spans.filter_map(|span| span.split(' ').next()).collect()
}

/// Complains of each property that the drivers read and `known` lacks.
#[track_caller]
fn assert_all_in(known: &BTreeSet<&str>) {
    assert_none(names_that_drivers_read().into_iter().map(|name| {
        let spellings = ["", "-gpios", "-supply"].map(|suffix| format!("{name}{suffix}"));
        (!spellings.iter().any(|name| known.contains(name.as_str()))).then_some(name)
    }));
}

#[test]
fn every_property_that_a_driver_reads_is_in_a_schema() {
    let cache = std::env::var("RUST_LCD_CACHE").expect("run this in the build root");
    let mut schemas = files("dt-bindings/display", ".yaml");
    schemas.push(format!("{cache}/{PANEL_TIMING}"));
    let text = String::from_iter(schemas.iter().map(|file| read(file)));
    let keys = (text.lines()).filter_map(|line| Some(line.trim().split_once(':')?.0));
    assert_all_in(&keys.collect());
}

#[test]
fn every_property_that_a_driver_reads_is_in_the_manual() {
    assert_all_in(&names_in_the_manual());
}

#[test]
fn a_driver_knows_every_vendor_property_and_compatible_in_the_manual() {
    let sources = String::from_iter(files("drivers", ".rs").iter().map(|file| read(file)));
    let vendors = "gleichmann neotec powertip raystar sitronix solomon";
    let has_vendor = |name: &&str| {
        let vendor = name.split_once(',').map(|(vendor, _)| vendor);
        vendors.split(' ').any(|known| vendor == Some(known))
    };
    let names = names_in_the_manual().into_iter().filter(has_vendor);
    let names = names.filter(|name| !name.ends_with(".yaml"));
    assert_none(
        names.map(|name| (!sources.contains(&format!("c\"{name}\""))).then(|| name.into())),
    );
}

#[test]
fn udev_opens_exactly_the_writable_attributes_to_the_video_group() {
    let attributes = abi::read("sysfs-driver-lcd");
    let writable = attributes.iter().filter(|a| a.is_writable());
    let rules = read("scripts/user/packaging/72-rust-lcd.rules").replace('\\', "");
    let (_, list) = rules.split_once("for file in").unwrap();
    let (list, _) = list.split_once(';').unwrap();
    assert_eq!(
        BTreeSet::from_iter(list.split_whitespace()),
        writable.map(abi::Attribute::name).collect()
    );
}
