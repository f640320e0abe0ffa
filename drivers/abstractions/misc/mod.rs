// SPDX-License-Identifier: GPL-2.0

//! Numbered, write-only character devices that may outlive their hardware.
//!
//! `kernel::miscdevice` has no fixed minors, no names made at run time and no data per device.
//!
//! C header: `include/linux/miscdevice.h`

mod file;
mod registration;
mod sink;

pub use registration::register;
pub use sink::{
    try_briefly,
    FileId,
    Sink,
    WriteMode, //
};
