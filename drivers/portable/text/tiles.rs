// SPDX-License-Identifier: GPL-2.0

//! From a picture to character codes and at most eight glyphs.

use super::{
    geometry::{
        Geometry,
        CELL_HEIGHT,
        CELL_WIDTH,
        MAX_CHIPS,
        POSITIONS, //
    },
    image::{
        Control,
        Image,
        Palette,
        Pattern,
        SlotSet,
        BLANK,
        ROW_MASK,
        SLOTS,
        SPACE, //
    },
    rom::Rom, //
};
use crate::frame::Frame;

const SOLID: Pattern = [ROW_MASK; CELL_HEIGHT];

/// Rounds of the search for the best patterns: one to choose them, the rest to reconsider each.
const ROUNDS: usize = 3;

/// A picture cut into cells.
#[derive(Clone, Debug)]
pub struct Tiles {
    geometry: Geometry,
    /// The dark dots of each cell in reading order, as the frame has them: a byte for each column.
    dark: [[u8; CELL_WIDTH]; MAX_CHIPS * POSITIONS],
}

impl Tiles {
    /// Makes a picture with no dark dot.
    pub fn new(geometry: Geometry) -> Self {
        Self {
            geometry,
            dark: [[0; CELL_WIDTH]; MAX_CHIPS * POSITIONS],
        }
    }

    /// Takes the picture from a frame.
    pub fn set(&mut self, frame: &Frame) {
        let cells = (frame.pages.iter().take(self.geometry.rows()))
            .flat_map(|page| page.chunks(CELL_WIDTH).take(self.geometry.columns()));
        for (tile, columns) in self.dark.iter_mut().zip(cells) {
            *tile = columns.try_into().unwrap_or_default();
        }
    }

    /// Turns `image` into one chip's part of the picture, driving its dark dots or else its light ones.
    pub fn render(&self, chip: usize, rom: Rom, drive_dark: bool, image: &mut Image) {
        let flip = if drive_dark { 0 } else { ROW_MASK };
        let count = self.geometry.columns() * self.geometry.chip_rows();
        let mut patterns = [BLANK; POSITIONS];
        for (pattern, columns) in patterns.iter_mut().zip(self.dark.iter().skip(chip * count)) {
            *pattern = core::array::from_fn(|row| {
                flip ^ (columns.iter()).fold(0, |dots, column| (dots << 1) | ((column >> row) & 1))
            });
        }
        let tiles = patterns.iter().copied().take(count);

        // The ROM's solid block saves a slot. It is a last resort, so that a picture that needs no
        // help is exact even if the ROM is not the one that we were told.
        let mut solid = None;
        let mut palette = Palette::new(SlotSet::NONE);
        if !tiles.clone().all(|tile| tile == BLANK || palette.add(tile)) {
            solid = rom.code('█');
            palette = best_patterns(tiles.clone(), solid.is_some());
        }
        let slots = image.load(&palette, SlotSet::NONE);

        let mode = self.geometry.mode();
        image.mode = self.geometry.wired_mode(mode);
        image.control = Control::PLAIN;
        image.codes.fill(SPACE);
        for (tile, position) in tiles.zip(self.geometry.cells(mode).flatten()) {
            let nearest = [(BLANK, SPACE)]
                .into_iter()
                .chain(solid.map(|code| (SOLID, code)))
                .chain(palette.patterns().zip(slots))
                .min_by_key(|(pattern, _)| distance(*pattern, tile));
            let position = self.geometry.wired_position(position);
            image.put(position, nearest.map_or(SPACE, |(_, code)| code));
        }
    }
}

/// Counts the dots that differ.
fn distance(a: Pattern, b: Pattern) -> u8 {
    (u64::from_ne_bytes(a) ^ u64::from_ne_bytes(b)).count_ones() as u8
}

/// Chooses the tiles that leave the fewest dots wrong when every tile shows its nearest.
///
/// Each slot in turn takes the best tile given all the others. That is a local optimum, and has no
/// wrong dot whenever the slots suffice.
fn best_patterns(tiles: impl Iterator<Item = Pattern> + Clone, solid_is_free: bool) -> Palette {
    let free = [BLANK, if solid_is_free { SOLID } else { BLANK }];
    let mut chosen = [BLANK; SLOTS];
    for _ in 0..ROUNDS * SLOTS {
        chosen.rotate_left(1);
        let [reconsidered, others @ ..] = &mut chosen;
        let mut errors = [0; POSITIONS];
        for (error, tile) in errors.iter_mut().zip(tiles.clone()) {
            let distances = free.iter().chain(&*others).map(|p| distance(*p, tile));
            *error = distances.min().unwrap_or(0);
        }
        let wrong_dots = |candidate: &Pattern| -> u32 {
            (tiles.clone().zip(&errors))
                .map(|(tile, error)| u32::from(distance(*candidate, tile).min(*error)))
                .sum()
        };
        let candidates = [BLANK, *reconsidered].into_iter().chain(tiles.clone());
        *reconsidered = candidates.min_by_key(wrong_dots).unwrap_or(BLANK);
    }
    let mut palette = Palette::new(SlotSet::NONE);
    for pattern in chosen.into_iter().filter(|pattern| *pattern != BLANK) {
        palette.add(pattern);
    }
    palette
}
