// SPDX-License-Identifier: GPL-2.0

//! Floyd and Steinberg's error diffusion, except that black and white absorb the error they get.
//!
//! The arithmetic here cannot overflow. It is written as wrapping to keep the kernel's overflow
//! checks out of the inner loop.

use crate::frame::MAX_WIDTH;

pub(super) const WHITE: i32 = 255;
const MID_GREY: i32 = 128;

/// For each brightness, a mask that lets the error through to a grey. A look-up is quicker than the
/// comparisons would be.
static TAKES_ERROR: [i8; 256] = {
    let mut masks = [-1; 256];
    (masks[0], masks[WHITE as usize]) = (0, 0);
    masks
};

/// The error that each pixel of the next row gets, in 16ths, after one spare place.
pub(super) struct Diffuser([i16; MAX_WIDTH + 1]);

impl Diffuser {
    pub(super) const NEW: Self = Self([0; MAX_WIDTH + 1]);

    /// Turns a row, as groups of eight levels, into a byte for each group: set for dark, with the left
    /// pixel in bit 0. A short last group must be filled up with [`WHITE`], which gives no error.
    #[inline(always)]
    pub(super) fn diffuse(&mut self, groups: impl Iterator<Item = [i32; 8]>, bits: &mut [u8]) {
        let (mut previous, mut below_left) = (0i32, 0i32);
        // Each place is read for this row, and written for the next one pixel later.
        let mut places = self.0.as_mut_slice();
        for (levels, bits) in groups.zip(bits) {
            let Some(near) = places.first_chunk_mut::<9>() else {
                break;
            };
            let mut dark_dots = 0u32;
            for x in 0..8 {
                let level = levels[x];
                let sixteenths = i32::from(near[x + 1]).wrapping_add(previous.wrapping_mul(7));
                let received = sixteenths.wrapping_add(8) >> 4;
                let mask = i32::from(TAKES_ERROR[usize::from(level as u8)]);
                let value = level.wrapping_add(received & mask);
                let above_mid_grey = value.wrapping_sub(MID_GREY);
                let error = value.wrapping_add(if above_mid_grey < 0 { 0 } else { -WHITE });
                near[x] = below_left.wrapping_add(error.wrapping_mul(3)) as i16;
                (below_left, previous) = (previous.wrapping_add(error.wrapping_mul(5)), error);
                dark_dots = (dark_dots << 1) | (above_mid_grey as u32 >> 31);
            }
            *bits = (dark_dots as u8).reverse_bits();
            places = places.get_mut(8..).unwrap_or_default();
        }
        if let Some(last) = places.first_mut() {
            *last = below_left as i16;
        }
    }
}
