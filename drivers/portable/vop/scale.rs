// SPDX-License-Identifier: GPL-2.0

//! The voltage of each step of a controller's contrast setting.

use super::range::{
    mul_div,
    to_millivolts,
    Range, //
};

/// The highest value of the contrast register.
pub const MAX_CONTRAST: u8 = 63;

/// A straight line from contrast to Vop, without the steps that are above a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    points: [(u8, u32); 2],
    lowest: u8,
    highest: u8,
}

impl Scale {
    /// Draws the line through two points, each a contrast and its voltage in microvolts.
    ///
    /// Returns `None` if they do not make a slope, or if no step is from 0 to `limit_mv`.
    pub fn through(points: [(u8, u32); 2], limit_mv: u32) -> Option<Self> {
        let [(contrast_a, uv_a), (contrast_b, uv_b)] = points;
        if contrast_a == contrast_b || uv_a == uv_b || contrast_a.max(contrast_b) > MAX_CONTRAST {
            return None;
        }
        let allowed =
            |&step: &u8| microvolts(points, step).is_some_and(|uv| uv.div_ceil(1000) <= limit_mv);
        Some(Self {
            points,
            lowest: (0..=MAX_CONTRAST).find(allowed)?,
            highest: (0..=MAX_CONTRAST).rfind(allowed)?,
        })
    }

    /// Returns the lowest and the highest contrast that may be set.
    pub fn contrasts(&self) -> (u8, u8) {
        (self.lowest, self.highest)
    }

    /// Returns the voltage of a step, or of the nearest that may be set.
    pub fn millivolts(&self, contrast: u8) -> u32 {
        let contrast = contrast.min(self.highest).max(self.lowest);
        microvolts(self.points, contrast).map_or(0, to_millivolts)
    }

    /// Returns the voltages that may be set.
    pub fn range(&self) -> Range {
        Range::spanning(self.millivolts(self.lowest), self.millivolts(self.highest))
    }

    /// Returns the step that is nearest to `mv`, of those that may be set.
    pub fn nearest(&self, mv: u32) -> u8 {
        let steps = self.lowest..=self.highest;
        (steps.min_by_key(|&step| self.millivolts(step).abs_diff(mv))).unwrap_or(self.lowest)
    }
}

fn microvolts([(contrast_a, uv_a), (contrast_b, uv_b)]: [(u8, u32); 2], step: u8) -> Option<u32> {
    let (steps, run) = (step.abs_diff(contrast_a), contrast_b.abs_diff(contrast_a));
    let change = mul_div(uv_b.abs_diff(uv_a), steps.into(), run.into())?;
    let rising = (uv_b > uv_a) == (contrast_b > contrast_a);
    match rising == (step > contrast_a) {
        true => uv_a.checked_add(change),
        false => uv_a.checked_sub(change),
    }
}
