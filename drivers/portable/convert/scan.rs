// SPDX-License-Identifier: GPL-2.0

//! Cuts a row of pixels to a bit each.
//!
//! The arithmetic here cannot overflow. It is written as wrapping to keep the kernel's overflow
//! checks out of the inner loops.

use core::ops::Range;

use super::{
    diffuse::{
        Diffuser,
        WHITE, //
    },
    pairs::{
        self,
        BLUE,
        GREEN,
        RED, //
    },
    source::{
        Access,
        Dither,
        Format,
        Source, //
    }, //
};
use crate::frame::PAGE_ROWS;

const MID_GREY: u8 = 128;

/// For each place in an 8x8 tile, the brightness below which a pixel is dark: 2 to 254.
const BAYER: [[u8; 8]; 8] = {
    let mut tile = [[0; 8]; 8];
    let mut place = 0;
    while place < 64 {
        let (x, y) = (place % 8, place / 8);
        let (mut rank, mut bit) = (0, 0);
        while bit < 3 {
            rank = (rank << 2) | ((((x ^ y) >> bit) & 1) << 1) | ((y >> bit) & 1);
            bit += 1;
        }
        tile[y][x] = rank as u8 * 4 + 2;
        place += 1;
    }
    tile
};

/// What the low and the high byte of an RGB565 pixel add to its brightness.
///
/// A channel is widened to eight bits by repeating its top ones. Those of green are all in the high
/// byte, so the two shares are independent.
static RGB565_SHARES: [[u16; 256]; 2] = {
    const fn share(pixel: u32) -> u16 {
        let (red, green, blue) = (pixel >> 11, (pixel >> 5) & 63, pixel & 31);
        brightness(
            (red << 3) | (red >> 2),
            (green << 2) | (green >> 4),
            (blue << 3) | (blue >> 2),
        ) as u16
    }
    let mut shares = [[0; 256]; 2];
    let mut byte = 0;
    while byte < 256 {
        shares[0][byte] = share(byte as u32);
        shares[1][byte] = share((byte as u32) << 8);
        byte += 1;
    }
    shares
};

/// Reads the rows of a source that has been checked.
pub(super) struct Scanner<'a, A: Access> {
    source: &'a Source<'a, A>,
    /// The columns to read. The first is a multiple of eight.
    columns: Range<usize>,
    dither: Dither,
    diffuser: Diffuser,
}

impl<'a, A: Access> Scanner<'a, A> {
    /// Prepares to read `columns`, widened to whole groups of eight.
    pub(super) fn new(source: &'a Source<'a, A>, columns: &Range<usize>, dither: Dither) -> Self {
        Self {
            source,
            columns: columns.start & !7..columns.end.next_multiple_of(8).min(source.width),
            dither,
            diffuser: Diffuser::NEW,
        }
    }

    /// Returns how many groups of eight columns it reads.
    pub(super) fn groups(&self) -> usize {
        self.columns.len().div_ceil(8)
    }

    /// Returns row `y` as pairs of 32-bit pixels, if it has that format and is aligned for it.
    fn pairs(&self, y: usize) -> Option<&'a [A::Word]> {
        let Source {
            format,
            pitch,
            words,
            ..
        } = *self.source;
        let start = y
            .wrapping_mul(pitch)
            .wrapping_add(self.columns.start.wrapping_mul(4));
        let is_wide = matches!(format, Format::Xrgb8888 | Format::Argb8888);
        if !is_wide || start % 8 != 0 || self.columns.len() % 8 != 0 {
            return None;
        }
        words.get(start / 8..)?.get(..self.columns.len() / 2)
    }

    /// Gives `bytes` one byte for each column, with a bit for each of `rows`, if there is a quick way
    /// to do so. Returns whether there was. The bit of a missing row has no meaning.
    pub(super) fn scan_page(&self, rows: &[Option<usize>; PAGE_ROWS], bytes: &mut [u8]) -> bool {
        let Some(&any) = rows
            .iter()
            .flatten()
            .next()
            .filter(|_| self.dither == Dither::None)
        else {
            return false;
        };
        let mut words = [[].as_slice(); PAGE_ROWS];
        for (words, row) in words.iter_mut().zip(rows) {
            match self.pairs(row.unwrap_or(any)) {
                Some(pairs) => *words = pairs,
                None => return false,
            }
        }
        pairs::cut_page::<A>(words, bytes);
        true
    }

    /// Gives `bits` a byte for each group of row `y`: set for dark, with the left pixel in bit 0.
    ///
    /// Rows must be read from the top down.
    pub(super) fn scan(&mut self, y: usize, bits: &mut [u8]) {
        match (self.pairs(y), self.dither) {
            (Some(words), Dither::None) => return pairs::cut_row::<A>(words, bits),
            (Some(words), Dither::Diffusion) => {
                return pairs::diffuse_row::<A>(words, &mut self.diffuser, bits);
            }
            _ => {}
        }
        let Source { format, pitch, .. } = *self.source;
        let start = y * pitch + format.bytes(self.columns.start);
        let end = y * pitch + format.bytes(self.columns.end);
        let row = self.source.bytes.get(start..end).unwrap_or_default();
        match format {
            Format::Xrgb8888 | Format::Argb8888 => {
                self.shade(y, row, bits, |[blue, green, red, _]| {
                    brightness(
                        A::byte(red).into(),
                        A::byte(green).into(),
                        A::byte(blue).into(),
                    )
                })
            }
            Format::Rgb565 => self.shade(y, row, bits, |[low, high]| {
                let (low, high) = (A::byte(low), A::byte(high));
                let [low_shares, high_shares] = &RGB565_SHARES;
                u32::from(low_shares[usize::from(low)]) + u32::from(high_shares[usize::from(high)])
            }),
            Format::R8 => self.shade(y, row, bits, |[grey]| u32::from(A::byte(grey)) << 8),
            Format::R1 => {
                for (bits, white) in bits.iter_mut().zip(row) {
                    *bits = !A::byte(white).reverse_bits();
                }
            }
        }
    }

    /// Dithers pixels of `N` bytes, whose brightness in 256ths of a level `measure` gives.
    #[inline(never)]
    fn shade<const N: usize>(
        &mut self,
        y: usize,
        row: &[A::Byte],
        bits: &mut [u8],
        measure: impl Fn(&[A::Byte; N]) -> u32,
    ) {
        let measure = |pixel: &[A::Byte]| pixel.first_chunk().map_or(0, &measure);
        let limits = match self.dither {
            Dither::None => [MID_GREY; 8],
            Dither::Ordered => BAYER[y % 8],
            Dither::Diffusion => {
                let level = |pixel: &[A::Byte]| (measure(pixel) >> 8) as i32;
                let groups = row.chunks(8 * N).map(|group| {
                    core::array::from_fn(|x| group.get(x * N..(x + 1) * N).map_or(WHITE, level))
                });
                return self.diffuser.diffuse(groups, bits);
            }
        };
        let limits = limits.map(|limit| u32::from(limit) << 8);
        let cut = |group: &[A::Byte]| {
            let pixels = group.chunks_exact(N).zip(limits);
            let signs = pixels.map(|(pixel, limit)| measure(pixel).wrapping_sub(limit) >> 31);
            (signs.enumerate()).fold(0, |byte, (x, dark)| byte | (dark << (x % 8))) as u8
        };
        let groups = row.chunks_exact(8 * N);
        if let Some(last) = bits.get_mut(groups.len()) {
            *last = cut(groups.remainder());
        }
        for (bits, group) in bits.iter_mut().zip(groups) {
            *bits = cut(group);
        }
    }
}

/// Returns the brightness of a colour, in 256ths of a level.
const fn brightness(red: u32, green: u32, blue: u32) -> u32 {
    (red.wrapping_mul(RED))
        .wrapping_add(green.wrapping_mul(GREEN))
        .wrapping_add(blue.wrapping_mul(BLUE))
}
