// SPDX-License-Identifier: GPL-2.0

//! The 4-bit or 8-bit bus on GPIOs.

use super::{
    command::Width,
    config::ValidConfig,
    port::{
        Port,
        Timer, //
    }, //
};
use crate::{
    config::PropertyError,
    hal::{
        BusResult,
        Delay,
        Line,
        Lines,
        Register, //
    },
    surface::Traffic,
    text::MAX_CHIPS,
    wire::{
        DataWires,
        Wire, //
    }, //
};

/// Each level of E lasts half the shortest cycle, which is well over the shortest pulse.
const HALF_CYCLE_NS: u32 = 600;

/// How long RS and the data are steady before E rises and after it falls.
const MARGIN_NS: u32 = 100;

/// The lines to a module. R/W must be held low.
pub struct Pins<D, L> {
    /// DB4 to DB7, or DB0 to DB7.
    pub data: D,
    /// RS, asserted for data.
    pub rs: L,
    /// The E of each chip, from the top.
    pub enables: [Option<L>; MAX_CHIPS],
}

/// Strobes, each sent when the chip is ready for it.
pub struct Parallel<D, L, T> {
    data: DataWires<D>,
    rs: Wire<L>,
    enables: [Option<L>; MAX_CHIPS],
    selected: usize,
    timer: Timer<T>,
    width: Width,
    strobes: u64,
}

impl<D: Lines, L: Line, T: Delay> Parallel<D, L, T> {
    /// Takes over the pins without touching them. Fails unless there are 4 or 8 data lines.
    pub fn new(config: &ValidConfig, pins: Pins<D, L>, delay: T) -> Result<Self, PropertyError> {
        let width = match pins.data.count() {
            4 => Width::Four,
            8 => Width::Eight,
            _ => return Err(PropertyError::new("data-gpios", "4 or 8 lines")),
        };
        Ok(Self {
            data: DataWires::new(pins.data),
            rs: Wire::new(pins.rs),
            enables: pins.enables,
            selected: 0,
            timer: Timer::new(delay, config.delay_percent),
            width,
            strobes: 0,
        })
    }

    fn present(&mut self, register: Register, bits: u8) -> BusResult {
        self.rs.set(register == Register::Data)?;
        self.data.write(bits)
    }

    fn enable(&mut self, high: bool) -> BusResult {
        let line = self.enables.get_mut(self.selected).and_then(Option::as_mut);
        line.map_or(Ok(()), |line| line.set(high))
    }
}

impl<D: Lines, L: Line, T: Delay> Port for Parallel<D, L, T> {
    fn width(&self) -> Width {
        self.width
    }

    fn select(&mut self, chip: usize) {
        self.selected = chip;
    }

    fn park(&mut self) -> BusResult {
        self.data.forget();
        self.rs.forget();
        (self.enables.iter_mut().flatten()).try_for_each(|line| line.set(false))?;
        self.timer.restart(0);
        self.timer.pause(MARGIN_NS);
        self.present(Register::Command, 0)
    }

    fn strobe(&mut self, register: Register, bits: u8, busy_ns: u32) -> BusResult {
        self.present(register, bits)?;
        self.timer.pause(MARGIN_NS);
        self.timer.settle();
        self.enable(true)?;
        self.timer.pause(HALF_CYCLE_NS);
        self.enable(false)?;
        self.timer.restart(busy_ns.max(HALF_CYCLE_NS));
        self.strobes = self.strobes.wrapping_add(1);
        self.timer.pause(MARGIN_NS);
        if busy_ns != 0 {
            self.timer.relax();
        }
        Ok(())
    }

    fn hold_off(&mut self, busy_ns: u32) {
        self.timer.hold_off(busy_ns);
    }

    fn settle(&mut self) {
        self.timer.settle();
    }

    fn traffic(&self) -> Traffic {
        Traffic {
            bytes: self.strobes >> u8::from(self.width == Width::Four),
            transfers: self.strobes,
        }
    }
}
