// SPDX-License-Identifier: GPL-2.0

//! What the device-tree tests need: board trees, overlays, a pin checker, pictures and `dt-schema`.
//!
//! This is test support, so a tool that is missing or fails causes a panic with its output.

pub mod board;
pub mod parameters;
pub mod picture;
pub mod pins;
pub mod schema;
pub mod tool;
pub mod tree;
