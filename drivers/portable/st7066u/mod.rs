// SPDX-License-Identifier: GPL-2.0

//! The Sitronix ST7066U and other HD44780-compatible character controllers.

mod backpack;
mod chip;
mod command;
mod config;
mod controller;
mod drive;
mod messages;
mod parallel;
mod pin_map;
mod port;
mod serial;

pub use backpack::Backpack;
pub use command::Width;
pub use config::{
    TextConfig,
    ValidConfig, //
};
pub use controller::Controller;
pub use drive::{
    DriveConfig,
    St7032Drive, //
};
pub use messages::MAX_MESSAGE;
pub use parallel::{
    Parallel,
    Pins, //
};
pub use pin_map::{
    BackpackModel,
    Expander,
    PinMap, //
};
pub use port::Port;
pub use serial::Serial;
