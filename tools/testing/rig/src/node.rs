// SPDX-License-Identifier: GPL-2.0

//! Writes the device tree node for a module's wiring.

use crate::{
    address::{gpio_bus, spi_select, SPI_SELECTS},
    module::Module,
    pins::{Line, FIRST_EXPANDER_LINE},
    wiring::Wiring,
};
use lcd_sim::Pin;

const SPI_HZ: u32 = 4_000_000;

/// Hands out the GPIOs that the Raspberry Pi's UART, I2C1 and SPI0 leave free.
pub struct SpareLines {
    gpios: Vec<Line>,
    spi_selects: Vec<Line>,
}

impl SpareLines {
    pub fn new() -> Self {
        let gpios = [0..=1, 4..=6, 12..=16, 18..=31, 34..=42, 44..=53];
        Self {
            gpios: gpios.into_iter().flatten().rev().collect(),
            spi_selects: SPI_SELECTS.into_iter().rev().collect(),
        }
    }

    /// Returns a wiring of the same pins to lines that no earlier one has.
    pub fn take_like(&mut self, wiring: &Wiring) -> Wiring {
        let mut gpio = || self.gpios.pop().expect("the board has run out of GPIOs");
        let mut taken = Wiring::default();
        if wiring.on_spi_controller {
            taken = match self.spi_selects.pop() {
                Some(select) => Wiring::spi(select, gpio()),
                None => Wiring::spi_gpio(gpio(), gpio(), gpio(), gpio()),
            };
        }
        for &(pin, _) in &wiring.pins {
            if !taken.has(pin) {
                taken = taken.with(pin, gpio());
            }
        }
        taken
    }
}

/// A property that lists the lines, or nothing if there are none.
fn gpios(name: &str, lines: impl IntoIterator<Item = Line>, polarity: &str) -> String {
    let specifier = |line: Line| match line.checked_sub(FIRST_EXPANDER_LINE) {
        Some(pin) => format!("<&lcd_expander {pin} GPIO_ACTIVE_{polarity}>"),
        None => format!("<&gpio {line} GPIO_ACTIVE_{polarity}>"),
    };
    let specifiers: Vec<_> = lines.into_iter().map(specifier).collect();
    if specifiers.is_empty() {
        return String::new();
    }
    format!("{name} = {};\n", specifiers.join(", "))
}

/// Returns source for the module's node and all that it refers to. The board's GPIO controller
/// must have the label `gpio`, and its SPI controller `spi`.
pub fn source(label: &str, module: &Module) -> String {
    let wiring = &module.wiring;
    let pin = |name: &str, pin: Pin, polarity: &str| gpios(name, wiring.line(pin), polarity);
    let pins = |name: &str, pin: fn(u8) -> Pin, polarity: &str| {
        gpios(name, (0..8).filter_map(|n| wiring.line(pin(n))), polarity)
    };

    let mut helpers = String::new();
    let mut properties = format!("compatible = \"{}\";\n", module.compatible);
    properties += &pin("reset-gpios", Pin::Reset, "LOW");
    if module.driver == "st7066u" {
        properties += &pin("backlight-gpios", Pin::Backlight, "HIGH");
    } else if wiring.has(Pin::Backlight) {
        let gpio = pin("gpios", Pin::Backlight, "HIGH");
        let name = format!("{label}_backlight");
        helpers += &format!("{name}: {name} {{ compatible = \"gpio-backlight\"; {gpio} }};\n");
        properties += &format!("backlight = <&{name}>;\n");
    }
    if wiring.has(Pin::Vdd) {
        let gpio = pin("gpios", Pin::Vdd, "HIGH");
        let name = format!("{label}_vdd");
        helpers += &format!(
            "{name}: {name} {{ compatible = \"regulator-fixed\"; regulator-name = \"{name}\";
             {gpio} enable-active-high; }};\n"
        );
        properties += &format!("vdd-supply = <&{name}>;\n");
    }

    let on_spi = |select: usize| {
        format!(
            "#address-cells = <1>; #size-cells = <0>; status = \"okay\";
             {label}: display@{select} {{
             reg = <{select}>; spi-max-frequency = <{SPI_HZ}>; {properties} {} }};",
            pin("dc-gpios", Pin::Rs, "HIGH")
        )
    };
    let node = if let Some(bus) = gpio_bus(wiring) {
        let lines = pin("sck-gpios", Pin::Sck, "HIGH")
            + &pin("mosi-gpios", Pin::Mosi, "HIGH")
            + &pin("cs-gpios", Pin::Cs(0), "LOW");
        format!(
            "/ {{ aliases {{ spi{bus} = \"/spi-{bus}\"; }};
             spi-{bus} {{ compatible = \"spi-gpio\"; num-chipselects = <1>; {lines} {} }}; }};",
            on_spi(0)
        )
    } else if wiring.on_spi_controller {
        format!(
            "&gpio {{ rig_spi: rig-spi {{ brcm,pins = <9 10 11>; brcm,function = <4>; }}; }};
             &spi {{ pinctrl-names = \"default\"; pinctrl-0 = <&rig_spi>; {} {} }};",
            gpios("cs-gpios", SPI_SELECTS, "LOW"),
            on_spi(spi_select(wiring))
        )
    } else {
        let selected = if module.driver == "nt7108" {
            "HIGH"
        } else {
            "LOW"
        };
        let enables = [Pin::Enable, Pin::SecondEnable].map(|pin| wiring.line(pin));
        let lines = [
            pins("data-gpios", Pin::Data, "HIGH"),
            pins("cs-gpios", Pin::Cs, selected),
            pin("rs-gpios", Pin::Rs, "HIGH"),
            gpios("enable-gpios", enables.into_iter().flatten(), "HIGH"),
            pin("rw-gpios", Pin::Rw, "HIGH"),
            pin("wr-gpios", Pin::Wr, "LOW"),
            pin("rd-gpios", Pin::Rd, "LOW"),
        ];
        let lines = lines.concat();
        format!("/ {{ {label}: {label} {{ {properties} {lines} }}; }};")
    };
    format!("/ {{ {helpers} }};\n{node}\n")
}
