// SPDX-License-Identifier: GPL-2.0

//! A wrong or missing property fails probe, with one line that names it and says what is expected.

use crate::voltage::SENSOR;
use lcd_rig::Board;

const DATA: &str = "data-gpios = <&gpio 5 0>, <&gpio 6 0>, <&gpio 12 0>, <&gpio 13 0>,
    <&gpio 16 0>, <&gpio 19 0>, <&gpio 20 0>, <&gpio 21 0>; rs-gpios = <&gpio 24 0>;";

/// A node that is right, and changes that each make it wrong.
struct Family {
    driver: &'static str,
    on_spi: bool,
    good: String,
    /// The change, then how the log line goes on after `property `.
    cases: &'static [(&'static str, &'static str)],
}

#[rustfmt::skip]
fn families() -> [Family; 5] {
    let spi = "spi-max-frequency = <4000000>; dc-gpios = <&gpio 24 0>;";
    let enable = "enable-gpios = <&gpio 23 0>;";
    [
        Family {
            driver: "st7565",
            on_spi: true,
            good: format!("compatible = \"raystar,rx12864a1\"; {spi}"),
            cases: &[
                ("/delete-property/ dc-gpios;", "dc-gpios: expected one GPIO"),
                ("fbdev-bits-per-pixel = <24>;", "fbdev-bits-per-pixel: expected 16 or 32"),
                ("dc-gpios = <&gpio 24 0>, <&gpio 4 0>;", "dc-gpios: expected one GPIO"),
                ("dc-gpios = \"24\";", "dc-gpios: expected one GPIO"),
                ("reset-gpios = <&gpio 3 1>;", "reset-gpios: expected a GPIO that exists and is free"),
                ("/delete-property/ spi-max-frequency;", "spi-max-frequency: expected a number from 1 to 20000000"),
                ("spi-max-frequency = <20000001>;", "spi-max-frequency: expected a number from 1 to 20000000"),
                ("spi-cpol;", "spi-cpol: expected with spi-cpha"),
                ("rotation = <45>;", "rotation: expected 0, 90, 180 or 270"),
                ("rotation = <90 0>;", "rotation: expected one 32-bit cell"),
                ("rotation = /bits/ 8 <90>;", "rotation: expected one 32-bit cell"),
                ("rotation;", "rotation: expected one 32-bit cell"),
                ("invert = <0>;", "invert: expected no value"),
                ("dither = \"random\";", "dither: expected one of: none ordered diffusion"),
                ("dither = <1>;", "dither: expected one of"),
                ("dither = [ff fe 00];", "dither: expected one of"),
                ("glass-polarity = \"positive\", \"negative\";", "glass-polarity: expected one of: positive negative"),
                ("refresh-ms = <5>;", "refresh-ms: expected 0, or a number from 100 to 3600000"),
                ("width-mm = <0>;", "width-mm: expected a number from 1 to 1000"),
                ("height-mm = <0xffffffff>;", "height-mm: expected a number from 1 to 1000"),
                ("bias = \"1/5\";", "bias: expected \"1/9\" or \"1/7\""),
                ("bias = <9>;", "bias: expected a ratio such as \"1/9\""),
                ("contrast = <64>;", "contrast: expected a number from 0 to 63"),
                ("contrast = <1>; vop-microvolt = <9000000>;", "contrast: expected only without vop-microvolt"),
                ("vop-microvolt = <9500>;", "vop-microvolt: expected a number from 7058000 to 11550000"),
                ("vop-microvolt = <0xffffffff>;", "vop-microvolt: expected a number from"),
                ("sitronix,resistor-ratio = <7>; contrast = <56>;", "contrast: expected a number from 0 to 55"),
                ("sitronix,resistor-ratio = <8>;", "sitronix,resistor-ratio: expected a number from 0 to 7"),
                ("sitronix,booster-ratio = <5>;", "sitronix,booster-ratio: expected at most 4"),
                ("sitronix,booster-ratio = <5>; vdd-supply = <&fixed>;", "sitronix,booster-ratio: expected at most 4"),
                ("sitronix,external-resistors-ohms = <0 1>;", "sitronix,external-resistors-ohms: expected <Ra Rb>"),
                ("sitronix,external-resistors-ohms = <1 0xffffffff>;", "sitronix,external-resistors-ohms: expected <Ra Rb>"),
                ("column-offset = <5>;", "column-offset: expected a number from 0 to 4"),
                ("row-offset = <64>;", "row-offset: expected a number from 0 to 63"),
                ("sitronix,chip = \"st7920\";", "sitronix,chip: expected one of: st7565p uc1701 nt7534 splc501"),
                ("sitronix,steep-compensation = <1>;", "sitronix,steep-compensation: expected 0, as only the UC1701"),
                ("segment-reverse = <2>;", "segment-reverse: expected a number from 0 to 1"),
                ("common-reverse;", "common-reverse: expected a number from 0 to 1"),
                ("display-width-pixels = <133>;", "display-width-pixels: expected a number from 1 to 132"),
                ("display-height-pixels = <0>;", "display-height-pixels: expected a number from 1 to 64"),
                ("compatible = \"sitronix,st7565p\"; contrast = <1>;", "display-width-pixels: expected a number"),
                ("vop-supply = <&fixed>;", "vop-supply: expected only for a controller that does not make Vop"),
                ("backlight = <0>;", "backlight: expected a backlight"),
                ("vdd-supply;", "vdd-supply: expected a regulator"),
                ("thermal-zone = \"nowhere\";", "thermal-zone: expected the name of an enabled node in /thermal-zones"),
                ("thermal-zone = \"unused\";", "thermal-zone: expected the name of an enabled node in /thermal-zones"),
                ("thermal-zone = \"glass\";", "vop-temperature-curve: expected 2 to 16 pairs"),
                ("io-channels = <&sensor 1>;", "io-channels: expected a temperature channel"),
                ("io-channels = <&sensor 0>; thermal-zone = \"glass\";", "io-channels: expected only without thermal-zone"),
                ("io-channels = <&sensor 0>; vop-temperature-curve = <9 1 3 2>;", "vop-temperature-curve: expected 2 to 16 pairs"),
                ("temperature-poll-ms = <100>;", "temperature-poll-ms: expected only with thermal-zone or io-channels"),
            ],
        },
        Family {
            driver: "ssd1805",
            on_spi: true,
            good: format!("compatible = \"powertip,pe12864lrf-028\"; {spi}"),
            cases: &[
                ("spi-max-frequency = <17000000>;", "spi-max-frequency: expected a number from 1 to 16666666"),
                ("vop-microvolt = <9100000>;", "vop-microvolt: expected only with solomon,vop-calibration"),
                ("thermal-zone = \"glass\";", "thermal-zone: expected only on a panel that has vop_mv"),
                ("solomon,vop-calibration = <1 2 3>;", "solomon,vop-calibration: expected <contrast microvolt contrast microvolt>"),
                ("solomon,vop-calibration = <5 9000000 5 9100000>;", "solomon,vop-calibration: expected two different points"),
                ("solomon,regulator-gain = <8>;", "solomon,regulator-gain: expected a number from 0 to 7"),
                ("solomon,booster-ratio = <6>;", "solomon,booster-ratio: expected a number from 2 to 5"),
                ("solomon,mux-mode = <65>;", "solomon,mux-mode: expected 32, 54, 64 or 68"),
                ("solomon,icons = \"usb\", \"unicorn\";", "solomon,icons: expected names from: antenna"),
                ("solomon,temperature-coefficient = \"1\";", "solomon,temperature-coefficient: expected one of: -0.05"),
            ],
        },
        Family {
            driver: "st7565",
            on_spi: false,
            good: format!("compatible = \"raystar,rx12864a1\"; {DATA} {enable}"),
            cases: &[
                ("/delete-property/ enable-gpios;", "wr-gpios: expected one GPIO for the 8080 bus, or enable-gpios"),
                ("wr-gpios = <&gpio 4 1>;", "enable-gpios: expected only on the 6800 bus"),
                ("rd-gpios = <&gpio 4 1>;", "rd-gpios: expected only on the 8080 bus"),
                ("data-gpios = <&gpio 5 0>;", "data-gpios: expected 8 GPIOs"),
                ("/delete-property/ rs-gpios;", "rs-gpios: expected one GPIO"),
            ],
        },
        Family {
            driver: "nt7108",
            on_spi: false,
            good: format!("compatible = \"gleichmann,ge-g12864a\"; {DATA} {enable} cs-gpios = <&gpio 22 0>, <&gpio 27 0>;"),
            cases: &[
                ("/delete-property/ cs-gpios;", "cs-gpios: expected one GPIO for each 64 columns"),
                ("cs-gpios = <&gpio 22 0>;", "cs-gpios: expected one GPIO for each 64 columns"),
                ("/delete-property/ data-gpios;", "data-gpios: expected 8 GPIOs"),
                ("neotec,level-shifted;", "rw-gpios: expected one GPIO, for neotec,level-shifted"),
                ("neotec,busy-time-us = <0>;", "neotec,busy-time-us: expected a number from 1 to 1000"),
                ("neotec,serialize-chips = <1>;", "neotec,serialize-chips: expected no value"),
                ("display-width-pixels = <193>;", "display-width-pixels: expected a number from 1 to 192"),
                ("vop-microvolt = <9000000>;", "vop-microvolt: expected only with vop-supply"),
                ("vop-supply = <&fixed>;", "vop-supply: expected a regulator that can give a voltage in the glass's range"),
                ("vop-supply = <&fixed>; vop-range-microvolt = <3000000 9000000>;", "vop-range-microvolt: expected <min max>, rising and within"),
            ],
        },
        Family {
            driver: "st7066u",
            on_spi: false,
            good: format!("compatible = \"raystar,rc1602b\"; {DATA} {enable}"),
            cases: &[
                ("data-gpios = <&gpio 5 0>, <&gpio 6 0>;", "data-gpios: expected 4 or 8 GPIOs"),
                ("/delete-property/ enable-gpios;", "enable-gpios: expected one GPIO"),
                ("compatible = \"sitronix,st7066u\";", "display-width-chars: expected a number of characters"),
                ("display-width-chars = <41>;", "display-width-chars: expected a number from 1 to 40"),
                ("display-height-chars = <5>;", "display-height-chars: expected a number from 1 to 4"),
                ("sitronix,split-row;", "sitronix,split-row: expected only on one row"),
                ("enable-gpios = <&gpio 23 0>, <&gpio 22 0>;", "enable-gpios: expected one GPIO, or two for glass of 4 rows"),
                ("compatible = \"seeed,grove-lcd\";", "reg: expected an address, in a node on an I2C bus"),
                ("fbdev-bits-per-pixel = <16>;", "fbdev-bits-per-pixel: expected only on a graphic panel"),
                ("internal-buffer-width = <0>;", "internal-buffer-width: expected a number from 16 to 64"),
                ("sitronix,character-rom = \"a03\";", "sitronix,character-rom: expected one of: 0a 0b a02 cyrillic"),
                ("sitronix,delay-percent = <50>;", "sitronix,delay-percent: expected a number from 100 to 2000"),
                ("sitronix,encoding = \"ebcdic\";", "sitronix,encoding: expected one of: utf-8 raw latin1 cp1252"),
                ("vop-supply = <&fixed>; vop-microvolt = <5000000>;", "vop-microvolt: expected a number from 3300000 to 3300000"),
                ("vop-supply = <&fixed>; io-channels = <&sensor 0>; temperature-poll-ms = <1>;", "temperature-poll-ms: expected a number from 100 to 600000"),
                ("vop-supply = <&fixed>; io-channels = <&sensor 0>; temperature-hysteresis-millicelsius = <20001>;", "temperature-hysteresis-millicelsius: expected a number from 0 to 20000"),
            ],
        },
    ]
}

/// Where QEMU ignores writes and reads zeroes: the registers of the Pi's 3D engine.
const UNUSED_REGISTERS: usize = 0x3fc0_0000;

/// A GPIO chip that leads nowhere, with an SPI bus on two of its lines.
fn chip_and_bus(index: usize) -> String {
    let (at, bus) = (UNUSED_REGISTERS + 8 * index, 100 + index);
    format!(
        r#"/ {{ aliases {{ spi{bus} = "/banged{index}"; }};
        chip{index}: gpio@{at:x} {{ compatible = "brcm,bcm6345-gpio"; reg-names = "dirout", "dat";
            reg = <{at} 4>, <({at} + 4) 4>; gpio-controller; #gpio-cells = <2>; ngpios = <30>;
            taken-hog {{ gpio-hog; gpios = <3 0>; input; }}; }};
        banged{index}: banged{index} {{ #address-cells = <1>; #size-cells = <0>;
            sck-gpios = <&chip{index} 28 0>; mosi-gpios = <&chip{index} 29 0>; cs-gpios = <0>; }}; }};"#
    )
}

/// Each node gets a GPIO chip of its own in place of `&gpio`. Each family's unchanged node
/// must bind, which shows that the changes are what fails.
#[test]
fn each_wrong_property_is_named_once() {
    let mut source = String::new();
    let mut nodes = Vec::new();
    for family in families() {
        let cases = family
            .cases
            .iter()
            .map(|&(change, line)| (change, Some(line)));
        for (change, line) in cases.chain([("", None)]) {
            let index = nodes.len();
            let own = |text: &str| text.replace("&gpio ", &format!("&chip{index} "));
            let good = own(&family.good);
            source += &chip_and_bus(index);
            let (bus, device) = if family.on_spi {
                source += &format!(
                    "&banged{index} {{ compatible = \"spi-gpio\"; n{index}: lcd@0 {{ reg = <0>; {good} }}; }};"
                );
                ("spi", format!("spi{}.0", 100 + index))
            } else {
                source += &format!("/ {{ n{index}: lcd-{index} {{ {good} }}; }};");
                ("platform", format!("lcd-{index}"))
            };
            source += &format!("&n{index} {{ {} }};\n", own(change));
            nodes.push((bus, family.driver, device, change, line));
        }
    }
    let guest = Board::stock()
        .no_coldplug()
        .tree(SENSOR)
        .tree(
            r#"/ { fixed: fixed { compatible = "regulator-fixed"; regulator-name = "fixed";
                regulator-min-microvolt = <3300000>; regulator-max-microvolt = <3300000>; }; };"#,
        )
        .tree(source)
        .boot();
    guest.sh("modprobe -a spi-gpio fixed fake-thermometer");
    guest.sh("for bus in spi platform; do echo 0 >/sys/bus/$bus/drivers_autoprobe; done");
    guest.sh("modprobe -a st7565 ssd1805 nt7108 st7066u");
    guest.allow_log("failed with error");

    let mut wrong = Vec::new();
    for (bus, driver, device, change, line) in nodes {
        let directory = format!("/sys/bus/{bus}/drivers/{driver}");
        let result = guest.write(format!("{directory}/bind"), &device);
        let Some(line) = line else {
            assert_eq!(result, Ok(()), "{device} is right");
            guest.write(format!("{directory}/unbind"), &device).unwrap();
            continue;
        };
        let prefix = format!("{driver} {device}: ");
        let records = guest.log().into_iter().map(|record| record.text);
        let ours = |text: &String| text.starts_with(&prefix) && !text.contains("failed with error");
        let lines = Vec::from_iter(records.filter(ours));
        let expected = format!("{prefix}property {line}");
        if result.is_ok() || lines.len() != 1 || !lines[0].starts_with(&expected) {
            wrong.push(format!("{change} gave {result:?} and {lines:?}"));
            let _ = guest.write(format!("{directory}/unbind"), &device);
        }
        guest.allow_log(&expected);
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
