// SPDX-License-Identifier: GPL-2.0

//! Drivers that are matched by the device tree, on any bus.
//!
//! The `kernel` crate has no SPI, its platform and I2C adapters have no system sleep, and its
//! registration needs a hook that older driver cores lack. So one adapter of our own serves every bus.

mod adapter;
mod bus_type;
pub mod i2c;
mod module;
pub mod platform;
pub mod spi;

pub use adapter::{
    Driver,
    Registration, //
};
pub use bus_type::BusType;
