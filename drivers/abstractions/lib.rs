// SPDX-License-Identifier: GPL-2.0

//! Safe wrappers for the kernel interfaces that the `kernel` crate lacks.
//!
//! All of the project's `unsafe` is here, and all that depends on the kernel's version.
//!
//! Two rules keep safe code away from a device that is no longer bound. Whatever *reaches* the
//! device (a GPIO, an SPI link, a supply) carries the lifetime `'bound`, which cannot leave probe
//! except into the [`Scope`]. Whatever *calls back* (a DRM card, an attribute, a worker) is owned by
//! that scope, so it cannot be leaked, and is stopped before unbinding ends.

use kernel::prelude::*;

pub mod backlight;
mod bindings;
pub mod bus;
pub mod clock;
pub mod debugfs;
pub mod gpio;
pub mod kms;
mod link;
mod lookup;
pub mod misc;
mod node;
pub mod panel;
mod scope;
pub mod supply;
pub mod sysfs;
pub mod thermometer;
pub mod worker;

pub use lookup::Lookup;
pub use scope::{
    Managed,
    Probing,
    Scope, //
};

module! {
    type: Helper,
    name: "lcd_helper",
    description: "Shared code of the rust-lcd drivers",
    license: "GPL",
    imports_ns: ["DMA_BUF", "IIO_CONSUMER"],
}

/// The module that holds this crate and the other shared ones.
struct Helper;

impl kernel::Module for Helper {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        Ok(Self)
    }
}

/// The owner of every file that user space opens.
///
/// All that such a file needs after unbinding is in this module, so a driver can be unloaded while
/// programs still hold its devices.
const OWNER: *mut kernel::bindings::module = kernel::module::this_module::<Helper>().as_ptr();

/// Returns the outcome of a read or write as C has it.
fn count_or_errno(result: Result<usize>) -> isize {
    result.map_or_else(|error| error.to_errno() as isize, |count| count as isize)
}
