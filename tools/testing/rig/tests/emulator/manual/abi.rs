// SPDX-License-Identifier: GPL-2.0

//! `Documentation/ABI` lists exactly the files that the drivers make.

use lcd_manual::abi;
use lcd_rig::Guest;
use std::collections::BTreeSet;

/// Paths, and whether each can be written.
type Files = BTreeSet<(String, bool)>;

#[track_caller]
fn assert_documented(found: &Files, file: &str) {
    let attributes = abi::read(file).into_iter();
    let listed = Files::from_iter(attributes.map(|a| (a.path.clone(), a.is_writable())));
    assert_eq!(found - &listed, Files::new(), "missing from {file}");
    assert_eq!(&listed - found, Files::new(), "only in {file}");
}

/// The plain files in some directories.
fn files_in(guest: &Guest, directories: &str) -> Files {
    let listing = guest.sh(format!(
        "find {directories} -maxdepth 1 -type f -exec stat -c '%A %n' {{}} +"
    ));
    let file = |line: &str| {
        let (mode, path) = line.split_once(' ').unwrap();
        (path.into(), mode.contains('w'))
    };
    listing.lines().map(file).collect()
}

/// Unbinds every panel: what goes away with its driver is ours.
pub fn check(guest: &Guest) {
    let counters = files_in(guest, "/sys/kernel/debug/lcd-*").into_iter();
    let counters = counters.map(|(path, writable)| {
        let name = path.rsplit('/').next().unwrap();
        (format!("/sys/kernel/debug/lcd-<device>/{name}"), writable)
    });
    assert_documented(&counters.collect(), "debugfs-lcd");

    let attributes = abi::read("sysfs-driver-lcd");
    let mut found = Files::new();
    for driver in ["st7565", "ssd1805", "nt7108", "st7066u", "panel-st7272a"] {
        let nodes = guest.sh(format!("ls -d /sys/bus/*/drivers/{driver}/*/of_node"));
        for link in nodes.lines().map(|node| node.trim_end_matches("/of_node")) {
            let (drivers, device) = link.rsplit_once('/').unwrap();
            let directory = guest.sh(format!("realpath {link}"));
            let listed = |path: &str| {
                let name = path.rsplit('/').next().unwrap();
                format!("/sys/bus/<bus>/drivers/{driver}/<device>/{name}")
            };

            let bound = files_in(guest, &directory);
            for (path, _) in bound.iter().filter(|(p, _)| p.ends_with("_available")) {
                let quoted = format!("\"{}\"", guest.read(path).unwrap());
                let entry = attributes.iter().find(|a| a.path == listed(path));
                let is_told = entry.is_some_and(|a| a.description.contains(&quoted));
                assert!(is_told, "{path} is {quoted}");
            }
            guest.write(format!("{drivers}/unbind"), device).unwrap();
            let ours = &bound - &files_in(guest, &directory);
            found.extend(
                ours.iter()
                    .map(|(path, writable)| (listed(path), *writable)),
            );
        }
    }
    assert_documented(&found, "sysfs-driver-lcd");
}
