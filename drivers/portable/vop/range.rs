// SPDX-License-Identifier: GPL-2.0

//! The voltages that may be asked for, and the arithmetic on them.

use core::fmt;

use crate::config::{
    PropertyError,
    SettingError, //
};

/// Rounds to the nearest millivolt.
pub const fn to_millivolts(microvolts: u32) -> u32 {
    microvolts.saturating_add(500) / 1000
}

/// Returns `a * b / divisor`, rounded down, unless that is undefined or does not fit.
///
/// This is long division, because 32-bit kernels have no routine for a 64-bit dividend.
pub(crate) fn mul_div(a: u32, b: u32, divisor: u32) -> Option<u32> {
    let (mut rest, divisor) = (u64::from(a) * u64::from(b), u64::from(divisor));
    if rest >> 32 >= divisor {
        return None;
    }
    Some((0..32).rev().fold(0, |quotient, bit| {
        let Some(less) = rest.checked_sub(divisor << bit) else {
            return quotient;
        };
        rest = less;
        quotient | (1 << bit)
    }))
}

/// The lowest and highest Vop that may be asked for. It displays as `MIN MAX`, in millivolts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    min_mv: u32,
    max_mv: u32,
}

impl Range {
    /// Returns the range between two voltages, given in either order.
    pub const fn spanning(a_mv: u32, b_mv: u32) -> Self {
        let (min_mv, max_mv) = if a_mv < b_mv {
            (a_mv, b_mv)
        } else {
            (b_mv, a_mv)
        };
        Self { min_mv, max_mv }
    }

    /// Narrows this range to the two cells of `vop-range-microvolt`.
    pub fn narrow(self, [min_uv, max_uv]: [u32; 2]) -> Result<Self, PropertyError> {
        let (min_mv, max_mv) = (min_uv.div_ceil(1000), max_uv / 1000);
        if min_mv > max_mv || min_mv < self.min_mv || max_mv > self.max_mv {
            let expected = "<min max>, rising and within the limits of the module and its chip";
            return Err(PropertyError::new("vop-range-microvolt", expected));
        }
        Ok(Self { min_mv, max_mv })
    }

    /// Returns the lowest voltage.
    pub fn min_mv(self) -> u32 {
        self.min_mv
    }

    /// Returns the highest voltage.
    pub fn max_mv(self) -> u32 {
        self.max_mv
    }

    /// Passes on a value of `vop_mv` that is in range.
    pub fn check(self, mv: u32) -> Result<u32, SettingError> {
        let fits = (self.min_mv..=self.max_mv).contains(&mv);
        fits.then_some(mv).ok_or(SettingError::OutOfRange)
    }

    /// Turns a value of `vop-microvolt` that is in range into millivolts.
    pub fn check_property(self, microvolts: u32) -> Result<u32, PropertyError> {
        let [min, max] = [self.min_mv, self.max_mv].map(|mv| mv.saturating_mul(1000));
        (self.check(to_millivolts(microvolts)))
            .map_err(|_| PropertyError::range("vop-microvolt", min, max))
    }

    /// Moves `mv` by `offset_mv`, but no further than the limits.
    pub fn shift(self, mv: u32, offset_mv: i32) -> u32 {
        let moved = mv.saturating_add_signed(offset_mv);
        moved.min(self.max_mv).max(self.min_mv)
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.min_mv, self.max_mv)
    }
}

/// What is known of a glass whose Vop comes from the board.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The widest range that the device tree may ask for.
    pub range: Range,
    /// The usual voltage, if the glass is known. If not, the device tree must give both.
    pub typical_mv: Option<u32>,
}
