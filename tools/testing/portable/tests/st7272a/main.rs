// SPDX-License-Identifier: GPL-2.0

//! The ST7272A's timing limits, and its power sequence against a virtual clock.

mod bench;
mod power;
mod timing;
