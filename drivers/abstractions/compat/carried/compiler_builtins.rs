// SPDX-License-Identifier: GPL-2.0

//! The crate in which rustc expects its intrinsics.
//!
//! It is empty on purpose. Code that needs one which the kernel lacks, such as floating point or a
//! 64-bit division on a 32-bit machine, then fails to link rather than trapping when it runs.

#![feature(compiler_builtins)]
#![compiler_builtins]
#![no_std]
