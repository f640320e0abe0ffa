// SPDX-License-Identifier: GPL-2.0

//! No overlay claims a pin twice, and the checker notices when one does.

use lcd_dtcheck::{
    board::{all_applied, Board},
    pins,
    tool::{self, cache, linux},
    tree::{Expect, Node},
};
use std::{fs, path::PathBuf};

fn faults(board: Board, blob: &[u8]) -> String {
    pins::faults(&Node::parse(board.base()), &Node::parse(blob)).join("\n")
}

#[track_caller]
fn assert_caught(board: Board, overlay: &str, change: &str, expected: &str) {
    let faults = faults(board, &board.with(overlay).changed(change));
    assert!(faults.contains(expected), "no `{expected}` in:\n{faults}");
}

#[test]
fn no_overlay_has_a_pin_fault() {
    for applied in all_applied() {
        assert_eq!(
            faults(applied.board, &applied.blob),
            "",
            "{}",
            applied.title()
        );
    }
}

const SHORT_HEADERS: [&str; 3] = [
    "raspberrypi,model-a",
    "raspberrypi,model-b",
    "raspberrypi,model-b-rev2",
];

/// The Pi trees of the newest kernel's source, and those that Debian builds of the oldest.
fn every_pi_tree() -> Vec<(PathBuf, Vec<u8>)> {
    let of_pis = |directory: PathBuf, extension| {
        let mut files = tool::files(&directory, extension);
        files.retain(|file| {
            file.file_name()
                .unwrap()
                .to_string_lossy()
                .contains("-rpi-")
        });
        assert!(files.len() >= 9, "{}", directory.display());
        files
    };
    let sources =
        ["arm", "arm64"].map(|it| of_pis(linux(&format!("arch/{it}/boot/dts/broadcom")), "dts"));
    let built =
        ["lts/dtbs/broadcom", "armv6/dtbs"].map(|it| of_pis(cache("kernels").join(it), "dtb"));
    let sources = sources
        .concat()
        .into_iter()
        .map(|file| (file.clone(), tool::compile_file(&file)));
    let built = built
        .concat()
        .into_iter()
        .map(|file| (file.clone(), fs::read(file).unwrap()));
    sources.chain(built).collect()
}

#[test]
fn no_overlay_has_a_pin_fault_on_any_pi_of_any_kernel() {
    let mut found = Vec::new();
    for (file, blob) in every_pi_tree() {
        let base = Node::parse(&blob);
        let board = match base.texts("compatible").pop().unwrap() {
            "brcm,bcm2712" | "brcm,bcm2712-d0" => Board::Pi5,
            "brcm,bcm2711" => Board::Pi4,
            _ => Board::Pi3,
        };
        if board == Board::Pi5 && file.ends_with("lts/dtbs/broadcom/bcm2712-rpi-5-b.dtb") {
            // The manual says that this tree has no header at all.
            assert!(base
                .walk(|_| true)
                .iter()
                .all(|(path, _)| !path.contains("pci")));
            continue;
        }
        for name in board.overlays().keys().filter(|name| board.takes(name)) {
            // The test's output is shown if the overlay does not apply at all.
            println!("{name} on {}", file.display());
            let mut faults = pins::faults(&base, &Node::parse(&board.load(&blob, name)));
            // These boards have an LED on GPIO 16, and too short a header to wire that overlay.
            if SHORT_HEADERS.contains(&base.text("compatible").unwrap()) {
                faults.retain(|it| !(it.starts_with("pin 16 ") && it.contains("/leds/")));
            }
            found.extend(
                faults
                    .first()
                    .map(|it| format!("{name} on {}: {it}", file.display())),
            );
        }
    }
    assert!(
        found.is_empty(),
        "{} faults:\n{}",
        found.len(),
        found.join("\n")
    );
}

#[test]
fn a_pin_that_the_gpio_node_claims_for_itself_is_caught() {
    let claim = "&gpio { pinctrl-names = \"default\"; pinctrl-0 = <&alt0>; };";
    assert_caught(Board::Pi3, "rx12864a1", claim, "pin 10 of");
}

#[test]
fn an_empty_pin_state_is_caught() {
    let state = "&gpio { pinctrl-0 = <>; };";
    assert_caught(Board::Pi3, "rx12864a1", state, "is empty");
}

#[test]
fn an_spi_panel_and_the_text_module_fit_on_one_board() {
    for board in [Board::Pi3, Board::Pi4, Board::BeagleBone, Board::PiStandIn] {
        let both = board.load(&board.with("rx12864a1").blob, "rc1602b");
        assert_eq!(faults(board, &both), "", "{board:?}");
    }
}

#[test]
fn a_gpio_in_two_properties_is_caught() {
    let twice = "pin 25 of /soc/gpio@7e200000 is claimed twice";
    assert_caught(
        Board::Pi3,
        "rx12864a1",
        "&lcd { dc-gpios = <&gpio 25 0>; };",
        twice,
    );
    assert_caught(
        Board::Pi3,
        "rx12864a1",
        "&lcd_backlight { gpios = <&gpio 25 0>; };",
        twice,
    );
}

#[test]
fn a_gpio_in_another_nodes_pin_group_is_caught() {
    assert_caught(
        Board::Pi3,
        "rc1602b",
        "&lcd { rs-gpios = <&gpio 14 0>; };",
        "serial@7e215040",
    );
    // The eMMC's first data line, which only gpio-ranges connects with its pad.
    assert_caught(
        Board::BeagleBone,
        "rc1602b",
        "&lcd { rs-gpios = <&gpio1 0 0>; };",
        "mmc@0",
    );
}

#[test]
fn a_pin_in_two_groups_is_caught() {
    let enable = |label| format!("&{label} {{ status = \"okay\"; }};");
    assert_caught(Board::Pi3, "rfc350x", &enable("i2c1"), "pin 2 of");
    assert_caught(Board::Pi4, "rfc350x-pi4", &enable("i2c0mux"), "pin 0 of");
    assert_caught(
        Board::BeagleBone,
        "rfc350x",
        &enable("tda19988"),
        "tda19988@70",
    );
    // This group is in the Pi 4's newer notation.
    let uart = "&uart3 { status = \"okay\"; pinctrl-0 = <&uart3_gpio4>; };";
    assert_caught(Board::Pi4, "rfc350x-pi4", uart, "pin 4 of");
}

#[test]
fn a_beaglebone_gpio_that_is_not_muxed_is_caught() {
    let unmuxed = "is not muxed as a GPIO by /rc1602b";
    assert_caught(
        Board::BeagleBone,
        "rc1602b",
        "&lcd { rs-gpios = <&gpio1 29 0>; };",
        unmuxed,
    );
    let wrong_mode = "&lcd_backlight_pins { pinctrl-single,pins = <0x48 0 6>; };";
    assert_caught(
        Board::BeagleBone,
        "rx12864a1",
        wrong_mode,
        "is not muxed as a GPIO",
    );
}

#[test]
fn a_chip_select_shared_with_spidev_is_caught() {
    assert_caught(
        Board::PiStandIn,
        "rx12864a1",
        "&spidev0 { status = \"okay\"; };",
        "chip select 0",
    );
}
