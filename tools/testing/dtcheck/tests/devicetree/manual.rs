// SPDX-License-Identifier: GPL-2.0

//! The manual's examples of device trees, `config.txt` and `uEnv.txt`.

use lcd_dtcheck::{
    board::Board,
    parameters, pins, schema, tool,
    tree::{Expect, Node},
};
use lcd_manual::{
    blocks, devicetree,
    shell::{commands_for, Place},
};
use std::{fs, process::Command};

#[test]
fn the_manuals_fragments_are_valid() {
    let mut trees = Vec::new();
    for (index, (page, fragment)) in blocks("dts").into_iter().enumerate() {
        let base = match devicetree::is_node(fragment) {
            true => Board::Pi3.base(),
            false => &Board::Pi3.with(page.overlay()).blob,
        };
        let source = format!(
            "/dts-v1/; /plugin/;\n#include <dt-bindings/gpio/gpio.h>\n{}\n{}",
            devicetree::SURROUNDINGS,
            devicetree::place(fragment, "lcd")
        );
        let overlay = tool::compile_file(tool::holding(source.as_bytes()).path());
        let name = format!("{}-{index}", page.name());
        trees.push((name, tool::apply(base, &overlay)));
    }
    assert_eq!(schema::complaints(&trees), "");
}

/// The overlays that the lines of a `config.txt` load, each with its parameters.
fn overlays_in(config: &str) -> Vec<(&str, Vec<(&str, &str)>)> {
    let mut overlays = Vec::new();
    for (key, value) in config.lines().filter_map(|l| l.trim().split_once('=')) {
        let mut words = value.split(',');
        match key {
            "dtoverlay" => overlays.push((words.next().unwrap(), Vec::new())),
            "dtparam" => {}
            _ => continue,
        }
        assert!(key.len() + value.len() < 98, "too long: {key}={value}");
        let settings = words.map(|word| word.split_once('=').unwrap_or((word, "on")));
        let (_, earlier) = overlays.last_mut().expect("dtparam follows dtoverlay");
        earlier.extend(settings);
    }
    overlays
}

#[test]
fn the_manuals_config_txt_lines_give_valid_trees() {
    let mut configs = Vec::from_iter(blocks("ini").into_iter().map(|(_, text)| text));
    let spans = lcd_manual::pages().iter().flat_map(|page| &page.spans);
    configs.extend(spans.map(String::as_str).filter(|span| {
        let name = span.strip_prefix("dtoverlay=");
        name.is_some_and(|name| name.starts_with(char::is_lowercase))
    }));
    configs.retain(|config| config.contains("dtoverlay="));

    let board = Board::PiStandIn;
    let mut trees = Vec::new();
    for (index, config) in configs.into_iter().enumerate() {
        let mut tree = board.base().to_vec();
        for (name, settings) in overlays_in(config) {
            let overlay = board.overlays().get(name);
            let overlay = overlay.unwrap_or_else(|| panic!("no overlay {name}"));
            tree = tool::apply(&tree, &parameters::set(overlay, &settings));
        }
        let faults = pins::faults(&Node::parse(board.base()), &Node::parse(&tree));
        assert_eq!(faults, [""; 0], "{config}");
        trees.push((format!("config-{index}"), tree));
    }
    assert_eq!(schema::complaints(&trees), "");
}

#[test]
fn the_manuals_uenv_txt_lines_name_overlays_that_exist() {
    let lines = blocks("ini").into_iter().flat_map(|(_, text)| text.lines());
    let files = lines.filter_map(|line| line.split_once("=/lib/firmware/"));
    let names = Vec::from_iter(files.map(|(_, file)| file.trim_end_matches(".dtbo")));
    assert!(!names.is_empty());
    for name in names {
        assert!(Board::BeagleBone.overlays().contains_key(name), "{name}");
    }
}

#[test]
fn the_manuals_command_merges_an_overlay() {
    let [(page, command)] = &commands_for(Place::DeviceTreeTools)[..] else {
        panic!("expected one command");
    };
    let directory = tempfile::tempdir().unwrap();
    let file = |name: &str| directory.path().join(name);
    let overlay = page.overlay();
    fs::write(file("board.dtb"), Board::Pi3.base()).unwrap();
    let blob = &Board::Pi3.overlays()[overlay];
    fs::write(file(&format!("{overlay}.dtbo")), blob).unwrap();
    tool::run((Command::new("sh").args(["-c", command])).current_dir(directory.path()));
    let merged = fs::read(file("board-with-lcd.dtb")).unwrap();
    assert_eq!(Node::parse(&merged), Board::Pi3.with(overlay).tree);
}
