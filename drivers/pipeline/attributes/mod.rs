// SPDX-License-Identifier: GPL-2.0

//! The files in a panel's sysfs directory. Each exists only where the hardware can do it.

pub(crate) mod general;
pub(crate) mod graphic;
