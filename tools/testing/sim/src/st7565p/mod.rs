// SPDX-License-Identifier: GPL-2.0

//! The Sitronix ST7565P, with the bus times of its 2.7 V column, and its [variants](Variant).
//!
//! Where the facts at hand are silent, the model takes the less forgiving reading: test mode blanks
//! the glass, read-modify-write mode refuses column addresses, and a column address needs both of
//! its nibbles. It assumes that a reset selects resistor ratio 4 and booster code 00.

mod config;

pub use config::{Bus, Config, Variant};

use crate::chip::{Access, Chip, Dot, Face, Port, ResetTiming};
use crate::decode::{assign, check_parameter, test_command, unknown};
use crate::paged::{Core, Registers, Scan};
use crate::parallel::{self, Strobe};
use crate::pins::Moment;
use crate::report::Context;
use crate::{serial, Board, Controller, Fault, Kind, Module, Op, Power, Register};

const V0_LIMIT_MV: u32 = 13_000;
const VOUT_LIMIT_MV: u32 = 13_500;
const POWER_UP_WINDOW_NS: u64 = 5_000_000;
const ALL_SUPPLIES: u8 = 7;
const BOOSTER: u8 = 4;
const REGULATOR: u8 = 2;

const SCAN: Scan = Scan {
    lines: 64,
    scanned: 64,
    offset: 0,
    icon_row: true,
};

const SERIAL: serial::Timing = serial::Timing {
    period: 100,
    pulse: 50,
    data_setup: 30,
    data_hold: 20,
    rs_setup_hold: Some((30, 20)),
    cs_setup: 30,
    cs_hold: 60,
    cs_idle: 0,
};

const INTEL: parallel::Spec = parallel::Spec {
    strobe: Strobe::Intel,
    selects: 1,
    select_high: false,
    first_data: 0,
    unwired_data: 0,
    may_read: true,
    cycle: 400,
    active: 220,
    idle: 180,
    address_setup: 0,
    hold: 0,
    data_lead: 0,
    data_setup: 40,
    read_access: 140,
};

const MOTOROLA: parallel::Spec = parallel::Spec {
    strobe: Strobe::GatedEnable,
    active: 180,
    idle: 220,
    ..INTEL
};

/// An ST7565P module.
pub type St7565p = Module<State>;

impl St7565p {
    /// A module with random RAM that has yet to be reset.
    pub fn new(config: Config, board: Board) -> Self {
        let state = State {
            core: Core::new(config.glass, SCAN.lines),
            booster: 0,
            steep_slope: false,
            test_mode: false,
            soft_reset: Moment::default(),
            config,
            nibbles: (false, false),
            read_latch: 0,
            window: None,
            stopped: Moment::default(),
        };
        Self::build(state, board)
    }
}

/// The inside of an ST7565P. It dereferences to the [`Core`], for `regs`, `address` and `ram`.
pub struct State {
    core: Core,
    /// The parameter of F8.
    pub booster: u8,
    /// Bit 7 of the parameter of a UC1701's FA. A reset is assumed to clear it.
    pub steep_slope: bool,
    /// A test command has not been undone yet.
    pub test_mode: bool,
    config: Config,
    /// Which halves of a column address, low and high, have come since the last data.
    nibbles: (bool, bool),
    read_latch: u8,
    /// Since when the chip has been awake and waiting for its supplies.
    window: Option<Moment>,
    /// When the supplies last stopped.
    stopped: Moment,
    /// When a UC1701 last took E2.
    soft_reset: Moment,
}

impl std::ops::Deref for State {
    type Target = Core;

    fn deref(&self) -> &Core {
        &self.core
    }
}

impl State {
    /// The V0 that the registers ask for, whether or not the supplies run.
    pub fn v0_mv(&self) -> u32 {
        let (gain, unit) = match self.config.external_resistors {
            Some((ra, rb)) => (u64::from(ra) + u64::from(rb), u64::from(ra)),
            None => (6 + u64::from(self.regs.ratio), 2),
        };
        let dividend = gain * 2100 * (99 + u64::from(self.regs.contrast));
        let divisor = unit * 162;
        u32::try_from((dividend + divisor / 2) / divisor).unwrap_or(u32::MAX)
    }

    /// The booster's output when it runs.
    pub fn vout_mv(&self) -> u32 {
        self.config.vdd_mv * self.boost().min(self.config.booster_stages)
    }

    /// The n of the bias 1/n.
    pub fn bias(&self) -> u8 {
        [9, 7][usize::from(self.regs.alternate_bias)]
    }

    fn boost(&self) -> u32 {
        match self.booster {
            0 => 4,
            1 => 5,
            _ => 6,
        }
    }

    fn runs(&self, supplies: u8) -> bool {
        !self.regs.asleep && self.regs.power_bits & supplies == supplies
    }

    fn charged(&self) -> bool {
        !self.regs.asleep && self.regs.power_bits != 0
    }

    fn is_uc1701(&self) -> bool {
        matches!(self.config.variant, Variant::Uc1701 { .. })
    }

    /// Starts the time that the chip may be awake without its supplies.
    fn open_window(&mut self, cx: &Context) {
        self.window = (!self.is_uc1701()).then_some(cx.now);
    }

    fn settings(&self) -> (Registers, u8, bool) {
        (self.regs, self.booster, self.test_mode)
    }

    fn command(&mut self, cx: &mut Context, byte: u8) -> &'static str {
        match byte {
            0xe2 if self.is_uc1701() => {
                self.reset(cx);
                self.soft_reset = cx.now;
            }
            0xf0..=0xf9 if self.is_uc1701() => return unknown(cx, byte),
            0xfa if self.is_uc1701() => {
                return assign(
                    &mut self.core.address.pending,
                    Some(byte),
                    "advanced control",
                );
            }
            0x00..=0x0f => self.nibbles.0 = true,
            0x10..=0x1f => self.nibbles.1 = true,
            0xe2 => (self.test_mode, self.nibbles) = (false, (false, false)),
            0xe3 => self.test_mode = false,
            0xaf if self.regs.power_bits != ALL_SUPPLIES => {
                cx.flag(Kind::Sequence, "display on (AF) before the supplies (2F)");
            }
            0xf8 if self.config.variant == Variant::St7565p => {
                return assign(&mut self.core.address.pending, Some(byte), "booster ratio");
            }
            0xf0..=0xff => return assign(&mut self.test_mode, true, test_command(cx, byte)),
            _ => {}
        }
        let name = self.core.command(cx, byte);
        name.unwrap_or_else(|| unknown(cx, byte))
    }

    fn set_booster(&mut self, cx: &mut Context, byte: u8) {
        check_parameter(cx, 0xf8, byte, matches!(byte, 0 | 1 | 3));
        self.booster = byte & 3;
        if self.boost() > self.config.booster_stages.max(4) {
            let message = format!("the board has no capacitors for {}x", self.boost());
            cx.flag(Kind::BadParameter, message);
        }
    }

    fn check_voltages(&self, cx: &mut Context) {
        let supplies = [
            ("V0", REGULATOR, self.v0_mv(), V0_LIMIT_MV),
            ("VOUT", BOOSTER, self.vout_mv(), VOUT_LIMIT_MV),
        ];
        for (name, circuit, mv, limit) in supplies {
            if self.runs(circuit) && mv > limit {
                let message = format!("{name} is set to {mv} mV; the limit is {limit} mV");
                cx.flag(Kind::Overvoltage, message);
            }
        }
    }
}

impl Chip for State {
    const CONTROLLER: Controller = Controller::St7565p;

    fn port(&self) -> Port {
        match self.config.bus {
            Bus::Spi => Port::Serial(serial::Receiver::new(SERIAL)),
            Bus::I8080 => Port::Parallel(parallel::Receiver::new(INTEL)),
            Bus::M6800 => Port::Parallel(parallel::Receiver::new(MOTOROLA)),
        }
    }

    fn reset_timing(&self) -> Option<ResetTiming> {
        Some(ResetTiming {
            pulse_ns: 2000,
            recovery_ns: match self.config.variant {
                Variant::Uc1701 { reset_ns, .. } => reset_ns,
                _ => 2000,
            },
        })
    }

    fn face(&self) -> Face {
        self.glass.face()
    }

    fn dot(&self, x: usize, y: usize) -> Dot {
        if self.power() != Power::On {
            return Dot::default();
        }
        // The icon row is scanned, so it has to be cleared, but no icon is drawn on this glass.
        let mut dot = self.core.dot(SCAN, x, y);
        dot.driven &= y < self.glass.height;
        dot
    }

    fn power(&self) -> Power {
        if self.regs.asleep {
            Power::Asleep
        } else if self.regs.display_on && self.runs(ALL_SUPPLIES) && !self.test_mode {
            Power::On
        } else {
            Power::Off
        }
    }

    fn appearance(&self) -> [u32; 4] {
        [
            self.drive_mv().unwrap_or(0),
            self.bias().into(),
            self.steep_slope.into(),
            0,
        ]
    }

    fn drive_mv(&self) -> Option<u32> {
        self.runs(ALL_SUPPLIES)
            .then(|| self.v0_mv().min(self.vout_mv()))
    }

    fn scramble(&mut self, cx: &mut Context) {
        self.core.scramble(cx);
        self.test_mode = false;
        self.window = None;
    }

    fn supply(&mut self, cx: &mut Context, on: bool, reset_high: bool) {
        if on {
            if reset_high {
                cx.flag(Kind::Sequence, "VDD came up with /RES high");
            }
        } else if self.charged() {
            cx.flag(Kind::PowerDown, "VDD was cut with the LCD supplies running");
        } else if reset_high {
            cx.flag(Kind::PowerDown, "VDD was cut with /RES high");
        } else if let Some(ns) = cx
            .elapsed(self.stopped)
            .filter(|&ns| ns < self.config.drain_ns)
        {
            let message = format!(
                "VDD was cut {ns} ns after the LCD supplies stopped; they drain for {} ns",
                self.config.drain_ns
            );
            cx.flag(Kind::PowerDown, message);
        }
    }

    fn reset(&mut self, cx: &mut Context) {
        if self.charged() {
            self.stopped = cx.now;
        }
        self.core.hard_reset();
        self.booster = 0;
        self.steep_slope = false;
        self.test_mode = false;
        self.nibbles = (false, false);
        self.window = None;
    }

    fn reset_released(&mut self, cx: &mut Context) {
        self.open_window(cx);
    }

    fn tick(&mut self, cx: &mut Context) {
        let waited = self.window.and_then(|since| cx.elapsed(since));
        if let Some(ns) = waited.filter(|&ns| ns > POWER_UP_WINDOW_NS) {
            self.window = None;
            let message = format!("awake for {ns} ns without 2F or AE A5; the limit is 5 ms");
            cx.flag(Kind::Timing, message);
        }
    }

    fn write(&mut self, cx: &mut Context, access: Access) {
        if let Variant::Uc1701 { soft_reset_ns, .. } = self.config.variant {
            cx.require("wait after E2", self.soft_reset, soft_reset_ns);
        }
        if access.data {
            let (low, high) = std::mem::take(&mut self.nibbles);
            if low != high {
                cx.flag(
                    Kind::Sequence,
                    "data after only one nibble of a column address",
                );
            }
            return self.core.write_data(cx, access.byte);
        }
        let before = self.settings();
        let was_charged = self.charged();
        let pending = self.core.address.pending.take();
        let op = match pending {
            None => Op::Command(access.byte, self.command(cx, access.byte)),
            Some(0xf8) => {
                self.set_booster(cx, access.byte);
                Op::Parameter(access.byte)
            }
            Some(0xfa) => {
                check_parameter(cx, 0xfa, access.byte, access.byte & 0x7f == 0x10);
                self.steep_slope = access.byte & 0x80 != 0;
                Op::Parameter(access.byte)
            }
            Some(_) => {
                self.core.set_contrast(cx, access.byte);
                Op::Parameter(access.byte)
            }
        };
        cx.record(1, op);
        if before == self.settings() {
            return;
        }
        cx.touch_all();
        self.check_voltages(cx);
        if was_charged && !self.charged() {
            self.stopped = cx.now;
        }
        if self.regs.asleep || self.regs.power_bits == ALL_SUPPLIES {
            self.window = None;
        } else if before.0.asleep {
            self.open_window(cx);
        }
    }

    fn output(&self, _cx: &Context, access: Access, resetting: bool) -> u8 {
        if access.data {
            return self.read_latch;
        }
        (u8::from(resetting) << 7)
            | (u8::from(!self.regs.segment_reverse) << 6)
            | (u8::from(!self.regs.display_on) << 5)
            | (u8::from(resetting) << 4)
    }

    fn finish_read(&mut self, _cx: &mut Context, access: Access) {
        if access.data {
            let page = &self.ram[usize::from(self.address.page)];
            self.read_latch = *page.get(usize::from(self.address.column)).unwrap_or(&0);
            if self.address.modify_from.is_none() {
                self.core.advance();
            }
        }
    }

    fn half_way(&self) -> bool {
        self.address.pending.is_some()
    }

    fn faults(&self) -> Vec<Fault> {
        let (setting, byte) = match self.config.variant {
            Variant::St7565p => (Some(Register::Booster), 0xf8),
            Variant::Nt7534 => (None, 0xf8),
            Variant::Uc1701 { .. } => (Some(Register::TemperatureCoefficient), 0xfa),
        };
        let own = setting.into_iter().chain([Register::TestMode]);
        let registers = Core::REGISTERS.into_iter().chain(own).map(Fault::register);
        let stray_opcode = Fault::ExtraStrobe { data: false, byte };
        registers
            .chain([Fault::SplitCommand, stray_opcode])
            .collect()
    }

    fn corrupt(&mut self, cx: &mut Context, fault: Fault) {
        match fault {
            Fault::Ram => self.core.corrupt_ram(cx),
            Fault::Register { chip: 0, register } => match register {
                Register::Booster => cx.change(&mut self.booster, 4),
                Register::TemperatureCoefficient => self.steep_slope ^= true,
                Register::TestMode => self.test_mode ^= true,
                _ => self.core.corrupt(cx, register),
            },
            _ => panic!("an ST7565P cannot suffer {fault:?}"),
        }
    }
}
