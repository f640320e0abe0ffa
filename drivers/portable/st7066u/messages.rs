// SPDX-License-Identifier: GPL-2.0

//! I2C messages that carry many strobes each.
//!
//! Within a message only the bus's clock keeps strobes apart. Between two, the host waits.

use super::port::Timer;
use crate::{
    hal::{
        BusResult,
        Delay,
        I2cTarget, //
    }, //
    surface::Traffic,
};

/// The longest message. It has room for a row of 20 at 100 kHz, and then holds the bus for 9 ms.
pub const MAX_MESSAGE: usize = 96;

/// Eight bits and the acknowledgement.
const CLOCKS_PER_BYTE: u32 = 9;

/// What a bus that does not tell its clock is taken to run at. Too high a guess only costs bytes.
const ASSUMED_HZ: u32 = 400_000;

pub(super) struct Messages<I, T> {
    bus: I,
    timer: Timer<T>,
    byte_ns: u32,
    bytes: [u8; MAX_MESSAGE],
    length: usize,
    /// How long the chip needs after the last byte that is held.
    busy_ns: u32,
    traffic: Traffic,
}

impl<I: I2cTarget, T: Delay> Messages<I, T> {
    pub(super) fn new(bus: I, delay: T, delay_percent: u32) -> Self {
        let hz = bus.hz().filter(|&hz| hz != 0).unwrap_or(ASSUMED_HZ);
        Self {
            bus,
            timer: Timer::new(delay, delay_percent),
            byte_ns: (1_000_000_000 / hz).max(1).saturating_mul(CLOCKS_PER_BYTE),
            bytes: [0; MAX_MESSAGE],
            length: 0,
            busy_ns: 0,
            traffic: Traffic::default(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.length == 0
    }

    pub(super) fn has_room(&self, count: usize) -> bool {
        count <= MAX_MESSAGE - self.length
    }

    /// Returns how many more bytes of this message pass before the chip is ready.
    pub(super) fn busy_bytes(&self) -> usize {
        self.timer.stretch(self.busy_ns).div_ceil(self.byte_ns) as usize
    }

    /// Adds a byte, after which the chip needs `busy_ns`. The caller has seen to the room.
    pub(super) fn push(&mut self, byte: u8, busy_ns: u32) {
        if let Some(place) = self.bytes.get_mut(self.length) {
            *place = byte;
            self.length += 1;
            self.busy_ns = busy_ns;
        }
    }

    /// Sends what is held, and then a short message of its own.
    pub(super) fn send(&mut self, bytes: &[u8]) -> BusResult {
        self.flush()?;
        bytes.iter().for_each(|&byte| self.push(byte, 0));
        self.flush()
    }

    pub(super) fn flush(&mut self) -> BusResult {
        let length = core::mem::take(&mut self.length);
        let Some(bytes @ [_, ..]) = self.bytes.get(..length) else {
            return Ok(());
        };
        self.timer.settle();
        let result = self.bus.write(bytes);
        self.timer.restart(core::mem::take(&mut self.busy_ns));
        result?;
        // The address is a byte on the wire too, so it is counted.
        self.traffic.bytes = self.traffic.bytes.wrapping_add(length as u64 + 1);
        self.traffic.transfers = self.traffic.transfers.wrapping_add(1);
        self.timer.relax();
        Ok(())
    }

    /// Makes the next wait count from now.
    pub(super) fn restart(&mut self) {
        self.timer.restart(0);
    }

    pub(super) fn hold_off(&mut self, busy_ns: u32) {
        match self.is_empty() {
            true => self.timer.hold_off(busy_ns),
            false => self.busy_ns = self.busy_ns.max(busy_ns),
        }
    }

    pub(super) fn settle(&mut self) {
        self.timer.settle();
    }

    pub(super) fn traffic(&self) -> Traffic {
        self.traffic
    }
}
