// SPDX-License-Identifier: GPL-2.0

//! The way from a DRM card to a bus-driven controller.
//!
//! [`probe`] builds it. A frame then goes from `canvas.rs`, where it waits, through the worker in
//! `display.rs` and the switching in `panel.rs`, to a [`Backend`].

#![forbid(unsafe_code)]

mod attributes;
mod backend;
mod canvas;
mod display;
mod journal;
mod lock;
mod panel;
pub mod probe;
mod thermostat;

pub use backend::{
    Backend,
    Light, //
};
pub use display::Display;
