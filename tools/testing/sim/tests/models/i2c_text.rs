// SPDX-License-Identifier: GPL-2.0

use lcd_sim::st7066u::{Config, ExtendedRegisters, Variant};
use lcd_sim::{Board, Fault, I2cDevice, I2cText, Kind, Nack, Panel, Power, Time};

use crate::host::{expect, MS};

const AIP31068: Config = Config::aip31068(16, 2);
const ST7032: Config = Config::st7032(16, 2);
/// Bias 1/5, contrast 40, booster and follower.
const SUPPLIES: [u8; 7] = [0x00, 0x39, 0x14, 0x78, 0x56, 0x6c, 0x38];

struct Host {
    chip: I2cText,
    now: Time,
    hz: u32,
}

impl Host {
    fn new(config: Config, seed: u64) -> Self {
        Self {
            chip: I2cText::new(config, Board::new(seed)),
            now: Some(0),
            hz: 100_000,
        }
    }

    fn lit(config: Config) -> Self {
        let mut host = Self::new(config, 1);
        host.start();
        host
    }

    fn wait(&mut self, ns: u64) {
        self.now = self.now.map(|now| now + ns);
    }

    fn send(&mut self, bytes: &[u8]) {
        self.now = self.chip.send(self.now, self.hz, 0x3e, bytes).unwrap();
    }

    fn start(&mut self) {
        self.send(&[0x00, 0x38, 0x06, 0x01]);
        self.wait(3 * MS);
        if self.chip.lcd.extended.is_some() {
            self.send(&SUPPLIES);
            self.wait(200 * MS);
        }
        self.send(&[0x80, 0x0c]);
    }

    fn top_row(&self) -> String {
        self.chip.lcd.text()[0].trim_end().into()
    }

    fn regs(&self) -> ExtendedRegisters {
        self.chip.lcd.extended.as_ref().unwrap().regs
    }

    #[track_caller]
    fn expect(&mut self, kind: Kind, words: &str) {
        expect(self.chip.lcd.take_violations(), kind, words);
    }
}

#[test]
fn control_bytes_tell_commands_from_data() {
    for config in [AIP31068, ST7032] {
        for seed in 0..20 {
            let mut host = Host::new(config, seed);
            host.start();
            let before = host.chip.traffic();
            host.send(&[0xc0, b'a', 0x80, 0x82, 0x40, b'b', b'@', b'c']);
            assert_eq!(host.top_row(), "a b@c");
            assert_eq!((host.chip.traffic() - before).bytes, 9);
            host.chip.lcd.assert_clean();
            host.send(&[0x0c]);
            host.expect(Kind::BadParameter, "control byte");
        }
    }
}

#[test]
fn a_stream_at_400_khz_is_too_fast() {
    for (config, needed) in [(AIP31068, "of 61105 ns"), (ST7032, "of 26300 ns")] {
        let mut host = Host::lit(config);
        host.hz = 400_000;
        host.send(b"\x40a");
        host.send(b"\x40b");
        host.chip.lcd.assert_clean();
        host.send(b"\x40cd");
        host.expect(Kind::Busy, needed);
        assert_eq!(host.top_row(), "abc");
    }
    let mut host = Host::lit(ST7032);
    host.hz = 400_000;
    host.send(b"\xc0a\xc0b\x80\x01");
    host.chip.lcd.assert_clean();
    host.send(b"\x40a");
    host.expect(Kind::Busy, "of 1080000 ns");
}

#[test]
fn neither_chip_can_be_read() {
    let read = |host: &mut Host| host.chip.receive(None, 1, 0x3e, &mut [0]);
    assert_eq!(read(&mut Host::lit(ST7032)), Err(Nack));
    let mut host = Host::lit(AIP31068);
    assert_eq!(read(&mut host), Ok(None));
    host.expect(Kind::Forbidden, "read");
}

#[test]
fn an_unplugged_chip_is_silent_and_comes_back_blank() {
    for config in [AIP31068, ST7032] {
        let mut host = Host::lit(config);
        host.chip.set_plugged(host.now, false);
        assert_eq!(host.chip.send(None, 1, 0x3e, b"\x40a"), Err(Nack));
        host.chip.set_plugged(host.now, true);
        assert_eq!(host.chip.lcd.power(), Power::Off);
        assert!(host.chip.lcd.backlight());
        host.send(&[0x00, 0x38]);
        host.expect(Kind::Timing, "power-up");
        host.wait(40 * MS);
        host.start();
        host.send(b"\x40a");
        assert_eq!(host.top_row(), "a");
        host.chip.lcd.assert_clean();
    }
}

#[test]
fn the_second_table_takes_the_place_of_shifts_and_cgram() {
    let mut host = Host::lit(ST7032);
    assert_eq!(
        (host.regs().contrast, host.regs().quarter_bias),
        (40, false)
    );
    let before = host.chip.lcd.counters();
    host.send(&[0x00, 0x39, 0x1d, 0x5d, 0x73, 0x6a, 0x4f]);
    host.send(&[0x40, 0x11, 0x12]);
    let expected = ExtendedRegisters {
        second_table: true,
        quarter_bias: true,
        oscillator: 5,
        icon_address: Some(1),
        icons_on: true,
        booster: true,
        contrast: 0x13,
        follower: true,
        ratio: 2,
    };
    assert_eq!(host.regs(), expected);
    assert_eq!((host.chip.lcd.counters() - before).visible_changes, 4);
    assert_eq!(host.chip.lcd.extended.as_ref().unwrap().icon_ram[15], 0x11);
    assert_eq!(host.chip.lcd.regs.shift, 0);

    host.send(&[0x80, 0x38, 0x80, 0x18, 0x80, 0x78, 0x40, 0x15]);
    assert_eq!((host.chip.lcd.regs.shift, host.regs().contrast), (1, 0x13));
    assert_eq!(host.chip.lcd.glyph(7)[0], 0x15);
    host.chip.lcd.assert_clean();
    host.send(&[0x00, 0x3c]);
    host.expect(Kind::Forbidden, "double height");
    host.send(&[0x00, 0x28]);
    host.expect(Kind::BadParameter, "4-bit");
}

#[test]
fn an_st7032_needs_its_supplies_and_their_time_to_settle() {
    let mut host = Host::new(ST7032, 1);
    host.send(&[0x00, 0x38, 0x0c]);
    host.expect(Kind::Sequence, "follower");
    assert_eq!(host.chip.lcd.power(), Power::Off);

    let mut host = Host::new(ST7032, 1);
    host.send(&SUPPLIES);
    host.wait(199 * MS);
    host.send(&[0x00, 0x0c]);
    host.expect(Kind::Timing, "follower");

    for needs_booster in [false, true] {
        let variant = Variant::St7032 { needs_booster };
        let mut host = Host::lit(Config { variant, ..ST7032 });
        host.send(b"\x40a");
        let before = host.chip.lcd.counters();
        host.send(&[&SUPPLIES[..], &[0x08, 0x0c]].concat());
        assert_eq!((host.chip.lcd.counters() - before).visible_changes, 2);
        host.send(&[0x00, 0x39, 0x52]);
        assert_eq!(host.top_row().is_empty(), needs_booster);
        assert_eq!(host.chip.lcd.picture().count_dark() == 0, needs_booster);
        host.chip.lcd.assert_clean();
    }
}

#[test]
fn faults_take_effect() {
    for config in [AIP31068, ST7032] {
        let outcome = |fault: Option<Fault>| {
            let mut host = Host::lit(config);
            if let Some(fault) = fault {
                host.chip.lcd.inject(fault);
            }
            host.send(b"\x40a");
            let lcd = &host.chip.lcd;
            format!("{:?}", (lcd.regs, &lcd.ddram, &lcd.cgram, &lcd.extended))
        };
        for fault in Host::lit(config).chip.lcd.faults() {
            assert!(outcome(Some(fault)) != outcome(None), "{fault:?}");
        }
    }
}
