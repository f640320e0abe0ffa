// SPDX-License-Identifier: GPL-2.0

//! All that the drivers know about pixels, text, voltages and controllers, with no kernel in it.
//!
//! This crate uses `core` alone and reaches hardware through the traits in [`hal`], so the files
//! that run in the kernel also run under `cargo test`. It never allocates.
//!
//! A picture goes from [`convert`] into a [`frame`], and through a controller's [`surface`] and
//! [`update`] to [`hal`]. Text takes its own way, through [`text`] and [`st7066u`].

// Kbuild passes `no_std` on the command line, and a second one would be an error.
#![cfg_attr(not(MODULE), no_std)]
#![forbid(unsafe_code)]

pub mod config;
pub mod convert;
pub mod frame;
pub mod hal;
pub mod module;
pub mod nt7108;
pub mod paged;
pub mod parallel;
pub mod schedule;
pub mod settings;
pub mod ssd1805;
pub mod st7066u;
pub mod st7272a;
pub mod st7565;
pub mod surface;
pub mod text;
pub mod update;
pub mod vop;
mod wire;
