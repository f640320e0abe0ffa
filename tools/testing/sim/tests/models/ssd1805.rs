// SPDX-License-Identifier: GPL-2.0

use lcd_sim::ssd1805::Config;
use lcd_sim::Level::Low;
use lcd_sim::{Board, Kind, Panel, Pin, Power, Ssd1805};

use crate::host::{assert_faults_bite, Host, Wire};

fn configured(config: Config) -> Host<Ssd1805> {
    let mut host = Host::new(Ssd1805::new(config, Board::new(2)), Wire::Spi);
    host.set(&[(Pin::Cs(0), Low)], 0);
    host.reset(20_000);
    host.command(&[0xe2, 0x2f, 0x81, 45, 0x85, 0xa0, 0xd1, 0xa2, 0xc8]);
    host
}

pub fn lit() -> Host<Ssd1805> {
    let mut host = configured(Config::pe12864lrf());
    host.clear_pages(9);
    host.command(&[0xaf, 0xb0, 0x10, 0x00]);
    host.lcd.assert_clean();
    host
}

#[test]
fn icons_are_bit_0_of_page_8() {
    let mut host = lit();
    host.command(&[0xb8, 0x14, 0x04]);
    host.data(&[1, 1]);
    assert_eq!(
        (host.lcd.icons(), host.lcd.icon_columns()),
        (vec!["usb"], vec![69])
    );
    assert_eq!(host.driven(), []);
    host.command(&[0xd0]);
    assert!(host.lcd.icons().is_empty());

    let mut host = configured(Config::pe12864lrf());
    host.clear_pages(8);
    host.command(&[0xaf]);
    host.expect(Kind::UninitialisedRam, "icon row");
}

#[test]
fn extended_commands_set_bias_scan_and_standby() {
    let mut host = lit();
    for (commands, bias) in [
        (&[0xa3][..], 7),
        (&[0xa9, 0x61], 5),
        (&[0xab], 4),
        (&[0xaa, 0xa2], 6),
    ] {
        host.command(commands);
        assert_eq!(host.lcd.bias(), bias);
    }
    host.data(&[1]);
    host.command(&[0xd3, 1]);
    assert_eq!(host.driven(), [(0, 1)]);
    host.command(&[0xd3, 0, 0xa8, 31]);
    assert_eq!(host.driven(), [(0, 32)]);
    host.command(&[0xd4, 0x20, 0xad, 3, 0xae, 0xa5]);
    assert_eq!(host.lcd.power(), Power::Standby);
    host.command(&[0xac]);
    assert_eq!(host.lcd.power(), Power::Asleep);
    host.lcd.assert_clean();
}

#[test]
fn start_line_7f_takes_a_parameter_only_with_68_rows() {
    for (mux_mode, start_line) in [(64, 3), (68, 67)] {
        let mut host = configured(Config {
            mux_mode,
            ..Config::pe12864lrf()
        });
        host.command(&[0x7f, 67]);
        assert_eq!(host.lcd.regs.start_line, start_line);
    }
}

#[test]
fn st7565_habits_and_fuse_commands_are_reported() {
    let cases: [(&[u8], Kind, &str); 9] = [
        (&[0xf8, 0x00], Kind::Forbidden, "F8"),
        (&[0x2c], Kind::Forbidden, "fixed"),
        (&[0xa9, 0x63], Kind::Forbidden, "bias"),
        (&[0x82, 0x01], Kind::Fuse, "82"),
        (&[0x83], Kind::Fuse, "83"),
        (&[0xa9, 0x66], Kind::BadParameter, "66"),
        (&[0xa8, 64], Kind::BadParameter, "A8"),
        (&[0x86], Kind::Overvoltage, "16500"),
        (&[0xb9], Kind::UnknownCommand, "B9"),
    ];
    for (commands, kind, words) in cases {
        let mut host = lit();
        host.command(commands);
        host.expect(kind, words);
    }
    let mut host = lit();
    host.reset(2000);
    host.expect(Kind::Timing, "needs 20000");
    let mut host = lit();
    host.set(&[(Pin::Vdd, Low)], 0);
    host.expect(Kind::PowerDown, "booster");
}

#[test]
fn faults_take_effect() {
    assert_faults_bite(lit, |lcd| {
        format!("{:?}", (lcd.regs, lcd.address, &lcd.ram, lcd.extended))
    });
}
