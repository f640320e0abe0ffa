// SPDX-License-Identifier: GPL-2.0

//! The root of the carried `bindings` crate: bindgen's view of the kernel that is being built for.

#![no_std]

// The kernel defines these as `long` or `int`, depending on the architecture.
type __kernel_size_t = usize;
type __kernel_ssize_t = isize;

include!(concat!(env!("LCD_BINDINGS"), "/generated.rs"));
