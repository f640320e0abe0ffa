// SPDX-License-Identifier: GPL-2.0

//! The wires between host and module, and what the module remembers of them.

/// When something happened, in nanoseconds. `None` means that only the order is known.
pub type Time = Option<u64>;

/// A pin of a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pin {
    /// The logic supply: high is on.
    Vdd,
    /// The backlight switch: high is lit.
    Backlight,
    /// /RES.
    Reset,
    /// Chip select 0 to 2. On NT7108 glass, 0 is the leftmost chip.
    Cs(u8),
    /// RS, A0, D/C or D/I: high is data.
    Rs,
    /// E.
    Enable,
    /// The lower chip's E on character glass with two chips.
    SecondEnable,
    /// /WR of the 8080 bus.
    Wr,
    /// /RD of the 8080 bus.
    Rd,
    /// R/W: high is a read.
    Rw,
    /// DB0 to DB7. A 4-bit bus uses 4 to 7.
    Data(u8),
    /// The serial clock, for hosts that shift bits out by hand.
    Sck,
    /// The serial data that goes with [`Pin::Sck`].
    Mosi,
}

impl Pin {
    const COUNT: usize = 22;

    fn index(self) -> usize {
        match self {
            Self::Data(n @ 0..8) => n.into(),
            Self::Cs(n @ 0..3) => 8 + usize::from(n),
            Self::Vdd => 11,
            Self::Backlight => 12,
            Self::Reset => 13,
            Self::Rs => 14,
            Self::Enable => 15,
            Self::Wr => 16,
            Self::Rd => 17,
            Self::Rw => 18,
            Self::Sck => 19,
            Self::Mosi => 20,
            Self::SecondEnable => 21,
            Self::Data(_) | Self::Cs(_) => panic!("no module has a pin {self:?}"),
        }
    }
}

/// What the host does with a wire. These are voltages, not "asserted" and "deasserted".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Driven low.
    Low,
    /// Driven high.
    High,
    /// Not driven. The wire keeps its charge, so this makes no edge, but latching it is an error.
    Undriven,
}

impl From<bool> for Level {
    fn from(high: bool) -> Self {
        if high {
            Self::High
        } else {
            Self::Low
        }
    }
}

/// The changes that put `byte` on DB0 to DB7.
pub fn data_pins(byte: u8) -> [(Pin, Level); 8] {
    std::array::from_fn(|n| (Pin::Data(n as u8), Level::from((byte >> n) & 1 != 0)))
}

/// Which of the optional pins reach the host. Those that do start undriven.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Board {
    /// Decides the contents of RAM at power-up, and the values that faults leave.
    pub seed: u64,
    /// If not, /RES is tied to a power-on reset.
    pub reset_wired: bool,
    /// If not, the chip is always selected.
    pub cs_wired: bool,
    /// R/W or /RD. If not, it is tied so that the chip never drives the bus.
    pub read_wired: bool,
    /// If not, the module has been powered since long before the first event.
    pub vdd_switched: bool,
    /// If not, the backlight is lit from the start.
    pub backlight_switched: bool,
}

impl Board {
    /// The usual wiring: reset and chip selects, a write-only bus, a permanent supply and light.
    pub const fn new(seed: u64) -> Self {
        Self {
            seed,
            reset_wired: true,
            cs_wired: true,
            read_wired: false,
            vdd_switched: false,
            backlight_switched: false,
        }
    }
}

/// A point in the stream of events. The default is "long ago".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moment {
    pub at: Time,
    pub event: u64,
}

#[derive(Clone, Copy)]
pub struct Line {
    pub driven: bool,
    /// The voltage last put on the wire; `None` if there never was one.
    pub high: Option<bool>,
    pub since: Moment,
    /// Whether the wire has been at both voltages.
    pub toggled: bool,
}

#[derive(Clone, Copy)]
pub struct Lines([Line; Pin::COUNT]);

impl Lines {
    /// The wires before the host touches any. `select` is the level that selects a chip.
    pub fn new(board: &Board, select: Level) -> Self {
        let floating = Line {
            driven: false,
            high: None,
            since: Moment::default(),
            toggled: false,
        };
        let mut lines = Self([floating; Pin::COUNT]);
        let ties = [
            (Pin::Reset, Level::High, board.reset_wired),
            (Pin::Cs(0), select, board.cs_wired),
            (Pin::Rw, Level::Low, board.read_wired),
            (Pin::Rd, Level::High, board.read_wired),
            (Pin::Vdd, Level::High, board.vdd_switched),
            (Pin::Backlight, Level::High, board.backlight_switched),
        ];
        for (pin, level, wired) in ties {
            if !wired {
                lines.set(pin, level, Moment::default());
            }
        }
        lines
    }

    pub fn set(&mut self, pin: Pin, level: Level, now: Moment) {
        let line = &mut self.0[pin.index()];
        let driven = level != Level::Undriven;
        let high = if driven {
            Some(level == Level::High)
        } else {
            line.high
        };
        if (driven, high) != (line.driven, line.high) {
            *line = Line {
                driven,
                high,
                since: now,
                toggled: line.toggled || (line.high.is_some() && line.high != high),
            };
        }
    }

    pub fn get(&self, pin: Pin) -> &Line {
        &self.0[pin.index()]
    }

    pub fn is_high(&self, pin: Pin) -> bool {
        self.get(pin).high == Some(true)
    }

    pub fn is_low(&self, pin: Pin) -> bool {
        self.get(pin).high == Some(false)
    }
}
