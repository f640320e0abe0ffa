// SPDX-License-Identifier: GPL-2.0

//! The quick ways through 32-bit pixels, which take them two at a time.
//!
//! The arithmetic here cannot overflow. It is written as wrapping to keep the kernel's overflow
//! checks out of the inner loops.

use super::{
    diffuse::Diffuser,
    source::Access, //
};
use crate::frame::PAGE_ROWS;

/// The weights of ITU-R BT.601, in 256ths. They add up to 256, so a grey keeps its value.
pub(super) const RED: u32 = 77;
pub(super) const GREEN: u32 = 150;
pub(super) const BLUE: u32 = 29;

/// These bits of [`weigh`]'s result say that a pixel is mid grey or lighter.
const IS_LIGHT: u64 = 0x8000_0000_8000_0000;

#[inline]
fn read<A: Access>(word: &A::Word) -> u64 {
    u64::from_le(A::word(word))
}

/// Returns each pixel's brightness in the top byte of its half of the word.
#[inline]
fn weigh(pair: u64) -> u64 {
    const RED_AND_BLUE: u64 = 0x00ff_00ff_00ff_00ff;
    const GREENS: u64 = 0x0000_ff00_0000_ff00;
    // The products line up so that each pixel's weighted sum fills its own top 16 bits. The cross
    // terms fall in the low 16, and are too small to carry out of them.
    ((pair & RED_AND_BLUE).wrapping_mul((RED | (BLUE << 16)).into()))
        .wrapping_add((pair & GREENS).wrapping_mul((GREEN << 8).into()))
}

/// Dithers a row by diffusion, into a byte for each eight pixels.
#[inline(never)]
pub(super) fn diffuse_row<A: Access>(row: &[A::Word], diffuser: &mut Diffuser, bits: &mut [u8]) {
    let groups = row.chunks_exact(4).map(|group| {
        let sums: [u64; 4] = core::array::from_fn(|pair| weigh(read::<A>(&group[pair])));
        core::array::from_fn(|x| i32::from((sums[x / 2] >> (24 + x % 2 * 32)) as u8))
    });
    diffuser.diffuse(groups, bits);
}

/// Cuts a row at mid grey, into a byte for each eight pixels.
#[inline(never)]
pub(super) fn cut_row<A: Access>(row: &[A::Word], bits: &mut [u8]) {
    for (bits, group) in bits.iter_mut().zip(row.chunks_exact(4)) {
        let light = (group.iter()).fold(0, |light, pair| {
            (light >> 2) | (weigh(read::<A>(pair)) & IS_LIGHT)
        });
        // The even pixels are now in bits 25 to 31, and the odd ones in bits 57 to 63.
        *bits = !((light >> 25) | (light >> 56)) as u8;
    }
}

/// Cuts eight rows at mid grey, straight into the bytes of a page.
#[inline(never)]
pub(super) fn cut_page<A: Access>(mut rows: [&[A::Word]; PAGE_ROWS], bytes: &mut [u8]) {
    const TOP_BITS: u64 = 0x0080_8080_0080_8080;
    const BLUE_AND_GREEN: u64 = 0x0000_ffff_0000_ffff;
    // Once the compiler knows that the rows are equally long, it checks no index below.
    let count = rows[0].len();
    for row in &mut rows {
        let Some(whole) = row.get(..count) else {
            return;
        };
        *row = whole;
    }
    for (x, bytes) in (0..count).zip(bytes.chunks_exact_mut(2)) {
        let pairs: [u64; PAGE_ROWS] = core::array::from_fn(|row| read::<A>(&rows[row][x]));
        // Each colour's byte collects that colour's top bit from all eight rows. Where the three
        // agree, as in any grey, the brightness has the same top bit, and nothing needs weighing.
        let mut light = (pairs.iter()).fold(0, |tops, pair| (tops >> 1) | (pair & TOP_BITS));
        if (light ^ (light >> 8)) & BLUE_AND_GREEN != 0 {
            let add_row = |light: u64, &pair: &u64| (light >> 1) | (weigh(pair) & IS_LIGHT);
            light = pairs.iter().fold(0, add_row) >> 24;
        }
        bytes.copy_from_slice(&[!light as u8, !(light >> 32) as u8]);
    }
}
