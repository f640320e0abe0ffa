// SPDX-License-Identifier: GPL-2.0

//! Mutexes for generic code.
//!
//! There, `new_mutex!` would put a lock class's key in this module and a copy of its name in each
//! driver's. Lockdep needs one name for a key, at one address.

use kernel::{
    prelude::*,
    static_lock_class,
    sync::{
        LockClassKey,
        Mutex, //
    }, //
};

/// What a mutex guards.
#[derive(Clone, Copy)]
pub(crate) enum Class {
    State,
    Canvas,
    Thermostat,
}

impl Class {
    #[inline(never)]
    fn identity(self) -> (&'static CStr, Pin<&'static LockClassKey>) {
        match self {
            Self::State => (c"lcd_state", static_lock_class!()),
            Self::Canvas => (c"lcd_canvas", static_lock_class!()),
            Self::Thermostat => (c"lcd_thermostat", static_lock_class!()),
        }
    }

    /// Makes a mutex of this class.
    pub(crate) fn mutex<T>(self, value: T) -> impl PinInit<Mutex<T>> {
        let (name, key) = self.identity();
        Mutex::new(value, name, key)
    }
}
