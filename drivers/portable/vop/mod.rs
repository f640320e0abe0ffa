// SPDX-License-Identifier: GPL-2.0

//! Vop, the voltage across the glass: its limits, its steps, and how it follows temperature.
//!
//! The modules' datasheets give these figures, in volts:
//!
//! | Module | Cold | 25 °C | Hot | Never above |
//! |---|---|---|---|---|
//! | RX12864A1 | none | 9.5 | none | 13.0, the chip's operating limit |
//! | PE12864LRF-028 | 9.4 at -5 °C | 9.1 | 8.9 at 50 °C | 15.0 |
//! | GE-G12864A | at most 10.6 at -20 °C | 8.95 | at least 7.6 at 70 °C | 16.7 |
//! | RC1602B | at most 5.2 at -20 °C | 3.7 | at least 3.2 at 70 °C | 13.0 |

mod scale;
mod temperature;

pub use scale::{
    Scale,
    MAX_CONTRAST, //
};
pub use temperature::{
    Compensation,
    Curve,
    DEFAULT_HYSTERESIS_MILLICELSIUS, //
};

use core::fmt;

use crate::config::{
    PropertyError,
    SettingError, //
};

/// The PE12864LRF-028's curve.
pub const PE12864LRF_CURVE: Curve = Curve::of_three([
    (-5_000, 9_400_000),
    (25_000, 9_100_000),
    (50_000, 8_900_000),
]);

/// The GE-G12864A's curve.
pub const GE_G12864A_CURVE: Curve = Curve::of_three([
    (-20_000, 10_600_000),
    (25_000, 8_950_000),
    (70_000, 7_600_000),
]);

/// What the GE-G12864A takes over its whole range of temperatures.
pub const GE_G12864A_RANGE: Range = Range::spanning(7_600, 10_600);

/// The RC1602B's curve.
pub const RC1602B_CURVE: Curve = Curve::of_three([
    (-20_000, 5_200_000),
    (25_000, 3_700_000),
    (70_000, 3_200_000),
]);

/// What the RC1602B takes over its whole range of temperatures.
pub const RC1602B_RANGE: Range = Range::spanning(3_200, 5_200);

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
