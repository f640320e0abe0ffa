// SPDX-License-Identifier: GPL-2.0

//! The video input: how it is wired, and the timing that it takes.
//!
//! Figures here are counted as DRM and the device tree count them. The datasheet differs in two
//! ways: its back porch includes the sync pulse, and it counts clocks, three of which make a pixel
//! of serial RGB.

use core::{
    fmt,
    ops::RangeInclusive, //
};

use crate::config::keywords;

/// Pixels in a line.
pub const WIDTH: u32 = 320;
/// Lines in a frame.
pub const HEIGHT: u32 = 240;

/// Clocks from the start of HSYNC to the first pixel: the most, and in SYNC mode the only choice.
const LINE_LEAD_CLOCKS: u32 = 43;
/// The same for VSYNC and the first line.
const FRAME_LEAD_LINES: u32 = 12;

keywords! {
    /// How the colour lines are wired.
    BusFormat {
        /// All 24 lines.
        Rgb888 = "rgb888",
        /// The top six of each colour, on 18 adjacent outputs.
        Rgb666 = "rgb666",
        /// The top six of each colour, on the low six outputs of three byte lanes.
        Rgb666Padded = "rgb666-padded",
        /// The top five, six and five.
        Rgb565 = "rgb565",
        /// Eight lines, which carry red, green and blue in turn.
        SerialRgb888 = "serial-rgb888",
    }
}

impl BusFormat {
    /// Returns the depth of the deepest colour.
    pub fn bits_per_colour(self) -> u32 {
        match self {
            Self::Rgb888 | Self::SerialRgb888 => 8,
            Self::Rgb666 | Self::Rgb666Padded | Self::Rgb565 => 6,
        }
    }

    /// Returns whether the format can meet `mode`'s rule, which needs a whole number of pixels.
    pub fn suits(self, mode: InputMode) -> bool {
        !self.in_pixels(mode.lead(3, LINE_LEAD_CLOCKS)).is_empty()
    }

    fn clock_hz(self) -> RangeInclusive<u32> {
        match self {
            Self::SerialRgb888 => 15_000_000..=21_000_000,
            _ => 5_000_000..=8_000_000,
        }
    }

    /// Turns a range of clocks into the whole pixels within it.
    fn in_pixels(self, clocks: RangeInclusive<u32>) -> RangeInclusive<u32> {
        match self {
            Self::SerialRgb888 => clocks.start().div_ceil(3)..=clocks.end() / 3,
            _ => clocks,
        }
    }
}

keywords! {
    /// Which timing signals are wired. The others are grounded.
    InputMode {
        /// Both syncs and DE.
        SyncDe = "sync-de",
        /// The syncs alone, so the chip finds the picture by counting.
        Sync = "sync",
        /// DE alone.
        De = "de",
    }
}

impl InputMode {
    fn lead(self, shortest: u32, longest: u32) -> RangeInclusive<u32> {
        match self {
            Self::Sync => longest..=longest,
            Self::SyncDe | Self::De => shortest..=longest,
        }
    }
}

/// A line in pixels, or a frame in lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis {
    /// The picture.
    pub active: u32,
    /// From the picture to the sync pulse.
    pub front_porch: u32,
    /// The sync pulse.
    pub sync: u32,
    /// From the end of the sync pulse to the picture.
    pub back_porch: u32,
}

impl Axis {
    /// Returns where the picture, the front porch, the sync pulse and the back porch end.
    pub fn ends(&self) -> [u32; 4] {
        let mut end = 0u32;
        [self.active, self.front_porch, self.sync, self.back_porch].map(|length| {
            end = end.saturating_add(length);
            end
        })
    }

    fn lead(&self) -> u32 {
        self.sync.saturating_add(self.back_porch)
    }
}

/// A video timing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    /// Pixels a second.
    pub clock_hz: u32,
    /// The parts of a line, in pixels.
    pub horizontal: Axis,
    /// The parts of a frame, in lines.
    pub vertical: Axis,
}

impl Timing {
    /// Returns the datasheet's typical timing.
    ///
    /// Serial RGB keeps its 18 MHz and 1011 clocks a line, but to make whole pixels one clock
    /// moves from the sync pulse to the front porch.
    pub fn typical(format: BusFormat) -> Self {
        let (front_porch, sync, back_porch) = match format {
            BusFormat::SerialRgb888 => (3, 1, 13),
            _ => (8, 4, 39),
        };
        Self {
            clock_hz: 6_000_000,
            horizontal: Axis {
                active: WIDTH,
                front_porch,
                sync,
                back_porch,
            },
            vertical: Axis {
                active: HEIGHT,
                front_porch: 8,
                sync: 4,
                back_porch: 8,
            },
        }
    }

    /// Checks it against the datasheet's limits. Those on the totals are the sums of these.
    pub fn check(&self, format: BusFormat, mode: InputMode) -> Result<(), Breach> {
        let (line, frame) = (&self.horizontal, &self.vertical);
        let pixels = |clocks| format.in_pixels(clocks);
        let line_lead = pixels(mode.lead(3, LINE_LEAD_CLOCKS));
        let frame_lead = mode.lead(2, FRAME_LEAD_LINES);

        within("clock-frequency", self.clock_hz, pixels(format.clock_hz()))?;
        within("hactive", line.active, WIDTH..=WIDTH)?;
        within("hfront-porch", line.front_porch, pixels(2..=75))?;
        within("hsync-len", line.sync, pixels(2..=LINE_LEAD_CLOCKS))?;
        within("hsync-len + hback-porch", line.lead(), line_lead)?;
        within("vactive", frame.active, HEIGHT..=HEIGHT)?;
        within("vfront-porch", frame.front_porch, 2..=37)?;
        within("vsync-len", frame.sync, 2..=FRAME_LEAD_LINES)?;
        within("vsync-len + vback-porch", frame.lead(), frame_lead)
    }
}

fn within(figure: &'static str, value: u32, range: RangeInclusive<u32>) -> Result<(), Breach> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(Breach {
        figure,
        value,
        range,
    })
}

/// A figure that is outside its limits. It displays as what was expected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    figure: &'static str,
    value: u32,
    range: RangeInclusive<u32>,
}

impl fmt::Display for Breach {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { figure, value, .. } = self;
        match (self.range.start(), self.range.end()) {
            (min, max) if min == max => write!(out, "{figure} of exactly {min}, not {value}"),
            (min, max) => write!(out, "{figure} from {min} to {max}, not {value}"),
        }
    }
}
