// SPDX-License-Identifier: GPL-2.0

//! UTF-8, the ROMs, drawn glyphs and stand-ins.

use crate::display::{Display, Setup};
use lcd_portable::text::{Encoding, Geometry, Parser, Rom, Screen};
use lcd_sim::{st7066u, Panel};

fn japanese(stream: impl AsRef<[u8]>) -> Display {
    let mut display = Setup::generic(16, 2).start();
    display.write(stream);
    display
}

/// Returns the dots of the programmable glyph that a cell of the top row shows.
#[track_caller]
pub fn drawn(display: &Display, column: usize) -> [u8; 8] {
    let code = display.lcd().codes()[0][column];
    assert!(code < 8, "column {column} shows ROM code {code:#x}");
    display.lcd().glyph(code.into())
}

pub fn claims(slots: std::ops::Range<u8>) -> String {
    slots
        .map(|n| format!("\x1b[LG{n}0{n};"))
        .collect::<Vec<_>>()
        .concat()
}

const SAMPLE: &str = "21.5°C äöü ñ Ω →";
const EURO: [u8; 8] = [0x07, 0x08, 0x1e, 0x08, 0x1e, 0x08, 0x07, 0x00];

#[test]
fn the_sample_comes_from_either_rom() {
    let european = Display::showing(SAMPLE);
    assert_eq!(
        european.lcd().codes()[0],
        b"21.5\xb2C \x84\x94\x81 \x9b \xde \xc7"
    );
    assert_eq!(european.rows()[0], SAMPLE);
    let japanese = japanese(SAMPLE);
    assert_eq!(
        japanese.lcd().codes()[0],
        b"21.5\xdfC \xe1\xef\xf5 \xee \xf4 \x7e"
    );
    for display in [european, japanese] {
        assert_eq!(display.dump(), format!("{SAMPLE}\n{:16}\n", ""));
    }
}

#[test]
fn every_character_of_each_rom_is_found_and_named() {
    for rom in Rom::ALL {
        let setup = Setup::generic(16, 2).with_rom(*rom);
        let (mut display, rom) = (setup.start(), setup.module.rom);
        let is_shared = |code: &u8| matches!(code, 0x20..=0x7f | 0xa1..=0xdf);
        let is_known = |code: &u8| setup.properties.rom != Rom::Kana || is_shared(code);
        for code in (0x10..=0xff).filter(|code| *code != 0x1b && is_known(code)) {
            let character = rom.character(code);
            display.write([b"\x0c\x1b%@", &[code][..], b"\x1b%G"].concat());
            assert_eq!(display.lcd().codes()[0][0], code);
            match (rom, code, display.dump().chars().next().unwrap()) {
                (st7066u::Rom::A, 0xdf, name) => assert_eq!(name, '°'),
                (st7066u::Rom::A, 0xe7 | 0xe9 | 0xea | 0xf0 | 0xf1 | 0xf8 | 0xf9, name)
                | (st7066u::Rom::Cyrillic, 0x7b..=0x7d | 0x7f | 0xce | 0xd0..=0xd8, name)
                | (st7066u::Rom::Cyrillic, 0xdb..=0xdf | 0xe7..=0xe9 | 0xec..=0xef, name)
                | (st7066u::Rom::Cyrillic, 0xf4..=0xfc, name) => {
                    assert_eq!(name, char::REPLACEMENT_CHARACTER);
                    continue;
                }
                (_, _, name) => assert_eq!(name, character, "{code:#x}"),
            }
            display.write(format!("\x0c{character}"));
            assert!(display.lcd().text()[0].starts_with(character), "{code:#x}");
        }
    }
}

#[test]
fn twins_share_a_code_and_keep_their_names() {
    let text = "ß\u{b5}\u{2126}\u{a0}\u{212b}";
    let display = Display::showing(text);
    assert_eq!(display.lcd().codes()[0][..5], *b"\xe0\xea\xde \x8f");
    assert!(display.dump().starts_with(text));
}

#[test]
fn missing_characters_are_drawn() {
    let display = Display::showing("€▁▄█▌č€");
    assert_eq!(drawn(&display, 0), EURO);
    assert_eq!(drawn(&display, 1), [0, 0, 0, 0, 0, 0, 0, 31]);
    assert_eq!(drawn(&display, 2), [0, 0, 0, 0, 31, 31, 31, 31]);
    assert_eq!(drawn(&display, 3), [31; 8]);
    assert_eq!(drawn(&display, 4), [0x1c; 8]);
    assert_eq!(
        drawn(&display, 5),
        [0x0a, 0x04, 0x0e, 0x10, 0x10, 0x11, 0x0e, 0]
    );
    let codes = display.lcd().codes();
    assert_eq!(codes[0][6], codes[0][0]);
    assert!(display.dump().starts_with("€▁▄█▌č€ "));

    let display = japanese("\\~█");
    assert_eq!(drawn(&display, 0), [0, 0x10, 8, 4, 2, 1, 0, 0]);
    assert_eq!(drawn(&display, 1), [0, 0, 8, 0x15, 2, 0, 0, 0]);
    assert_eq!(display.lcd().codes()[0][2], 0xff);
}

#[test]
fn a_ninth_glyph_degrades_until_a_slot_is_free() {
    let mut display = Display::showing("▁▂▃▄▅▆▇█€♪");
    assert!(display.rows()[0].ends_with("E?"));
    assert!(display.dump().starts_with("▁▂▃▄▅▆▇█E? "));
    display.write("\r_");
    assert_eq!(drawn(&display, 8), EURO);
    assert!(display.dump().starts_with("_▂▃▄▅▆▇█€? "));
}

#[test]
fn slots_are_recycled_for_ever() {
    let mut display = Display::showing("");
    for line in ["▁▂▃▄▅▆▇█", "čďěňřšžů", "ąęłńśźż€"].iter().cycle().take(7)
    {
        display.write(format!("\r{line}"));
        let fresh = Display::showing(line);
        assert_eq!(display.lcd().picture(), fresh.lcd().picture());
    }
    assert_eq!(
        display.write("\r▂▁"),
        3,
        "loaded glyphs stay where they are"
    );
}

#[test]
fn claimed_slots_are_never_taken() {
    let mut display = Display::showing(format!("€█{}", claims(0..7)));
    assert_eq!(display.rows()[0], "\u{e007}#");
    assert_eq!(drawn(&display, 0), EURO);
    display.write(claims(7..8));
    assert_eq!(display.rows()[0], "E#");
    for slot in 0..8 {
        assert_eq!(display.lcd().glyph(slot), [slot as u8, 0, 0, 0, 0, 0, 0, 0]);
    }
    display.write("\x1b[LI€\0");
    assert_eq!(drawn(&display, 0), EURO);
    assert_eq!(drawn(&display, 1), [0; 8]);
}

#[test]
fn the_tall_font_has_no_drawn_glyphs() {
    assert_eq!(Display::showing("€\x1b[Ln\x1b[LF").rows()[0], "E");
    assert_eq!(drawn(&Display::showing("€\x1b[LF"), 0), EURO);
}

#[test]
fn stand_ins() {
    let display = Display::showing("“a’–ế”ẞĦ½日😀\u{85}Ａ\u{202f}\u{fffd}");
    assert_eq!(display.rows()[0], "\"a'-ê\"SH½???A ?");
}

#[test]
fn every_character_takes_one_cell_or_is_a_known_mark_or_a_voiced_kana() {
    let mut screen = Screen::new(Geometry::new(3, 1, None).unwrap(), Rom::Japanese);
    let characters = (' '..'\u{3100}').chain('\u{fe00}'..='\u{10010}');
    let (mut marks, mut voiced) = (0, 0);
    for character in characters.chain(['\u{10ffff}']) {
        Parser::new().feed(&mut screen, format!("\x0c{character}|").as_bytes());
        let cells: Vec<char> = screen.to_string().chars().collect();
        if matches!(cells[1..3], ['゛' | '゜', '|']) {
            voiced += 1;
        } else if cells[1] != '|' {
            assert_eq!(cells, ['|', ' ', ' ', '\n']);
            assert!(!character.is_ascii() && !character.is_numeric());
            marks += 1;
        }
    }
    let (combining, hebrew) = (112 + 7 + 80 + 64 + 48 + 16, 51);
    assert_eq!(marks, combining + hebrew + 1 + 5 + 5 + 16 + 1 + 16);
    assert_eq!(voiced, 2 * 26 + 4);
}

#[test]
fn other_spellings_give_the_same_glass() {
    for (clean, other) in [
        ("ä\nñ", "\u{feff}ä\r\n\u{feff}ñ\r\n"),
        (
            "äÅçč≠ế",
            "a\u{308}A\u{30a}c\u{327}c\u{30c}=\u{338}e\u{302}\u{301}",
        ),
        ("0123456789abcdeé", "0123456789abcdee\u{301}"),
        ("0123456789abcdeeé", "0123456789abcdeee\u{301}"),
        ("q", "q\u{308}"),
        ("é", "e\x1b[0m\u{301}"),
        ("a\nb", "a\n\u{308}b"),
        ("♥ab", "♥\u{fe0f}a\u{ad}\u{200d}b"),
        ("abc\rX", "abc\rX\u{200b}"),
    ] {
        let [clean, other] = [clean, other].map(Display::showing);
        assert_eq!(clean.dump(), other.dump());
        assert_eq!(clean.lcd().picture(), other.lcd().picture());
    }
}

#[test]
fn invalid_utf8_passes_as_rom_codes() {
    for bytes in [
        &b"21\xdfC"[..],
        b"\xe4\xe4\xf4\xff",
        b"\x80\xbf",
        b"\xc0\x80",
        b"\xe0\x80\x80",
        b"\xed\xa0\x80",
        b"\xf4\x90\x80\x80",
        b"\xf0\x9f\x98!",
    ] {
        assert_eq!(japanese(bytes).lcd().codes()[0][..bytes.len()], *bytes);
    }
    assert_eq!(japanese(b"\xe2\x82\n\xe4\xc3\xa4").rows(), ["β", "μä"]);
}

#[test]
fn a_lone_first_byte_shows_at_once_and_gives_way_to_its_character() {
    let mut display = japanese(b"21\xdf");
    assert_eq!(display.lcd().codes()[0][..4], *b"21\xdf ");
    display.write(b"C\xc3");
    display.write(b"\xa4!");
    assert_eq!(display.lcd().codes()[0][..7], *b"21\xdfC\xe1! ");
}

#[test]
fn closing_releases_half_a_character_and_drops_half_an_escape() {
    let mut display = japanese(b"\xe4\xb1");
    display.close();
    assert_eq!(display.rows()[0], "μｱ");
    display.write("\x1b[L");
    display.close();
    display.write("d");
    assert_eq!(display.rows()[0], "μｱd");
}

#[test]
fn raw_mode_for_the_device_or_one_opener() {
    let mut display = japanese("\x1b%@ä~\x1b%Gä\x1b%@");
    assert_eq!(display.lcd().codes()[0][..4], *b"\xc3\xa4~\xe1");
    display.close();
    display.write("\x0cä");
    display.controller.screen_mut().set_encoding(Encoding::Raw);
    display.write("ä\\\x1b%Gä");
    assert_eq!(display.lcd().codes()[0][..5], *b"\xe1\xc3\xa4\\\xe1");
}

#[test]
fn openers_do_not_disturb_each_others_sequences() {
    for (first, between, last, rows) in [
        (&b"\x1b[Lx"[..], "12;", &b"5;a"[..], ["12;  a", ""]),
        (b"a\xe2\x86", "b", b"\x92c", ["a→bc", ""]),
        (b"a\xc3", "\nb", b"\xb6c", ["aö", "bc"]),
        (b"a\xc3", "\x0cb", b"\xb6c", ["böc", ""]),
        (b"a\xde", "b", b"c", ["aΩbc", ""]),
        (b"a\xcc", "\nb", b"\x88", ["ä", "b"]),
    ] {
        let mut display = Display::showing(first);
        display
            .controller
            .feed(&mut Parser::new(), between.as_bytes());
        display.write(last);
        assert_eq!(display.rows(), rows);
    }
}
