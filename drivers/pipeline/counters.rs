// SPDX-License-Identifier: GPL-2.0

//! A panel's counters in debugfs.

use kernel::{
    prelude::*,
    str::CString,
    sync::{
        atomic::Atomic,
        Arc, //
    }, //
};
use lcd_abstractions::{
    debugfs,
    Scope, //
};

/// Totals since probe.
pub(crate) struct Counters {
    /// Pictures that were sent on. One that a newer picture overtook does not count.
    pub(crate) frames: Atomic<u64>,
    pub(crate) bytes: Atomic<u64>,
    pub(crate) transfers: Atomic<u64>,
    /// Attempts that failed.
    pub(crate) errors: Atomic<u64>,
    /// Runs of failed attempts that have ended.
    pub(crate) recoveries: Atomic<u64>,
}

impl Counters {
    /// Creates the counters, in the directory `lcd-<device>`.
    pub(crate) fn publish(scope: &mut Scope<'_>) -> Result<Arc<Self>> {
        let counters = Self {
            frames: Atomic::new(0),
            bytes: Atomic::new(0),
            transfers: Atomic::new(0),
            errors: Atomic::new(0),
            recoveries: Atomic::new(0),
        };
        let counters = Arc::new(counters, GFP_KERNEL)?;
        let name = CString::try_from_fmt(fmt!("lcd-{}", scope.device().name()))?;
        debugfs::publish(scope, &name, counters.clone())?;
        Ok(counters)
    }
}

impl debugfs::Counters for Counters {
    fn each<'a>(&'a self, visit: &mut dyn FnMut(&CStr, &'a Atomic<u64>)) {
        visit(c"frames", &self.frames);
        visit(c"bytes", &self.bytes);
        visit(c"transfers", &self.transfers);
        visit(c"errors", &self.errors);
        visit(c"recoveries", &self.recoveries);
    }
}
