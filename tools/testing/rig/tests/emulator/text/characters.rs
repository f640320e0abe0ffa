// SPDX-License-Identifier: GPL-2.0

//! How bytes become characters, on any glass of at least 16x2.

use super::display::{define, Display, Pattern, BELL};
use lcd_rig::Errno;
use lcd_sim::st7066u::Rom;

const SAMPLE: &str = "21.5°C äöü ñ Ω →";

pub fn check_all(lcd: &Display, rom: Rom) {
    lcd.start_afresh();
    the_sample_comes_from_the_rom(lcd, rom);
    other_spellings_give_the_same_glass(lcd);
    invalid_bytes_are_rom_codes(lcd, rom);
    raw_mode_turns_decoding_off(lcd, rom);
    missing_characters_share_the_slots_with_the_user(lcd);
}

/// Has to come before any other test of the display sends a ROM code.
pub fn windows_text_is_explained_once_and_has_a_setting(lcd: &Display) {
    let file = b"Caf\xe9 21\xb0C \xf1";
    lcd.check(file, "Cafλ 21˙C υ");
    lcd.check(file, "Cafλ 21˙C υ");
    let lines = lcd.guest.expect_log("is not UTF-8");
    assert_eq!(lines.len(), 1, "{lines:?}");
    for words in [&lcd.device, "byte 0xe9", "set encoding to cp1252"] {
        assert!(lines[0].contains(words), "{lines:?}");
    }

    for (spelling, name) in [
        ("cp1252", "cp1252"),
        ("latin1", "latin1"),
        ("Windows-1252\n", "cp1252"),
    ] {
        lcd.set("encoding", spelling).unwrap();
        assert_eq!(lcd.get("encoding"), name);
        lcd.check(file, "Café 21°C ñ");
    }
    for spelling in ["UTF-8", "utf8"] {
        lcd.set("encoding", spelling).unwrap();
        assert_eq!(lcd.get("encoding"), "utf-8");
    }
}

/// What the ROM has at these codes.
fn shapes(rom: Rom, codes: &[u8]) -> String {
    let shapes = String::from_iter(codes.iter().map(|&code| rom.character(code)));
    shapes.trim_end().into()
}

/// A cell whose lowest rows are driven.
fn bar(height: usize) -> Pattern {
    std::array::from_fn(|y| if y + height >= 8 { 0x1f } else { 0 })
}

fn the_sample_comes_from_the_rom(lcd: &Display, rom: Rom) {
    match rom {
        // Its ring is a Japanese sound mark.
        Rom::A => lcd.check(SAMPLE, &SAMPLE.replace('°', "ﾟ")),
        _ => lcd.check(SAMPLE, SAMPLE),
    }
    assert_eq!(lcd.reported_rows(), SAMPLE);

    lcd.guest.sh(format!(r"printf '\fa\\b~' > {}", lcd.node));
    assert_eq!(lcd.rows(), if rom == Rom::A { "a¤b¤" } else { r"a\b~" });
    assert_eq!(lcd.reported_rows(), r"a\b~");
}

fn other_spellings_give_the_same_glass(lcd: &Display) {
    let clean = format!("{SAMPLE}\n5 € é😀!\n");
    lcd.write(format!("\x0c{clean}"));
    let (picture, text) = (lcd.picture(), lcd.reported_rows());
    assert_eq!(text, format!("{SAMPLE}|5 € é?!"));

    let decomposed =
        "21.5°C a\u{308}o\u{308}u\u{308} n\u{303} \u{3a9} →\n5 € e\u{301}😀\u{fe0f}!\n";
    for (spelling, bytes_per_write) in [
        (clean.clone(), 1),
        (format!("\u{feff}{clean}"), usize::MAX),
        (clean.replace('\n', "\r\n"), usize::MAX),
        (decomposed.into(), usize::MAX),
        (format!("\u{feff}{}", decomposed.replace('\n', "\r\n")), 2),
    ] {
        lcd.check("", "");
        let file = lcd.open();
        for part in spelling.as_bytes().chunks(bytes_per_write) {
            assert_eq!(file.write(part), Ok(part.len() as u32));
        }
        assert_eq!(lcd.picture(), picture, "{spelling:?}");
        assert_eq!(lcd.reported_rows(), text, "{spelling:?}");
    }
}

fn invalid_bytes_are_rom_codes(lcd: &Display, rom: Rom) {
    // A lone first byte, stray later bytes, an overlong form, a surrogate, and half a character.
    for codes in [
        &b"21\xdfC"[..],
        b"\xb2\xff\xa5",
        b"\xc0\xaf",
        b"\xed\xb0\xb1",
        b"\xe2\xb2x",
    ] {
        lcd.check(codes, &shapes(rom, codes));
    }

    let file = lcd.open();
    file.write(b"\x0c21\xe2").unwrap();
    assert_eq!(lcd.rows(), shapes(rom, b"21\xe2"), "shown at once");
    file.write(b"\xb2").unwrap();
    drop(file);
    assert_eq!(lcd.rows(), shapes(rom, b"21\xe2\xb2"), "released on close");
}

fn raw_mode_turns_decoding_off(lcd: &Display, rom: Rom) {
    let raw = shapes(rom, "ä~".as_bytes());
    assert_eq!(lcd.get("encoding"), "utf-8");
    lcd.check("\x1b%@ä~\x1b%Gä", &format!("{raw}ä"));
    lcd.check("\x1b%@ä~", &raw);
    lcd.check("ä", "ä");

    lcd.set("encoding", "raw").unwrap();
    assert_eq!(lcd.set("encoding", "koi8-r"), Err(Errno::EINVAL));
    assert_eq!(lcd.get("encoding"), "raw");
    assert_eq!(lcd.rows(), "ä", "what was written stays");
    lcd.check("ä~", &raw);
    lcd.check("\x1b%Gä", "ä");
    lcd.set("encoding", "utf-8").unwrap();
    lcd.check("ä", "ä");
}

fn missing_characters_share_the_slots_with_the_user(lcd: &Display) {
    lcd.check("▁▂▃▄▅▆▇€", "¤¤¤¤¤¤¤¤");
    for column in 0..7 {
        assert_eq!(lcd.cell(column, 0), bar(column + 1));
    }
    let euro = lcd.cell(7, 0);

    // The user takes two slots, and shows one. The last two characters have to give way.
    lcd.write(define(0, BELL) + &define(5, [0x15; 8]) + "\0漢");
    assert_eq!(lcd.rows(), "¤¤¤¤¤¤#E¤?");
    assert_eq!(lcd.reported_rows(), "▁▂▃▄▅▆#E\u{fffd}?");
    for column in 0..6 {
        assert_eq!(lcd.cell(column, 0), bar(column + 1));
    }
    assert_eq!(lcd.cell(8, 0), BELL);

    lcd.write("\r\x05b");
    assert_eq!(lcd.rows(), "¤b¤¤¤¤¤¤¤?");
    let cells = [0, 6, 7, 8].map(|column| lcd.cell(column, 0));
    assert_eq!(cells, [[0x15; 8], bar(7), euro, BELL]);

    lcd.start_afresh();
    lcd.check("▁▂▃▄▅▆▇€", "¤¤¤¤¤¤¤¤");
    lcd.check("\0", "¤");
    assert_eq!(lcd.cell(0, 0), BELL, "a glyph outlasts its claim");
}
