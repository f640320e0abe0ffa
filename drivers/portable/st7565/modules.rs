// SPDX-License-Identifier: GPL-2.0

//! The rows of other makers' glass. `Documentation/modules.md` has the sources of each.

use super::{
    Config,
    Variant::{
        Nt7534,
        Uc1701, //
    }, //
};
use crate::{
    paged::{
        self,
        Level, //
    },
    settings::Bias::{
        self,
        Ninth,
        Seventh, //
    }, //
};

/// Makes a row from the size; `segment-reverse` and `common-reverse`; the offsets in columns and
/// rows; and the bias, resistor ratio and contrast.
const fn row(
    (width, height): (u32, u32),
    (segment_reverse, common_reverse): (u8, u8),
    (column_offset, row_offset): (u32, u32),
    (bias, ratio, contrast): (Bias, u32, u8),
) -> Config {
    Config {
        common: paged::Config {
            width: Some(width),
            height: Some(height),
            column_offset,
            row_offset,
            segment_reverse: segment_reverse == 1,
            common_reverse: common_reverse == 1,
            bias,
            default_level: Some(Level::Contrast(contrast)),
            ..paged::Config::GENERIC
        },
        resistor_ratio: Some(ratio),
        ..Config::GENERIC
    }
}

/// Electronic Assembly's DOGM128.
pub const DOGM128: Config = row((128, 64), (1, 0), (4, 0), (Ninth, 7, 22));
/// Its DOGL128.
pub const DOGL128: Config = row((128, 64), (1, 0), (4, 0), (Ninth, 7, 16));
/// Its DOGM132.
pub const DOGM132: Config = row((132, 32), (1, 0), (0, 0), (Ninth, 3, 31));
/// Its DOGS102.
pub const DOGS102: Config = Config {
    variant: Uc1701,
    steep_compensation: true,
    ..row((102, 64), (1, 0), (30, 0), (Ninth, 7, 16))
};
/// Newhaven's NHD-C12864A1Z.
pub const NHD_C12864A1Z: Config = row((128, 64), (0, 1), (0, 0), (Ninth, 6, 17));
/// Its NHD-C12832.
pub const NHD_C12832: Config = row((128, 32), (1, 0), (0, 0), (Ninth, 3, 10));
/// The GMG12864-06D.
pub const GMG12864_06D: Config = row((128, 64), (0, 1), (0, 0), (Ninth, 7, 5));
/// EastRising's ERC12864-1.
pub const ERC12864_1: Config = row((128, 64), (0, 1), (0, 0), (Ninth, 7, 5));
/// The Mini12864 of MKS.
pub const MKS_MINI12864: Config = Config {
    variant: Uc1701,
    ..row((128, 64), (0, 1), (0, 0), (Ninth, 3, 40))
};
/// That of Fysetc, and of BigTreeTech.
pub const FYSETC_MINI12864: Config = Config {
    variant: Uc1701,
    ..row((128, 64), (0, 1), (0, 0), (Ninth, 3, 63))
};
/// Pimoroni's GFX HAT.
pub const GFX_HAT: Config = row((128, 64), (0, 1), (0, 0), (Seventh, 3, 58));
/// The JLX12864.
pub const JLX12864: Config = row((128, 64), (1, 0), (0, 0), (Seventh, 3, 10));
/// The glass of the Turnigy 9x.
pub const TURNIGY_9X: Config = row((128, 64), (1, 0), (0, 0), (Ninth, 5, 34));
/// The LM6059, which Adafruit sells as its ST7565.
pub const LM6059: Config = row((128, 64), (0, 1), (1, 32), (Seventh, 6, 24));
/// The LX12864.
pub const LX12864: Config = row((128, 64), (0, 1), (1, 32), (Ninth, 7, 8));
/// The TG12864R.
pub const TG12864R: Config = Config {
    variant: Nt7534,
    ..row((128, 64), (0, 1), (1, 32), (Seventh, 7, 9))
};
