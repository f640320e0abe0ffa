// SPDX-License-Identifier: GPL-2.0

//! Raw bindings to the C interfaces that [`kernel::bindings`] lacks.
//!
//! Types that both have, such as `device`, are separate copies of one C type, so a pointer to one
//! may be cast to a pointer to the other.

#[cfg(not(lcd_carried))]
#[allow(
    clippy::all,
    clippy::as_underscore,
    clippy::cast_lossless,
    clippy::ptr_as_ptr,
    clippy::ref_as_ptr,
    clippy::undocumented_unsafe_blocks,
    dead_code,
    improper_ctypes,
    missing_docs,
    non_camel_case_types,
    non_snake_case,
    non_upper_case_globals,
    unknown_lints,
    unnecessary_transmutes,
    unreachable_pub,
    unsafe_op_in_unsafe_fn
)]
mod generated {
    use kernel::ffi;

    // The kernel defines these as `long` or `int`, depending on the architecture.
    type __kernel_size_t = usize;
    type __kernel_ssize_t = isize;

    include!(concat!(env!("LCD_BINDINGS"), "/generated.rs"));
}

#[cfg(not(lcd_carried))]
pub(crate) use generated::*;
// The carried `kernel` crate is generated from our header too.
#[cfg(lcd_carried)]
pub(crate) use kernel::bindings::*;

use core::mem::offset_of;
use kernel::prelude::*;

include!(concat!(env!("LCD_BINDINGS"), "/layout.rs"));

static_assert!(size_of::<device>() == size_of::<kernel::bindings::device>());
static_assert!(size_of::<device_driver>() == size_of::<kernel::bindings::device_driver>());

/// Returns the C structure behind `device`, as this module's type or as the `kernel` crate's.
pub(crate) fn raw_device<T>(device: &kernel::device::Device) -> *mut T {
    // CAST: `Device` is a transparent wrapper of an `Opaque<struct device>`.
    core::ptr::from_ref(device).cast_mut().cast()
}

/// A C table of function and data pointers that is never written.
#[repr(transparent)]
pub(crate) struct Table<T>(pub(crate) T);

// SAFETY: A table is only read, and so is all that it points to.
unsafe impl<T> Sync for Table<T> {}

/// Builds a C table at compile time: the given fields, and zero in the others.
macro_rules! table {
    ($type:ty { $($(#[$condition:meta])* $field:ident: $value:expr),* $(,)? }) => {{
        // SAFETY: Operation tables hold only integers and pointers that may be null.
        let mut table: $type = unsafe { ::core::mem::zeroed() };
        $($(#[$condition])* { table.$field = $value; })*
        $crate::bindings::Table(table)
    }};
}
pub(crate) use table;
