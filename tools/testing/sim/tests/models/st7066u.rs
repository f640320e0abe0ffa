// SPDX-License-Identifier: GPL-2.0

use std::collections::HashSet;

use lcd_sim::st7066u::{Bus, Config, Rom, Start};
use lcd_sim::Level::{High, Low};
use lcd_sim::{Board, Fault, Kind, Panel, Pin, St7066u};

use crate::host::{assert_faults_bite, Host, Wire, MS};

pub const MODULE: Config = Config::rc1602b(Bus::Four);
const WIDE: Config = Config::rc1602b(Bus::Eight);

fn idle(config: Config, seed: u64) -> Host<St7066u> {
    let wire = match config.bus {
        Bus::Four => Wire::Nibbles,
        Bus::Eight => Wire::Parallel(Pin::Enable, true),
    };
    let mut host = Host::new(St7066u::new(config, Board::new(seed)), wire);
    host.rest_ns = 62_000 * config.slowness_percent / 100;
    host.set(&[(Pin::Enable, Low)], 0);
    host
}

fn wake(host: &mut Host<St7066u>) {
    for wait in [4_100_000, 100_000, 0] {
        host.strobe(false, 0x30);
        host.wait(wait);
    }
    if matches!(host.wire, Wire::Nibbles) {
        host.strobe(false, 0x20);
        host.command(&[0x28]);
    } else {
        host.command(&[0x38]);
    }
}

fn lit_with_seed(config: Config, seed: u64) -> Host<St7066u> {
    let mut host = idle(config, seed);
    wake(&mut host);
    host.command(&[0x08, 0x01]);
    host.wait(5 * MS);
    host.command(&[0x06, 0x0c]);
    host.lcd.assert_clean();
    host
}

pub fn lit(config: Config) -> Host<St7066u> {
    lit_with_seed(config, 4)
}

#[test]
fn three_3s_start_the_chip_from_any_state() {
    let mut states = HashSet::new();
    for seed in 0..40 {
        let fresh = idle(MODULE, seed).lcd;
        states.insert((fresh.regs.eight_bit, fresh.first_half.is_some()));
        for config in [MODULE, WIDE] {
            let mut host = lit_with_seed(config, seed);
            host.command(&[0xc1]);
            host.data(b"21\xb2C \xde");
            assert_eq!(
                host.lcd.text(),
                [" ".repeat(16), format!("{:16}", " 21°C Ω")]
            );
        }
    }
    assert_eq!(states.len(), 3);
}

#[test]
fn start_up_mistakes_are_reported() {
    let mut host = idle(WIDE, 1);
    host.command(&[0x38, 0x38]);
    host.expect(Kind::Timing, "start-up 3");

    let mut host = idle(WIDE, 1);
    host.data(b"xx");
    host.expect(Kind::Sequence, "three 3s");

    let mut host = idle(MODULE, 1);
    host.set(&[(Pin::Vdd, Low)], MS);
    host.set(&[(Pin::Vdd, High)], 39 * MS);
    host.strobe(false, 0x30);
    host.expect(Kind::Timing, "power-up");

    let mut host = idle(MODULE, 1);
    wake(&mut host);
    host.command(&[0x0c]);
    host.expect(Kind::UninitialisedRam, "dot");
}

#[test]
fn a_cleared_chip_may_be_turned_on_first_as_linux_does() {
    let config = Config {
        start: Start::Cleared,
        ..MODULE
    };
    let mut host = idle(config, 1);
    wake(&mut host);
    host.command(&[0x08, 0x0f, 0x06, 0x01]);
    host.wait(3 * MS);
    host.command(&[0x80]);
    host.data(b"a");
    let cursor = host.lcd.cursor().unwrap();
    assert_eq!((cursor.column, cursor.row, cursor.blink), (1, 0, true));
    assert!(host.driven().contains(&(5, 7)));
    host.lcd.assert_clean();
}

#[test]
fn busy_times_scale_with_the_oscillator() {
    for (slowness_percent, byte, ns) in [
        (100, 0x06, 55_421),
        (100, 0x02, 2_174_210),
        (200, 0x06, 110_842),
    ] {
        for early in [0, 1] {
            let mut host = lit(Config {
                slowness_percent,
                ..WIDE
            });
            host.rest_ns = ns - early - host.setup_ns - host.pulse_ns;
            host.command(&[byte]);
            host.data(b"x");
            assert_eq!(host.lcd.ddram[0] == b'x', early == 0);
            if early == 1 {
                host.expect(Kind::Busy, "instruction");
            }
            host.lcd.assert_clean();
        }
    }
}

#[test]
fn rows_fold_and_the_display_shifts() {
    let mut host = lit(Config::generic(20, 4, Bus::Four));
    host.data(&[[b'a'; 20], [b'c'; 20], [b'b'; 20], [b'd'; 20]].concat());
    assert_eq!(host.lcd.text(), ["a", "b", "c", "d"].map(|c| c.repeat(20)));
    assert_eq!(host.lcd.regs.address, 0);
    host.command(&[0x1c]);
    assert_eq!(host.lcd.codes()[0][..2], *b"ca");
    host.command(&[0x20]);
    assert_eq!(host.lcd.codes()[0][..2], *b"da");
    assert_eq!(host.lcd.text()[1], " ".repeat(20));
    host.command(&[0x07]);
    host.data(b"e");
    assert_eq!(host.lcd.codes()[0][..2], *b"ea");
    host.command(&[0xd0]);
    host.data(b"x");
    host.expect(Kind::OutOfRange, "50");
}

#[test]
fn the_right_half_of_a_split_row_is_the_second_line() {
    let mut host = lit(Config::split_16x1(Bus::Four));
    host.data(b"0123456789abcdef");
    assert_eq!(host.lcd.text(), ["01234567        "]);
    host.command(&[0xc0]);
    assert_eq!(host.lcd.cursor().map(|cursor| cursor.column), Some(8));
    host.data(b"89abcdef");
    assert_eq!(host.lcd.text(), ["0123456789abcdef"]);
    assert!(host.driven().iter().any(|&(x, _)| x >= 75));
    host.command(&[0x20]);
    assert_eq!(host.lcd.text(), ["01234567        "]);
    assert!(host.driven().iter().all(|&(x, _)| x < 40));
    host.lcd.assert_clean();
}

#[test]
fn cgram_is_drawn_exactly_and_has_to_be_written() {
    let mut host = lit(MODULE);
    host.command(&[0x48]);
    host.data(&[0xf0, 0, 0, 0, 0, 0, 0, 0x01]);
    host.command(&[0xc1]);
    host.data(&[0x09]);
    assert_eq!(host.driven(), [(5, 8), (9, 15)]);
    assert_eq!(host.lcd.glyph(1)[0], 0x10);
    assert!(host.lcd.text()[1].starts_with(" \u{e001}"));
    host.lcd.assert_clean();
    host.data(&[0x02]);
    host.expect(Kind::UninitialisedRam, "(10, 8)");
}

#[test]
fn the_roms_differ() {
    let codes = [0x1f, 0x5c, 0x7e, 0x80, 0xb1, 0xe1, 0xef, 0xf4, 0xfd, 0xff];
    let read = |rom: Rom| String::from_iter(codes.map(|code| rom.character(code)));
    assert_eq!(read(Rom::A), " ¥→ ｱäöΩ÷█");
    assert_eq!(read(Rom::B), "³\\~Ç¨γσω━🄿");
    assert_eq!(read(Rom::A02), "▼\\~Б±áïôýÿ");
    assert_eq!(read(Rom::Cyrillic), " ¢↲ ЯЦ○\u{fffd}§█");
}

#[test]
fn status_reads_come_in_halves() {
    let mut host = lit(Config {
        level_shifted: true,
        ..MODULE
    });
    host.rest_ns = 1000;
    host.command(&[0xc5]);
    assert_eq!(
        [host.read(false), host.read(false)],
        [Some(0xc5), Some(0x50)]
    );
    host.wait(MS);
    host.lcd.assert_clean();
    host.strobe(false, 0x40);
    host.strobe(true, 0x10);
    host.expect(Kind::Sequence, "halves");
}

#[test]
fn faults_take_effect() {
    assert_faults_bite(
        || lit(MODULE),
        |lcd| format!("{:?}", (lcd.regs, &lcd.ddram, &lcd.cgram, lcd.first_half)),
    );

    let mut host = lit(MODULE);
    host.lcd.inject(Fault::SplitCommand);
    host.data(b"\x41\x52");
    assert_eq!(
        (host.lcd.ddram[0], host.lcd.first_half),
        (0x45, Some((true, 2)))
    );
}
