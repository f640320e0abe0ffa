// SPDX-License-Identifier: GPL-2.0

//! One board that has every `dts` block of the manual, and every attribute of every driver.

use lcd_manual::{blocks, devicetree};
use lcd_rig::{Board, Guest, Image, Module, Panel, Wiring};
use lcd_sim::{st7066u::Config, I2cText, Pin};

/// What the examples leave to the reader, and what the remaining attributes need.
const EXTRAS: &str = r#"
/ {
    sensor: sensor { compatible = "test,fake-thermometer"; #thermal-sensor-cells = <0>; };
    thermal-zones { glass-thermal { thermal-sensors = <&sensor>; }; };
    high: high { compatible = "regulator-fixed"; regulator-name = "high";
        regulator-min-microvolt = <8950000>; regulator-max-microvolt = <8950000>; };
    low: low { compatible = "regulator-fixed"; regulator-name = "low";
        regulator-min-microvolt = <3700000>; regulator-max-microvolt = <3700000>; };
};
&ge_g12864a { vop-supply = <&high>; };
&rc1602b { vop-supply = <&low>; };
&i2c1 { panel@3c { compatible = "sitronix,st7272a"; reg = <0x3c>; }; };
rx12864a1: &{/soc/spi@7e204000/display@0} { };
"#;

/// The panels are an ST7565P, whose node is the manual's, an SSD1805, an NT7108, an ST7066U and
/// an ST7032. The first four have their overlay's name for a label.
pub fn board() -> Board {
    let ssd1805 = Wiring::spi(7, 23).with(Pin::Reset, 22);
    let nt7108 = Wiring::parallel(&[28, 29, 30, 31, 34, 35, 36, 37], 38).with(Pin::Enable, 39);
    let nt7108 = nt7108.with(Pin::Cs(0), 40).with(Pin::Cs(1), 41);
    let st7066u = Wiring::parallel(&[5, 6, 13, 19], 20).with(Pin::Enable, 21);
    let example = Module::rx12864a1().unwire(Pin::Backlight);
    let st7032 = |seed| I2cText::new(Config::st7032(8, 2), lcd_sim::Board::new(seed));
    let st7032 = Module::on_i2c("st7032", 0x3e, st7032).with_node(
        r#"compatible = "sitronix,st7032"; display-width-chars = <8>; display-height-chars = <2>;"#,
    );
    let board = Board::stock()
        .module(example.undescribed("spi0.0"))
        .module(Module::pe12864lrf().rewired("pe12864lrf", ssd1805))
        .module(Module::ge_g12864a().rewired("ge_g12864a", nt7108))
        .module(Module::rc1602b().rewired("rc1602b", st7066u.with(Pin::Backlight, 12)))
        .module(st7032)
        .tree(devicetree::SURROUNDINGS);

    let sources = |nodes: bool| {
        let mut fragments = blocks("dts");
        fragments.retain(|(_, fragment)| devicetree::is_node(fragment) == nodes);
        String::from_iter(fragments.into_iter().map(|(page, fragment)| {
            devicetree::place(fragment, &page.overlay().replace('-', "_")) + "\n"
        }))
    };
    board.tree(sources(true)).tree(EXTRAS).tree(sources(false))
}

fn millivolts(lcd: &Panel, attribute: &str) -> i32 {
    lcd.get(attribute).parse().unwrap()
}

/// Every panel has probed, and the examples do what their pages say.
pub fn check(guest: &Guest, st7565p: &Panel, ssd1805: &Panel) {
    let described = guest.sh(
        "grep -lE 'OF_COMPATIBLE_.=(sitronix|raystar|powertip|gleichmann|\
        solomon|neotec),' /sys/bus/*/devices/*/uevent",
    );
    let nodes = blocks("dts").into_iter();
    let nodes = nodes.filter(|(_, fragment)| devicetree::is_node(fragment));
    assert_eq!(described.lines().count(), nodes.count() + 5, "{described}");
    for uevent in described.lines() {
        let driver = uevent.replace("uevent", "driver");
        guest.poll(&driver, || guest.exists(&driver).then_some(()));
    }

    let image = Image::random(128, 64, 1);
    let card = st7565p.card();
    let _framebuffer = card.show(&image);
    st7565p.wait_for_image(&Image::from_fn(128, 64, |x, y| image.get(127 - x, 63 - y)));

    // Voltages are right to within half a step.
    assert!((millivolts(ssd1805, "vop_mv") - 9100).abs() <= 22);
    let room_mv = millivolts(st7565p, "vop_mv");
    for (celsius, change_mv) in [(-20, 600), (70, -500)] {
        let sensor = "/sys/module/fake_thermometer/parameters/millicelsius";
        guest.write(sensor, format!("{celsius}000")).unwrap();
        st7565p.wait_until(&format!("{change_mv} mV more at {celsius} C"), |sim| {
            (sim.drive_mv()).is_some_and(|mv| (mv as i32 - room_mv - change_mv).abs() <= 36)
        });
    }
}
