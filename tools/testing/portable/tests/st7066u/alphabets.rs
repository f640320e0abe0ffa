// SPDX-License-Identifier: GPL-2.0

//! Kana, Cyrillic, Greek, Hebrew and degree signs, on every ROM.

use crate::{
    characters::{claims, drawn},
    display::{Display, Setup},
};
use lcd_portable::text::Rom;
use std::collections::HashMap;

const ALPHABETS: [&str; 7] = [
    "абвгдеёжзийклмнопрстуфхцчшщъыьэюя",
    "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя",
    "абвгдеёжзійклмнопрстуўфхцчшыьэюя",
    "абвгдђежзијклљмнњопрстћуфхцчџш",
    "абвгдѓежзѕијклљмнњопрстќуфхцчџш",
    "αβγδεζηθικλμνξοπρστυφχψω",
    "אבגדהוזחטיךכלםמןנסעףפץצקרשת",
];

fn showing(rom: Rom, stream: impl AsRef<[u8]>) -> Display {
    let mut display = Setup::generic(20, 2).with_rom(rom).wire();
    display.write(stream);
    display
}

#[track_caller]
fn check_codes(rom: Rom, text: &str, codes: &[u8]) {
    let row = &showing(rom, text).lcd().codes()[0];
    assert_eq!(row.trim_ascii_end(), codes, "{text} on ROM {rom}");
}

/// Returns the top row, with `_` for a drawn cell, having checked that sysfs gives it as written.
#[track_caller]
fn in_real_letters(rom: Rom, text: &str) -> String {
    let display = showing(rom, text);
    assert_eq!(display.dump().trim_end(), text, "on ROM {rom}");
    display.rows()[0].replace(|c| ('\u{e000}'..'\u{e008}').contains(&c), "_")
}

#[test]
fn kana_come_from_rom_0a() {
    for text in ["コンニチハ", "こんにちは", "ｺﾝﾆﾁﾊ"] {
        check_codes(Rom::Japanese, text, b"\xba\xdd\xc6\xc1\xca");
    }
    check_codes(Rom::Japanese, "「ー、・。」", b"\xa2\xb0\xa4\xa5\xa1\xa3");
    for (text, glass) in [
        ("ぁあぃいぅうぇえぉおかきくけこ", "ｧｱｨｲｩｳｪｴｫｵｶｷｸｹｺ"),
        ("さしすせそたちっつてとなにぬねの", "ｻｼｽｾｿﾀﾁｯﾂﾃﾄﾅﾆﾇﾈﾉ"),
        ("はひふへほまみむめもゃやゅゆょよ", "ﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓｬﾔｭﾕｮﾖ"),
        ("らりるれろゎわゐゑをんゕゖ", "ﾗﾘﾙﾚﾛﾜﾜｲｴｦﾝｶｹ"),
    ] {
        assert_eq!(in_real_letters(Rom::Japanese, text), glass);
    }
}

#[test]
fn a_voicing_mark_takes_a_cell_however_it_is_spelt() {
    for (text, glass) in [
        ("がぎぐげござじずぜぞ", "ｶﾞｷﾞｸﾞｹﾞｺﾞｻﾞｼﾞｽﾞｾﾞｿﾞ"),
        ("ダヂヅデドバビブベボ", "ﾀﾞﾁﾞﾂﾞﾃﾞﾄﾞﾊﾞﾋﾞﾌﾞﾍﾞﾎﾞ"),
        ("ぱぴプペポヴゔヷヺ", "ﾊﾟﾋﾟﾌﾟﾍﾟﾎﾟｳﾞｳﾞﾜﾞｦﾞ"),
        ("カ\u{3099}は\u{309a}カ゛は゜", "ｶﾞﾊﾟｶﾞﾊﾟ"),
        ("0123456789012345678ガ", "0123456789012345678ｶ"),
    ] {
        assert_eq!(showing(Rom::Japanese, text).rows(), [glass, ""]);
    }
    assert_eq!(showing(Rom::Japanese, "がパ").dump().trim_end(), "か゛ハ゜");
}

#[test]
fn kana_are_drawn_on_the_other_roms() {
    assert_eq!(in_real_letters(Rom::European, "コンニチハ"), "_____");
    let display = showing(Rom::A02, "ニにﾆ");
    for column in 0..3 {
        assert_eq!(drawn(&display, column), [0, 14, 0, 0, 0, 31, 0, 0]);
    }
}

#[test]
fn cyrillic_is_in_real_letters_while_slots_last() {
    for rom in [Rom::Japanese, Rom::European] {
        assert_eq!(in_real_letters(rom, "шок жал мял"), "_o_ _a_ ___");
        assert_eq!(in_real_letters(rom, "сок зал мал"), "co_ _a_ _a_");
        let sha = drawn(&showing(rom, "шок"), 0);
        assert_eq!(sha, [0, 0, 21, 21, 21, 21, 31, 0]);
    }
}

#[test]
fn without_slots_words_stay_distinct() {
    let glass = |text| showing(Rom::Japanese, claims(0..8) + text).rows().remove(0);
    assert_eq!(glass("шок жал мял"), "woK *al Mäl");
    assert_eq!(glass("сок зал мал"), "coK zal Mal");
    assert_eq!(glass("Καλημέρα"), "KαlHμερα");
    assert_eq!(glass("שלום"), "SlwM");
}

#[test]
fn slots_go_first_to_letters_that_the_rom_has_in_neither_case() {
    let display = showing(Rom::Japanese, "вкмнт бгджзилф");
    assert!(display.dump().starts_with("BKMHT бгджзилф "));
    let display = showing(Rom::A02, claims(0..8) + "Привет, мир");
    assert_eq!(display.rows()[0], "ПpИBeT, MИp");
}

#[test]
fn greek_is_in_real_letters() {
    assert_eq!(in_real_letters(Rom::Japanese, "Καλημέρα"), "Kα__μ_ρα");
    assert_eq!(in_real_letters(Rom::European, "Καλημέρα"), "Kαλημ_ρα");
    assert_eq!(in_real_letters(Rom::Cyrillic, "Καλημέρα"), "K_______");
    let epsilon_with_tonos = drawn(&showing(Rom::Japanese, "ε\u{301}"), 0);
    assert_eq!(epsilon_with_tonos, [2, 4, 15, 16, 14, 16, 15, 0]);
    for accented in ["άέήίόύώς", "ΆΈΉΊΌΎΏΫ"] {
        assert_eq!(in_real_letters(Rom::Japanese, accented), "________");
    }
}

#[test]
fn hebrew_fills_cells_in_the_order_written_and_drops_its_points() {
    let shalom = "\u{5e9}\u{5dc}\u{5d5}\u{5dd}";
    assert_eq!(in_real_letters(Rom::Japanese, shalom), "____");
    let pointed = "\u{200f}\u{5e9}\u{5b8}\u{5c1}\u{5dc}\u{5d5}\u{5b9}\u{5dd}";
    let display = showing(Rom::Japanese, pointed);
    assert_eq!(display.dump().trim_end(), shalom);
    assert_eq!(drawn(&display, 0), [0, 21, 21, 21, 25, 17, 30, 0]);
    assert_eq!(drawn(&display, 3), [0, 30, 17, 17, 17, 17, 31, 0]);
}

#[test]
fn no_two_letters_of_an_alphabet_look_alike_with_slots_or_without() {
    for (rom, alphabet) in (Rom::ALL.iter()).flat_map(|rom| ALPHABETS.map(|a| (*rom, a))) {
        let mut displays = vec![showing(rom, "")];
        // This ROM has too few shapes to give each letter a stand-in of its own.
        displays.extend((rom != Rom::Kana).then(|| showing(rom, claims(0..8))));
        let mut meanings = HashMap::new();
        for letter in alphabet.chars() {
            for form in letter.to_uppercase().chain([letter]) {
                for display in &mut displays {
                    display.write(format!("\r{form}"));
                    let code = display.lcd().codes()[0][0];
                    assert_ne!(code, b'?', "{form} on ROM {rom}");
                    let look = if code < 8 {
                        Ok(drawn(display, 0))
                    } else {
                        Err(code)
                    };
                    let meaning = *meanings.entry(look).or_insert(letter);
                    assert_eq!(meaning, letter, "{form} on ROM {rom}");
                }
                assert!(displays[0].dump().starts_with(form), "{form} on ROM {rom}");
            }
        }
    }
}

#[test]
fn rom_a02_has_its_table() {
    let codes = b"\xe4\xf6\xfc\xdf\xa5\xb0\xb5\x9a\x1a\x1b\\~";
    check_codes(Rom::A02, "äöüß¥°µΩ→←\\~", codes);
    check_codes(Rom::A02, "ГДЕ ЁЖ ФЯ", b"\x92\x81E \xcb\x82 \xd8\xad");
    assert_eq!(in_real_letters(Rom::A02, "Øø█"), "_ø_");
}

#[test]
fn the_cyrillic_rom_has_its_table() {
    check_codes(Rom::Cyrillic, "БГЁЖДё", b"\xa0\xa1\xa2\xa3\xe0\xb5");
    check_codes(
        Rom::Cyrillic,
        "Привет, мир",
        b"\xa8p\xb8\xb3e\xbf, \xbc\xb8p",
    );
    assert_eq!(in_real_letters(Rom::Cyrillic, "\\{|}~°ä→"), "________");
    let display = showing(Rom::Cyrillic, claims(0..8) + "\\{|}~°ä→");
    assert_eq!(display.rows()[0], "/(I)-oa>");
}

#[test]
fn every_spelling_of_degrees_is_the_degree_sign() {
    for sign in ['°', '˚', 'º', '⁰', 'ᵒ', '∘'] {
        let text = format!("21{sign}C 70{sign}F");
        check_codes(Rom::Japanese, &text, b"21\xdfC 70\xdfF");
        check_codes(Rom::European, &text, b"21\xb2C 70\xb2F");
        check_codes(Rom::A02, &text, b"21\xb0C 70\xb0F");
        let ring = drawn(&showing(Rom::Cyrillic, text), 2);
        assert_eq!(ring, [12, 18, 18, 12, 0, 0, 0, 0]);
    }
    // An ordinal stays one where the ROM has it.
    check_codes(Rom::European, "1º B", b"1\x9e B");
    check_codes(Rom::Japanese, "1º B", b"1\xdf B");
}
