// SPDX-License-Identifier: GPL-2.0

//! Where a cell of the glass lives in display RAM.
//!
//! An *address* is what the controller is told. A *position* counts the same 80 characters without
//! the gap that two-line mode leaves between its lines. A screen numbers the addresses of a second
//! chip after those of the first.

use crate::config::PropertyError;

/// The dots across one cell.
pub const CELL_WIDTH: usize = 5;

/// The dots down one cell.
pub const CELL_HEIGHT: usize = 8;

/// The characters that display RAM holds.
pub const POSITIONS: usize = 80;

/// The most chips behind one glass.
pub const MAX_CHIPS: usize = 2;

/// One more than the highest address of either mode.
pub(super) const ADDRESSES: usize = SECOND_LINE + HALF;

const HALF: usize = POSITIONS / 2;
const SECOND_LINE: usize = 0x40;

/// How the controller scans its RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode {
    /// Two lines of 40 characters, rather than one of 80.
    pub two_lines: bool,
    /// The tall font, which takes effect with one line only.
    pub tall_font: bool,
}

impl Mode {
    /// Returns the address of a position below [`POSITIONS`].
    pub fn address(self, position: usize) -> usize {
        match position.checked_sub(HALF) {
            Some(offset) if self.two_lines => SECOND_LINE + offset % HALF,
            _ => position,
        }
    }

    /// Returns the position of an address, if this mode has it.
    pub(super) fn position(self, address: usize) -> Option<usize> {
        match (self.two_lines, address) {
            (false, 0..POSITIONS) | (true, 0..HALF) => Some(address),
            (true, SECOND_LINE..ADDRESSES) => Some(address - SECOND_LINE + HALF),
            _ => None,
        }
    }

    /// Returns the position `steps` further along the same line, which is a ring.
    pub(super) fn rotate(self, position: usize, steps: usize) -> usize {
        let length = if self.two_lines { HALF } else { POSITIONS };
        let offset = position % length;
        position - offset + (offset + steps) % length
    }
}

/// How the glass is shared out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One chip, each of whose lines starts a row.
    Plain,
    /// One row, whose right half is the chip's second line.
    SplitRow,
    /// Four rows, the lower two on a second chip.
    TwoChips,
}

/// The size and layout of a glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    columns: u8,
    rows: u8,
    buffer_width: u8,
    layout: Layout,
}

impl Geometry {
    /// Checks `display-width-chars`, `display-height-chars` and `internal-buffer-width`.
    pub fn with_layout(
        columns: u32,
        rows: u32,
        buffer_width: Option<u32>,
        layout: Layout,
    ) -> Result<Self, PropertyError> {
        PropertyError::check_range("display-height-chars", rows, 1, 4)?;
        if layout == Layout::SplitRow && (rows != 1 || columns % 2 != 0) {
            let expected = "only on one row of an even number of characters";
            return Err(PropertyError::new("sitronix,split-row", expected));
        }
        if layout == Layout::TwoChips && rows != 4 {
            let expected = "one GPIO, or two for glass of 4 rows";
            return Err(PropertyError::new("enable-gpios", expected));
        }
        // Rows 2 and 3 continue the lines of rows 0 and 1, one buffer width further on.
        let folded = rows > 2 && layout == Layout::Plain;
        let line = HALF as u32;
        let widest = if folded { line / 2 } else { line };
        PropertyError::check_range("display-width-chars", columns, 1, widest)?;
        let (usual, most) = match layout {
            _ if folded => (columns, line - columns),
            Layout::TwoChips => (line, line),
            _ => (line, SECOND_LINE as u32),
        };
        let buffer_width = buffer_width.unwrap_or(usual);
        PropertyError::check_range("internal-buffer-width", buffer_width, columns, most)?;
        Ok(Self {
            columns: columns as u8,
            rows: rows as u8,
            buffer_width: buffer_width as u8,
            layout,
        })
    }

    /// Does the same for [`Layout::Plain`].
    pub fn new(columns: u32, rows: u32, buffer_width: Option<u32>) -> Result<Self, PropertyError> {
        Self::with_layout(columns, rows, buffer_width, Layout::Plain)
    }

    /// Returns the chips.
    pub fn chips(self) -> usize {
        1 + usize::from(self.layout == Layout::TwoChips)
    }

    /// Returns the rows of each chip.
    pub(super) fn chip_rows(self) -> usize {
        self.rows() / self.chips()
    }

    /// Returns the characters in a row.
    pub fn columns(self) -> usize {
        self.columns.into()
    }

    /// Returns the rows.
    pub fn rows(self) -> usize {
        self.rows.into()
    }

    /// Returns the width in dots.
    pub fn width(self) -> usize {
        self.columns() * CELL_WIDTH
    }

    /// Returns the height in dots.
    pub fn height(self) -> usize {
        self.rows() * CELL_HEIGHT
    }

    /// Returns the mode that shows every row.
    pub(super) fn mode(self) -> Mode {
        Mode {
            two_lines: self.rows > 1,
            tall_font: false,
        }
    }

    /// Returns the screen's address of any column and row, which no mode need have.
    pub(super) fn address(self, column: usize, row: usize) -> usize {
        let buffer_width = usize::from(self.buffer_width);
        let lower_rows = match self.layout {
            Layout::TwoChips => ADDRESSES,
            _ => buffer_width,
        };
        column.min(buffer_width - 1) + (row & 1) * SECOND_LINE + (row / 2 % 2) * lower_rows
    }

    /// Returns the position of such an address in a chip, if that has it in this mode.
    pub(super) fn position(self, chip: usize, mode: Mode, address: usize) -> Option<usize> {
        mode.position(address.checked_sub(chip * ADDRESSES)?)
    }

    /// Returns the position of each of a chip's cells in reading order, unless `mode` leaves its
    /// row undriven.
    pub(super) fn cells(self, mode: Mode) -> impl Iterator<Item = Option<usize>> {
        (0..self.chip_rows()).flat_map(move |row| {
            (0..self.columns()).map(move |column| {
                mode.position(self.address(column, row))
                    .filter(|_| mode.two_lines || row & 1 == 0)
            })
        })
    }

    /// Returns the mode that the chip is given. A split row is one line to all but the chip.
    pub(super) fn wired_mode(self, mode: Mode) -> Mode {
        match self.layout {
            Layout::SplitRow => Mode {
                two_lines: true,
                tall_font: false,
            },
            _ => mode,
        }
    }

    /// Returns where the chip is to hold a position, likewise.
    pub(super) fn wired_position(self, position: usize) -> usize {
        let half = self.columns() / 2;
        match self.layout {
            Layout::SplitRow if position >= self.columns() => POSITIONS - 1,
            Layout::SplitRow if position >= half => HALF + position - half,
            _ => position,
        }
    }
}
