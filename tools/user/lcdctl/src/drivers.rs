// SPDX-License-Identifier: GPL-2.0

//! The drivers that this tool knows.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Glass {
    Monochrome,
    Characters,
    /// Fed by the SoC's display controller, and so without a card of its own.
    Colour,
}

pub struct Driver {
    /// As in sysfs and for `modprobe`.
    pub name: &'static str,
    pub glass: Glass,
    /// The compatible of the module that our overlays describe.
    pub module: &'static str,
    pub generics: &'static [&'static str],
    /// Whether the Raspberry Pi overlays take `vop_uv`, `contrast` and `bias`.
    pub tuning_parameters: bool,
    /// The GPIO properties whose pins are active low.
    pub active_low: &'static [&'static str],
}

pub static DRIVERS: [Driver; 5] = [
    Driver {
        name: "st7565",
        glass: Glass::Monochrome,
        module: "raystar,rx12864a1",
        generics: &["sitronix,st7565p"],
        tuning_parameters: true,
        active_low: &["reset-gpios", "cs-gpios", "wr-gpios", "rd-gpios"],
    },
    Driver {
        name: "ssd1805",
        glass: Glass::Monochrome,
        module: "powertip,pe12864lrf-028",
        generics: &["solomon,ssd1805"],
        tuning_parameters: true,
        active_low: &["reset-gpios"],
    },
    Driver {
        name: "nt7108",
        glass: Glass::Monochrome,
        module: "gleichmann,ge-g12864a",
        generics: &["neotec,nt7108"],
        tuning_parameters: false,
        active_low: &["reset-gpios"],
    },
    Driver {
        name: "st7066u",
        glass: Glass::Characters,
        module: "raystar,rc1602b",
        generics: &["sitronix,st7066u", "sitronix,st7032", "aip,aip31068"],
        tuning_parameters: false,
        active_low: &[],
    },
    Driver {
        name: "panel-st7272a",
        glass: Glass::Colour,
        module: "raystar,rfc350x",
        generics: &["sitronix,st7272a"],
        tuning_parameters: false,
        active_low: &["reset-gpios"],
    },
];

impl Driver {
    pub fn named(name: &str) -> Option<&'static Self> {
        DRIVERS.iter().find(|driver| driver.name == name)
    }

    /// Returns the driver for a node with these compatibles.
    pub fn matching(compatibles: &[String]) -> Option<&'static Self> {
        let matches = |driver: &&Self| {
            (compatibles.iter())
                .any(|name| name == driver.module || driver.generics.contains(&&**name))
        };
        DRIVERS.iter().find(matches)
    }
}
