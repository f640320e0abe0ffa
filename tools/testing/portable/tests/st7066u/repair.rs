// SPDX-License-Identifier: GPL-2.0

//! Faults in the chip and on the bus.

use crate::{
    display::{Display, Setup},
    pictures::{frame, stripes},
    traffic::BUSES,
};
use lcd_portable::surface::Surface;
use lcd_sim::{st7066u::Bus, Fault, Panel, Power};

const TEXT: &str = "\x1b[LG20a150a15;\x02 21.5°C ▄ 9 €\nsecond row";

/// Returns all that a fault can change, but for the address counter of a hidden cursor.
fn state(display: &Display) -> impl PartialEq + std::fmt::Debug {
    let lcd = display.lcd();
    let mut regs = lcd.regs;
    if !(regs.cursor_on || regs.blink_on) {
        (regs.address, regs.in_cgram) = (0, false);
    }
    let ddram: Vec<u8> = (0..80).map(|n| lcd.ddram[n]).collect();
    let cgram: Vec<_> = (0..8).map(|slot| lcd.glyph(slot)).collect();
    (regs, lcd.first_half, ddram, cgram)
}

/// Injects `fault` before a step, and checks that two rounds later nothing of it is left.
#[track_caller]
fn heals(display: &mut Display, fault: Fault, step: u32) {
    let healthy = state(display);
    display.repair(step);
    display.lcd().inject(fault);
    display.repair_rounds(2);
    assert!(!display.lcd().fault_pending());
    display.lcd().take_violations();
    assert_eq!(state(display), healthy, "{fault:?} before step {step}");
    display.repair(display.controller.repair_steps() - step);
    display.lcd().assert_clean();
}

/// A chip that is out of step also loses the strobes that come too soon, which can put it right by
/// luck. Behind an expander it loses none.
fn wirings() -> [Setup; 4] {
    let direct = Setup::rc1602b();
    let expander = Setup {
        write_ns: 200_000,
        ..direct
    };
    let mut grounded = expander;
    grounded.module.unwired_data = 0;
    [direct, expander, grounded, direct.on(Bus::Eight)]
}

#[test]
fn repair_is_invisible_and_small() {
    for bus in BUSES {
        for (columns, rows) in [(8, 1), (16, 2), (20, 4), (40, 2)] {
            let mut display = Setup::generic(columns, rows).on(bus).start();
            for change in [TEXT, "\x1b[LR\x1b[LR", "\x1b[Ln\x1b[LF", "\x1b[LC\x1b[Ld"] {
                display.write(change);
                let before = display.lcd().counters();
                for _ in 0..display.controller.repair_steps() {
                    assert!(display.repair(1) <= 20);
                }
                let round = display.lcd().counters() - before;
                assert_eq!(round.visible_changes, 0, "{change:?}");
                assert_eq!(round.data_bytes, 80 + 64);
                assert!(round.bytes() <= 320);
                assert_eq!(display.sync(), 0);
            }
        }
    }
}

#[test]
fn a_cursor_only_goes_and_comes_back_in_each_step() {
    for bus in BUSES {
        let mut display = Setup::rc1602b().on(bus).start();
        display.write(format!("{TEXT}\x1b[LC\x1b[LB"));
        let healthy = state(&display);
        for _ in 0..display.controller.repair_steps() {
            let before = display.lcd().counters();
            display.repair(1);
            assert_eq!((display.lcd().counters() - before).visible_changes, 2);
            assert_eq!(state(&display), healthy);
        }
        assert_eq!(display.write("!"), 2);
        assert_eq!(display.rows()[1], "second row!");
    }
}

#[test]
fn every_fault_heals_at_every_point_of_the_round() {
    for setup in wirings() {
        for cursor in ["", "\x1b[LR\x1b[LB"] {
            let mut display = setup.start();
            display.write(format!("{TEXT}{cursor}"));
            let faults = display.lcd().faults();
            for fault in faults {
                for step in 0..display.controller.repair_steps() {
                    heals(&mut display, fault, step);
                }
            }
        }
    }
}

#[test]
fn a_picture_heals() {
    let mut display = Display::showing(TEXT);
    display.controller.set_frame(Some(&frame(&stripes(8))));
    display.sync();
    let faults = display.lcd().faults();
    faults
        .into_iter()
        .for_each(|fault| heals(&mut display, fault, 3));
}

#[test]
fn any_lost_or_extra_strobe_heals() {
    for setup in wirings() {
        let mut display = setup.start();
        display.write(TEXT);
        for after in 0..64 {
            heals(&mut display, Fault::DropStrobe { after }, 0);
        }
        let step = if setup.module.bus == Bus::Four { 16 } else { 1 };
        for byte in (0..=255).step_by(step) {
            for data in [false, true] {
                heals(&mut display, Fault::ExtraStrobe { data, byte }, 1);
            }
        }
    }
}

#[test]
fn a_strobe_lost_in_an_update_heals_and_one_step_stops_the_damage() {
    let expected = Display::showing(format!("{TEXT}\x1b[Hnew █"));
    let cases = wirings().map(|setup| (0..10).map(move |after| (setup, after)));
    for (setup, after) in cases.into_iter().flatten() {
        let mut display = lit(setup);
        display.lcd().inject(Fault::DropStrobe { after });
        display.feed("\x1b[Hnew █");
        display.controller.sync().unwrap();
        assert!(!display.lcd().fault_pending());
        display.repair(1);
        assert_eq!(display.lcd().regs.eight_bit, setup.module.bus == Bus::Eight);
        assert_eq!(display.lcd().first_half, None);
        display.repair_rounds(1);
        assert_eq!(display.lcd().picture(), expected.lcd().picture());
    }
}

/// Fails each line write of `operation` in turn, and checks that one sync then puts all right.
fn fail_each_write(prepare: fn(Setup) -> Display, operation: fn(&mut Display) -> bool) {
    for bus in BUSES {
        let setup = Setup::rc1602b().on(bus);
        let mut expected = prepare(setup);
        let before = expected.line_writes();
        assert!(operation(&mut expected));
        let writes = expected.line_writes() - before;
        expected.sync();
        for failing in 0..writes {
            let mut display = prepare(setup);
            display.fail_write(failing);
            assert!(!operation(&mut display), "write {failing} failed unnoticed");
            display.controller.sync().unwrap();
            assert_eq!(
                display.lcd().picture(),
                expected.lcd().picture(),
                "{failing}"
            );
            display.lcd().take_violations();
            assert_eq!(display.sync(), 0);
        }
    }
}

fn lit(setup: Setup) -> Display {
    let mut display = setup.start();
    display.write(TEXT);
    display
}

fn update(display: &mut Display) -> bool {
    display.feed("\x1b[Hnew █\x1b[LC");
    display.controller.sync().is_ok()
}

#[test]
fn each_write_of_a_probe_can_fail() {
    fail_each_write(Setup::wire, update);
}

#[test]
fn each_write_of_an_update_can_fail() {
    fail_each_write(lit, update);
}

#[test]
fn each_write_of_a_repair_or_a_power_down_can_fail() {
    fail_each_write(lit, |display| {
        (0..2).all(|_| display.controller.repair_step().is_ok())
    });
    fail_each_write(lit, |display| display.controller.power_down().is_ok());
}

#[test]
fn power_down_after_an_error_still_turns_the_display_off() {
    let mut display = lit(Setup::rc1602b());
    display.fail_write(5);
    assert!(!update(&mut display));
    display.controller.power_down().unwrap();
    assert_eq!(display.lcd().power(), Power::Off);
}
