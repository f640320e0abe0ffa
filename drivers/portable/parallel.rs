// SPDX-License-Identifier: GPL-2.0

//! The ST7565P's 8080 and 6800 buses, on GPIOs.
//!
//! Seen as lines that are asserted and released, a write is the same on both: the chip latches the
//! byte when the strobe is released, which is /WR rising on one and E falling on the other.

use core::time::Duration;

use crate::{
    hal::{
        Bus,
        BusResult,
        Delay,
        Line,
        Lines,
        Register, //
    },
    wire::{
        DataWires,
        Wire, //
    }, //
};

/// Either half of a cycle. At 2.7 V each bus needs 220 ns for one half and 180 ns for the other,
/// which also covers every set-up and hold time.
const HALF_CYCLE: Duration = Duration::from_nanos(220);

/// The lines of either bus.
pub struct Pins<P, L> {
    /// `data-gpios`: eight lines.
    pub data: P,
    /// `rs-gpios`.
    pub rs: L,
    /// `wr-gpios` on the 8080 bus, `enable-gpios` on the 6800 bus.
    pub strobe: L,
    /// `rd-gpios` or `rw-gpios`, which stays released. It may be tied off.
    pub read: L,
    /// `cs-gpios`. It may be tied off.
    pub select: L,
}

/// A write-only 8080 or 6800 bus.
pub struct ParallelBus<P, L, D> {
    data: DataWires<P>,
    rs: Wire<L>,
    strobe: Wire<L>,
    read: Wire<L>,
    select: Wire<L>,
    delay: D,
}

impl<P: Lines, L: Line, D: Delay> ParallelBus<P, L, D> {
    /// Takes the lines, without touching them yet.
    pub fn new(pins: Pins<P, L>, delay: D) -> Self {
        Self {
            data: DataWires::new(pins.data),
            rs: Wire::new(pins.rs),
            strobe: Wire::new(pins.strobe),
            read: Wire::new(pins.read),
            select: Wire::new(pins.select),
            delay,
        }
    }

    fn half_cycle(&mut self, asserted: bool) -> BusResult {
        let result = self.strobe.set(asserted);
        self.delay.wait(HALF_CYCLE);
        result
    }
}

impl<P: Lines, L: Line, D: Delay> Bus for ParallelBus<P, L, D> {
    /// Each byte has a strobe of its own, so there are no transfers to save.
    const TRANSFER_COST: u32 = 0;

    fn write(&mut self, register: Register, bytes: &[u8]) -> BusResult {
        // A failure may have left a cycle open. It has to end before RS makes a command of it.
        if !self.strobe.is_released() {
            self.half_cycle(false)?;
        }
        self.read.set(false)?;
        self.rs.set(register == Register::Data)?;
        self.select.set(true)?;
        for &byte in bytes {
            self.data.write(byte)?;
            self.half_cycle(true)?;
            self.half_cycle(false)?;
        }
        self.delay.relax();
        self.select.set(false)
    }
}
