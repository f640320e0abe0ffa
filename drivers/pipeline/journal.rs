// SPDX-License-Identifier: GPL-2.0

//! What a panel tells of itself: its counters in debugfs, and its outages in the log.

use kernel::{
    device::{
        Bound,
        Device, //
    },
    prelude::*,
    str::CString,
    sync::{
        atomic::{
            Atomic,
            Relaxed, //
        },
        Arc, //
    }, //
};
use lcd_abstractions::{
    clock,
    debugfs,
    Scope, //
};
use lcd_portable::{
    schedule::Health,
    surface::Traffic, //
};

/// Something that can fail for a while, and then work again.
#[derive(Clone, Copy)]
pub(crate) enum Subject {
    Glass,
    Lamp,
    /// The client's buffer, which its exporter may refuse to let us read.
    Picture,
}

impl Subject {
    /// Returns what the log says at the start of an outage, and at its end.
    fn log_lines(self) -> [&'static str; 2] {
        match self {
            Self::Glass => ["cannot reach the panel", "the panel can be reached again"],
            Self::Lamp => [
                "cannot switch the backlight",
                "the backlight can be switched again",
            ],
            Self::Picture => ["cannot read the picture", "the picture can be read again"],
        }
    }
}

/// Totals since probe.
struct Counters {
    /// Pictures that were sent on. One that a newer picture overtook does not count.
    frames: Atomic<u64>,
    bytes: Atomic<u64>,
    transfers: Atomic<u64>,
    /// Attempts that failed.
    errors: Atomic<u64>,
    /// Runs of failed attempts that have ended.
    recoveries: Atomic<u64>,
}

pub(crate) struct Journal<'bound> {
    pub(crate) device: &'bound Device<Bound>,
    counters: Arc<Counters>,
}

impl<'bound> Journal<'bound> {
    /// Creates the counters, in the directory `lcd-<device>`.
    pub(crate) fn open(scope: &mut Scope<'bound>) -> Result<Self> {
        let counters = Counters {
            frames: Atomic::new(0),
            bytes: Atomic::new(0),
            transfers: Atomic::new(0),
            errors: Atomic::new(0),
            recoveries: Atomic::new(0),
        };
        let counters = Arc::new(counters, GFP_KERNEL)?;
        let name = CString::try_from_fmt(fmt!("lcd-{}", scope.device().name()))?;
        debugfs::publish(scope, &name, counters.clone())?;
        let device = scope.device();
        Ok(Self { device, counters })
    }

    pub(crate) fn count_frame(&self) {
        self.counters.frames.add(1, Relaxed);
    }

    pub(crate) fn set_traffic(&self, traffic: Traffic) {
        self.counters.bytes.store(traffic.bytes, Relaxed);
        self.counters.transfers.store(traffic.transfers, Relaxed);
    }

    /// Enters an attempt in the counters and in `health`, and logs the start and the end of an outage.
    pub(crate) fn note(&self, subject: Subject, health: &mut Health, result: Result) {
        let [failure, recovery] = subject.log_lines();
        let Err(error) = result else {
            if let Some(outage) = health.succeeded() {
                self.counters.recoveries.add(1, Relaxed);
                if outage.log {
                    dev_info!(self.device, "{recovery}\n");
                }
            }
            return;
        };
        self.counters.errors.add(1, Relaxed);
        if health.failed(clock::now()) {
            dev_err!(self.device, "{failure}: {error:?}\n");
        }
    }
}

impl debugfs::CounterSet for Counters {
    fn each<'a>(&'a self, visit: &mut dyn FnMut(&CStr, &'a Atomic<u64>)) {
        visit(c"frames", &self.frames);
        visit(c"bytes", &self.bytes);
        visit(c"transfers", &self.transfers);
        visit(c"errors", &self.errors);
        visit(c"recoveries", &self.recoveries);
    }
}
