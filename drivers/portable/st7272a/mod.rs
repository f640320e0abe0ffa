// SPDX-License-Identifier: GPL-2.0

//! The Sitronix ST7272A, a 320x240 TFT controller with no frame memory.
//!
//! Pixels stream in from the SoC's display controller. What is left for a driver is to say which
//! timing they need, to sequence the power, and on some glass to write a few registers.

pub mod command;
pub mod controller;
pub mod timing;
