// SPDX-License-Identifier: GPL-2.0

//! What carries bytes to the chips, and the clock by which it lets them finish.

use super::command::{
    Command,
    Width,
    DATA_NS,
    INSTRUCTION_NS, //
};
use crate::{
    hal::{
        BusResult,
        Delay,
        Register, //
    }, //
    surface::Traffic,
};
use core::time::Duration;

/// A write-only way to a module. It keeps the chip's timing, and may hold strobes back until
/// [`Port::flush`]. After an error it holds none.
pub trait Port {
    /// Returns the data lines that the chip is to listen on.
    fn width(&self) -> Width;

    /// Chooses the chip that the next strobes are for.
    fn select(&mut self, _chip: usize) {}

    /// Drives every line low, whatever it is thought to be, so that none feeds an unpowered chip.
    ///
    /// If E was high this is a strobe, with unknown effect.
    fn park(&mut self) -> BusResult;

    /// Restores whatever state the port has of its own, unseen by a healthy chip.
    fn repair(&mut self) -> BusResult {
        Ok(())
    }

    /// Leaves the port as other software expects to find it.
    fn release(&mut self) -> BusResult {
        Ok(())
    }

    /// Sends as many bits as the width has, after which the chip needs `busy_ns`.
    fn strobe(&mut self, register: Register, bits: u8, busy_ns: u32) -> BusResult;

    /// Keeps the next strobe at least this long after the last.
    fn hold_off(&mut self, busy_ns: u32);

    /// Sends what has been held back.
    fn flush(&mut self) -> BusResult {
        Ok(())
    }

    /// Switches the backlight, if that is on this port.
    fn set_light(&mut self, _on: bool) -> BusResult {
        Ok(())
    }

    /// Waits until the chip has done what it was last sent.
    fn settle(&mut self);

    /// Returns the totals since creation.
    fn traffic(&self) -> Traffic;
}

/// Whole bytes, on a port of either width.
pub(super) trait Bytes: Port {
    fn command(&mut self, command: Command) -> BusResult {
        self.byte(Register::Command, command.byte(), 0, command.busy_ns())
    }

    fn data(&mut self, byte: u8) -> BusResult {
        self.byte(Register::Data, byte, 0, DATA_NS)
    }

    /// Sends a command slowly enough for a chip that takes either half as the end of another.
    fn spaced_command(&mut self, command: Command) -> BusResult {
        self.byte(
            Register::Command,
            command.byte(),
            INSTRUCTION_NS,
            command.busy_ns(),
        )
    }

    /// Sends as much of a command as one strobe carries, as to a chip in 8-bit mode.
    fn single_strobe(&mut self, command: Command, busy_ns: u32) -> BusResult {
        let bits = match self.width() {
            Width::Four => command.byte() >> 4,
            Width::Eight => command.byte(),
        };
        self.strobe(Register::Command, bits, busy_ns)
    }

    fn byte(&mut self, register: Register, byte: u8, gap_ns: u32, busy_ns: u32) -> BusResult {
        match self.width() {
            Width::Four => {
                self.strobe(register, byte >> 4, gap_ns)?;
                self.strobe(register, byte & 0x0f, busy_ns)
            }
            Width::Eight => self.strobe(register, byte, busy_ns),
        }
    }
}

impl<P: Port + ?Sized> Bytes for P {}

/// When the chip will be ready.
///
/// The wait for an instruction comes before the next strobe, so whatever time has passed since,
/// such as on the way through an I2C expander, counts towards it.
pub(super) struct Timer<T> {
    delay: T,
    delay_percent: u32,
    /// The clock's reading at the last strobe.
    strobed_at: Duration,
    /// How long the chip needs from then.
    busy_ns: u32,
}

impl<T: Delay> Timer<T> {
    pub(super) fn new(delay: T, delay_percent: u32) -> Self {
        Self {
            delay,
            delay_percent,
            strobed_at: Duration::ZERO,
            busy_ns: 0,
        }
    }

    /// Notes a strobe that has just ended.
    pub(super) fn restart(&mut self, busy_ns: u32) {
        self.strobed_at = self.delay.now();
        self.busy_ns = busy_ns;
    }

    pub(super) fn hold_off(&mut self, busy_ns: u32) {
        self.busy_ns = self.busy_ns.max(busy_ns);
    }

    pub(super) fn settle(&mut self) {
        let elapsed = (self.delay.now().saturating_sub(self.strobed_at))
            .saturating_sub(self.delay.resolution());
        let left = Duration::new(0, self.stretch(self.busy_ns)).saturating_sub(elapsed);
        if !left.is_zero() {
            self.delay.wait(left);
        }
        self.busy_ns = 0;
    }

    pub(super) fn pause(&mut self, time_ns: u32) {
        self.delay.wait(Duration::new(0, self.stretch(time_ns)));
    }

    pub(super) fn relax(&mut self) {
        self.delay.relax();
    }

    /// Applies `sitronix,delay-percent` to nanoseconds.
    pub(super) fn stretch(&self, time_ns: u32) -> u32 {
        time_ns.div_ceil(100).saturating_mul(self.delay_percent)
    }
}
