// SPDX-License-Identifier: GPL-2.0

//! A device's name and number, from probe to unbinding.

use kernel::{
    bindings,
    error::to_result,
    prelude::*,
    str::CString,
    sync::{
        atomic::{
            Atomic,
            Full,
            Relaxed, //
        },
        Arc, //
    },
    types::Opaque, //
};

use super::{
    file::{
        Endpoint,
        Entry,
        OPERATIONS, //
    },
    sink::Sink, //
};
use crate::{
    bindings::raw_device,
    Managed,
    Scope, //
};

/// The numbers in use, one bit each.
static NUMBERS: Atomic<u32> = Atomic::new(0);

struct Number(u32);

impl Number {
    /// Takes the lowest free number from `first` up.
    fn take(first: u32) -> Result<Self> {
        loop {
            let used = NUMBERS.load(Relaxed);
            let number = (first..u32::BITS).find(|bit| used & (1 << bit) == 0);
            let number = number.ok_or(ENOSPC)?;
            if NUMBERS.cmpxchg(used, used | (1 << number), Full).is_ok() {
                return Ok(Self(number));
            }
        }
    }
}

impl Drop for Number {
    fn drop(&mut self) {
        let mut used = NUMBERS.load(Relaxed);
        while let Err(now) = NUMBERS.cmpxchg(used, used & !(1 << self.0), Full) {
            used = now;
        }
    }
}

/// # Invariants
///
/// `entry` is registered.
#[pin_data(PinnedDrop)]
struct Registration {
    #[pin]
    entry: Entry,
    _name: CString,
    _number: Number,
}

// SAFETY: Only the misc core touches its part of `entry`, and it may be deregistered from any thread.
unsafe impl Send for Registration {}
// SAFETY: As above.
unsafe impl Sync for Registration {}

impl Managed for Registration {}

#[pinned_drop]
impl PinnedDrop for Registration {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: By the invariant. This waits for an `open` that is running.
        unsafe { bindings::misc_deregister(self.entry.raw.get()) };
    }
}

/// Drops the sink when the device is unbound.
struct Revoker(Arc<Endpoint>);

impl Managed for Revoker {}

impl Drop for Revoker {
    fn drop(&mut self) {
        self.0.set_sink(None);
    }
}

/// Creates `/dev/<name>` with the given minor or, if that is taken, `/dev/<name>1` and so on.
///
/// Opening for reading gives `EPERM`. After the device is unbound, writes give `ENODEV`.
pub fn register<'bound>(
    scope: &mut Scope<'bound>,
    name: &CStr,
    first_minor: u8,
    sink: KBox<dyn Sink + 'bound>,
) -> Result {
    let endpoint = Endpoint::new()?;
    scope.keep(Revoker(endpoint.clone()))?;
    // SAFETY: Only the lifetime changes. The scope now holds the revoker, which drops the sink
    // before `'bound` ends.
    let sink = unsafe { core::mem::transmute::<KBox<dyn Sink + 'bound>, KBox<dyn Sink>>(sink) };
    endpoint.set_sink(Some(sink));

    let mut register_from = |first| {
        let number = Number::take(first)?;
        let (name, minor) = match number.0 {
            0 => (CString::try_from(name)?, first_minor.into()),
            number => (
                CString::try_from_fmt(fmt!("{name}{number}"))?,
                bindings::MISC_DYNAMIC_MINOR as c_int,
            ),
        };
        let raw = bindings::miscdevice {
            minor,
            name: name.as_char_ptr(),
            fops: &OPERATIONS.0,
            parent: raw_device(scope.device()),
            ..Default::default()
        };
        let endpoint = endpoint.clone();
        // The device is registered last: `open` may run at once, and uses `endpoint`.
        let entry = try_pin_init!(Entry {
            endpoint,
            raw <- Opaque::try_ffi_init(|slot: *mut bindings::miscdevice| {
                // SAFETY: The slot is valid for writing.
                unsafe { slot.write(raw) };
                // SAFETY: The structure, its name and its parent last until it is deregistered.
                to_result(unsafe { bindings::misc_register(slot) })
            }),
        });
        scope.keep(try_pin_init!(Registration {
            _name: name,
            _number: number,
            entry <- entry,
        }))
    };
    match register_from(0) {
        // Another driver has the fixed minor.
        Err(EBUSY) => register_from(1),
        result => result,
    }
}
