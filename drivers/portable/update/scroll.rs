// SPDX-License-Identifier: GPL-2.0

//! Guesses where a picture has scrolled to.
//!
//! Planning an update for each of the 64 start lines would take longer than converting the frame.
//! So all are tried on a few columns, and only the best are planned.

use super::dirty::{
    nonzero_bytes,
    Dirty, //
};
use crate::frame::LINES;

const SAMPLES: usize = 12;
const GUESSES: usize = 3;

/// Some columns that have changed, spread across the picture.
pub(super) struct Sample {
    /// Each is as wanted, and as held. A pair of zeros counts for nothing.
    columns: [(u64, u64); SAMPLES],
    visible: u64,
}

impl Sample {
    pub(super) fn take(wanted: &[u64], shadow: &[u64], dirty: &Dirty, visible: u64) -> Self {
        let changed = dirty.columns();
        let count: usize = changed.iter().map(|word| word.count_ones() as usize).sum();
        let mut columns = [(0, 0); SAMPLES];
        let mut free = columns.iter_mut();
        let mut credit = count / 2;
        for (first, mut word) in (0..).step_by(64).zip(changed) {
            while word != 0 {
                let column = first + word.trailing_zeros() as usize;
                word &= word - 1;
                credit += SAMPLES;
                if credit < count {
                    continue;
                }
                credit -= count;
                if let (Some(place), Some(&wanted), Some(&held)) =
                    (free.next(), wanted.get(column), shadow.get(column))
                {
                    *place = (wanted, held);
                }
            }
        }
        Self { columns, visible }
    }

    /// Returns the lines, of every `step`th, that look better on the top row than `current`.
    pub(super) fn promising(&self, current: u32, step: usize) -> impl Iterator<Item = u32> {
        // Unrelated pictures have a few equal bytes by chance, which is not worth a plan.
        let to_beat = self.wrong_bytes(current) * 15 / 16;
        let mut best = [(to_beat, None); GUESSES];
        for top in (0..LINES).step_by(step) {
            let mut guess = (self.wrong_bytes(top), Some(top));
            if guess.0 >= best[GUESSES - 1].0 {
                continue;
            }
            for place in &mut best {
                if guess.0 < place.0 {
                    core::mem::swap(place, &mut guess);
                }
            }
        }
        // A start line that does far worse than the best one is not worth a plan either.
        let limit = best[0].0 * 2 + SAMPLES as u32 / 2;
        best.into_iter()
            .filter_map(move |(wrong, top)| top.filter(|_| wrong <= limit))
    }

    fn wrong_bytes(&self, top: u32) -> u32 {
        let visible = self.visible.rotate_left(top);
        let by_page = self.columns.iter().fold(0u64, |sum, (wanted, held)| {
            sum.wrapping_add(nonzero_bytes((wanted.rotate_left(top) ^ held) & visible))
        });
        // This adds up the eight bytes in the top one.
        (by_page.wrapping_mul(0x0101_0101_0101_0101) >> 56) as u32
    }
}
