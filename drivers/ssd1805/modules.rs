// SPDX-License-Identifier: GPL-2.0

//! The table of modules. To add one, add its row here and its compatible to
//! `dt-bindings/display/solomon,ssd1805.yaml`.

use core::ffi::CStr;
use lcd_portable::{
    module::{
        Glass,
        Module, //
    },
    paged::{
        self,
        Level, //
    },
    settings::Icons,
    ssd1805::Config,
    vop::Curve, //
};

/// Every compatible of this driver, with its row.
#[rustfmt::skip]
pub(crate) const MODULES: &[(&CStr, Module<Config>)] = &[
    (c"solomon,ssd1805", Module { config: Config::GENERIC, glass: Glass::UNKNOWN }),
    (c"powertip,pe12864lrf-028", PE12864LRF),
];

/// Its settings are those of the one program that is known to drive it.
pub(crate) const PE12864LRF: Module<Config> = Module {
    config: Config {
        common: paged::Config::module(Level::Contrast(45)),
        icons: Some(Icons::NONE),
        ..Config::GENERIC
    },
    glass: Glass {
        // This is the size of the dots alone, without the icons above them.
        size_mm: (58, 29),
        curve: Some(&Curve::of_three([
            (-5_000, 9_400_000),
            (25_000, 9_100_000),
            (50_000, 8_900_000),
        ])),
        vop: None,
    },
};
