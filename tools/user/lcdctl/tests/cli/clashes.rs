// SPDX-License-Identifier: GPL-2.0

//! A pin that is taken is named before anything is written. The running trees are the kernel's own.

use crate::{
    boards::{BEAGLEBONE, CONFIG, DEBIAN, RASPBERRY_PI_OS},
    machine::Machine,
};
use lcd_overlay::modules::{Bus, MODULES};

const ZERO: &str = "arch/arm/boot/dts/broadcom/bcm2835-rpi-zero.dts";
const PI3: &str = "arch/arm/boot/dts/broadcom/bcm2837-rpi-3-b.dts";
const PI4: &str = "arch/arm/boot/dts/broadcom/bcm2711-rpi-4-b.dts";
const PI5: &str = "arch/arm64/boot/dts/broadcom/bcm2712-rpi-5-b.dts";
const BONE: &str = "arch/arm/boot/dts/ti/omap/am335x-boneblack.dts";

#[test]
fn a_pin_that_the_panel_takes_twice() {
    let machine = Machine::pi(RASPBERRY_PI_OS);
    machine.refuses(
        "enable rx12864a1 dc_pin=25 --force",
        &["GPIO 25 (header pin 22) is taken twice: by dc and by reset"],
    );
    machine.refuses(
        "enable rx12864a1 dc_pin=9",
        &["by the SPI controller and by dc"],
    );
    machine.refuses(
        "enable rc1602b backlight_pin=20",
        &["by rs and by backlight"],
    );
    machine.refuses("enable rfc350x-pi4 reset_pin=4", &["by b2 and by reset"]);
    machine.keeps("enable rx12864a1 dc_pin=18 backlight=off -n");
}

#[test]
fn a_pin_that_another_panel_has() {
    for config in [RASPBERRY_PI_OS, DEBIAN] {
        let machine = Machine::pi(config);
        machine.run("enable rx12864a1").succeeds();
        machine.refuses(
            "enable pe12864lrf",
            &[
                "GPIO 8 (header pin 24) is wanted for cs, but rx12864a1",
                "GPIO 24",
                "GPIO 18",
            ],
        );
        machine
            .run("enable pe12864lrf cs=1 dc_pin=23 reset_pin=22 backlight=off")
            .succeeds();
        machine.run("enable rc1602b").succeeds();
        machine.refuses(
            "enable rc1602b-8bit",
            &["rc1602b makes the node /rc1602b too"],
        );
        machine.run("enable rc1602b-pcf8574").succeeds();
        machine.refuses(
            "enable adafruit-plate addr=0x27",
            &["address 0x27 is taken by rc1602b-pcf8574"],
        );
        machine.run("enable adafruit-plate").succeeds();
    }
    let machine = Machine::pi("[pi4]\ndtoverlay=rx12864a1\n");
    machine.refuses("enable pe12864lrf --model pi4", &["rx12864a1 has it"]);
    machine.keeps("enable pe12864lrf --model pi3 -n");
}

#[test]
fn every_module_fits_a_stock_board() {
    let pis = [ZERO, PI3, PI4].map(|tree| Machine::pi(DEBIAN).running(tree, &[], ""));
    let bone = Machine::beaglebone(BEAGLEBONE).running(BONE, &[], "");
    for machine in pis.iter().chain([&bone]) {
        for module in MODULES {
            let output = machine.keeps(&format!("enable {} -n", module.name));
            assert!(!output.contains("not compared"), "{output}");
        }
    }
    assert!(pis[1]
        .keeps("enable rfc350x -n")
        .contains("dtoverlay=rfc350x\n"));
    assert!(pis[2]
        .keeps("enable rfc350x -n")
        .contains("dtoverlay=rfc350x-pi4\n"));
}

#[test]
fn a_pin_that_the_running_tree_has() {
    let devices = r#"&{/} { onewire { compatible = "w1-gpio"; gpios = <&gpio 24 0>; }; };
        &gpio { fan-hog { gpio-hog; gpios = <17 0>; }; };
        &spi { #address-cells = <1>; #size-cells = <0>; adc@0 { compatible = "microchip,mcp3008"; reg = <0>; }; };"#;
    let machine = Machine::pi(DEBIAN).running(PI3, &[], devices);
    let expected = [
        "GPIO 24 (header pin 18) is wanted for dc, but /onewire (w1-gpio) has it",
        "chip select 0 is taken by /soc/spi@7e204000/adc@0",
    ];
    machine.refuses("enable rx12864a1", &expected);
    machine.refuses(
        "enable rc1602b rs_pin=14 enable_pin=17",
        &["serial@7e215040", "fan-hog"],
    );
    machine.keeps("enable rx12864a1 cs=1 dc_pin=23 -n");
    machine.run("enable rx12864a1 --force").succeeds();

    let machine = Machine::beaglebone(BEAGLEBONE).running(BONE, &[], "");
    machine.refuses(
        "enable rx12864a1 dc_pin=P8.25 reset_pin=P8.45",
        &["P8.25", "mmc@0", "P8.45", "tda19988"],
    );
}

#[test]
fn the_panel_of_the_last_boot_is_in_nobodys_way() {
    for module in MODULES {
        let machine =
            Machine::pi(DEBIAN).running(PI3, &[&format!("rpi-mainline/{}", module.overlay)], "");
        machine.keeps(&format!("enable {} -n", module.name));
        machine.keeps("enable ge-g12864a -n");
    }
}

#[test]
fn a_mainline_pi_5_gets_what_its_tree_has_a_bus_for() {
    let machine = Machine::pi(DEBIAN).running(PI5, &[], "");
    for module in MODULES {
        let enable = format!("enable {} -n", module.name);
        let made = if module.name == module.overlay {
            ""
        } else {
            "-lcdctl"
        };
        match module.bus {
            Bus::Spi | Bus::Rgb => machine.refuses(&enable, &["no SPI or DPI"]),
            _ => assert!(machine
                .keeps(&enable)
                .contains(&format!("dtoverlay={}-pi5{made}\n", module.name))),
        }
    }
    machine.remove("proc/device-tree/__symbols__/rp1_gpio");
    machine.refuses("enable rc1602b", &["lacks rp1_gpio", "from Linux 6.18"]);
}

#[test]
fn a_pin_beyond_a_short_header() {
    let machine =
        Machine::pi(DEBIAN).running("arch/arm/boot/dts/broadcom/bcm2835-rpi-b-rev2.dts", &[], "");
    machine.refuses(
        "enable rc1602b",
        &["GPIO 26 (header pin 37) is wanted for d7, but this Pi's header ends"],
    );
    machine.keeps("enable rx12864a1 -n");
}

#[test]
fn the_wrong_flavour_is_noticed() {
    let machine = Machine::empty().booting(CONFIG, "").running(PI3, &[], "");
    machine.refuses("enable rx12864a1", &["lacks spi0, spidev0", "BOARD="]);
}
