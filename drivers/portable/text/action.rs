// SPDX-License-Identifier: GPL-2.0

//! What control bytes and escapes ask of a screen.

use super::image::Pattern;

/// Something that an escape turns on or off.
#[derive(Clone, Copy)]
pub(super) enum Feature {
    Display,
    Underline,
    Blink,
    TallFont,
    TwoLines,
    Backlight,
}

/// A move along one axis, which stops at the edge of the glass.
#[derive(Clone, Copy)]
pub(super) enum Motion {
    Stay,
    To(u16),
    Forward(u16),
    Back(u16),
}

impl Motion {
    pub(super) fn apply(self, from: usize, size: usize) -> usize {
        let last = size.saturating_sub(1);
        match self {
            Self::Stay => from,
            Self::To(place) => last.min(place.into()),
            Self::Forward(count) => last.min(from + usize::from(count)),
            Self::Back(count) => last.min(from).saturating_sub(count.into()),
        }
    }
}

/// The part of a row or of the screen to erase. Each includes the cursor's cell.
#[derive(Clone, Copy)]
pub(super) enum Extent {
    FromCursor,
    ToCursor,
    All,
}

/// What a control byte or an escape asks for.
#[derive(Clone, Copy)]
pub(super) enum Action {
    Nothing,
    Backspace,
    LineFeed,
    Return,
    Clear,
    /// Initialises the chip again, and leaves the switches as Linux's `charlcd` does.
    Reset,
    /// Returns to how the screen started.
    Restart,
    SaveCursor,
    RestoreCursor,
    Flash,
    Left,
    Right,
    ShiftLeft,
    ShiftRight,
    Set(Feature, bool),
    /// Puts the cursor anywhere, even off the glass.
    Place {
        column: Option<u16>,
        row: Option<u16>,
    },
    Move {
        column: Motion,
        row: Motion,
    },
    EraseCells(u16),
    EraseRow(Extent),
    EraseScreen(Extent),
    /// Sets the first `rows` rows of a glyph.
    Define {
        slot: usize,
        pattern: Pattern,
        rows: usize,
    },
}
