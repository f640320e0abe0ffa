// SPDX-License-Identifier: GPL-2.0

//! All that the drivers know about pixels, text, voltages and controllers.
//!
//! This crate uses `core` alone and reaches hardware through the traits in [`hal`], so the files
//! that run in the kernel also run under `cargo test`. It never allocates.

// Kbuild passes `no_std` itself.
#![cfg_attr(not(MODULE), no_std)]
#![forbid(unsafe_code)]

pub mod config;
pub mod convert;
pub mod frame;
pub mod glass;
pub mod hal;
pub mod nt7108;
pub mod paged;
pub mod parallel;
pub mod schedule;
pub mod settings;
pub mod ssd1805;
pub mod st7066u;
pub mod st7272a;
pub mod st7565;
pub mod text;
pub mod update;
pub mod vop;
mod wire;
