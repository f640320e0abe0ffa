// SPDX-License-Identifier: GPL-2.0

//! `lcdctl text` on the real drivers.

use embedded_graphics::{image::GetPixel, mono_font::iso_8859_1::FONT_10X20, prelude::*};
use lcd_rig::{Board, Image, Module, Process};
use lcd_sim::Power;

/// These rows in the 10x20 font, whose glyphs are 16 abreast in its image.
fn lettered(rows: &[&str]) -> Image {
    Image::from_fn(128, 64, |x, y| {
        let row = rows.get(y as usize / 20);
        let cell = row.and_then(|row| row.chars().nth(x as usize / 10));
        let number = FONT_10X20.glyph_mapping.index(cell.unwrap_or(' ')) as u32;
        let (x, y) = (number % 16 * 10 + x % 10, number / 16 * 20 + y % 20);
        match FONT_10X20
            .image
            .pixel(Point::new(x as i32, y as i32))
            .unwrap()
            .is_on()
        {
            true => Image::BLACK,
            false => Image::WHITE,
        }
    })
}

#[test]
fn on_a_graphic_panel_and_a_character_module() {
    let module = Module::rc1602b();
    let wiring = module.wiring.clone();
    let guest = Board::stock()
        .module(Module::rx12864a1())
        .module(module.rewired("text", wiring))
        .boot();
    let (lcd, text) = (guest.panel(0), guest.panel(1));
    lcd.wait_for_power(Power::On);
    let end = |process: Process| {
        process.signal(Process::SIGTERM);
        let output = process.wait();
        assert_eq!((output.status, &*output.stderr), (0, ""));
    };

    let process = guest.spawn("exec lcdctl text -p spi0.0 Grüße aus dem Emulator");
    lcd.wait_for_image(&lettered(&["Grüße aus", "dem Emulator"]));
    end(process);
    lcd.wait_for_image(&Image::filled(128, 64, Image::BLACK));

    // It does not draw over a picture.
    let svg = r#"<svg viewBox="0 0 2 1"><rect width="1" height="1"/></svg>"#;
    guest.write("/tmp/image", svg).unwrap();
    let process = guest.spawn("exec lcdctl show /tmp/image -p spi0.0");
    let halves = |x, _| if x < 64 { Image::BLACK } else { Image::WHITE };
    lcd.wait_for_image(&Image::from_fn(128, 64, halves));
    let refused = guest.run("lcdctl text -p spi0.0 late");
    assert!(refused.stderr.contains("DRM master"), "{refused:?}");
    end(process);

    guest.sh("mkfifo /tmp/log");
    let process = guest.spawn("exec lcdctl text -p spi0.0 --font 10x20 <>/tmp/log");
    guest.sh("seq 2 >/tmp/log");
    lcd.wait_for_image(&lettered(&["1", "2"]));
    guest.sh("seq 3 4 >/tmp/log");
    lcd.wait_for_image(&lettered(&["2", "3", "4"]));
    end(process);

    // The device's own encoding makes no difference, and the escape does not put the light out.
    text.set("encoding", "raw").unwrap();
    guest.sh(r"printf 'It is 21.5°C out there \033[L-\r\n' | lcdctl text -p lcd");
    text.wait_for_text(&["It is 21.5°C out", "there -"]);
    assert!(text.with(|sim| sim.backlight()));

    let process = guest.spawn("exec lcdctl text -p lcd --seconds 600 <>/tmp/log");
    guest.sh("seq 3 >/tmp/log");
    text.wait_for_text(&["2", "3"]);
    guest.sh("echo ガス >/tmp/log");
    // This ROM has no kana, so the driver draws them and the voicing mark in three glyphs.
    text.wait_for_text(&["3", "\u{e000}\u{e001}\u{e002}"]);
    end(process);
    text.wait_for_text(&["", ""]);
}
