// SPDX-License-Identifier: GPL-2.0

//! Pictures to draw.

use lcd_portable::frame::Frame;
use lcd_sim::Picture;
use std::{
    hash::{DefaultHasher, Hash, Hasher},
    ops::Range,
};

/// A number that depends on nothing but `key`.
pub fn random(key: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    hasher.finish()
}

pub fn frame_of(picture: &Picture) -> Frame {
    let mut frame = Frame::LIGHT;
    for y in 0..picture.height() {
        for x in 0..picture.width() {
            frame.pages[y / 8][x] |= u8::from(picture.get(x, y)) << (y % 8);
        }
    }
    frame
}

pub fn noise((width, height): (usize, usize), seed: u64) -> Picture {
    Picture::from_fn(width, height, |x, y| (random((seed, x)) >> y) & 1 != 0)
}

/// Noise on 128x64 glass.
pub fn busy(seed: u64) -> Picture {
    noise((128, 64), seed)
}

pub fn blank() -> Picture {
    Picture::from_fn(128, 64, |_, _| false)
}

/// `picture` with a rectangle inverted.
pub fn flipped(picture: &Picture, columns: Range<usize>, rows: Range<usize>) -> Picture {
    Picture::from_fn(picture.width(), picture.height(), |x, y| {
        picture.get(x, y) != (columns.contains(&x) && rows.contains(&y))
    })
}

pub fn inverse(picture: &Picture) -> Picture {
    flipped(picture, 0..usize::MAX, 0..usize::MAX)
}

/// `picture` moved up by `rows`, or down if that is negative, with noise in the new rows.
pub fn scrolled(picture: &Picture, rows: isize, seed: u64) -> Picture {
    let fresh = noise((picture.width(), picture.height()), seed);
    Picture::from_fn(picture.width(), picture.height(), |x, y| {
        match y.checked_add_signed(rows).filter(|&y| y < picture.height()) {
            Some(y) => picture.get(x, y),
            None => fresh.get(x, y),
        }
    })
}

/// A console of 8x8 cells, from line `first` of an endless log of ragged lines with spaces in them.
pub fn console(first: usize) -> Picture {
    Picture::from_fn(128, 64, |x, y| {
        let (line, cell) = (first + y / 8, x / 8);
        let letter = random((line, cell)) % 32;
        let inked = cell < 9 + random(line) as usize % 8 && letter >= 6 && x % 8 < 6 && y % 8 < 7;
        inked && (random(letter) >> (x % 8 * 8 + y % 8)) & 1 != 0
    })
}
