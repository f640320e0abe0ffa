// SPDX-License-Identifier: GPL-2.0

//! Gives an overlay of any flavour the parameters that Raspberry Pi's loader gives an `rpi` one.
//!
//! The `__overrides__` of the `rpi` overlays are the one definition of what a parameter does. The
//! other flavours have the same labels on the same nodes. This covers the kinds of entry that our
//! overlays use: strings, 32-bit cells, flags and fragment switches.

use crate::{
    board::{Header, Pin},
    overlay::Overlay,
    tree::{cell_at, text_at, Node},
    values::{number, Settings},
};
use anyhow::{ensure, Context, Result};

const OVERRIDES: &str = "__overrides__";
const PADS: &str = "pinctrl-single,pins";

/// The names of an `rpi` overlay's parameters.
pub fn names(declared: &Overlay) -> Vec<&str> {
    let overrides = declared.root.find(OVERRIDES).into_iter();
    (overrides.flat_map(|node| node.properties.keys().map(String::as_str))).collect()
}

/// What a parameter acts on: pairs of a node's label, or none for a fragment switch, and a target.
fn targets<'a>(declared: &'a Overlay, name: &str) -> Option<Vec<(Option<&'a str>, &'a str)>> {
    let entry = declared.root.find(OVERRIDES)?.properties.get(name)?;
    let phandles = declared.root.phandles();
    let (mut at, mut found) = (0, Vec::new());
    while let Some(phandle) = cell_at(entry, at) {
        let label = match phandle {
            0 => None,
            _ => Some(
                declared
                    .root
                    .find(phandles.get(&phandle)?)?
                    .labels
                    .first()?,
            ),
        };
        let target = text_at(entry, at + 4)?;
        at += 4 + target.len() + 1;
        found.push((label.map(String::as_str), target));
    }
    Some(found)
}

/// The overlay after these settings, without parameters and so fit for any loader.
pub fn apply(
    original: &Overlay,
    declared: &Overlay,
    header: Header,
    settings: &Settings,
) -> Result<Overlay> {
    let mut overlay = original.clone();
    // The BeagleBone's pins that are given up, and those that take their places.
    let mut moves = Vec::new();
    for (name, value) in settings {
        let fails = || format!("the overlay cannot take {name}={value}");
        for (label, target) in targets(declared, name).with_context(fails)? {
            ensure!(
                label.is_none() || !target.contains(['.', ';', '#', '!', '[', '=', '{']),
                fails()
            );
            let done = match label {
                None => switch_fragments(&mut overlay, target, value),
                Some(label) if header == Header::BeagleBone && name.ends_with("_pin") => {
                    move_pin(&mut overlay, label, target, value, &mut moves)
                }
                Some(label) => node(&mut overlay, label).and_then(|it| set(it, target, value)),
            };
            done.with_context(fails)?;
        }
    }
    if settings.get("backlight").and_then(|value| number(value)) == Some(0) {
        let lcd = original.labelled("lcd");
        let pin = lcd.and_then(|lcd| gpio(lcd, "backlight-gpios", 0, header));
        moves.splice(..0, pin.map(|pin| (pin, None)));
        if let Some(lcd) = overlay.labelled_mut("lcd") {
            lcd.remove("backlight");
            lcd.remove("backlight-gpios");
            lcd.remove("post-init-providers");
        }
    }
    move_pads(&mut overlay, &moves);

    let fragments = &mut overlay.root.children;
    fragments.retain(|node| node.find("__overlay__").is_some());
    // Raspberry Pi's loader ignores a phandle on a fragment's body. libfdt would copy it.
    for body in fragments.iter_mut().flat_map(|node| &mut node.children) {
        body.remove("phandle");
    }
    Ok(overlay)
}

/// The header pin of the GPIO that starts at this byte of a property.
pub(crate) fn gpio(node: &Node, property: &str, offset: usize, header: Header) -> Option<Pin> {
    let controller = node.references.get(&(property.into(), offset))?.as_ref()?;
    header.gpio(
        controller,
        cell_at(node.properties.get(property)?, offset + 4)?,
    )
}

fn node<'a>(overlay: &'a mut Overlay, label: &str) -> Option<&'a mut Node> {
    // Only `rpi` keeps the panel's link to its backlight in a fragment of its own.
    let is_in_panel = label == "lcd_backlight_link" && overlay.labelled(label).is_none();
    overlay.labelled_mut(if is_in_panel { "lcd" } else { label })
}

fn set(node: &mut Node, target: &str, value: &str) -> Option<()> {
    if let Some(flag) = target.strip_suffix('?') {
        match number(value)? {
            0 => node.remove(flag),
            _ => node.set_cells(flag, &[]),
        }
    } else if let Some((property, offset)) = target.split_once(':') {
        let (index, value) = (usize::from(offset.parse::<u8>().ok()? / 4), number(value)?);
        let mut cells = node.cells(property);
        cells.resize(cells.len().max(index + 1), 0);
        cells[index] = value;
        node.set_cells(property, &cells);
        if let ("reg", Some((stem, _))) = (property, node.name.split_once('@')) {
            node.name = format!("{stem}@{value:x}");
        }
    } else {
        node.set_text(target, value);
    }
    Some(())
}

/// `=N` turns fragment N on if the value is true, and `!N` if it is false. A flavour that has no
/// such fragment has no need of it.
fn switch_fragments(overlay: &mut Overlay, switches: &str, value: &str) -> Option<()> {
    let value = number(value)? != 0;
    let numbers = switches.split(['=', '!']).skip(1);
    for (operator, number) in switches.matches(['=', '!']).zip(numbers) {
        if let Some(fragment) = overlay.root.find_mut(&format!("fragment@{number}")) {
            let on = value == (operator == "=");
            fragment.children.first_mut()?.name =
                if on { "__overlay__" } else { "__dormant__" }.into();
        }
    }
    Some(())
}

type Move = (Pin, Option<Pin>);

/// On a BeagleBone, another pin can also mean another GPIO controller.
fn move_pin(
    overlay: &mut Overlay,
    label: &str,
    target: &str,
    value: &str,
    moves: &mut Vec<Move>,
) -> Option<()> {
    let (property, offset) = target.split_once(':')?;
    if !property.ends_with("gpios") {
        // This is a Pi's pin group, whose part `move_pads` plays.
        return Some(());
    }
    let (node, header) = (node(overlay, label)?, Header::BeagleBone);
    let offset = offset.parse::<usize>().ok()?.checked_sub(4)?;
    let (old, new) = (gpio(node, property, offset, header)?, header.pin(value)?);
    moves.push((old, Some(new)));
    let controller = Some(format!("gpio{}", new.bank));
    node.references
        .insert((property.into(), offset), controller);
    set(node, target, &new.line.to_string())
}

/// All pads move in one pass, so that two pins can change places.
fn move_pads(overlay: &mut Overlay, moves: &[Move]) {
    for label in ["lcd_pins", "lcd_backlight_pins"] {
        let Some(group) = overlay.labelled_mut(label).filter(|it| it.has(PADS)) else {
            continue;
        };
        let mut pads = Vec::new();
        for pad in group.cells(PADS).chunks_exact(3) {
            match moves.iter().find(|(old, _)| old.pad * 4 == pad[0]) {
                Some((_, Some(new))) => pads.extend([new.pad * 4, pad[1], pad[2]]),
                Some((_, None)) => {}
                None => pads.extend(pad),
            }
        }
        group.set_cells(PADS, &pads);
    }
}
