// SPDX-License-Identifier: GPL-2.0

//! The controller as the pipeline sees it.

use core::{
    mem::MaybeUninit,
    time::Duration, //
};
use kernel::prelude::*;
use lcd_abstractions::clock;
use lcd_pipeline::{
    Backend,
    Display,
    Light, //
};
use lcd_portable::{
    hal::BusResult,
    st7066u::{
        self,
        Port, //
    },
    text::Screen, //
};

/// How long the flash escape keeps the backlight on.
const FLASH: Duration = Duration::from_secs(4);

type AnyPort<'bound> = dyn Port + Send + 'bound;
type AnyController<'bound> = st7066u::Controller<KBox<Screen>, AnyPort<'bound>>;

/// A controller on any port.
pub(crate) type Text<'bound> = OnPort<AnyPort<'bound>>;

pub(crate) type TextDisplay<'bound> = Display<'bound, Text<'bound>>;

pub(crate) struct OnPort<P: ?Sized> {
    /// The light while the text has it switched off.
    flash: Light,
    pub(crate) chip: st7066u::Controller<KBox<Screen>, P>,
}

/// Makes a controller that sends through `port`.
pub(crate) fn connect<'bound>(
    config: st7066u::ValidConfig,
    port: impl Port + Send + 'bound,
) -> Result<KBox<Text<'bound>>> {
    let screen = screen(&config)?;
    let text = OnPort::new(KBox::new_uninit(GFP_KERNEL)?, config, screen, port);
    Ok(text)
}

/// Allocates a screen, in a stack frame of its own.
#[inline(never)]
fn screen(config: &st7066u::ValidConfig) -> Result<KBox<Screen>> {
    Ok(KBox::new_uninit(GFP_KERNEL)?.write(config.screen()))
}

impl<P: Port> OnPort<P> {
    /// The controller passes through the stack, which is small on ARMv7. So this is never
    /// inlined, and calls nothing of the kernel's.
    #[inline(never)]
    fn new(
        place: KBox<MaybeUninit<Self>>,
        config: st7066u::ValidConfig,
        screen: KBox<Screen>,
        port: P,
    ) -> KBox<Self> {
        place.write(Self {
            flash: Light::Off,
            chip: st7066u::Controller::new(config, screen, port),
        })
    }
}

impl Text<'_> {
    /// Starts a flash, if the text has asked for one.
    pub(crate) fn start_flash(&mut self) {
        if self.chip.screen_mut().take_flash() {
            self.flash = Light::Until(clock::now().saturating_add(FLASH));
        }
    }
}

impl<'bound> Backend for Text<'bound> {
    type Surface = AnyController<'bound>;

    fn surface(&mut self) -> &mut AnyController<'bound> {
        &mut self.chip
    }

    fn invert(&self) -> bool {
        self.chip.invert()
    }

    fn set_invert(&mut self, invert: bool) {
        self.chip.set_invert(invert);
    }

    fn set_light(&mut self, on: bool) -> BusResult {
        self.chip.set_light(on)
    }

    fn idle_light(&self) -> Option<Light> {
        Some(match self.chip.screen().backlight() {
            true => Light::On,
            false => self.flash,
        })
    }
}
