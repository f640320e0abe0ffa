// SPDX-License-Identifier: GPL-2.0

//! The table of modules. To add one, add its row here and its compatible to
//! `dt-bindings/display/sitronix,st7565p.yaml`.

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
    settings::Bias::{
        self,
        Ninth,
        Seventh, //
    },
    st7565::{
        Config,
        Variant::{
            self,
            Nt7534,
            St7565p,
            Uc1701, //
        }, //
    }, //
};

/// Every compatible of this driver, with its row. The manual's list of modules has the sources of each.
#[rustfmt::skip]
pub(crate) const MODULES: &[(&CStr, Module<Config>)] = &[
    (c"sitronix,st7565p", Module { config: Config::GENERIC, glass: Glass::UNKNOWN }),
    (c"raystar,rx12864a1", RX12864A1),
    (c"electronic-assembly,dogs102", DOGS102),

    //                                                       reverse: offset:
    //                                   chip     size       seg,com  col,row   bias,    ratio, contrast
    (c"adafruit,lm6059",             row(St7565p, (128, 64), (0, 1),  (1, 32), (Seventh, 6, 24))),
    (c"bigtreetech,mini12864",       row(Uc1701,  (128, 64), (0, 1),  (0, 0),  (Ninth,   3, 63))),
    (c"eastrising,erc12864-1",       row(St7565p, (128, 64), (0, 1),  (0, 0),  (Ninth,   7, 5))),
    (c"electronic-assembly,dogl128", row(St7565p, (128, 64), (1, 0),  (4, 0),  (Ninth,   7, 16))),
    (c"electronic-assembly,dogm128", row(St7565p, (128, 64), (1, 0),  (4, 0),  (Ninth,   7, 22))),
    (c"electronic-assembly,dogm132", row(St7565p, (132, 32), (1, 0),  (0, 0),  (Ninth,   3, 31))),
    (c"fysetc,mini12864",            row(Uc1701,  (128, 64), (0, 1),  (0, 0),  (Ninth,   3, 63))),
    (c"gmg,gmg12864-06d",            row(St7565p, (128, 64), (0, 1),  (0, 0),  (Ninth,   7, 5))),
    (c"jlx,jlx12864",                row(St7565p, (128, 64), (1, 0),  (0, 0),  (Seventh, 3, 10))),
    (c"lx,lx12864",                  row(St7565p, (128, 64), (0, 1),  (1, 32), (Ninth,   7, 8))),
    (c"mks,mini12864",               row(Uc1701,  (128, 64), (0, 1),  (0, 0),  (Ninth,   3, 40))),
    (c"newhaven,nhd-c12832",         row(St7565p, (128, 32), (1, 0),  (0, 0),  (Ninth,   3, 10))),
    (c"newhaven,nhd-c12864a1z",      row(St7565p, (128, 64), (0, 1),  (0, 0),  (Ninth,   6, 17))),
    (c"pimoroni,gfx-hat",            row(St7565p, (128, 64), (0, 1),  (0, 0),  (Seventh, 3, 58))),
    (c"tg,tg12864r",                 row(Nt7534,  (128, 64), (0, 1),  (1, 32), (Seventh, 7, 9))),
    (c"turnigy,9x-lcd",              row(St7565p, (128, 64), (1, 0),  (0, 0),  (Ninth,   5, 34))),
];

/// Its datasheet gives a Vop of 9.5 V, and no figure for other temperatures.
pub(crate) const RX12864A1: Module<Config> = Module {
    config: Config {
        common: paged::Config::module(Level::Millivolts(9500)),
        resistor_ratio: Some(5),
        ..Config::GENERIC
    },
    glass: Glass {
        size_mm: (50, 27),
        ..Glass::UNKNOWN
    },
};

const DOGS102: Module<Config> = {
    let mut module = row(Uc1701, (102, 64), (1, 0), (30, 0), (Ninth, 7, 16));
    module.config.steep_compensation = true;
    module
};

/// Makes the row of a module whose datasheet we have not seen. Each argument is the default of the
/// property with that name.
const fn row(
    chip: Variant,
    (width, height): (u32, u32),
    (segment_reverse, common_reverse): (u8, u8),
    (column_offset, row_offset): (u32, u32),
    (bias, resistor_ratio, contrast): (Bias, u32, u8),
) -> Module<Config> {
    let common = paged::Config {
        width: Some(width),
        height: Some(height),
        column_offset,
        row_offset,
        segment_reverse: segment_reverse == 1,
        common_reverse: common_reverse == 1,
        bias,
        default_level: Some(Level::Contrast(contrast)),
        ..paged::Config::GENERIC
    };
    Module {
        config: Config {
            common,
            variant: chip,
            resistor_ratio: Some(resistor_ratio),
            ..Config::GENERIC
        },
        glass: Glass::UNKNOWN,
    }
}
