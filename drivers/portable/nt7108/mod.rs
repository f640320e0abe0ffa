// SPDX-License-Identifier: GPL-2.0

//! The Neotec NT7108, or KS0108: one to three chips of 64x64 dots on a bus of GPIOs.
//!
//! The board makes Vop, and the chips can neither mirror nor invert. Sleep is display off.

mod bus;
mod config;
mod controller;
mod script;

pub use bus::Pins;
pub use config::{
    Config,
    MAX_CHIPS, //
};
pub use controller::Nt7108;
