// SPDX-License-Identifier: GPL-2.0

//! The sequences that set up, update and repair a chip, and the shadow of what it holds.

use super::{
    command::{
        Address,
        Command,
        Width,
        INSTRUCTION_NS,
        SLOWEST_NS, //
    },
    drive::St7032Drive,
    port::{
        Bytes,
        Port, //
    }, //
};
use crate::{
    hal::BusResult,
    text::{
        Control,
        Image,
        CELL_HEIGHT,
        POSITIONS,
        SLOTS, //
    }, //
};
use core::ops::Range;

/// From VDD to the first instruction.
const POWER_UP_NS: u32 = 40_000_000;

/// From starting the ST7032's voltage follower until its output is steady.
const FOLLOWER_NS: u32 = 200_000_000;

/// The waits after the three function sets that reach 8-bit mode from any state.
const WAKE_UP_NS: [u32; 3] = [4_100_000, 100_000, INSTRUCTION_NS];

/// Both RAMs are numbered as one: glyph rows first, as they must be right before text uses them.
const GLYPH_BYTES: usize = SLOTS * CELL_HEIGHT;
const RAM_BYTES: usize = GLYPH_BYTES + POSITIONS;

/// The RAM that one repair step rewrites.
const STEP_BYTES: usize = 8;

/// The steps in a round of repair: one for the display shift and Vop, and the rest for RAM.
pub(super) const REPAIR_STEPS: usize = 1 + RAM_BYTES.div_ceil(STEP_BYTES);

/// Returns the address and content of one byte of RAM.
fn ram(image: &Image, index: usize) -> Option<(Address, u8)> {
    Some(match index.checked_sub(GLYPH_BYTES) {
        None => (
            Address::Glyph(index),
            *image.patterns.as_flattened().get(index)?,
        ),
        Some(position) => (
            Address::Text(image.mode.address(position)),
            *image.codes.get(position)?,
        ),
    })
}

/// One chip. After any error, only [`Chip::initialise`] makes the shadow true again.
pub(super) struct Chip {
    shadow: Image,
    /// The bytes of RAM for which the shadow does not speak.
    unknown: Range<usize>,
    counter: Option<Address>,
    /// What an ST7032's Vop is set to.
    drive: Option<St7032Drive>,
}

impl Chip {
    pub(super) const UNKNOWN: Self = Self {
        shadow: Image::EMPTY,
        unknown: 0..RAM_BYTES,
        counter: None,
        drive: None,
    };

    /// Takes the chip from any state to blank and off, ready to be updated to `wanted`.
    pub(super) fn initialise(
        &mut self,
        port: &mut (impl Port + ?Sized),
        wanted: &Image,
    ) -> BusResult {
        let mode = wanted.mode;
        port.park()?;
        port.hold_off(POWER_UP_NS);
        for busy_ns in WAKE_UP_NS {
            port.single_strobe(Command::Function(Width::Eight, mode), busy_ns)?;
        }
        let function = Command::Function(port.width(), mode);
        if port.width() == Width::Four {
            port.single_strobe(function, INSTRUCTION_NS)?;
        }
        for command in [
            function,
            Command::Control(Control::OFF),
            Command::Clear,
            Command::WriteForwards,
        ] {
            port.command(command)?;
        }
        self.shadow = Image {
            mode,
            ..Image::EMPTY
        };
        self.unknown = 0..GLYPH_BYTES;
        self.counter = None;
        self.drive = None;
        Ok(())
    }

    /// Gives an ST7032 its Vop, unless it has that already.
    pub(super) fn set_drive(
        &mut self,
        port: &mut (impl Port + ?Sized),
        drive: St7032Drive,
    ) -> BusResult {
        let old = self.drive.replace(drive);
        if old != self.drive {
            self.send_drive(port)?;
        }
        if old.is_none() {
            port.hold_off(FOLLOWER_NS);
        }
        Ok(())
    }

    fn send_drive(&self, port: &mut (impl Port + ?Sized)) -> BusResult {
        let Some(drive) = self.drive else {
            return Ok(());
        };
        port.command(Command::SecondTable(self.shadow.mode))?;
        (drive.commands().into_iter()).try_for_each(|command| port.command(command))?;
        port.command(Command::Function(Width::Eight, self.shadow.mode))
    }

    /// Sends what differs from `wanted`. Whatever goes off does so first, and on, last.
    pub(super) fn update(&mut self, port: &mut (impl Port + ?Sized), wanted: &Image) -> BusResult {
        self.switch(port, self.shadow.control.and(wanted.control))?;
        if wanted.mode != self.shadow.mode {
            // No datasheet says what becomes of display RAM when the number of lines changes.
            if wanted.mode.two_lines != self.shadow.mode.two_lines {
                self.switch(port, Control::OFF)?;
                self.unknown = self.unknown.start.min(GLYPH_BYTES)..RAM_BYTES;
                self.counter = None;
            }
            port.command(Command::Function(port.width(), wanted.mode))?;
        }

        // Each update names its first address, so that a stray strobe cannot displace all to come.
        let resting = self.counter.take();
        for index in 0..RAM_BYTES {
            let byte = ram(wanted, index);
            if self.unknown.contains(&index) || byte != ram(&self.shadow, index) {
                self.write(port, byte)?;
            }
        }
        self.counter = self.counter.or(resting);
        self.unknown = RAM_BYTES..RAM_BYTES;
        self.shadow = Image {
            control: self.shadow.control,
            ..wanted.clone()
        };

        if wanted.control.shows_cursor() {
            self.seek_cursor(port)?;
        }
        self.switch(port, wanted.control)
    }

    /// Turns the display and the cursor on or off.
    pub(super) fn switch(
        &mut self,
        port: &mut (impl Port + ?Sized),
        control: Control,
    ) -> BusResult {
        if control != self.shadow.control {
            port.command(Command::Control(control))?;
            self.shadow.control = control;
        }
        Ok(())
    }

    /// Resends every setting, and the part of the shadow that belongs to `step`.
    pub(super) fn repair(&mut self, port: &mut (impl Port + ?Sized), step: usize) -> BusResult {
        let control = self.shadow.control;
        // A chip that is out of step may have taken the last byte for a clear.
        port.hold_off(SLOWEST_NS);
        port.repair()?;
        // The cursor is the address counter, so it can only vanish for a moment or wander.
        if control.shows_cursor() {
            port.spaced_command(Command::Control(Control::PLAIN))?;
        }
        self.realign(port)?;
        port.command(Command::WriteForwards)?;
        match step.checked_sub(1) {
            None => {
                port.command(Command::Home)?;
                self.send_drive(port)?;
            }
            Some(part) => (part * STEP_BYTES..)
                .take(STEP_BYTES)
                .try_for_each(|index| self.write(port, ram(&self.shadow, index)))?,
        }
        if control.shows_cursor() {
            self.seek_cursor(port)?;
        }
        port.command(Command::Control(control))
    }

    /// Restores the bus width, the nibble order and the mode from any state.
    ///
    /// The sequence of [`Chip::initialise`] will not do: on four lines it passes through 8-bit mode,
    /// where the unwired lines choose the font and the number of rows. A healthy chip takes these
    /// bytes as addresses and as the mode that it is in already.
    fn realign(&mut self, port: &mut (impl Port + ?Sized)) -> BusResult {
        let address = |address| Command::Address(Address::Text(address));
        let function = Command::Function(port.width(), self.shadow.mode);
        self.counter = None;
        match port.width() {
            // Nibbles 8 3 8 2. One nibble out of step, a chip reads 38 and enters 8-bit mode. In
            // that mode, however it got there, the 2 returns it to 4-bit mode, in step.
            Width::Four => {
                port.spaced_command(address(3))?;
                port.spaced_command(address(2))?;
            }
            // A chip in 4-bit mode sees 8 3 3 3, which holds a 33 in either phase. The 8 keeps a
            // pending 0 from becoming the slow 03.
            Width::Eight => {
                port.command(address(0))?;
                (0..3).try_for_each(|_| port.command(function))?;
            }
        }
        port.command(function)
    }

    fn write(&mut self, port: &mut (impl Port + ?Sized), byte: Option<(Address, u8)>) -> BusResult {
        if let Some((address, value)) = byte {
            self.seek(port, address)?;
            port.data(value)?;
            self.counter = Some(address.next());
        }
        Ok(())
    }

    fn seek_cursor(&mut self, port: &mut (impl Port + ?Sized)) -> BusResult {
        self.seek(
            port,
            Address::Text(self.shadow.mode.address(self.shadow.cursor)),
        )
    }

    fn seek(&mut self, port: &mut (impl Port + ?Sized), address: Address) -> BusResult {
        if self.counter != Some(address) {
            port.command(Command::Address(address))?;
            self.counter = Some(address);
        }
        Ok(())
    }
}
