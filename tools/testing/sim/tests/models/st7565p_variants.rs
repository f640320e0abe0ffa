// SPDX-License-Identifier: GPL-2.0

use lcd_sim::st7565p::{Config, Variant};
use lcd_sim::{Board, Glass, Kind, Panel, Power, St7565p};

use crate::host::{assert_faults_bite, Host, MS};
use crate::st7565p::{idle, lit, SPI};

fn after_reset(variant: Variant, wait_ns: u64) -> Host<St7565p> {
    let mut host = idle(Config { variant, ..SPI }, Board::new(1));
    host.reset(wait_ns);
    host
}

fn lit_without_f8(variant: Variant) -> Host<St7565p> {
    let wait_ns = if variant == Variant::UC1701 {
        6 * MS
    } else {
        2000
    };
    let mut host = after_reset(variant, wait_ns);
    host.command(&[0xc8, 0x2f]);
    host.clear_pages(9);
    host.command(&[0xaf, 0xb0, 0x10, 0x00]);
    assert_eq!(host.lcd.power(), Power::On);
    host.lcd.assert_clean();
    host
}

#[test]
fn rows_offset_by_32_wrap_at_64() {
    let glass = Glass::OFFSET_128X64;
    let mut host = lit(Config { glass, ..SPI });
    host.command(&[0x10, 0x01]);
    host.data(&[0x01]);
    for (start_line, y) in [(0, 32), (32, 0), (33, 63), (63, 33)] {
        host.command(&[0x40 + start_line]);
        assert_eq!(host.driven(), [(0, y)]);
    }

    // Adafruit's library draws with C0 and start line 0, these pages, and bit 7 on top.
    host.clear_pages(1);
    host.command(&[0xc0, 0x40]);
    for (n, page) in [3, 2, 1, 0, 7, 6, 5, 4].into_iter().enumerate() {
        host.command(&[0xb0 + page, 0x10, 0x01]);
        host.data(&[0x80]);
        assert_eq!(host.driven().last(), Some(&(0, 8 * n)));
    }
    host.lcd.assert_clean();
}

#[test]
fn f8_is_a_test_command_on_an_nt7534() {
    let mut host = lit_without_f8(Variant::Nt7534);
    host.command(&[0xf8, 0x00]);
    host.expect(Kind::Forbidden, "F8");
    assert_eq!(host.lcd.power(), Power::Off);
}

#[test]
fn a_uc1701_has_fa_but_no_f8() {
    let mut host = lit_without_f8(Variant::UC1701);
    assert!(!host.lcd.steep_slope);
    host.command(&[0xfa, 0x90]);
    assert!(host.lcd.steep_slope);
    host.lcd.assert_clean();
    host.command(&[0xfa, 0x80]);
    host.expect(Kind::BadParameter, "80");
    host.command(&[0xf8]);
    host.expect(Kind::UnknownCommand, "F8");
    host.command(&[0xe2]);
    assert_eq!(
        (host.lcd.steep_slope, host.lcd.power()),
        (false, Power::Off)
    );

    let mut host = lit(SPI);
    host.command(&[0xfa, 0x90]);
    host.expect(Kind::Forbidden, "FA");
}

#[test]
fn a_uc1701_needs_time_after_either_reset() {
    let mut host = after_reset(Variant::UC1701, 5 * MS);
    host.command(&[0xe3]);
    host.expect(Kind::Timing, "after reset");
    host.wait(MS);
    host.command(&[0xe2]);
    host.wait(9 * MS);
    host.lcd.assert_clean();
    host.command(&[0xe3]);
    host.expect(Kind::Timing, "after E2");
    host.wait(MS);
    host.command(&[0x2f]);
    host.lcd.assert_clean();
}

#[test]
fn faults_take_effect() {
    for variant in [Variant::Nt7534, Variant::UC1701] {
        assert_faults_bite(
            || lit_without_f8(variant),
            |lcd| {
                let own = (lcd.test_mode, lcd.steep_slope);
                format!("{:?}", (lcd.regs, lcd.address, &lcd.ram, own))
            },
        );
    }
}
