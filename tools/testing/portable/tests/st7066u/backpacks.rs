// SPDX-License-Identifier: GPL-2.0

//! Modules behind an I2C expander.

use crate::on_i2c::{Host, OnI2c, SPEEDS, TEXT};
use lcd_portable::{
    st7066u::{self as ours, BackpackModel, TextConfig},
    surface::Surface,
};
use lcd_sim::{
    backpack::{Expander, PinMap},
    st7066u::{Bus, Config},
    Backpack, I2cDevice, Kind, Level, Panel, Power,
};

type Case = (BackpackModel, Expander, u8, PinMap);

#[rustfmt::skip]
const BOARDS: [Case; 7] = [
    (BackpackModel::Pcf8574, Expander::Pcf8574, 0x27, PinMap::USUAL),
    (BackpackModel::Pcf8574, Expander::Pcf8574a, 0x3f, PinMap::USUAL),
    (BackpackModel::Lcm1602, Expander::Pcf8574, 0x27, PinMap::LCM1602),
    (BackpackModel::Mjkdz, Expander::Pcf8574, 0x20, PinMap::MJKDZ),
    (BackpackModel::ElectroFun, Expander::Pcf8574, 0x20, PinMap::ELECTROFUN),
    (BackpackModel::Mcp23008, Expander::Mcp23008, 0x20, PinMap::ADAFRUIT_BACKPACK),
    (BackpackModel::Mcp23017, Expander::Mcp23017, 0x20, PinMap::ADAFRUIT_PLATE),
];

const GLASS: Config = Config::generic(16, 2, Bus::Four);
const NODE: TextConfig = TextConfig::generic(16, 2);

fn host((_, expander, address, map): Case, glass: Config, hz: u32) -> Host<Backpack> {
    Host::new(Backpack::new(expander, address, map, glass, 1), address, hz)
}

fn connect(host: Host<Backpack>, node: TextConfig, map: ours::PinMap) -> OnI2c<Backpack> {
    OnI2c::new(host, node, |config, bus, clock| {
        ours::Backpack::new(config, &map, bus, clock).unwrap()
    })
}

fn usual(case: Case, hz: u32) -> OnI2c<Backpack> {
    connect(host(case, GLASS, hz), NODE, case.0.pin_map())
}

#[test]
fn a_new_row_is_one_message_that_keeps_the_chips_timing() {
    for case in BOARDS {
        // At 400 kHz four bytes pass in less than the chip's 62 µs, so a character takes five.
        for (hz, bytes) in [(100_000, 71), (400_000, 86)] {
            let mut display = usual(case, hz);
            display.write("");
            display.write("ABCDEFGHIJKLMNOP");
            let traffic = display.write("\r0123456789abcdef");
            assert_eq!(display.rows(), ["0123456789abcdef", ""]);
            let register = u64::from(matches!(case.1, Expander::Mcp23008 | Expander::Mcp23017));
            assert_eq!((traffic.bytes, traffic.messages), (bytes + register, 1));
            assert_eq!(display.write("\r0123456789abcdef").bytes, 0);
        }
    }
}

#[test]
fn every_board_heals_and_survives_unplugging_at_every_speed() {
    for (case, hz) in BOARDS.into_iter().zip(SPEEDS.into_iter().cycle()) {
        let mut display = usual(case, hz);
        display.controller.set_light(true).unwrap();
        display.check_robust(|it| (it.lcd.backlight(), it.lcd.regs.eight_bit, it.lcd.first_half));
        assert!(display.lcd().backlight());
    }
}

#[test]
fn the_waits_follow_the_clock_and_the_delay() {
    let is_too_fast = |host, delay_percent| {
        let node = TextConfig {
            delay_percent,
            ..NODE
        };
        let mut display = connect(host, node, BackpackModel::Pcf8574.pin_map());
        display.feed(TEXT);
        display.controller.sync().unwrap();
        display.repair_rounds(1);
        let violations = display.lcd().take_violations();
        violations.iter().any(|it| it.kind == Kind::Busy)
    };
    let at = |hz| host(BOARDS[0], GLASS, hz);
    assert!(is_too_fast(at(400_000).telling(Some(100_000)), 100));
    for told in [None, Some(0), Some(u32::MAX)] {
        assert!(!is_too_fast(at(400_000).telling(told), 100), "{told:?}");
    }
    assert!(!is_too_fast(at(1), 100));
    let slow = Config {
        slowness_percent: 2000,
        ..GLASS
    };
    for hz in SPEEDS {
        assert!(is_too_fast(host(BOARDS[0], slow, hz), 100));
        assert!(!is_too_fast(host(BOARDS[0], slow, hz), 2000));
    }
}

#[test]
fn the_backlight_is_switched_without_a_strobe() {
    for case in BOARDS {
        let mut display = usual(case, 100_000);
        display.write(TEXT);
        let strobes = display.lcd().counters().strobes;
        for on in [false, true, true, false] {
            display.controller.set_light(on).unwrap();
            assert_eq!(display.lcd().backlight(), on, "{case:?}");
            if case.0 == BackpackModel::Mcp23017 {
                let plate = &display.world().device;
                assert_eq!([7, 8].map(|pin| plate.pin(pin)), [Level::from(!on); 2]);
                assert!((0..=5).all(|key| plate.pin(key) == Level::Undriven));
            }
        }
        assert_eq!(display.lcd().counters().strobes, strobes);
    }
}

#[test]
fn a_plate_is_left_with_its_registers_where_other_software_expects_them() {
    let stops: [fn(&mut OnI2c<Backpack>); 2] = [
        |display| display.controller.power_down().unwrap(),
        |display| {
            display.controller.set_awake(false);
            display.write("");
        },
    ];
    let mut display = usual(BOARDS[6], 100_000);
    for stop in stops {
        display.write(TEXT);
        stop(&mut display);
        assert_eq!(display.lcd().power(), Power::Off);
        let (plate, mut directions) = (&mut display.world().device, [0; 2]);
        plate.send(None, 100_000, 0x20, &[0]).unwrap();
        plate.receive(None, 100_000, 0x20, &mut directions).unwrap();
        assert_eq!(directions, [0x3f, 0x00]);
    }
}

#[test]
fn any_pins_will_do_but_impossible_ones_are_named() {
    let (rs, enable, data) = (7, 0, [5, 3, 1, 6]);
    let real = PinMap {
        rs,
        rw: Some(2),
        enable,
        data,
        backlight: None,
        lit: Level::High,
    };
    let told = ours::PinMap {
        rs: rs.into(),
        rw: Some(2),
        enable: enable.into(),
        data: data.map(u32::from),
        lights: [None; 3],
        ..BackpackModel::Pcf8574.pin_map()
    };
    let case = (BackpackModel::Pcf8574, Expander::Pcf8574, 0x27, real);
    let mut display = connect(host(case, GLASS, 100_000), NODE, told);
    display.write("any\npins");
    assert_eq!(display.rows(), ["any", "pins"]);
    assert_eq!(display.world().device.pin(4), Level::High);

    type Change = fn(&mut ours::PinMap);
    let mistakes: [(BackpackModel, Change, &str); 5] = [
        (
            BackpackModel::Pcf8574,
            |it| it.enable = 8,
            "enable-pin: expected a number from 0 to 7",
        ),
        (
            BackpackModel::Pcf8574,
            |it| it.rs = 2,
            "rs-pin: expected a pin that has no other use",
        ),
        (
            BackpackModel::Mcp23008,
            |it| it.data[3] = u32::MAX,
            "data-pins: expected a number",
        ),
        (
            BackpackModel::Mcp23017,
            |it| it.rw = Some(0),
            "rw-pin: expected a number from 8 to 15",
        ),
        (
            BackpackModel::Mcp23017,
            |it| it.lights[2] = Some(9),
            "backlight-pins: expected a pin",
        ),
    ];
    for (board, change, expected) in mistakes {
        let mut map = board.pin_map();
        change(&mut map);
        let [bus, clock] = [(); 2].map(|()| host(case, GLASS, 1));
        let port = ours::Backpack::new(&NODE.validate().unwrap(), &map, bus, clock);
        let error = port.err().unwrap().to_string();
        assert!(error.contains(expected), "{error}");
    }
}
