// SPDX-License-Identifier: GPL-2.0

//! Text files as other systems save them, and the ROM codes that they could be taken for.

use crate::display::{Display, Setup};
use lcd_portable::{config::SettingError, text::Encoding};
use lcd_sim::Panel;

const FILE: &str = "Café 21°C ñ\nGrüße 5 £\n";
const WINDOWS_FILE: &[u8] = b"Caf\xe9 21\xb0C \xf1\r\nGr\xfc\xdfe 5 \xa3\r\n";

/// Returns the text as UTF-16 with a byte-order mark, in both orders.
fn utf16(text: &str) -> [Vec<u8>; 2] {
    let units = || [0xfeff].into_iter().chain(text.encode_utf16());
    [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| units().flat_map(bytes).collect())
}

fn decoding(encoding: Encoding, stream: impl AsRef<[u8]>) -> Display {
    let mut display = Setup::rc1602b().wire();
    display.controller.screen_mut().set_encoding(encoding);
    display.write(stream);
    display
}

fn stray_byte(display: &mut Display) -> Option<u8> {
    display.controller.screen_mut().take_stray_byte()
}

#[track_caller]
fn check_same(display: &Display, text: &str) {
    let expected = Display::showing(text);
    assert_eq!(display.dump(), expected.dump());
    assert_eq!(display.lcd().picture(), expected.lcd().picture());
}

#[test]
fn utf16_with_its_mark_shows_as_utf8_does() {
    assert_eq!(Display::showing(FILE).rows(), ["Café 21°C ñ", "Grüβe 5 £"]);
    for text in [
        FILE,
        "Привет\r\nмир",
        "こんにちは",
        "コンニチハ",
        "Καλημέρα",
        "\u{5e9}\u{5dc}",
        "€5",
        "😀 a😀",
        "\nlow",
        "\x1b[2;3Hx\x1b]0;Ω\x07y",
        "a",
    ] {
        for file in utf16(text) {
            let mut display = Display::showing("");
            file.iter().for_each(|byte| _ = display.write([*byte]));
            check_same(&display, text);
            assert_eq!(stray_byte(&mut display), None);
        }
    }
}

#[test]
fn utf16_may_follow_escapes_and_lasts_until_close() {
    let [file, _] = utf16("ab");
    let mut display = Display::showing("12345");
    display.close();
    display.write([b"\r\x1b[C", &file[..], &file[..], b"x"].concat());
    assert_eq!(display.rows()[0], "1abab");
    display.close();
    display.write("ñ");
    assert_eq!(display.rows()[0], "1ababñ");

    // The mark has covered two cells for a moment, and the text needs only one.
    let mut display = Display::showing("12345\r");
    display.close();
    display.write(&file[..4]);
    assert_eq!(display.rows()[0], "a2345");
}

#[test]
fn half_a_surrogate_pair_is_one_unknown_character() {
    let display = Display::showing(b"\xff\xfea\0\x3d\xd8b\0\x00\xdec\0");
    assert_eq!(display.rows()[0], "a?b?c");
}

#[test]
fn rom_codes_and_glyphs_that_look_like_a_mark_still_pass() {
    for codes in [
        &b"\xff"[..],
        b"\xff\xfe",
        b"\xff\xff\xfe\xfe",
        b"\xff\xfe\xfe",
        b"\xff\xfe\xfe 25%",
        b"\xfe\xff\xff\x00",
        b"\xff\xfe 50%",
        b"\xff\xfe50%",
        b"\xff\xfe  ",
        b"\xff\xfe\x01\x04",
        b"\xfe\xff\x00\x01",
        b"\xff\xfe\xb1\xb2",
        b"\x00\xff\xfea\x00",
        b"x\xff\xfea\x00",
        b"\x0f\x0e\x00",
    ] {
        let display = Display::showing(codes);
        assert_eq!(display.lcd().codes()[0][..codes.len()], *codes);
    }
    let raw = decoding(Encoding::Raw, b"\xff\xfea\0");
    assert_eq!(raw.lcd().codes()[0][..4], *b"\xff\xfea\0");
    assert_eq!(Display::showing(b"\xff\xfe\nab").rows()[1], "ab");

    let mut display = Display::showing(b"\xff\xfe\xc3");
    display.close();
    assert_eq!(display.lcd().codes()[0][..4], *b"\xff\xfe\xc3 ");
}

#[test]
fn windows_text_needs_its_encoding() {
    assert_eq!(Display::showing(WINDOWS_FILE).rows()[0], "Cafλ 21˙C υ");
    for encoding in [Encoding::Cp1252, Encoding::Latin1] {
        let mut display = decoding(encoding, WINDOWS_FILE);
        check_same(&display, FILE);
        assert_eq!(stray_byte(&mut display), None);
    }
    let display = decoding(
        Encoding::Cp1252,
        b"\x80\x85\x8a\x93\x96\x99\x9c\x9f\x1b%G\xc3\xb1",
    );
    check_same(&display, "€…Š“–™œŸñ");
}

#[test]
fn bytes_that_an_encoding_lacks_are_rom_codes() {
    for (encoding, codes) in [
        (Encoding::Cp1252, b"\x81\x8d\x8f\x90\x9d\x01\x7f"),
        (Encoding::Latin1, b"\x80\x85\x8a\x93\x9f\x01\x7f"),
    ] {
        assert_eq!(decoding(encoding, codes).lcd().codes()[0][..7], *codes);
    }
}

#[test]
fn the_first_byte_that_is_not_utf8_is_reported_once_for_the_device() {
    let mut display = Display::showing(format!("{FILE}\0\x10\x7f"));
    display.write(b"\x1b%@\xe9\x1b%G\xc3");
    assert_eq!(stray_byte(&mut display), None);
    display.write([b"\xa9", WINDOWS_FILE].concat());
    assert_eq!(stray_byte(&mut display), Some(0xe9));
    display.close();
    display.write([b"\x1bc\x1b[LI", WINDOWS_FILE].concat());
    assert_eq!(stray_byte(&mut display), None);

    for stream in [&b"\xa3"[..], b"\xe9", b"\xff", b"\xfe\xff"] {
        let mut display = Display::showing(stream);
        display.close();
        assert_eq!(stray_byte(&mut display), Some(stream[0]));
    }
}

#[test]
fn encodings_go_by_their_usual_names() {
    for (names, encoding) in [
        ("utf-8 UTF-8 utf8 UTF8 utf_8", Encoding::Utf8),
        ("raw RAW", Encoding::Raw),
        ("latin1 Latin-1 ISO-8859-1 iso8859_1", Encoding::Latin1),
        ("cp1252 CP1252 Windows-1252", Encoding::Cp1252),
    ] {
        assert!(names.starts_with(&format!("{encoding} ")));
        for name in names.split(' ') {
            assert_eq!(format!("{name}\n").parse(), Ok(encoding));
        }
    }
    for name in [
        "",
        "-",
        "utf",
        "utf-16",
        "iso-8859-15",
        "windows-12520",
        "ütf8",
    ] {
        assert_eq!(name.parse::<Encoding>(), Err(SettingError::Invalid));
    }
}

/// The in-tree driver does the same, and programs that redraw an empty top row rely on it.
#[test]
fn a_blank_line_after_the_last_row_is_the_top_row() {
    let text = format!("{FILE}\n");
    let [little, big] = utf16(&text);
    for file in [text.replace('\n', "\r\n").into(), text.into(), little, big] {
        assert_eq!(Display::showing(file).rows(), ["", "Grüβe 5 £"]);
    }
}
