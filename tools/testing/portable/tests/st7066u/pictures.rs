// SPDX-License-Identifier: GPL-2.0

//! Frames on character glass.

use crate::display::{Display, Setup};
use lcd_portable::{frame::Frame, surface::Surface};
use lcd_sim::{Panel, Picture};

pub fn frame(picture: &Picture) -> Frame {
    let mut frame = Frame::LIGHT;
    for y in 0..picture.height() {
        for x in 0..picture.width() {
            frame.pages[y / 8][x] |= u8::from(picture.get(x, y)) << (y % 8);
        }
    }
    frame
}

/// Makes a picture from the 40 dots of each cell, set where they are driven.
pub fn tiled(setup: Setup, mut cell: impl FnMut(usize) -> u64) -> Picture {
    let module = setup.module;
    let cells: Vec<u64> = (0..module.columns * module.rows).map(&mut cell).collect();
    Picture::from_fn(module.columns * 5, module.rows * 8, |x, y| {
        let dots = cells[y / 8 * module.columns + x / 5];
        ((dots >> (y % 8 * 5 + x % 5)) & 1 != 0) != module.negative
    })
}

const SOLID: u64 = (1 << 40) - 1;

/// Cells that are blank or have one of the first `kinds` rows driven.
fn stripe(cell: usize, kinds: usize) -> u64 {
    (cell % (kinds + 1))
        .checked_sub(1)
        .map_or(0, |row| 0x1f << (5 * row))
}

pub fn stripes(kinds: usize) -> Picture {
    tiled(Setup::rc1602b(), |cell| stripe(cell, kinds))
}

/// Shows a picture, and returns the bytes that it took.
pub fn show(display: &mut Display, picture: &Picture) -> u64 {
    display.controller.set_frame(Some(&frame(picture)));
    display.sync()
}

#[test]
fn dark_looks_dark_unless_inverted() {
    for setup in [
        Setup::rc1602b(),
        Setup::generic(20, 4),
        Setup::generic(40, 2),
    ] {
        let picture = tiled(setup, |cell| stripe(cell, 7) | (cell % 8) as u64);
        let mut display = setup.start();
        show(&mut display, &picture);
        assert_eq!(display.lcd().picture(), picture);
        display.controller.set_invert(true);
        display.sync();
        let wrong = display.lcd().picture().differences(&picture).len();
        assert_eq!(wrong, picture.width() * picture.height());
    }
}

#[test]
fn the_solid_block_of_rom_0a_is_a_ninth_pattern() {
    let setup = Setup::generic(16, 2);
    let picture = tiled(
        setup,
        |cell| if cell > 20 { SOLID } else { stripe(cell, 8) },
    );
    let mut display = setup.start();
    show(&mut display, &picture);
    assert_eq!(display.lcd().picture(), picture);
    assert_eq!(display.lcd().codes()[1][15], 0xff);
}

#[test]
fn too_many_patterns_lose_only_their_noise() {
    // Three cells get a stray dot each, and come first so that first-come would keep them.
    let noise = |cell| if (1..4).contains(&cell) { 1 << 39 } else { 0 };
    let noisy = tiled(Setup::rc1602b(), |cell| stripe(cell, 8) | noise(cell));
    let mut display = Display::showing("");
    show(&mut display, &noisy);
    assert_eq!(display.lcd().picture(), stripes(8));
}

#[test]
fn a_moving_bar_costs_little() {
    let bar = |length: usize| Picture::from_fn(80, 16, |x, y| x >= length || y >= 8);
    let mut display = Display::showing("");
    for length in 0..=80 {
        let bytes = show(&mut display, &bar(length));
        assert!(
            bytes <= if length <= 5 { 11 } else { 2 },
            "{length}: {bytes}"
        );
        assert_eq!(display.lcd().picture(), bar(length));
    }
}

#[test]
fn text_returns_with_what_was_written_meanwhile() {
    let (before, meanwhile) = (
        "\x1b[LG01f;\0€\x1b[LC\x1b[LR\x1b[Ln",
        "\x1b[LG111;\x01 more",
    );
    let mut display = Display::showing(before);
    show(&mut display, &stripes(8));
    assert_eq!(display.write(meanwhile), 0);
    assert_eq!(display.lcd().picture(), stripes(8));
    assert!(!display.lcd().regs.cursor_on);

    display.controller.set_frame(None);
    display.sync();
    let expected = Display::showing(format!("{before}{meanwhile}"));
    assert_eq!(display.lcd().picture(), expected.lcd().picture());
    assert_eq!(display.lcd().cursor(), expected.lcd().cursor());
}

#[test]
fn text_escapes_cannot_blank_a_picture() {
    let mut display = Display::showing("");
    show(&mut display, &stripes(3));
    assert_eq!(display.write("\x1b[LI\x1b[Ld"), 0);
}
