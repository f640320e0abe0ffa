// SPDX-License-Identifier: GPL-2.0

//! One to three Neotec NT7108s behind one connector.
//!
//! The write cycle has to suit the NT7108C, which wants its data before E rises, and the KS0108B.
//! A chip is busy from one falling edge of E, and loses an access whose falling edge comes early.

use crate::chip::{Access, Chip, Dot, Face, Port, ResetTiming};
use crate::decode::{assign, unknown};
use crate::parallel::{self, Strobe};
use crate::pins::Moment;
use crate::report::Context;
use crate::{Board, Controller, Fault, Kind, Level, Module, Op, Power, Ram, Register};

const COLUMNS: usize = 64;
const ROWS: usize = 64;

/// The glass and the circuit around the chips.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    /// 1 to 3, each with 64 columns and a select line.
    pub chips: u8,
    /// Dots down, at most 64.
    pub height: usize,
    /// The level that selects a chip.
    pub select: Level,
    /// Three periods of the chips' clock: 7 500 to 60 000.
    pub busy_ns: u64,
    /// How long the reset flag outlasts /RES. The datasheet gives no figure.
    pub reset_recovery_ns: u64,
    /// The host is protected from the 5 V that the chips drive in a read.
    pub level_shifted: bool,
    /// Driven dots are light.
    pub negative: bool,
    /// The top row of a page is D7, not D0.
    pub top_row_d7: bool,
}

impl Config {
    /// The Gleichmann GE-G12864A, wired straight to the host, with a 150 kHz clock.
    pub const fn ge_g12864a() -> Self {
        Self {
            chips: 2,
            height: ROWS,
            select: Level::High,
            busy_ns: 20_000,
            reset_recovery_ns: 0,
            level_shifted: false,
            negative: true,
            top_row_d7: false,
        }
    }
}

/// One chip.
#[derive(Clone, Debug)]
pub struct Segment {
    /// 3F.
    pub display_on: bool,
    /// C0 + z.
    pub start_line: u8,
    /// B8 + x.
    pub page: u8,
    /// The Y counter.
    pub column: u8,
    /// Indexed by page, then column.
    pub ram: [Ram<COLUMNS>; 8],
    page_known: bool,
    column_known: bool,
    read_latch: u8,
    accessed: Moment,
}

impl Segment {
    const EMPTY: Self = Self {
        display_on: false,
        start_line: 0,
        page: 0,
        column: 0,
        ram: [Ram::EMPTY; 8],
        page_known: false,
        column_known: false,
        read_latch: 0,
        accessed: Moment { at: None, event: 0 },
    };

    fn command(&mut self, byte: u8) -> Option<&'static str> {
        Some(match byte {
            0x3e => assign(&mut self.display_on, false, "display off"),
            0x3f => assign(&mut self.display_on, true, "display on"),
            0x40..=0x7f => {
                self.column_known = true;
                assign(&mut self.column, byte & 63, "column")
            }
            0xb8..=0xbf => {
                self.page_known = true;
                assign(&mut self.page, byte & 7, "page")
            }
            0xc0..=0xff => assign(&mut self.start_line, byte & 63, "start line"),
            _ => return None,
        })
    }

    /// The page and column of a RAM access, which moves the counter on.
    fn next_address(&mut self, cx: &mut Context) -> (usize, usize) {
        if !(self.page_known && self.column_known) {
            let message =
                "a RAM access before page and column were set; reset leaves them undefined";
            cx.flag(Kind::Sequence, message);
        }
        let address = (self.page.into(), self.column.into());
        self.column = (self.column + 1) % 64;
        address
    }
}

/// An NT7108 module.
pub type Nt7108 = Module<State>;

impl Nt7108 {
    /// A module with random RAM that has yet to be reset.
    pub fn new(config: Config, board: Board) -> Self {
        assert!(
            (1..=3).contains(&config.chips) && config.height <= ROWS,
            "no such glass: {config:?}"
        );
        let state = State {
            chips: vec![Segment::EMPTY; config.chips.into()],
            config,
            stuck: false,
        };
        Self::build(state, board)
    }

    /// While set, every chip reads as busy and takes nothing, as if its clock had stopped.
    pub fn set_stuck_busy(&mut self, stuck: bool) {
        self.chip.stuck = stuck;
    }
}

/// The inside of an NT7108 module.
pub struct State {
    /// From left to right.
    pub chips: Vec<Segment>,
    config: Config,
    stuck: bool,
}

impl State {
    fn selected(&self, access: Access) -> impl Iterator<Item = usize> {
        (0..self.chips.len()).filter(move |n| (access.chips >> n) & 1 != 0)
    }

    fn busy(&self, cx: &Context, n: usize) -> bool {
        let elapsed = cx.elapsed(self.chips[n].accessed);
        self.stuck || elapsed.is_some_and(|ns| ns < self.config.busy_ns)
    }

    /// Starts an access on chip `n`, unless it is busy.
    fn accept(&mut self, cx: &mut Context, n: usize) -> bool {
        if self.busy(cx, n) {
            let message = match cx.elapsed(self.chips[n].accessed) {
                Some(ns) if !self.stuck => format!(
                    "chip {n} was accessed after {ns} ns; it is busy for {} ns",
                    self.config.busy_ns
                ),
                _ => format!("chip {n} was accessed with its busy flag set"),
            };
            cx.flag(Kind::Busy, message);
            return false;
        }
        self.chips[n].accessed = cx.now;
        true
    }
}

impl Chip for State {
    const CONTROLLER: Controller = Controller::Nt7108;

    fn port(&self) -> Port {
        Port::Parallel(parallel::Receiver::new(parallel::Spec {
            strobe: Strobe::Enable,
            selects: self.config.chips,
            select_high: self.config.select == Level::High,
            first_data: 0,
            unwired_data: 0,
            may_read: self.config.level_shifted,
            cycle: 1000,
            active: 450,
            idle: 450,
            address_setup: 140,
            hold: 10,
            data_lead: 140,
            data_setup: 200,
            read_access: 320,
        }))
    }

    fn reset_timing(&self) -> Option<ResetTiming> {
        Some(ResetTiming {
            pulse_ns: 1000,
            recovery_ns: self.config.reset_recovery_ns,
        })
    }

    fn face(&self) -> Face {
        Face {
            width: self.chips.len() * COLUMNS,
            height: self.config.height,
            negative: self.config.negative,
        }
    }

    fn dot(&self, x: usize, y: usize) -> Dot {
        let chip = &self.chips[x / COLUMNS];
        if !chip.display_on || y == self.config.height {
            return Dot::default();
        }
        let com = if self.config.top_row_d7 { y ^ 7 } else { y };
        let line = (com + usize::from(chip.start_line)) % ROWS;
        let page = &chip.ram[line / 8];
        Dot {
            driven: (page[x % COLUMNS] >> (line % 8)) & 1 != 0,
            unwritten: !page.is_written(x % COLUMNS),
        }
    }

    fn power(&self) -> Power {
        if self.chips.iter().any(|chip| chip.display_on) {
            Power::On
        } else {
            Power::Off
        }
    }

    fn appearance(&self) -> [u32; 4] {
        std::array::from_fn(|n| self.chips.get(n).map_or(0, |chip| chip.display_on.into()))
    }

    fn scramble(&mut self, cx: &mut Context) {
        self.reset(cx);
        for chip in &mut self.chips {
            chip.start_line = cx.rng.u8(..64);
            chip.ram.iter_mut().for_each(|page| page.scramble(cx));
        }
    }

    fn reset(&mut self, cx: &mut Context) {
        for chip in &mut self.chips {
            *chip = Segment {
                page: cx.rng.u8(..8),
                column: cx.rng.u8(..64),
                ram: chip.ram.clone(),
                ..Segment::EMPTY
            };
        }
    }

    fn write(&mut self, cx: &mut Context, access: Access) {
        let mut taken = 0;
        let mut name = None;
        for n in self.selected(access) {
            if !self.accept(cx, n) {
                continue;
            }
            taken |= 1 << n;
            let (chip, left) = (&mut self.chips[n], n * COLUMNS);
            if access.data {
                let (page, column) = chip.next_address(cx);
                if chip.ram[page].write(column, access.byte) {
                    cx.touch(left + column..left + column + 1);
                }
            } else {
                let before = (chip.display_on, chip.start_line);
                name = chip.command(access.byte);
                if before != (chip.display_on, chip.start_line) {
                    cx.touch(left..left + COLUMNS);
                }
            }
        }
        let op = match (taken, access.data) {
            (0, _) => return,
            (_, true) => Op::Data(1),
            _ => Op::Command(
                access.byte,
                name.unwrap_or_else(|| unknown(cx, access.byte)),
            ),
        };
        cx.record(taken, op);
    }

    fn output(&self, cx: &Context, access: Access, resetting: bool) -> u8 {
        self.selected(access).fold(0xff, |bus, n| {
            let chip = &self.chips[n];
            let status = (u8::from(self.busy(cx, n)) << 7)
                | (u8::from(!chip.display_on) << 5)
                | (u8::from(resetting) << 4);
            bus & if access.data { chip.read_latch } else { status }
        })
    }

    fn finish_read(&mut self, cx: &mut Context, access: Access) {
        for n in self.selected(access) {
            if access.data && self.accept(cx, n) {
                let chip = &mut self.chips[n];
                let (page, column) = chip.next_address(cx);
                chip.read_latch = chip.ram[page][column];
            }
        }
    }

    fn faults(&self) -> Vec<Fault> {
        let registers = [
            Register::DisplayOn,
            Register::StartLine,
            Register::Page,
            Register::Column,
        ];
        let stray_start_line = Fault::ExtraStrobe {
            data: false,
            byte: 0xd5,
        };
        (0..self.config.chips)
            .flat_map(|chip| registers.map(|register| Fault::Register { chip, register }))
            .chain([stray_start_line])
            .collect()
    }

    fn corrupt(&mut self, cx: &mut Context, fault: Fault) {
        if fault == Fault::Ram {
            let pages = self.chips.iter_mut().flat_map(|chip| &mut chip.ram);
            return pages.for_each(|page| page.corrupt(cx, 0xff));
        }
        let Fault::Register { chip, register } = fault else {
            panic!("an NT7108 cannot suffer {fault:?}");
        };
        let chip = &mut self.chips[usize::from(chip)];
        match register {
            Register::DisplayOn => chip.display_on ^= true,
            Register::StartLine => cx.change(&mut chip.start_line, 64),
            Register::Page => cx.change(&mut chip.page, 8),
            Register::Column => cx.change(&mut chip.column, 64),
            _ => panic!("an NT7108 has no {register:?} register"),
        }
    }
}
