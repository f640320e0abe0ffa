// SPDX-License-Identifier: GPL-2.0

//! A system's boot files: where they are, which panels they switch on, and changing that.

pub mod config_txt;
pub mod copies;
pub mod entry;
pub mod files;
pub mod install;
mod loader;
pub mod model;
mod panels;
pub mod text;
mod uenv;

pub use loader::Boot;
