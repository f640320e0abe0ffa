// SPDX-License-Identifier: GPL-2.0

//! What `enable` and `disable` print.

use super::clashes::Wired;
use crate::boot::files::{Change, Files};
use anyhow::Result;
use lcd_overlay::wiring::{connections, needs_level_shifter};

fn lines(contents: Option<&[u8]>) -> Vec<String> {
    let text = String::from_utf8_lossy(contents.unwrap_or_default());
    (text.trim_start_matches('\u{feff}').lines().map(Into::into)).collect()
}

fn difference(change: &Change) -> String {
    let (old, new) = (lines(change.old.as_deref()), lines(change.new));
    let same = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let (mut removed, mut added) = (old[same..].to_vec(), new[same..].to_vec());
    removed.retain(|line| {
        let twin = added.iter().position(|it| it == line);
        twin.map(|index| added.remove(index)).is_none()
    });
    let removed = removed.into_iter().map(|line| format!("  - {line}\n"));
    (removed.chain(added.into_iter().map(|line| format!("  + {line}\n")))).collect()
}

/// Describes the pending changes, but for those to our own records.
pub fn changes(files: &Files) -> Result<String> {
    let describe = |change: &Change| match (change.path, &change.old, change.new) {
        (path, _, None) => format!("{path}: removed\n"),
        (path, None, _) if change.is_overlay() => format!("{path}: new\n"),
        (path, _, _) if change.is_overlay() => format!("{path}: replaced\n"),
        (path, _, _) => format!("{path}:\n{}", difference(change)),
    };
    Ok((files
        .changes()?
        .iter()
        .filter(|it| !it.is_record())
        .map(describe))
    .collect())
}

pub fn wiring(panel: &Wired) -> String {
    let connections = connections(panel.module, &panel.wires);
    let row = |pin: &str, name: &str, end: &str| format!("  {pin:6} {name:17} {end}\n");
    let mut text =
        format!("Wiring of the {}:\n", panel.module.title) + &row("Pin", "Signal", "Goes to");
    for it in &connections {
        text += &row(it.number, &it.name, &it.end.to_string());
    }
    if needs_level_shifter(&connections) {
        text += "This is a 5 V module: its signals need a level shifter.\n";
    }
    text
}
