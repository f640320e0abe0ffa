// SPDX-License-Identifier: GPL-2.0

//! A controller or a backpack on I2C.

use kernel::prelude::*;
use lcd_abstractions::bus::i2c;
use lcd_portable::hal::{
    self,
    BusResult, //
};

use crate::error::bus_error;

/// A device on I2C.
pub struct I2cBus<'bound>(i2c::Link<'bound>);

impl<'bound> I2cBus<'bound> {
    /// Makes room for messages of up to `longest` bytes.
    pub fn new(mut link: i2c::Link<'bound>, longest: usize) -> Result<Self> {
        link.reserve(longest)?;
        Ok(Self(link))
    }
}

impl hal::I2cTarget for I2cBus<'_> {
    fn hz(&self) -> Option<u32> {
        self.0.bus_hz()
    }

    fn write(&mut self, bytes: &[u8]) -> BusResult {
        self.0.write(bytes).map_err(bus_error)
    }
}
