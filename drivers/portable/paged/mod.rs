// SPDX-License-Identifier: GPL-2.0

//! What the ST7565P and the SSD1805 share: 132 columns, nine pages, and most of their commands.

pub(crate) mod command;
mod config;
mod controller;
mod model;

pub use config::{
    Config,
    Features,
    Level, //
};
pub use controller::Controller;
pub use model::{
    Dialect,
    Model, //
};

pub(crate) use config::check_booster;
