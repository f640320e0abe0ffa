// SPDX-License-Identifier: GPL-2.0

//! The table of modules. To add one, add its row here and its compatible to
//! `dt-bindings/display/panel/sitronix,st7272a.yaml`.

use core::ffi::CStr;
use lcd_portable::module::{
    Glass,
    Module, //
};

/// Every compatible of this driver, with its row.
#[rustfmt::skip]
pub(crate) const MODULES: &[(&CStr, Module<Pinout>)] = &[
    (c"sitronix,st7272a", Module { config: Pinout::WithSerialPins, glass: Glass::UNKNOWN }),
    (c"raystar,rfc350x", Module { config: Pinout::VideoOnly, glass: Glass { size_mm: (70, 53), ..Glass::UNKNOWN } }),
];

/// Which of the chip's pins a module brings out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pinout {
    /// Neither the serial port nor the pin that selects serial RGB is connected.
    VideoOnly,
    /// Both may be connected.
    WithSerialPins,
}
