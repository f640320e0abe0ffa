// SPDX-License-Identifier: GPL-2.0

//! The text screen and the ST7066U's controller, against the simulator on a virtual clock.

mod alphabets;
mod backpacks;
mod characters;
mod display;
mod encodings;
mod escapes;
mod layouts;
mod on_i2c;
mod pictures;
mod properties;
mod repair;
mod serial_chips;
mod terminals;
mod traffic;
