// SPDX-License-Identifier: GPL-2.0

//! From a screen to character codes, and to text for sysfs.
//!
//! The display shift is applied here, not in the chip. The chip's own shift can be repaired only by
//! undoing it first, which would make the text jump.

use super::{
    geometry::{
        ADDRESSES,
        POSITIONS, //
    },
    glyphs,
    image::{
        slot_of,
        Control,
        Image,
        Palette,
        SlotSet,
        SPACE, //
    },
    screen::{
        Cell,
        Screen, //
    },
    substitutes, //
};
use core::fmt::{
    self,
    Write, //
};

/// How a cell is shown.
enum Look {
    /// As itself, by this code.
    Code(u8),
    /// As itself, by this entry of the palette.
    Drawn(usize),
    /// As something else, by this code.
    Substitute(u8),
}

impl Screen {
    /// Turns `image` into one chip's part of this screen, moving as few glyphs as it can.
    pub fn render(&self, chip: usize, image: &mut Image) {
        let reserved = self.reserved(chip);
        for (slot, (held, user)) in image
            .patterns
            .iter_mut()
            .zip(self.user_patterns)
            .enumerate()
        {
            if reserved.contains(slot) {
                *held = user;
            }
        }
        let palette = self.palette(chip, reserved);
        let slots = image.load(&palette, reserved);

        image.codes.fill(SPACE);
        for position in self.geometry.cells(self.mode).flatten() {
            let code = match self.look(self.shown_at(chip, position), &palette) {
                Look::Code(code) | Look::Substitute(code) => code,
                Look::Drawn(index) => slots.get(index).copied().unwrap_or(SPACE),
            };
            image.put(self.geometry.wired_position(position), code);
        }

        image.mode = self.geometry.wired_mode(self.mode);
        let cursor = self
            .geometry
            .position(chip, self.mode, self.cursor_address());
        (image.control, image.cursor) = match cursor {
            Some(position) => (
                self.control,
                self.geometry
                    .wired_position(self.mode.rotate(position, POSITIONS - self.shift)),
            ),
            None => (self.control.and(Control::PLAIN), 0),
        };
    }

    fn shown_at(&self, chip: usize, position: usize) -> Cell {
        self.cell(chip * ADDRESSES + self.mode.address(self.mode.rotate(position, self.shift)))
    }

    fn visible(&self, chip: usize) -> impl Iterator<Item = Cell> + '_ {
        (self.geometry.cells(self.mode).flatten())
            .map(move |position| self.shown_at(chip, position))
    }

    /// Returns the slots that are the user's: those defined, and those on the glass by their code.
    fn reserved(&self, chip: usize) -> SlotSet {
        // The tall font lays out character generator RAM differently, so our glyphs do not fit.
        let mode = self.geometry.wired_mode(self.mode);
        if mode.tall_font && !mode.two_lines {
            return SlotSet::ALL;
        }
        let mut reserved = self.claimed;
        for cell in self.visible(chip) {
            if let Cell::Code(code) = cell {
                slot_of(code)
                    .into_iter()
                    .for_each(|slot| reserved.insert(slot));
            }
        }
        reserved
    }

    /// Hands out the other slots in reading order, so the result depends on the screen alone.
    ///
    /// Letters whose stand-in is still the same letter come last, because they lose the least.
    fn palette(&self, chip: usize, reserved: SlotSet) -> Palette {
        let mut palette = Palette::new(reserved);
        for can_wait in [false, true] {
            for cell in self.visible(chip) {
                let Cell::Character(character) = cell else {
                    continue;
                };
                if self.rom.code(character).is_none()
                    && substitutes::same_letter(self.rom, character).is_some() == can_wait
                    && glyphs::pattern(character).is_some_and(|pattern| !palette.add(pattern))
                {
                    return palette;
                }
            }
        }
        palette
    }

    fn look(&self, cell: Cell, palette: &Palette) -> Look {
        match cell {
            Cell::Code(code) => Look::Code(code),
            Cell::Character(character) => (self.rom.code(character).map(Look::Code))
                .or_else(|| {
                    palette
                        .index_of(glyphs::pattern(character)?)
                        .map(Look::Drawn)
                })
                .unwrap_or_else(|| {
                    Look::Substitute(substitutes::code(self.rom, character).unwrap_or(b'?'))
                }),
        }
    }
}

/// The visible text, as one full-width line for each row.
///
/// A stand-in reads as itself; a user's glyph, or a ROM code with no name, as U+FFFD.
impl fmt::Display for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chip in 0..self.geometry.chips() {
            let palette = self.palette(chip, self.reserved(chip));
            let columns = (1..=self.geometry.columns()).cycle();
            for (position, column) in self.geometry.cells(self.mode).zip(columns) {
                let cell = position.map_or(Cell::Code(SPACE), |at| self.shown_at(chip, at));
                f.write_char(match (cell, self.look(cell, &palette)) {
                    (Cell::Code(code), _) | (_, Look::Substitute(code)) => self.rom.character(code),
                    (Cell::Character(character), _) => character,
                })?;
                if column == self.geometry.columns() {
                    f.write_char('\n')?;
                }
            }
        }
        Ok(())
    }
}
