// SPDX-License-Identifier: GPL-2.0

//! One bound panel.

use kernel::{
    device::{
        Bound,
        Device, //
    },
    new_mutex,
    prelude::*,
    sync::{
        Arc,
        Mutex, //
    }, //
};
use lcd_abstractions::{
    panel,
    Managed,
    Scope, //
};
use lcd_pipeline::{
    properties::Properties,
    wires::{
        kernel_error,
        Clock, //
    }, //
};
use lcd_portable::{
    hal::BusResult,
    st7272a::{
        command::Scan,
        controller::{
            Config,
            Controller,
            Settings,
            Stage,
            USUAL_POWER_OFF_DELAY_MS, //
        }, //
    }, //
};

use crate::{
    attributes,
    video,
    wires::{
        self,
        Link,
        Switch, //
    },
    Glass, //
};

const CONTRAST: &CStr = c"contrast";
const BRIGHTNESS: &CStr = c"brightness";
const FLIP_HORIZONTAL: &CStr = c"sitronix,flip-horizontal";
const FLIP_VERTICAL: &CStr = c"sitronix,flip-vertical";
const SCAN: &CStr = c"sitronix,scan-register";

pub(crate) fn probe<'bound>(
    scope: &mut Scope<'bound>,
    link: Option<Link<'bound>>,
    glass: &Glass,
) -> Result {
    let properties = Properties::of(scope);
    let on_bus = link.is_some();
    if on_bus && !glass.serial_pins {
        let expected = "sitronix,st7272a alone on SPI or I2C: this module has no serial port";
        return Err(properties.reject(c"compatible", &expected));
    }
    if !on_bus {
        for name in [CONTRAST, BRIGHTNESS, FLIP_HORIZONTAL, FLIP_VERTICAL, SCAN] {
            properties.forbid(name, "on SPI or I2C")?;
        }
    }
    let description = video::describe(properties, glass)?;
    let (config, settings) = (read_config(properties)?, read_settings(properties)?);

    let wires = wires::request(properties, link)?;
    let controller = Controller::new(wires, Clock::default(), config, settings);
    let tft = pin_init!(Tft {
        device: properties.device(),
        controller <- new_mutex!(controller),
    });
    let tft = Arc::pin_init(tft, GFP_KERNEL)?;
    if on_bus {
        attributes::add(scope, &tft)?;
    }
    panel::register(scope, &description, tft)
}

fn read_config(properties: Properties<'_>) -> Result<Config> {
    let delay = properties.number(c"sitronix,power-off-delay-ms", 0..=2000)?;
    Ok(Config {
        power_off_delay_ms: delay.unwrap_or(USUAL_POWER_OFF_DELAY_MS),
        scan: properties.number(SCAN, 0..=u8::MAX)?.map(Scan),
    })
}

fn read_settings(properties: Properties<'_>) -> Result<Settings> {
    let usual = Settings::default();
    let byte = |name| properties.number(name, 0..=u8::MAX);
    Ok(Settings {
        contrast: byte(CONTRAST)?.unwrap_or(usual.contrast),
        brightness: byte(BRIGHTNESS)?.unwrap_or(usual.brightness),
        flip_horizontal: properties.flag(FLIP_HORIZONTAL)?,
        flip_vertical: properties.flag(FLIP_VERTICAL)?,
    })
}

#[pin_data]
pub(crate) struct Tft<'bound> {
    device: &'bound Device<Bound>,
    #[pin]
    controller: Mutex<Controller<Switch<'bound>, Link<'bound>, Clock>>,
}

impl Tft<'_> {
    pub(crate) fn settings(&self) -> Settings {
        self.controller.lock().settings()
    }

    pub(crate) fn adjust(&self, change: impl FnOnce(&mut Settings)) -> Result {
        let mut controller = self.controller.lock();
        let mut settings = controller.settings();
        change(&mut settings);
        controller.adjust(settings).map_err(kernel_error)
    }

    /// Logs a failure, which nobody is there to be told of.
    fn report(&self, way: &str, outcome: BusResult) {
        if let Err(error) = outcome.map_err(kernel_error) {
            dev_err!(self.device, "cannot switch the panel {way}: {error:?}\n");
        }
    }
}

impl panel::Power for Tft<'_> {
    fn prepare(&self) {
        self.report("on", self.controller.lock().request(Stage::Ready));
    }

    fn enable(&self) {
        self.report("on", self.controller.lock().request(Stage::Lit));
    }

    fn disable(&self) {
        self.report("off", self.controller.lock().request(Stage::Ready));
    }

    fn unprepare(&self) {
        self.report("off", self.controller.lock().request(Stage::Off));
    }
}

// The display controller's driver may come before or after this one, or do nothing about sleep at
// all. Meanwhile the bus, the supply and the backlight are only usable up to here.
impl Managed for Tft<'_> {
    fn suspend(&self) -> Result {
        self.shutdown();
        Ok(())
    }

    fn resume(&self) {
        self.report("on", self.controller.lock().set_suspended(false));
    }

    fn shutdown(&self) {
        self.report("off", self.controller.lock().set_suspended(true));
    }
}
