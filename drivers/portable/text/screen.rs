// SPDX-License-Identifier: GPL-2.0

//! The terminal that all openers share: text, cursor, switches and the user's glyphs.

use super::{
    accents,
    action::{
        Action,
        Extent,
        Feature, //
    },
    encoding::Encoding,
    geometry::{
        Geometry,
        Mode,
        ADDRESSES,
        MAX_CHIPS,
        POSITIONS, //
    },
    image::{
        Control,
        Pattern,
        SlotSet,
        BLANK,
        SLOTS, //
    },
    kana,
    rom::Rom, //
};
use core::ops::Range;

/// What was written to one address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cell {
    /// A code to pass to the controller as it is.
    Code(u8),
    /// A character to show as well as can be.
    Character(char),
}

/// A [`Cell`] in half its size, as a screen passes through a kernel stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Packed(u32);

impl Packed {
    /// Codes come after all characters.
    const FIRST_CODE: u32 = char::MAX as u32 + 1;

    const fn new(cell: Cell) -> Self {
        Self(match cell {
            Cell::Code(code) => Self::FIRST_CODE + code as u32,
            Cell::Character(character) => character as u32,
        })
    }

    fn get(self) -> Cell {
        char::from_u32(self.0).map_or(Cell::Code(self.0 as u8), Cell::Character)
    }
}

const EMPTY: Packed = Packed::new(Cell::Character(' '));

/// Where the next character goes, and what came just before.
///
/// The fields are narrow because every opener's parser has room for four cursors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Caret {
    column: u16,
    row: u16,
    /// Text has just filled the row, so the visible cursor stays on its last cell.
    row_filled: bool,
    /// The address of the character that a combining mark would belong to.
    printed: Option<u8>,
    /// The column that a carriage return has just left, for a line feed to erase from.
    returned_from: Option<u16>,
}

impl Caret {
    /// Returns the column and row.
    fn place(self) -> (usize, usize) {
        (self.column.into(), self.row.into())
    }
}

/// What it takes to withdraw a code that turns out to be the start of a character.
#[derive(Clone, Copy, Debug)]
pub(super) struct Provisional {
    pub(super) code: u8,
    covered: Option<Packed>,
    before: Caret,
    after: Caret,
}

/// The first byte that was taken as a ROM code because it was not UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum StrayByte {
    None,
    Seen(u8),
    Reported,
}

/// The text side of a display. Changing it causes no traffic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screen {
    pub(super) geometry: Geometry,
    pub(super) rom: Rom,
    pub(super) mode: Mode,
    pub(super) control: Control,
    /// How many cells the text has moved to the left, below [`POSITIONS`].
    pub(super) shift: usize,
    pub(super) user_patterns: [Pattern; SLOTS],
    pub(super) claimed: SlotSet,
    cells: [Packed; MAX_CHIPS * ADDRESSES],
    cursor: Caret,
    saved: Caret,
    encoding: Encoding,
    stray_byte: StrayByte,
    backlight: bool,
    flash_requested: bool,
    reset_requested: bool,
}

impl Screen {
    /// Makes a blank screen with the display and backlight on and no cursor.
    pub fn new(geometry: Geometry, rom: Rom) -> Self {
        Self {
            geometry,
            rom,
            mode: geometry.mode(),
            control: Control::PLAIN,
            shift: 0,
            user_patterns: [BLANK; SLOTS],
            claimed: SlotSet::NONE,
            cells: [EMPTY; MAX_CHIPS * ADDRESSES],
            cursor: Caret::default(),
            saved: Caret::default(),
            encoding: Encoding::Utf8,
            stray_byte: StrayByte::None,
            backlight: true,
            flash_requested: false,
            reset_requested: false,
        }
    }

    /// Returns the encoding of openers that have not chosen their own.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Sets that encoding. Text already written stays as it is.
    pub fn set_encoding(&mut self, encoding: Encoding) {
        self.encoding = encoding;
    }

    /// Returns whether the backlight is wanted on, flashes aside.
    pub fn backlight(&self) -> bool {
        self.backlight
    }

    /// Returns whether `ESC [ L *` has asked for a backlight flash since the last call.
    pub fn take_flash(&mut self) -> bool {
        core::mem::take(&mut self.flash_requested)
    }

    /// Returns whether `ESC [ L I` has asked for initialisation since the last call.
    pub fn take_reset(&mut self) -> bool {
        core::mem::take(&mut self.reset_requested)
    }

    /// Returns the first byte that was shown as a ROM code because it was not UTF-8, once only.
    pub fn take_stray_byte(&mut self) -> Option<u8> {
        let StrayByte::Seen(byte) = self.stray_byte else {
            return None;
        };
        self.stray_byte = StrayByte::Reported;
        Some(byte)
    }

    pub(super) fn note_stray_byte(&mut self, byte: u8) {
        if self.stray_byte == StrayByte::None {
            self.stray_byte = StrayByte::Seen(byte);
        }
    }

    pub(super) fn cell(&self, address: usize) -> Cell {
        self.cells.get(address).copied().unwrap_or(EMPTY).get()
    }

    /// Returns the address at which the cursor is drawn.
    pub(super) fn cursor_address(&self) -> usize {
        let (column, row) = self.cursor.place();
        let column = column.saturating_sub(self.cursor.row_filled.into());
        self.geometry.address(column, row)
    }

    pub(super) fn print(&mut self, character: char) {
        let is_zero_width = accents::is_zero_width(character);
        let held =
            (self.cursor.printed).and_then(|address| self.cells.get_mut(usize::from(address)));
        if let Some((Cell::Character(previous), held)) = held.map(|held| (held.get(), held)) {
            *held = Packed::new(Cell::Character(match (previous, character) {
                _ if is_zero_width => accents::compose(previous, character).unwrap_or(previous),
                // Many keyboards have these and no degree sign.
                ('º' | '⁰', 'C' | 'F') => '°',
                _ => previous,
            }));
        }
        if !is_zero_width {
            let (character, voicing) = kana::split(character);
            self.put(Cell::Character(character));
            if let Some(mark) = voicing {
                self.put(Cell::Character(mark));
            }
        }
    }

    pub(super) fn print_code(&mut self, code: u8) {
        self.put(Cell::Code(code));
    }

    /// Prints a code in a way that [`Screen::replace`] can undo.
    pub(super) fn print_for_now(&mut self, code: u8) -> Provisional {
        let before = self.cursor;
        let covered = self.put(Cell::Code(code));
        Provisional {
            code,
            covered,
            before,
            after: self.cursor,
        }
    }

    /// Prints a character as if in place of a provisional code.
    ///
    /// Another opener may have written meanwhile. Its cursor is then left alone; and if it wrote
    /// over the code, the character is simply new text.
    pub(super) fn replace(&mut self, shown: &Provisional, character: char) {
        let cell =
            (shown.after.printed).and_then(|address| self.cells.get_mut(usize::from(address)));
        if let Some((cell, covered)) = cell.zip(shown.covered) {
            if cell.get() != Cell::Code(shown.code) {
                return self.print(character);
            }
            *cell = covered;
        }
        let latest = core::mem::replace(&mut self.cursor, shown.before);
        self.print(character);
        if latest != shown.after {
            self.cursor = latest;
        }
    }

    /// Writes at the cursor and advances it. Returns what was there, unless the text is dropped.
    fn put(&mut self, cell: Cell) -> Option<Packed> {
        let (column, row) = self.cursor.place();
        self.cursor.printed = None;
        self.cursor.returned_from = None;
        if column >= self.geometry.columns() {
            return None;
        }
        self.cursor.column += 1;
        self.cursor.row_filled = column + 1 == self.geometry.columns();
        let address = self.geometry.address(column, row);
        let held = self.cells.get_mut(address)?;
        self.cursor.printed = u8::try_from(address).ok();
        Some(core::mem::replace(held, Packed::new(cell)))
    }

    pub(super) fn apply(&mut self, action: Action) {
        let (column, row) = self.cursor.place();
        let (columns, rows) = (self.geometry.columns(), self.geometry.rows());
        let text_end = (self.cursor.returned_from.take()).unwrap_or(self.cursor.column);
        match action {
            Action::Backspace => {
                let column = column.saturating_sub(1);
                self.erase(column..column + 1, row);
                self.place(column, row);
            }
            Action::LineFeed => {
                self.erase(text_end.into()..columns, row);
                self.place(0, (row + 1).checked_rem(rows).unwrap_or(0));
            }
            Action::Return => {
                self.place(0, row);
                self.cursor.returned_from = Some(text_end);
            }
            Action::Clear => self.clear(),
            Action::Reset => self.reset(),
            Action::Restart => self.restart(),
            Action::SaveCursor => {
                self.saved = self.cursor;
                self.saved.printed = None;
            }
            Action::RestoreCursor => self.cursor = self.saved,
            Action::Flash => self.flash_requested = true,
            Action::Left => self.place(column.saturating_sub(1), row),
            Action::Right if column < columns => self.place(column + 1, row),
            Action::Right | Action::Nothing => {}
            Action::ShiftLeft => self.shift = (self.shift + 1) % POSITIONS,
            Action::ShiftRight => self.shift = (self.shift + POSITIONS - 1) % POSITIONS,
            Action::Set(switch, on) => *self.switch(switch) = on,
            Action::Place { column: x, row: y } => {
                self.place(x.map_or(column, usize::from), y.map_or(row, usize::from));
            }
            Action::Move { column: x, row: y } => {
                self.place(x.apply(column, columns), y.apply(row, rows));
            }
            Action::EraseCells(count) => self.erase(column..column + usize::from(count), row),
            Action::EraseRow(extent) => self.erase_row(extent),
            Action::EraseScreen(extent) => {
                let whole_rows = match extent {
                    Extent::FromCursor => row + 1..rows,
                    Extent::ToCursor => 0..row.min(rows),
                    Extent::All => 0..rows,
                };
                whole_rows.for_each(|row| self.erase(0..columns, row));
                self.erase_row(extent);
            }
            Action::Define {
                slot,
                pattern,
                rows,
            } => {
                let held = self.user_patterns.get_mut(slot).into_iter().flatten();
                held.zip(pattern).take(rows).for_each(|(a, b)| *a = b);
                self.claimed.insert(slot);
                self.place(column, row);
            }
        }
    }

    fn switch(&mut self, switch: Feature) -> &mut bool {
        match switch {
            Feature::Display => &mut self.control.display,
            Feature::Underline => &mut self.control.underline,
            Feature::Blink => &mut self.control.blink,
            Feature::TallFont => &mut self.mode.tall_font,
            Feature::TwoLines => &mut self.mode.two_lines,
            Feature::Backlight => &mut self.backlight,
        }
    }

    fn place(&mut self, column: usize, row: usize) {
        self.cursor = Caret {
            column: column.try_into().unwrap_or(u16::MAX),
            row: row.try_into().unwrap_or(u16::MAX),
            ..Caret::default()
        };
    }

    fn erase(&mut self, columns: Range<usize>, row: usize) {
        for column in columns.start..columns.end.min(self.geometry.columns()) {
            if let Some(cell) = self.cells.get_mut(self.geometry.address(column, row)) {
                *cell = EMPTY;
            }
        }
    }

    fn erase_row(&mut self, extent: Extent) {
        let (column, row) = self.cursor.place();
        let columns = match extent {
            Extent::FromCursor => column..usize::MAX,
            Extent::ToCursor => 0..column + 1,
            Extent::All => 0..usize::MAX,
        };
        self.erase(columns, row);
        self.place(column, row);
    }

    fn clear(&mut self) {
        self.cells.fill(EMPTY);
        self.shift = 0;
        self.place(0, 0);
    }

    fn restart(&mut self) {
        self.clear();
        self.mode = self.geometry.mode();
        self.control = Control::PLAIN;
        self.saved = Caret::default();
        self.claimed = SlotSet::NONE;
        self.backlight = true;
    }

    fn reset(&mut self) {
        self.restart();
        self.control = Control {
            display: true,
            underline: true,
            blink: true,
        };
        self.backlight = false;
        self.reset_requested = true;
    }
}
