// SPDX-License-Identifier: GPL-2.0

//! The monotonic clock, and waits of any length.

use core::time::Duration;
use kernel::{
    prelude::*,
    time::{
        delay::{
            fsleep,
            udelay, //
        },
        Delta, //
    }, //
};

use crate::bindings;

/// Shorter waits spin: waking up again would take a good part of them.
const SHORTEST_SLEEP: Duration = Duration::from_micros(40);

/// `ndelay` rounds its scale up, and so waits a sixth too long. It gets only this much of a longer
/// wait, where its excess makes up for the tick by which `udelay` may fall short.
const FINE_WAIT_US: u32 = 2;

/// Returns the time since boot, not counting system sleep.
pub fn now() -> Duration {
    // Seconds and nanoseconds come apart, which spares 32-bit machines a 64-bit division.
    let mut time = kernel::bindings::timespec64::default();
    // SAFETY: `time` is valid for writing.
    unsafe { kernel::bindings::ktime_get_ts64(&mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// Measures an upper bound on one tick of [`now`]. The kernel does not tell modules that figure.
pub fn measure_resolution() -> Duration {
    let observe_step = || {
        let start = now();
        loop {
            let step = now().saturating_sub(start);
            if !step.is_zero() {
                break step;
            }
        }
    };
    (0..7).fold(observe_step(), |least, _| least.min(observe_step()))
}

/// Waits at least `time`, whatever signals arrive.
pub fn wait(time: Duration) {
    if time < SHORTEST_SLEEP {
        let coarse_us = time.subsec_micros().saturating_sub(FINE_WAIT_US);
        if coarse_us > 0 {
            udelay(Delta::from_micros(coarse_us.into()));
        }
        // SAFETY: Any delay this short is valid.
        unsafe { bindings::lcd_ndelay((time.subsec_nanos() - coarse_us * 1000) as c_ulong) };
    } else {
        let seconds = i64::try_from(time.as_secs()).unwrap_or(i64::MAX);
        let nanoseconds = Delta::from_secs(seconds).as_nanos();
        fsleep(Delta::from_nanos(
            nanoseconds.saturating_add(time.subsec_nanos().into()),
        ));
    }
}

/// Lets other tasks run, if any is waiting for this CPU.
pub fn relax() {
    // SAFETY: It has no requirements but being allowed to sleep, like all of this crate.
    unsafe { bindings::lcd_cond_resched() };
}
