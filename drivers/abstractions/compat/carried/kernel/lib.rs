// SPDX-License-Identifier: GPL-2.0

//! The root of the carried `kernel` crate: the modules of Linux's that the drivers use.
//!
//! The build lays this folder over Linux's `rust/kernel`. The other files here take the place of
//! modules that would bring in most of the rest, and give only the names that are asked of them.

#![no_std]
#![feature(arbitrary_self_types, derive_coerce_pointee, generic_arg_infer)]
#![feature(unsigned_is_multiple_of, used_with_arg)]

extern crate self as kernel;

pub mod alloc;
pub mod build_assert;
pub mod device;
pub mod device_id;
pub mod error;
pub mod fmt;
pub mod init;
pub mod interrupt;
pub mod iov;
pub mod module;
pub mod num;
pub mod of;
pub mod page;
pub mod prelude;
pub mod print;
pub mod ptr;
pub mod rbtree;
pub mod str;
pub mod sync;
pub mod task;
pub mod time;
pub mod transmute;
pub mod types;
pub mod uaccess;

pub use bindings;
pub use ffi;
pub use macros;
pub use module::*;

const __LOG_PREFIX: &[u8] = b"lcd_helper\0";

#[panic_handler]
fn panic(reason: &core::panic::PanicInfo<'_>) -> ! {
    pr_emerg!("{}\n", reason);
    // SAFETY: It has no requirements.
    unsafe { bindings::BUG() }
}

/// Goes from a pointer to a field to a pointer to the structure that it is in.
#[macro_export]
macro_rules! container_of {
    ($field:expr, $structure:ty, $($path:tt)*) => {
        ($field).byte_sub(::core::mem::offset_of!($structure, $($path)*)).cast::<$structure>()
    };
}
