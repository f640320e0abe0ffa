// SPDX-License-Identifier: GPL-2.0

//! The entry point for libFuzzer.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| lcd_fuzz::check(input));
