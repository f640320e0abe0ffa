// SPDX-License-Identifier: GPL-2.0

//! Puts a client's rows on the glass, where they are rows or columns.

use core::ops::Range;

use super::{
    scan::Scanner,
    source::{
        Access,
        Rect, //
    }, //
};
use crate::frame::{
    Frame,
    MAX_PAGES,
    MAX_WIDTH,
    PAGE_ROWS, //
};

const GROUPS: usize = MAX_WIDTH.div_ceil(8);

/// Returns where `range` is when a line of `length` is read from its other end.
fn mirrored(range: &Range<usize>, length: usize) -> Range<usize> {
    length - range.end..length - range.start
}

/// Fills `area` of glass that is upright, or else upside down. Returns the columns that may have
/// changed.
pub(super) fn as_rows(
    scanner: &mut Scanner<'_, impl Access>,
    area: &Rect,
    (width, height): (usize, usize),
    upside_down: bool,
    frame: &mut Frame,
) -> Range<usize> {
    let glass_row = |y: usize| if upside_down { height - 1 - y } else { y };
    let columns = match upside_down {
        true => mirrored(&area.x, width),
        false => area.x.clone(),
    };
    let mut band = [[0; 8]; GROUPS];
    let (mut y, mut changed) = (area.y.start, false);
    while y < area.y.end {
        // These are the client's rows that make up one page, from its top row to its bottom.
        let (page, mut rows) = (glass_row(y) / PAGE_ROWS, [None; PAGE_ROWS]);
        let mut fresh_rows = 0u8;
        while y < area.y.end && glass_row(y) / PAGE_ROWS == page {
            rows[glass_row(y) % PAGE_ROWS] = Some(y);
            fresh_rows |= 1 << (glass_row(y) % PAGE_ROWS);
            y += 1;
        }
        if !scanner.scan_page(&rows, band.as_flattened_mut()) {
            scan_and_transpose(scanner, &rows, upside_down, &mut band);
        }

        let band = band
            .as_flattened()
            .get(area.x.start % 8..)
            .unwrap_or_default();
        let page = frame.pages.get_mut(page);
        let page = (page.and_then(|page| page.get_mut(columns.clone()))).unwrap_or_default();
        changed |= match (upside_down, fresh_rows, band.get(..page.len())) {
            (false, u8::MAX, Some(band)) => {
                let differs = page != band;
                page.copy_from_slice(band);
                differs
            }
            (false, ..) => merge(page.iter_mut(), band, fresh_rows),
            (true, ..) => merge(page.iter_mut().rev(), band, fresh_rows),
        };
    }
    if changed {
        columns
    } else {
        0..0
    }
}

/// Makes the bytes of a page from rows of bits, which works for every format and dither.
fn scan_and_transpose(
    scanner: &mut Scanner<'_, impl Access>,
    rows: &[Option<usize>; PAGE_ROWS],
    upside_down: bool,
    band: &mut [[u8; 8]; GROUPS],
) {
    let mut bits = [[0; GROUPS]; PAGE_ROWS];
    for turn in 0..PAGE_ROWS {
        // Diffusion needs the client's rows from the top down.
        let row = if upside_down {
            PAGE_ROWS - 1 - turn
        } else {
            turn
        };
        if let Some(y) = rows[row] {
            scanner.scan(y, &mut bits[row]);
        }
    }
    for (group, tile) in band.iter_mut().enumerate().take(scanner.groups()) {
        *tile = transpose(core::array::from_fn(|row| bits[row][group]));
    }
}

/// Fills `area` of glass that has its right side up, or else its left side. Returns the columns that
/// may have changed.
pub(super) fn as_columns(
    scanner: &mut Scanner<'_, impl Access>,
    area: &Rect,
    (width, height): (usize, usize),
    left_side_up: bool,
    frame: &mut Frame,
) -> Range<usize> {
    let orient = |bits: u64| match left_side_up {
        true => bits.reverse_bits() >> (64 - width),
        false => bits,
    };
    let masks = orient((u64::MAX >> (64 - area.x.len())) << area.x.start).to_le_bytes();
    let (mut row, mut changed) = ([0; MAX_PAGES], false);
    for y in area.y.clone() {
        scanner.scan(y, &mut row);
        let column = if left_side_up { y } else { height - 1 - y };
        let bytes = orient(u64::from_le_bytes(row) << (area.x.start & !7)).to_le_bytes();
        for ((page, byte), mask) in frame.pages.iter_mut().zip(bytes).zip(masks) {
            changed |= merge(page.get_mut(column).into_iter(), &[byte], mask);
        }
    }
    match (changed, left_side_up) {
        (false, _) => 0..0,
        (true, true) => area.y.clone(),
        (true, false) => mirrored(&area.y, height),
    }
}

/// Replaces the bits of `mask` in each of `old`, and returns whether that changed any.
fn merge<'a>(old: impl Iterator<Item = &'a mut u8>, new: &[u8], mask: u8) -> bool {
    let mut changes = 0;
    for (old, new) in old.zip(new) {
        let change = (*old ^ new) & mask;
        *old ^= change;
        changes |= change;
    }
    changes != 0
}

/// Turns eight rows of eight bits into eight columns, by swapping ever larger squares.
#[inline]
fn transpose(rows: [u8; 8]) -> [u8; 8] {
    let swap = |tile: u64, distance: u32, mask: u64| {
        let differing = (tile ^ (tile >> distance)) & mask;
        tile ^ differing ^ (differing << distance)
    };
    let tile = swap(u64::from_le_bytes(rows), 7, 0x00aa_00aa_00aa_00aa);
    let tile = swap(tile, 14, 0x0000_cccc_0000_cccc);
    swap(tile, 28, 0x0000_0000_f0f0_f0f0).to_le_bytes()
}
