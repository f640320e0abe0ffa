// SPDX-License-Identifier: GPL-2.0

//! A controller with its pins, supply, reset and glass.

use std::any::Any;
use std::mem;
use std::ops::Deref;

use crate::chip::{Access, Chip, Dot, Face, Port};
use crate::pins::{Lines, Moment};
use crate::report::{Blame, Context};
use crate::{
    Board, Controller, Counters, Entry, Fault, Kind, Level, Op, Panel, Picture, Pin, Power, Time,
    Violation,
};

/// A simulated module. It dereferences to its controller, for the registers and RAM.
pub struct Module<C> {
    pub(crate) chip: C,
    cx: Context,
    port: Port,
    lines: Lines,
    reset_wired: bool,
    /// The registers are undefined: /RES has not been low since VDD came.
    needs_reset: bool,
    reset_began: Moment,
    reset_ended: Moment,
    drop_after: Option<u32>,
    split: bool,
    /// The glass after the previous event: columns of dots, each ending in its icon.
    dots: Vec<Dot>,
    appearance: (Power, [u32; 4]),
}

impl<C: Chip> Module<C> {
    pub(crate) fn build(chip: C, board: Board) -> Self {
        let port = chip.port();
        let select_high = matches!(&port, Port::Parallel(bus) if bus.spec.select_high);
        let Face { width, height, .. } = chip.face();
        let mut module = Self {
            cx: Context::new(board.seed),
            port,
            lines: Lines::new(&board, select_high.into()),
            reset_wired: board.reset_wired && chip.reset_timing().is_some(),
            needs_reset: false,
            reset_began: Moment::default(),
            reset_ended: Moment::default(),
            drop_after: None,
            split: false,
            dots: vec![Dot::default(); width * (height + 1)],
            appearance: (Power::Unpowered, [0; 4]),
            chip,
        };
        module.cx.blame = Blame::Nobody;
        module.lose_state();
        module.watch_glass();
        module.cx.counters = Counters::default();
        module
    }

    /// Reports a mistake that was made in front of the controller.
    pub(crate) fn flag(&mut self, at: Time, kind: Kind, message: &str) {
        self.begin_event(at);
        self.cx.flag(kind, message);
    }

    /// Takes a byte that came over I2C.
    pub(crate) fn i2c_byte(&mut self, at: Time, data: bool, byte: u8) {
        self.begin_event(at);
        let lines = self.lines;
        self.deliver(Access::write(data, byte), &lines);
        self.watch_glass();
    }

    /// Cuts the supply and the light, and lets every wire lose its charge.
    pub(crate) fn unplug(&mut self, at: Time) {
        self.set_pins(at, &[(Pin::Vdd, Level::Low), (Pin::Backlight, Level::Low)]);
        let board = Board {
            read_wired: true,
            vdd_switched: true,
            backlight_switched: true,
            ..Board::new(0)
        };
        self.lines = Lines::new(&board, Level::Low);
        self.port = self.chip.port();
    }

    fn powered(&self) -> bool {
        self.lines.is_high(Pin::Vdd)
    }

    fn reset_low(&self, lines: &Lines) -> bool {
        self.chip.reset_timing().is_some() && lines.is_low(Pin::Reset)
    }

    fn begin_event(&mut self, at: Time) {
        self.cx.begin_event(at);
        self.chip.tick(&mut self.cx);
    }

    fn lose_state(&mut self) {
        self.chip.scramble(&mut self.cx);
        self.needs_reset = self.reset_wired;
        if !self.reset_wired && self.chip.reset_timing().is_some() {
            self.chip.reset(&mut self.cx);
        }
        self.cx.touch_all();
    }

    fn follow_supply(&mut self, old: &Lines) {
        let on = self.powered();
        if on == old.is_high(Pin::Vdd) {
            return;
        }
        self.cx.record(0, Op::Vdd(on));
        let reset_high = self.reset_wired && old.is_high(Pin::Reset);
        self.chip.supply(&mut self.cx, on, reset_high);
        match &mut self.port {
            Port::Serial(bus) => bus.restart(),
            Port::Parallel(bus) => bus.restart(),
            Port::I2c => {}
        }
        if on {
            self.reset_ended = self.cx.now;
        } else {
            self.lose_state();
        }
    }

    fn follow_reset(&mut self, old: &Lines) {
        let Some(timing) = self.chip.reset_timing() else {
            return;
        };
        let low = self.reset_low(&self.lines);
        if low != self.reset_low(old) {
            self.cx.record(0, Op::Reset(low));
        }
        let was_held = old.is_high(Pin::Vdd) && self.reset_low(old);
        if !self.powered() || low == was_held {
            return;
        }
        if low {
            self.reset_began = self.cx.now;
            self.needs_reset = false;
            self.chip.reset(&mut self.cx);
            self.cx.touch_all();
        } else {
            self.cx
                .require("reset pulse", self.reset_began, timing.pulse_ns);
            self.reset_ended = self.cx.now;
            self.chip.reset_released(&mut self.cx);
        }
        if let Port::Serial(bus) = &mut self.port {
            bus.restart();
        }
    }

    /// Hands a bus cycle to the chip, if it can take one. `lines` are as they were during it.
    fn deliver(&mut self, access: Access, lines: &Lines) {
        if access.stray {
            self.cx.blame = Blame::Stray;
        }
        if access.read {
            self.cx.counters.reads += 1;
        } else {
            self.cx.counters.strobes += 1;
        }
        if !lines.is_high(Pin::Vdd) {
            self.cx.flag(Kind::Sequence, "a transfer while VDD is off");
        } else if self.reset_low(lines) {
            if access.data || !access.read {
                self.cx.flag(Kind::Sequence, "a transfer while /RES is low");
            }
        } else {
            if let Some(pin) = access.floating {
                let message = format!("{pin:?} was latched while undriven");
                self.cx.flag(Kind::Floating, message);
            }
            if access.read {
                self.chip.finish_read(&mut self.cx, access);
            } else {
                self.write(access);
            }
        }
        self.cx.blame = Blame::Host;
    }

    fn write(&mut self, access: Access) {
        if self.needs_reset && !access.stray {
            self.needs_reset = false;
            let message = "a transfer before /RES has been low since power-up";
            self.cx.flag(Kind::Sequence, message);
        }
        if let Some(timing) = self.chip.reset_timing() {
            self.cx
                .require("wait after reset", self.reset_ended, timing.recovery_ns);
        }
        let dropped = self.drop_after == Some(0);
        self.drop_after = self.drop_after.and_then(|count| count.checked_sub(1));
        if !(dropped || (self.chip.half_way() && mem::take(&mut self.split))) {
            self.chip.write(&mut self.cx, access);
        }
    }

    /// Compares the glass with what it was before this event.
    fn watch_glass(&mut self) {
        let appearance = (self.power(), self.chip.appearance());
        let before = mem::replace(&mut self.appearance, appearance);
        let mut changed = before.0 != appearance.0;
        changed |= appearance.0 == Power::On && before.1 != appearance.1;

        let Face { width, height, .. } = self.chip.face();
        let columns = self.cx.touched.take().unwrap_or_default();
        let mut exposed = None;
        for x in columns.start..columns.end.min(width) {
            for y in 0..=height {
                let dot = self.chip.dot(x, y);
                let old = mem::replace(&mut self.dots[x * (height + 1) + y], dot);
                changed |= dot.driven != old.driven;
                if dot.unwritten && !old.unwritten {
                    exposed.get_or_insert((x, y));
                }
            }
        }
        self.cx.counters.visible_changes += u64::from(changed);
        if let Some((x, y)) = exposed {
            let place = if y == height {
                format!("column {x} of the icon row")
            } else {
                format!("dot ({x}, {y})")
            };
            let message = format!("{place} shows RAM that was never written");
            self.cx.flag(Kind::UninitialisedRam, message);
        }
    }
}

impl<C> Deref for Module<C> {
    type Target = C;

    fn deref(&self) -> &C {
        &self.chip
    }
}

impl<C: Chip> Panel for Module<C> {
    fn set_pins(&mut self, at: Time, changes: &[(Pin, Level)]) {
        self.begin_event(at);
        let old = self.lines;
        for &(pin, level) in changes {
            self.lines.set(pin, level, self.cx.now);
        }
        let access = match &mut self.port {
            Port::Serial(bus) => bus.update(&mut self.cx, &old, &self.lines),
            Port::Parallel(bus) => bus.update(&mut self.cx, &old, &self.lines),
            Port::I2c => None,
        };
        if let Some(access) = access {
            self.deliver(access, &old);
        }
        self.follow_supply(&old);
        self.follow_reset(&old);
        if self.backlight() != old.is_high(Pin::Backlight) {
            self.cx.record(0, Op::Backlight(self.backlight()));
        }
        self.watch_glass();
    }

    fn spi_byte(&mut self, at: Time, byte: u8) {
        self.begin_event(at);
        let Port::Serial(bus) = &mut self.port else {
            panic!("this {:?} is not on a serial bus", C::CONTROLLER);
        };
        let lines = self.lines;
        if let Some(access) = bus.take_byte(&mut self.cx, &lines, byte) {
            self.deliver(access, &lines);
            self.watch_glass();
        }
    }

    fn read_data(&mut self, at: Time) -> Option<u8> {
        self.begin_event(at);
        let (Port::Parallel(bus), true) = (&self.port, self.powered()) else {
            return None;
        };
        let access = bus.sample(&mut self.cx, &self.lines)?;
        let recovery_ns = self.chip.reset_timing().map_or(0, |t| t.recovery_ns);
        let recovering = self.cx.elapsed(self.reset_ended);
        let resetting =
            self.reset_low(&self.lines) || recovering.is_some_and(|ns| ns < recovery_ns);
        Some(self.chip.output(&self.cx, access, resetting))
    }

    fn controller(&self) -> Controller {
        C::CONTROLLER
    }

    fn picture(&self) -> Picture {
        let Face {
            width,
            height,
            negative,
        } = self.chip.face();
        Picture::from_fn(width, height, |x, y| {
            self.dots[x * (height + 1) + y].driven != negative
        })
    }

    fn is_negative(&self) -> bool {
        self.chip.face().negative
    }

    fn power(&self) -> Power {
        if self.powered() {
            self.chip.power()
        } else {
            Power::Unpowered
        }
    }

    fn backlight(&self) -> bool {
        self.lines.is_high(Pin::Backlight)
    }

    fn drive_mv(&self) -> Option<u32> {
        self.chip.drive_mv()
    }

    fn icons(&self) -> Vec<&'static str> {
        self.chip.icons()
    }

    fn text(&self) -> Vec<String> {
        self.chip.text()
    }

    fn counters(&self) -> Counters {
        self.cx.counters
    }

    fn violations(&self) -> &[Violation] {
        &self.cx.violations
    }

    fn take_violations(&mut self) -> Vec<Violation> {
        mem::take(&mut self.cx.violations)
    }

    fn log(&self) -> &[Entry] {
        &self.cx.log
    }

    fn take_log(&mut self) -> Vec<Entry> {
        mem::take(&mut self.cx.log)
    }

    fn faults(&self) -> Vec<Fault> {
        let mut faults = self.chip.faults();
        faults.extend([Fault::Ram, Fault::DropStrobe { after: 0 }, Fault::Reset]);
        faults.push(Fault::ExtraStrobe {
            data: true,
            byte: 0x5a,
        });
        faults
    }

    fn inject(&mut self, fault: Fault) {
        self.cx.begin_event(None);
        self.cx.blame = Blame::Nobody;
        match fault {
            Fault::DropStrobe { after } => self.drop_after = Some(after),
            Fault::SplitCommand => self.split = true,
            _ if !self.powered() || self.reset_low(&self.lines) => {}
            Fault::Reset => self.chip.reset(&mut self.cx),
            Fault::ExtraStrobe { data, byte } => {
                let access = Access {
                    stray: true,
                    ..Access::write(data, byte)
                };
                self.chip.write(&mut self.cx, access);
            }
            _ => self.chip.corrupt(&mut self.cx, fault),
        }
        self.cx.touch_all();
        self.watch_glass();
    }

    fn fault_pending(&self) -> bool {
        self.drop_after.is_some() || self.split
    }

    fn as_any(&self) -> &dyn Any {
        self
    }
}
