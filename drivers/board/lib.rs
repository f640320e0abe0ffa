// SPDX-License-Identifier: GPL-2.0

//! What a panel's node in the device tree says, and the kernel's devices that it names.
//!
//! This joins the traits of [`lcd_portable::hal`] to real GPIOs, buses, supplies and a clock.

#![forbid(unsafe_code)]

mod around;
mod clock;
pub mod error;
pub mod gpios;
pub mod i2c;
pub mod lamp;
mod properties;
pub mod sensor;
pub mod spi;
pub mod supply;
pub mod vop;

pub use around::Board;
pub use clock::Clock;
pub use properties::Properties;
