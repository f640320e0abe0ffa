// SPDX-License-Identifier: GPL-2.0

//! What must hold for any bytes written to the text device.

#[path = "../../portable/tests/st7066u/display.rs"]
pub mod display;

use display::Setup;
use lcd_portable::text::{Encoding, Image, Layout, Parser, Rom, Screen};
use lcd_sim::{st7066u::Bus, Panel};

/// Panics if `input` breaks a rule.
///
/// Its first byte picks a display, its second a ROM and an encoding, its third how to cut the rest.
pub fn check(input: &[u8]) {
    let &[choice, settings, cut, ref stream @ ..] = input else {
        return;
    };
    let with_layout = |columns, rows, layout| {
        let mut setup = Setup::generic(columns, rows);
        setup.properties.layout = layout;
        setup
    };
    let setup = match choice % 5 {
        _ if choice < 0x10 => with_layout(16, 1, Layout::SplitRow),
        _ if choice < 0x20 => with_layout(40, 4, Layout::TwoChips),
        0 => Setup::rc1602b(),
        1 => Setup::generic(1, 1),
        2 => Setup::generic(40, 2),
        3 => Setup::generic(20, 4),
        _ => Setup::generic(6, 3).with_buffer_width(20),
    };
    let settings = usize::from(settings);
    let setup = setup.with_rom(Rom::ALL[settings % Rom::ALL.len()]);
    // UTF-8 has by far the most states, so it gets most of the values.
    let encoding = Encoding::ALL.get(settings / Rom::ALL.len() % 16);
    let config = setup.properties.validate().unwrap();
    let mut blank = Screen::new(config.geometry(), setup.properties.rom);
    blank.set_encoding(encoding.copied().unwrap_or_default());
    let pieces = stream.chunks(1 + usize::from(cut));

    let mut whole = blank.clone();
    let mut parser = Parser::new();
    parser.feed(&mut whole, stream);
    parser.finish(&mut whole);
    check_shape(&whole, setup);
    for chip in 0..config.geometry().chips() {
        let mut image = Image::EMPTY;
        whole.render(chip, &mut image);
        assert!(image.cursor < image.codes.len());
    }

    // Where one opener's writes end makes no difference.
    let mut split = blank.clone();
    for piece in pieces.clone() {
        parser.feed(&mut split, piece);
    }
    parser.finish(&mut split);
    assert_eq!(split, whole);

    // Two openers take turns, and whatever they leave, a third can clear.
    let mut shared = blank.clone();
    let mut openers = [Parser::new(), Parser::new()];
    for (turn, piece) in pieces.clone().enumerate() {
        openers[turn % 2].feed(&mut shared, piece);
    }
    check_shape(&shared, setup);
    Parser::new().feed(&mut shared, b"\x0c");
    assert_eq!(shared.to_string(), blank.to_string());

    if let Ok(text) = std::str::from_utf8(stream) {
        check_utf16(&blank, text);
    }

    // The simulator is far slower than the parser, so only some inputs reach it.
    if choice >= 0xf0 {
        let bus = if cut % 2 == 0 { Bus::Four } else { Bus::Eight };
        check_chip(setup.on(bus), pieces, &whole);
    }
}

/// Text gives the same screen in UTF-16, in either byte order, as in UTF-8.
fn check_utf16(blank: &Screen, text: &str) {
    let screen_of = |bytes: &[u8]| {
        let (mut screen, mut parser) = (blank.clone(), Parser::new());
        screen.set_encoding(Encoding::Utf8);
        parser.feed(&mut screen, bytes);
        parser.finish(&mut screen);
        screen
    };
    // The return makes sure that the mark is not taken for ROM codes.
    let text = format!("\u{feff}\r{text}");
    let expected = screen_of(text.as_bytes());
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let file = Vec::from_iter(text.encode_utf16().flat_map(bytes));
        assert_eq!(screen_of(&file), expected);
    }
}

/// Every cell reads as one printable character.
fn check_shape(screen: &Screen, setup: Setup) {
    let text = screen.to_string();
    assert_eq!(text.lines().count(), setup.module.rows);
    for line in text.lines() {
        assert_eq!(line.chars().count(), setup.module.columns);
        assert!(!line.contains(char::is_control));
    }
}

/// After a sync for each write, the chip shows what one rendering of the final screen does.
fn check_chip<'a>(setup: Setup, writes: impl Iterator<Item = &'a [u8]>, expected: &Screen) {
    let mut display = setup.wire();
    (display.controller.screen_mut()).set_encoding(expected.encoding());
    for bytes in writes {
        display.write(bytes);
    }
    display.close();
    assert_eq!(display.sync(), 0);

    let mut image = Image::EMPTY;
    expected.render(0, &mut image);
    let lcd = display.lcd();
    for (position, &wanted) in image.codes.iter().enumerate() {
        match (lcd.ddram[position], wanted) {
            // Which slot a drawn character has depends on what came before.
            (held @ ..16, ..16) => assert_eq!(
                lcd.glyph(usize::from(held % 8)),
                image.patterns[usize::from(wanted % 8)]
            ),
            (held, _) => assert_eq!(held, wanted),
        }
    }
    let (regs, control, mode) = (lcd.regs, image.control, image.mode);
    assert_eq!(
        [regs.display_on, regs.cursor_on, regs.blink_on],
        [control.display, control.underline, control.blink]
    );
    assert_eq!(
        [regs.two_lines, regs.tall_font],
        [mode.two_lines, mode.tall_font]
    );
    if control.shows_cursor() {
        let address = (regs.in_cgram, regs.address.into());
        assert_eq!(address, (false, mode.address(image.cursor)));
    }
    lcd.assert_clean();
}

#[test]
fn the_rules_hold_for_a_sample_on_every_display() {
    let stream = "\u{feff}21°C e\u{301}€\r\n\x1b[1m▄\x1b[LG01f;\0\x1b[LR\x1b[Ln\x1b[LC\x1b[1;2H";
    for choice in (0xf0..0xf5).chain([0x00, 0x10]) {
        for (settings, cut, end) in [(0, 0, &b"\xe2\x82"[..]), (1, 3, b""), (14, 3, b"\xe9")] {
            check(&[&[choice, settings, cut], stream.as_bytes(), end].concat());
        }
    }
}
