// SPDX-License-Identifier: GPL-2.0

//! Chooses the runs of bytes, and the addresses, that bring one chip's RAM up to date.
//!
//! A plan goes once round the pages, from the one that the chip holds, and through each from left
//! to right. Where a run ends does not depend on how it began, so weighing each gap on its own
//! gives the cheapest such plan.

use core::ops::Range;

use super::dirty::Dirty;
use crate::frame::{
    MAX_COLUMNS,
    MAX_PAGES, //
};

/// How a chip is addressed. Costs are in the time of one byte; a page address is one byte.
#[derive(Clone, Debug)]
pub struct Addressing {
    /// The columns that are this chip's.
    pub columns: Range<usize>,
    /// Whether its counter goes from the last of them to the first. If not, it is then unknown.
    pub wraps: bool,
    /// The bytes in a column address.
    pub column_cost: u8,
    /// The cost of starting a transfer. Addresses and data go in separate ones.
    pub transfer_cost: u8,
}

/// Where a chip would put its next byte, as far as that is known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// The page address.
    pub page: Option<usize>,
    /// The column counter.
    pub column: Option<usize>,
}

/// What to do about clean bytes between dirty ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gaps {
    /// Rewrite them if that is no dearer than a new address.
    Weighed,
    /// Rewrite them whenever that saves a transfer.
    Bridged,
}

/// Bytes that follow one another in a page.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// The page.
    pub page: usize,
    /// The columns.
    pub columns: Range<usize>,
    /// Whether the page address has to be sent first.
    pub set_page: bool,
    /// Whether the column address has to be sent first.
    pub set_column: bool,
}

/// The runs of an update, in order.
pub struct Plan<'a> {
    dirty: &'a Dirty,
    addressing: Addressing,
    longest_gap: usize,
    cursor: Cursor,
    /// The pages still to look at, modulo their number.
    pages: Range<usize>,
    /// The first column still to look at in the first of those.
    column: usize,
}

impl<'a> Plan<'a> {
    /// Plans the writing of `dirty` to a chip that is at `cursor`.
    pub fn new(dirty: &'a Dirty, addressing: Addressing, cursor: Cursor, gaps: Gaps) -> Self {
        let first_page = cursor.page.filter(|&page| page < MAX_PAGES).unwrap_or(0);
        Self {
            dirty,
            longest_gap: match (gaps, usize::from(addressing.transfer_cost)) {
                (Gaps::Bridged, 1..) => MAX_COLUMNS,
                (_, transfer) => usize::from(addressing.column_cost) + 2 * transfer,
            },
            cursor,
            pages: first_page..first_page + MAX_PAGES,
            column: addressing.columns.start,
            addressing,
        }
    }

    /// Returns where the chip is after the runs so far.
    pub fn cursor(&self) -> Cursor {
        self.cursor
    }

    /// Returns the cost of the plan, with `commands` more bytes sent before its first address.
    pub fn cost(self, mut commands: u32) -> u32 {
        let column = u32::from(self.addressing.column_cost);
        let transfer = u32::from(self.addressing.transfer_cost);
        let sent = |bytes: u32| if bytes == 0 { 0 } else { bytes + transfer };
        let mut total = 0;
        for run in self {
            commands += u32::from(run.set_page) + u32::from(run.set_column) * column;
            total += sent(core::mem::take(&mut commands)) + sent(run.columns.len() as u32);
        }
        total + sent(commands)
    }

    /// Finds the next dirty bytes, with the gaps between them that are worth bridging.
    fn next_span(&mut self) -> Option<(usize, Range<usize>)> {
        let Range { start, end } = self.addressing.columns;
        while !self.pages.is_empty() {
            let page = self.pages.start % MAX_PAGES;
            if let Some(mut span) = self.dirty.stretch(page, self.column..end) {
                while let Some(more) = (self.dirty.stretch(page, span.end..end))
                    .filter(|more| more.start - span.end <= self.longest_gap)
                {
                    span.end = more.end;
                }
                self.column = span.end;
                return Some((page, span));
            }
            self.pages.start += 1;
            self.column = start;
        }
        None
    }
}

impl Iterator for Plan<'_> {
    type Item = Run;

    fn next(&mut self) -> Option<Run> {
        let (page, span) = self.next_span()?;
        let chip = &self.addressing;
        let set_page = self.cursor.page != Some(page);
        // If the chip's column counter stands just before the span, rewriting the bytes in between
        // saves setting it, and perhaps a transfer. They are never more than a whole address would
        // be, so one changed pixel costs at most an address and a byte wherever the counter stands.
        let saves_transfer = !set_page && chip.transfer_cost > 0;
        let lead = usize::from(chip.column_cost) + usize::from(saves_transfer);
        let near = span.start.saturating_sub(lead)..=span.start;
        let counter = self.cursor.column.filter(|column| near.contains(column));
        self.cursor = Cursor {
            page: Some(page),
            column: match span.end < chip.columns.end {
                true => Some(span.end),
                false => chip.wraps.then_some(chip.columns.start),
            },
        };
        Some(Run {
            page,
            columns: counter.unwrap_or(span.start)..span.end,
            set_page,
            set_column: counter.is_none(),
        })
    }
}

/// Returns the byte that a column of the shadow has in `page`.
#[inline]
pub(crate) fn page_byte(column: u64, page: usize) -> u8 {
    (column >> (page % MAX_PAGES * 8)) as u8
}
