// SPDX-License-Identifier: GPL-2.0

//! The bus cycle, and the time for which each chip is busy after one.

use core::time::Duration;

use super::{
    config::{
        Config,
        MAX_CHIPS, //
    },
    script::Write, //
};
use crate::{
    config::PropertyError,
    hal::{
        BusError,
        BusResult,
        Delay,
        Line,
        Lines,
        Register, //
    },
    surface::Traffic,
    wire::{
        DataWires,
        Wire, //
    }, //
};

/// From the last change of any other line until E rises.
const SETUP_NS: u32 = 140;

/// E high. It covers the 320 ns that a read takes, and the KS0108B's set-up time for data.
const ENABLE_NS: u32 = 450;

/// From E falling until any other line may change: the rest of the 1 µs cycle.
const REST_NS: u32 = 1000 - ENABLE_NS - SETUP_NS;

/// The status bits that say busy and in reset.
const NOT_READY: u8 = 0x90;

/// A chip is given up on after this long. With the slowest clock it is busy for 60 µs.
const POLL_TIMEOUT: Duration = Duration::from_millis(10);

/// Once a chip has been polled this often it is not merely busy, so the polls come further apart.
const EAGER_POLLS: u32 = 100;
const PATIENT_POLL_NS: u32 = 500_000;

/// The datasheet asks for a pulse of 1 µs and gives no recovery time. These are u8g2's figures.
const RESET_NS: u32 = 1_000_000;
const RESET_RECOVERY_NS: u32 = 6_000_000;

/// Other tasks get a turn after this many writes.
const WRITES_PER_TURN: u64 = 16;

/// A set of chips, with the leftmost in bit 0.
pub(super) type Chips = u8;

/// The lines to the module.
pub struct Pins<P, L> {
    /// `data-gpios`: eight lines.
    pub data: P,
    /// `rs-gpios`.
    pub rs: L,
    /// `enable-gpios`.
    pub enable: L,
    /// `rw-gpios`, or `None` where R/W is tied low.
    pub rw: Option<L>,
    /// `cs-gpios` from the left, then `None`s.
    pub selects: [Option<L>; MAX_CHIPS],
    /// `reset-gpios`. It may be tied off.
    pub reset: L,
}

/// Two bounds on how long a chip stays busy, of which the tighter counts.
#[derive(Clone, Copy, Default)]
struct Busy {
    /// The clock after its last write. This sees time spent on slow lines or on other tasks.
    since: Duration,
    /// The busy time, less every wait since then. This holds however coarse the clock is.
    left_ns: u32,
}

pub(super) struct ChipBus<P, L, D> {
    data: DataWires<P>,
    rs: Wire<L>,
    enable: Wire<L>,
    rw: Option<Wire<L>>,
    selects: [Option<Wire<L>>; MAX_CHIPS],
    reset: L,
    delay: D,
    chips: usize,
    busy_ns: u32,
    polls: bool,
    serialize: bool,
    busy: [Busy; MAX_CHIPS],
    /// The chips that the lines were last set up to write to.
    target: Chips,
    strobes: u64,
}

fn members(chips: Chips) -> impl Iterator<Item = usize> {
    (0..MAX_CHIPS).filter(move |chip| (chips >> chip) & 1 != 0)
}

impl<P: Lines, L: Line, D: Delay> ChipBus<P, L, D> {
    pub(super) fn new(
        config: &Config,
        chips: usize,
        pins: Pins<P, L>,
        delay: D,
    ) -> Result<Self, PropertyError> {
        if pins.data.count() != 8 {
            return Err(PropertyError::new("data-gpios", "8 GPIOs, D0 first"));
        }
        if (pins.selects.iter().enumerate()).any(|(chip, line)| line.is_some() != (chip < chips)) {
            return Err(PropertyError::new(
                "cs-gpios",
                "one GPIO for each 64 columns",
            ));
        }
        if config.level_shifted && pins.rw.is_none() {
            return Err(PropertyError::new(
                "rw-gpios",
                "one GPIO, for neotec,level-shifted",
            ));
        }
        let busy_us =
            PropertyError::check_range("neotec,busy-time-us", config.busy_time_us, 1, 1000)?;
        Ok(Self {
            data: DataWires::new(pins.data),
            rs: Wire::new(pins.rs),
            enable: Wire::new(pins.enable),
            rw: pins.rw.map(Wire::new),
            selects: pins.selects.map(|line| line.map(Wire::new)),
            reset: pins.reset,
            delay,
            chips,
            busy_ns: busy_us * 1000,
            polls: config.level_shifted,
            serialize: config.serialize_chips,
            busy: Default::default(),
            target: 0,
            strobes: 0,
        })
    }

    /// Returns how many chips there are.
    pub(super) fn chips(&self) -> usize {
        self.chips
    }

    pub(super) fn traffic(&self) -> Traffic {
        Traffic {
            bytes: self.strobes,
            transfers: self.strobes,
        }
    }

    fn all(&self) -> Chips {
        (1 << self.chips) - 1
    }

    fn wait(&mut self, ns: u32) {
        self.delay.wait(Duration::new(0, ns));
        for busy in &mut self.busy {
            busy.left_ns = busy.left_ns.saturating_sub(ns);
        }
    }

    /// Returns how much longer any of `chips` may be busy.
    fn busy_for_ns(&self, chips: Chips) -> u32 {
        let now = self.delay.now().saturating_sub(self.delay.resolution());
        let left_ns = |busy: &Busy| {
            let elapsed = now.saturating_sub(busy.since);
            let by_clock = Duration::new(0, self.busy_ns).saturating_sub(elapsed);
            busy.left_ns.min(by_clock.subsec_nanos())
        };
        (members(chips).map(|chip| left_ns(&self.busy[chip]))).fold(0, u32::max)
    }

    fn select(&mut self, chips: Chips) -> BusResult {
        for (chip, line) in self.selects.iter_mut().flatten().enumerate() {
            line.set((chips >> chip) & 1 != 0)?;
        }
        Ok(())
    }

    fn set_reading(&mut self, reading: bool) -> BusResult {
        self.rw.as_mut().map_or(Ok(()), |rw| rw.set(reading))
    }

    /// Lowers E, which is when the chips latch a byte and turn busy.
    fn end_cycle(&mut self) -> BusResult {
        let result = self.enable.set(false);
        let since = self.delay.now();
        for chip in members(self.target) {
            self.busy[chip] = Busy {
                since,
                left_ns: self.busy_ns,
            };
        }
        self.wait(REST_NS);
        result
    }

    fn begin_cycle(&mut self, after_ns: u32) -> BusResult {
        self.wait(after_ns.max(SETUP_NS));
        let result = self.enable.set(true);
        self.wait(ENABLE_NS);
        result
    }

    /// Ends the cycle that a failure may have left open, before any other line moves.
    fn settle(&mut self) -> BusResult {
        match self.enable.is_released() {
            true => Ok(()),
            false => self.end_cycle(),
        }
    }

    /// Reads one chip's status until it is ready.
    fn poll(&mut self, chip: usize) -> BusResult {
        self.target = 0;
        self.data.release()?;
        self.select(1 << chip)?;
        self.rs.set(false)?;
        self.set_reading(true)?;
        let deadline =
            (self.delay.now().saturating_add(POLL_TIMEOUT)).saturating_add(self.delay.resolution());
        let mut polls = 0u32;
        loop {
            // Only a read that begins after the deadline fails, so being preempted does no harm.
            let late = self.delay.now() > deadline;
            self.begin_cycle(if polls < EAGER_POLLS {
                0
            } else {
                PATIENT_POLL_NS
            })?;
            let status = self.data.read();
            self.end_cycle()?;
            match status? & NOT_READY {
                0 => return Ok(()),
                _ if late => return Err(BusError::Timeout),
                _ => polls = polls.saturating_add(1),
            }
        }
    }

    fn strobe(&mut self, chips: Chips, write: Write) -> BusResult {
        let (register, byte) = write.encode();
        let awaited = if self.serialize { self.all() } else { chips };
        self.settle()?;
        if self.polls {
            members(awaited).try_for_each(|chip| self.poll(chip))?;
        }
        self.set_reading(false)?;
        self.select(chips)?;
        self.rs.set(register == Register::Data)?;
        self.data.write(byte)?;
        self.target = chips;
        self.begin_cycle(if self.polls {
            0
        } else {
            self.busy_for_ns(awaited)
        })?;
        self.end_cycle()?;
        self.strobes = self.strobes.wrapping_add(1);
        if self.strobes & (WRITES_PER_TURN - 1) == 0 {
            self.delay.relax();
        }
        Ok(())
    }

    /// Gives each chip its write, if it has one. Chips with the same write get it at once.
    pub(super) fn write_each(&mut self, mut writes: [Option<Write>; MAX_CHIPS]) -> BusResult {
        for first in 0..self.chips.min(MAX_CHIPS) {
            let Some(write) = writes[first] else {
                continue;
            };
            let mut chips = 1 << first;
            for (chip, other) in writes
                .iter_mut()
                .enumerate()
                .take(self.chips)
                .skip(first + 1)
            {
                if !self.serialize && other.take_if(|other| *other == write).is_some() {
                    chips |= 1 << chip;
                }
            }
            self.strobe(chips, write)?;
        }
        Ok(())
    }

    /// Gives every chip the same write.
    pub(super) fn write_all(&mut self, write: Write) -> BusResult {
        self.write_each([Some(write); MAX_CHIPS])
    }

    /// Selects no chip, so that noise on E does nothing.
    pub(super) fn deselect(&mut self) -> BusResult {
        self.settle()?;
        self.select(0)
    }

    /// Holds the chips in reset, with every other line low so that none feeds a chip without VDD.
    pub(super) fn hold_reset(&mut self) -> BusResult {
        let idle = (self.deselect())
            .and_then(|()| self.set_reading(false))
            .and_then(|()| self.rs.set(false))
            .and_then(|()| self.data.write(0));
        idle.and(self.reset.set(true))
    }

    /// Resets the chips, and waits until they can be written to.
    pub(super) fn reset(&mut self) -> BusResult {
        self.hold_reset()?;
        self.wait(RESET_NS);
        self.reset.set(false)?;
        self.wait(RESET_RECOVERY_NS);
        Ok(())
    }
}
