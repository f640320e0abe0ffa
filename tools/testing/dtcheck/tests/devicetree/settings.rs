// SPDX-License-Identifier: GPL-2.0

//! The overlays that `lcdctl enable` makes from parameters, on the kernel's own trees.

use lcd_dtcheck::{
    board::{all_applied, Applied, Board},
    parameters, pins, schema, tool,
    tree::{Expect, Node},
};
use lcd_overlay::{
    board::Header,
    modules::{Module, MODULES},
    overlay::Overlay,
    setup::Setup,
    values::{self, Kind},
    wiring,
};

fn load(board: Board, mut setup: Setup) -> Vec<u8> {
    board.shipped().check(&mut setup).unwrap();
    let overlay = board.shipped().build(&setup).unwrap();
    tool::apply(board.base(), &overlay.to_blob())
}

fn names(applied: &Applied) -> Vec<String> {
    let module = applied.setup(&[]).module;
    let mut names = parameters::names(&Board::PiStandIn.overlays()[module.overlay]);
    names.retain(|name| module.canonical(name) == name);
    names
}

fn faults(board: Board, tree: &Node) -> Vec<String> {
    pins::faults(&Node::parse(board.base()), tree)
}

#[test]
fn without_settings_the_tree_is_that_of_the_shipped_overlay() {
    for applied in all_applied() {
        let tree = Node::parse(&load(applied.board, applied.setup(&[])));
        assert!(tree == applied.tree, "{}", applied.title());
    }
}

/// Every parameter but the pins, at the lowest or the highest value that `lcdctl` lets through.
fn extremes(applied: &Applied, highest: bool) -> Setup {
    let controller = applied
        .tree
        .labelled("lcd")
        .texts("compatible")
        .pop()
        .unwrap();
    let mut setup = applied.setup(&[]);
    for name in names(applied) {
        let kind = values::kind(&name, controller, Header::BeagleBone);
        let [low, high] = match kind.unwrap_or_else(|| panic!("{name} has no kind")) {
            Kind::Pin => continue,
            Kind::Switch => ["off", "on"].map(String::from),
            Kind::Range(low, high) | Kind::ZeroOr(low, high) => {
                [low, high].map(|it| it.to_string())
            }
            Kind::OneOf(words) => {
                [words.split(' ').next(), words.rsplit(' ').next()].map(|it| it.unwrap().into())
            }
            Kind::BackpackAddress => ["0x20", "0x3f"].map(String::from),
        };
        setup
            .settings
            .insert(name, if highest { high } else { low });
    }
    // No glass is at the limit both ways, and a split row is one row.
    if highest && setup.settings.contains_key("split_row") {
        setup.settings.insert("display_height".into(), "1".into());
    }
    setup.settings.remove(values::RIVALS[usize::from(!highest)]);
    setup
}

#[test]
fn every_flavour_takes_every_parameter_as_rpi_does() {
    // What is left when the board's own part, its phandles and pins, is taken out.
    let essence = |blob: &[u8]| {
        let mut lcd = Node::parse(blob).labelled("lcd").clone();
        let is_boards = |name: &str| {
            [
                "phandle",
                "pinctrl",
                "gpios",
                "backlight",
                "bus-format",
                "providers",
            ]
            .iter()
            .any(|it| name.contains(it))
        };
        lcd.properties.retain(|name, _| !is_boards(name));
        let timing = lcd.find("panel-timing");
        let timing = timing.map(|it| (it.cell("clock-frequency"), it.cell("pixelclk-active")));
        (lcd.properties, timing)
    };
    let mut trees = Vec::new();
    for applied in all_applied() {
        for highest in [false, true] {
            let setup = extremes(applied, highest);
            let on_rpi = Setup {
                variant: "",
                ..setup.clone()
            };
            let blob = load(applied.board, setup);
            let title = format!("{}-{highest}", applied.title());
            assert_eq!(
                essence(&blob),
                essence(&load(Board::PiStandIn, on_rpi)),
                "{title}"
            );
            assert_eq!(
                faults(applied.board, &Node::parse(&blob)),
                [""; 0],
                "{title}"
            );
            if applied.board == Board::BeagleBone {
                trees.push((title, blob));
            }
        }
    }
    assert_eq!(schema::complaints(&trees), "");
}

/// The numbers of the pins that are claimed in `tree` and were not in `before`.
fn newly_claimed(before: &Node, tree: &Node) -> Vec<u32> {
    let old = pins::claims(before);
    let new = pins::claims(tree)
        .into_iter()
        .filter(|it| old.iter().all(|old| old.pin != it.pin));
    let mut numbers = Vec::from_iter(new.map(|claim| claim.pin.number));
    numbers.dedup();
    numbers
}

#[test]
fn every_pin_can_be_moved_on_every_board() {
    for applied @ Applied {
        board,
        tree: before,
        ..
    } in all_applied()
    {
        let header = board.flavour().header();
        // The BeagleBone's is in a bank that no overlay uses.
        let free = match header {
            Header::Pi if applied.name.starts_with("rfc350x") => "27",
            Header::Pi => "17",
            Header::BeagleBone => "P9_27",
        };
        let pin = header.pin(free).unwrap();
        for name in names(applied).iter().filter(|name| name.ends_with("_pin")) {
            let title = format!("{name} of {}", applied.title());
            let setup = applied.setup(&[(name, free)]);
            let tree = Node::parse(&load(*board, setup.clone()));
            assert_eq!(faults(*board, &tree), [""; 0], "{title}");
            assert_eq!(newly_claimed(before, &tree), [pin.pad], "{title}");
            assert_eq!(newly_claimed(&tree, before).len(), 1, "{title}");

            let wires = wiring::wires(
                setup.module,
                &board.shipped().build(&setup).unwrap(),
                header,
            );
            let wire = wires.iter().find(|wire| wire.pin == pin).unwrap();
            assert_eq!(
                wire.signal,
                name.replace("_pin", "").replace("cs1", "cs"),
                "{title}"
            );
        }
    }
}

#[test]
fn two_pins_of_a_beaglebone_change_places_with_their_pulls() {
    let board = Board::BeagleBone;
    let setup = board
        .with("rx12864a1")
        .setup(&[("dc_pin", "P9.23"), ("reset_pin", "P9.12")]);
    let tree = Node::parse(&load(board, setup));
    assert_eq!(faults(board, &tree), [""; 0]);
    let pads = tree.labelled("lcd_pins").cells("pinctrl-single,pins");
    assert_eq!(pads, [0x44, 0x30, 7, 0x78, 0x20, 7]);
}

#[test]
fn backlight_off_frees_one_pin_on_every_board() {
    for applied in all_applied() {
        if names(applied).contains(&"backlight_pin".into()) {
            let tree = Node::parse(&load(applied.board, applied.setup(&[("backlight", "off")])));
            let lcd = tree.labelled("lcd");
            assert!(!lcd.has("backlight") && !lcd.has("backlight-gpios"));
            assert_eq!(
                newly_claimed(&tree, &applied.tree).len(),
                1,
                "{}",
                applied.title()
            );
        }
    }
}

#[test]
fn two_panels_share_spi0_on_a_mainline_tree() {
    let board = Board::Pi3;
    let second = [
        ("cs", "1"),
        ("dc_pin", "23"),
        ("reset_pin", "22"),
        ("backlight", "off"),
    ];
    let overlay = board
        .shipped()
        .build(&board.with("pe12864lrf").setup(&second));
    let both = tool::apply(&board.with("rx12864a1").blob, &overlay.unwrap().to_blob());
    let tree = Node::parse(&both);
    assert_eq!(tree.labelled("spi").children.len(), 2);
    assert_eq!(faults(board, &tree), [""; 0]);
}

#[test]
fn every_row_gives_a_valid_node_with_its_own_compatible() {
    let mut trees = Vec::new();
    for board in [Board::Pi3, Board::BeagleBone, Board::PiStandIn] {
        for module in MODULES.iter().filter(|it| it.name != it.overlay) {
            let known = board.with(module.overlay);
            let blob = load(
                board,
                Setup {
                    module,
                    ..known.setup(&[])
                },
            );
            let (tree, title) = (Node::parse(&blob), format!("{}-{board:?}", module.name));
            let generic = known.tree.labelled("lcd").texts("compatible").pop();
            let compatibles = tree.labelled("lcd").texts("compatible");
            assert_eq!(compatibles.first(), Some(&module.compatible), "{title}");
            assert_eq!(compatibles.last().copied(), generic, "{title}");
            assert_eq!(faults(board, &tree), [""; 0], "{title}");
            if board == Board::Pi3 {
                trees.push((title, blob));
            }
        }
    }
    assert_eq!(schema::complaints(&trees), "");
}

#[test]
fn every_row_is_in_a_driver_and_in_the_manuals_table() {
    let read = |path: &str| std::fs::read_to_string(tool::checkout(path)).unwrap();
    let sources = lcd_manual::files("drivers", ".rs");
    let sources = String::from_iter(sources.iter().map(|file| read(file)));
    let manual = read("Documentation/user/reference/modules.md");
    for Module {
        name, compatible, ..
    } in MODULES
    {
        assert!(sources.contains(&format!("c\"{compatible}\"")), "{name}");
        let is_its_row = |line: &str| {
            [name, compatible]
                .iter()
                .all(|it| line.contains(&format!("`{it}`")))
        };
        assert!(manual.lines().any(is_its_row), "{name}");
    }
}

#[test]
fn a_damaged_overlay_is_refused_or_read_without_a_panic() {
    let blob = &Board::PiStandIn.overlays()["rx12864a1"];
    for at in 0..blob.len() {
        assert!(Overlay::from_blob(&blob[..at]).is_none(), "cut at {at}");
        let mut damaged = blob.clone();
        damaged[at] ^= 0xff;
        if let Some(overlay) = Overlay::from_blob(&damaged) {
            assert!(
                Overlay::from_blob(&overlay.to_blob()).is_some(),
                "changed at {at}"
            );
        }
    }
}
