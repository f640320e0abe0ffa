// SPDX-License-Identifier: GPL-2.0

//! The drivers' tables of modules, which need nothing of the kernel.

#![expect(dead_code, reason = "only the drivers use all of a table")]

#[path = "../../../../../drivers/nt7108/modules.rs"]
pub mod nt7108;
#[path = "../../../../../drivers/ssd1805/modules.rs"]
pub mod ssd1805;
#[path = "../../../../../drivers/st7066u/modules.rs"]
pub mod st7066u;
#[path = "../../../../../drivers/st7565/modules.rs"]
pub mod st7565;
