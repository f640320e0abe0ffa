// SPDX-License-Identifier: GPL-2.0

//! Makes Vop follow a temperature sensor.

use core::time::Duration;
use kernel::{
    prelude::*,
    sync::{
        Arc,
        Mutex, //
    }, //
};
use lcd_abstractions::{
    thermometer::Sensor,
    worker::{
        self,
        Job, //
    },
    Scope, //
};
use lcd_board::{
    sensor::{
        self,
        CHANNEL,
        ZONE, //
    },
    Properties, //
};
use lcd_portable::vop::{
    Compensation,
    Curve, //
};

use crate::{
    backend::Backend,
    display::Display,
    lock::Class, //
};

const DEFAULT_POLL_MS: u32 = 2000;

const CURVE: &CStr = c"vop-temperature-curve";
const HYSTERESIS: &CStr = c"temperature-hysteresis-millicelsius";
const POLL: &CStr = c"temperature-poll-ms";

/// A sensor, and what to make of it.
pub(crate) struct Thermostat<'bound> {
    sensor: Sensor<'bound>,
    compensation: Compensation,
    interval: Duration,
}

impl<'bound> Thermostat<'bound> {
    /// Reads the properties. Returns `None` if the node names no sensor.
    pub(crate) fn get(
        properties: Properties<'bound>,
        has_vop: bool,
        default_curve: Option<&Curve>,
    ) -> Result<Option<Self>> {
        if !has_vop {
            for name in [ZONE, CHANNEL] {
                properties.forbid(name, "on a panel that has vop_mv")?;
            }
        }
        let Some(sensor) = sensor::get(properties)? else {
            for name in [CURVE, HYSTERESIS, POLL] {
                properties.forbid(name, "with thermal-zone or io-channels")?;
            }
            return Ok(None);
        };

        let expected = Curve::EXPECTED;
        let curve = properties.cells(CURVE, &expected.expected, |cells| {
            Curve::from_cells(cells).ok()
        })?;
        let curve = properties.check(curve.or(default_curve.copied()).ok_or(expected))?;
        let poll_ms = properties
            .number(POLL, 100..=600_000)?
            .unwrap_or(DEFAULT_POLL_MS);
        Ok(Some(Self {
            sensor,
            compensation: properties
                .check(Compensation::new(curve, properties.cell(HYSTERESIS)?))?,
            interval: Duration::new((poll_ms / 1000).into(), poll_ms % 1000 * 1_000_000),
        }))
    }

    /// Starts polling. This is a worker of its own, so a slow sensor delays no frame.
    pub(crate) fn start<C: Backend + ?Sized + 'bound>(
        self,
        scope: &mut Scope<'bound>,
        display: Arc<Display<'bound, C>>,
    ) -> Result {
        let poller = pin_init!(Poller {
            thermostat <- Class::Thermostat.mutex(self),
            display,
        });
        let poller: Arc<Poller<'bound, C>> = Arc::pin_init(poller, GFP_KERNEL)?;
        worker::spawn(scope, poller).map(drop)
    }
}

#[pin_data]
struct Poller<'bound, C: ?Sized> {
    #[pin]
    thermostat: Mutex<Thermostat<'bound>>,
    display: Arc<Display<'bound, C>>,
}

impl<'bound, C: Backend + ?Sized + 'bound> Job for Poller<'bound, C> {
    fn run(&self) -> Option<Duration> {
        let mut thermostat = self.thermostat.lock();
        let before = thermostat.compensation.offset_mv();
        let reading = thermostat.sensor.millicelsius();
        if thermostat.compensation.update(reading.ok()) {
            dev_warn!(
                self.display.journal.device,
                "no usable temperature ({reading:?}), assuming 25 C\n"
            );
        }
        let offset = thermostat.compensation.offset_mv();
        if offset != before {
            // This cannot fail, as only a panel that has a Vop gets a thermostat.
            let _ = self.display.change_vop(|vop| vop.set_offset(offset));
        }
        Some(thermostat.interval)
    }
}
