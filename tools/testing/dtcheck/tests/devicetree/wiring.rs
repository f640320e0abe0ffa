// SPDX-License-Identifier: GPL-2.0

//! The tables in `Documentation/user/reference/wiring.md` say what the overlays do.

use lcd_dtcheck::{
    board::{all_applied, Applied, Board},
    pins::{self, Pin, Use},
    tool::checkout,
    tree::{parent, Expect, Node},
};
use lcd_overlay::{
    board::Header,
    modules::MODULES,
    wiring::{self, End},
};
use std::{collections::BTreeMap, fs};

/// The pin of the 40-way header for each of GPIO 0 to 27.
const PI_HEADER: [u32; 28] = [
    27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18,
    22, 37, 13,
];

/// Pins by what drives them: a GPIO property, `backlight` or a bus.
type Wiring = BTreeMap<String, Vec<Pin>>;

fn manual() -> String {
    fs::read_to_string(checkout("Documentation/user/reference/wiring.md")).unwrap()
}

fn quoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

/// The rows of the table that follows the line `Overlays: ...` with this name in it.
fn table<'a>(manual: &'a str, overlay: &str) -> Result<Vec<Vec<&'a str>>, String> {
    let names_it =
        |line: &str| line.starts_with("Overlays: ") && quoted(line).any(|n| n == overlay);
    let lines = manual.lines().skip_while(|line| !names_it(line)).skip(4);
    let rows = lines.take_while(|line| line.starts_with('|'));
    let rows: Vec<_> = rows
        .map(|row| row.split('|').skip(1).map(str::trim).collect())
        .collect();
    if rows.is_empty() {
        return Err("no table".into());
    }
    Ok(rows)
}

fn gpio_controller<'a>(applied: &'a Applied, bank: &str) -> &'a str {
    match applied.board {
        Board::Pi5 => applied.tree.path_of("rp1_gpio"),
        _ => applied.tree.path_of(&format!("gpio{bank}")),
    }
}

/// The pin that a table calls `gpio`, provided that it is at `header`.
fn pin(applied: &Applied, gpio: &str, header: &str) -> Result<Pin, String> {
    let tree = &applied.tree;
    let (bank, line) = gpio.split_once('_').unwrap_or(("", gpio));
    let controller = gpio_controller(applied, bank);
    let line: usize = line.parse().unwrap();
    let actual = match applied.board {
        Board::BeagleBone => {
            let name = tree.at(controller).texts("gpio-line-names")[line];
            name.split(' ').next().unwrap().replace('_', ".")
        }
        _ => PI_HEADER[line].to_string(),
    };
    if actual != header {
        return Err(format!("GPIO {gpio} is at {actual}, not {header}"));
    }
    Ok(pins::gpio_pin(tree, controller, line as u32))
}

fn documented(manual: &str, applied: &Applied) -> Result<Wiring, String> {
    let lcd = applied.tree.labelled("lcd");
    let column = if applied.board == Board::BeagleBone {
        5
    } else {
        3
    };
    let mut wiring = Wiring::new();
    for row in table(manual, applied.name.trim_end_matches("-pi5"))?
        .iter()
        .filter(|row| row[column] != "-")
    {
        // A row may name alternatives, for overlays that share a table.
        let driver = quoted(row[2])
            .find(|property| lcd.has(property))
            .unwrap_or(row[2]);
        let [gpios, headers] = [column, column + 1].map(|c| row[c].split(' ').collect::<Vec<_>>());
        if gpios.len() != headers.len() {
            return Err(format!("{gpios:?} do not pair up with {headers:?}"));
        }
        for (gpio, header) in gpios.iter().zip(headers) {
            wiring
                .entry(driver.into())
                .or_default()
                .push(pin(applied, gpio, header)?);
        }
    }
    Ok(wiring)
}

fn actual(tree: &Node) -> Wiring {
    let path = |label| tree.at("/__symbols__").text(label);
    let lcd = tree.path_of("lcd");
    let bus = match path("lcd_source") {
        Some(endpoint) => Some(("RGB", parent(parent(endpoint)))),
        None if tree.at(lcd).has("spi-max-frequency") => Some(("SPI", parent(lcd))),
        None => tree.at(lcd).has("reg").then(|| ("I2C", parent(lcd))),
    };
    let mut wiring = Wiring::new();
    for claim in pins::claims(tree) {
        let owner = claim.owner.as_str();
        let driver = match (&claim.usage, bus) {
            (Use::MuxedAsGpio, _) => continue,
            (Use::Gpio(property), _) if owner == lcd => property,
            _ if Some(owner) == path("lcd_backlight") => "backlight",
            (_, Some((name, controller))) if owner == controller => name,
            _ => continue,
        };
        wiring.entry(driver.into()).or_default().push(claim.pin);
    }
    wiring
}

fn compare(manual: &str, applied: &Applied) -> Result<(), String> {
    let mut both = [documented(manual, applied)?, actual(&applied.tree)];
    // The SoC, not the tree, decides which of a bus's pins carries what.
    for (driver, pins) in both.iter_mut().flatten() {
        if !driver.ends_with("-gpios") {
            pins.sort();
        }
    }
    let [documented, actual] = both;
    if documented != actual {
        return Err(format!(
            "the manual has {documented:?}\nbut the overlay {actual:?}"
        ));
    }
    Ok(())
}

#[test]
fn the_tables_match_the_overlays() {
    let manual = manual();
    for applied in all_applied() {
        compare(&manual, applied).unwrap_or_else(|error| panic!("{}: {error}", applied.title()));
    }
}

#[test]
fn a_wrong_table_is_caught() {
    for (board, right, wrong, complaint) in [
        (Board::Pi3, "| 24 | 18 |", "| 23 | 16 |", "the manual has"),
        (Board::Pi3, "| 24 | 18 |", "| 24 | 16 |", "is at 18, not 16"),
        (Board::Pi3, "| 24 | 18 |", "| - | - |", "the manual has"),
        (
            Board::BeagleBone,
            "P9.12",
            "P9.13",
            "is at P9.12, not P9.13",
        ),
        (Board::BeagleBone, "Overlays: `rx12864a1`\n", "", "no table"),
    ] {
        let error = compare(&manual().replace(right, wrong), board.with("rx12864a1")).unwrap_err();
        assert!(error.contains(complaint), "{error}");
    }
}

/// The numbers in a table's cell such as `7`, `4-8`, `2, 19-26` or `26 or 25`.
fn numbers(cell: &str) -> Vec<u32> {
    let range = |word: &str| {
        let (first, last) = word.split_once('-').unwrap_or((word, word));
        Some(first.parse::<u32>().ok()?..=last.parse().ok()?)
    };
    cell.split([' ', ',']).filter_map(range).flatten().collect()
}

#[test]
fn lcdctl_and_the_pictures_join_the_same_pins_as_the_tables() {
    let manual = manual();
    for applied in all_applied() {
        let (setup, header) = (applied.setup(&[]), applied.board.flavour().header());
        let overlay = applied.board.shipped().build(&setup).unwrap();
        let wires = wiring::wires(setup.module, &overlay, header);
        let connections = wiring::connections(setup.module, &wires);
        let mut ours = Vec::from_iter(connections.iter().filter_map(|it| match it.end {
            End::Board(pin) => Some((pin.name(), numbers(it.number).pop())),
            _ => None,
        }));

        let column = if header == Header::Pi { 3 } else { 6 };
        let mut theirs = Vec::new();
        for row in table(&manual, applied.name.trim_end_matches("-pi5")).unwrap() {
            // The 6800 bus has the second of a row's alternatives.
            let skip = usize::from(row[0].contains("or") && applied.name.contains("6800"));
            let mut numbers = numbers(row[0]).into_iter().skip(skip);
            if row[column] != "-" && !row[1].starts_with("Not wired") {
                theirs.extend(
                    row[column]
                        .split(' ')
                        .map(|pin| (pin.to_owned(), numbers.next())),
                );
            }
        }
        ours.sort();
        theirs.sort();
        assert_eq!(ours, theirs, "{}", applied.title());
    }
}

/// The modules' pin counts, from their datasheets.
const PIN_COUNTS: [(&str, u32); 5] = [
    ("rx12864a1", 29),
    ("pe12864lrf", 11),
    ("ge-g12864a", 20),
    ("rc1602b", 16),
    ("rfc350x", 54),
];

#[test]
fn the_pinouts_and_the_manual_account_for_every_pin() {
    let manual = manual();
    for (name, count) in PIN_COUNTS {
        let all = Vec::from_iter(1..=count);
        let pinout = MODULES.iter().find(|it| it.name == name).unwrap().pinout;
        assert_eq!(
            Vec::from_iter(pinout.iter().flat_map(|row| numbers(row.0))),
            all
        );

        let mut sections = manual.split("\n## ");
        let section = sections
            .find(|it| it.to_lowercase().starts_with(name))
            .unwrap();
        let cells = section.lines().filter_map(|line| line.split('|').nth(1));
        let mut listed = Vec::from_iter(cells.flat_map(numbers));
        listed.sort();
        listed.dedup();
        assert_eq!(listed, all, "{name}");
    }
}

#[test]
fn no_input_of_the_rx12864a1_floats() {
    for (name, high, low) in [
        ("rx12864a1", "2 16 19-26", "1 15"),
        ("rx12864a1-8080", "1 16 25", "2 15"),
        ("rx12864a1-6800", "1 2 16", "15 26"),
    ] {
        let setup = Board::Pi3.with(name).setup(&[]);
        let overlay = Board::Pi3.shipped().build(&setup).unwrap();
        let wires = wiring::wires(setup.module, &overlay, Header::Pi);
        let connections = wiring::connections(setup.module, &wires);
        let going_to = |end| {
            let found = connections.iter().filter(|it| it.end == end);
            Vec::from_iter(found.flat_map(|it| numbers(it.number)))
        };
        assert_eq!(going_to(End::Volts3), numbers(high), "{name}");
        assert_eq!(going_to(End::Ground), numbers(low), "{name}");
        assert_eq!(going_to(End::Open), [3], "{name}: only VR is open");
    }
}

#[test]
fn the_beaglebones_header_is_as_the_kernel_has_it() {
    let tree = Node::parse(Board::BeagleBone.base());
    for pin in Header::BeagleBone.pins() {
        let controller = tree.path_of(&format!("gpio{}", pin.bank));
        let name = tree.at(controller).texts("gpio-line-names")[pin.line as usize];
        let name = name.split([' ', 'A']).next().unwrap();
        assert_eq!(Header::BeagleBone.pin(name), Some(pin));
        assert_eq!(
            pins::gpio_pin(&tree, controller, pin.line).number,
            pin.pad,
            "{name}"
        );
    }
}
