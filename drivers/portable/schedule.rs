// SPDX-License-Identifier: GPL-2.0

//! When to repair a panel, when to retry a failed bus, and when that is worth a line in the log.

use core::{
    ops::RangeInclusive,
    time::Duration, //
};

/// The period of the background refresh unless the user sets another.
pub const DEFAULT_REFRESH_MS: u32 = 5000;

/// The periods that can be set, besides 0 for none.
pub const REFRESH_MS: RangeInclusive<u32> = 100..=3_600_000;

/// The wait after a first failure. It doubles with each further one, up to the second figure.
const BACK_OFF: RangeInclusive<Duration> = Duration::from_millis(10)..=Duration::from_secs(1);

/// A failure is logged only if there was none for this long before it.
const QUIET_TIME: Duration = Duration::from_secs(10);

/// Returns whether `refresh_ms` can be set.
pub fn is_refresh_period(refresh_ms: u32) -> bool {
    refresh_ms == 0 || REFRESH_MS.contains(&refresh_ms)
}

/// Paces the steps of the background refresh. Times are on one monotonic clock.
pub struct Refresh {
    period_ms: u32,
    next_step: Option<Duration>,
}

impl Refresh {
    /// Starts a refresh with this period. At 0 no step is ever due.
    pub fn new(period_ms: u32) -> Self {
        Self {
            period_ms,
            next_step: None,
        }
    }

    /// Returns the period.
    pub fn period_ms(&self) -> u32 {
        self.period_ms
    }

    /// Stops until the next [`Refresh::poll`], which starts afresh.
    pub fn pause(&mut self) {
        self.next_step = None;
    }

    /// Returns whether to do one of the period's `steps` now.
    ///
    /// Each step is timed from when the last was due, so late wake-ups do not stretch the period.
    /// A backlog is kept to one period.
    pub fn poll(&mut self, now: Duration, steps: u32) -> bool {
        if self.period_ms == 0 {
            return false;
        }
        let interval = microseconds(self.period_ms.saturating_mul(1000) / steps.max(1));
        let due = self.next_step.unwrap_or(now.saturating_add(interval));
        let is_due = due <= now;
        let oldest = now.saturating_sub(microseconds(self.period_ms.saturating_mul(1000)));
        self.next_step = Some(match is_due {
            true => due.max(oldest).saturating_add(interval),
            false => due,
        });
        is_due
    }

    /// Returns when the next step is due.
    pub fn next_step(&self) -> Option<Duration> {
        self.next_step
    }
}

/// Like `Duration::from_micros`, without its 64-bit division.
fn microseconds(count: u32) -> Duration {
    Duration::new((count / 1_000_000).into(), count % 1_000_000 * 1000)
}

/// A run of failures.
struct Outage {
    retry_at: Duration,
    back_off: Duration,
    logged: bool,
}

/// The end of an outage.
#[derive(Debug, PartialEq, Eq)]
pub struct Recovery {
    /// Whether its start was worth logging, and so its end is.
    pub log: bool,
}

/// Tracks whether the bus works.
#[derive(Default)]
pub struct Health {
    outage: Option<Outage>,
    last_failure: Option<Duration>,
}

impl Health {
    /// Notes a failure, and returns whether to log it.
    pub fn failed(&mut self, now: Duration) -> bool {
        let last = self.last_failure.replace(now);
        let (back_off, logged, log) = match &self.outage {
            Some(outage) => (
                outage.back_off.saturating_add(outage.back_off),
                outage.logged,
                false,
            ),
            None => {
                let log = last.is_none_or(|last| now.saturating_sub(last) >= QUIET_TIME);
                (*BACK_OFF.start(), log, log)
            }
        };
        let back_off = back_off.min(*BACK_OFF.end());
        self.outage = Some(Outage {
            retry_at: now.saturating_add(back_off),
            back_off,
            logged,
        });
        log
    }

    /// Notes a success, and says so if it ends an outage.
    pub fn succeeded(&mut self) -> Option<Recovery> {
        self.outage
            .take()
            .map(|outage| Recovery { log: outage.logged })
    }

    /// Returns when to try again, if the last attempt failed.
    pub fn retry_at(&self) -> Option<Duration> {
        self.outage.as_ref().map(|outage| outage.retry_at)
    }
}
