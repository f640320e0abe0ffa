// SPDX-License-Identifier: GPL-2.0

//! How far Vop moves with the temperature of the glass.

use core::ops::RangeInclusive;

use super::range::{
    mul_div,
    to_millivolts, //
};
use crate::config::PropertyError;

/// The default of `temperature-hysteresis-millicelsius`.
pub const DEFAULT_HYSTERESIS_MILLICELSIUS: u32 = 2000;

/// The temperature at which Vop is what the user set.
const ROOM_MILLICELSIUS: i32 = 25_000;

/// No working glass is outside these temperatures, so such a reading is the sensor's fault.
const PLAUSIBLE_MILLICELSIUS: RangeInclusive<i32> = -100_000..=200_000;

/// A failure is logged again only after this many good readings in a row.
const READINGS_TO_TRUST: u8 = 10;

const MAX_POINTS: usize = 16;

/// Vop against temperature: straight between its points, and level beyond the outer ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Curve {
    /// Millidegrees and microvolts. The last point is repeated to fill the array.
    points: [(i32, i32); MAX_POINTS],
}

impl Curve {
    /// What `vop-temperature-curve` must hold.
    pub const EXPECTED: PropertyError = PropertyError::new(
        "vop-temperature-curve",
        "2 to 16 pairs <millicelsius microvolt>, by rising temperature",
    );

    /// Makes the curve of a module's row from three rising points of millicelsius and microvolts.
    pub const fn of_three([cold, room, hot]: [(i32, i32); 3]) -> Self {
        let mut points = [hot; MAX_POINTS];
        points[0] = cold;
        points[1] = room;
        Self { points }
    }

    /// Takes the cells of `vop-temperature-curve`, which are signed.
    pub fn from_cells(cells: &[u32]) -> Result<Self, PropertyError> {
        if !(4..=2 * MAX_POINTS).contains(&cells.len()) {
            return Err(Self::EXPECTED);
        }
        let mut points = [(0, 0); MAX_POINTS];
        let (mut pairs, mut last) = (cells.chunks(2), None);
        for point in &mut points {
            match pairs.next() {
                Some(&[at, uv]) if last.is_none_or(|(before, _)| before < at as i32) => {
                    last = Some((at as i32, uv as i32));
                }
                Some(_) => return Err(Self::EXPECTED),
                None => {}
            }
            *point = last.unwrap_or_default();
        }
        Ok(Self { points })
    }

    /// Returns how far Vop at this temperature is above Vop at 25 °C.
    pub fn offset_mv(&self, millicelsius: i32) -> i32 {
        let [now, room] = [millicelsius, ROOM_MILLICELSIUS].map(|at| self.microvolts(at));
        let distance = to_millivolts(now.abs_diff(room)) as i32;
        if now < room {
            -distance
        } else {
            distance
        }
    }

    fn microvolts(&self, at: i32) -> i32 {
        let [mut below, rest @ ..] = self.points;
        let at = at.max(below.0);
        for above in rest {
            if at < above.0 {
                let (rise, run) = (above.1.abs_diff(below.1), above.0.abs_diff(below.0));
                let change = mul_div(rise, at.abs_diff(below.0), run).unwrap_or(0);
                return match above.1 < below.1 {
                    true => below.1.saturating_sub_unsigned(change),
                    false => below.1.saturating_add_unsigned(change),
                };
            }
            below = above;
        }
        below.1
    }
}

/// Turns a sensor's readings into an offset for Vop.
#[derive(Clone, Debug)]
pub struct Compensation {
    curve: Curve,
    hysteresis_millicelsius: u32,
    /// The reading that the offset follows; `None` while there is no good one.
    held_millicelsius: Option<i32>,
    readings_until_trusted: u8,
}

impl Compensation {
    /// Starts at 25 °C. `hysteresis_millicelsius` is the property, if the node has it.
    pub fn new(curve: Curve, hysteresis_millicelsius: Option<u32>) -> Result<Self, PropertyError> {
        let name = "temperature-hysteresis-millicelsius";
        let hysteresis = hysteresis_millicelsius.unwrap_or(DEFAULT_HYSTERESIS_MILLICELSIUS);
        Ok(Self {
            curve,
            hysteresis_millicelsius: PropertyError::check_range(name, hysteresis, 0, 20_000)?,
            held_millicelsius: None,
            readings_until_trusted: 0,
        })
    }

    /// Takes a reading, or `None` if the sensor failed. Returns whether to log that it has.
    ///
    /// That is so once for an outage, and once for a sensor that keeps coming and going.
    #[must_use]
    pub fn update(&mut self, millicelsius: Option<i32>) -> bool {
        let Some(now) = millicelsius.filter(|now| PLAUSIBLE_MILLICELSIUS.contains(now)) else {
            self.held_millicelsius = None;
            return core::mem::replace(&mut self.readings_until_trusted, READINGS_TO_TRUST) == 0;
        };
        self.readings_until_trusted = self.readings_until_trusted.saturating_sub(1);
        let moved = |held: i32| held.abs_diff(now) >= self.hysteresis_millicelsius;
        if self.held_millicelsius.is_none_or(moved) {
            self.held_millicelsius = Some(now);
        }
        false
    }

    /// Returns what to add to Vop. [`Range::shift`](super::Range::shift) keeps the sum in limits.
    pub fn offset_mv(&self) -> i32 {
        (self.held_millicelsius).map_or(0, |held| self.curve.offset_mv(held))
    }
}
