// SPDX-License-Identifier: GPL-2.0

//! The NT7108's sequences: start, update, sleep, repair and stop.

use core::{
    array,
    ops::Range, //
};

use super::{
    bus::{
        ChipBus,
        Pins, //
    },
    config::{
        Config,
        CHIP_COLUMNS,
        MAX_CHIPS, //
    },
    script::{
        Script,
        Write, //
    }, //
};
use crate::{
    config::PropertyError,
    frame::{
        Frame,
        MAX_PAGES, //
    },
    hal::{
        BusResult,
        Delay,
        Line,
        Lines, //
    },
    settings::{
        Graphic,
        Settings, //
    },
    surface::{
        Surface,
        Traffic, //
    },
    update::{
        plan::{
            Addressing,
            Cursor,
            Plan,
            Run, //
        },
        Memory,
        Ram,
        Update, //
    }, //
};

/// A repair step rewrites a quarter of a page on every chip.
const STEPS_PER_PAGE: usize = 4;
const STEP_COLUMNS: usize = CHIP_COLUMNS / STEPS_PER_PAGE;

/// The steps that rewrite RAM. One more follows for the settings.
const RAM_STEPS: usize = MAX_PAGES * STEPS_PER_PAGE;

/// What the chips are known to hold, besides the picture.
#[derive(Default)]
struct Known {
    lit: Option<bool>,
    start_line: Option<u8>,
    cursors: [Cursor; MAX_CHIPS],
}

/// NT7108 glass, on data lines `P` and single lines `L`, with a delay `D` and memory `M`.
pub struct Nt7108<P, L, D, M> {
    bus: ChipBus<P, L, D>,
    ram: Ram<M>,
    settings: Settings,
    awake: bool,
    /// Whether the chips have been reset since they got VDD.
    started: bool,
    known: Known,
    next_repair: usize,
}

fn plan<'a>(update: &'a Update, chip: usize, cursors: &[Cursor; MAX_CHIPS]) -> Plan<'a> {
    let addressing = Addressing {
        columns: chip * CHIP_COLUMNS..(chip + 1) * CHIP_COLUMNS,
        wraps: true,
        column_cost: 1,
        transfer_cost: 0,
    };
    let cursor = cursors.get(chip).copied().unwrap_or_default();
    Plan::new(&update.dirty, addressing, cursor, update.gaps())
}

/// Gives each chip a write in turn, so that one is served while the others are busy.
fn perform<P: Lines, L: Line, D: Delay>(
    bus: &mut ChipBus<P, L, D>,
    scripts: &mut [impl Iterator<Item = Write>; MAX_CHIPS],
) -> BusResult {
    loop {
        let writes = scripts.each_mut().map(Iterator::next);
        if writes.iter().all(Option::is_none) {
            return Ok(());
        }
        bus.write_each(writes)?;
    }
}

impl<P: Lines, L: Line, D: Delay, M: Memory> Nt7108<P, L, D, M> {
    /// Checks `config` against `pins`, and touches no line.
    pub fn new(
        config: &Config,
        pins: Pins<P, L>,
        delay: D,
        memory: M,
    ) -> Result<Self, PropertyError> {
        let placement = config.placement()?;
        Ok(Self {
            bus: ChipBus::new(config, placement.columns / CHIP_COLUMNS, pins, delay)?,
            ram: Ram::new(memory, placement)?,
            settings: Settings {
                invert: false,
                polarity: config.polarity,
                drive: None,
                icons: None,
            },
            awake: false,
            started: false,
            known: Known::default(),
            next_repair: 0,
        })
    }

    fn forget(&mut self) {
        self.known = Known::default();
        self.ram.forget();
    }

    /// Ends a piece of work, which leaves nothing known if it failed.
    fn finish(&mut self, result: BusResult) -> BusResult {
        result
            .and(self.bus.deselect())
            .inspect_err(|_| self.forget())
    }

    fn draw(&mut self) -> BusResult {
        self.ram.set_drives_light(self.settings.drives_light());
        let (chips, cursors) = (self.bus.chips(), self.known.cursors);
        let cost = |update: &Update| {
            let writes = (0..chips).map(|chip| plan(update, chip, &cursors).cost(0));
            writes.sum::<u32>() + u32::from(update.scrolled)
        };
        let whole_frame = chips * MAX_PAGES * (CHIP_COLUMNS + 2);
        let Some(update) = self.ram.update(&cost, whole_frame as u32) else {
            return Ok(());
        };
        let line = self.ram.start_line();
        if self.known.start_line.replace(line) != Some(line) {
            self.bus.write_all(Write::StartLine(line))?;
        }
        let shadow = self.ram.shadow();
        let mut scripts = array::from_fn(|chip| Script::new(plan(&update, chip, &cursors), shadow));
        perform(&mut self.bus, &mut scripts)?;
        self.known.cursors = scripts.each_ref().map(|script| script.runs.cursor());
        Ok(())
    }

    fn try_sync(&mut self) -> BusResult {
        if !self.started {
            self.bus.reset()?;
            // Without a reset line the chips may be showing anything.
            self.bus.write_all(Write::Display(false))?;
            (self.started, self.known.lit) = (true, Some(false));
        }
        if self.awake {
            self.draw()?;
        }
        if self.known.lit.replace(self.awake) != Some(self.awake) {
            self.bus.write_all(Write::Display(self.awake))?;
        }
        Ok(())
    }

    fn repair(&mut self, step: usize) -> BusResult {
        if step == RAM_STEPS {
            self.bus
                .write_all(Write::StartLine(self.ram.start_line()))?;
            return self.bus.write_all(Write::Display(true));
        }
        let (page, first) = (step / STEPS_PER_PAGE, step % STEPS_PER_PAGE * STEP_COLUMNS);
        let (chips, shadow) = (self.bus.chips(), self.ram.shadow());
        let mut scripts = array::from_fn(|chip| {
            let first = chip * CHIP_COLUMNS + first;
            let run = (chip < chips).then_some(Run {
                page,
                columns: first..first + STEP_COLUMNS,
                set_page: true,
                set_column: true,
            });
            Script::new(run.into_iter(), shadow)
        });
        self.known.cursors = array::from_fn(|chip| Cursor {
            page: Some(page),
            column: Some(chip * CHIP_COLUMNS + (first + STEP_COLUMNS) % CHIP_COLUMNS),
        });
        perform(&mut self.bus, &mut scripts)
    }
}

impl<P: Lines, L: Line, D: Delay, M: Memory> Surface for Nt7108<P, L, D, M> {
    fn set_awake(&mut self, awake: bool) {
        self.awake = awake;
    }

    fn set_frame(&mut self, frame: Option<&Frame>) {
        self.ram.set_frame(frame);
    }

    fn amend_frame(&mut self, frame: &Frame, columns: Range<usize>) {
        self.ram.amend_frame(frame, columns);
    }

    fn sync(&mut self) -> BusResult {
        let result = self.try_sync();
        self.finish(result)
    }

    fn power_down(&mut self) -> BusResult {
        self.forget();
        let off = match core::mem::take(&mut self.started) {
            true => self.bus.write_all(Write::Display(false)),
            false => Ok(()),
        };
        off.and(self.bus.hold_reset())
    }

    fn repair_steps(&self) -> u32 {
        RAM_STEPS as u32 + 1
    }

    fn repair_step(&mut self) -> BusResult {
        if self.known.lit != Some(true) {
            return Ok(());
        }
        let step = self.next_repair;
        self.next_repair = (step + 1) % (RAM_STEPS + 1);
        let result = self.repair(step);
        self.finish(result)
    }

    fn traffic(&self) -> Traffic {
        self.bus.traffic()
    }
}

impl<P: Lines, L: Line, D: Delay, M: Memory> Graphic for Nt7108<P, L, D, M> {
    fn size(&self) -> (usize, usize) {
        (self.ram.placement().width, self.ram.placement().height)
    }

    fn settings(&self) -> &Settings {
        &self.settings
    }

    fn settings_mut(&mut self) -> &mut Settings {
        &mut self.settings
    }
}
