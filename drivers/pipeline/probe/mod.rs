// SPDX-License-Identifier: GPL-2.0

//! The part of probe that the bus-driven controllers share.
//!
//! Each file builds on the next: `paged.rs` on `graphic.rs`, and that on `start.rs`. A driver enters at
//! the first one that fits its controller.

mod graphic;
mod paged;
mod start;

pub use graphic::{
    size,
    start_graphic, //
};
pub use paged::start_paged;
pub use start::{
    polarity,
    start,
    Blueprint, //
};
