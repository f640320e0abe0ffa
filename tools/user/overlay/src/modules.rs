// SPDX-License-Identifier: GPL-2.0

//! The modules that `lcdctl enable` knows.

use crate::{
    board::Header,
    pinouts::{self, Pinout},
    values::Settings,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    Gpio,
    Spi,
    I2c,
    Rgb,
}

/// A module on one bus.
///
/// Another module on a known controller needs no overlay of its own. Its row names the overlay that
/// has its wiring, and `compatible` takes the place of that overlay's first one.
#[derive(Clone, Copy, Debug)]
pub struct Module {
    pub name: &'static str,
    pub title: &'static str,
    pub compatible: &'static str,
    pub overlay: &'static str,
    pub bus: Bus,
    /// It may be empty. The wiring is then given by the names of the signals.
    pub pinout: Pinout,
    /// Parameters that hold unless the user gives them. Those for pins are a Pi's.
    pub presets: &'static [(&'static str, &'static str)],
    /// The highest `column_offset`: how many of the chip's 132 columns the glass leaves unused.
    pub spare_columns: u32,
}

const fn row(
    name: &'static str,
    title: &'static str,
    compatible: &'static str,
    overlay: &'static str,
    bus: Bus,
    pinout: Pinout,
) -> Module {
    Module {
        name,
        title,
        compatible,
        overlay,
        bus,
        pinout,
        presets: &[],
        spare_columns: 4,
    }
}

/// Other glass on an ST7565P or a relative, on SPI.
const fn spi(name: &'static str, title: &'static str, compatible: &'static str) -> Module {
    row(
        name,
        title,
        compatible,
        "rx12864a1",
        Bus::Spi,
        pinouts::ANY_SPI,
    )
}

/// Other glass on an ST7066U or a relative, on a backpack.
const fn backpack(name: &'static str, title: &'static str, compatible: &'static str) -> Module {
    row(
        name,
        title,
        compatible,
        "rc1602b-pcf8574",
        Bus::I2c,
        pinouts::BACKPACK,
    )
}

const SIZE_16X2: &[(&str, &str)] = &[("display_width", "16"), ("display_height", "2")];
const AT_20: &[(&str, &str)] = &[("addr", "0x20")];
const GFX_HAT: &[(&str, &str)] = &[
    ("dc_pin", "6"),
    ("reset_pin", "5"),
    ("speed", "1000000"),
    ("backlight", "off"),
];

/// Other names for the pins of a text module on GPIOs, as in Raspberry Pi's `hd44780-lcd` overlay.
pub const ALIASES: [(&str, &str); 7] = [
    ("pin_d4", "d4_pin"),
    ("pin_d5", "d5_pin"),
    ("pin_d6", "d6_pin"),
    ("pin_d7", "d7_pin"),
    ("pin_rs", "rs_pin"),
    ("pin_en", "enable_pin"),
    ("pin_bl", "backlight_pin"),
];

#[rustfmt::skip]
pub static MODULES: &[Module] = &[
    row("ge-g12864a", "GE-G12864A on eight data lines", "gleichmann,ge-g12864a", "ge-g12864a", Bus::Gpio, pinouts::GE_G12864A),
    row("pe12864lrf", "PE12864LRF-028 on SPI", "powertip,pe12864lrf-028", "pe12864lrf", Bus::Spi, pinouts::PE12864LRF),
    row("rc1602b", "RC1602B on four data lines", "raystar,rc1602b", "rc1602b", Bus::Gpio, pinouts::RC1602B),
    row("rc1602b-8bit", "RC1602B on eight data lines", "raystar,rc1602b", "rc1602b-8bit", Bus::Gpio, pinouts::RC1602B),
    row("rc1602b-pcf8574", "RC1602B on an I2C backpack", "raystar,rc1602b", "rc1602b-pcf8574", Bus::I2c, pinouts::BACKPACK),
    row("rfc350x", "RFC350X with 16 or 18-bit colour", "raystar,rfc350x", "rfc350x", Bus::Rgb, pinouts::RFC350X),
    row("rfc350x-24bit", "RFC350X with 24-bit colour", "raystar,rfc350x", "rfc350x-24bit", Bus::Rgb, pinouts::RFC350X),
    row("rx12864a1", "RX12864A1 on SPI", "raystar,rx12864a1", "rx12864a1", Bus::Spi, pinouts::RX12864A1),
    row("rx12864a1-6800", "RX12864A1 on its 6800 bus", "raystar,rx12864a1", "rx12864a1-6800", Bus::Gpio, pinouts::RX12864A1),
    row("rx12864a1-8080", "RX12864A1 on its 8080 bus", "raystar,rx12864a1", "rx12864a1-8080", Bus::Gpio, pinouts::RX12864A1),

    row("st7066u", "HD44780-type text on four data lines", "sitronix,st7066u", "rc1602b", Bus::Gpio, pinouts::ANY_WITH_VO).with(SIZE_16X2),
    row("text40x4", "40x4 text on four data lines", "sitronix,st7066u", "text40x4", Bus::Gpio, pinouts::ANY_WITH_VO),
    backpack("st7066u-pcf8574", "HD44780-type text on an I2C backpack", "sitronix,st7066u").with(SIZE_16X2),
    backpack("adafruit-backpack", "Adafruit I2C backpack", "adafruit,lcd-backpack").with(AT_20),
    backpack("adafruit-plate", "Adafruit RGB LCD plate", "adafruit,rgb-lcd-plate").with(AT_20),
    row("aip31068", "AIP31068 text on I2C", "aip,aip31068", "aip31068", Bus::I2c, pinouts::ANY_I2C),
    row("grove-lcd", "Grove LCD on I2C", "seeed,grove-lcd", "aip31068", Bus::I2c, pinouts::ANY_I2C),
    row("st7032", "ST7032 text on I2C", "sitronix,st7032", "st7032", Bus::I2c, pinouts::ANY_I2C),

    spi("adafruit-st7565", "Adafruit ST7565 (LM6059) on SPI", "adafruit,lm6059"),
    spi("btt-mini12864", "BigTreeTech Mini12864 on SPI", "bigtreetech,mini12864"),
    spi("dogl128", "EA DOGL128 on SPI", "electronic-assembly,dogl128"),
    spi("dogm128", "EA DOGM128 on SPI", "electronic-assembly,dogm128"),
    spi("dogm132", "EA DOGM132 on SPI", "electronic-assembly,dogm132").wide(132),
    spi("dogs102", "EA DOGS102 on SPI", "electronic-assembly,dogs102").wide(102),
    spi("erc12864-1", "ERC12864-1 on SPI", "eastrising,erc12864-1"),
    spi("fysetc-mini12864", "Fysetc Mini12864 on SPI", "fysetc,mini12864"),
    spi("gfx-hat", "Pimoroni GFX HAT", "pimoroni,gfx-hat").with(GFX_HAT),
    spi("gmg12864-06d", "GMG12864-06D on SPI", "gmg,gmg12864-06d"),
    spi("jlx12864", "JLX12864 on SPI", "jlx,jlx12864"),
    spi("lx12864", "LX12864 on SPI", "lx,lx12864"),
    spi("mks-mini12864", "MKS Mini12864 on SPI", "mks,mini12864"),
    spi("nhd-c12832", "NHD-C12832 on SPI", "newhaven,nhd-c12832"),
    spi("nhd-c12864a1z", "NHD-C12864A1Z on SPI", "newhaven,nhd-c12864a1z"),
    spi("tg12864r", "TG12864R on SPI", "tg,tg12864r"),
    row("turnigy-9x", "Turnigy 9x glass on its 6800 bus", "turnigy,9x-lcd", "rx12864a1-6800", Bus::Gpio, pinouts::ANY_PARALLEL),

    row("cfag12864b", "CFAG12864B on eight data lines", "crystalfontz,cfag12864b", "ge-g12864a", Bus::Gpio, pinouts::ANY_WITH_VO).with(&[("cs_active_low", "on")]),
    row("erm19264", "ERM19264 on eight data lines", "eastrising,erm19264", "erm19264", Bus::Gpio, pinouts::ANY_WITH_VO),
    row("wg12864a", "WG12864A on eight data lines", "winstar,wg12864a", "ge-g12864a", Bus::Gpio, pinouts::ANY_WITH_VO),
];

/// The ends of the names of overlays that are for some models of Pi only.
pub const VARIANTS: [&str; 2] = ["-pi4", "-pi5"];

impl Module {
    const fn with(self, presets: &'static [(&'static str, &'static str)]) -> Self {
        Self { presets, ..self }
    }

    const fn wide(self, columns: u32) -> Self {
        Self {
            spare_columns: 132 - columns,
            ..self
        }
    }

    /// The user's settings over the presets that this board can take.
    pub fn completed(&self, settings: &Settings, header: Header) -> Settings {
        let presets = self.presets.iter();
        let presets = presets.filter(|(name, _)| header == Header::Pi || !name.ends_with("_pin"));
        let presets = presets.map(|&(name, value)| (name.into(), value.into()));
        presets.chain(settings.clone()).collect()
    }

    /// The usual name of a parameter that has two.
    pub fn canonical<'a>(&self, name: &'a str) -> &'a str {
        let alias = ALIASES.iter().find(|it| it.0 == name);
        alias
            .filter(|_| self.overlay == "rc1602b")
            .map_or(name, |it| it.1)
    }

    /// The module that a name such as `rfc350x-pi4` stands for, and the name's variant, if any.
    pub fn named(name: &str) -> Option<(&'static Self, &'static str)> {
        let name = name.to_lowercase();
        let variant = VARIANTS.into_iter().find(|end| name.ends_with(end));
        let variant = variant.unwrap_or_default();
        let name = name.strip_suffix(variant)?;
        Some((MODULES.iter().find(|it| it.name == name)?, variant))
    }
}
