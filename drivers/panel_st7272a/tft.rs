// SPDX-License-Identifier: GPL-2.0

//! A bound panel, which its display driver, system sleep and sysfs all switch.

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
    Managed, //
};
use lcd_board::{
    error::kernel_error,
    Clock, //
};
use lcd_portable::{
    hal::BusResult,
    st7272a::controller::{
        Adjustments,
        Controller,
        Stage, //
    }, //
};

use crate::wires::{
    SerialPort,
    Switched, //
};

#[pin_data]
pub(crate) struct Tft<'bound> {
    device: &'bound Device<Bound>,
    #[pin]
    controller: Mutex<Controller<Switched<'bound>, SerialPort<'bound>, Clock>>,
}

impl<'bound> Tft<'bound> {
    pub(crate) fn new(
        device: &'bound Device<Bound>,
        controller: Controller<Switched<'bound>, SerialPort<'bound>, Clock>,
    ) -> Result<Arc<Self>> {
        let tft = pin_init!(Self {
            device,
            controller <- new_mutex!(controller),
        });
        Arc::pin_init(tft, GFP_KERNEL)
    }

    pub(crate) fn settings(&self) -> Adjustments {
        self.controller.lock().settings()
    }

    pub(crate) fn adjust(&self, change: impl FnOnce(&mut Adjustments)) -> Result {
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

impl panel::Sequence for Tft<'_> {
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
