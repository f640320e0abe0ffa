// SPDX-License-Identifier: GPL-2.0

//! The four bus-driven drivers under faults and abuse, as
//! `Documentation/user/reference/faults.md` describes.

mod allocations;
mod broken_providers;
mod bus;
mod client;
mod hostile;
pub mod leaks;
mod lifetimes;
mod long_write;
mod providers;
pub mod rack;
mod repair;
pub mod sleep;
mod state;
mod unreadable;
mod vblank_timer;
mod vsync;

/// 100, unless `RUST_LCD_ROUNDS` asks for a quicker or a longer run.
pub fn rounds() -> u32 {
    let asked = std::env::var("RUST_LCD_ROUNDS");
    asked.map_or(100, |count| count.parse().expect("a number of rounds"))
}

/// Tracking timers and work items takes a sixth of a round. The shorter tests unbind with it on.
pub const QUICK_ROUNDS: &str = "no_debug_objects";
