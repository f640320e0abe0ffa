// SPDX-License-Identifier: GPL-2.0

//! The kernel's clock, as the controllers use it.

use core::time::Duration;
use lcd_abstractions::clock;
use lcd_portable::hal;

/// The kernel's monotonic clock.
#[derive(Clone, Copy)]
pub struct Clock {
    resolution: Duration,
}

impl Default for Clock {
    fn default() -> Self {
        Self {
            resolution: clock::measure_resolution(),
        }
    }
}

impl hal::Delay for Clock {
    fn now(&self) -> Duration {
        clock::now()
    }

    fn resolution(&self) -> Duration {
        self.resolution
    }

    fn wait(&mut self, time: Duration) {
        clock::wait(time);
    }

    fn relax(&mut self) {
        clock::relax();
    }
}
