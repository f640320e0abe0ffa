// SPDX-License-Identifier: GPL-2.0

//! A one-bit picture, laid out as the controllers' RAM is.

use core::ops::Range;

/// The widest glass, in dots: three NT7108s, or 40 characters of five dots.
pub const MAX_WIDTH: usize = 200;

/// The most pages that any glass has.
pub const MAX_PAGES: usize = 8;

/// The rows in one page.
pub const PAGE_ROWS: usize = 8;

/// The most columns of RAM that any glass has behind it.
pub const MAX_COLUMNS: usize = 192;

/// How many lines of RAM a graphic controller has.
pub(crate) const LINES: u32 = (MAX_PAGES * PAGE_ROWS) as u32;

/// A picture the way up that the glass is, in pages of eight rows.
///
/// Each byte is one column of a page, with the top row in bit 0. A set bit is a *dark* pixel;
/// whether that means a driven dot is for the controller to work out. Bits outside the glass are
/// clear.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// The pages, top first.
    pub pages: [[u8; MAX_WIDTH]; MAX_PAGES],
}

impl Frame {
    /// A picture with no dark pixel.
    pub const LIGHT: Self = Self {
        pages: [[0; MAX_WIDTH]; MAX_PAGES],
    };
}

/// Returns the least range of columns that holds both of these. An empty one counts for nothing.
pub fn span(one: Range<usize>, other: Range<usize>) -> Range<usize> {
    match (one.is_empty(), other.is_empty()) {
        (true, _) => other,
        (_, true) => one,
        _ => one.start.min(other.start)..one.end.max(other.end),
    }
}
