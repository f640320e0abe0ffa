// SPDX-License-Identifier: GPL-2.0

//! A controller with its supplies and backlight, and the order in which they are switched.

use core::time::Duration;
use kernel::prelude::*;
use lcd_abstractions::supply::Supply;
use lcd_portable::{
    glass::Glass,
    hal::BusResult, //
};

use crate::{
    lamp::Lamp,
    vop::{
        BoardVop,
        Vop, //
    },
    wires::bus_error, //
};

/// When the backlight is to be on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Light {
    /// Not now.
    Off,
    /// Until this time on the monotonic clock.
    Until(Duration),
    /// From now on.
    On,
}

/// Why a panel is stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The system sleeps or powers off, so VDD may go even if no regulator says so.
    System,
    /// The driver lets go of it.
    Unbind,
}

/// A controller, as the shared code needs to know it.
pub trait Controller: Send {
    /// What drives the glass.
    type Glass: Glass + ?Sized;

    /// Returns its side of the display pipe.
    fn glass(&mut self) -> &mut Self::Glass;

    /// Returns whether pictures have dark and light swapped.
    fn invert(&self) -> bool;

    /// Swaps dark and light in pictures, or stops doing so.
    fn set_invert(&mut self, invert: bool);

    /// Returns its Vop, if it makes that itself and the voltage is known.
    fn vop(&mut self) -> Option<&mut dyn Vop> {
        None
    }

    /// Switches a backlight that is reached through the controller's own bus.
    fn set_light(&mut self, _on: bool) -> BusResult {
        Ok(())
    }

    /// If it has something to show while no client has the pipe, returns the light for that.
    fn idle_light(&self) -> Option<Light> {
        None
    }
}

/// What the board has around a controller.
pub struct Board<'bound> {
    /// `vdd-supply`.
    pub vdd: Option<Supply<'bound>>,
    /// `vop-supply`.
    pub vop: Option<BoardVop<'bound>>,
    /// `backlight` and `backlight-gpios`.
    pub lamp: Lamp<'bound>,
}

/// What came of switching a panel. A failing lamp holds up nothing else, so it is reported apart.
pub(crate) struct Outcome {
    pub(crate) glass: BusResult,
    /// This is `None` if the glass failed before it was the lamp's turn.
    pub(crate) lamp: Option<Result>,
}

/// A whole panel.
pub(crate) struct Hardware<'bound, C: ?Sized> {
    pub(crate) controller: KBox<C>,
    board: Board<'bound>,
    /// How the light on the controller's own bus was last switched.
    lit: Option<bool>,
    /// Whether a client has the pipe enabled.
    pub(crate) has_picture: bool,
}

impl<'bound, C: Controller + ?Sized> Hardware<'bound, C> {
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
    pub(crate) fn sync(&mut self, now: Duration) -> Outcome {
        let light = self.light();
        let lit = match light {
            Some(Light::On) => true,
            Some(Light::Until(end)) => now < end,
            Some(Light::Off) | None => false,
        };
        let darkened = (!lit).then(|| self.board.lamp.set(false));
        let glass = self.sync_glass(light.is_some(), lit);
        let lamp = darkened.or_else(|| glass.is_ok().then(|| self.board.lamp.set(true)));
        Outcome { glass, lamp }
    }

    fn sync_glass(&mut self, awake: bool, lit: bool) -> BusResult {
        if !lit {
            self.set_light(false)?;
        }
        if !awake {
            self.set_vop(false)?;
        }
        self.set_vdd(true)?;
        let glass = self.controller.glass();
        glass.set_awake(awake);
        glass.sync()?;
        self.set_vop(awake)?;
        self.set_light(lit)
    }

    /// Switches everything off. Each part is tried even if another fails.
    pub(crate) fn stop(&mut self, reason: Stop) -> Outcome {
        let lamp = Some(self.board.lamp.set(false));
        let (light, vop) = (self.set_light(false), self.set_vop(false));
        let glass = self.controller.glass();
        // A chip that keeps its VDD draws least asleep, and a reset would wake it.
        let keeps_vdd = reason == Stop::Unbind && self.board.vdd.is_none();
        glass.set_awake(false);
        let chip = match keeps_vdd && glass.sync().is_ok() {
            true => Ok(()),
            false => glass.power_down(),
        };
        let glass = light.and(vop).and(chip).and(self.set_vdd(false));
        Outcome { glass, lamp }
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
