// SPDX-License-Identifier: GPL-2.0

//! What a controller model gives to the module built around it.

use crate::report::Context;
use crate::{parallel, serial, Controller, Fault, Pin, Power};

/// One completed bus cycle.
#[derive(Clone, Copy)]
pub struct Access {
    /// Bit n is set if chip n is selected.
    pub chips: u8,
    /// The level of RS.
    pub data: bool,
    pub read: bool,
    pub byte: u8,
    /// The cycle is a by-product of lines being set up or of VDD changing.
    pub stray: bool,
    /// A latched line that nobody was driving.
    pub floating: Option<Pin>,
}

impl Access {
    /// A clean write to every chip.
    pub fn write(data: bool, byte: u8) -> Self {
        Self {
            chips: u8::MAX,
            data,
            read: false,
            byte,
            stray: false,
            floating: None,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Dot {
    pub driven: bool,
    /// It shows RAM that has not been written since power-up.
    pub unwritten: bool,
}

/// The size of the glass in dots, and whether driven dots are light.
#[derive(Clone, Copy)]
pub struct Face {
    pub width: usize,
    pub height: usize,
    pub negative: bool,
}

pub enum Port {
    Serial(serial::Receiver),
    Parallel(parallel::Receiver),
    /// Whole bytes come from an [`I2cText`](crate::I2cText).
    I2c,
}

#[derive(Clone, Copy)]
pub struct ResetTiming {
    pub pulse_ns: u64,
    pub recovery_ns: u64,
}

pub trait Chip: Send + 'static {
    const CONTROLLER: Controller;

    fn port(&self) -> Port;
    /// `None` if there is no reset pin.
    fn reset_timing(&self) -> Option<ResetTiming>;
    fn face(&self) -> Face;

    /// The row below the last stands for the icon row.
    fn dot(&self, x: usize, y: usize) -> Dot;
    fn power(&self) -> Power;
    /// Everything besides the dots that the eye would notice.
    fn appearance(&self) -> [u32; 4];
    fn drive_mv(&self) -> Option<u32> {
        None
    }
    fn icons(&self) -> Vec<&'static str> {
        Vec::new()
    }
    fn text(&self) -> Vec<String> {
        Vec::new()
    }

    /// Takes the state of a chip that has had no VDD.
    fn scramble(&mut self, cx: &mut Context);
    /// VDD is about to change. `reset_high` says that the host is holding /RES high.
    fn supply(&mut self, _cx: &mut Context, _on: bool, _reset_high: bool) {}
    fn reset(&mut self, cx: &mut Context);
    fn reset_released(&mut self, _cx: &mut Context) {}
    /// Called before each event.
    fn tick(&mut self, _cx: &mut Context) {}

    fn write(&mut self, cx: &mut Context, access: Access);
    /// What the chip drives during a read cycle.
    fn output(&self, _cx: &Context, _access: Access, _resetting: bool) -> u8 {
        0
    }
    fn finish_read(&mut self, _cx: &mut Context, _access: Access) {}
    /// Whether the next write completes a command or a byte.
    fn half_way(&self) -> bool {
        false
    }

    /// The faults that not every controller has.
    fn faults(&self) -> Vec<Fault>;
    /// Applies a register or RAM fault.
    fn corrupt(&mut self, cx: &mut Context, fault: Fault);
}
