// SPDX-License-Identifier: GPL-2.0

//! What the pipeline needs to know of a controller.

use core::time::Duration;
use lcd_board::vop::Vop;
use lcd_portable::{
    hal::BusResult,
    settings::Graphic,
    surface::Surface, //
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

/// A controller behind the pipeline.
pub trait Backend: Send {
    /// The part of it that drives the glass.
    type Surface: Surface + ?Sized;

    /// Returns what pictures are drawn on.
    fn surface(&mut self) -> &mut Self::Surface;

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

/// Any of the three controllers, on any bus.
pub(crate) type AnyGraphic<'bound> = dyn Graphic + Send + 'bound;

impl Backend for AnyGraphic<'_> {
    type Surface = Self;

    fn surface(&mut self) -> &mut Self {
        self
    }

    fn invert(&self) -> bool {
        self.settings().invert
    }

    fn set_invert(&mut self, invert: bool) {
        self.settings_mut().invert = invert;
    }

    fn vop(&mut self) -> Option<&mut dyn Vop> {
        let settings = self.settings_mut();
        settings.vop_range().is_some().then_some(settings)
    }
}
