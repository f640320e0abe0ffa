// SPDX-License-Identifier: GPL-2.0

//! Four rows on two chips, as on 40x4 glass.

use std::any::Any;
use std::mem;

use super::{Config, St7066u, Variant};
use crate::report::Context;
use crate::{
    Board, Controller, Counters, Entry, Fault, Kind, Level, Op, Panel, Picture, Pin, Power, Time,
    Violation,
};

const NAMES: [&str; 2] = ["upper", "lower"];
const ENABLES: [Pin; 2] = [Pin::Enable, Pin::SecondEnable];

/// Two ST7066Us with two rows each. They share every pin but E: the upper has [`Pin::Enable`], and
/// the lower [`Pin::SecondEnable`]. Both suffer any fault that names no chip.
pub struct St7066uPair {
    chips: [St7066u; 2],
    /// The records of both chips together.
    cx: Context,
}

impl St7066uPair {
    /// A module that has just been powered. `config` describes the whole glass.
    pub fn new(config: Config, board: Board) -> Self {
        assert_eq!((config.rows, config.variant), (4, Variant::St7066u));
        let chip = |seed| St7066u::new(Config { rows: 2, ..config }, Board { seed, ..board });
        Self {
            chips: [chip(board.seed), chip(!board.seed)],
            cx: Context::new(board.seed),
        }
    }

    /// The upper and the lower chip, for their registers and RAM.
    pub fn chips(&self) -> &[St7066u; 2] {
        &self.chips
    }

    /// Lets `event` happen to each chip, and takes over their records. What both did counts once.
    fn each(&mut self, at: Time, mut event: impl FnMut(usize, &mut St7066u)) {
        self.cx.begin_event(at);
        let [(upper_log, upper), (lower_log, lower)] = [0, 1].map(|n| {
            let chip = &mut self.chips[n];
            let before = chip.counters();
            event(n, chip);
            for Violation { kind, message, .. } in chip.take_violations() {
                self.cx
                    .flag(kind, format_args!("{} chip: {message}", NAMES[n]));
            }
            (chip.take_log(), chip.counters() - before)
        });
        let earlier = self.cx.counters;
        let has = |log: &[Entry], op: Op| log.iter().any(|entry| entry.op == op);
        for entry in &upper_log {
            let mask = if has(&lower_log, entry.op) { 3 } else { 1 };
            self.cx.record(entry.chips * mask, entry.op);
        }
        for entry in lower_log.iter().filter(|e| !has(&upper_log, e.op)) {
            self.cx.record(entry.chips * 2, entry.op);
        }
        let total = |of: fn(Counters) -> u64| of(earlier) + of(upper).max(of(lower));
        self.cx.counters = Counters {
            command_bytes: total(|c| c.command_bytes),
            data_bytes: total(|c| c.data_bytes),
            strobes: total(|c| c.strobes),
            reads: total(|c| c.reads),
            resets: total(|c| c.resets),
            visible_changes: total(|c| c.visible_changes),
        };
    }
}

impl Panel for St7066uPair {
    fn set_pins(&mut self, at: Time, changes: &[(Pin, Level)]) {
        self.each(at, |n, chip| {
            let wired = changes.iter().filter(|(pin, _)| *pin != ENABLES[1 - n]);
            let own = |pin| if pin == ENABLES[n] { Pin::Enable } else { pin };
            let changes = Vec::from_iter(wired.map(|&(pin, level)| (own(pin), level)));
            chip.set_pins(at, &changes);
        });
    }

    fn spi_byte(&mut self, at: Time, byte: u8) {
        self.each(at, |_, chip| chip.spi_byte(at, byte));
    }

    fn read_data(&mut self, at: Time) -> Option<u8> {
        let mut bytes = [None; 2];
        self.each(at, |n, chip| bytes[n] = chip.read_data(at));
        if bytes.iter().all(Option::is_some) {
            self.cx.flag(Kind::Contention, "a read of both chips");
        }
        bytes[0].or(bytes[1])
    }

    fn controller(&self) -> Controller {
        Controller::St7066u
    }

    fn picture(&self) -> Picture {
        let halves = self.chips.each_ref().map(Panel::picture);
        let (width, height) = (halves[0].width(), halves[0].height());
        Picture::from_fn(width, 2 * height, |x, y| {
            halves[y / height].get(x, y % height)
        })
    }

    fn is_negative(&self) -> bool {
        self.chips[0].is_negative()
    }

    fn power(&self) -> Power {
        match self.chips[0].power() {
            Power::Off => self.chips[1].power(),
            power => power,
        }
    }

    fn backlight(&self) -> bool {
        self.chips[0].backlight()
    }

    fn drive_mv(&self) -> Option<u32> {
        None
    }

    fn icons(&self) -> Vec<&'static str> {
        Vec::new()
    }

    fn text(&self) -> Vec<String> {
        self.chips.iter().flat_map(Panel::text).collect()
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
        let upper = self.chips[0].faults();
        let lower = upper.iter().filter_map(|fault| match *fault {
            Fault::Register { register, .. } => Some(Fault::Register { chip: 1, register }),
            _ => None,
        });
        lower.chain(upper.iter().copied()).collect()
    }

    fn inject(&mut self, fault: Fault) {
        self.each(None, |n, lcd| match fault {
            Fault::Register { chip: 2.., .. } => panic!("two chips cannot suffer {fault:?}"),
            Fault::Register { chip, .. } if usize::from(chip) != n => {}
            Fault::Register { register, .. } => lcd.inject(Fault::register(register)),
            _ => lcd.inject(fault),
        });
    }

    fn fault_pending(&self) -> bool {
        self.chips.iter().any(Panel::fault_pending)
    }

    fn as_any(&self) -> &dyn Any {
        self
    }
}
