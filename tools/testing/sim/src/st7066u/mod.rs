// SPDX-License-Identifier: GPL-2.0

//! The Sitronix ST7066U, its [variants](Variant) and their character glass.
//!
//! By default the chip starts in [any state](Start::Unknown). Linux's `hd44780` turns the display
//! on before it clears it, so it needs [`Start::Cleared`].

mod config;
mod font;
mod memory;
mod pair;
mod rom;
mod st7032;

pub use config::{Bus, Config, Start, Variant};
pub use memory::{Cursor, Memory, Registers};
pub use pair::St7066uPair;
pub use rom::Rom;
pub use st7032::{Extended, ExtendedRegisters};

use crate::chip::{Access, Chip, Dot, Face, Port, ResetTiming};
use crate::parallel::{self, Strobe};
use crate::pins::Moment;
use crate::report::Context;
use crate::{Board, Controller, Fault, Kind, Module, Op, Power, Register};

/// Dots across a character cell.
pub const CELL_WIDTH: usize = 5;
/// Dots down a character cell.
pub const CELL_HEIGHT: usize = 8;

const POWER_UP_NS: u64 = 40_000_000;
/// The waits after the first and the second of the three 3s.
const WAKE_UP_NS: [u64; 2] = [4_100_000, 100_000];
const WAKE_UP_STROBES: usize = 3;

/// Execution times, and the oscillator frequency at which they hold.
struct Times {
    khz: u64,
    home_ns: u64,
    command_ns: u64,
    data_ns: u64,
}

const TIMES: Times = Times {
    khz: 270,
    home_ns: 1_530_000,
    command_ns: 39_000,
    data_ns: 43_000,
};

/// An ST7066U module. It has no reset and no chip select, whatever the [`Board`] says.
pub type St7066u = Module<State>;

impl St7066u {
    /// A module that has just been powered.
    pub fn new(config: Config, board: Board) -> Self {
        assert!(
            (1..=4).contains(&config.rows) && (1..=80).contains(&(config.columns * config.rows)),
            "no such glass: {config:?}"
        );
        assert!(
            !config.split_row || (config.rows == 1 && config.columns % 2 == 0),
            "this glass has no two halves: {config:?}"
        );
        let extended = match config.variant {
            Variant::St7032 { needs_booster } => Some(Extended::new(needs_booster)),
            _ => None,
        };
        let state = State {
            extended,
            memory: Memory::new(config),
            first_half: None,
            config,
            powered: Moment::default(),
            threes: 0,
            last_three: Moment::default(),
            busy_since: Moment::default(),
            busy_ns: 0,
        };
        Self::build(state, board)
    }
}

/// The inside of an ST7066U. It dereferences to its [`Memory`], for the registers and RAM.
pub struct State {
    memory: Memory,
    /// What only an ST7032 has.
    pub extended: Option<Extended>,
    /// In 4-bit mode, RS and the high nibble of a byte that has been half transferred.
    pub first_half: Option<(bool, u8)>,
    config: Config,
    powered: Moment,
    /// How many 3s of the start-up sequence have come in a row.
    threes: usize,
    last_three: Moment,
    busy_since: Moment,
    busy_ns: u64,
}

impl std::ops::Deref for State {
    type Target = Memory;

    fn deref(&self) -> &Memory {
        &self.memory
    }
}

impl State {
    /// I2C carries whole bytes, so there the chip cannot be out of step.
    fn on_i2c(&self) -> bool {
        self.config.variant != Variant::St7066u
    }

    fn initialised(&self) -> bool {
        self.on_i2c() || self.threes == WAKE_UP_STROBES
    }

    fn times(&self) -> &'static Times {
        self.extended.as_ref().map_or(&TIMES, |_| &st7032::TIMES)
    }

    fn has_drive(&self) -> bool {
        self.extended.as_ref().is_none_or(Extended::drives_glass)
    }

    fn command(&mut self, cx: &mut Context, byte: u8) -> &'static str {
        let shown = self.regs.display_on;
        let own = (self.extended.as_mut()).and_then(|chip| chip.command(cx, byte, shown));
        own.unwrap_or_else(|| self.memory.command(cx, byte))
    }

    fn write_data(&mut self, cx: &mut Context, byte: u8) {
        let up = self.regs.increment;
        if !(self.extended.as_mut()).is_some_and(|chip| chip.write_icon(byte, up)) {
            self.memory.write_data(cx, byte);
        }
    }

    /// How long the chip has been working, if it has not finished.
    fn busy_for(&self, cx: &Context) -> Option<u64> {
        cx.elapsed(self.busy_since).filter(|&ns| ns < self.busy_ns)
    }

    fn refuses(&self, cx: &mut Context) -> bool {
        let Some(ns) = self.busy_for(cx) else {
            return false;
        };
        let message = format!(
            "an access {ns} ns into an instruction of {} ns",
            self.busy_ns
        );
        cx.flag(Kind::Busy, message);
        true
    }

    fn work(&mut self, cx: &Context, nominal_ns: u64) {
        let config = &self.config;
        self.busy_since = cx.now;
        self.busy_ns =
            nominal_ns * self.times().khz * config.slowness_percent / (config.oscillator_khz * 100);
    }

    fn follow_start_up(&mut self, cx: &mut Context, access: Access) {
        if access.stray || self.initialised() {
            return;
        }
        if let Some(wait) = self.threes.checked_sub(1) {
            cx.require("wait after a start-up 3", self.last_three, WAKE_UP_NS[wait]);
        }
        self.threes = if is_three(access) { self.threes + 1 } else { 0 };
        self.last_three = cx.now;
    }

    /// Returns the byte that this strobe completes.
    fn assemble(&mut self, cx: &mut Context, access: Access) -> Option<u8> {
        if self.regs.eight_bit || self.on_i2c() {
            return Some(access.byte);
        }
        let Some((data, high)) = self.first_half.take() else {
            self.first_half = Some((access.data, access.byte >> 4));
            return None;
        };
        // A host that starts afresh cannot know that half a byte is waiting.
        if data != access.data && self.initialised() && !is_three(access) {
            cx.flag(
                Kind::Sequence,
                "RS differs between the two halves of a byte",
            );
        }
        Some((high << 4) | (access.byte >> 4))
    }
}

fn is_three(access: Access) -> bool {
    !access.data && access.byte >> 4 == 3
}

impl Chip for State {
    const CONTROLLER: Controller = Controller::St7066u;

    fn port(&self) -> Port {
        if self.on_i2c() {
            return Port::I2c;
        }
        Port::Parallel(parallel::Receiver::new(parallel::Spec {
            strobe: Strobe::Enable,
            selects: 0,
            select_high: false,
            first_data: if self.config.bus == Bus::Four { 4 } else { 0 },
            unwired_data: self.config.unwired_data,
            may_read: self.config.level_shifted,
            cycle: 1200,
            active: 140,
            idle: 0,
            address_setup: self.config.address_setup_ns,
            hold: 10,
            data_lead: 0,
            data_setup: 40,
            read_access: 100,
        }))
    }

    fn reset_timing(&self) -> Option<ResetTiming> {
        None
    }

    fn face(&self) -> Face {
        Face {
            width: self.config.columns * CELL_WIDTH,
            height: self.config.rows * CELL_HEIGHT,
            negative: self.config.negative,
        }
    }

    fn dot(&self, x: usize, y: usize) -> Dot {
        if !self.has_drive() {
            return Dot::default();
        }
        self.memory.dot(x, y)
    }

    fn power(&self) -> Power {
        if self.regs.display_on && self.has_drive() {
            Power::On
        } else {
            Power::Off
        }
    }

    fn appearance(&self) -> [u32; 4] {
        let blinking = self.cursor().filter(|cursor| cursor.blink);
        let place = blinking.map_or(0, |cursor| 1 + cursor.row * 80 + cursor.column);
        let drive = self.extended.as_ref().map_or(0, Extended::waveform);
        [self.duty(), place as u32, drive, 0]
    }

    fn text(&self) -> Vec<String> {
        self.memory.text(self.power() == Power::On)
    }

    fn scramble(&mut self, cx: &mut Context) {
        self.memory.scramble(cx);
        let half = (cx.rng.bool(), cx.rng.u8(..16));
        let nibbles = !self.regs.eight_bit && !self.on_i2c();
        self.first_half = (nibbles && cx.rng.bool()).then_some(half);
        if let Some(chip) = &mut self.extended {
            chip.scramble(cx);
        }
        self.threes = 0;
        self.busy_ns = 0;
        if self.config.start == Start::Cleared {
            self.reset(cx);
        }
    }

    fn supply(&mut self, cx: &mut Context, _on: bool, _reset_high: bool) {
        self.powered = cx.now;
    }

    fn reset(&mut self, _cx: &mut Context) {
        self.memory.reset();
        if let Some(chip) = &mut self.extended {
            chip.reset();
        }
        self.first_half = None;
        self.threes = WAKE_UP_STROBES;
    }

    fn write(&mut self, cx: &mut Context, access: Access) {
        cx.require("wait after power-up", self.powered, POWER_UP_NS);
        self.follow_start_up(cx, access);
        if self.refuses(cx) {
            return;
        }
        let Some(byte) = self.assemble(cx, access) else {
            return;
        };
        if !self.initialised() && (access.data || byte & 0xfc == 0x0c) {
            cx.flag(
                Kind::Sequence,
                "in use before the three 3s that start it from any state",
            );
        }
        let (before, times) = (self.regs, self.times());
        let (op, nominal_ns) = if access.data {
            self.write_data(cx, byte);
            (Op::Data(1), times.data_ns)
        } else {
            let name = self.command(cx, byte);
            let slow = matches!(byte, 1..=3);
            (
                Op::Command(byte, name),
                if slow {
                    times.home_ns
                } else {
                    times.command_ns
                },
            )
        };
        if before.look() != self.regs.look() {
            cx.touch_all();
        }
        cx.record(1, op);
        self.work(cx, nominal_ns);
    }

    fn output(&self, cx: &Context, access: Access, _resetting: bool) -> u8 {
        let byte = if access.data {
            self.memory.peek()
        } else {
            (u8::from(self.busy_for(cx).is_some()) << 7) | self.regs.address
        };
        byte << if self.first_half.is_some() { 4 } else { 0 }
    }

    fn finish_read(&mut self, cx: &mut Context, access: Access) {
        if access.data && self.refuses(cx) {
            return;
        }
        if self.assemble(cx, access).is_some() && access.data {
            self.memory.step(self.regs.increment);
            cx.touch_all();
            self.work(cx, self.times().data_ns);
        }
    }

    fn half_way(&self) -> bool {
        self.first_half.is_some()
    }

    fn faults(&self) -> Vec<Fault> {
        let mut faults = Memory::REGISTERS.map(Fault::register).to_vec();
        faults.push(Fault::Cgram);
        faults.push(Fault::ExtraStrobe {
            data: false,
            byte: 0x18,
        });
        if self.extended.is_some() {
            faults.extend(Extended::REGISTERS.map(Fault::register));
        }
        if self.config.bus == Bus::Four && !self.on_i2c() {
            faults.extend([Fault::register(Register::NibblePhase), Fault::SplitCommand]);
        }
        faults
    }

    fn corrupt(&mut self, cx: &mut Context, fault: Fault) {
        if fault == Fault::register(Register::NibblePhase) {
            self.first_half = self.first_half.xor(Some((false, cx.rng.u8(..16))));
        } else if !(self.extended.as_mut()).is_some_and(|chip| chip.corrupt(cx, fault)) {
            self.memory.corrupt(cx, fault);
        }
        if self.regs.eight_bit {
            self.first_half = None;
        }
    }
}
