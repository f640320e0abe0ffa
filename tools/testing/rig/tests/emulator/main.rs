// SPDX-License-Identifier: GPL-2.0

//! Tests that boot a kernel. They are one program, a module a topic, so that it is linked once.

mod failures;
mod faults;
mod fbdev;
mod glass;
mod idle;
mod kernels;
mod lcdctl;
mod manual;
mod modetest;
mod pictures;
mod properties;
mod rig;
mod sim;
mod text;
mod tft;
mod tiny_glass;
mod traffic;
mod voltage;
