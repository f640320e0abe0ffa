// SPDX-License-Identifier: GPL-2.0

//! Vop, the voltage across the glass: its limits, its steps, and how it follows temperature.

mod range;
mod scale;
mod temperature;

pub use range::{
    to_millivolts,
    Limits,
    Range, //
};
pub use scale::{
    Scale,
    MAX_CONTRAST, //
};
pub use temperature::{
    Compensation,
    Curve,
    DEFAULT_HYSTERESIS_MILLICELSIUS, //
};

pub(crate) use range::mul_div;
