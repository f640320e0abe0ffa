// SPDX-License-Identifier: GPL-2.0

//! Strict pin-level models of five LCD controllers and their near relatives, written from their
//! datasheets or, where a page says so, from public code. They share no code and no constants with
//! the drivers.
//!
//! | Model | Made with |
//! |---|---|
//! | [`St7565p`] | `St7565p::new(st7565p::Config::rx12864a1(Bus::Spi), board)` |
//! | [`Ssd1805`] | `Ssd1805::new(ssd1805::Config::pe12864lrf(), board)` |
//! | [`Nt7108`] | `Nt7108::new(nt7108::Config::ge_g12864a(), board)` |
//! | [`St7066u`] | `St7066u::new(st7066u::Config::rc1602b(Bus::Four), board)` |
//! | [`St7066uPair`] | `St7066uPair::new(st7066u::Config::generic(40, 4, Bus::Four), board)` |
//! | [`Backpack`] | `Backpack::new(Expander::Pcf8574, 0x27, PinMap::USUAL, config, seed)` |
//! | [`I2cText`] | `I2cText::new(st7066u::Config::st7032(16, 2), board)` |
//! | [`St7272a`] | `St7272a::new(board)`: the serial registers only, so not a [`Panel`] |
//!
//! The first five implement [`Panel`]: pins and serial bytes go in; the [`Picture`], counters, a
//! log and [`Violation`]s come out; [`Fault`]s can be injected. A `Config` describes the module,
//! and a [`Board`] which pins the host controls; both are plain structs to change with `..`.
//! [`Backpack`] and [`I2cText`] implement [`I2cDevice`], and each has a [`Panel`] inside.
//!
//! ```
//! use lcd_sim::st7565p::{Bus, Config};
//! use lcd_sim::{Board, Level::*, Panel, Pin, Power, St7565p};
//!
//! let mut lcd = St7565p::new(Config::rx12864a1(Bus::Spi), Board::new(1));
//! lcd.set_pins(None, &[(Pin::Reset, Low), (Pin::Cs(0), Low), (Pin::Rs, Low)]);
//! lcd.set_pin(None, Pin::Reset, High);
//! lcd.spi_write(None, 4_000_000, &[0xc8, 0x25, 0x81, 0x22, 0x2f]);
//! assert_eq!(lcd.drive_mv(), Some(9482));
//! assert!(lcd.regs.common_reverse);
//! lcd.assert_clean();
//!
//! lcd.spi_byte(None, 0xaf);
//! assert_eq!(lcd.power(), Power::On);
//! assert_eq!(lcd.take_violations()[0].kind, lcd_sim::Kind::UninitialisedRam);
//! ```
//!
//! # Time
//!
//! Every event has an optional timestamp in nanoseconds. An interval is checked if both of its
//! ends have one. Without timestamps only order is checked: changes in one call are simultaneous,
//! and separate calls are far enough apart. An edge latches the levels from before its own call.
//!
//! # Pins at start-up
//!
//! Levels are voltages. A pin that reaches the host starts [`Level::Undriven`], and the first
//! level put on it is no edge. If that first level is a strobe's active one (/WR low on a GPIO
//! block that starts low, E high on a PCF8574), the chip latches the bus when the strobe ends, as
//! a real one would. The host is blamed for such a stray cycle only if it latches an undriven line
//! or a forbidden command. A module whose reset is wired needs a pulse on it before the first byte.
//!
//! RAM is random at power-up and after each loss of VDD, and so are the registers until a reset,
//! except that the display starts off.
//!
//! # Faults
//!
//! For each of [`Panel::faults`]: [`Panel::inject`] it, let the host repair the panel, discard
//! what it could not help with [`Panel::take_violations`], and compare the picture. To show that a
//! refresh is invisible, compare [`Counters::visible_changes`] before and after.
//!
//! # Pictures
//!
//! The `render` feature adds `render::save_png`. The shapes of the ST7066U's ROM characters are
//! approximate, in [`Panel::picture`] too; blanks, the solid block and CGRAM are exact.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod backpack;
mod chip;
mod decode;
mod fault;
mod i2c;
mod i2c_text;
mod module;
pub mod nt7108;
pub mod paged;
mod panel;
mod parallel;
mod picture;
mod pins;
mod ram;
#[cfg(feature = "render")]
pub mod render;
mod report;
mod serial;
pub mod ssd1805;
pub mod st7066u;
pub mod st7272a;
pub mod st7565p;

pub use backpack::Backpack;
pub use fault::{Fault, Register};
pub use i2c::{I2cDevice, I2cTraffic, Nack};
pub use i2c_text::I2cText;
pub use module::Module;
pub use nt7108::Nt7108;
pub use paged::Glass;
pub use panel::{Controller, Panel, Power};
pub use picture::Picture;
pub use pins::{data_pins, Board, Level, Pin, Time};
pub use ram::Ram;
pub use report::{Counters, Entry, Kind, Op, Violation};
pub use ssd1805::Ssd1805;
pub use st7066u::{St7066u, St7066uPair};
pub use st7272a::St7272a;
pub use st7565p::St7565p;
