// SPDX-License-Identifier: GPL-2.0

//! The ST7066U driver: its text device and its card, alone and beside Linux's `hd44780`.

mod boards;
mod characters;
mod device;
mod differences;
mod differential;
mod display;
mod escapes;
mod i2c;
mod layouts;
mod pictures;
mod stream;
mod writer;
