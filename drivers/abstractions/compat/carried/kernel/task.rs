// SPDX-License-Identifier: GPL-2.0

//! What sleeping on a condition variable needs to know of tasks.

use crate::prelude::*;

pub const MAX_SCHEDULE_TIMEOUT: c_long = c_long::MAX;
pub const TASK_FREEZABLE: c_int = bindings::TASK_FREEZABLE as c_int;
pub const TASK_INTERRUPTIBLE: c_int = bindings::TASK_INTERRUPTIBLE as c_int;
pub const TASK_NORMAL: c_uint = bindings::TASK_NORMAL;
pub const TASK_UNINTERRUPTIBLE: c_int = bindings::TASK_UNINTERRUPTIBLE as c_int;

/// Whichever task is running.
pub struct Current;

impl Current {
    /// Returns whether it has a signal to handle.
    pub fn signal_pending(&self) -> bool {
        // SAFETY: There is always a current task.
        unsafe { bindings::current_has_signal() }
    }
}

/// Returns the running task.
#[macro_export]
macro_rules! current {
    () => {
        $crate::task::Current
    };
}
