// SPDX-License-Identifier: GPL-2.0

//! The Solomon SSD1805 on its serial bus.
//!
//! Only the module's datasheet was available. The model assumes that the column counter and
//! read-modify-write mode behave as on the ST7565P, and that inverse video includes the icon row.
//! A test or fuse command is reported and has no further effect.

use crate::chip::{Access, Chip, Dot, Face, Port, ResetTiming};
use crate::decode::{assign, check_parameter, test_command, unknown};
use crate::paged::{Core, Scan};
use crate::report::Context;
use crate::{serial, Board, Controller, Fault, Glass, Kind, Module, Op, Power, Register};

const VOUT_LIMIT_MV: u32 = 15_000;
const BOOSTER: u8 = 4;
const FIXED_POWER_BIT: u8 = 2;
const ALL_SUPPLIES: u8 = 5;
const TEMPERATURE_CODES: [u8; 4] = [0, 2, 4, 7];

const SERIAL: serial::Timing = serial::Timing {
    period: 59,
    pulse: 30,
    data_setup: 30,
    data_hold: 30,
    rs_setup_hold: Some((10, 5)),
    cs_setup: 30,
    cs_hold: 30,
    cs_idle: 0,
};

/// The PE12864LRF's icons and their SEG lines. The names are this crate's own.
pub const ICONS: [(&str, usize); 20] = [
    ("antenna", 4),
    ("signal1", 6),
    ("signal2", 8),
    ("signal3", 10),
    ("signal4", 12),
    ("power", 24),
    ("battery", 29),
    ("battery1", 26),
    ("battery2", 27),
    ("battery3", 28),
    ("battery4", 25),
    ("key", 53),
    ("pp", 61),
    ("usb", 69),
    ("ethernet", 77),
    ("phone", 88),
    ("call", 98),
    ("lock", 112),
    ("refresh1", 120),
    ("refresh2", 124),
];

/// The glass and the chip's straps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    /// The glass.
    pub glass: Glass,
    /// The MUX mode: 32, 54 or 64 rows and an icon row, or 68 rows.
    pub mux_mode: u8,
    /// The logic supply, which the booster multiplies.
    pub vdd_mv: u32,
    /// The boost, 2 to 5, that pins B0 and B1 select at reset.
    pub strapped_boost: u8,
}

impl Config {
    /// The Powertip PE12864LRF-028 at 3.3 V. Its boost strap is not known; this one is too low
    /// for the glass, so that a host has to set its own.
    pub const fn pe12864lrf() -> Self {
        Self {
            glass: Glass::MODULE_128X64,
            mux_mode: 64,
            vdd_mv: 3300,
            strapped_boost: 2,
        }
    }
}

/// The registers that the ST7565P lacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extended {
    /// The multiple that 84 to 87 select.
    pub boost: u8,
    /// The parameter of A8.
    pub multiplex: u8,
    /// Bits 7 to 5 of A9's parameter.
    pub frame_rate: u8,
    /// Bits 4 to 2 of A9's parameter.
    pub temperature_coefficient: u8,
    /// Bits 1 and 0 of A9's parameter.
    pub bias_pair: u8,
    /// AB.
    pub quarter_bias: bool,
    /// D1.
    pub icon_row: bool,
    /// The parameter of D3.
    pub display_offset: u8,
    /// The parameter of AD; 0 is off.
    pub indicator: u8,
    /// Bits 5 and 4 of D4's parameter.
    pub indicator_phases: u8,
}

/// An SSD1805 module.
pub type Ssd1805 = Module<State>;

impl Ssd1805 {
    /// A module with random RAM that has yet to be reset.
    pub fn new(config: Config, board: Board) -> Self {
        assert!(
            matches!(config.mux_mode, 32 | 54 | 64 | 68),
            "no such MUX mode"
        );
        let state = State {
            core: Core::new(config.glass, config.mux_mode.into()),
            extended: Extended::default(),
            config,
        };
        Self::build(state, board)
    }
}

/// The inside of an SSD1805. It dereferences to the [`Core`], for `regs`, `address` and `ram`.
pub struct State {
    core: Core,
    /// The rest of the registers.
    pub extended: Extended,
    config: Config,
}

impl std::ops::Deref for State {
    type Target = Core;

    fn deref(&self) -> &Core {
        &self.core
    }
}

impl State {
    /// The n of the bias 1/n.
    pub fn bias(&self) -> u8 {
        let pair = match self.extended.bias_pair {
            _ if self.extended.quarter_bias => [4, 4],
            0 => [8, 6],
            1 => [6, 5],
            _ => [9, 7],
        };
        pair[usize::from(self.regs.alternate_bias)]
    }

    /// The SEG lines of the icons that are lit, in the order of [`ICONS`].
    pub fn icon_columns(&self) -> Vec<usize> {
        self.lit_icons().map(|(_, seg)| seg).collect()
    }

    fn lit_icons(&self) -> impl Iterator<Item = (&'static str, usize)> + '_ {
        let glass = self.glass;
        ICONS.into_iter().filter(move |(_, seg)| {
            let wired = seg
                .checked_sub(glass.first_seg)
                .filter(|&n| n < glass.width);
            wired.is_some_and(|n| self.dot(glass.along(n), glass.height).driven)
        })
    }

    fn command(&mut self, cx: &mut Context, byte: u8) -> &'static str {
        let extended = &mut self.extended;
        let pending = &mut self.core.address.pending;
        let odd = byte & 1 != 0;
        match byte {
            0x28..=0x2f if byte & FIXED_POWER_BIT == 0 => {
                let message = format!("power control {byte:02X} clears bit 1, which is fixed at 1");
                cx.flag(Kind::Forbidden, message);
            }
            0x7f if self.config.mux_mode == 68 => return assign(pending, Some(byte), "start line"),
            0x82 | 0x83 => {
                cx.flag(
                    Kind::Fuse,
                    format_args!("{byte:02X} programs the contrast fuses"),
                );
                return assign(pending, (!odd).then_some(byte), "fuses");
            }
            0x84..=0x87 => {
                return assign(
                    &mut extended.boost,
                    [3, 4, 5, 2][usize::from(byte & 3)],
                    "boost",
                );
            }
            0xa8 => return assign(pending, Some(byte), "multiplex ratio"),
            0xa9 => return assign(pending, Some(byte), "frame rate, coefficient and bias"),
            0xaa | 0xab => return assign(&mut extended.quarter_bias, odd, "1/4 bias"),
            0xac => return assign(&mut extended.indicator, 0, "indicator off"),
            0xad => return assign(pending, Some(byte), "indicator on"),
            0xaf if self.core.regs.power_bits & ALL_SUPPLIES != ALL_SUPPLIES => {
                cx.flag(Kind::Sequence, "display on (AF) before the supplies (2F)");
            }
            0xd0 | 0xd1 => return assign(&mut extended.icon_row, odd, "icon row"),
            0xd3 => return assign(pending, Some(byte), "display offset"),
            0xd4 => return assign(pending, Some(byte), "indicator phases"),
            0xe2 => extended.indicator = 0,
            0xf0..=0xff => return test_command(cx, byte),
            _ => {}
        }
        let name = self.core.command(cx, byte);
        name.unwrap_or_else(|| unknown(cx, byte))
    }

    fn parameter(&mut self, cx: &mut Context, opcode: u8, byte: u8) {
        let extended = &mut self.extended;
        let rows = self.config.mux_mode;
        let valid = match opcode {
            0x7f => {
                self.core.regs.start_line = byte % rows;
                byte < rows
            }
            0x81 => return self.core.set_contrast(cx, byte),
            0xa8 => {
                extended.multiplex = (byte & 0x7f).min(rows - 1);
                byte < rows && (byte > 0 || rows != 68)
            }
            0xa9 => {
                extended.frame_rate = byte >> 5;
                extended.temperature_coefficient = (byte >> 2) & 7;
                extended.bias_pair = byte & 3;
                if extended.bias_pair == 3 {
                    cx.flag(
                        Kind::Forbidden,
                        format_args!("A9 {byte:02X} selects bias pair 3"),
                    );
                }
                TEMPERATURE_CODES.contains(&extended.temperature_coefficient)
            }
            0xad => {
                extended.indicator = byte & 3;
                true
            }
            0xd3 => {
                extended.display_offset = byte & 0x7f;
                byte <= rows
            }
            0xd4 => {
                extended.indicator_phases = (byte >> 4) & 3;
                byte & !0x30 == 0
            }
            _ => true,
        };
        check_parameter(cx, opcode, byte, valid);
    }

    fn boosting(&self) -> bool {
        !self.regs.asleep && self.regs.power_bits & BOOSTER != 0
    }
}

impl Chip for State {
    const CONTROLLER: Controller = Controller::Ssd1805;

    fn port(&self) -> Port {
        Port::Serial(serial::Receiver::new(SERIAL))
    }

    fn reset_timing(&self) -> Option<ResetTiming> {
        Some(ResetTiming {
            pulse_ns: 20_000,
            recovery_ns: 0,
        })
    }

    fn face(&self) -> Face {
        self.glass.face()
    }

    fn dot(&self, x: usize, y: usize) -> Dot {
        if self.power() != Power::On {
            return Dot::default();
        }
        let scan = Scan {
            lines: self.config.mux_mode.into(),
            scanned: usize::from(self.extended.multiplex) + 1,
            offset: self.extended.display_offset.into(),
            icon_row: self.extended.icon_row && self.config.mux_mode != 68,
        };
        let mut dot = self.core.dot(scan, x, y);
        if y == self.glass.height {
            let seg = self.glass.first_seg + self.glass.along(x);
            dot.driven &= ICONS.iter().any(|icon| icon.1 == seg);
        }
        dot
    }

    fn power(&self) -> Power {
        let supplied = self.regs.power_bits & ALL_SUPPLIES == ALL_SUPPLIES;
        match (self.regs.asleep, self.extended.indicator) {
            (true, 0) => Power::Asleep,
            (true, _) => Power::Standby,
            _ if self.regs.display_on && supplied => Power::On,
            _ => Power::Off,
        }
    }

    fn appearance(&self) -> [u32; 4] {
        let more = &self.extended;
        let rows = more.multiplex + u8::from(more.icon_row);
        [
            [self.regs.ratio, self.regs.contrast, more.boost, self.bias()],
            [more.temperature_coefficient, more.frame_rate, rows, 0],
            [more.indicator, more.indicator_phases * more.indicator, 0, 0],
            [0; 4],
        ]
        .map(u32::from_le_bytes)
    }

    fn icons(&self) -> Vec<&'static str> {
        self.lit_icons().map(|(name, _)| name).collect()
    }

    fn scramble(&mut self, cx: &mut Context) {
        self.reset(cx);
        self.core.scramble(cx);
        for register in OWN_REGISTERS {
            if cx.rng.bool() {
                self.corrupt(cx, Fault::register(register));
            }
        }
        self.extended.boost = self.config.strapped_boost;
    }

    fn supply(&mut self, cx: &mut Context, on: bool, _reset_high: bool) {
        if !on && self.boosting() {
            cx.flag(Kind::PowerDown, "VDD was cut with the booster running");
        }
    }

    fn reset(&mut self, _cx: &mut Context) {
        self.core.hard_reset();
        self.extended = Extended {
            boost: self.config.strapped_boost,
            multiplex: self.config.mux_mode - 1,
            frame_rate: 3,
            bias_pair: if self.config.mux_mode < 64 { 0 } else { 2 },
            icon_row: true,
            indicator_phases: 2,
            ..Extended::default()
        };
    }

    fn write(&mut self, cx: &mut Context, access: Access) {
        if access.data {
            return self.core.write_data(cx, access.byte);
        }
        let before = (self.regs, self.extended);
        let op = match self.core.address.pending.take() {
            None => Op::Command(access.byte, self.command(cx, access.byte)),
            Some(opcode) => {
                self.parameter(cx, opcode, access.byte);
                Op::Parameter(access.byte)
            }
        };
        cx.record(1, op);
        if before == (self.regs, self.extended) {
            return;
        }
        cx.touch_all();
        let mv = self.config.vdd_mv * u32::from(self.extended.boost);
        if self.boosting() && mv > VOUT_LIMIT_MV {
            let message = format!("the booster is set to {mv} mV; the limit is {VOUT_LIMIT_MV} mV");
            cx.flag(Kind::Overvoltage, message);
        }
    }

    fn half_way(&self) -> bool {
        self.address.pending.is_some()
    }

    fn faults(&self) -> Vec<Fault> {
        let registers = Core::REGISTERS.into_iter().chain(OWN_REGISTERS);
        let stray_opcode = Fault::ExtraStrobe {
            data: false,
            byte: 0xa8,
        };
        let others = [Fault::SplitCommand, stray_opcode];
        registers.map(Fault::register).chain(others).collect()
    }

    fn corrupt(&mut self, cx: &mut Context, fault: Fault) {
        let extended = &mut self.extended;
        let register = match fault {
            Fault::Ram => return self.core.corrupt_ram(cx),
            Fault::Register { chip: 0, register } => register,
            _ => panic!("an SSD1805 cannot suffer {fault:?}"),
        };
        match register {
            Register::Booster => extended.boost = 2 + (extended.boost + 2 + cx.rng.u8(1..4)) % 4,
            Register::Multiplex => cx.change(&mut extended.multiplex, self.config.mux_mode),
            Register::DisplayOffset => {
                cx.change(&mut extended.display_offset, self.config.mux_mode);
            }
            Register::BiasPair => cx.change(&mut extended.bias_pair, 3),
            Register::QuarterBias => extended.quarter_bias ^= true,
            Register::TemperatureCoefficient => {
                cx.change(&mut extended.temperature_coefficient, 8);
            }
            Register::FrameRate => cx.change(&mut extended.frame_rate, 8),
            Register::IconRow => extended.icon_row ^= true,
            Register::Indicator => cx.change(&mut extended.indicator, 4),
            Register::IndicatorPhases => cx.change(&mut extended.indicator_phases, 4),
            _ => self.core.corrupt(cx, register),
        }
    }
}

const OWN_REGISTERS: [Register; 10] = [
    Register::Booster,
    Register::Multiplex,
    Register::DisplayOffset,
    Register::BiasPair,
    Register::QuarterBias,
    Register::TemperatureCoefficient,
    Register::FrameRate,
    Register::IconRow,
    Register::Indicator,
    Register::IndicatorPhases,
];
