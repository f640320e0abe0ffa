// SPDX-License-Identifier: GPL-2.0

//! The bindings are sound, accept what we ship and refuse what the drivers refuse.

use lcd_dtcheck::{
    board::{all_applied, Board},
    schema,
    tree::{Expect, Node},
};
use lcd_manual::checkout;
use std::{collections::BTreeSet, fs};

#[test]
fn dt_schema_accepts_the_bindings() {
    assert_eq!(schema::binding_complaints(schema::gather().path()), "");
}

#[test]
fn a_misspelt_keyword_in_a_binding_is_caught() {
    let directory = schema::gather();
    let file = directory.path().join("display/neotec,nt7108.yaml");
    fs::write(
        &file,
        fs::read_to_string(&file)
            .unwrap()
            .replace("maxItems", "maxitems"),
    )
    .unwrap();
    assert!(schema::binding_complaints(directory.path()).contains("maxitems"));
}

#[test]
fn each_controller_has_valid_examples() {
    let mut trees = Vec::new();
    for binding in schema::bindings() {
        let name = binding.file_stem().unwrap().to_str().unwrap();
        if name.contains(',') {
            let blob = schema::examples(&binding);
            let tree = Node::parse(&blob);
            let nodes = tree.walk(|_| true);
            assert!(
                nodes
                    .iter()
                    .any(|(_, n)| n.texts("compatible").contains(&name)),
                "{name}"
            );
            trees.push((name.to_owned(), blob));
        }
    }
    assert_eq!(trees.len(), 7);
    assert_eq!(schema::complaints(&trees), "");
}

#[test]
fn the_bindings_and_the_drivers_tables_have_the_same_compatibles() {
    let mut in_tables = BTreeSet::new();
    for folder in fs::read_dir(checkout("drivers")).unwrap() {
        let table = fs::read_to_string(folder.unwrap().path().join("modules.rs"));
        for row in table.unwrap_or_default().split("(c\"").skip(1) {
            in_tables.insert(row.split('"').next().unwrap().to_owned());
        }
    }
    let mut in_bindings = BTreeSet::new();
    for binding in schema::bindings() {
        let text = fs::read_to_string(checkout("dt-bindings").join(binding)).unwrap();
        let (_, rest) = text.split_once("\n  compatible:\n").unwrap_or_default();
        let words = rest.split("\n\n").next().unwrap().split_whitespace();
        in_bindings.extend(words.filter(|word| word.contains(',')).map(String::from));
    }
    assert!(in_tables.contains("raystar,rx12864a1"), "{in_tables:?}");
    let unbound = Vec::from_iter(in_tables.difference(&in_bindings));
    assert!(
        unbound.is_empty(),
        "add {unbound:?} under `compatible` in its controller's binding, in dt-bindings/display/"
    );
    let unlisted = Vec::from_iter(in_bindings.difference(&in_tables));
    assert!(
        unlisted.is_empty(),
        "add {unlisted:?} to its driver's table, in drivers/*/modules.rs"
    );
}

#[test]
fn our_nodes_are_valid_on_every_board() {
    let bindings = schema::bindings();
    for applied in all_applied() {
        // A node that no binding selects would pass unseen.
        let generic = *applied
            .tree
            .labelled("lcd")
            .texts("compatible")
            .last()
            .unwrap();
        let is_known = bindings
            .iter()
            .any(|binding| binding.ends_with(format!("{generic}.yaml")));
        assert!(is_known, "{}: {generic}", applied.title());
    }
    let trees: Vec<_> = all_applied()
        .iter()
        .map(|a| (a.title(), a.blob.clone()))
        .collect();
    assert_eq!(schema::complaints(&trees), "");
}

/// An overlay, properties to add to its node, and a word of the complaint that must follow.
#[rustfmt::skip]
const MISTAKES: &[(&str, &str, &str)] = &[
    ("rx12864a1", "contrats = <3>;", "contrats"),
    ("rx12864a1", "rotation = <45>;", "rotation"),
    ("rx12864a1", "refresh-ms = <99>;", "refresh-ms"),
    ("rx12864a1", "dither = \"random\";", "dither"),
    ("rx12864a1", "contrast = <64>;", "contrast"),
    ("rx12864a1", "bias = \"1/5\";", "bias"),
    ("rx12864a1", "vop-microvolt = <13000001>;", "vop-microvolt"),
    ("rx12864a1", "contrast = <3>; vop-microvolt = <9000000>;", "should not be valid"),
    ("rx12864a1", "spi-max-frequency = <21000000>;", "spi-max-frequency"),
    ("rx12864a1", "spi-cpol;", "spi-cpha"),
    ("rx12864a1", "wr-gpios = <&gpio 4 1>;", "does not allow"),
    ("rx12864a1", "sitronix,booster-ratio = <5>;", "vdd-supply"),
    ("rx12864a1", "compatible = \"sitronix,st7565p\";", "display-width-pixels"),
    ("rx12864a1", "compatible = \"raystar,rx12864a1\", \"solomon,ssd1805\";", "compatible"),
    ("rx12864a1", "compatible = \"sitronix,st7565p\", \"raystar,rx12864a1\";", "compatible"),
    ("rx12864a1", "thermal-zone = \"a\"; vop-temperature-curve = <0 9000000>;", "too short"),
    ("rx12864a1", "thermal-zone = \"a\"; temperature-poll-ms = <99>;", "minimum of 100"),
    ("rx12864a1", "temperature-poll-ms = <500>;", "conditional failed"),
    ("rx12864a1-8080", "enable-gpios = <&gpio 4 0>;", "enable-gpios"),
    ("rx12864a1-8080", "data-gpios = <&gpio 4 0>;", "data-gpios"),
    ("rx12864a1-6800", "rd-gpios = <&gpio 4 1>;", "wr-gpios"),
    ("pe12864lrf", "vop-microvolt = <9100000>;", "solomon,vop-calibration"),
    ("pe12864lrf", "solomon,vop-calibration = <20 8000000>;", "solomon,vop-calibration"),
    ("pe12864lrf", "sitronix,resistor-ratio = <3>;", "sitronix,resistor-ratio"),
    ("ge-g12864a", "neotec,level-shifted;", "rw-gpios"),
    ("ge-g12864a", "neotec,busy-time-us = <0>;", "neotec,busy-time-us"),
    ("ge-g12864a", "vop-microvolt = <9000000>;", "vop-supply"),
    ("rc1602b", "reset-gpios = <&gpio 4 1>;", "reset-gpios"),
    ("rc1602b", "data-gpios = <&gpio 4 0>, <&gpio 5 0>;", "data-gpios"),
    ("rc1602b", "sitronix,delay-percent = <99>;", "sitronix,delay-percent"),
    ("rc1602b", "compatible = \"sitronix,st7066u\";", "display-width-chars"),
    ("rc1602b", "sitronix,backpack = \"mjkdz\";", "does not allow"),
    ("rc1602b-pcf8574", "sitronix,backpack = \"other\";", "sitronix,backpack"),
    ("rc1602b-pcf8574", "sitronix,data-pins = <1 2>;", "sitronix,data-pins"),
    ("rc1602b-pcf8574", "rs-gpios = <&gpio 4 0>;", "does not allow"),
    ("ge-g12864a", "enable-gpios = <&gpio 4 0>, <&gpio 17 0>;", "enable-gpios"),
    ("st7032", "bias = \"1/9\";", "bias"),
    ("aip31068", "contrast = <3>;", "contrast"),
    ("rfc350x", "sitronix,bus-format = \"serial-rgb888\";", "sitronix,bus-format"),
    ("rfc350x", "contrast = <64>;", "does not allow 64"),
    ("rfc350x", "panel-timing { hactive = <480>; };", "hactive"),
];

#[test]
fn mistakes_in_a_node_are_caught() {
    let wrong = |(index, (overlay, properties, _)): (usize, &(&str, &str, &str))| {
        let blob = Board::PiStandIn
            .with(overlay)
            .changed(&format!("&lcd {{ {properties} }};"));
        (index.to_string(), blob)
    };
    let trees: Vec<_> = MISTAKES.iter().enumerate().map(wrong).collect();
    let complaints = schema::complaints(&trees);
    for (index, (overlay, properties, word)) in MISTAKES.iter().enumerate() {
        let prefix = format!("{index}.dtb: ");
        let caught = complaints
            .lines()
            .any(|line| line.starts_with(&prefix) && line.contains(word));
        assert!(
            caught,
            "{overlay} with {properties} drew no `{word}` in:\n{complaints}"
        );
    }
}
