// SPDX-License-Identifier: GPL-2.0

//! The part of the prelude that the carried modules can supply.

pub use crate::{
    alloc::{flags::*, Box, KBox, KVBox, KVVec, KVec, VBox, VVec, Vec},
    build_assert::{build_assert, build_error, const_assert, static_assert},
    error::{code::*, Error, Result},
    init::InPlaceInit,
    str::CStrExt as _,
    ThisModule,
};
pub use crate::{current, dev_err, dev_info, dev_warn, pr_err, pr_warn, try_init, try_pin_init};
pub use core::pin::Pin;
pub use ffi::*;
pub use macros::{export, fmt, kunit_tests, module};
pub use pin_init::{init, pin_data, pin_init, pinned_drop, InPlaceWrite, Init, PinInit, Zeroable};
