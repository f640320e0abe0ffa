// SPDX-License-Identifier: GPL-2.0

use crate::bench::{fit, Bench, Event, Event::Write, Fitted, Tft, CONFIG};
use lcd_portable::hal::Delay;
use lcd_portable::st7272a::command::Scan;
use lcd_portable::st7272a::controller::{Adjustments, Config, Stage};
use lcd_sim::Pin::{Backlight, Reset, Vdd};
use proptest::prelude::*;
use std::time::Duration;

const NO_PORT: Fitted = Fitted {
    port: false,
    ..Fitted::ALL
};

/// Returns what a request does and how long it takes, in milliseconds from its start.
fn step(tft: &mut Tft, bench: &Bench, stage: Stage) -> (Vec<(u128, Event)>, u128) {
    let start = bench.now();
    tft.request(stage).unwrap();
    let events = bench.0.borrow_mut().take(start);
    (events, (bench.now() - start).as_millis())
}

#[test]
fn the_module_gets_supply_reset_and_backlight_in_order() {
    let (mut tft, bench) = fit(NO_PORT, CONFIG, Adjustments::default());
    let mut step = |stage| step(&mut tft, &bench, stage);
    let up = vec![(0, Event::Pin(Vdd, true)), (20, Event::Pin(Reset, true))];
    assert_eq!(step(Stage::Ready), (up, 30));
    let lit = vec![(250, Event::Pin(Backlight, true))];
    assert_eq!(step(Stage::Lit), (lit, 250));
    let dark = vec![(0, Event::Pin(Backlight, false))];
    assert_eq!(step(Stage::Ready), (dark, 5));
    let down = vec![(0, Event::Pin(Reset, false)), (100, Event::Pin(Vdd, false))];
    assert_eq!(step(Stage::Off), (down, 100));
}

#[test]
fn a_serial_port_adds_standby_while_the_video_runs() {
    let config = Config {
        power_off_delay_ms: 1234,
        ..CONFIG
    };
    let (mut tft, bench) = fit(Fitted::ALL, config, Adjustments::default());
    let mut step = |stage| step(&mut tft, &bench, stage);
    let settings = [Write(0x10, 0x08), Write(0x11, 0x40), Write(0x14, 0x40)];
    assert_eq!(step(Stage::Ready).0[2..], settings.map(|w| (120, w)));
    let lit = vec![(0, Write(0x10, 0x09)), (250, Event::Pin(Backlight, true))];
    assert_eq!(step(Stage::Lit), (lit, 250));
    let dark = vec![(0, Event::Pin(Backlight, false)), (5, Write(0x10, 0x08))];
    assert_eq!(step(Stage::Ready), (dark, 5 + 1234));
    let down = vec![(0, Event::Pin(Reset, false)), (0, Event::Pin(Vdd, false))];
    assert_eq!(step(Stage::Off), (down, 0));
}

#[test]
fn flips_start_from_the_glasss_own_scan_register() {
    let config = Config {
        scan: Some(Scan(0xcc)),
        ..CONFIG
    };
    let (mut tft, bench) = fit(Fitted::ALL, config, Adjustments::default());
    tft.request(Stage::Lit).unwrap();
    assert_eq!(bench.0.borrow().chip.register(0x19), 0xcc);
    let mut settings = tft.settings();
    for (flips, value) in [((true, false), 0xec), ((true, true), 0xac)] {
        (settings.flip_horizontal, settings.flip_vertical) = flips;
        tft.adjust(settings).unwrap();
        assert_eq!(bench.0.borrow().chip.register(0x19), value);
    }
}

#[test]
fn a_failure_on_the_way_up_leaves_it_off_until_the_next_try() {
    for failing in 0..7 {
        let (mut tft, bench) = fit(Fitted::ALL, CONFIG, Adjustments::default());
        bench.0.borrow_mut().fail_after = Some(failing);
        assert!(tft.request(Stage::Lit).is_err(), "operation {failing}");
        assert_eq!(bench.0.borrow().level(Vdd), Some(false));
        assert_ne!(bench.0.borrow().level(Backlight), Some(true));

        bench.0.borrow_mut().timeline.clear();
        assert_eq!(step(&mut tft, &bench, Stage::Ready), (vec![], 0));
        assert_eq!(step(&mut tft, &bench, Stage::Off), (vec![], 0));
        tft.request(Stage::Lit).unwrap();
        assert!(bench.0.borrow().chip.display_on());
        assert_eq!(bench.0.borrow().chip.violations(), []);
    }
}

#[test]
fn a_failure_on_the_way_down_stops_nothing() {
    for failing in 0..3 {
        let (mut tft, bench) = fit(Fitted::ALL, CONFIG, Adjustments::default());
        step(&mut tft, &bench, Stage::Lit);
        bench.0.borrow_mut().fail_after = Some(failing);
        assert!(tft.request(Stage::Off).is_err());
        assert_eq!(bench.0.borrow().timeline.len(), 3);
        assert_eq!(bench.0.borrow().level(Vdd), Some(false));
    }
}

#[test]
fn a_setting_that_did_not_arrive_is_not_kept() {
    let (mut tft, bench) = fit(Fitted::ALL, CONFIG, Adjustments::default());
    tft.request(Stage::Lit).unwrap();
    bench.0.borrow_mut().fail_after = Some(0);
    let settings = Adjustments {
        contrast: 1,
        ..tft.settings()
    };
    assert!(tft.adjust(settings).is_err());
    assert_eq!(tft.settings(), Adjustments::default());
}

#[derive(Clone, Debug)]
enum Action {
    Request(Stage),
    Suspend(bool),
    Adjust(Adjustments),
}

fn action() -> impl Strategy<Value = Action> {
    let settings = any::<(u8, u8, bool, bool)>().prop_map(|values| Adjustments {
        contrast: values.0,
        brightness: values.1,
        flip_horizontal: values.2,
        flip_vertical: values.3,
    });
    let stages = vec![Stage::Off, Stage::Ready, Stage::Lit];
    prop_oneof![
        3 => proptest::sample::select(stages).prop_map(Action::Request),
        1 => any::<bool>().prop_map(Action::Suspend),
        2 => settings.prop_map(Action::Adjust),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(7272),
        failure_persistence: None,
        ..ProptestConfig::with_cases(1000)
    })]

    #[test]
    fn any_wiring_follows_any_history(
        fitted in (0..16u8).prop_map(Fitted::from_bits),
        actions in proptest::collection::vec(action(), 1..30),
    ) {
        let (mut tft, bench) = fit(fitted, CONFIG, Adjustments::default());
        let (mut requested, mut suspended, mut wanted) = (Stage::Off, false, Adjustments::default());
        for action in actions {
            match action {
                Action::Request(stage) => { requested = stage; tft.request(stage) }
                Action::Suspend(on) => { suspended = on; tft.set_suspended(on) }
                Action::Adjust(settings) => { wanted = settings; tft.adjust(settings) }
            }
            .unwrap();

            let stage = if suspended { Stage::Off } else { requested };
            let state = bench.0.borrow();
            let (chip, is_high) = (&state.chip, |pin| state.level(pin) == Some(true));
            prop_assert_eq!(chip.violations(), []);
            prop_assert_eq!(is_high(Vdd), fitted.supply && stage != Stage::Off);
            prop_assert_eq!(is_high(Reset), fitted.reset && stage != Stage::Off);
            prop_assert_eq!(is_high(Backlight), fitted.backlight && stage == Stage::Lit);
            prop_assert_eq!(chip.display_on(), fitted.port && stage == Stage::Lit);
            if fitted.port && stage != Stage::Off {
                prop_assert_eq!(chip.register(0x11), wanted.contrast);
                prop_assert_eq!(chip.register(0x14), wanted.brightness);
                prop_assert_eq!(chip.flips(), (wanted.flip_horizontal, wanted.flip_vertical));
            }
        }

        let state = bench.0.borrow();
        let writes = state.timeline.iter().filter(|(_, event)| matches!(event, Write(..)));
        let times: Vec<_> = writes.map(|&(at, _)| at).collect();
        prop_assert!(times.windows(2).all(|two| two[1] - two[0] >= Duration::from_nanos(400)));
    }
}
