// SPDX-License-Identifier: GPL-2.0

//! The shipped overlays: their modules, parameters and pins. `lcd-dtcheck` has the tests.

#![forbid(unsafe_code)]

pub mod board;
pub mod claims;
pub mod modules;
pub mod overlay;
pub mod parameters;
pub mod pinouts;
pub mod setup;
pub mod tree;
pub mod values;
pub mod wiring;
