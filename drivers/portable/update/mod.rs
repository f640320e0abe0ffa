// SPDX-License-Identifier: GPL-2.0

//! The update path that the graphic controllers share: shadow, comparison, scrolling and plan.
//!
//! All three have 64 lines of RAM in eight pages, and a start line that turns those lines like a
//! drum. So a column is kept as one `u64` with line 0 in bit 0, and scrolling it is a rotation.
//!
//! A picture enters in `ram.rs`. `dirty.rs` finds the bytes that differ, `scroll.rs` guesses at a better
//! start line, and `plan.rs` chooses the runs of bytes to send.

mod dirty;
pub mod plan;
mod ram;
mod scroll;

pub use dirty::Dirty;
pub use ram::Memory;

pub(crate) use ram::{
    memory_words,
    Placement,
    Ram,
    Scrolling,
    Update, //
};
