// SPDX-License-Identifier: GPL-2.0

//! A controller with its supplies and backlight, and the order in which they are switched.
//!
//! A backlight that the board switches is the *lamp*. One that is switched through the controller's
//! own bus, as on a backpack, goes through `set_light`. Both follow the wanted [`Light`].

use core::time::Duration;
use kernel::prelude::*;
use lcd_board::{
    error::bus_error,
    vop::Vop,
    Board, //
};
use lcd_portable::{
    hal::BusResult,
    surface::Surface, //
};

use crate::backend::{
    Backend,
    Light, //
};

/// Why a panel is stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The system sleeps or powers off, so VDD may go even if no regulator says so.
    System,
    /// The driver lets go of it.
    Unbind,
}

/// What came of switching a panel. A failing lamp holds up nothing else, so it is reported apart.
pub(crate) struct SyncOutcome {
    pub(crate) glass: BusResult,
    /// This is `None` if the glass failed before it was the lamp's turn.
    pub(crate) lamp: Option<Result>,
}

/// A controller with all that is around it.
pub(crate) struct Panel<'bound, C: ?Sized> {
    pub(crate) controller: KBox<C>,
    board: Board<'bound>,
    /// How the light on the controller's own bus was last switched.
    lit: Option<bool>,
    /// Whether a client has the pipe enabled.
    pub(crate) has_picture: bool,
}

impl<'bound, C: Backend + ?Sized> Panel<'bound, C> {
    pub(crate) fn new(controller: KBox<C>, board: Board<'bound>) -> Self {
        Self {
            controller,
            board,
            lit: None,
            has_picture: false,
        }
    }

    pub(crate) fn vop(&mut self) -> Option<&mut dyn Vop> {
        match &mut self.board.vop {
            Some(vop) => Some(vop),
            None => self.controller.vop(),
        }
    }

    /// Returns the light that the glass needs, or `None` if it is to sleep.
    pub(crate) fn light(&self) -> Option<Light> {
        (self.has_picture.then_some(Light::On)).or_else(|| self.controller.idle_light())
    }

    /// Brings everything to the wanted state. The light is on only while there is a picture to see,
    /// and Vop only while the controller runs.
    pub(crate) fn sync(&mut self, now: Duration) -> SyncOutcome {
        let light = self.light();
        let lit = match light {
            Some(Light::On) => true,
            Some(Light::Until(end)) => now < end,
            Some(Light::Off) | None => false,
        };
        let darkened = (!lit).then(|| self.board.lamp.set(false));
        let glass = self.sync_glass(light.is_some(), lit);
        let lamp = darkened.or_else(|| glass.is_ok().then(|| self.board.lamp.set(true)));
        SyncOutcome { glass, lamp }
    }

    fn sync_glass(&mut self, awake: bool, lit: bool) -> BusResult {
        if !lit {
            self.set_light(false)?;
        }
        if !awake {
            self.set_vop(false)?;
        }
        self.set_vdd(true)?;
        let glass = self.controller.surface();
        glass.set_awake(awake);
        glass.sync()?;
        self.set_vop(awake)?;
        self.set_light(lit)
    }

    /// Switches everything off. Each part is tried even if another fails.
    pub(crate) fn stop(&mut self, reason: Stop) -> SyncOutcome {
        let lamp = Some(self.board.lamp.set(false));
        let (light, vop) = (self.set_light(false), self.set_vop(false));
        let glass = self.controller.surface();
        // A chip that keeps its VDD draws least asleep, and a reset would wake it.
        let keeps_vdd = reason == Stop::Unbind && self.board.vdd.is_none();
        glass.set_awake(false);
        let chip = match keeps_vdd && glass.sync().is_ok() {
            true => Ok(()),
            false => glass.power_down(),
        };
        let glass = light.and(vop).and(chip).and(self.set_vdd(false));
        SyncOutcome { glass, lamp }
    }

    fn set_light(&mut self, on: bool) -> BusResult {
        if self.lit.take() != Some(on) {
            self.controller.set_light(on)?;
        }
        self.lit = Some(on);
        Ok(())
    }

    fn set_vop(&mut self, on: bool) -> BusResult {
        (self.board.vop.as_mut()).map_or(Ok(()), |vop| vop.set_on(on).map_err(bus_error))
    }

    fn set_vdd(&mut self, on: bool) -> BusResult {
        (self.board.vdd.as_mut()).map_or(Ok(()), |vdd| vdd.set_on(on).map_err(bus_error))
    }
}
