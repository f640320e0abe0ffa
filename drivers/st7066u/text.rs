// SPDX-License-Identifier: GPL-2.0

//! The controller as the shared pipe sees it, and its own attributes.

use core::{
    mem::MaybeUninit,
    time::Duration, //
};
use kernel::prelude::*;
use lcd_abstractions::{
    clock,
    sysfs::Attribute, //
};
use lcd_pipeline::{
    attributes::{
        print,
        setting, //
    },
    display::Display,
    hardware::{
        Controller,
        Light, //
    }, //
};
use lcd_portable::{
    config::{
        parse_number,
        SettingError,
        Spaced, //
    },
    hal::BusResult,
    st7066u::{
        self,
        Drive,
        Port, //
    },
    text::Screen, //
};

/// How long the flash escape keeps the backlight on.
const FLASH: Duration = Duration::from_secs(4);

type AnyPort<'bound> = dyn Port + Send + 'bound;
type Chip<'bound> = st7066u::Controller<KBox<Screen>, AnyPort<'bound>>;

/// A display on any port.
pub(crate) type Text<'bound> = OnPort<AnyPort<'bound>>;

pub(crate) struct OnPort<P: ?Sized> {
    /// The light while the text has it switched off.
    flash: Light,
    pub(crate) chip: st7066u::Controller<KBox<Screen>, P>,
}

/// Allocates a screen, in a stack frame of its own.
#[inline(never)]
pub(crate) fn screen(config: &st7066u::Config) -> Result<KBox<Screen>> {
    Ok(KBox::new_uninit(GFP_KERNEL)?.write(config.screen()))
}

impl<P: Port> OnPort<P> {
    /// The controller passes through the stack, which is small on ARMv7. So this is never
    /// inlined, and calls nothing of the kernel's.
    #[inline(never)]
    pub(crate) fn new(
        place: KBox<MaybeUninit<Self>>,
        config: st7066u::Config,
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

impl<'bound> Controller for Text<'bound> {
    type Glass = Chip<'bound>;

    fn glass(&mut self) -> &mut Chip<'bound> {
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

pub(crate) fn attributes<'bound>() -> [Attribute<Display<'bound, Text<'bound>>>; 2] {
    [
        Attribute {
            name: c"text",
            show: |display, out| display.with(|text| print(out, text.chip.screen())),
            store: None,
        },
        Attribute {
            name: c"encoding",
            show: |display, out| print(out, display.with(|text| text.chip.screen().encoding())),
            store: Some(|display, name| {
                let encoding = setting(name.parse())?;
                display.with(|text| text.chip.screen_mut().set_encoding(encoding));
                Ok(())
            }),
        },
    ]
}

fn drive<'bound>(display: &Display<'bound, Text<'bound>>) -> Result<Drive> {
    display
        .with(|text| text.chip.drive().copied())
        .ok_or(ENODEV)
}

fn set_drive<'bound>(
    display: &Display<'bound, Text<'bound>>,
    change: impl FnOnce(&mut Drive) -> Result<(), SettingError>,
) -> Result {
    display.apply(|text| setting(change(text.chip.drive().ok_or(ENODEV)?)))
}

/// Those of an ST7032.
pub(crate) fn drive_attributes<'bound>() -> [Attribute<Display<'bound, Text<'bound>>>; 3] {
    [
        Attribute {
            name: c"contrast",
            show: |display, out| print(out, drive(display)?.contrast()),
            store: Some(|display, text| {
                set_drive(display, |drive| drive.set_contrast(parse_number(text)?))
            }),
        },
        Attribute {
            name: c"bias",
            show: |display, out| print(out, drive(display)?.bias()),
            store: Some(|display, text| set_drive(display, |drive| drive.set_bias(text.parse()?))),
        },
        Attribute {
            name: c"bias_available",
            show: |_, out| print(out, Spaced(Drive::BIASES.iter())),
            store: None,
        },
    ]
}
