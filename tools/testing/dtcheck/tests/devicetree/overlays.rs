// SPDX-License-Identifier: GPL-2.0

//! What the overlays say beyond their pins: backlight, pixel clock and the display's graph.

use lcd_dtcheck::{
    board::{all_applied, Applied, Board},
    tool,
    tree::{parent, Expect, Node},
};
use lcd_overlay::modules::{Bus, MODULES};

fn tft_overlays() -> Vec<&'static Applied> {
    let found: Vec<_> = all_applied()
        .iter()
        .filter(|a| a.name.starts_with("rfc350x"))
        .collect();
    assert_eq!(found.len(), 10);
    found
}

#[test]
fn every_board_has_every_module_on_every_bus() {
    let expected = "aip31068 erm19264 ge-g12864a pe12864lrf rc1602b rc1602b-8bit rc1602b-pcf8574 \
                    rfc350x rfc350x-24bit rx12864a1 rx12864a1-6800 rx12864a1-8080 st7032 \
                    text40x4";
    for board in [Board::Pi3, Board::Pi4, Board::BeagleBone, Board::PiStandIn] {
        let applied = all_applied()
            .iter()
            .filter(|applied| applied.board == board);
        let mut names: Vec<_> = applied.map(|a| a.name.trim_end_matches("-pi4")).collect();
        names.sort();
        names.dedup();
        assert_eq!(names.join(" "), expected, "{board:?}");
    }
}

/// When the mainline tree gains one of these buses, its overlays are due.
#[test]
fn the_mainline_pi_5_has_every_module_that_its_tree_has_a_bus_for() {
    let tree = Node::parse(Board::Pi5.base());
    let rp1 = tree.at(parent(tree.path_of("rp1_gpio")));
    let has = |bus| rp1.children.iter().any(|node| node.name.starts_with(bus));
    for module in MODULES {
        let has_bus = match module.bus {
            Bus::Gpio => true,
            Bus::Spi => has("spi@"),
            Bus::I2c => has("i2c@"),
            Bus::Rgb => has("dpi@"),
        };
        let overlay = format!("{}-pi5", module.overlay);
        assert_eq!(Board::Pi5.shipped().has(&overlay), has_bus, "{overlay}");
    }
}

#[test]
fn the_display_and_its_bus_are_enabled() {
    for applied @ Applied { tree, .. } in all_applied() {
        let enabled = tree.walk(Node::is_enabled);
        assert!(
            enabled.iter().any(|(path, _)| path == tree.path_of("lcd")),
            "{}",
            applied.title()
        );
    }
}

/// gpio-backlight takes its first state from the level on its pin.
#[test]
fn a_backlight_starts_dark() {
    let lit: Vec<_> = all_applied()
        .iter()
        .filter(|a| a.tree.labelled("lcd").has("backlight"))
        .collect();
    assert!(!lit.is_empty());
    for applied @ Applied { tree, .. } in lit {
        let phandles = tree.phandles();
        let backlight = tree.at(&phandles[&tree.labelled("lcd").cell("backlight").unwrap()]);
        let group = tree.at(&phandles[&backlight.cell("pinctrl-0").unwrap()]);
        let reads_low = match applied.board {
            // Receiver on, pull enabled, pulling down.
            Board::BeagleBone => group.cells("pinctrl-single,pins")[1] & 0x38 == 0x20,
            _ => group.cells("brcm,function") == [0] && group.cells("brcm,pull") == [1],
        };
        assert!(
            reads_low && backlight.cells("gpios")[2] == 0,
            "{}",
            applied.title()
        );
    }
}

#[test]
fn the_tft_and_the_display_controller_point_at_each_other() {
    for applied @ Applied { tree, .. } in tft_overlays() {
        let phandles = tree.phandles();
        let remote = |path: &str| &phandles[&tree.at(path).cell("remote-endpoint").unwrap()];
        let ours = format!("{}/port/endpoint", tree.path_of("lcd"));
        let theirs = remote(&ours);
        let controller = tree.path_of(if applied.board == Board::BeagleBone {
            "lcdc"
        } else {
            "dpi"
        });
        assert_eq!(*remote(theirs), ours, "{}", applied.title());
        assert_eq!(parent(parent(theirs)), controller);
        assert_eq!(
            tree.at(parent(theirs)).children.len(),
            1,
            "{}",
            applied.title()
        );
        assert!(tree.at(controller).is_enabled());
    }
}

#[test]
fn the_tft_gets_a_mode_that_it_takes_and_the_board_can_make() {
    for applied in tft_overlays() {
        let title = applied.title();
        let timing = applied.tree.labelled("lcd_timing");
        let get = |name| timing.cell(name).unwrap();
        let clock_hz = get("clock-frequency");
        assert!((5_000_000..=8_000_000).contains(&clock_hz), "{title}");
        assert_eq!(get("hsync-len") + get("hback-porch"), 43, "{title}");
        assert_eq!(get("vsync-len") + get("vback-porch"), 12, "{title}");
        assert!((2..=75).contains(&get("hfront-porch")), "{title}");
        assert!((2..=37).contains(&get("vfront-porch")), "{title}");
        let line_us = f64::from(320 + 43 + get("hfront-porch")) * 1e6 / f64::from(clock_hz);
        assert!((55.0..=65.0).contains(&line_us), "{title}: {line_us}");

        let is_tilcdc = applied.board == Board::BeagleBone;
        assert_eq!(get("hsync-active"), u32::from(is_tilcdc), "{title}");
        assert_eq!(get("vsync-active"), 0, "{title}");
        if !is_tilcdc {
            let crystal_hz = if applied.name.ends_with("-pi4") {
                54_000_000
            } else {
                19_200_000
            };
            assert_eq!(crystal_hz % clock_hz, 0, "{title}");
        }
    }
}

#[test]
fn the_beaglebones_colour_wiring_suits_its_depth() {
    for (name, format, wiring) in [
        ("rfc350x", "rgb565", "straight"),
        ("rfc350x-24bit", "rgb888", "crossed"),
    ] {
        let tree = &Board::BeagleBone.with(name).tree;
        assert_eq!(
            tree.labelled("lcd").text("sitronix,bus-format"),
            Some(format)
        );
        assert_eq!(
            tree.labelled("lcdc").text("blue-and-red-wiring"),
            Some(wiring)
        );
        for path in [tree.path_of("tda19988"), tree.path_of("mcasp0"), "/sound"] {
            assert!(!tree.at(path).is_enabled(), "{name}: {path}");
        }
    }
}

/// BeagleBoard's own images start from a tree without HDMI, and add it as an overlay.
#[test]
fn the_tft_also_applies_to_a_bone_without_hdmi() {
    let base = tool::compile_file(&tool::linux(
        "arch/arm/boot/dts/ti/omap/am335x-bonegreen.dts",
    ));
    let tree = Node::parse(&tool::apply(
        &base,
        &Board::BeagleBone.overlays()["rfc350x"],
    ));
    assert!(tree.labelled("lcdc").is_enabled());
    assert_eq!(
        lcd_dtcheck::pins::faults(&Node::parse(&base), &tree),
        [""; 0]
    );
}
