// SPDX-License-Identifier: GPL-2.0

use lcd_sim::st7066u::{Bus, Config};
use lcd_sim::Level::{High, Low, Undriven};
use lcd_sim::{data_pins, Board, Fault, Kind, Panel, Pin, Power, Register, St7066uPair};

use crate::host::{assert_faults_bite, Host, Wire, MS};

const UPPER: Wire = Wire::Parallel(Pin::Enable, true);
const LOWER: Wire = Wire::Parallel(Pin::SecondEnable, true);

fn set_both(host: &mut Host<St7066uPair>, high: bool, ns: u64) {
    let level = high.into();
    host.set(&[(Pin::Enable, level), (Pin::SecondEnable, level)], ns);
}

/// Starts both chips with the same strobes.
fn lit() -> Host<St7066uPair> {
    let config = Config {
        level_shifted: true,
        ..Config::generic(40, 4, Bus::Eight)
    };
    let mut host = Host::new(St7066uPair::new(config, Board::new(1)), UPPER);
    host.rest_ns = 62_000;
    host.set(&[(Pin::Rs, Low)], 0);
    set_both(&mut host, false, 0);
    for byte in [0x38, 0x38, 0x38, 0x38, 0x01, 0x06, 0x0c] {
        host.set(&data_pins(byte), 0);
        set_both(&mut host, true, 450);
        set_both(&mut host, false, 5 * MS);
    }
    host.lcd.assert_clean();
    host
}

#[test]
fn each_enable_reaches_its_own_two_rows() {
    let mut host = lit();
    let counters = host.lcd.counters();
    assert_eq!((counters.command_bytes, counters.strobes), (7, 7));
    assert_eq!(host.lcd.log().last().unwrap().chips, 3);
    host.wire = LOWER;
    host.data(&[[b'c'; 40], [b'd'; 40]].concat());
    assert_eq!(host.lcd.log().last().unwrap().chips, 2);
    assert!(host.driven().iter().all(|&(_, y)| y >= 16));
    assert!(host.driven().iter().any(|&(x, y)| x >= 195 && y >= 24));
    host.wire = UPPER;
    host.data(&[[b'a'; 40], [b'b'; 40]].concat());
    assert_eq!(host.lcd.text(), ["a", "b", "c", "d"].map(|c| c.repeat(40)));
    assert_eq!(host.lcd.counters().data_bytes, 160);
    host.command(&[0x08]);
    assert_eq!(host.lcd.power(), Power::On);
    assert_eq!(host.lcd.text().concat().trim().len(), 80);
    host.lcd.assert_clean();
}

#[test]
fn one_chip_listens_while_the_other_is_busy() {
    let mut host = lit();
    host.wire = LOWER;
    host.command(&[0x01]);
    host.wire = UPPER;
    host.data(b"a");
    host.lcd.assert_clean();
    host.wire = LOWER;
    host.data(b"c");
    host.expect(Kind::Busy, "lower chip");
}

#[test]
fn both_chips_cannot_be_read_at_once() {
    let mut host = lit();
    host.data(b"a");
    assert_eq!(host.read(false), Some(1));
    host.lcd.assert_clean();
    host.set(&data_pins(0).map(|(pin, _)| (pin, Undriven)), 0);
    host.set(&[(Pin::Rw, High)], 0);
    set_both(&mut host, true, 450);
    host.lcd.read_data(host.now);
    host.expect(Kind::Contention, "both");
}

#[test]
fn faults_reach_either_chip() {
    assert_faults_bite(lit, |lcd| {
        let chips = lcd.chips().each_ref();
        format!("{:?}", chips.map(|c| (c.regs, &c.ddram, &c.cgram)))
    });
    let mut host = lit();
    let register = Register::DisplayOn;
    host.lcd.inject(Fault::Register { chip: 1, register });
    let power = host.lcd.chips().each_ref().map(Panel::power);
    assert_eq!(power, [Power::On, Power::Off]);
}
