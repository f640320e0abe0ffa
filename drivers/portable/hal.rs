// SPDX-License-Identifier: GPL-2.0

//! What the core needs from the machine: time, pins and a byte bus.

use core::time::Duration;

/// Why a transfer did not reach the controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BusError {
    /// The host's bus or GPIO driver failed, with this negative error number.
    Host(i32),
    /// The controller stayed busy for too long.
    Timeout,
}

/// The outcome of talking to a controller.
pub type BusResult<T = ()> = Result<T, BusError>;

/// A clock, and a way to wait.
pub trait Delay {
    /// Returns the time on a monotonic clock, which may be up to [`Delay::resolution`] behind.
    fn now(&self) -> Duration;

    /// Returns the length of one tick of that clock.
    fn resolution(&self) -> Duration;

    /// Waits at least this long. Signals do not shorten the wait, and a long one sleeps.
    fn wait(&mut self, time: Duration);

    /// Lets other tasks run. Long updates call this between bytes.
    fn relax(&mut self);
}

/// One output line. `true` asserts it, whichever level that is on the wire.
///
/// A line that the board ties off accepts every call and does nothing.
pub trait Line {
    /// Asserts or releases the line.
    fn set(&mut self, asserted: bool) -> BusResult;
}

/// Up to eight lines that change in one operation. Bit 0 is the first line.
pub trait Lines {
    /// Returns how many lines there are.
    fn count(&self) -> usize;

    /// Drives the lines, turning them back into outputs if they were released.
    fn write(&mut self, bits: u8) -> BusResult;

    /// Turns the lines into inputs, so that the controller may drive them.
    fn release(&mut self) -> BusResult;

    /// Samples released lines.
    fn read(&mut self) -> BusResult<u8>;
}

/// How a controller is to take a byte: the level of its D/C, A0 or RS pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    /// An instruction or its parameter.
    Command,
    /// Display RAM.
    Data,
}

/// The most bytes that one [`Bus::write`] may carry.
pub const MAX_TRANSFER: usize = 192;

/// A write-only bus to one controller.
pub trait Bus {
    /// What starting a transfer costs, in the time that one byte takes.
    const TRANSFER_COST: u32;

    /// Sends `bytes` as one transfer.
    fn write(&mut self, register: Register, bytes: &[u8]) -> BusResult;
}

/// The way to one device on an I2C bus.
pub trait I2cTarget {
    /// Returns the bus's clock, if that is known. The bus may be slower, but not faster.
    fn hz(&self) -> Option<u32>;

    /// Sends `bytes` as one message.
    fn write(&mut self, bytes: &[u8]) -> BusResult;
}
