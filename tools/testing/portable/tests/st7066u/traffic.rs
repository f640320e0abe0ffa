// SPDX-License-Identifier: GPL-2.0

//! What goes on the bus, for which glass, and when.

use crate::display::{Display, Setup};
use lcd_portable::{st7066u::TextConfig, surface::Surface, text::Geometry};
use lcd_sim::{st7066u::Bus, Kind, Level, Panel, Pin, Power};
use std::collections::HashSet;

pub const BUSES: [Bus; 2] = [Bus::Four, Bus::Eight];

#[test]
fn one_changed_digit_costs_two_bytes() {
    for bus in BUSES {
        let mut display = Setup::rc1602b().on(bus).start();
        display.write("Temp 21.5°C ▄\nCost 10 €");
        for (digit, start) in ["\x1b[H", "\x0c", "\x1b[2J", "\x1b[Lx0y0;"]
            .iter()
            .enumerate()
        {
            let text = format!("{start}Temp 21.{digit}°C ▄\nCost 10 €");
            assert_eq!(display.write(&text), 2);
            assert_eq!(display.write(&text), 0);
            assert!(display.rows()[0].starts_with(&format!("Temp 21.{digit}°C")));
        }
    }
}

#[test]
fn feeding_alone_causes_no_traffic() {
    let mut display = Display::showing("");
    let before = display.lcd().counters();
    display.feed("text €\x1b[LI\x1b[LG01f;\x1b[Ln");
    assert_eq!(display.lcd().counters(), before);
}

#[test]
fn the_totals_are_what_the_chip_saw() {
    for bus in BUSES {
        let mut display = Setup::rc1602b().on(bus).start();
        let (ours, theirs) = (display.controller.traffic(), display.lcd().counters());
        display.write("some text €");
        let (now, seen) = (
            display.controller.traffic(),
            display.lcd().counters() - theirs,
        );
        assert_eq!(now.bytes - ours.bytes, seen.bytes());
        assert_eq!(now.transfers - ours.transfers, seen.strobes);
    }
}

#[test]
fn lines_are_written_only_to_change_them() {
    let mut display = Display::showing("");
    let before = display.line_writes();
    // 85, then 33 three times: eight strobes, three nibbles, and RS down and up.
    display.write("\x1b[Lx5;333");
    assert!(display.line_writes() - before <= 8 * 2 + 3 + 2);
}

#[test]
fn every_cell_of_every_size_is_reachable() {
    let sizes = [
        (1, 1),
        (8, 1),
        (16, 1),
        (40, 1),
        (8, 2),
        (24, 2),
        (40, 2),
        (12, 3),
    ];
    let plain = sizes.into_iter().chain([(16, 4), (20, 4)]);
    let folded = Setup::generic(16, 4).with_buffer_width(20);
    for setup in plain.map(|(x, y)| Setup::generic(x, y)).chain([folded]) {
        let (columns, rows) = (setup.module.columns, setup.module.rows);
        let mut letters = ('!'..='z').filter(|letter| *letter != '\\');
        let lines: Vec<String> = (0..rows)
            .map(|_| letters.by_ref().take(columns).collect())
            .collect();
        let mut display = setup.start();
        display.write(lines.join("#\n"));
        assert_eq!(display.rows(), lines);
        assert_eq!(display.dump(), lines.join("\n") + "\n");
        assert_eq!(display.lcd().regs.two_lines, rows > 1);
    }
}

#[test]
fn a_shift_carries_text_between_the_rows_of_one_line() {
    let mut display = Setup::generic(20, 4).start();
    display.write("ab\ncd\nef\ngh\x1b[LL");
    let expected = ["be", "dg", "fa", "hc"].map(|row| format!("{:19}{}", &row[..1], &row[1..]));
    assert_eq!(display.rows(), expected);
}

#[test]
fn impossible_properties_are_named() {
    for (columns, rows, buffer_width, name) in [
        (0, 2, None, "display-width-chars"),
        (41, 2, None, "display-width-chars"),
        (21, 4, None, "display-width-chars"),
        (16, 0, None, "display-height-chars"),
        (16, u32::MAX, None, "display-height-chars"),
        (16, 2, Some(15), "internal-buffer-width"),
        (16, 2, Some(65), "internal-buffer-width"),
        (16, 4, Some(25), "internal-buffer-width"),
    ] {
        let error = Geometry::new(columns, rows, buffer_width).unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
    }
    for delay_percent in [0, 99, 2001] {
        let properties = TextConfig {
            delay_percent,
            ..Setup::rc1602b().properties
        };
        let error = properties.validate().unwrap_err();
        assert!(
            error.to_string().contains("sitronix,delay-percent"),
            "{error}"
        );
    }
}

#[test]
fn initialisation_works_from_every_state() {
    for (bus, unwired_data) in [(Bus::Four, 0x0f), (Bus::Four, 0), (Bus::Eight, 0)] {
        // 8-bit mode, 4-bit mode, and 4-bit mode with each nibble of each register pending.
        let mut states = HashSet::new();
        for seed in 0.. {
            let mut setup = Setup::rc1602b().on(bus);
            (setup.board.seed, setup.module.unwired_data) = (seed, unwired_data);
            let mut display = setup.wire();
            let eight_bit = display.lcd().regs.eight_bit;
            if states.insert((eight_bit, display.lcd().first_half)) {
                display.write("any\nstate");
                assert_eq!(display.rows(), ["any", "state"]);
            }
            if states.len() == 2 + 2 * 16 {
                break;
            }
        }
    }
}

#[test]
fn sleep_and_loss_of_power_keep_the_text() {
    let mut setup = Setup::rc1602b();
    setup.board.vdd_switched = true;
    let mut display = setup.wire();
    display.drive(Pin::Vdd, Level::High);
    display.write("\x1b[LG01f;\0 5 €");
    let picture = display.lcd().picture();

    display.controller.set_awake(false);
    assert_eq!(display.sync(), 1);
    assert_eq!(display.lcd().power(), Power::Off);
    display.controller.set_awake(true);
    assert_eq!(display.sync(), 1);

    display.controller.power_down().unwrap();
    assert_eq!(display.lcd().power(), Power::Off);
    display.drive(Pin::Vdd, Level::Low);
    let writes = display.line_writes();
    display.controller.power_down().unwrap();
    display.controller.repair_step().unwrap();
    assert_eq!(display.line_writes(), writes);
    display.drive(Pin::Vdd, Level::High);
    display.sync();
    assert_eq!(display.lcd().picture(), picture);
}

/// Runs every kind of sequence, and returns what the chip objected to.
fn violations(setup: Setup) -> HashSet<Kind> {
    let mut display = setup.wire();
    display.feed("text €\x1b[LC");
    display.controller.sync().unwrap();
    display.repair_rounds(1);
    display.controller.power_down().unwrap();
    let violations = display.lcd().take_violations();
    violations.iter().map(|violation| violation.kind).collect()
}

#[test]
fn the_waits_are_enough_and_no_more() {
    for bus in BUSES {
        let mut setup = Setup::rc1602b().on(bus);
        assert_eq!(violations(setup), HashSet::new());
        setup.wait_percent = 95;
        assert!(violations(setup).contains(&Kind::Busy));
        setup.wait_percent = 0;
        assert!(violations(setup).contains(&Kind::Timing));
    }
}

#[test]
fn a_coarse_clock_shortens_no_wait() {
    for tick_ns in [30_517, 1_000_000, 10_000_000] {
        for write_ns in [0, 7_000] {
            let setup = Setup {
                tick_ns,
                write_ns,
                ..Setup::rc1602b()
            };
            assert_eq!(violations(setup), HashSet::new());
        }
    }
}

#[test]
fn a_slow_clone_needs_its_property() {
    for percent in [150, 2000] {
        let mut setup = Setup::rc1602b();
        setup.module.slowness_percent = percent.into();
        assert!(violations(setup).contains(&Kind::Busy));
        setup.properties.delay_percent = percent;
        assert_eq!(violations(setup), HashSet::new());
    }
}

#[test]
fn time_spent_in_an_expander_counts_as_waiting() {
    let mut display = Setup {
        write_ns: 200_000,
        ..Setup::rc1602b()
    }
    .start();
    let (time, writes) = (display.now_ns(), display.line_writes());
    let bytes = display.write("0123456789:;<=>?");
    let waited = display.now_ns() - time - (display.line_writes() - writes) * 200_000;
    assert!(waited < bytes * 10_000, "{waited} ns for {bytes} bytes");
}

#[test]
fn the_state_is_small_enough_for_a_kernel_stack() {
    assert!(size_of_val(&Setup::rc1602b().wire().controller) <= 1920);
    assert!(size_of::<lcd_portable::text::Screen>() <= 1024);
    assert!(size_of::<lcd_portable::text::Parser>() <= 160);
}
