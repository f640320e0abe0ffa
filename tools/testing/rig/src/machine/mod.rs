// SPDX-License-Identifier: GPL-2.0

//! All that differs between the emulated boards.

mod interface;
mod raspi;
pub mod vexpress;

pub use interface::{Event, Machine};
pub use raspi::Raspi;
pub use vexpress::Vexpress;
