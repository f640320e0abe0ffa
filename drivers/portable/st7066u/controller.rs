// SPDX-License-Identifier: GPL-2.0

//! A character display as the kernel driver sees it: a text screen, and a picture that can cover it.

use super::{
    chip::{
        Chip,
        REPAIR_STEPS, //
    },
    config::ValidConfig,
    drive::St7032Drive,
    port::Port, //
};
use crate::{
    config::Polarity,
    frame::Frame,
    hal::BusResult,
    surface::{
        Surface,
        Traffic, //
    },
    text::{
        Control,
        Image,
        Parser,
        Screen,
        Tiles,
        MAX_CHIPS, //
    }, //
};
use core::ops::DerefMut;

/// How much is known about the chips.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Contact {
    /// It may have no power, and is not to be spoken to except by [`Surface::sync`].
    Down,
    /// It may be in any state.
    Stale,
    /// The shadow says what the chip really holds.
    Known,
}

/// One or two chips with their glass, behind the port `P`.
///
/// While [`Surface::set_frame`] has given it a picture, that is shown. Text can still be written,
/// and appears when the picture is withdrawn.
pub struct Controller<S, P: ?Sized> {
    config: ValidConfig,
    chips: [Chip; MAX_CHIPS],
    link: Contact,
    screen: S,
    tiles: Tiles,
    /// Each chip's last rendering, which the next starts from so that glyphs keep their slots.
    wanted: [Image; MAX_CHIPS],
    picture_shown: bool,
    awake: bool,
    invert: bool,
    next_repair: usize,
    port: P,
}

impl<S: DerefMut<Target = Screen>, P: Port> Controller<S, P> {
    /// Takes over the port, and sends nothing.
    ///
    /// `screen` holds [`ValidConfig::screen`]. The caller allocates it, which keeps the controller small
    /// enough for a kernel stack. So do the constants, which take no copy on it.
    pub fn new(config: ValidConfig, screen: S, port: P) -> Self {
        Self {
            config,
            chips: const { [Chip::UNKNOWN; MAX_CHIPS] },
            link: Contact::Down,
            screen,
            tiles: Tiles::new(config.geometry),
            wanted: const { [Image::EMPTY; MAX_CHIPS] },
            picture_shown: false,
            awake: false,
            invert: false,
            next_repair: 0,
            port,
        }
    }
}

impl<S: DerefMut<Target = Screen>, P: Port + ?Sized> Controller<S, P> {
    /// Applies an opener's bytes to the text screen, with no traffic and in bounded time for each.
    pub fn feed(&mut self, parser: &mut Parser, bytes: &[u8]) {
        parser.feed(&mut self.screen, bytes);
    }

    /// Ends an opener's stream. This can change the screen, so [`Surface::sync`] should follow.
    pub fn finish(&mut self, parser: &mut Parser) {
        parser.finish(&mut self.screen);
    }

    /// Returns the text screen, which formats as its visible text.
    pub fn screen(&self) -> &Screen {
        &self.screen
    }

    /// Returns the text screen, to set its encoding or collect what it has to report.
    pub fn screen_mut(&mut self) -> &mut Screen {
        &mut self.screen
    }

    /// Returns whether pictures have dark and light swapped.
    pub fn invert(&self) -> bool {
        self.invert
    }

    /// Swaps dark and light in pictures. Text is not affected.
    pub fn set_invert(&mut self, invert: bool) {
        self.invert = invert;
    }

    /// Returns an ST7032's Vop for reading or changing. [`Surface::sync`] sends a change.
    pub fn drive(&mut self) -> Option<&mut St7032Drive> {
        self.config.drive.as_mut()
    }

    /// Switches a backpack's backlight.
    pub fn set_light(&mut self, on: bool) -> BusResult {
        let result = self.port.set_light(on);
        if result.is_err() && self.link == Contact::Known {
            self.link = Contact::Stale;
        }
        result
    }

    fn render(&mut self) {
        let chips = self.config.geometry.chips();
        for (chip, wanted) in self.wanted.iter_mut().take(chips).enumerate() {
            if self.picture_shown {
                let drive_dark = (self.config.polarity == Polarity::Positive) != self.invert;
                self.tiles.render(chip, self.config.rom, drive_dark, wanted);
            } else {
                self.screen.render(chip, wanted);
            }
            if !self.awake {
                wanted.control = Control::OFF;
            }
            // To an ST7032 that bit means rows of double height, which two lines must not have.
            wanted.mode.tall_font &= self.config.drive.is_none();
        }
    }

    /// Does something to each chip, from the top, and sends all of it.
    fn each_chip(&mut self, action: impl Fn(&mut Chip, &mut P, &Image) -> BusResult) -> BusResult {
        let chips = self.chips.iter_mut().zip(&self.wanted);
        for (index, (chip, wanted)) in chips.take(self.config.geometry.chips()).enumerate() {
            self.port.select(index);
            action(chip, &mut self.port, wanted)?;
        }
        self.port.flush()
    }

    fn initialise(&mut self) -> BusResult {
        self.each_chip(|chip, port, wanted| chip.initialise(port, wanted))
    }

    fn steps(&self) -> usize {
        REPAIR_STEPS * self.config.geometry.chips()
    }
}

impl<S: DerefMut<Target = Screen>, P: Port + ?Sized> Surface for Controller<S, P> {
    fn set_awake(&mut self, awake: bool) {
        self.awake = awake;
    }

    fn set_frame(&mut self, frame: Option<&Frame>) {
        self.picture_shown = frame.is_some();
        if let Some(frame) = frame {
            self.tiles.set(frame);
        }
    }

    fn sync(&mut self) -> BusResult {
        self.render();
        // A text program must not blank somebody else's picture.
        let reset = self.screen.take_reset() && !self.picture_shown;
        if core::mem::replace(&mut self.link, Contact::Stale) != Contact::Known || reset {
            self.initialise()?;
        }
        if let Some(drive) = self.config.drive {
            self.each_chip(|chip, port, _| chip.set_drive(port, drive))?;
        }
        self.each_chip(|chip, port, wanted| chip.update(port, wanted))?;
        if !self.awake {
            self.port.release()?;
        }
        self.link = Contact::Known;
        Ok(())
    }

    fn power_down(&mut self) -> BusResult {
        match core::mem::replace(&mut self.link, Contact::Down) {
            Contact::Down => return Ok(()),
            Contact::Stale => self.initialise()?,
            Contact::Known => self.each_chip(|chip, port, _| chip.switch(port, Control::OFF))?,
        }
        self.port.settle();
        self.port.park()?;
        self.port.release()
    }

    fn repair_steps(&self) -> u32 {
        self.steps() as u32
    }

    fn repair_step(&mut self) -> BusResult {
        match self.link {
            Contact::Down => Ok(()),
            Contact::Stale => self.sync(),
            Contact::Known => {
                self.link = Contact::Stale;
                let index = self.next_repair / REPAIR_STEPS;
                self.port.select(index);
                if let Some(chip) = self.chips.get_mut(index) {
                    chip.repair(&mut self.port, self.next_repair % REPAIR_STEPS)?;
                }
                self.port.flush()?;
                self.link = Contact::Known;
                self.next_repair = (self.next_repair + 1)
                    .checked_rem(self.steps())
                    .unwrap_or(0);
                Ok(())
            }
        }
    }

    fn traffic(&self) -> Traffic {
        self.port.traffic()
    }
}
