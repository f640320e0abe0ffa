// SPDX-License-Identifier: GPL-2.0

//! The table of modules. To add one, add its row here and its compatible to
//! `dt-bindings/display/neotec,nt7108.yaml`.

use core::ffi::CStr;
use lcd_portable::{
    config::Polarity,
    module::{
        Glass,
        Module, //
    },
    nt7108::Config,
    vop::{
        Curve,
        Limits,
        Range, //
    }, //
};

/// Every compatible of this driver, with its row.
#[rustfmt::skip]
pub(crate) const MODULES: &[(&CStr, Module<Config>)] = &[
    (c"neotec,nt7108", GENERIC),
    (c"gleichmann,ge-g12864a", GE_G12864A),
    (c"crystalfontz,cfag12864b", row(128)),
    (c"eastrising,erm19264", row(192)),
    (c"winstar,wg12864a", row(128)),
];

const GENERIC: Module<Config> = Module {
    config: Config::GENERIC,
    glass: Glass {
        vop: Some(Limits {
            range: Range::spanning(0, 16_700),
            typical_mv: None,
        }),
        ..Glass::UNKNOWN
    },
};

/// Its datasheet gives the curve's cold end as a most and its hot end as a least, so they are also
/// the limits of Vop.
pub(crate) const GE_G12864A: Module<Config> = Module {
    config: Config {
        polarity: Polarity::Negative,
        ..row(128).config
    },
    glass: Glass {
        size_mm: (67, 33),
        curve: Some(&Curve::of_three([
            (-20_000, 10_600_000),
            (25_000, 8_950_000),
            (70_000, 7_600_000),
        ])),
        vop: Some(Limits {
            range: Range::spanning(7_600, 10_600),
            typical_mv: Some(8950),
        }),
    },
};

/// Makes the row of glass that is 64 rows high. How its selects are asserted is a matter of wiring.
const fn row(width: u32) -> Module<Config> {
    Module {
        config: Config {
            width: Some(width),
            height: Some(64),
            ..Config::GENERIC
        },
        ..GENERIC
    }
}
