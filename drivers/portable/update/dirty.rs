// SPDX-License-Identifier: GPL-2.0

//! Which bytes of RAM differ from what is wanted.

use core::ops::Range;

use crate::frame::{
    MAX_COLUMNS,
    MAX_PAGES, //
};

const WORDS: usize = MAX_COLUMNS / 64;

/// A bit for each byte of RAM, set if it has to be written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dirty {
    pages: [[u64; WORDS]; MAX_PAGES],
}

/// Returns a word with 1 in each byte where `word` has anything.
pub(super) fn nonzero_bytes(word: u64) -> u64 {
    const LOW_BITS: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    (((word & LOW_BITS).wrapping_add(LOW_BITS) | word) & !LOW_BITS) >> 7
}

impl Dirty {
    /// Marks the first `columns` of every page.
    pub fn all(columns: usize) -> Self {
        let word = |index: usize| match columns.saturating_sub(index * 64) {
            count @ 0..64 => (1 << count) - 1,
            _ => u64::MAX,
        };
        Self {
            pages: [core::array::from_fn(word); MAX_PAGES],
        }
    }

    /// Marks one byte, if there is such a byte.
    pub fn mark(&mut self, page: usize, column: usize) {
        if let Some(word) = (self.pages.get_mut(page)).and_then(|page| page.get_mut(column / 64)) {
            *word |= 1 << (column % 64);
        }
    }

    /// Marks the bytes of `shadow` that are wrong if the top row of the glass shows line `top`.
    /// Outside `columns`, it is known to be right.
    pub(super) fn compare(
        wanted: &[u64],
        shadow: &[u64],
        columns: Range<usize>,
        visible: u64,
        top: u32,
    ) -> Self {
        let visible = visible.rotate_left(top);
        // Each byte of a tile stands for a page, and each of its bits for one of eight columns.
        let tile = |wanted: &[u64], shadow: &[u64]| {
            (0..8)
                .zip(wanted.iter().zip(shadow))
                .fold(0, |tile, (x, (wanted, held))| {
                    tile | (nonzero_bytes((wanted.rotate_left(top) ^ held) & visible) << x)
                })
        };
        let mut dirty = Self::default();
        let (first, end) = (columns.start / 8, columns.end.min(MAX_COLUMNS).div_ceil(8));
        let [wanted, shadow] = [wanted, shadow].map(|all| all.get(first * 8..).unwrap_or_default());
        for (group, (wanted, shadow)) in (first..end).zip(wanted.chunks(8).zip(shadow.chunks(8))) {
            // A length that the compiler knows lets it unroll the loop.
            let tile = match (wanted.first_chunk::<8>(), shadow.first_chunk::<8>()) {
                (Some(wanted), Some(shadow)) => tile(wanted, shadow),
                _ => tile(wanted, shadow),
            };
            if tile != 0 {
                for (page, bits) in dirty.pages.iter_mut().zip(tile.to_le_bytes()) {
                    page[group / 8] |= u64::from(bits) << (group % 8 * 8);
                }
            }
        }
        dirty
    }

    /// Returns the columns that have a mark in any page, as bits.
    pub(super) fn columns(&self) -> [u64; WORDS] {
        core::array::from_fn(|word| self.pages.iter().fold(0, |any, page| any | page[word]))
    }

    /// Returns the first unbroken stretch of marks within `columns` of a page.
    pub(super) fn stretch(&self, page: usize, columns: Range<usize>) -> Option<Range<usize>> {
        let page = self.pages.get(page)?;
        let find = |mut column: usize, flip: u64| {
            while column < columns.end {
                let rest = (page.get(column / 64).unwrap_or(&0) ^ flip) >> (column % 64);
                if rest != 0 {
                    return columns.end.min(column + rest.trailing_zeros() as usize);
                }
                column = (column | 63) + 1;
            }
            columns.end
        };
        let start = find(columns.start, 0);
        (start < columns.end).then(|| start..find(start, u64::MAX))
    }
}
