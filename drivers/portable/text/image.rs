// SPDX-License-Identifier: GPL-2.0

//! What a controller holds, and the sharing of its eight programmable glyphs.

use super::geometry::{
    Mode,
    CELL_HEIGHT,
    POSITIONS, //
};

/// The programmable glyphs.
pub const SLOTS: usize = 8;

/// The code of an empty cell in every ROM.
pub(super) const SPACE: u8 = b' ';

/// The dots of one cell: the top row first, with the leftmost dot in bit 4. A set bit is driven.
pub type Pattern = [u8; CELL_HEIGHT];

/// A cell with no dot driven.
pub(super) const BLANK: Pattern = [0; CELL_HEIGHT];

/// The bits of a row that are dots.
pub(super) const ROW_MASK: u8 = 0x1f;

/// Returns the slot that a character code shows, if it is not one of the ROM's.
pub(super) fn slot_of(code: u8) -> Option<usize> {
    (usize::from(code) < 2 * SLOTS).then_some(usize::from(code) % SLOTS)
}

/// What is switched on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Control {
    /// The whole display.
    pub display: bool,
    /// The underline cursor.
    pub underline: bool,
    /// The blinking block cursor.
    pub blink: bool,
}

impl Control {
    /// Nothing on.
    pub const OFF: Self = Self {
        display: false,
        underline: false,
        blink: false,
    };

    /// The display on, with no cursor.
    pub const PLAIN: Self = Self {
        display: true,
        ..Self::OFF
    };

    /// Returns what is on in both.
    pub fn and(self, other: Self) -> Self {
        Self {
            display: self.display && other.display,
            underline: self.underline && other.underline,
            blink: self.blink && other.blink,
        }
    }

    /// Returns whether the glass shows where the address counter is.
    pub fn shows_cursor(self) -> bool {
        self.display && (self.underline || self.blink)
    }
}

/// A controller's RAM and settings. The display is never shifted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    /// Display RAM, by position.
    pub codes: [u8; POSITIONS],
    /// Character generator RAM.
    pub patterns: [Pattern; SLOTS],
    /// How many lines the chip scans, and in which font.
    pub mode: Mode,
    /// Whether the display and each kind of cursor are on.
    pub control: Control,
    /// The cursor's position, which matters only while it shows.
    pub cursor: usize,
}

impl Image {
    /// Blank and switched off.
    pub const EMPTY: Self = Self {
        codes: [SPACE; POSITIONS],
        patterns: [BLANK; SLOTS],
        mode: Mode {
            two_lines: false,
            tall_font: false,
        },
        control: Control::OFF,
        cursor: 0,
    };

    /// Finds a slot outside `reserved` for each pattern, and returns each one's code.
    ///
    /// A pattern that is loaded already stays where it is. A new one takes a slot that is off the
    /// glass if it can, so that no other cell changes shape on the way; then an unused one, which
    /// keeps recent patterns loaded; then the one with the fewest rows to rewrite.
    pub(super) fn load(&mut self, palette: &Palette, reserved: SlotSet) -> [u8; SLOTS] {
        let shown: SlotSet = self.codes.iter().copied().filter_map(slot_of).collect();
        let mut taken = reserved;
        let mut codes = [SPACE; SLOTS];
        for may_overwrite in [false, true] {
            for (wanted, code) in palette.patterns().zip(&mut codes) {
                if *code != SPACE {
                    continue;
                }
                let best = (self.patterns.iter_mut().enumerate())
                    .filter(|(slot, _)| !taken.contains(*slot))
                    .filter(|(_, held)| may_overwrite || **held == wanted)
                    .min_by_key(|(slot, held)| {
                        let rows = held.iter().zip(wanted).filter(|(a, b)| *a != b).count();
                        (
                            shown.contains(*slot) == may_overwrite,
                            **held != BLANK,
                            rows,
                        )
                    });
                if let Some((slot, held)) = best {
                    *held = wanted;
                    *code = slot as u8;
                    taken.insert(slot);
                }
            }
        }
        codes
    }

    /// Sets the code at a position.
    pub(super) fn put(&mut self, position: usize, code: u8) {
        if let Some(held) = self.codes.get_mut(position) {
            *held = code;
        }
    }
}

/// A set of slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SlotSet(u8);

impl SlotSet {
    pub(super) const NONE: Self = Self(0);
    pub(super) const ALL: Self = Self(u8::MAX);

    pub(super) fn insert(&mut self, slot: usize) {
        self.0 |= 1 << (slot % SLOTS);
    }

    pub(super) fn contains(self, slot: usize) -> bool {
        self.0 & (1 << (slot % SLOTS)) != 0
    }

    /// Returns how many slots are not in the set.
    pub(super) fn spare(self) -> usize {
        self.0.count_zeros() as usize
    }
}

impl FromIterator<usize> for SlotSet {
    fn from_iter<I: IntoIterator<Item = usize>>(slots: I) -> Self {
        let mut set = Self::NONE;
        slots.into_iter().for_each(|slot| set.insert(slot));
        set
    }
}

/// Different patterns that each need a slot.
#[derive(Clone, Copy, Debug)]
pub(super) struct Palette {
    patterns: [Pattern; SLOTS],
    length: usize,
    capacity: usize,
}

impl Palette {
    /// Makes an empty palette for the slots outside `reserved`.
    pub(super) fn new(reserved: SlotSet) -> Self {
        Self {
            patterns: [BLANK; SLOTS],
            length: 0,
            capacity: reserved.spare(),
        }
    }

    /// Adds a pattern if there is room, and returns whether the palette now has it.
    pub(super) fn add(&mut self, pattern: Pattern) -> bool {
        if self.index_of(pattern).is_some() {
            return true;
        }
        match self.patterns.get_mut(self.length) {
            Some(free) if self.length < self.capacity => {
                *free = pattern;
                self.length += 1;
                true
            }
            _ => false,
        }
    }

    pub(super) fn index_of(&self, pattern: Pattern) -> Option<usize> {
        self.patterns().position(|held| held == pattern)
    }

    pub(super) fn patterns(&self) -> impl Iterator<Item = Pattern> + '_ {
        self.patterns.iter().copied().take(self.length)
    }
}
