// SPDX-License-Identifier: GPL-2.0

//! Why something that a property refers to cannot be had.

use kernel::prelude::*;

/// A look-up that failed.
#[derive(Clone, Copy)]
pub enum Lookup {
    /// The kernel was built without this option, so no device tree could make it succeed.
    KernelLacks(&'static str),
    /// Any other reason.
    Failed(Error),
}

impl From<Error> for Lookup {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Returns from a look-up unless the kernel has an option.
macro_rules! require {
    ($option:ident) => {
        if !cfg!($option) {
            return Err($crate::Lookup::KernelLacks(stringify!($option)));
        }
    };
}
pub(crate) use require;
