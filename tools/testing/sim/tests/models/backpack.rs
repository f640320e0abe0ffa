// SPDX-License-Identifier: GPL-2.0

use lcd_sim::backpack::{Expander, PinMap};
use lcd_sim::{Backpack, I2cDevice, I2cTraffic, Kind, Level, Nack, Panel, Time};

use crate::host::{expect, MS};
use crate::st7066u::MODULE;

struct Host {
    pack: Backpack,
    expander: Expander,
    address: u8,
    map: PinMap,
    now: Time,
    hz: u32,
}

impl Host {
    fn new(expander: Expander, map: PinMap, now: Time, hz: u32) -> Self {
        let address = if expander == Expander::Pcf8574a {
            0x3f
        } else {
            0x27
        };
        let pack = Backpack::new(expander, address, map, MODULE, hz.into());
        Self {
            pack,
            expander,
            address,
            map,
            now,
            hz,
        }
    }

    fn wait(&mut self, ns: u64) {
        self.now = self.now.map(|now| now + ns);
    }

    fn send(&mut self, bytes: &[u8]) {
        self.now = self
            .pack
            .send(self.now, self.hz, self.address, bytes)
            .unwrap();
    }

    fn receive<const N: usize>(&mut self, first: u8) -> [u8; N] {
        self.send(&[first]);
        let mut bytes = [0; N];
        self.now = self
            .pack
            .receive(self.now, self.hz, self.address, &mut bytes)
            .unwrap();
        bytes
    }

    /// Sends the nibbles in one message, with the light on and `lead` idle states before each.
    fn nibbles(&mut self, data: bool, lead: usize, nibbles: &[u8]) {
        let map = self.map;
        let light = u16::from(map.lit == Level::High) << map.backlight.unwrap();
        let (mut bytes, width) = match self.expander {
            Expander::Mcp23008 => (vec![0x09], 1),
            Expander::Mcp23017 => (vec![0x12], 2),
            _ => (vec![], 1),
        };
        for &nibble in nibbles {
            let bits = (0..4).map(|n| u16::from((nibble >> n) & 1) << map.data[n]);
            let idle = light | (u16::from(data) << map.rs) | bits.sum::<u16>();
            for state in [vec![idle; lead], vec![idle | (1 << map.enable), idle]].concat() {
                bytes.extend(&state.to_le_bytes()[..width]);
            }
        }
        self.send(&bytes);
    }

    fn show_hi(&mut self) {
        match self.expander {
            Expander::Mcp23008 => self.send(&[0x00, 0, 0, 0, 0, 0, 0x20]),
            Expander::Mcp23017 => {
                self.send(&[0x00, 0x3f, 0x00]);
                self.send(&[0x0a, 0x20]);
            }
            _ => self.send(&[0x00]),
        }
        for nibbles in [&[3][..], &[3], &[3, 2, 2, 8, 0, 1], &[0, 6, 0, 0xc]] {
            self.nibbles(false, 1, nibbles);
            self.wait(5 * MS);
        }
        self.nibbles(true, 1, &[4, 8, 6, 9]);
    }
}

#[test]
fn every_board_shows_text_and_starts_afresh_when_plugged_in_again() {
    for (expander, map) in [
        (Expander::Pcf8574, PinMap::USUAL),
        (Expander::Pcf8574, PinMap::LCM1602),
        (Expander::Pcf8574a, PinMap::MJKDZ),
        (Expander::Pcf8574a, PinMap::ELECTROFUN),
        (Expander::Mcp23008, PinMap::ADAFRUIT_BACKPACK),
        (Expander::Mcp23017, PinMap::ADAFRUIT_PLATE),
    ] {
        for (now, hz) in [(None, 1), (Some(0), 100_000), (Some(0), 400_000)] {
            let mut host = Host::new(expander, map, now, hz);
            let at_power_on = host.pack.pin(map.enable);
            assert_eq!(host.pack.send(now, hz, 0x21, &[0]), Err(Nack));
            for _ in 0..2 {
                host.show_hi();
                assert_eq!(host.pack.lcd.text()[0].trim_end(), "Hi");
                assert!(host.pack.lcd.backlight());
                host.pack.set_plugged(host.now, false);
                assert_eq!(host.pack.send(host.now, hz, host.address, &[]), Err(Nack));
                assert!(!host.pack.lcd.backlight());
                host.pack.set_plugged(host.now, true);
                assert_eq!(host.pack.pin(map.enable), at_power_on);
                assert_eq!(host.pack.lcd.text()[0].trim_end(), "");
                host.wait(40 * MS);
            }
            host.pack.lcd.assert_clean();
        }
    }
}

#[test]
fn the_bus_clock_decides_whether_the_chip_is_busy() {
    let mut host = Host::new(Expander::Pcf8574, PinMap::USUAL, Some(0), 100_000);
    host.show_hi();
    host.nibbles(true, 0, &[4, 1, 4, 2]);
    host.pack.lcd.assert_clean();
    host.hz = 400_000;
    host.nibbles(true, 0, &[4, 1, 4, 2]);
    expect(host.pack.lcd.take_violations(), Kind::Busy, "45000 ns");

    host.pack.set_plugged(host.now, false);
    host.pack.set_plugged(host.now, true);
    host.show_hi();
    expect(host.pack.lcd.take_violations(), Kind::Timing, "power-up");
}

#[test]
fn rs_and_data_must_not_change_with_an_edge_of_e() {
    for now in [None, Some(0)] {
        let mut host = Host::new(Expander::Pcf8574, PinMap::USUAL, now, 100_000);
        host.show_hi();
        host.nibbles(false, 0, &[8, 0]);
        expect(host.pack.lcd.take_violations(), Kind::Timing, "Rs set-up");
        host.send(&[0x8c, 0x08]);
        expect(host.pack.lcd.take_violations(), Kind::Timing, "hold");
    }
}

#[test]
fn bytes_are_counted_with_their_address_and_take_nine_clocks() {
    let mut host = Host::new(Expander::Pcf8574, PinMap::USUAL, Some(0), 400_000);
    host.send(&[0x00, 0x08]);
    assert_eq!(host.now, Some(28 * 2500));
    assert!(host.pack.lcd.backlight());
    assert_eq!(host.pack.send(None, 1, 0x26, &[0x00]), Err(Nack));
    assert!(host.pack.lcd.backlight());
    let totals = |bytes, messages| I2cTraffic { bytes, messages };
    assert_eq!(host.pack.traffic(), totals(3, 1));

    assert!(host.pack.start(None, 0x27, false) && host.pack.write(None, 0x00));
    assert!(!host.pack.lcd.backlight());
    host.pack.set_plugged(None, false);
    assert!(!host.pack.write(None, 0x08));
    assert_eq!(host.pack.send(None, 1, 0x27, &[0x08]), Err(Nack));
    assert_eq!(host.pack.traffic() - totals(3, 1), totals(3, 2));
}

#[test]
fn an_mcp23008_forgets_its_registers_when_unplugged() {
    let mut host = Host::new(Expander::Mcp23008, PinMap::ADAFRUIT_BACKPACK, None, 1);
    host.show_hi();
    assert_eq!(host.receive(0x05), [0x20, 0x20]);
    host.pack.set_plugged(None, false);
    host.pack.set_plugged(None, true);
    assert_eq!(host.receive(0x00), [0xff, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    assert_eq!(host.pack.pin(2), Level::Undriven);
}

#[test]
fn the_address_counter_can_be_read_through_a_pcf8574() {
    let mut host = Host::new(Expander::Pcf8574, PinMap::USUAL, None, 1);
    host.show_hi();
    host.send(&[0xf2]);
    assert_eq!(host.receive(0xf6), [0x06]);
    host.send(&[0xf2]);
    assert_eq!(host.receive(0xf6), [0x26]);
    host.pack.lcd.assert_clean();
}

#[test]
fn the_register_pointer_follows_iocon() {
    let mut host = Host::new(Expander::Mcp23008, PinMap::ADAFRUIT_BACKPACK, None, 1);
    host.send(&[0x09, 0x01, 0x80]);
    assert_eq!(host.receive(0x09), [0x00, 0x80, 0xff]);
    assert!(!host.pack.lcd.backlight());
    host.send(&[0x00, 0x78]);
    assert!(host.pack.lcd.backlight());
    host.send(&[0x0b, 0x00]);
    expect(host.pack.lcd.take_violations(), Kind::OutOfRange, "0B");
    host.send(&[0x05, 0x20]);
    host.send(&[0x09, 0x04, 0x00]);
    expect(host.pack.lcd.take_violations(), Kind::Floating, "Data(4)");

    let mut host = Host::new(Expander::Mcp23017, PinMap::ADAFRUIT_PLATE, None, 1);
    host.send(&[0x0b, 0x20]);
    host.send(&[0x12, 1, 2, 3]);
    assert_eq!(host.receive(0x14), [3, 2, 3]);
    host.send(&[0x0a, 0xa0]);
    host.send(&[0x19, 4, 5]);
    assert_eq!((host.receive(0x0a), host.receive(0x1a)), ([3, 3], [5, 5]));
}
