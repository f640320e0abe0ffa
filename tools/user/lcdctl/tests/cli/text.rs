// SPDX-License-Identifier: GPL-2.0

//! `text`, in the files that stand for fbdev and for a text device.

use crate::{machine::Machine, screen::Screen};
use embedded_graphics::{
    mock_display::MockDisplay,
    mono_font::{
        iso_8859_1 as latin, iso_8859_2, iso_8859_5, iso_8859_7, jis_x0201, MonoFont, MonoTextStyle,
    },
    pixelcolor::BinaryColor,
    prelude::*,
    text::{Baseline, Text},
};
use rustix::process::{kill_process, Pid, Signal};
use std::{
    collections::HashSet,
    fs,
    io::Write,
    process::{Child, Stdio},
    thread,
    time::{Duration, Instant},
};

const GLASS: (usize, usize) = (128, 64);
/// What the text device gets before the rows.
const PRELUDE: &str = "\x1b%G\x1b[LD\x1b[Lc\x1b[Lb\x0c";

/// The dots of these rows, as the font's own crate draws them.
fn dots(font: &MonoFont, rows: &str) -> impl Fn(usize, usize) -> bool {
    let (across, down) = (
        font.character_size.width as usize,
        font.character_size.height as usize,
    );
    let mut dark = HashSet::new();
    for (row, line) in rows.lines().enumerate() {
        for (column, character) in line.chars().enumerate() {
            let (mut cell, text) = (MockDisplay::new(), character.to_string());
            let style = MonoTextStyle::new(font, BinaryColor::On);
            Text::with_baseline(&text, Point::zero(), style, Baseline::Top)
                .draw(&mut cell)
                .unwrap();
            let inked = cell
                .affected_area()
                .points()
                .filter(|&it| cell.get_pixel(it).is_some());
            dark.extend(
                inked.map(|it| (column * across + it.x as usize, row * down + it.y as usize)),
            );
        }
    }
    move |x, y| dark.contains(&(x, y))
}

/// Pipes text to a graphic panel. Returns the screen, and what the user was told.
fn piped(options: &str, text: impl AsRef<[u8]>) -> (Screen, String) {
    let machine = Machine::healthy();
    let outcome = machine.feed(&format!("text --keep{options}"), text.as_ref());
    assert_eq!(outcome.status, Some(0), "{outcome:?}");
    (Screen::of(&machine), outcome.stderr)
}

#[track_caller]
fn shows(options: &str, text: &str, font: &MonoFont, rows: &str) {
    let (screen, said) = piped(options, text);
    assert!(screen.is(GLASS, dots(font, rows)), "{text:?}");
    assert_eq!(said, "");
}

/// Returns the rows that a 16x2 module gets, and what the user was told.
fn characters(arguments: &str, text: impl AsRef<[u8]>) -> (String, String) {
    let machine = Machine::bare().with_characters();
    let outcome = machine.feed(arguments, text.as_ref());
    assert_eq!(outcome.status, Some(0), "{outcome:?}");
    let sent = machine.read("dev/lcd");
    (sent.strip_prefix(PRELUDE).unwrap().into(), outcome.stderr)
}

#[test]
fn the_font_is_the_largest_that_keeps_words_and_lines_whole() {
    shows(
        "",
        "Hello, wide world\n",
        &latin::FONT_10X20,
        "Hello, wide\nworld",
    );
    shows("", "Thermostatical", &latin::FONT_9X15, "Thermostatical");
    let lines = "Inside: 21.5 °C\nOutside: 3 °C";
    shows("", lines, &latin::FONT_6X13, lines);
    let eight = "1\n2\n3\n4\n5\n6\n7\n8";
    shows("", eight, &latin::FONT_5X8, eight);
    shows(
        "",
        &"x".repeat(30),
        &latin::FONT_10X20,
        "xxxxxxxxxxxx\nxxxxxxxxxxxx\nxxxxxx",
    );
    shows("", "", &latin::FONT_5X8, "");

    let small = dots(&latin::FONT_10X20, "-5 C");
    let screen = Screen::after(&Machine::healthy(), "text -5 C");
    assert!(screen.is(GLASS, |x, y| small(x / 3, y / 3)));
}

#[test]
fn the_size_of_the_glass_decides() {
    let machine = Machine::healthy();
    for (size, font, rows) in [
        ((132, 32), &latin::FONT_9X15, "one two three\nfour"),
        ((64, 128), &latin::FONT_10X20, "one\ntwo\nthree\nfour"),
    ] {
        machine.write(
            "sys/class/drm/card1-SPI-1/modes",
            format!("{}x{}", size.0, size.1),
        );
        let screen = Screen::after(&machine, "text one two three four");
        assert!(screen.is(size, dots(font, rows)), "{size:?}");
    }
    machine.write("sys/class/drm/card1-SPI-1/modes", "4x64");
    (machine.run("text a --keep")).fails_with("the 5x8 font does not fit 4x64 pixels");
}

#[test]
fn the_font_and_background_can_be_chosen() {
    let light = dots(&latin::FONT_6X10, "Hi");
    let (screen, _) = piped(" --font 6x10 -b black", "Hi");
    assert!(screen.is(GLASS, |x, y| !light(x, y)));
    let wrong = Machine::healthy().run("text a --font 7x7");
    assert!(
        wrong.status == Some(2) && wrong.stderr.contains("5x8, 6x10"),
        "{wrong:?}"
    );
    let machine = Machine::bare().with_characters();
    (machine.run("text a --font 5x8")).fails_with("not for a character module");
}

#[test]
fn other_scripts_accents_and_stand_ins_are_drawn() {
    for (text, font, rows) in [
        ("Zażo\u{301}łć", &iso_8859_2::FONT_6X10, "Zażółć"),
        ("Привет, и\u{306}", &iso_8859_5::FONT_6X10, "Привет, й"),
        ("Γειά 5\u{2126} €", &iso_8859_7::FONT_6X10, "Γειά 5Ω €"),
        (
            "ế q\u{301} 5℃ – a… →?",
            &latin::FONT_6X10,
            "ê q 5°C - a... ->?",
        ),
    ] {
        shows(" -f 6x10", text, font, rows);
    }
    shows(
        "",
        "ガスです。\n2\n3\n4",
        &jis_x0201::FONT_9X15,
        "ｶﾞｽﾃﾞｽ｡\n2\n3\n4",
    );
    // The two smallest fonts have no kana.
    let (screen, _) = piped("", "1\n2\n3\n4\nア");
    assert!(screen.is(GLASS, dots(&jis_x0201::FONT_6X13, "2\n3\n4\nｱ")));
}

#[test]
fn what_the_font_lacks_is_a_box_and_is_named() {
    for (text, words) in [
        ("漢".as_bytes(), "U+6F22"),
        ("⁴".as_bytes(), "U+2074"),
        ("≠".as_bytes(), "U+2260"),
        (b"\x01", "control character"),
        (b"\xe9", "not valid UTF-8 (byte 0xe9)"),
    ] {
        let (screen, said) = piped(" -f 5x8", text);
        let edge = |x, y| matches!((x, y), (0 | 3, 1..=6) | (1 | 2, 1 | 6));
        assert!(screen.is(GLASS, edge) && said.contains(words), "{said}");
    }
}

#[test]
fn lines_wrap_at_a_character_modules_columns() {
    for (text, rows) in [
        ("exactly 16 cells\nsecond\n\n", "exactly 16 cells\nsecond"),
        ("the quick brown   fox jumps", "the quick brown\nfox jumps"),
        ("abcdefghijklmnopqrst uv", "abcdefghijklmnop\nqrst uv"),
        ("a very well-lighted room", "a very well-\nlighted room"),
        ("today it is at -12", "today it is at\n-12"),
        ("temperature 215\u{a0}°C", "temperature\n215 °C"),
        ("  in\n    fifteen_letters", "  in\nfifteen_letters"),
        ("\na\tbcde\tf", "\na   bcde    f"),
        ("\u{feff}one\r\ntwo\r\n", "one\ntwo"),
        ("one\rtwo\r", "one\ntwo"),
        ("e\u{301}e\u{301} fifteen\u{ad}_cells", "éé fifteen_cells"),
        ("ガガガガガガガガガ", "ｶﾞｶﾞｶﾞｶﾞｶﾞｶﾞｶﾞｶﾞ\nｶﾞ"),
    ] {
        assert_eq!(characters("text", text), (rows.into(), String::new()));
    }
}

#[test]
fn no_escape_or_control_byte_reaches_a_text_device() {
    for (text, rows) in [
        ("\x1b[1;31mred\x1b(B\x1b[m \x1b]0;title\x07ok", "red ok"),
        ("\x1b]8;;file:a\x1b\\link\x1b[L-\x1bc", "link-"),
        (
            "a\0\x08\x7f\u{9b}b\x0cc\x1b",
            "a\u{fffd}\u{fffd}\u{fffd}\u{fffd}b\nc",
        ),
        ("\x1b]unended\nnext", "\nnext"),
    ] {
        assert_eq!(characters("text -", text).0, rows);
    }
    assert_eq!(characters("text \x1b[2Ja\\n", "unread").0, "a\\n");
}

#[test]
fn utf16_is_known_by_its_mark() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes = Vec::from_iter("\u{feff}Grüße\r\n😀".encode_utf16().flat_map(order));
        assert_eq!(characters("text", bytes).0, "Grüße\n😀");
    }
    let (rows, said) = characters("text", b"Caf\xe9 au \xe2\x82");
    assert_eq!(rows, "Caf\u{fffd} au \u{fffd}");
    assert!(said.contains("iconv"), "{said}");
}

#[test]
fn too_much_text_shows_the_start_of_arguments_and_the_end_of_input() {
    let (rows, said) = characters("text 1\n2\n3", "");
    assert_eq!(rows, "1\n2");
    assert_eq!(
        said,
        "The text does not fit 16x2 characters. Showing its start.\n"
    );

    let numbers = |first| String::from_iter((first..=50_000).map(|it| format!("é{it}\n")));
    let (screen, said) = piped("", numbers(1));
    assert!(screen.is(GLASS, dots(&latin::FONT_5X8, &numbers(49_993))));
    assert_eq!(
        said,
        "The text does not fit 25x8 characters. Showing its end.\n"
    );
}

#[track_caller]
fn wait_until(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(
            start.elapsed() < Duration::from_secs(20),
            "it never happened"
        );
        thread::sleep(Duration::from_millis(5));
    }
}

fn start(machine: &Machine, arguments: &str) -> Child {
    let mut command = machine.command(arguments);
    command.stdin(Stdio::piped()).spawn().unwrap()
}

#[test]
fn an_open_pipe_is_shown_as_it_comes_until_a_signal() {
    let machine = Machine::healthy();
    let mut child = start(&machine, "text --keep -f 10x20");
    let mut pipe = child.stdin.take().unwrap();
    // The pieces end inside a line end, a character and an escape.
    for (bytes, rows) in [
        (&b"one\r"[..], "one"),
        (b"\ntwo \xc3", "one\ntwo"),
        (b"\xa4\nthree\x1b[3", "one\ntwo ä\nthree"),
        (b"1m\nfour\n", "two ä\nthree\nfour"),
    ] {
        pipe.write_all(bytes).unwrap();
        let expected = dots(&latin::FONT_10X20, rows);
        let is_written = || fs::metadata(machine.path("dev/fb1")).unwrap().len() == 576 * 64;
        wait_until(|| is_written() && Screen::of(&machine).is(GLASS, &expected));
    }
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn the_time_ends_a_pipe_that_never_pauses() {
    let machine = Machine::bare().with_characters();
    let mut child = start(&machine, "text --seconds 0.3");
    let mut pipe = child.stdin.take().unwrap();
    wait_until(|| pipe.write_all("y\n".repeat(50_000).as_bytes()).is_err());
    assert!(child.wait().unwrap().success());
}
