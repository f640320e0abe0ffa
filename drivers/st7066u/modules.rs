// SPDX-License-Identifier: GPL-2.0

//! The module table.

use kernel::of;
use lcd_abstractions::bus::i2c;
use lcd_pipeline::{
    probe::Glass,
    vop::Limits, //
};
use lcd_portable::{
    st7066u::{
        Board,
        DriveProperties,
        Properties, //
    },
    text::Rom,
    vop, //
};

/// How a module is reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Interface {
    /// By GPIOs, or on I2C by a backpack, which is this one unless the node names another.
    Parallel(Board),
    /// The chip is on I2C itself.
    Serial,
}

/// A row of the table.
pub(crate) struct Module {
    pub(crate) defaults: Properties,
    /// Whether the size in `defaults` counts. If not, the device tree must give one.
    pub(crate) has_size: bool,
    pub(crate) interface: Interface,
    pub(crate) glass: Glass,
    /// For a `vop-supply`, unless the chip makes Vop itself.
    pub(crate) vop: Option<Limits>,
}

const GENERIC: Module = Module {
    defaults: Properties::generic(16, 2),
    has_size: false,
    interface: Interface::Parallel(Board::Pcf8574),
    glass: Glass::UNKNOWN,
    vop: Some(Limits {
        range: vop::Range::spanning(0, 13_000),
        typical_mv: None,
    }),
};

const RC1602B: Module = Module {
    defaults: Properties::RC1602B,
    has_size: true,
    glass: Glass {
        size_mm: (56, 12),
        curve: Some(&vop::RC1602B_CURVE),
    },
    vop: Some(Limits {
        range: vop::RC1602B_RANGE,
        typical_mv: Some(3700),
    }),
    ..GENERIC
};

const AIP31068: Module = Module {
    interface: Interface::Serial,
    ..GENERIC
};

const ST7032: Module = Module {
    defaults: Properties {
        rom: Rom::Kana,
        drive: Some(DriveProperties::USUAL),
        ..GENERIC.defaults
    },
    vop: None,
    ..AIP31068
};

/// 16x2 glass with ROM 0A.
const fn usual(interface: Interface) -> Module {
    Module {
        has_size: true,
        interface,
        ..GENERIC
    }
}

const ADAFRUIT_BACKPACK: Module = usual(Interface::Parallel(Board::Mcp23008));
const ADAFRUIT_PLATE: Module = usual(Interface::Parallel(Board::Mcp23017));
const GROVE: Module = usual(Interface::Serial);

#[rustfmt::skip]
kernel::of_device_table!(
    OF_TABLE,
    Module,
    [
        (of::DeviceId::new(c"raystar,rc1602b"), RC1602B),
        (of::DeviceId::new(c"sitronix,st7066u"), GENERIC),
        (of::DeviceId::new(c"adafruit,lcd-backpack"), ADAFRUIT_BACKPACK),
        (of::DeviceId::new(c"adafruit,rgb-lcd-plate"), ADAFRUIT_PLATE),
        (of::DeviceId::new(c"aip,aip31068"), AIP31068),
        (of::DeviceId::new(c"seeed,grove-lcd"), GROVE),
        (of::DeviceId::new(c"sitronix,st7032"), ST7032),
    ]
);

// Unlike SPI, I2C finds a driver's module by the compatible.
kernel::module_device_table!(
    "i2c",
    i2c::DeviceId,
    I2C_TABLE,
    @none,
    [i2c::DeviceId::new(c"st7066u")]
);

pub(crate) const COMPATIBLES: of::IdTable<Module> = &OF_TABLE;
pub(crate) const I2C_NAMES: i2c::IdTable = &I2C_TABLE;
