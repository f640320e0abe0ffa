// SPDX-License-Identifier: GPL-2.0

//! Stands in for Raspberry Pi's loader, which Debian does not package, with `lcdctl`'s own code.

use lcd_overlay::{board::Header, overlay::Overlay, parameters, values::Settings};

pub fn settings(pairs: &[(&str, &str)]) -> Settings {
    let owned = |&(name, value): &(&str, &str)| (name.into(), value.into());
    pairs.iter().map(owned).collect()
}

/// The names of an `rpi` overlay's parameters.
pub fn names(overlay: &[u8]) -> Vec<String> {
    let overlay = Overlay::from_blob(overlay).unwrap();
    Vec::from_iter(parameters::names(&overlay).into_iter().map(String::from))
}

/// An `rpi` overlay after `NAME=VALUE` for each pair, ready for libfdt to apply.
pub fn set(overlay: &[u8], pairs: &[(&str, &str)]) -> Vec<u8> {
    let overlay = Overlay::from_blob(overlay).unwrap();
    let changed = parameters::apply(&overlay, &overlay, Header::Pi, &settings(pairs));
    changed.unwrap().to_blob()
}
