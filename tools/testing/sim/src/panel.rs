// SPDX-License-Identifier: GPL-2.0

//! The interface that all four bus-driven modules share.

use std::any::Any;

use crate::{Counters, Entry, Fault, Level, Picture, Pin, Time, Violation};

/// Which controller a [`Panel`] has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Controller {
    /// Sitronix ST7565P, or a [variant](crate::st7565p::Variant).
    St7565p,
    /// Solomon SSD1805.
    Ssd1805,
    /// Neotec NT7108.
    Nt7108,
    /// Sitronix ST7066U, or a [variant](crate::st7066u::Variant).
    St7066u,
}

/// What a module is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Power {
    /// It has no VDD.
    Unpowered,
    /// It shows nothing: display off, held in reset, or with no drive voltage.
    Off,
    /// Power save (ST7565P and SSD1805).
    Asleep,
    /// Power save with the static indicator running (SSD1805).
    Standby,
    /// It shows a picture. If it has several chips, at least one does.
    On,
}

/// A simulated module.
pub trait Panel: Send {
    /// Changes several pins at one instant.
    fn set_pins(&mut self, at: Time, changes: &[(Pin, Level)]);

    /// Clocks in a whole serial byte. `at` is the time of its eighth rising clock edge.
    fn spi_byte(&mut self, at: Time, byte: u8);

    /// Samples DB0 to DB7: `None` unless the module is driving them.
    fn read_data(&mut self, at: Time) -> Option<u8>;

    /// The controller.
    fn controller(&self) -> Controller;

    /// The dots as they look, after the glass's wiring and polarity.
    fn picture(&self) -> Picture;

    /// Whether driven dots are light and the rest of the glass dark.
    fn is_negative(&self) -> bool;

    /// On, off or asleep.
    fn power(&self) -> Power;

    /// Whether the backlight is lit.
    fn backlight(&self) -> bool;

    /// V0 while an ST7565P's supplies run. The other controllers have no known formula.
    fn drive_mv(&self) -> Option<u32>;

    /// The names of the icons that are lit, in the order of [`ICONS`](crate::ssd1805::ICONS).
    fn icons(&self) -> Vec<&'static str>;

    /// The characters on the glass, a string a row: spaces while the display is off, and no rows
    /// on a graphic module. CGRAM slot n appears as U+E000 + n.
    fn text(&self) -> Vec<String>;

    /// The running totals.
    fn counters(&self) -> Counters;

    /// What the host has done wrong: the first 256 since they were last taken.
    fn violations(&self) -> &[Violation];

    /// Returns the violations and forgets them, as after a fault.
    fn take_violations(&mut self) -> Vec<Violation>;

    /// What was decoded, oldest first. A very long log loses its beginning.
    fn log(&self) -> &[Entry];

    /// Returns the log and starts a new one.
    fn take_log(&mut self) -> Vec<Entry>;

    /// Every register that can be corrupted, then one or two of each other kind of fault.
    fn faults(&self) -> Vec<Fault>;

    /// Applies a fault. That is no violation, but what the host sends afterwards may cause some.
    /// Panics on a register or RAM that this controller lacks.
    fn inject(&mut self, fault: Fault);

    /// Whether a dropped strobe or split command is still waiting for its victim.
    fn fault_pending(&self) -> bool;

    /// For `downcast_ref` to the concrete model, which has the registers and RAM.
    fn as_any(&self) -> &dyn Any;

    /// Changes one pin.
    fn set_pin(&mut self, at: Time, pin: Pin, level: Level) {
        self.set_pins(at, &[(pin, level)]);
    }

    /// Clocks in `bytes` at `hz` from `start`, and returns the time at which the transfer ends.
    fn spi_write(&mut self, start: Time, hz: u32, bytes: &[u8]) -> Time {
        let period_ns = 1_000_000_000_u64.div_ceil(hz.into());
        let mut now = start;
        for &byte in bytes {
            now = now.map(|ns| ns + 8 * period_ns);
            self.spi_byte(now, byte);
        }
        now.map(|ns| ns + period_ns)
    }

    /// Panics, with the violations and the end of the log, if there are any violations.
    #[track_caller]
    fn assert_clean(&self) {
        if self.violations().is_empty() {
            return;
        }
        let tail = &self.log()[self.log().len().saturating_sub(24)..];
        let violations = self.violations().iter().take(12).map(Violation::to_string);
        panic!(
            "the {:?} saw violations:\n  {}\nits log ends: {}",
            self.controller(),
            violations.collect::<Vec<_>>().join("\n  "),
            Vec::from_iter(tail.iter().map(Entry::to_string)).join(", "),
        );
    }
}
