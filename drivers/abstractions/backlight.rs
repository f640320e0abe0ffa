// SPDX-License-Identifier: GPL-2.0

//! The backlight that a node's `backlight` property points to.
//!
//! C header: `include/linux/backlight.h`

use core::{
    marker::PhantomData,
    ptr::NonNull, //
};
use kernel::{
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*, //
};

use crate::{
    bindings,
    gpio,
    lookup::{
        require,
        Lookup, //
    },
    node::Node,
    Probing, //
};

/// A backlight. Its brightness stays with its own sysfs files; this only switches it.
pub struct Backlight<'bound>(Kind<'bound>);

enum Kind<'bound> {
    Class(ClassDevice<'bound>),
    /// The line of a `gpio-backlight` node, on a kernel that has no driver for those.
    Line(gpio::Output<'bound>),
}

impl<'bound> Backlight<'bound> {
    /// Looks the backlight up.
    pub fn get(device: Probing<'bound>) -> Result<Self, Lookup> {
        if let Some(node) = driverless_node(device) {
            let line = gpio::Output::of_node(device, &node, c"backlight")?;
            return Ok(Self(Kind::Line(line)));
        }
        require!(CONFIG_BACKLIGHT_CLASS_DEVICE);
        Ok(Self(Kind::Class(ClassDevice::get(device)?)))
    }

    /// Switches it on or off. If its driver has gone, there is nothing to switch, and no error.
    pub fn set(&mut self, on: bool) -> Result {
        match &mut self.0 {
            Kind::Class(device) => device.set(on),
            Kind::Line(line) => line.set(on),
        }
    }
}

/// Returns the backlight's node if it is a `gpio-backlight`, which this kernel has no driver for.
fn driverless_node(device: Probing<'_>) -> Option<Node> {
    if cfg!(CONFIG_BACKLIGHT_GPIO) {
        return None;
    }
    Node::named_by(device, c"backlight").ok().filter(|node| {
        // SAFETY: The node and the string are valid.
        unsafe {
            bindings::of_device_is_compatible(node.raw(), c"gpio-backlight".as_char_ptr()) > 0
        }
    })
}

/// # Invariants
///
/// `raw` is referenced for `'bound`.
struct ClassDevice<'bound> {
    raw: NonNull<bindings::backlight_device>,
    _bound: PhantomData<&'bound ()>,
}

// SAFETY: A backlight may be switched from any thread.
unsafe impl Send for ClassDevice<'_> {}

impl<'bound> ClassDevice<'bound> {
    fn get(device: Probing<'bound>) -> Result<Self> {
        // SAFETY: The device is bound.
        let raw = from_err_ptr(unsafe { bindings::lcd_devm_of_find_backlight(device.raw()) })?;
        // INVARIANT: Managed resources last until the device is unbound.
        Ok(Self {
            raw: NonNull::new(raw).ok_or(ENOENT)?,
            _bound: PhantomData,
        })
    }

    fn set(&mut self, on: bool) -> Result {
        let raw = self.raw.as_ptr();
        // A reference keeps the structure but not its driver, which clears `ops` under this lock
        // before it frees its own data.
        let lock = raw
            .wrapping_byte_add(core::mem::offset_of!(bindings::backlight_device, ops_lock))
            .cast();
        // SAFETY: The backlight is referenced, so its lock is valid.
        unsafe { kernel::bindings::mutex_lock(lock) };
        // SAFETY: The backlight is referenced, and the lock keeps `ops` as it is.
        let status = unsafe {
            if on {
                bindings::lcd_backlight_enable(raw)
            } else {
                bindings::lcd_backlight_disable(raw)
            }
        };
        // SAFETY: This thread took the lock above.
        unsafe { kernel::bindings::mutex_unlock(lock) };
        match to_result(status) {
            Err(ENOENT) => Ok(()),
            result => result,
        }
    }
}
