// SPDX-License-Identifier: GPL-2.0

//! The fonts for text on a graphic panel: X11's "fixed", which embedded-graphics has in pieces, one
//! for each character set.

use crate::output::Size;
use embedded_graphics::{
    image::GetPixel,
    mono_font::{self, jis_x0201, mapping, mapping::StrGlyphMapping, MonoFont},
    prelude::*,
};
use std::{collections::HashMap, fmt, sync::LazyLock};

/// A character set, and its piece of each font.
type Set = (
    StrGlyphMapping<'static>,
    [Option<&'static MonoFont<'static>>; 5],
);

macro_rules! set {
    ($mapping:ident, $module:ident) => {{
        use mono_font::$module::{FONT_10X20, FONT_5X8, FONT_6X10, FONT_6X13, FONT_9X15};
        let pieces = [
            Some(&FONT_5X8),
            Some(&FONT_6X10),
            Some(&FONT_6X13),
            Some(&FONT_9X15),
            Some(&FONT_10X20),
        ];
        (mapping::$mapping, pieces)
    }};
}

/// ISO 8859-9 and -10 would add no character.
const SETS: &[Set] = &[
    set!(ISO_8859_1, iso_8859_1),
    set!(ISO_8859_2, iso_8859_2),
    set!(ISO_8859_3, iso_8859_3),
    set!(ISO_8859_4, iso_8859_4),
    set!(ISO_8859_5, iso_8859_5),
    set!(ISO_8859_7, iso_8859_7),
    set!(ISO_8859_13, iso_8859_13),
    set!(ISO_8859_14, iso_8859_14),
    set!(ISO_8859_15, iso_8859_15),
    set!(ISO_8859_16, iso_8859_16),
    (
        mapping::JIS_X0201,
        [
            None,
            None,
            Some(&jis_x0201::FONT_6X13),
            Some(&jis_x0201::FONT_9X15),
            Some(&jis_x0201::FONT_10X20),
        ],
    ),
];

/// For each character, the first set that has it and its number there.
static PLACES: LazyLock<HashMap<char, (usize, u32)>> = LazyLock::new(|| {
    let mut places = HashMap::new();
    for (set, (mapping, _)) in SETS.iter().enumerate() {
        for (number, character) in (0..).zip(mapping.chars()) {
            places.entry(character).or_insert((set, number));
        }
    }
    places
});

/// Whether any of the fonts has this character.
pub fn covers(character: char) -> bool {
    PLACES.contains_key(&character)
}

#[derive(Clone, Copy)]
pub struct Font {
    /// Which of a set's pieces.
    piece: usize,
    /// The size of a glyph in it.
    glyph: Size,
    scale: u32,
}

impl Font {
    /// Smallest first.
    pub const ALL: [Self; 7] = [
        Self::new(0, (5, 8), 1),
        Self::new(1, (6, 10), 1),
        Self::new(2, (6, 13), 1),
        Self::new(3, (9, 15), 1),
        Self::new(4, (10, 20), 1),
        Self::new(4, (10, 20), 2),
        Self::new(4, (10, 20), 3),
    ];

    const fn new(piece: usize, glyph: Size, scale: u32) -> Self {
        Self {
            piece,
            glyph,
            scale,
        }
    }

    pub fn named(name: &str) -> Result<Self, String> {
        let font = Self::ALL.into_iter().find(|it| it.to_string() == name);
        font.ok_or_else(|| format!("expected one of {}", Self::names()))
    }

    pub fn names() -> String {
        Self::ALL.map(|font| font.to_string()).join(", ")
    }

    pub fn cell(self) -> Size {
        (self.glyph.0 * self.scale, self.glyph.1 * self.scale)
    }

    /// Returns how many columns and rows fit in so many pixels.
    pub fn grid(self, (width, height): Size) -> Size {
        (width / self.cell().0, height / self.cell().1)
    }

    fn find(self, character: char) -> Option<(&'static MonoFont<'static>, u32)> {
        let &(set, number) = PLACES.get(&character)?;
        Some((SETS[set].1[self.piece]?, number))
    }

    pub fn has(self, character: char) -> bool {
        self.find(character).is_some()
    }

    /// Returns the dots of a character's cell that have ink. One that the font lacks is a box.
    pub fn dots(self, character: char) -> impl Iterator<Item = (u32, u32)> {
        let (found, (width, height)) = (self.find(character), self.glyph);
        let has_ink = move |x, y| match found {
            Some((piece, number)) => {
                let across = piece.image.size().width / width;
                let (x, y) = (number % across * width + x, number / across * height + y);
                let dot = piece.image.pixel(Point::new(x as i32, y as i32));
                dot.is_some_and(|dot| dot.is_on())
            }
            None => {
                let (right, bottom) = (width - 2, height - 2);
                let is_inside = x <= right && (1..=bottom).contains(&y);
                is_inside && (x == 0 || x == right || y == 1 || y == bottom)
            }
        };
        let (columns, rows) = self.cell();
        let places = (0..rows).flat_map(move |y| (0..columns).map(move |x| (x, y)));
        places.filter(move |(x, y)| has_ink(x / self.scale, y / self.scale))
    }
}

impl fmt::Display for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.cell().0, self.cell().1)
    }
}
