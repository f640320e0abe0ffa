// SPDX-License-Identifier: GPL-2.0

//! A DRM card with one plane, CRTC, encoder and connector, one fixed mode and buffers in RAM.
//!
//! This binds the C interface, because `kernel::drm` exists only when DRM is built in, and sets no
//! modes.
//!
//! A picture arrives in `plane.rs` by a commit, or in `dirty.rs` by `DIRTYFB`. Either hands it to
//! `window.rs`, which finds the pixels and gives them to the driver's [`Pipe`].

mod card;
mod dirty;
mod driver;
mod fbdev;
mod output;
mod pipe;
mod plane;
mod registration;
mod suspend;
mod vblank;
mod window;

pub use pipe::{
    Format,
    Pipe,
    Rect,
    Scanout,
    Volatile, //
};
pub use registration::{
    register,
    Description,
    Reference, //
};
