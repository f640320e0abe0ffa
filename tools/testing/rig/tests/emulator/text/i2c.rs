// SPDX-License-Identifier: GPL-2.0

//! Backpacks, and chips that are on I2C themselves.

use super::display::{Display, FULL_ROW};
use lcd_rig::{Board, Errno, Guest, Module, Traffic};
use lcd_sim::{
    backpack::{Expander, PinMap},
    st7066u::{Bus, Config},
    Backpack, Fault, I2cText, Power, St7066u,
};

const GLASS: Config = Config::generic(16, 2, Bus::Four);
const GENERIC: &str = r#"compatible = "sitronix,st7066u";
    display-width-chars = <16>; display-height-chars = <2>;"#;

fn backpack(expander: Expander, address: u8, map: PinMap) -> Module {
    let model = move |seed| Backpack::new(expander, address, map, GLASS, seed);
    Module::on_i2c("rc1602b-pcf8574", address, model)
}

fn on_its_own(overlay: &'static str, config: Config) -> Module {
    Module::on_i2c(overlay, 0x3e, move |seed| {
        I2cText::new(config, lcd_sim::Board::new(seed))
    })
}

/// The traffic for a row in which every character is new.
fn new_row(lcd: &Display) -> (u64, u64) {
    lcd.set("refresh_ms", 0).unwrap();
    lcd.check("ABCDEFGHIJKLMNOP", "ABCDEFGHIJKLMNOP");
    let before = (lcd.traffic(), lcd.counter("bytes"));
    lcd.check(FULL_ROW, FULL_ROW);
    let Traffic { bytes, transfers } = lcd.traffic() - before.0;
    assert_eq!(lcd.counter("bytes") - before.1, bytes);
    (bytes, transfers)
}

#[test]
fn each_kind_of_backpack_shows_text_on_one_bus() {
    let generic = |more: &str| format!("{GENERIC} {more}");
    let electrofun = "sitronix,rs-pin = <4>; sitronix,rw-pin = <5>; sitronix,enable-pin = <6>;
        sitronix,data-pins = <0 1 2 3>; sitronix,backlight-pins = <7>;
        sitronix,backlight-active-low = <1>;";
    let modules = [
        backpack(Expander::Pcf8574a, 0x3f, PinMap::USUAL).with_node(GENERIC),
        backpack(Expander::Pcf8574, 0x22, PinMap::MJKDZ)
            .with_node(&generic(r#"sitronix,backpack = "mjkdz";"#)),
        backpack(Expander::Pcf8574, 0x23, PinMap::ELECTROFUN).with_node(&generic(electrofun)),
        backpack(Expander::Mcp23008, 0x21, PinMap::ADAFRUIT_BACKPACK)
            .with_node(r#"compatible = "adafruit,lcd-backpack";"#),
        backpack(Expander::Mcp23017, 0x20, PinMap::ADAFRUIT_PLATE)
            .with_node(r#"compatible = "adafruit,rgb-lcd-plate";"#),
        backpack(Expander::Pcf8574, 0x24, PinMap::USUAL)
            .with_node(&generic("sitronix,backlight-switched = <0>;")),
        on_its_own("aip31068", Config::aip31068(16, 2))
            .with_node(r#"compatible = "seeed,grove-lcd";"#),
        backpack(Expander::Pcf8574, 0x25, PinMap::USUAL)
            .with_node(&generic("sitronix,rs-pin = <4>;")),
    ];
    let guest = modules
        .into_iter()
        .fold(Board::stock(), Board::module)
        .boot();

    let rows = [
        (71, 1),
        (71, 1),
        (71, 1),
        (72, 1),
        (72, 1),
        (71, 1),
        (21, 2),
    ];
    for (index, traffic) in rows.into_iter().enumerate() {
        let (lcd, is_switched) = (Display::find(&guest, index), index < 5);
        assert!(lcd.is_lit() && !guest.exists(lcd.path("contrast")));
        assert_eq!(new_row(&lcd), traffic, "{}", lcd.device);
        lcd.check("21°C €\nrow two\x1b[L-", "21ﾟC ¤|row two");
        assert_eq!(lcd.is_lit(), !is_switched, "{}", lcd.device);
        lcd.unbind().unwrap();
        assert_eq!(lcd.power(), Power::Off);
        lcd.bind().unwrap();
        assert!(lcd.is_lit() && lcd.rows().is_empty());
    }
    guest.expect_log("1-0025: property sitronix,data-pins: expected a pin that has no other use");
    guest.expect_log("1-0025: probe with driver st7066u failed");
    assert_eq!(guest.panel(7).traffic().bytes, 0);
}

fn doctor_finds(guest: &Guest, words: &str) {
    let report = guest.run("lcdctl doctor").stdout;
    assert!(report.contains(words), "no {words:?} in {report}");
}

#[test]
fn a_backpack_can_come_late_be_unplugged_and_come_back() {
    let elsewhere = backpack(Expander::Pcf8574a, 0x3f, PinMap::USUAL).undescribed("1-003f");
    let guest = Board::stock()
        .module(Module::rc1602b_pcf8574().with_plug())
        .module(elsewhere)
        .tree("&i2c1 { clock-frequency = <400000>; };")
        .allow_log("cannot reach the panel")
        .boot();
    let lcd = Display::find(&guest, 0);
    guest.expect_log("st7066u 1-0027: cannot reach the panel");
    lcd.write("written\nmeanwhile");

    doctor_finds(&guest, "sudo modprobe i2c-dev");
    guest.sh("modprobe i2c-dev");
    doctor_finds(
        &guest,
        "nothing answers at address 0x27, but something does at 0x3f",
    );
    doctor_finds(&guest, "lcdctl enable rc1602b-pcf8574 addr=0x3f");
    assert_eq!(guest.panel(1).with(|sim| sim.counters().strobes), 0);

    for round in 1..=2 {
        lcd.plug(true);
        lcd.wait_for_text(&["written", "meanwhile"]);
        guest.poll("recovery", || {
            (lcd.counter("recoveries") == round).then_some(())
        });
        assert!(lcd.is_lit());
        let errors = lcd.counter("errors");
        lcd.plug(false);
        assert_eq!(lcd.power(), Power::Unpowered);
        guest.poll("an error", || {
            (lcd.counter("errors") > errors).then_some(())
        });
    }
    lcd.plug(true);
    lcd.wait_for_text(&["written", "meanwhile"]);
    doctor_finds(&guest, "0x27 answers");
    assert_eq!(new_row(&lcd), (86, 1));
}

#[test]
fn the_st7032_overlay_has_contrast_and_bias() {
    let module = on_its_own("st7032", Config::st7032(16, 2));
    let board = Board::stock().module(module);
    let guest = board
        .tree("&lcd { sitronix,follower-ratio = <5>; };")
        .boot();
    let lcd = Display::find(&guest, 0);
    let drive = || {
        let regs = lcd.with_model(|chip: &St7066u| chip.extended.as_ref().unwrap().regs);
        (regs.contrast, regs.quarter_bias, regs.ratio)
    };
    lcd.check("Grüße\n21°C", "Gr¤¤e|21ﾟC");
    assert_eq!(drive(), (32, false, 5));
    assert_eq!(lcd.get("bias_available"), "1/5 1/4");

    lcd.set("refresh_ms", 0).unwrap();
    lcd.set("contrast", 45).unwrap();
    lcd.set("bias", "1/4").unwrap();
    assert_eq!(lcd.set("contrast", 64), Err(Errno::ERANGE));
    assert_eq!(lcd.set("bias", "1/9"), Err(Errno::EINVAL));
    assert_eq!(
        (lcd.get("contrast"), lcd.get("bias")),
        ("45".into(), "1/4".into())
    );
    assert_eq!(drive(), (45, true, 5));

    lcd.with(|sim| sim.inject(Fault::register(lcd_sim::Register::Contrast)));
    lcd.set("refresh_ms", 200).unwrap();
    guest.poll("repair", || (drive() == (45, true, 5)).then_some(()));
}

#[test]
fn a_backpack_on_a_gpio_expander_still_works() {
    let guest = Board::stock()
        .module(Module::rc1602b_on_gpio_expander())
        .boot();
    let lcd = Display::find(&guest, 0);
    lcd.check("21°C\nas before", "21°C|as before");
    assert!(lcd.is_lit());
}
