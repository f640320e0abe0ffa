// SPDX-License-Identifier: GPL-2.0

//! The AIP31068 and the ST7032.

use crate::on_i2c::{Host, OnI2c, SPEEDS};
use lcd_portable::{
    config::SettingError,
    settings::Bias,
    st7066u::{DriveConfig, Serial, TextConfig},
    text::Rom,
};
use lcd_sim::{st7066u::Config, Board, I2cText};

const ST7032: TextConfig = TextConfig {
    rom: Rom::Kana,
    drive: Some(DriveConfig::USUAL),
    ..TextConfig::generic(16, 2)
};

const CHIPS: [(TextConfig, Config); 2] = [
    (TextConfig::generic(16, 2), Config::aip31068(16, 2)),
    (ST7032, Config::st7032(16, 2)),
];

fn connect((node, real): (TextConfig, Config), hz: u32) -> OnI2c<I2cText> {
    let host = Host::new(I2cText::new(real, Board::new(1)), 0x3e, hz);
    OnI2c::new(host, node, Serial::new)
}

#[test]
fn a_row_is_one_run_of_data_unless_the_bus_is_too_fast_for_that() {
    for chip in CHIPS {
        for (hz, expected) in [(100_000, (21, 2)), (400_000, (51, 17))] {
            let mut display = connect(chip, hz);
            display.write("");
            let traffic = display.write("0123456789abcdef");
            assert_eq!(display.rows(), ["0123456789abcdef", ""]);
            assert_eq!((traffic.bytes, traffic.messages), expected);
        }
    }
}

#[test]
fn both_heal_and_survive_unplugging_at_every_speed() {
    for (chip, hz) in CHIPS.into_iter().flat_map(|it| SPEEDS.map(|hz| (it, hz))) {
        connect(chip, hz).check_robust(|it| it.lcd.extended.as_ref().map(|it| it.regs));
    }
}

#[test]
fn the_st7032_gets_each_contrast_and_bias() {
    let mut display = connect(CHIPS[1], 400_000);
    // The tall font's bit would be double height, which the simulator forbids here.
    display.write("\x1b[LFtext");
    let regs = |it: &OnI2c<I2cText>| it.world().device.lcd.extended.as_ref().unwrap().regs;
    let first = regs(&display);
    assert_eq!((first.contrast, first.ratio), (32, 4));
    assert!(first.booster && first.follower && !first.quarter_bias && !first.icons_on);

    for (contrast, bias) in (0..=63).zip([Bias::Quarter, Bias::Fifth].into_iter().cycle()) {
        let drive = display.controller.drive().unwrap();
        drive.set_contrast(contrast.into()).unwrap();
        drive.set_bias(bias).unwrap();
        display.write("");
        let now = regs(&display);
        assert_eq!(
            (now.contrast, now.quarter_bias),
            (contrast, bias == Bias::Quarter)
        );
        assert!(now.booster && !now.second_table);
    }
    let drive = display.controller.drive().unwrap();
    assert_eq!(drive.set_contrast(64), Err(SettingError::OutOfRange));
    assert_eq!(drive.set_bias(Bias::Ninth), Err(SettingError::Invalid));
    assert_eq!(display.write("").bytes, 0);
    assert_eq!(display.rows(), ["text", ""]);
}

#[test]
fn the_st7032_is_sent_no_code_whose_shape_is_unknown() {
    let mut display = connect(CHIPS[1], 100_000);
    display.write("äöüñµΩ°ｱ");
    let codes = display.world().device.lcd.codes().remove(0);
    assert!(codes[..6].iter().all(|&code| code < 8), "{codes:x?}");
    assert_eq!(codes[6..8], [0xdf, 0xb1]);
}
