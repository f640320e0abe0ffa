// SPDX-License-Identifier: GPL-2.0

//! Control bytes and escapes, on a 16x2.

use super::display::{Display, FULL_ROW};
use lcd_sim::{st7066u::Cursor, Power};

pub fn check_all(lcd: &Display) {
    lcd.start_afresh();
    text_and_ansi_sequences(lcd);
    the_display_shifts(lcd);
    the_cursor_shows(lcd);
    the_display_and_the_light_switch(lcd);
}

fn text_and_ansi_sequences(lcd: &Display) {
    lcd.check("abc\x08\td\rX", "Xb d");
    lcd.check("abc\rX\ntwo", "X|two");
    lcd.check(format!("{FULL_ROW}lost\nb"), &format!("{FULL_ROW}|b"));
    for (sequence, rows) in [
        ("[2;3HX", "abcde|fgXij"),
        ("[1;2fX", "aXcde|fghij"),
        ("[HX", "Xbcde|fghij"),
        ("[99;99HX", "abcde|fghij          X"),
        ("[AX", "abXde|fghij"),
        ("[A\x1b[B\x1b[2CX", "abcde|fghiX"),
        ("[DX", "abcde|fXhij"),
        ("[FX\x1b[EY", "Xbcde|Yghij"),
        ("[4G\x1b[1dX", "abcXe|fghij"),
        ("[K", "abcde|fg"),
        ("[1K", "abcde|   ij"),
        ("[2K", "abcde"),
        ("[A\x1b[J", "ab"),
        ("[1J", "|   ij"),
        ("[2JX", "X"),
        ("[2X", "abcde|fg  j"),
        ("[1;38;5;196mX\x1b[0mY", "abcde|fgXYj"),
        ("[?25lX\x1b(BY\x1b]0;title\x07Z", "abcde|fgXYZ"),
    ] {
        lcd.check(format!("abcde\nfghij\x1b[Lx2;\x1b{sequence}"), rows);
    }
}

fn the_display_shifts(lcd: &Display) {
    lcd.check("one\ntwo\x1b[LL", "ne|wo");
    lcd.write("\x1b[LR\x1b[LR\x1b[HO");
    assert_eq!(lcd.rows(), " One| two");
    assert_eq!(lcd.get("text"), format!("{:16}\n{:16}", " One", " two"));
    lcd.write("\x1b[LL".repeat(39));
    assert_eq!(lcd.rows(), "  One|  two");
    lcd.check("home", "home");
}

fn the_cursor_shows(lcd: &Display) {
    let at = |column, underline, blink| Cursor {
        column,
        row: 1,
        underline,
        blink,
    };
    lcd.check("\nab", "|ab");
    for (stream, cursor) in [
        ("\x1b[LC", Some(at(2, true, false))),
        ("\x1b[LB\x1b[Ll", Some(at(1, true, true))),
        ("\x1b[Lc\x1b[LR", Some(at(2, false, true))),
        ("\x1b[Lb", None),
    ] {
        lcd.write(stream);
        lcd.wait_for_cursor(cursor);
    }
}

fn the_display_and_the_light_switch(lcd: &Display) {
    lcd.check("kept\x1b[Ld", "");
    assert_eq!((lcd.power(), lcd.is_lit()), (Power::Off, true));
    assert_eq!(lcd.reported_rows(), "kept");
    lcd.write("\x1b[LD\x1b[L-");
    assert_eq!((&*lcd.rows(), lcd.is_lit()), ("kept", false));
    lcd.write("\x1b[L+");
    assert!(lcd.is_lit());
}
