// SPDX-License-Identifier: GPL-2.0

//! The receiving end of an 8080 or 6800 bus.

use crate::chip::Access;
use crate::pins::{Lines, Moment, Pin};
use crate::report::{Context, Kind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strobe {
    /// /WR or /RD low, for as long as the chip is selected.
    Intel,
    /// E high, for as long as the chip is selected.
    GatedEnable,
    /// E high. Any selects count as address lines.
    Enable,
}

/// A bus's wiring and its minimum times, in nanoseconds.
#[derive(Clone, Copy)]
pub struct Spec {
    pub strobe: Strobe,
    /// The number of select lines; with none, the one chip is always selected.
    pub selects: u8,
    pub select_high: bool,
    /// The lowest data line that is connected, and what those below it read as.
    pub first_data: u8,
    pub unwired_data: u8,
    /// Whether the host can stand the voltage that the chip drives.
    pub may_read: bool,
    pub cycle: u64,
    pub active: u64,
    pub idle: u64,
    pub address_setup: u64,
    /// Of address and data alike.
    pub hold: u64,
    /// Before the strobe begins; 0 lets the data change during the strobe.
    pub data_lead: u64,
    /// Before the strobe ends.
    pub data_setup: u64,
    pub read_access: u64,
}

#[derive(Clone, Copy)]
struct Pulse {
    pin: Pin,
    stray: bool,
    clashed: bool,
}

pub struct Receiver {
    pub spec: Spec,
    pulse: Option<Pulse>,
    began: Moment,
    ended: Moment,
    wrote: bool,
}

impl Receiver {
    pub fn new(spec: Spec) -> Self {
        Self {
            spec,
            pulse: None,
            began: Moment::default(),
            ended: Moment::default(),
            wrote: false,
        }
    }

    /// Follows a change of pins; returns the cycle that it ended, if a chip was selected.
    pub fn update(&mut self, cx: &mut Context, old: &Lines, new: &Lines) -> Option<Access> {
        let strobe = self.strobe(new);
        let mut access = None;
        if let Some(pulse) = self.pulse.filter(|pulse| Some(pulse.pin) != strobe) {
            access = Some(self.end(cx, old, pulse)).filter(|access| access.chips != 0);
        }
        match (self.pulse, strobe) {
            (Some(pulse), _) if !pulse.stray => self.check_steady(cx, new, pulse),
            (Some(_), _) => {}
            (None, _) => self.check_hold(cx, new),
        }
        if let (None, Some(pin)) = (self.pulse, strobe) {
            self.begin(cx, new, pin);
        }
        self.check_output(cx, new);
        access
    }

    /// VDD changed, so a strobe that is under way was not meant as one.
    pub fn restart(&mut self) {
        if let Some(pulse) = &mut self.pulse {
            pulse.stray = true;
        }
    }

    /// The read cycle that is under way, for a host that samples the data lines now.
    pub fn sample(&self, cx: &mut Context, lines: &Lines) -> Option<Access> {
        let access = self.access(lines, self.pulse?);
        if !access.read || access.chips == 0 {
            return None;
        }
        cx.require("read access time", self.began, self.spec.read_access);
        Some(access)
    }

    fn strobe(&self, lines: &Lines) -> Option<Pin> {
        match self.spec.strobe {
            Strobe::Intel | Strobe::GatedEnable if lines.is_high(Pin::Cs(0)) => None,
            Strobe::Intel => [Pin::Wr, Pin::Rd].into_iter().find(|&p| lines.is_low(p)),
            _ => lines.is_high(Pin::Enable).then_some(Pin::Enable),
        }
    }

    fn selects(&self) -> impl Iterator<Item = Pin> {
        (0..self.spec.selects).map(Pin::Cs)
    }

    fn address_pins(&self) -> impl Iterator<Item = Pin> {
        let strobe = self.spec.strobe;
        let selects = self.selects().filter(move |_| strobe == Strobe::Enable);
        let direction = (strobe != Strobe::Intel).then_some(Pin::Rw);
        selects.chain([Pin::Rs]).chain(direction)
    }

    fn data_pins(&self) -> impl Iterator<Item = Pin> {
        (self.spec.first_data..8).map(Pin::Data)
    }

    fn is_read(lines: &Lines, strobe: Pin) -> bool {
        strobe == Pin::Rd || (strobe == Pin::Enable && lines.is_high(Pin::Rw))
    }

    fn access(&self, lines: &Lines, pulse: Pulse) -> Access {
        let spec = &self.spec;
        let read = Self::is_read(lines, pulse.pin);
        let chips = (0..spec.selects)
            .filter(|&n| lines.get(Pin::Cs(n)).high != Some(!spec.select_high))
            .fold(u8::from(spec.selects == 0), |chips, n| chips | (1 << n));
        let unwired = spec.unwired_data & !(0xff << spec.first_data);
        let byte = (spec.first_data..8)
            .filter(|&n| lines.is_high(Pin::Data(n)))
            .fold(unwired, |byte, n| byte | (1 << n));
        let data = self.data_pins().filter(|_| !read);
        let mut latched = self.selects().chain(self.address_pins()).chain(data);
        Access {
            chips,
            data: lines.is_high(Pin::Rs),
            read,
            byte,
            stray: pulse.stray,
            floating: latched.find(|&pin| !lines.get(pin).driven),
        }
    }

    fn begin(&mut self, cx: &mut Context, lines: &Lines, pin: Pin) {
        // A strobe line that has never been idle is where the board left it, not a transfer.
        let stray = !lines.get(pin).toggled;
        if !stray {
            cx.require("bus cycle", self.began, self.spec.cycle);
            cx.require("time between strobes", self.ended, self.spec.idle);
            check_setup(cx, lines, self.address_pins(), self.spec.address_setup);
            if !Self::is_read(lines, pin) {
                check_setup(cx, lines, self.data_pins(), self.spec.data_lead);
            }
            self.began = cx.now;
        }
        self.pulse = Some(Pulse {
            pin,
            stray,
            clashed: false,
        });
    }

    fn end(&mut self, cx: &mut Context, lines: &Lines, pulse: Pulse) -> Access {
        let access = self.access(lines, pulse);
        self.pulse = None;
        if !pulse.stray {
            cx.require("strobe width", self.began, self.spec.active);
            if !access.read {
                check_setup(cx, lines, self.data_pins(), self.spec.data_setup);
            }
            self.ended = cx.now;
            self.wrote = !access.read;
        }
        access
    }

    fn check_steady(&self, cx: &mut Context, lines: &Lines, pulse: Pulse) {
        let fixed_data = self.spec.data_lead > 0 && !Self::is_read(lines, pulse.pin);
        let data = self.data_pins().filter(|_| fixed_data);
        if let Some(pin) = just_changed(cx, lines, self.address_pins().chain(data)) {
            let message = format!("{pin:?} changed while {:?} was active", pulse.pin);
            cx.flag(Kind::Timing, message);
        }
    }

    fn check_hold(&self, cx: &mut Context, lines: &Lines) {
        let data = self.data_pins().filter(|_| self.wrote);
        if let Some(pin) = just_changed(cx, lines, self.address_pins().chain(data)) {
            cx.require(format_args!("{pin:?} hold"), self.ended, self.spec.hold);
        }
    }

    /// Looks, once a strobe, for harm done by a chip that drives the data lines.
    fn check_output(&mut self, cx: &mut Context, lines: &Lines) {
        let Some(pulse) = self.pulse.filter(|pulse| !pulse.stray && !pulse.clashed) else {
            return;
        };
        let both = pulse.pin == Pin::Wr && lines.is_low(Pin::Rd);
        if !both && !Self::is_read(lines, pulse.pin) {
            return;
        }
        let chips = self.access(lines, pulse).chips.count_ones();
        if chips == 0 || !lines.is_high(Pin::Vdd) {
            return;
        }
        let (kind, message) = if both {
            (Kind::Contention, "/WR and /RD are low together")
        } else if !self.spec.may_read {
            (
                Kind::Overvoltage,
                "a read puts 5 V on a bus with no level shifter",
            )
        } else if chips > 1 {
            (Kind::Contention, "a read with several chips selected")
        } else if self.data_pins().any(|pin| lines.get(pin).driven) {
            (
                Kind::Contention,
                "the host drives the data lines during a read",
            )
        } else {
            return;
        };
        cx.flag(kind, message);
        self.pulse = Some(Pulse {
            clashed: true,
            ..pulse
        });
    }
}

fn just_changed(cx: &Context, lines: &Lines, mut pins: impl Iterator<Item = Pin>) -> Option<Pin> {
    pins.find(|&pin| lines.get(pin).since == cx.now)
}

fn check_setup(cx: &mut Context, lines: &Lines, pins: impl Iterator<Item = Pin>, min_ns: u64) {
    if let Some(pin) = pins.max_by_key(|&pin| lines.get(pin).since.event) {
        cx.require(format_args!("{pin:?} set-up"), lines.get(pin).since, min_ns);
    }
}
