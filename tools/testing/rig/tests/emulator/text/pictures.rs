// SPDX-License-Identifier: GPL-2.0

//! The DRM card of a character display.

use super::display::{cell_of, define, Display, Pattern, BELL, BLANK};
use lcd_rig::{Board, Card, Image, Module};
use lcd_sim::{
    st7066u::{Cursor, CELL_HEIGHT, CELL_WIDTH},
    Picture,
};
use std::{collections::BTreeSet, ops::Range};

const COLUMNS: usize = 16;
const ROWS: usize = 2;
const CELLS: Range<usize> = 0..COLUMNS * ROWS;

/// An image with the given pattern in each cell, counted in reading order, drawn in `ink`.
fn tiled(columns: usize, rows: usize, ink: u32, cell: impl Fn(usize) -> Pattern) -> Image {
    let (width, height) = (columns * CELL_WIDTH, rows * CELL_HEIGHT);
    Image::from_fn(width as u32, height as u32, |x, y| {
        let (x, y) = (x as usize, y as usize);
        let pattern = cell(y / CELL_HEIGHT * columns + x / CELL_WIDTH);
        match (pattern[y % CELL_HEIGHT] << (x % CELL_WIDTH)) & 0x10 {
            0 => ink ^ Image::WHITE,
            _ => ink,
        }
    })
}

/// An image for the RC1602B, whose driven dots are light.
fn light_on_dark(cell: impl Fn(usize) -> Pattern) -> Image {
    tiled(COLUMNS, ROWS, Image::WHITE, cell)
}

/// Eight random patterns, and then a blank.
fn palette(seed: u64) -> [Pattern; 9] {
    let mut dice = fastrand::Rng::with_seed(seed);
    std::array::from_fn(|index| match index {
        8 => BLANK,
        _ => BLANK.map(|_| dice.u8(..0x20)),
    })
}

fn cells(picture: &Picture) -> Vec<Pattern> {
    Vec::from_iter(CELLS.map(|n| cell_of(picture, true, n % COLUMNS, n / COLUMNS)))
}

#[test]
fn the_card_shows_pictures_and_gives_the_glass_back() {
    let guest = Board::stock().fbcon().module(Module::rc1602b()).boot();
    let lcd = Display::find(&guest, 0);
    lcd.check("before", "before");

    let card = lcd.card();
    let info = card.info();
    assert_eq!((&*info.driver, info.modes.len()), ("st7066u", 1));
    assert_eq!((card.size(), info.size_mm), ((80, 16), (56, 12)));
    assert_eq!(guest.read("/proc/fb").unwrap(), "", "there is an fbdev");
    assert_eq!(lcd.rows(), "before", "opening the card changes nothing");

    eight_patterns_are_exact(&lcd, &card);
    more_patterns_get_the_nearest(&lcd, &card);
    the_text_returns(&lcd, card);
}

fn eight_patterns_are_exact(lcd: &Display, card: &Card) {
    let frame = |seed| light_on_dark(|n| palette(seed)[(n * 7 + seed as usize) % 9]);
    card.show(&frame(1));
    lcd.wait_for_image(&frame(1));
    for seed in 2..5 {
        let framebuffer = card.framebuffer(&frame(seed), lcd_rig::Format::Xrgb8888);
        card.flip(&framebuffer).unwrap();
        lcd.wait_for_image(&frame(seed));
    }

    lcd.set("invert", 1).unwrap();
    card.show(&tiled(COLUMNS, ROWS, Image::BLACK, |n| palette(5)[n % 9]));
    lcd.wait_for_image(&light_on_dark(|n| palette(5)[n % 9]));
    lcd.set("invert", 0).unwrap();
}

fn more_patterns_get_the_nearest(lcd: &Display, card: &Card) {
    // The first cell of each kind has one wrong dot, so the others are the best to keep.
    let clean = |n: usize| palette(6)[n % 9];
    card.show(&light_on_dark(|n| {
        let mut pattern = clean(n);
        pattern[n % CELL_HEIGHT] ^= u8::from(n < 9);
        pattern
    }));
    lcd.wait_for_image(&light_on_dark(clean));

    let noise = Image::random(80, 16, 7);
    let wanted = cells(&noise.picture());
    let distance = |a: &Pattern, b: &Pattern| -> u32 {
        a.iter().zip(b).map(|(a, b)| (a ^ b).count_ones()).sum()
    };
    card.show(&noise);
    lcd.wait_until("the nearest of eight of the frame's cells", |sim| {
        let shown = cells(&sim.picture());
        let choices = BTreeSet::from_iter(shown.iter().chain([&BLANK]));
        let is_nearest = |(shown, wanted)| {
            let least = choices.iter().map(|choice| distance(choice, wanted)).min();
            least == Some(distance(shown, wanted))
        };
        let from_frame = choices.iter().filter(|choice| wanted.contains(choice));
        (choices.len(), from_frame.count()) == (9, 8) && shown.iter().zip(&wanted).all(is_nearest)
    });
}

fn the_text_returns(lcd: &Display, card: Card) {
    let image = light_on_dark(|n| palette(8)[n % 9]);
    card.show(&image);
    lcd.wait_for_image(&image);

    let changes = || lcd.with(|sim| sim.counters().visible_changes);
    let before = changes();
    lcd.write("\x1b[LI\x1b[Lc".to_owned() + &define(0, BELL) + "during\n\0▄");
    assert_eq!(changes(), before, "text disturbed the picture");
    assert!(lcd.is_lit(), "a picture has the light on");
    assert_eq!(lcd.reported_rows(), "during|\u{fffd}▄");

    let text_is_back = || {
        lcd.wait_for_cursor(Some(Cursor {
            column: 2,
            row: 1,
            underline: false,
            blink: true,
        }));
        assert_eq!(lcd.rows(), "during|¤¤");
        let half = [0, 0, 0, 0, 0x1f, 0x1f, 0x1f, 0x1f];
        assert_eq!([lcd.cell(0, 1), lcd.cell(1, 1)], [BELL, half]);
        assert!(!lcd.is_lit(), "the text has the light off");
    };
    card.dpms(false).unwrap();
    text_is_back();
    card.dpms(true).unwrap();
    lcd.wait_for_image(&image);
    lcd.wait_for_cursor(None);
    drop(card);
    text_is_back();
}

/// For positive glass.
pub fn the_solid_block_of_rom_0a_is_a_ninth_pattern(lcd: &Display, columns: usize, rows: usize) {
    lcd.check("text", "text");
    let cell = |n: usize| *palette(9).get(n % 10).unwrap_or(&[0x1f; CELL_HEIGHT]);
    let image = tiled(columns, rows, Image::BLACK, cell);
    let card = lcd.card();
    assert_eq!(card.size(), (image.width(), image.height()));
    card.show(&image);
    lcd.wait_for_image(&image);
    card.disable().unwrap();
    assert_eq!(lcd.rows(), "text");
}
