// SPDX-License-Identifier: GPL-2.0

//! The sequences of both controllers: start, update, sleep, repair and stop.

use core::{
    ops::Range,
    time::Duration, //
};

use super::{
    command::{
        Batch,
        Command,
        COLUMNS,
        ICON_PAGE, //
    },
    model::{
        Dialect,
        Model, //
    }, //
};
use crate::{
    config::PropertyError,
    frame::{
        Frame,
        MAX_PAGES, //
    },
    hal::{
        Bus,
        BusResult,
        Delay,
        Line,
        Register, //
    },
    settings::{
        Bias,
        Graphic,
        Icons,
        Settings,
        TemperatureCoefficient, //
    },
    surface::{
        Surface,
        Traffic, //
    },
    update::{
        plan::{
            page_byte,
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

/// How long /RES is held, and how long the chip is then left alone. The chips ask for 20 µs at
/// most, and the ST7565P wants its first commands within 5 ms.
const RESET_TIME: Duration = Duration::from_millis(1);

/// How long the LCD supplies get to drain before VDD may go: enough for capacitors of 2.2 µF.
const DRAIN_TIME: Duration = Duration::from_millis(100);

/// A repair step rewrites a third of a page.
const STEPS_PER_PAGE: usize = 3;
const STEP_COLUMNS: usize = COLUMNS / STEPS_PER_PAGE;

/// The steps that rewrite RAM. One more follows for the settings, so that a chip that has lost
/// both is lit as late as can be.
const RAM_STEPS: usize = (ICON_PAGE + 1) * STEPS_PER_PAGE;

/// Gets the attention of a chip in any state, and leaves its column address unknown.
const ATTENTION: [Command; 3] = [Command::Filler, Command::Nop, Command::EndReadModifyWrite];

const SLEEP: [Command; 2] = [Command::Display(false), Command::AllPoints(true)];

/// The registers that can change while the chip runs, other than addresses.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Registers {
    awake: bool,
    contrast: u8,
    bias: Bias,
    coefficient: TemperatureCoefficient,
}

/// What the chip is known to hold, besides the picture.
#[derive(Default)]
struct Known {
    registers: Option<Registers>,
    icons: Option<Icons>,
    lit: bool,
    cursor: Cursor,
}

/// An ST7565P or SSD1805 on a bus.
pub struct Controller<C, B, R, D, M> {
    chip: C,
    bus: B,
    reset: R,
    delay: D,
    ram: Ram<M>,
    segment_reverse: bool,
    common_reverse: bool,
    settings: Settings,
    awake: bool,
    /// Whether the chip has been reset since it got VDD.
    started: bool,
    known: Known,
    next_repair: usize,
    traffic: Traffic,
}

impl<C: Dialect, B: Bus, R: Line, D: Delay, M: Memory> Controller<C, B, R, D, M> {
    /// Checks `config`, and touches no line. `reset` may be tied off.
    pub fn new(
        config: &impl Model<Dialect = C>,
        bus: B,
        reset: R,
        delay: D,
        memory: M,
    ) -> Result<Self, PropertyError> {
        let (chip, features) = config.check()?;
        let common = config.common();
        Ok(Self {
            chip,
            bus,
            reset,
            delay,
            ram: Ram::new(memory, common.placement(&features)?)?,
            segment_reverse: common.segment_reverse,
            common_reverse: common.common_reverse,
            settings: Settings {
                invert: false,
                polarity: common.polarity,
                drive: Some(common.drive(&features)?),
                icons: features.icons,
            },
            awake: false,
            started: false,
            known: Known::default(),
            next_repair: 0,
            traffic: Traffic::default(),
        })
    }

    fn addressing() -> Addressing {
        Addressing {
            columns: 0..COLUMNS,
            wraps: false,
            column_cost: 2,
            transfer_cost: B::TRANSFER_COST.try_into().unwrap_or(u8::MAX),
        }
    }

    fn forget(&mut self) {
        self.known = Known::default();
        self.ram.forget();
    }

    fn write(&mut self, register: Register, bytes: &[u8]) -> BusResult {
        if bytes.is_empty() {
            return Ok(());
        }
        self.bus.write(register, bytes)?;
        // Where a transfer costs nothing, each byte is strobed on its own.
        let transfers = if B::TRANSFER_COST == 0 {
            bytes.len()
        } else {
            1
        };
        self.traffic.bytes = self.traffic.bytes.wrapping_add(bytes.len() as u64);
        self.traffic.transfers = self.traffic.transfers.wrapping_add(transfers as u64);
        Ok(())
    }

    fn send(&mut self, batch: &Batch) -> BusResult {
        self.write(Register::Command, batch.bytes())
    }

    fn wait(&mut self, time: Duration) {
        if !time.is_zero() {
            self.delay.wait(time);
        }
    }

    /// Resets the chip and puts it to sleep, where it can wait for its settings as long as need be.
    fn start(&mut self) -> BusResult {
        for asserted in [true, false] {
            self.reset.set(asserted)?;
            self.delay.wait(RESET_TIME);
        }
        let [after_line, after_command] = self.chip.reset_waits();
        self.wait(after_line);
        // If /RES is not wired, the chip may be in any state, so it gets a soft reset as well.
        let mut batch = Batch::of(&[Command::Filler]);
        batch.extend(&SLEEP);
        batch.extend(&[Command::SoftReset]);
        self.send(&batch)?;
        self.wait(after_command);
        self.started = true;
        Ok(())
    }

    /// Sends every setting. On a chip that holds them already, nothing changes even briefly.
    fn configure(&mut self, registers: Registers, light: bool) -> BusResult {
        let mut batch = Batch::of(&ATTENTION);
        (self.chip).configure(registers.bias, registers.coefficient, &mut batch);
        // If noise swallows the first byte of a two-byte command, the chip takes the second for a
        // command, which may set the ratio, the power bits or the start line. Sending those three
        // last puts that right.
        batch.extend(&[
            Command::SegmentReverse(self.segment_reverse),
            Command::CommonReverse(self.common_reverse),
            Command::NormalVideo,
            Command::Contrast(registers.contrast),
            Command::Ratio(self.chip.ratio()),
            Command::StartLine(self.ram.start_line()),
        ]);
        batch.extend(&match registers.awake {
            true => [Command::AllPoints(false), Command::SuppliesOn],
            false => SLEEP,
        });
        if light {
            batch.extend(&[Command::Display(true)]);
        }
        self.send(&batch)?;
        self.known.registers = Some(registers);
        self.known.lit &= registers.awake;
        self.known.cursor = Cursor::default();
        Ok(())
    }

    /// Sends `batch` with whatever address the run needs, and then its bytes.
    fn write_run(&mut self, mut batch: Batch, run: &Run) -> BusResult {
        if run.set_page {
            batch.extend(&[Command::Page(run.page)]);
        }
        if run.set_column {
            batch.extend(&[Command::Column(run.columns.start)]);
        }
        self.send(&batch)?;
        let mut bytes = [0; COLUMNS];
        if run.page == ICON_PAGE {
            for segment in self.known.icons.unwrap_or_default().segments() {
                let column = if self.segment_reverse {
                    COLUMNS - 1 - segment
                } else {
                    segment
                };
                bytes.get_mut(column).into_iter().for_each(|byte| *byte = 1);
            }
        } else {
            let places = bytes.get_mut(run.columns.clone()).unwrap_or_default();
            let columns = (self.ram.shadow().get(run.columns.start..)).unwrap_or_default();
            for (byte, &column) in places.iter_mut().zip(columns) {
                *byte = page_byte(column, run.page);
            }
        }
        self.write(
            Register::Data,
            bytes.get(run.columns.clone()).unwrap_or_default(),
        )
    }

    /// Writes part of a page without trusting the chip's address.
    fn rewrite(&mut self, page: usize, columns: Range<usize>) -> BusResult {
        self.known.cursor = Cursor {
            page: Some(page),
            column: Some(columns.end).filter(|&end| end < COLUMNS),
        };
        let run = Run {
            page,
            columns,
            set_page: true,
            set_column: true,
        };
        self.write_run(Batch::of(&ATTENTION), &run)
    }

    fn draw(&mut self) -> BusResult {
        let icons = Some(self.settings.icons.unwrap_or_default());
        if core::mem::replace(&mut self.known.icons, icons) != icons {
            self.rewrite(ICON_PAGE, 0..COLUMNS)?;
        }

        // Inverting in software leaves the icons and the spare columns alone.
        self.ram.set_drives_light(self.settings.drives_light());
        let cursor = self.known.cursor;
        let cost = |update: &Update| {
            Plan::new(&update.dirty, Self::addressing(), cursor, update.gaps())
                .cost(update.scrolled.into())
        };
        // A whole page takes two transfers: the commands for its page and column, and then its bytes.
        let address = 1 + usize::from(Self::addressing().column_cost);
        let transfers = 2 * usize::from(Self::addressing().transfer_cost);
        let page_cost = address + self.ram.placement().width + transfers;
        let Some(update) = self.ram.update(&cost, (MAX_PAGES * page_cost) as u32) else {
            return Ok(());
        };
        let mut batch = Batch::of(&[]);
        if update.scrolled {
            batch.extend(&[Command::StartLine(self.ram.start_line())]);
        }
        let mut plan = Plan::new(&update.dirty, Self::addressing(), cursor, update.gaps());
        for run in &mut plan {
            self.write_run(core::mem::replace(&mut batch, Batch::of(&[])), &run)?;
        }
        self.known.cursor = plan.cursor();
        self.send(&batch)
    }

    fn try_sync(&mut self) -> BusResult {
        if !self.started {
            self.start()?;
        }
        let wanted = self.settings.drive.map(|drive| Registers {
            awake: self.awake,
            contrast: drive.contrast_now,
            bias: drive.bias,
            coefficient: drive.coefficient.unwrap_or_default(),
        });
        if let Some(registers) = wanted.filter(|_| wanted != self.known.registers) {
            self.configure(registers, false)?;
        }
        if self.awake {
            self.draw()?;
            if !core::mem::replace(&mut self.known.lit, true) {
                self.send(&Batch::of(&[Command::Display(true)]))?;
            }
        }
        Ok(())
    }
}

impl<C: Dialect, B: Bus, R: Line, D: Delay, M: Memory> Surface for Controller<C, B, R, D, M> {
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
        self.try_sync().inspect_err(|_| self.forget())
    }

    fn power_down(&mut self) -> BusResult {
        self.forget();
        if !core::mem::take(&mut self.started) {
            return self.reset.set(true);
        }
        let mut batch = Batch::of(&[Command::Filler]);
        batch.extend(&SLEEP);
        // Either of these stops the supplies, so a failure of one does not hold up the other.
        let result = self.send(&batch).and(self.reset.set(true));
        self.delay.wait(DRAIN_TIME);
        result
    }

    fn repair_steps(&self) -> u32 {
        RAM_STEPS as u32 + 1
    }

    fn repair_step(&mut self) -> BusResult {
        let Some(registers) = self.known.registers.filter(|_| self.known.lit) else {
            return Ok(());
        };
        let step = self.next_repair;
        self.next_repair = (step + 1) % (RAM_STEPS + 1);
        let first = step % STEPS_PER_PAGE * STEP_COLUMNS;
        match step {
            RAM_STEPS => self.configure(registers, true),
            _ => self.rewrite(step / STEPS_PER_PAGE, first..first + STEP_COLUMNS),
        }
        .inspect_err(|_| self.forget())
    }

    fn traffic(&self) -> Traffic {
        self.traffic
    }
}

impl<C: Dialect, B: Bus, R: Line, D: Delay, M: Memory> Graphic for Controller<C, B, R, D, M> {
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
