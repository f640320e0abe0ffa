// SPDX-License-Identifier: GPL-2.0

//! What a model records: violations, counters and the log.

use std::fmt;
use std::ops::Range;

use crate::pins::{Moment, Time};

/// One mistake tends to repeat for every byte; the first few tell the story.
const MAX_VIOLATIONS: usize = 256;
/// The older half of the log is dropped at this length.
const MAX_LOG: usize = 1 << 18;

/// The class of a [`Violation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A factory test command, or a setting or register that the datasheet prohibits.
    Forbidden,
    /// A command or register that programs one-time memory.
    Fuse,
    /// A byte that is in no command table.
    UnknownCommand,
    /// A parameter outside its range.
    BadParameter,
    /// Steps in the wrong order, or a byte sent when the chip cannot take it.
    Sequence,
    /// A set-up, hold, pulse, cycle, reset or power-up time.
    Timing,
    /// An access while the previous one was still being carried out. It is lost.
    Busy,
    /// RAM that was never written is on the glass.
    UninitialisedRam,
    /// A voltage above the chip's limit, or 5 V sent to the host.
    Overvoltage,
    /// VDD was cut without the power-down sequence.
    PowerDown,
    /// A RAM access past the last column or at an address that does not exist.
    OutOfRange,
    /// Two parties drive the data lines.
    Contention,
    /// A line that nobody drives was latched.
    Floating,
}

/// Something that the datasheet does not allow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    /// Its class.
    pub kind: Kind,
    /// The timestamp of the event that caused it.
    pub at: Time,
    /// What happened, and what was required.
    pub message: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {}", self.kind, self.message)?;
        self.at.map_or(Ok(()), |ns| write!(f, " (at {ns} ns)"))
    }
}

/// Running totals. Subtract an earlier copy to measure an interval.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counters {
    /// Command and parameter bytes taken. One that reaches several chips counts once.
    pub command_bytes: u64,
    /// RAM bytes taken.
    pub data_bytes: u64,
    /// Write strobes and serial bytes addressed to the module, lost ones included.
    pub strobes: u64,
    /// Read cycles.
    pub reads: u64,
    /// Pulses on /RES.
    pub resets: u64,
    /// Events that changed a dot, an icon, the cursor, the drive waveform or the power state,
    /// however briefly. The backlight is not included.
    pub visible_changes: u64,
}

impl Counters {
    /// Command and data bytes together.
    pub fn bytes(&self) -> u64 {
        self.command_bytes + self.data_bytes
    }
}

impl std::ops::Sub for Counters {
    type Output = Self;

    fn sub(self, earlier: Self) -> Self {
        Self {
            command_bytes: self.command_bytes - earlier.command_bytes,
            data_bytes: self.data_bytes - earlier.data_bytes,
            strobes: self.strobes - earlier.strobes,
            reads: self.reads - earlier.reads,
            resets: self.resets - earlier.resets,
            visible_changes: self.visible_changes - earlier.visible_changes,
        }
    }
}

/// Something that the module decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// VDD came (`true`) or went.
    Vdd(bool),
    /// /RES went low (`true`) or was released.
    Reset(bool),
    /// The backlight was lit (`true`) or put out.
    Backlight(bool),
    /// A command's first byte and its name.
    Command(u8, &'static str),
    /// The second byte of a command.
    Parameter(u8),
    /// This many data bytes in a row.
    Data(usize),
}

/// A line of the log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// When it began.
    pub at: Time,
    /// Bit n is set if it reached chip n. 0 for pins.
    pub chips: u8,
    /// What it was.
    pub op: Op,
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = |on| if on { "on" } else { "off" };
        match self.op {
            Op::Vdd(on) => write!(f, "VDD {}", state(on)),
            Op::Reset(on) => write!(f, "reset {}", state(on)),
            Op::Backlight(on) => write!(f, "backlight {}", state(on)),
            Op::Command(byte, name) => write!(f, "{byte:02X} {name}"),
            Op::Parameter(byte) => write!(f, "{byte:02X} (parameter)"),
            Op::Data(count) => write!(f, "{count} data bytes"),
        }
    }
}

/// Which violations count for the event in hand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blame {
    Host,
    /// The edge comes from lines being set up, not from a transfer: only harmful bytes count.
    Stray,
    /// The event is an injected fault.
    Nobody,
}

/// The records, the clock and the dice, handed to every part of a model.
pub struct Context {
    pub now: Moment,
    pub rng: fastrand::Rng,
    pub blame: Blame,
    pub violations: Vec<Violation>,
    pub counters: Counters,
    pub log: Vec<Entry>,
    /// The glass columns that this event may have changed.
    pub touched: Option<Range<usize>>,
}

impl Context {
    pub fn new(seed: u64) -> Self {
        Self {
            now: Moment::default(),
            rng: fastrand::Rng::with_seed(seed),
            blame: Blame::Host,
            violations: Vec::new(),
            counters: Counters::default(),
            log: Vec::new(),
            touched: None,
        }
    }

    pub fn begin_event(&mut self, at: Time) {
        self.now = Moment {
            at,
            event: self.now.event + 1,
        };
        self.blame = Blame::Host;
    }

    pub fn flag(&mut self, kind: Kind, message: impl fmt::Display) {
        let counts = match self.blame {
            Blame::Host => true,
            Blame::Stray => matches!(kind, Kind::Forbidden | Kind::Fuse | Kind::Floating),
            Blame::Nobody => false,
        };
        if counts && self.violations.len() < MAX_VIOLATIONS {
            self.violations.push(Violation {
                kind,
                at: self.now.at,
                message: message.to_string(),
            });
        }
    }

    /// Nanoseconds from `since` to now, where that is known.
    pub fn elapsed(&self, since: Moment) -> Option<u64> {
        if since.event == self.now.event {
            return Some(0);
        }
        Some(self.now.at?.saturating_sub(since.at?))
    }

    /// Flags an interval from `since` to now that is shorter than `min_ns`.
    pub fn require(&mut self, what: impl fmt::Display, since: Moment, min_ns: u64) {
        if let Some(ns) = self.elapsed(since).filter(|&ns| ns < min_ns) {
            self.flag(
                Kind::Timing,
                format_args!("{what} is {ns} ns, needs {min_ns} ns"),
            );
        }
    }

    /// Logs an operation and counts its bytes.
    pub fn record(&mut self, chips: u8, op: Op) {
        if self.blame == Blame::Nobody {
            return;
        }
        match op {
            Op::Command(..) | Op::Parameter(_) => self.counters.command_bytes += 1,
            Op::Data(count) => self.counters.data_bytes += count as u64,
            Op::Reset(true) => self.counters.resets += 1,
            _ => {}
        }
        if let (Op::Data(more), Some(last)) = (op, self.log.last_mut()) {
            if let (Op::Data(count), true) = (&mut last.op, last.chips == chips) {
                *count += more;
                return;
            }
        }
        if self.log.len() == MAX_LOG {
            self.log.drain(..MAX_LOG / 2);
        }
        let at = self.now.at;
        self.log.push(Entry { at, chips, op });
    }

    pub fn touch(&mut self, columns: Range<usize>) {
        self.touched = Some(match self.touched.take() {
            Some(old) => old.start.min(columns.start)..old.end.max(columns.end),
            None => columns,
        });
    }

    pub fn touch_all(&mut self) {
        self.touched = Some(0..usize::MAX);
    }

    /// Gives `value` some other value below `count`.
    pub fn change(&mut self, value: &mut u8, count: u8) {
        *value = (*value % count + self.rng.u8(1..count)) % count;
    }
}
