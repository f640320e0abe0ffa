// SPDX-License-Identifier: GPL-2.0

//! The receiving end of a write-only serial bus: MSB first, sampled on the rising edge.

use crate::chip::Access;
use crate::pins::{Lines, Moment, Pin};
use crate::report::{Context, Kind};

const CS: Pin = Pin::Cs(0);

/// Minimum times, in nanoseconds.
#[derive(Clone, Copy)]
pub struct Timing {
    pub period: u64,
    /// Of either half of the clock.
    pub pulse: u64,
    pub data_setup: u64,
    pub data_hold: u64,
    /// `None` on a bus without RS.
    pub rs_setup_hold: Option<(u64, u64)>,
    pub cs_setup: u64,
    pub cs_hold: u64,
    pub cs_idle: u64,
}

pub struct Receiver {
    timing: Timing,
    shifted: u8,
    bits: u8,
    last_edge: Moment,
    last_byte: Moment,
}

impl Receiver {
    pub fn new(timing: Timing) -> Self {
        Self {
            timing,
            shifted: 0,
            bits: 0,
            last_edge: Moment::default(),
            last_byte: Moment::default(),
        }
    }

    /// Follows a change of pins; returns a byte if it completed one.
    pub fn update(&mut self, cx: &mut Context, old: &Lines, new: &Lines) -> Option<Access> {
        let timing = self.timing;
        let changed = |pin| new.get(pin).high != old.get(pin).high;
        let clocked = old.is_low(CS) && changed(Pin::Sck) && old.get(Pin::Sck).high.is_some();
        let mut access = None;
        if clocked {
            cx.require("serial clock pulse", old.get(Pin::Sck).since, timing.pulse);
            if new.is_high(Pin::Sck) {
                access = self.take_bit(cx, old);
            }
        }
        if changed(Pin::Mosi) {
            cx.require("serial data hold", self.last_edge, timing.data_hold);
        }
        if let (true, Some((_, hold))) = (changed(Pin::Rs), timing.rs_setup_hold) {
            cx.require("RS hold", self.last_byte, hold);
        }
        if old.is_low(CS) && new.is_high(CS) {
            cx.require("CS hold", self.last_edge, timing.cs_hold);
            // One edge alone is the clock moving to its idle level, as when a bus is set up.
            if self.bits > 1 {
                let message = format!("deselected after {} bits of a byte", self.bits);
                cx.flag(Kind::Sequence, message);
            }
            self.bits = 0;
        } else if old.is_high(CS) && new.is_low(CS) {
            cx.require("CS high time", old.get(CS).since, timing.cs_idle);
        }
        access
    }

    /// Takes eight clocks as one event.
    pub fn take_byte(&mut self, cx: &mut Context, lines: &Lines, byte: u8) -> Option<Access> {
        if lines.is_high(CS) {
            return None;
        }
        let Timing {
            period, cs_setup, ..
        } = self.timing;
        cx.require("time for a serial byte", self.last_byte, 8 * period);
        let selected = lines.get(CS).since;
        cx.require("CS to the eighth clock", selected, cs_setup + 7 * period);
        self.last_edge = cx.now;
        Some(self.complete(cx, lines, byte))
    }

    /// Forgets a partial byte.
    pub fn restart(&mut self) {
        self.bits = 0;
    }

    fn take_bit(&mut self, cx: &mut Context, lines: &Lines) -> Option<Access> {
        let data = lines.get(Pin::Mosi);
        cx.require("serial clock period", self.last_edge, self.timing.period);
        cx.require("serial data set-up", data.since, self.timing.data_setup);
        cx.require("CS set-up", lines.get(CS).since, self.timing.cs_setup);
        self.last_edge = cx.now;
        self.shifted = (self.shifted << 1) | u8::from(lines.is_high(Pin::Mosi));
        self.bits = (self.bits + 1) % 8;
        (self.bits == 0).then(|| self.complete(cx, lines, self.shifted))
    }

    fn complete(&mut self, cx: &mut Context, lines: &Lines, byte: u8) -> Access {
        let mut floating = (!lines.get(CS).driven).then_some(CS);
        if let Some((setup, _)) = self.timing.rs_setup_hold {
            let rs = lines.get(Pin::Rs);
            cx.require("RS set-up", rs.since, setup);
            floating = floating.or((!rs.driven).then_some(Pin::Rs));
        }
        self.last_byte = cx.now;
        Access {
            chips: 1,
            data: lines.is_high(Pin::Rs),
            read: false,
            byte,
            stray: false,
            floating,
        }
    }
}
