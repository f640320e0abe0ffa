// SPDX-License-Identifier: GPL-2.0

use lcd_sim::st7565p::{Bus, Config};
use lcd_sim::Level::{High, Low, Undriven};
use lcd_sim::{data_pins, Board, Fault, Glass, Kind, Op, Panel, Pin, Power, Register, St7565p};

use crate::host::{assert_faults_bite, Host, Wire, MS};

pub const SPI: Config = Config::rx12864a1(Bus::Spi);
const SETTINGS: [u8; 9] = [0xa2, 0xa0, 0xc8, 0x25, 0x81, 0x22, 0xf8, 0x00, 0x2f];

pub fn idle(config: Config, board: Board) -> Host<St7565p> {
    let wire = match config.bus {
        Bus::Spi => Wire::Spi,
        Bus::I8080 => Wire::Parallel(Pin::Wr, false),
        Bus::M6800 => Wire::Parallel(Pin::Enable, true),
    };
    let mut host = Host::new(St7565p::new(config, board), wire);
    host.set(
        &[(Pin::Wr, High), (Pin::Enable, Low), (Pin::Cs(0), Low)],
        100,
    );
    host
}

fn configured(config: Config) -> Host<St7565p> {
    let mut host = idle(config, Board::new(1));
    host.reset(2000);
    host.command(&SETTINGS);
    host
}

pub fn lit(config: Config) -> Host<St7565p> {
    let mut host = configured(config);
    host.clear_pages(9);
    host.command(&[0xaf, 0xb0, 0x10, 0x00]);
    host.lcd.assert_clean();
    host
}

#[test]
fn every_bus_puts_a_dot_in_its_place() {
    for bus in [Bus::Spi, Bus::I8080, Bus::M6800] {
        let mut host = lit(Config::rx12864a1(bus));
        let before = host.lcd.counters();
        host.command(&[0xb2, 0x11, 0x04]);
        host.data(&[0x02]);
        assert_eq!(host.driven(), [(20, 17)]);
        let cost = host.lcd.counters() - before;
        assert_eq!(
            (cost.command_bytes, cost.data_bytes, cost.strobes),
            (3, 1, 4)
        );
        assert_eq!(host.lcd.log().last().unwrap().op, Op::Data(1));
        host.lcd.assert_clean();
    }
}

#[test]
fn bits_can_be_shifted_in_by_hand() {
    let mut host = lit(SPI);
    host.set(&[(Pin::Sck, Low)], 50);
    for bit in (0..8).rev() {
        host.set(
            &[
                (Pin::Sck, Low),
                (Pin::Mosi, ((0xa7 >> bit) & 1 != 0).into()),
            ],
            50,
        );
        host.set(&[(Pin::Sck, High)], 50);
    }
    assert_eq!(host.lcd.picture().count_dark(), 128 * 64);
    host.lcd.assert_clean();
    host.set(&[(Pin::Sck, Low)], 49);
    host.set(&[(Pin::Sck, High)], 50);
    host.expect(Kind::Timing, "clock pulse");
}

#[test]
fn scan_directions_start_line_and_wiring_move_the_dot() {
    let mut host = lit(SPI);
    host.command(&[0x10, 0x04]);
    host.data(&[0x01]);
    for (command, dot) in [(0xa1, (127, 0)), (0xc0, (127, 63)), (0x41, (127, 0))] {
        host.command(&[command]);
        assert_eq!(host.driven(), [dot]);
    }

    let glass = Glass {
        first_seg: 4,
        seg_reversed: true,
        com_reversed: true,
        row_offset: 8,
        negative: true,
        ..Glass::new(128, 32)
    };
    let mut host = lit(Config { glass, ..SPI });
    host.command(&[0xa1, 0xb1]);
    host.data(&[0x01]);
    assert_eq!(host.driven(), [(0, 0)]);
    assert!(!host.lcd.picture().get(0, 0));
}

#[test]
fn v0_follows_the_formula_and_has_a_limit() {
    let mut host = lit(SPI);
    assert_eq!(host.lcd.drive_mv(), Some(9482));
    host.command(&[0x27, 0x81, 55]);
    host.lcd.assert_clean();
    host.command(&[0x81, 56]);
    host.expect(Kind::Overvoltage, "V0 is set to 13060");

    let host = lit(Config {
        external_resistors: Some((100_000, 400_000)),
        ..SPI
    });
    assert_eq!(host.lcd.drive_mv(), Some(8620));

    let mut host = lit(Config {
        booster_stages: 5,
        ..SPI
    });
    host.command(&[0xf8, 0x01]);
    host.expect(Kind::Overvoltage, "VOUT");
}

#[test]
fn bad_bytes_are_reported() {
    let cases: [(&[u8], &[u8], Kind, &str); 11] = [
        (&[0xfc], &[], Kind::Forbidden, "FC"),
        (&[0xac], &[], Kind::UnknownCommand, "AC"),
        (&[0x81, 0x40], &[], Kind::BadParameter, "40"),
        (&[0xf8, 0x02], &[], Kind::BadParameter, "02"),
        (&[0xf8, 0x01], &[], Kind::BadParameter, "capacitors"),
        (&[0x81], &[0], Kind::Sequence, "parameter"),
        (&[0xe0, 0x10], &[], Kind::Sequence, "read-modify-write"),
        (&[0xae, 0xa5, 0xaf], &[], Kind::Sequence, "A4"),
        (&[0x28, 0xaf], &[], Kind::Sequence, "2F"),
        (&[0x18, 0x03], &[0, 0], Kind::OutOfRange, "131"),
        (&[0x18, 0x04], &[0], Kind::OutOfRange, "131"),
    ];
    for (commands, data, kind, words) in cases {
        let mut host = lit(SPI);
        host.command(commands);
        host.data(data);
        host.expect(kind, words);
    }
    let mut host = lit(SPI);
    host.data(&[0]);
    host.command(&[0x05]);
    host.data(&[0]);
    host.expect(Kind::Sequence, "nibble");
}

#[test]
fn unwritten_ram_may_not_be_shown() {
    for (pages, words) in [(7, "dot (0, 56)"), (8, "icon row")] {
        let mut host = configured(SPI);
        host.clear_pages(pages);
        host.command(&[0xaf]);
        host.expect(Kind::UninitialisedRam, words);
    }
}

#[test]
fn reset_is_needed_and_timed() {
    let mut host = idle(SPI, Board::new(1));
    host.command(&[0xe3]);
    host.expect(Kind::Sequence, "before /RES");
    host.reset(1999);
    host.expect(Kind::Timing, "reset pulse");
    host.set(&[(Pin::Reset, Low)], 2000);
    host.command(&[0xe3]);
    host.expect(Kind::Sequence, "/RES is low");
    host.set(&[(Pin::Reset, High)], 0);
    host.command(&[0xe3]);
    host.expect(Kind::Timing, "after reset");

    let tied = Board {
        reset_wired: false,
        cs_wired: false,
        ..Board::new(1)
    };
    let mut host = Host::new(St7565p::new(SPI, tied), Wire::Spi);
    host.command(&SETTINGS);
    assert_eq!(host.lcd.drive_mv(), Some(9482));
    host.lcd.assert_clean();
}

#[test]
fn the_supplies_start_within_5_ms_unless_the_chip_sleeps() {
    let mut host = idle(SPI, Board::new(1));
    host.reset(2000);
    host.wait(5 * MS);
    host.command(&[0x2f]);
    host.expect(Kind::Timing, "5 ms");

    host.reset(2000);
    host.command(&[0xae, 0xa5]);
    host.wait(50 * MS);
    host.command(&[0xa4]);
    host.lcd.assert_clean();
    host.wait(5 * MS);
    host.command(&[0x2f]);
    host.expect(Kind::Timing, "5 ms");
}

#[test]
fn power_down_has_an_order_and_loses_ram() {
    let cut = |sleep: bool, reset: bool, ns| {
        let mut host = lit(SPI);
        if sleep {
            host.command(&[0xae, 0xa5]);
            assert_eq!(
                (host.lcd.power(), host.lcd.drive_mv()),
                (Power::Asleep, None)
            );
        }
        host.set(&[(Pin::Reset, (!reset).into())], ns);
        host.set(&[(Pin::Vdd, Low)], MS);
        host
    };
    cut(false, false, 45 * MS).expect(Kind::PowerDown, "running");
    cut(true, false, 45 * MS).expect(Kind::PowerDown, "/RES high");
    cut(true, true, 44 * MS).expect(Kind::PowerDown, "drain");

    let mut host = cut(true, true, 45 * MS);
    host.lcd.assert_clean();
    assert_eq!(host.lcd.power(), Power::Unpowered);
    assert!(host.lcd.ram[0].iter().any(|&byte| byte != 0));
    host.command(&[0xe3]);
    host.expect(Kind::Sequence, "VDD is off");
    host.set(&[(Pin::Reset, High)], 0);
    host.set(&[(Pin::Vdd, High)], 0);
    host.expect(Kind::Sequence, "VDD came up");
}

#[test]
fn bus_times_hold_to_the_nanosecond() {
    let mut host = lit(SPI);
    host.hz = 12_000_000;
    host.command(&[0xe3, 0xe3]);
    host.expect(Kind::Timing, "serial byte");

    for (bus, pulse_ns, rest_ns) in [(Bus::I8080, 220, 180), (Bus::M6800, 180, 220)] {
        let mut host = lit(Config::rx12864a1(bus));
        (host.setup_ns, host.pulse_ns, host.rest_ns) = (0, pulse_ns, rest_ns);
        host.data(&[1, 2]);
        host.lcd.assert_clean();
        host.pulse_ns -= 1;
        host.data(&[3]);
        host.expect(Kind::Timing, "strobe width");
        host.pulse_ns += 1;
        host.data(&[4]);
        host.expect(Kind::Timing, "bus cycle");
    }
}

#[test]
fn lines_that_start_low_make_a_stray_write_that_is_only_blamed_if_harmful() {
    for (byte, kinds) in [(0x00, &[][..]), (0xff, &[Kind::Forbidden])] {
        let board = Board {
            reset_wired: false,
            ..Board::new(1)
        };
        let mut lcd = St7565p::new(Config::rx12864a1(Bus::I8080), board);
        lcd.set_pins(None, &[(Pin::Wr, Low), (Pin::Cs(0), Low), (Pin::Rs, Low)]);
        lcd.set_pins(None, &data_pins(byte));
        lcd.set_pin(None, Pin::Wr, High);
        assert_eq!(lcd.counters().command_bytes, 1);
        assert_eq!(
            Vec::from_iter(lcd.violations().iter().map(|v| v.kind)),
            kinds
        );
    }
}

#[test]
fn releasing_lines_makes_no_edge_but_latching_one_is_wrong() {
    let mut host = lit(SPI);
    host.set(&[(Pin::Reset, Undriven), (Pin::Rs, Undriven)], MS);
    assert_eq!(host.lcd.power(), Power::On);
    host.lcd.spi_byte(host.now, 0xe3);
    host.expect(Kind::Floating, "Rs");
}

#[test]
fn only_real_changes_count_as_visible() {
    let mut host = lit(SPI);
    let before = host.lcd.counters();
    host.command(&SETTINGS);
    host.clear_pages(9);
    host.command(&[0xe3, 0xaf, 0xb0, 0x18, 0x00]);
    host.data(&[0xff]);
    assert_eq!((host.lcd.counters() - before).visible_changes, 0);
    for blink in [
        &[0xa7, 0xa6][..],
        &[0xae, 0xaf],
        &[0xa3, 0xa2],
        &[0x81, 0x23, 0x81, 0x22],
    ] {
        let before = host.lcd.counters();
        host.command(blink);
        assert_eq!((host.lcd.counters() - before).visible_changes, 2);
    }
}

#[test]
fn faults_take_effect() {
    assert_faults_bite(
        || lit(SPI),
        |lcd| {
            format!(
                "{:?}",
                (lcd.regs, lcd.address, &lcd.ram, lcd.booster, lcd.test_mode)
            )
        },
    );

    let mut host = lit(SPI);
    host.lcd.inject(Fault::register(Register::TestMode));
    assert_eq!(host.lcd.power(), Power::Off);
    host.lcd.inject(Fault::SplitCommand);
    host.command(&[0xe3, 0x81, 0x10, 0x2f]);
    assert_eq!(
        (host.lcd.power(), host.lcd.regs.contrast),
        (Power::On, 0x2f)
    );

    host.lcd.inject(Fault::DropStrobe { after: 1 });
    assert!(host.lcd.fault_pending());
    host.data(&[1, 2, 3]);
    assert_eq!(host.lcd.ram[0][..3], [1, 3, 0]);
    assert!(!host.lcd.fault_pending());
}
