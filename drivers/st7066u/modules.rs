// SPDX-License-Identifier: GPL-2.0

//! The table of modules. To add one, add its row here and its compatible to the binding of its chip
//! in `dt-bindings/display`.

use core::ffi::CStr;
use lcd_portable::{
    config::Polarity,
    module::{
        Glass,
        Module, //
    },
    st7066u::{
        BackpackModel,
        DriveConfig,
        TextConfig, //
    },
    text::Rom,
    vop::{
        Curve,
        Limits,
        Range, //
    }, //
};

/// Every compatible of this driver, with its row.
#[rustfmt::skip]
pub(crate) const MODULES: &[(&CStr, Module<Defaults>)] = &[
    (c"sitronix,st7066u", GENERIC),
    (c"aip,aip31068", AIP31068),
    (c"sitronix,st7032", ST7032),
    (c"raystar,rc1602b", RC1602B),
    (c"adafruit,lcd-backpack", row(16, 2, Interface::Parallel(BackpackModel::Mcp23008))),
    (c"adafruit,rgb-lcd-plate", row(16, 2, Interface::Parallel(BackpackModel::Mcp23017))),
    (c"seeed,grove-lcd", row(16, 2, Interface::Serial)),
];

/// What a row says about a module's controller.
#[derive(Clone, Copy)]
pub(crate) struct Defaults {
    pub(crate) text: TextConfig,
    /// Whether the size in `text` counts. If not, the device tree must give one.
    pub(crate) has_size: bool,
    pub(crate) interface: Interface,
}

/// How a module is reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Interface {
    /// It is on GPIOs, or on I2C behind a backpack, which is this one unless the node names another.
    Parallel(BackpackModel),
    /// The chip is on I2C itself.
    Serial,
}

const GENERIC: Module<Defaults> = {
    let mut module = row(16, 2, Interface::Parallel(BackpackModel::Pcf8574));
    module.config.has_size = false;
    module
};

const AIP31068: Module<Defaults> = {
    let mut module = GENERIC;
    module.config.interface = Interface::Serial;
    module
};

const ST7032: Module<Defaults> = {
    let mut module = AIP31068;
    module.config.text.rom = Rom::Kana;
    module.config.text.drive = Some(DriveConfig::USUAL);
    module.glass.vop = None;
    module
};

/// Its datasheet gives the curve's cold end as a most and its hot end as a least, so they are also
/// the limits of Vop.
pub(crate) const RC1602B: Module<Defaults> = Module {
    config: Defaults {
        text: TextConfig {
            rom: Rom::European,
            polarity: Polarity::Negative,
            ..TextConfig::generic(16, 2)
        },
        has_size: true,
        ..GENERIC.config
    },
    glass: Glass {
        size_mm: (56, 12),
        curve: Some(&Curve::of_three([
            (-20_000, 5_200_000),
            (25_000, 3_700_000),
            (70_000, 3_200_000),
        ])),
        vop: Some(Limits {
            range: Range::spanning(3_200, 5_200),
            typical_mv: Some(3700),
        }),
    },
};

/// Makes the row of a module that has the ROM 0A, and whose Vop comes from the board.
const fn row(columns: u32, rows: u32, interface: Interface) -> Module<Defaults> {
    Module {
        config: Defaults {
            text: TextConfig::generic(columns, rows),
            has_size: true,
            interface,
        },
        glass: Glass {
            vop: Some(Limits {
                range: Range::spanning(0, 13_000),
                typical_mv: None,
            }),
            ..Glass::UNKNOWN
        },
    }
}
