// SPDX-License-Identifier: GPL-2.0

//! The GPIOs that a node names, as the lines that the controllers drive.

use kernel::{
    prelude::*,
    str::CString, //
};
use lcd_abstractions::gpio;
use lcd_portable::hal::{
    self,
    BusResult, //
};

use crate::{
    error::bus_error,
    properties::Properties, //
};

/// Returns how many lines `<name>-gpios` lists, if `fits` that count. It is 0 if absent.
pub fn count(
    properties: Properties<'_>,
    name: &CStr,
    expected: &str,
    fits: fn(usize) -> bool,
) -> Result<usize> {
    let property = CString::try_from_fmt(fmt!("{name}-gpios"))?;
    let count = match properties.has(&property) {
        true => gpio::count(properties.probing, name)
            .ok()
            .filter(|&count| count > 0),
        false => Some(0),
    };
    properties.require(&property, expected, count.filter(|&count| fits(count)))
}

/// Requests line `index` of `<name>-gpios`.
fn request_at<'bound>(
    properties: Properties<'bound>,
    name: &CStr,
    index: u32,
    asserted: bool,
) -> Result<gpio::Output<'bound>> {
    let property = CString::try_from_fmt(fmt!("{name}-gpios"))?;
    let line = gpio::Output::get(properties.probing, name, index, asserted);
    properties.provider(&property, "a GPIO that exists and is free", line)
}

/// Requests the one line of `<name>-gpios`.
pub fn request<'bound>(
    properties: Properties<'bound>,
    name: &CStr,
    asserted: bool,
) -> Result<gpio::Output<'bound>> {
    count(properties, name, "one GPIO", |count| count == 1)?;
    request_at(properties, name, 0, asserted)
}

/// Requests the one line of `<name>-gpios`, if the node has it.
pub fn request_optional<'bound>(
    properties: Properties<'bound>,
    name: &CStr,
    asserted: bool,
) -> Result<Option<gpio::Output<'bound>>> {
    let count = count(properties, name, "one GPIO", |count| count <= 1)?;
    (count == 1)
        .then(|| request_at(properties, name, 0, asserted))
        .transpose()
}

/// A GPIO, or nothing where the board ties the pin off.
pub struct Gpio<'bound>(Option<gpio::Output<'bound>>);

impl<'bound> From<gpio::Output<'bound>> for Gpio<'bound> {
    fn from(output: gpio::Output<'bound>) -> Self {
        Self(Some(output))
    }
}

impl<'bound> Gpio<'bound> {
    /// Requests `<name>-gpios`, released.
    pub fn required(properties: Properties<'bound>, name: &CStr) -> Result<Self> {
        Ok(Self(Some(request(properties, name, false)?)))
    }

    /// Requests `<name>-gpios`, released, if the node has it.
    pub fn optional(properties: Properties<'bound>, name: &CStr) -> Result<Self> {
        request_optional(properties, name, false).map(Self)
    }

    /// Requests the first `count` lines of `<name>-gpios`, released.
    pub fn several<const N: usize>(
        properties: Properties<'bound>,
        name: &CStr,
        count: usize,
    ) -> Result<[Option<Self>; N]> {
        let mut lines = [const { None }; N];
        for (line, index) in lines.iter_mut().take(count).zip(0..) {
            *line = Some(request_at(properties, name, index, false)?.into());
        }
        Ok(lines)
    }

    /// Requests `reset-gpios`, asserted, if the node has it.
    pub fn reset(properties: Properties<'bound>) -> Result<Self> {
        request_optional(properties, c"reset", true).map(Self)
    }
}

impl hal::Line for Gpio<'_> {
    fn set(&mut self, asserted: bool) -> BusResult {
        let output = self.0.as_mut();
        output.map_or(Ok(()), |output| output.set(asserted).map_err(bus_error))
    }
}

/// The data lines of a parallel bus.
pub struct DataGpios<'bound> {
    lines: gpio::Array<'bound>,
    /// Whether any of them may be an input.
    released: bool,
}

impl<'bound> DataGpios<'bound> {
    /// Requests `data-gpios`, if `fits` their count.
    pub fn get(
        properties: Properties<'bound>,
        expected: &str,
        fits: fn(usize) -> bool,
    ) -> Result<Self> {
        count(properties, c"data", expected, fits)?;
        let lines = gpio::Array::get(properties.probing, c"data");
        Ok(Self {
            lines: properties.provider(c"data-gpios", "GPIOs that exist and are free", lines)?,
            released: false,
        })
    }

    /// Requests `data-gpios`, of which there must be eight.
    pub fn eight(properties: Properties<'bound>) -> Result<Self> {
        Self::get(properties, "8 GPIOs, D0 first", |count| count == 8)
    }
}

impl hal::Lines for DataGpios<'_> {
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
