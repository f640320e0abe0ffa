// SPDX-License-Identifier: GPL-2.0

//! What every bus-driven controller offers to the pipeline.

use core::ops::Range;

use crate::{
    frame::Frame,
    hal::BusResult, //
};

/// What a controller has put on its bus so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traffic {
    /// Bytes. On a 4-bit bus, two strobes make one. On I2C, addresses count too.
    pub bytes: u64,
    /// Transfers on SPI; messages on I2C; strobes on a parallel bus.
    pub transfers: u64,
}

/// A controller with its glass, as something to draw on.
///
/// An implementation keeps what is *wanted* apart from a *shadow* of what the chip holds. Setters
/// change only the former and cause no traffic; [`Surface::sync`] sends the difference. Any bus error
/// makes the whole shadow stale, so the next `sync` that succeeds leaves the chip right.
pub trait Surface {
    /// Asks for the glass to be lit or asleep. It starts asleep.
    fn set_awake(&mut self, awake: bool);

    /// Asks for a picture. `None` says that no client has the pipe enabled.
    fn set_frame(&mut self, frame: Option<&Frame>);

    /// Asks for a picture that differs from the last one only within `columns`.
    fn amend_frame(&mut self, frame: &Frame, _columns: Range<usize>) {
        self.set_frame(Some(frame));
    }

    /// Brings the chip to the wanted state, with no traffic if it is there already.
    ///
    /// VDD must be on. The first call, and the first after [`Surface::power_down`], resets and
    /// initialises the chip. RAM is always written before it is shown.
    fn sync(&mut self) -> BusResult;

    /// Makes the chip ready to lose VDD, and forgets what it holds. What is wanted stays.
    fn power_down(&mut self) -> BusResult;

    /// Returns how many calls of [`Surface::repair_step`] resend every setting and all RAM.
    fn repair_steps(&self) -> u32;

    /// Resends the next small part of the chip's state, without any visible effect on a healthy
    /// panel. Called only while awake and after a successful [`Surface::sync`].
    fn repair_step(&mut self) -> BusResult;

    /// Returns the totals since creation.
    fn traffic(&self) -> Traffic;
}
