// SPDX-License-Identifier: GPL-2.0

//! The core's [`hal`](lcd_portable::hal) traits, on the kernel's GPIOs, buses and clock.

use core::time::Duration;
use kernel::prelude::*;
use lcd_abstractions::{
    bus::{
        i2c,
        spi, //
    },
    clock,
    gpio, //
};
use lcd_portable::hal::{
    self,
    BusError,
    BusResult,
    Register, //
};

use crate::properties::Properties;

/// Passes a kernel error through the core.
pub fn bus_error(error: Error) -> BusError {
    BusError::Host(error.to_errno())
}

/// Takes it out again.
pub fn kernel_error(error: BusError) -> Error {
    match error {
        BusError::Host(errno) => Error::from_errno(errno),
        BusError::Timeout => ETIMEDOUT,
    }
}

/// The kernel's monotonic clock.
#[derive(Clone, Copy)]
pub struct Clock {
    resolution: Duration,
}

impl Default for Clock {
    fn default() -> Self {
        Self {
            resolution: clock::measure_resolution(),
        }
    }
}

impl hal::Delay for Clock {
    fn now(&self) -> Duration {
        clock::now()
    }

    fn resolution(&self) -> Duration {
        self.resolution
    }

    fn wait(&mut self, time: Duration) {
        clock::wait(time);
    }

    fn relax(&mut self) {
        clock::relax();
    }
}

/// A GPIO, or nothing where the board ties the pin off.
pub struct Line<'bound>(Option<gpio::Output<'bound>>);

impl<'bound> From<gpio::Output<'bound>> for Line<'bound> {
    fn from(output: gpio::Output<'bound>) -> Self {
        Self(Some(output))
    }
}

impl<'bound> Line<'bound> {
    /// Requests `<name>-gpios`, released.
    pub fn required(properties: Properties<'bound>, name: &CStr) -> Result<Self> {
        Ok(Self(Some(properties.gpio(name, false)?)))
    }

    /// Requests `<name>-gpios`, released, if the node has it.
    pub fn optional(properties: Properties<'bound>, name: &CStr) -> Result<Self> {
        properties.optional_gpio(name, false).map(Self)
    }

    /// Requests `reset-gpios`, asserted, if the node has it.
    pub fn reset(properties: Properties<'bound>) -> Result<Self> {
        properties.optional_gpio(c"reset", true).map(Self)
    }
}

impl hal::Line for Line<'_> {
    fn set(&mut self, asserted: bool) -> BusResult {
        let output = self.0.as_mut();
        output.map_or(Ok(()), |output| output.set(asserted).map_err(bus_error))
    }
}

/// The data lines of a parallel bus.
pub struct DataLines<'bound> {
    lines: gpio::Array<'bound>,
    /// Whether any of them may be an input.
    released: bool,
}

impl<'bound> DataLines<'bound> {
    /// Requests `data-gpios`, if `fits` their count.
    pub fn get(
        properties: Properties<'bound>,
        expected: &str,
        fits: fn(usize) -> bool,
    ) -> Result<Self> {
        Ok(Self {
            lines: properties.data_gpios(expected, fits)?,
            released: false,
        })
    }

    /// Requests `data-gpios`, of which there must be eight.
    pub fn eight(properties: Properties<'bound>) -> Result<Self> {
        Self::get(properties, "8 GPIOs, D0 first", |count| count == 8)
    }
}

impl hal::Lines for DataLines<'_> {
    fn count(&self) -> usize {
        self.lines.count()
    }

    fn write(&mut self, bits: u8) -> BusResult {
        if !self.released {
            return self.lines.write(bits).map_err(bus_error);
        }
        self.lines.make_outputs(bits).map_err(bus_error)?;
        self.released = false;
        Ok(())
    }

    fn release(&mut self) -> BusResult {
        self.released = true;
        self.lines.make_inputs().map_err(bus_error)
    }

    fn read(&mut self) -> BusResult<u8> {
        self.lines.read().map_err(bus_error)
    }
}

/// Checks an SPI device's speed and mode against what the chip can take.
pub fn check_spi(properties: Properties<'_>, max_hz: u32) -> Result {
    // Without this property the SPI core would use the controller's top speed.
    let name = c"spi-max-frequency";
    if properties.number(name, 1..=max_hz)?.is_none() {
        return Err(properties.reject(name, &format_args!("a number from 1 to {max_hz}")));
    }
    // The chips sample on the rising edge, most significant bit first.
    if properties.has(c"spi-cpol") != properties.has(c"spi-cpha") {
        return Err(properties.reject(c"spi-cpol", &"with spi-cpha (mode 3), or neither"));
    }
    if properties.has(c"spi-lsb-first") {
        return Err(properties.reject(c"spi-lsb-first", &"none: the chip takes D7 first"));
    }
    Ok(())
}

/// Four-wire SPI: clock, data, chip select, and a line that tells data from commands.
pub struct SpiBus<'bound> {
    link: spi::Link<'bound>,
    data_select: gpio::Output<'bound>,
}

impl<'bound> SpiBus<'bound> {
    /// Checks the link against what the chip can take, and requests `dc-gpios`.
    pub fn new(
        properties: Properties<'bound>,
        mut link: spi::Link<'bound>,
        max_hz: u32,
    ) -> Result<Self> {
        check_spi(properties, max_hz)?;
        link.reserve(hal::MAX_TRANSFER)?;
        Ok(Self {
            link,
            data_select: properties.gpio(c"dc", false)?,
        })
    }
}

impl hal::Bus for SpiBus<'_> {
    /// Setting up a message and switching two GPIOs takes some microseconds: a few bytes' time at
    /// the usual 4 MHz.
    const TRANSFER_COST: u32 = 4;

    fn write(&mut self, register: Register, bytes: &[u8]) -> BusResult {
        self.data_select
            .set(register == Register::Data)
            .and_then(|()| self.link.write(bytes))
            .map_err(bus_error)
    }
}

/// A device on I2C.
pub struct I2cBus<'bound>(i2c::Link<'bound>);

impl<'bound> I2cBus<'bound> {
    /// Makes room for messages of up to `longest` bytes.
    pub fn new(mut link: i2c::Link<'bound>, longest: usize) -> Result<Self> {
        link.reserve(longest)?;
        Ok(Self(link))
    }
}

impl hal::I2c for I2cBus<'_> {
    fn hz(&self) -> Option<u32> {
        self.0.bus_hz()
    }

    fn write(&mut self, bytes: &[u8]) -> BusResult {
        self.0.write(bytes).map_err(bus_error)
    }
}
