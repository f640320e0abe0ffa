// SPDX-License-Identifier: GPL-2.0

//! What the drivers share: the safe code that joins the core to the kernel.

#![forbid(unsafe_code)]

pub mod attributes;
mod canvas;
mod counters;
pub mod display;
pub mod graphic;
pub mod hardware;
mod lamp;
mod lock;
pub mod probe;
pub mod properties;
mod thermostat;
pub mod vop;
pub mod wires;
