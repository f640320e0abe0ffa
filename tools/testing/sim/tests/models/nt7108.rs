// SPDX-License-Identifier: GPL-2.0

use lcd_sim::nt7108::Config;
use lcd_sim::Level::{High, Low};
use lcd_sim::{Board, Kind, Nt7108, Panel, Pin};

use crate::host::{assert_faults_bite, Host, Wire};

pub const MODULE: Config = Config::ge_g12864a();
const SHIFTED: Config = Config {
    level_shifted: true,
    ..MODULE
};

/// Drives the select lines to the levels in `bits`.
fn select(host: &mut Host<Nt7108>, bits: u8) {
    host.set(
        &[0, 1, 2].map(|n| (Pin::Cs(n), ((bits >> n) & 1 != 0).into())),
        0,
    );
}

fn after_reset(config: Config) -> Host<Nt7108> {
    let lcd = Nt7108::new(config, Board::new(3));
    let mut host = Host::new(lcd, Wire::Parallel(Pin::Enable, true));
    host.rest_ns = 20_000 - host.setup_ns - host.pulse_ns;
    host.set(&[(Pin::Enable, Low)], 0);
    select(&mut host, if config.select == High { 7 } else { 0 });
    host.reset(1000);
    host
}

pub fn lit(config: Config) -> Host<Nt7108> {
    let mut host = after_reset(config);
    host.command(&[0x40]);
    for page in (0..8).rev() {
        host.command(&[0xb8 + page]);
        host.data(&[0; 64]);
    }
    host.command(&[0x3f]);
    host.lcd.assert_clean();
    host
}

#[test]
fn selects_choose_the_columns_and_y_wraps() {
    let mut host = lit(MODULE);
    select(&mut host, 0b10);
    host.command(&[0x7f]);
    host.data(&[1, 2]);
    assert_eq!(host.driven(), [(127, 0), (64, 1)]);
    host.command(&[0xc1]);
    assert_eq!(host.driven(), [(64, 0), (127, 63)]);

    let mut host = lit(Config {
        chips: 3,
        select: Low,
        top_row_d7: true,
        ..MODULE
    });
    select(&mut host, 0b011);
    host.data(&[0x80]);
    assert_eq!(host.driven(), [(128, 0)]);
}

#[test]
fn each_chip_has_its_own_busy_time() {
    let mut host = lit(MODULE);
    host.rest_ns = 10_000;
    for bits in [1, 2, 1, 2] {
        select(&mut host, bits);
        host.data(&[1]);
    }
    host.lcd.assert_clean();
    host.data(&[1]);
    host.expect(Kind::Busy, "chip 1");
    assert_eq!(host.driven().len(), 4);
}

#[test]
fn the_write_cycle_is_timed() {
    let cases = [
        (139, 450, 20_000, "set-up"),
        (140, 449, 20_000, "width"),
        (140, 450, 9, "hold"),
    ];
    for (setup_ns, pulse_ns, rest_ns, words) in cases {
        let mut host = lit(MODULE);
        (host.setup_ns, host.pulse_ns, host.rest_ns) = (setup_ns, pulse_ns, rest_ns);
        host.data(&[1, 2]);
        host.expect(Kind::Timing, words);
    }
}

#[test]
fn order_is_checked_without_a_clock() {
    let mut host = lit(MODULE);
    host.now = None;
    host.data(&[1, 2]);
    host.lcd.assert_clean();
    host.set(&[(Pin::Enable, High), (Pin::Data(7), High)], 0);
    host.expect(Kind::Timing, "Data(7) set-up");
    host.set(&[(Pin::Data(6), High)], 0);
    host.expect(Kind::Timing, "changed while");
    host.set(&[(Pin::Enable, Low), (Pin::Data(5), High)], 0);
    host.expect(Kind::Timing, "Data(5) hold");
    assert_eq!(host.lcd.chips[0].ram[0][2], 0xc2);
}

#[test]
fn reads_give_status_and_ram() {
    let mut host = lit(SHIFTED);
    select(&mut host, 1);
    host.data(&[0x5a]);
    host.command(&[0x40]);
    host.read(true);
    assert_eq!(host.read(true), Some(0x5a));
    host.rest_ns = 1000;
    host.command(&[0x3e]);
    assert_eq!(host.read(false), Some(0xa0));
    host.wait(20_000);
    assert_eq!(host.read(false), Some(0x20));
    host.lcd.set_stuck_busy(true);
    host.set(&[(Pin::Reset, Low)], 1000);
    assert_eq!(host.read(false), Some(0xb0));
    host.lcd.assert_clean();
}

#[test]
fn harmful_reads_are_reported() {
    let mut host = lit(MODULE);
    host.read(false);
    host.expect(Kind::Overvoltage, "5 V");

    let mut host = lit(SHIFTED);
    host.read(false);
    host.expect(Kind::Contention, "several");
    select(&mut host, 1);
    host.set(&[(Pin::Rw, High), (Pin::Data(0), Low)], 140);
    host.set(&[(Pin::Enable, High)], 319);
    host.expect(Kind::Contention, "host drives");
    host.lcd.read_data(host.now);
    host.expect(Kind::Timing, "access");
}

#[test]
fn reset_defines_neither_addresses_nor_ram() {
    let mut host = after_reset(MODULE);
    host.data(&[0]);
    host.expect(Kind::Sequence, "undefined");
    host.command(&[0x3f]);
    host.expect(Kind::UninitialisedRam, "dot");
    host.command(&[0xaf]);
    host.expect(Kind::UnknownCommand, "AF");
}

#[test]
fn faults_take_effect() {
    assert_faults_bite(
        || lit(MODULE),
        |lcd| {
            let chips = lcd.chips.iter();
            let state = chips.map(|c| (c.display_on, c.start_line, c.page, c.column, &c.ram));
            format!("{:?}", Vec::from_iter(state))
        },
    );
}
