// SPDX-License-Identifier: GPL-2.0

//! The console, and fbdev at either depth.

use lcd_rig::{Board, Format, Guest, Image, Module, Panel};
use lcd_sim::Picture;

const CLEAR: &str = r"\033[0m\033[2J\033[H";

/// Returns the picture that is in fbdev's memory, once the glass shows it too.
fn print(guest: &Guest, lcd: &Panel, text: &str) -> Picture {
    guest.sh(format!("printf '{text}' >/dev/tty1"));
    let memory = guest.read_bytes("/dev/fb0").unwrap();
    // Of the colours that can be there, only grey and white are light. They have each top bit set.
    let top_bits: &[u8] = match memory.len() / (128 * 64) {
        2 => &[0x10, 0x84],
        _ => &[0x80, 0x80, 0x80, 0],
    };
    let drawn = Picture::from_fn(128, 64, |x, y| {
        let pixel = &memory[top_bits.len() * (128 * y + x)..];
        (top_bits.iter().zip(pixel)).any(|(bits, byte)| byte & bits != *bits)
    });
    lcd.wait_for_picture(&drawn);
    drawn
}

/// The 8x8 dots of a character's cell, and whether each is dark.
fn cell(picture: &Picture, column: usize, row: usize) -> Vec<bool> {
    Vec::from_iter((0..64).map(|n| picture.get(8 * column + n % 8, 8 * row + n / 8)))
}

fn the_console_is_legible(guest: &Guest, lcd: &Panel) {
    let plain = cell(&print(guest, lcd, &format!("{CLEAR}R")), 0, 0);
    let reversed = Vec::from_iter(plain.iter().map(|dark| !dark));
    assert!(plain.contains(&true) && plain.contains(&false));

    // The screen has just room for the 16 colours of text on each of the 8 grounds.
    let pair = |n: usize| format!(r"\033[0;{};{}mR", [30, 90][n / 8 % 2] + n % 8, 40 + n / 16);
    let pairs = String::from_iter((0..128).map(pair));
    let screen = print(guest, lcd, &format!("{CLEAR}{pairs}"));
    for (text, ground) in (0..128).map(|n| (n % 16, n / 16)) {
        let seen = cell(&screen, text, ground);
        let is_legible = seen == plain || seen == reversed;
        assert_eq!(is_legible, text != ground, "colour {text} on {ground}");
        assert!(ground != 0 || text == 0 || seen == plain, "colour {text}");
    }

    let screen = print(guest, lcd, &format!(r"{CLEAR}\033[34mR\033[7mR\033[39mR"));
    let cells = [0, 1, 2].map(|column| cell(&screen, column, 0));
    assert_eq!(cells, [plain, reversed.clone(), reversed]);

    // What was written before the driver came must show as well.
    lcd.unbind().unwrap();
    lcd.bind().unwrap();
    lcd.wait_for_picture(&screen);

    let scrolled = String::from_iter((1000..1020).map(|line| format!(r"{line}\n")));
    assert!(print(guest, lcd, &format!(r"\033[0m{scrolled}")) != screen);
}

fn check(property: &str, format: Format) {
    let board = Board::stock().module(Module::rx12864a1()).fbcon();
    let guest = board.tree(format!("&lcd {{ {property} }};")).boot();
    let lcd = guest.panel(0);
    let depth = guest.read("/sys/class/graphics/fb0/bits_per_pixel");
    assert_eq!(depth, Ok(format.bits_per_pixel().to_string()));
    the_console_is_legible(&guest, &lcd);

    let image = Image::random(128, 64, 1);
    let pixels = image.encode(&image.layout(format));
    guest.write("/dev/fb0", pixels).unwrap();
    lcd.wait_for_image(&image);

    let image = Image::random(128, 64, 2);
    let layout = image.layout(format);
    guest.write("/tmp/rows", image.encode(&layout)).unwrap();
    guest.sh(format!("dd if=/tmp/rows of=/dev/fb0 bs={}", layout.pitch));
    lcd.wait_for_image(&image);
}

#[test]
fn with_32_bits_by_default() {
    check("", Format::Xrgb8888);
}

#[test]
fn with_16_bits() {
    check("fbdev-bits-per-pixel = <16>;", Format::Rgb565);
}
