// SPDX-License-Identifier: GPL-2.0

//! The drivers that are measured, and a board for each.

use lcd_rig::{cache, Board, Guest, Module};
use lcd_sim::{nt7108, Nt7108, Pin};

/// Drivers of one class are compared with each other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Spi,
    TwoChips,
    Text,
    Backpack,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contender {
    St7565,
    Ssd1805,
    Ssd130x,
    Nt7108,
    Agm1264k,
    St7066u,
    Hd44780,
    St7066uI2c,
    Hd44780I2c,
}

/// An instruction takes a nanosecond, and the clock jumps over idle time.
const ICOUNT: [&str; 2] = ["-icount", "shift=0,sleep=off"];

/// These two threads of the kernel's would wake in most windows, for 10 000 to 30 000 instructions.
const WITHOUT_HOUSEKEEPING: &str = "damon_stat.enabled=0 sysctl.vm.compaction_proactiveness=0";

const WITHOUT_REFRESH: &str = "&lcd { refresh-ms = <0>; };";

const AS_SH1106: &str = "&lcd { compatible = \"sinowealth,sh1106\"; solomon,width = <128>;
    solomon,height = <64>; solomon,page-offset = <0>; };";

const AS_HD44780: &str = "&lcd { compatible = \"hit,hd44780\";
    display-width-chars = <16>; display-height-chars = <2>; };";

/// fbtft calls E `wr` and asserts it by writing 0. Its `aux` lines are the two selects and R/W.
const AS_AGM1264K: &str = "&lcd { compatible = \"displaytronic,fb_agm1264k-fl\"; buswidth = <8>;
    db-gpios = <&gpio 5 0>, <&gpio 6 0>, <&gpio 12 0>, <&gpio 13 0>,
               <&gpio 16 0>, <&gpio 19 0>, <&gpio 20 0>, <&gpio 21 0>;
    dc-gpios = <&gpio 24 0>; wr-gpios = <&gpio 23 GPIO_ACTIVE_LOW>;
    aux-gpios = <&gpio 22 0>, <&gpio 27 0>, <&gpio 4 0>;
    /delete-property/ data-gpios; /delete-property/ rs-gpios;
    /delete-property/ enable-gpios; /delete-property/ cs-gpios; };";

impl Contender {
    /// Within a class, ours come first.
    pub const ALL: [Self; 9] = [
        Self::St7565,
        Self::Ssd1805,
        Self::Ssd130x,
        Self::Nt7108,
        Self::Agm1264k,
        Self::St7066u,
        Self::Hd44780,
        Self::St7066uI2c,
        Self::Hd44780I2c,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::St7565 => "st7565",
            Self::Ssd1805 => "ssd1805",
            Self::Ssd130x => "ssd130x",
            Self::Nt7108 => "nt7108",
            Self::Agm1264k => "fb_agm1264k-fl",
            Self::St7066u => "st7066u",
            Self::Hd44780 => "hd44780",
            Self::St7066uI2c => "st7066u-i2c",
            Self::Hd44780I2c => "hd44780-i2c",
        }
    }

    pub fn class(self) -> Class {
        match self {
            Self::St7565 | Self::Ssd1805 | Self::Ssd130x => Class::Spi,
            Self::Nt7108 | Self::Agm1264k => Class::TwoChips,
            Self::St7066u | Self::Hd44780 => Class::Text,
            Self::St7066uI2c | Self::Hd44780I2c => Class::Backpack,
        }
    }

    pub fn is_ours(self) -> bool {
        !matches!(
            self,
            Self::Ssd130x | Self::Agm1264k | Self::Hd44780 | Self::Hd44780I2c
        )
    }

    /// Boots a board with this driver alone, and with the console on its panel.
    pub fn boot(self) -> Guest {
        let (module, tree) = match self {
            Self::St7565 => (Module::rx12864a1(), WITHOUT_REFRESH),
            Self::Ssd1805 => (Module::pe12864lrf(), WITHOUT_REFRESH),
            Self::Ssd130x => (Module::rx12864a1().lenient(), AS_SH1106),
            Self::Nt7108 => (Module::ge_g12864a(), WITHOUT_REFRESH),
            Self::Agm1264k => (agm1264k().lenient(), AS_AGM1264K),
            Self::St7066u => (Module::rc1602b(), WITHOUT_REFRESH),
            Self::Hd44780 => (Module::rc1602b().lenient(), AS_HD44780),
            Self::St7066uI2c => (Module::rc1602b_pcf8574(), WITHOUT_REFRESH),
            Self::Hd44780I2c => (Module::rc1602b_on_gpio_expander().lenient(), AS_HD44780),
        };
        let mut board = Board::stock().module(module).tree(tree).fbcon();
        board = board.kernel_arguments(WITHOUT_HOUSEKEEPING);
        for file in ["meter.ko", "fbtft.ko", "fb_agm1264k-fl.ko"] {
            board = board.copy(cache().join("peers/bench").join(file), format!("/{file}"));
        }
        let board = board.allow_log("using dummy regulator");
        let guest = board.qemu_arguments(ICOUNT).boot();
        if self == Self::Agm1264k {
            guest.allow_log("has no spi_device_id");
            guest.sh("insmod /fbtft.ko && insmod /fb_agm1264k-fl.ko");
        }
        guest
    }
}

/// The same chips behind positive glass, which is all that fbtft's driver knows.
fn agm1264k() -> Module {
    let config = nt7108::Config {
        negative: false,
        ..nt7108::Config::ge_g12864a()
    };
    let module = Module::ge_g12864a().wire(Pin::Rw, 4);
    module.model(move |board| Nt7108::new(config, board))
}
