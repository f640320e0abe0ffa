// SPDX-License-Identifier: GPL-2.0

//! Every control byte and escape, as seen on the simulated glass.

use crate::display::Display;
use lcd_sim::{Panel, Power};

/// Writes `stream` to a fresh 16x2 and checks the rows, less their trailing spaces.
#[track_caller]
fn check(stream: &str, rows: [&str; 2]) {
    let display = Display::showing(stream);
    assert_eq!(display.rows(), rows, "{stream:?}");
}

/// Returns the column and row of the cursor after `stream`.
fn cursor(stream: &str) -> Option<(usize, usize)> {
    let display = Display::showing(format!("\x1b[LC{stream}"));
    let lcd = display.lcd();
    let cursor = lcd.cursor().filter(|cursor| cursor.underline);
    cursor.map(|cursor| (cursor.column, cursor.row))
}

const FULL: &str = "0123456789abcdef";

#[test]
fn starts_blank_and_lit_without_a_cursor() {
    let display = Display::showing("");
    let regs = display.lcd().regs;
    assert_eq!(display.rows(), ["", ""]);
    assert!(regs.display_on && !regs.cursor_on && !regs.blink_on);
    assert!(display.controller.screen().backlight());
}

#[test]
fn control_bytes() {
    check("abc\x08", ["ab", ""]);
    check("abc\x08\x08X", ["aX", ""]);
    check("abc\r\x08", [" bc", ""]);
    check("a\tb", ["a b", ""]);
    check("abc\rX", ["Xbc", ""]);
    check("one\rtwo\r", ["two", ""]);
    check("one\ntwo", ["one", "two"]);
    check("first\ntwo\nx", ["xirst", "two"]);
    check("first\ntwo\nx\n", ["x", "two"]);
    check("one\ntwo\x0cx", ["x", ""]);
    check(
        "\0\x07\x0b\x0f\x10\x7f",
        ["\u{e000}\u{e007}\u{e003}\u{e007}±⌂", ""],
    );
}

#[test]
fn text_past_the_row_is_dropped() {
    check(&format!("{FULL}ghi\nj"), [FULL, "j"]);
    check(&format!("{FULL}ghi\x1b[LL"), [&FULL[1..], ""]);
    assert_eq!(cursor(FULL), Some((15, 0)));
    assert_eq!(cursor(&format!("{FULL}gh")), Some((15, 0)));
}

#[test]
fn backspace_and_left_after_a_full_row_reach_its_last_cell() {
    check(&format!("{FULL}\x08"), [&FULL[..15], ""]);
    check(&format!("{FULL}\x1b[LlX"), ["0123456789abcdeX", ""]);
}

#[test]
fn crlf_is_lf() {
    for end in ["\n", "\r\n", "\r\r\n", "\r\x1b[0m\n"] {
        check(&format!("{FULL}{end}{FULL}{end}a{end}{end}"), ["a", ""]);
        check(&format!("{FULL}{end}b{end}"), [FULL, "b"]);
    }
    check("abc\r\x1b[L+\n", ["", ""]);
}

#[test]
fn switches_reach_the_chip() {
    let mut display = Display::showing("");
    for (letter, expected) in [
        ('C', [true, true, false, true, false]),
        ('B', [true, true, true, true, false]),
        ('d', [false, true, true, true, false]),
        ('c', [false, false, true, true, false]),
        ('D', [true, false, true, true, false]),
        ('b', [true, false, false, true, false]),
        ('F', [true, false, false, true, true]),
        ('n', [true, false, false, false, true]),
        ('f', [true, false, false, false, false]),
        ('N', [true, false, false, true, false]),
    ] {
        display.write(format!("\x1b[L{letter}"));
        let r = display.lcd().regs;
        let actual = [
            r.display_on,
            r.cursor_on,
            r.blink_on,
            r.two_lines,
            r.tall_font,
        ];
        assert_eq!(actual, expected, "{letter}");
    }
}

#[test]
fn one_line_mode_hides_the_second_row_and_keeps_it() {
    check("one\ntwo\x1b[Ln", ["one", ""]);
    check("one\ntwo\x1b[Ln!\x1b[LN", ["one", "two!"]);
}

#[test]
fn backlight_escapes_become_state() {
    let mut display = Display::showing("\x1b[L-");
    assert!(!display.controller.screen().backlight());
    assert!(!display.controller.screen_mut().take_flash());
    assert_eq!(display.write("\x1b[L*"), 0);
    assert!(display.controller.screen_mut().take_flash());
    assert!(!display.controller.screen_mut().take_flash());
    assert!(!display.controller.screen().backlight());
    display.write("\x1b[L+");
    assert!(display.controller.screen().backlight());
}

#[test]
fn cursor_steps_stop_at_the_ends() {
    assert_eq!(cursor("ab\x1b[Ll"), Some((1, 0)));
    assert_eq!(cursor("\x1b[Ll\x1b[Lr"), Some((1, 0)));
    assert_eq!(cursor(&"\x1b[Lr".repeat(20)), None);
    assert_eq!(cursor(&("\x1b[Lr".repeat(20) + "\x1b[Ll")), Some((15, 0)));
}

#[test]
fn the_display_shifts_round_a_ring() {
    check("one\ntwo\x1b[LL", ["ne", "wo"]);
    check("one\ntwo\x1b[LR\x1b[LR", ["  one", "  two"]);
    check(&format!("one{}", "\x1b[LL".repeat(39)), [" one", ""]);
    check(&format!("one{}", "\x1b[LR".repeat(120)), ["one", ""]);
    check(&format!("one\x1b[Ln{}", "\x1b[LL".repeat(40)), ["", ""]);
    check("one\x1b[LR\x1b[HX", [" Xne", ""]);
    check("one\x1b[LR\x0cX", ["X", ""]);
    assert_eq!(cursor("\nab\x1b[LR"), Some((3, 1)));
}

#[test]
fn kill_keeps_the_cursor() {
    check("abcdef\nxyz\x1b[Lx2y0;\x1b[LkX", ["abX", "xyz"]);
}

#[test]
fn coordinates() {
    for (argument, expected) in [
        ("x3;", Some((3, 0))),
        ("y1;", Some((2, 1))),
        ("y1x007;", Some((7, 1))),
        ("x1y1x9;", Some((9, 1))),
        ("y5;", Some((2, 1))),
        ("x16;", None),
        ("y2;", None),
        ("x99999999999999999999;", None),
    ] {
        assert_eq!(
            cursor(&format!("ab\x1b[L{argument}")),
            expected,
            "{argument}"
        );
    }
    for malformed in ["x;", "xy1;", "x1yy1;", "x1z;", "x-1;", "x 1;"] {
        check(&format!("ab\x1b[L{malformed}c"), ["abc", ""]);
    }
    check("\x1b[Lx16;a\x1b[Lx0y3;b\nc", ["c", ""]);
}

#[test]
fn an_argument_ends_24_bytes_after_the_escape() {
    check(&format!("\x1b[Lx{}3;a", "0".repeat(19)), ["   a", ""]);
    check(&format!("\x1b[Lx{}3;a", "0".repeat(20)), [";a", ""]);
}

#[test]
fn glyph_definitions() {
    let mut display = Display::showing("a\x1b[LG30102040810fF0a15;\x03");
    assert_eq!(display.rows(), ["a\u{e003}", ""]);
    assert_eq!(display.lcd().glyph(3), [1, 2, 4, 8, 0x10, 0x1f, 0x0a, 0x15]);
    display.write("\x1b[LG31e1d1;");
    assert_eq!(
        display.lcd().glyph(3),
        [0x1e, 0x1d, 4, 8, 0x10, 0x1f, 0x0a, 0x15]
    );
    for ignored in ["81f;", "/1f;", ";", "31fzz;"] {
        assert_eq!(display.write(format!("\x1b[LG{ignored}")), 0, "{ignored}");
    }
}

#[test]
fn reset_initialises_the_chip_again() {
    let mut display = Display::showing("one\ntwo\x1b[LG01f;\x1b[LR\x1b[Ln\x1b[Ld");
    display.lcd().inject(lcd_sim::Fault::Cgram);
    display.write("\x1b[LI\0");
    let lcd = display.lcd();
    assert_eq!(lcd.text()[0].trim_end(), "\u{e000}");
    assert_eq!(lcd.glyph(0), [0x1f, 0, 0, 0, 0, 0, 0, 0]);
    assert!(lcd.power() == Power::On && lcd.regs.two_lines);
    assert!(lcd.regs.cursor_on && lcd.regs.blink_on);
    assert!(!display.controller.screen().backlight());
}

#[test]
fn ansi_moves() {
    for (sequence, expected) in [
        ("H", (0, 0)),
        ("1;5H", (4, 0)),
        (";5f", (4, 0)),
        ("2H", (0, 1)),
        ("0;0H", (0, 0)),
        ("999999;999999H", (15, 1)),
        ("1;2;3;4H", (1, 0)),
        ("A", (3, 0)),
        ("9A\x1b[B", (3, 1)),
        ("2C", (5, 1)),
        ("99C", (15, 1)),
        ("0D", (2, 1)),
        ("99D", (0, 1)),
        ("F", (0, 0)),
        ("A\x1b[E", (0, 1)),
        ("8G", (7, 1)),
        ("d", (3, 0)),
    ] {
        assert_eq!(
            cursor(&format!("\nabc\x1b[{sequence}")),
            Some(expected),
            "{sequence}"
        );
    }
}

#[test]
fn ansi_erases() {
    for (row, sequence, rows) in [
        (1, "K", ["ab", "vwxyz"]),
        (1, "1K", ["   de", "vwxyz"]),
        (1, "2K!", ["  !", "vwxyz"]),
        (1, "J", ["ab", ""]),
        (2, "1J", ["", "   yz"]),
        (2, "2J!", ["!", ""]),
        (2, "3J", ["abcde", "vwxyz"]),
        (2, "2X", ["abcde", "vw  z"]),
    ] {
        check(&format!("abcde\nvwxyz\x1b[{row};3H\x1b[{sequence}"), rows);
    }
    check(&format!("{FULL}\x1b[K"), [FULL, ""]);
}

#[test]
fn other_sequences_eat_no_text() {
    for sequence in [
        "[m",
        "[1;31m",
        "[38;2;255;255;255;48;2;100;100;100m",
        "[38:5:9m",
        "[?25l",
        "[?2J",
        "[2 q",
        "[2L",
        "[Lz",
        "(B",
        "%8",
        "=",
        "]0;tïtle\x07",
        "]0;title\x1b\\",
        "[1\x1b[m",
    ] {
        check(&format!("a\x1b{sequence}b"), ["ab", ""]);
    }
}

#[test]
fn controls_and_non_ascii_cancel_an_escape() {
    for start in ["", "[", "[1;", "[L", "[Lx1", "[LG01f", "("] {
        check(&format!("a\x1b{start}\nb"), ["a", "b"]);
        check(&format!("a\x1b{start}ä"), ["aä", ""]);
    }
    check("a\x1b]title\nb", ["a", "b"]);
}
