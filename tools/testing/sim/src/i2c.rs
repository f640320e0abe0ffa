// SPDX-License-Identifier: GPL-2.0

//! Modules on an I2C bus.

use crate::{Panel, Time};

/// Nobody acknowledged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nack;

/// What the host has put on the bus for one address. Subtract an earlier copy for an interval.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct I2cTraffic {
    /// Bytes either way, with each message's address byte.
    pub bytes: u64,
    /// STARTs and repeated STARTs, acknowledged or not.
    pub messages: u64,
}

impl std::ops::Sub for I2cTraffic {
    type Output = Self;

    fn sub(self, earlier: Self) -> Self {
        Self {
            bytes: self.bytes - earlier.bytes,
            messages: self.messages - earlier.messages,
        }
    }
}

/// The part of a device that knows whether it is being spoken to.
pub(crate) struct Target {
    address: u8,
    /// Whether the message that was acknowledged is a read.
    reading: Option<bool>,
    pub traffic: I2cTraffic,
}

impl Target {
    pub fn new(address: u8) -> Self {
        Self {
            address,
            reading: None,
            traffic: I2cTraffic::default(),
        }
    }

    /// Returns whether the address is acknowledged, which takes a device that is `willing`.
    pub fn start(&mut self, address: u8, read: bool, willing: bool) -> bool {
        let ours = address == self.address;
        self.traffic.bytes += u64::from(ours);
        self.traffic.messages += u64::from(ours);
        self.reading = (ours && willing).then_some(read);
        self.reading.is_some()
    }

    /// Returns whether a byte in this direction is the device's, and counts it if so.
    pub fn transfer(&mut self, read: bool) -> bool {
        let ours = self.reading == Some(read);
        self.traffic.bytes += u64::from(ours);
        ours
    }

    pub fn stop(&mut self) {
        self.reading = None;
    }
}

/// A module on an I2C bus. Each `at` is the time of a byte's ninth clock, or `None`.
pub trait I2cDevice: Send {
    /// A START or repeated START with a 7-bit address. Returns whether it is acknowledged.
    fn start(&mut self, at: Time, address: u8, read: bool) -> bool;

    /// A byte from the host. Returns whether it is acknowledged.
    fn write(&mut self, at: Time, byte: u8) -> bool;

    /// A byte for the host: FF unless the module has been addressed for reading.
    fn read(&mut self, at: Time) -> u8;

    /// A STOP.
    fn stop(&mut self);

    /// Pulls the module off the bus and its supply, or puts it back in its power-on state.
    fn set_plugged(&mut self, at: Time, plugged: bool);

    /// The running totals.
    fn traffic(&self) -> I2cTraffic;

    /// The glass. Its violations include those on the bus.
    fn panel(&self) -> &(dyn Panel + 'static);

    /// The glass, for faults and for taking the violations or the log.
    fn panel_mut(&mut self) -> &mut (dyn Panel + 'static);

    /// Writes a whole message at `hz` from `start`, and returns the time at which it ends. A byte
    /// takes nine clocks, and START and STOP together one, which is as fast as a host can be.
    fn send(&mut self, start: Time, hz: u32, address: u8, bytes: &[u8]) -> Result<Time, Nack> {
        let after = clock(start, hz);
        let taken = self.start(after(9), address, false)
            && (2..).zip(bytes).all(|(n, &b)| self.write(after(9 * n), b));
        self.stop();
        taken.then(|| after(9 * bytes.len() + 10)).ok_or(Nack)
    }

    /// Reads a whole message, timed like [`send`](Self::send).
    fn receive(
        &mut self,
        start: Time,
        hz: u32,
        address: u8,
        bytes: &mut [u8],
    ) -> Result<Time, Nack> {
        let after = clock(start, hz);
        let answered = self.start(after(9), address, true);
        for (n, byte) in (2..).zip(bytes.iter_mut()) {
            *byte = self.read(after(9 * n));
        }
        self.stop();
        answered.then(|| after(9 * bytes.len() + 10)).ok_or(Nack)
    }
}

/// Turns a count of clocks since `start` into a time.
fn clock(start: Time, hz: u32) -> impl Fn(usize) -> Time {
    move |clocks| start.map(|ns| ns + clocks as u64 * 1_000_000_000 / u64::from(hz))
}
