// SPDX-License-Identifier: GPL-2.0

//! Approximate shapes for the ROM's characters, fitted from the X11 fixed fonts or drawn here.

use std::sync::LazyLock;

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{iso_8859_1, iso_8859_5, iso_8859_7, jis_x0201, MonoFont};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{OriginDimensions, Point};

use super::{Rom, CELL_HEIGHT, CELL_WIDTH};

/// Rows from the top, with bit 4 on the left.
type Glyph = [u8; CELL_HEIGHT];

const FONTS: [&MonoFont<'_>; 4] = [
    &iso_8859_1::FONT_6X10,
    &iso_8859_7::FONT_6X10,
    &jis_x0201::FONT_6X13,
    &iso_8859_5::FONT_6X10,
];

const DRAWN: &[(char, Glyph)] = &[
    ('█', [31; 8]),
    ('.', [0, 0, 0, 0, 0, 12, 12, 0]),
    (',', [0, 0, 0, 0, 12, 4, 8, 0]),
    (':', [0, 12, 12, 0, 12, 12, 0, 0]),
    (';', [0, 12, 12, 0, 12, 4, 8, 0]),
    ('g', [0, 0, 15, 17, 17, 15, 1, 14]),
    ('p', [0, 0, 30, 17, 17, 30, 16, 16]),
    ('q', [0, 0, 15, 17, 17, 15, 1, 1]),
    ('y', [0, 0, 17, 17, 17, 15, 1, 14]),
    ('ñ', [13, 22, 0, 22, 25, 17, 17, 0]),
    ('→', [0, 4, 2, 31, 2, 4, 0, 0]),
    ('←', [0, 4, 8, 31, 8, 4, 0, 0]),
    ('↑', [4, 14, 21, 4, 4, 4, 4, 0]),
    ('↓', [4, 4, 4, 4, 21, 14, 4, 0]),
    ('↲', [1, 1, 5, 9, 31, 8, 4, 0]),
    ('↤', [1, 5, 9, 31, 9, 5, 1, 0]),
    ('⇥', [1, 9, 5, 31, 5, 9, 1, 0]),
    ('▼', [0, 31, 31, 14, 14, 4, 4, 0]),
    ('▶', [8, 12, 14, 15, 14, 12, 8, 0]),
    ('◀', [2, 6, 14, 30, 14, 6, 2, 0]),
    ('◸', [31, 18, 20, 24, 16, 0, 0, 0]),
    ('⌂', [0, 4, 4, 10, 10, 17, 31, 0]),
    ('☐', [0, 31, 17, 17, 17, 31, 0, 0]),
    ('━', [0, 0, 31, 31, 31, 0, 0, 0]),
    ('┌', [31, 16, 16, 16, 16, 0, 0, 0]),
    ('┐', [31, 1, 1, 1, 1, 0, 0, 0]),
    ('└', [0, 0, 16, 16, 16, 16, 31, 0]),
    ('┘', [0, 0, 1, 1, 1, 1, 31, 0]),
    ('≡', [0, 31, 0, 31, 0, 31, 0, 0]),
    ('≈', [0, 8, 21, 2, 8, 21, 2, 0]),
    ('≠', [1, 2, 31, 4, 31, 8, 16, 0]),
    ('≤', [2, 4, 8, 4, 2, 0, 31, 0]),
    ('≥', [8, 4, 2, 4, 8, 0, 31, 0]),
    ('√', [7, 4, 4, 4, 20, 12, 4, 0]),
    ('∞', [0, 0, 10, 21, 21, 10, 0, 0]),
    ('∫', [2, 5, 4, 4, 4, 20, 8, 0]),
    ('⌠', [2, 5, 4, 4, 4, 4, 4, 4]),
    ('⌡', [4, 4, 4, 4, 4, 4, 20, 8]),
    ('ƒ', [3, 4, 4, 14, 4, 4, 24, 0]),
    ('†', [4, 4, 31, 4, 4, 4, 4, 0]),
    ('˙', [12, 12, 0, 0, 0, 0, 0, 0]),
    ('ˣ', [20, 8, 20, 0, 0, 0, 0, 0]),
    ('⁻', [1, 29, 1, 0, 0, 0, 0, 0]),
    ('ˉ', [31, 0, 17, 10, 4, 10, 17, 0]),
    ('ﾟ', [28, 20, 28, 0, 0, 0, 0, 0]),
    ('千', [1, 14, 4, 31, 4, 4, 4, 0]),
    ('万', [31, 8, 15, 9, 9, 9, 19, 0]),
    ('円', [31, 21, 21, 31, 17, 17, 19, 0]),
];

static TABLES: LazyLock<[[Glyph; 256]; Rom::ALL.len()]> =
    LazyLock::new(|| Rom::ALL.map(|rom| std::array::from_fn(|code| shape(rom, code as u8))));

pub(super) fn glyph(rom: Rom, code: u8) -> &'static Glyph {
    &TABLES[rom as usize][usize::from(code)]
}

fn shape(rom: Rom, code: u8) -> Glyph {
    let character = rom.character(code);
    let drawn = DRAWN.iter().find(|entry| entry.0 == character);
    // Where there is no shape, a frame around the code's bits keeps characters distinct.
    let bits = |shift: u8| 17 | (((code >> shift) & 7) << 1);
    drawn
        .map(|entry| entry.1)
        .or_else(|| FONTS.iter().find_map(|font| fit(font, character)))
        .unwrap_or([31, 17, bits(6), bits(3), bits(0), 17, 31, 0])
}

/// Stands a font's glyph on the cell's seventh row, or on its eighth if it has a tail.
fn fit(font: &MonoFont<'_>, character: char) -> Option<Glyph> {
    let index = font.glyph_mapping.index(character) as u32;
    if character != '?' && index == font.glyph_mapping.index('?') as u32 {
        return None;
    }
    let size = font.character_size;
    let per_row = font.image.size().width / size.width;
    let (left, top) = (index % per_row * size.width, index / per_row * size.height);
    let ink = |x: u32, y: u32| {
        let point = Point::new((left + x) as i32, (top + y) as i32);
        u8::from(font.image.pixel(point) == Some(BinaryColor::On))
    };
    let mut rows: Vec<u8> = (0..size.height)
        .map(|y| (0..CELL_WIDTH as u32).fold(0, |row, x| (row << 1) | ink(x, y)))
        .collect();

    let standing = font.baseline as usize + 1;
    while rows.len() > standing && rows.last() == Some(&0) {
        rows.pop();
    }
    let room = CELL_HEIGHT - usize::from(rows.len() == standing);
    while rows.len() > room {
        if rows[0] == 0 {
            rows.remove(0);
        } else {
            let distance = |&y: &usize| (rows[y - 1] ^ rows[y]).count_ones();
            let y = (1..rows.len()).rev().min_by_key(distance)?;
            let merged = rows.remove(y);
            rows[y - 1] |= merged;
        }
    }
    rows.resize(CELL_HEIGHT, 0);
    rows.try_into().ok()
}
