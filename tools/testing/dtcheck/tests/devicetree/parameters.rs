// SPDX-License-Identifier: GPL-2.0

//! The `config.txt` parameters, on a stand-in for Raspberry Pi's tree and a model of its loader.

use lcd_dtcheck::{
    board::Board,
    parameters, pins, schema,
    tool::{self, checkout},
    tree::{Expect, Node},
};
use lcd_overlay::modules::ALIASES;
use std::fs;

const BOARD: Board = Board::PiStandIn;

/// What a parameter must do to a node, which is given by its label.
enum Effect {
    /// Sets the cell with this index.
    Cell(&'static str, &'static str, usize),
    Text(&'static str),
    Flag(&'static str),
}

/// A valid value for a parameter, and all that it must change.
fn expectation(name: &str, lcd: &Node) -> (&'static str, Vec<Effect>) {
    use Effect::{Cell, Flag, Text};
    let cell = |value, property, index| (value, vec![Cell("lcd", property, index)]);
    let number = |value, property| cell(value, property, 0);
    let pin = |property, gpio: usize| cell("17", property, 3 * gpio + 1);
    let text = |value, property| (value, vec![Text(property)]);
    let flag = |property| ("on", vec![Flag(property)]);

    let is_backpack = lcd.has("reg");
    let name = match ALIASES.iter().find(|it| it.0 == name) {
        Some((_, usual)) if !is_backpack => usual,
        _ => name,
    };
    if let Some(bit) = name.strip_prefix("pin_d") {
        return cell("3", "sitronix,data-pins", bit.parse::<usize>().unwrap() - 4);
    }
    if let [b'd', bit @ b'0'..=b'7', b'_', b'p', b'i', b'n'] = name.as_bytes() {
        let lowest_bit = 8 - lcd.cells("data-gpios").len() / 3;
        return pin("data-gpios", usize::from(bit - b'0') - lowest_bit);
    }
    match name {
        "backlight_pin" if lcd.has("backlight") => (
            "17",
            vec![
                Cell("lcd_backlight", "gpios", 1),
                Cell("lcd_backlight_pins", "brcm,pins", 0),
            ],
        ),
        "backlight_pin" => pin("backlight-gpios", 0),
        "backlight_active_low" => number("1", "sitronix,backlight-active-low"),
        "backpack" => text("mjkdz", "sitronix,backpack"),
        "pin_rs" => number("3", "sitronix,rs-pin"),
        "pin_rw" => number("3", "sitronix,rw-pin"),
        "pin_en" => number("3", "sitronix,enable-pin"),
        "pin_bl" => number("3", "sitronix,backlight-pins"),
        "display_width" => number("20", "display-width-chars"),
        "display_height" => number("1", "display-height-chars"),
        "split_row" => flag("sitronix,split-row"),
        "booster" => number("0", "sitronix,booster"),
        "follower_ratio" => number("5", "sitronix,follower-ratio"),
        "chip" => text("nt7534", "sitronix,chip"),
        "cs3_pin" => pin("cs-gpios", 2),
        "enable2_pin" => pin("enable-gpios", 1),
        "cs_pin" | "cs1_pin" => pin("cs-gpios", 0),
        "cs2_pin" => pin("cs-gpios", 1),
        "cs_active_low" => {
            let selects = lcd.cells("cs-gpios");
            let flags = (2..selects.len()).step_by(3);
            let other = if selects[2] == 0 { "1" } else { "0" };
            (other, flags.map(|at| Cell("lcd", "cs-gpios", at)).collect())
        }
        "dc_pin" => pin("dc-gpios", 0),
        "enable_pin" => pin("enable-gpios", 0),
        "reset_pin" => pin("reset-gpios", 0),
        "rs_pin" => pin("rs-gpios", 0),
        "wr_pin" => pin("wr-gpios", 0),
        "speed" => number("8000000", "spi-max-frequency"),
        "mode3" => ("on", vec![Flag("spi-cpol"), Flag("spi-cpha")]),
        "rotation" => number("270", "rotation"),
        "invert" => flag("invert"),
        "dither" => text("ordered", "dither"),
        "fbdev_bits_per_pixel" => number("16", "fbdev-bits-per-pixel"),
        "refresh_ms" => number("1000", "refresh-ms"),
        "vop_uv" => number("9300000", "vop-microvolt"),
        "contrast" => number("40", "contrast"),
        "bias" if lcd.has("display-width-chars") => text("1/4", "bias"),
        "bias" => text("1/7", "bias"),
        "column_offset" => number("4", "column-offset"),
        "row_offset" => number("32", "row-offset"),
        "segment_reverse" => number("1", "segment-reverse"),
        "common_reverse" => number("0", "common-reverse"),
        "resistor_ratio" => number("6", "sitronix,resistor-ratio"),
        "ra_ohms" => cell("200000", "sitronix,external-resistors-ohms", 0),
        "rb_ohms" => cell("900000", "sitronix,external-resistors-ohms", 1),
        "regulator_gain" => number("5", "solomon,regulator-gain"),
        "booster_ratio" => number("3", "solomon,booster-ratio"),
        "temp_coefficient" => text("-0.20", "solomon,temperature-coefficient"),
        "cal1_contrast" => cell("20", "solomon,vop-calibration", 0),
        "cal1_uv" => cell("8000000", "solomon,vop-calibration", 1),
        "cal2_contrast" => cell("50", "solomon,vop-calibration", 2),
        "cal2_uv" => cell("9400000", "solomon,vop-calibration", 3),
        "busy_time_us" => number("50", "neotec,busy-time-us"),
        "serialize_chips" => flag("neotec,serialize-chips"),
        "top_row_d7" => flag("neotec,top-row-d7"),
        "character_rom" => text("0a", "sitronix,character-rom"),
        "encoding" => text("raw", "sitronix,encoding"),
        "delay_percent" => number("200", "sitronix,delay-percent"),
        "input_mode" => text("de", "sitronix,input-mode"),
        "clock_hz" => ("6750000", vec![Cell("lcd_timing", "clock-frequency", 0)]),
        "pixelclk_active" => ("0", vec![Cell("lcd_timing", "pixelclk-active", 0)]),
        _ => panic!("nothing says what the parameter {name} should do"),
    }
}

/// An overlay's parameters, but for those that add, drop or rename nodes and have their own tests.
fn plain_parameters(overlay: &str) -> Vec<String> {
    let mut names = parameters::names(&BOARD.overlays()[overlay]);
    names.retain(|name| !["addr", "backlight", "cs"].contains(&name.as_str()));
    names
}

fn load(overlay: &str, settings: &[(&str, &str)]) -> Vec<u8> {
    tool::apply(
        BOARD.base(),
        &parameters::set(&BOARD.overlays()[overlay], settings),
    )
}

#[test]
fn each_parameter_changes_its_own_cell_and_nothing_else() {
    for overlay in BOARD.overlays().keys() {
        let default = &BOARD.with(overlay).tree;
        for name in plain_parameters(overlay) {
            let (value, effects) = expectation(&name, default.labelled("lcd"));
            let mut expected = default.clone();
            for effect in effects {
                match effect {
                    Effect::Cell(label, property, index) => {
                        let node = expected.labelled_mut(label);
                        let mut cells = node.cells(property);
                        cells.resize(cells.len().max(index + 1), 0);
                        cells[index] = value.parse().unwrap();
                        node.set_cells(property, &cells);
                    }
                    Effect::Text(property) => {
                        expected.labelled_mut("lcd").set_text(property, value)
                    }
                    Effect::Flag(property) => expected.labelled_mut("lcd").set_cells(property, &[]),
                }
            }
            assert!(
                expected != *default,
                "{overlay}: {name}={value} is the default"
            );
            let tree = Node::parse(&load(overlay, &[(&name, value)]));
            assert!(
                tree == expected,
                "{overlay}: {name}={value} gave {:?}",
                tree.labelled("lcd")
            );
        }
    }
}

#[test]
fn what_the_parameters_set_is_valid() {
    let mut trees = Vec::new();
    for overlay in BOARD.overlays().keys() {
        let lcd = BOARD.with(overlay).tree.labelled("lcd");
        // These two exclude each other.
        for left_out in ["contrast", "vop_uv"] {
            let names = plain_parameters(overlay);
            let names = names.iter().filter(|name| *name != left_out);
            let settings: Vec<_> = names.map(|n| (n.as_str(), expectation(n, lcd).0)).collect();
            trees.push((
                format!("{overlay}-without-{left_out}"),
                load(overlay, &settings),
            ));
        }
    }
    assert_eq!(schema::complaints(&trees), "");
}

#[test]
fn cs_takes_its_chip_select_from_spidev_and_leaves_the_other() {
    for overlay in ["rx12864a1", "pe12864lrf"] {
        for (settings, cs) in [(&[][..], 0), (&[("cs", "0")], 0), (&[("cs", "1")], 1)] {
            let tree = Node::parse(&load(overlay, settings));
            assert_eq!(tree.labelled("lcd").name, format!("display@{cs}"));
            assert_eq!(tree.labelled("lcd").cells("reg"), [cs]);
            assert_eq!(tree.labelled("spidev0").is_enabled(), cs != 0);
            assert_eq!(tree.labelled("spidev1").is_enabled(), cs != 1);
        }
    }
}

#[test]
fn addr_moves_the_backpack() {
    let tree = Node::parse(&load("rc1602b-pcf8574", &[("addr", "0x3f")]));
    assert_eq!(tree.labelled("lcd").name, "display@3f");
    assert_eq!(tree.labelled("lcd").cells("reg"), [0x3f]);
}

#[test]
fn backlight_off_leaves_a_backpacks_pin_alone() {
    let tree = Node::parse(&load("rc1602b-pcf8574", &[("backlight", "off")]));
    assert_eq!(
        tree.labelled("lcd").cells("sitronix,backlight-switched"),
        [0]
    );
}

#[test]
fn backlight_off_frees_the_pin_and_leaves_no_reference() {
    for overlay in BOARD
        .overlays()
        .keys()
        .filter(|name| plain_parameters(name).contains(&"backlight_pin".into()))
    {
        let default = &BOARD.with(overlay).tree;
        assert!(
            Node::parse(&load(overlay, &[("backlight", "on")])) == *default,
            "{overlay}"
        );

        let tree = Node::parse(&load(overlay, &[("backlight", "off")]));
        let lcd = tree.labelled("lcd");
        assert!(
            !lcd.has("backlight") && !lcd.has("backlight-gpios"),
            "{overlay}"
        );
        assert!(
            tree.walk(|_| true)
                .iter()
                .all(|(path, _)| !path.contains("backlight")),
            "{overlay}"
        );
        assert!(
            pins::claims(&tree).len() < pins::claims(default).len(),
            "{overlay}"
        );
    }
}

#[test]
fn two_panels_share_spi0() {
    let second = [
        ("cs", "1"),
        ("dc_pin", "23"),
        ("reset_pin", "22"),
        ("backlight", "off"),
    ];
    for overlay in ["rx12864a1", "pe12864lrf"] {
        let overlay = parameters::set(&BOARD.overlays()[overlay], &second);
        let tree = Node::parse(&tool::apply(&BOARD.with("rx12864a1").blob, &overlay));
        let devices = tree
            .labelled("spi0")
            .children
            .iter()
            .filter(|child| child.is_enabled());
        let mut names: Vec<_> = devices.map(|device| device.name.as_str()).collect();
        names.sort();
        assert_eq!(names, ["display@0", "display@1"]);
        assert_eq!(pins::faults(&Node::parse(BOARD.base()), &tree), [""; 0]);
    }
}

#[test]
fn the_readme_is_in_raspberry_pis_format_and_lists_every_parameter() {
    let readme = fs::read_to_string(checkout("dt-bindings/overlays/rpi/README")).unwrap();
    for line in readme.lines() {
        assert!(
            line.len() <= 80 && !line.contains('\t') && !line.ends_with(' '),
            "{line}"
        );
    }
    let mut listed = Vec::new();
    for entry in readme.split("\n\n\nName:   ").skip(1) {
        let (name, rest) = entry.split_once("\nInfo:   ").unwrap();
        let load = format!("\nLoad:   dtoverlay={name},<param>=<val>\nParams: ");
        let (_, table) = rest
            .split_once(&load)
            .unwrap_or_else(|| panic!("{name}: no{load}"));
        let mut parameters = Vec::new();
        for line in format!("        {table}").lines() {
            let (parameter, text) = line.split_at(32);
            assert!(
                parameter.starts_with("        ") && !text.starts_with(' '),
                "{line}"
            );
            parameters.extend(parameter.split_whitespace().map(String::from));
        }
        parameters.sort();
        assert_eq!(
            parameters,
            parameters::names(&BOARD.overlays()[name]),
            "{name}"
        );
        listed.push(name);
    }
    assert_eq!(listed, BOARD.overlays().keys().collect::<Vec<_>>());
}
