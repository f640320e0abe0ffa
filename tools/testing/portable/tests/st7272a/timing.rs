// SPDX-License-Identifier: GPL-2.0

use lcd_portable::st7272a::timing::{Axis, BusFormat, InputMode, Timing};
use proptest::prelude::*;

const PARALLEL: BusFormat = BusFormat::Rgb888;
const SERIAL: BusFormat = BusFormat::SerialRgb888;

fn verdict(format: BusFormat, mode: InputMode, change: impl FnOnce(&mut Timing)) -> String {
    let mut timing = Timing::typical(format);
    change(&mut timing);
    match timing.check(format, mode) {
        Ok(()) => "accepted".into(),
        Err(breach) => breach.to_string(),
    }
}

#[test]
fn the_typical_timings_are_the_datasheets() {
    let parallel = Timing::typical(PARALLEL);
    assert_eq!(parallel.clock_hz, 6_000_000);
    assert_eq!(parallel.horizontal.ends(), [320, 328, 332, 371]);
    assert_eq!(parallel.vertical.ends(), [240, 248, 252, 260]);

    let serial = Timing::typical(SERIAL);
    assert_eq!(3 * serial.clock_hz, 18_000_000);
    assert_eq!(3 * serial.horizontal.ends()[3], 1011);
    assert_eq!(serial.vertical, parallel.vertical);
}

#[test]
fn only_serial_rgb_in_sync_mode_has_no_timing() {
    for &format in BusFormat::ALL {
        for &mode in InputMode::ALL {
            let possible = (format, mode) != (SERIAL, InputMode::Sync);
            assert_eq!(format.suits(mode), possible, "{format} {mode}");
            let check = Timing::typical(format).check(format, mode);
            assert_eq!(check.is_ok(), possible, "{format} {mode}");
        }
    }
}

#[test]
fn each_limit_is_met_exactly_and_named_beyond() {
    type Set = fn(&mut Timing, u32);
    let clock: Set = |t, n| t.clock_hz = n;
    let front: Set = |t, n| t.horizontal.front_porch = n;
    let sync: Set = |t, n| {
        t.horizontal.sync = n;
        t.horizontal.back_porch = u32::from(n < 3);
    };
    let frame_front: Set = |t, n| t.vertical.front_porch = n;
    let frame_sync: Set = |t, n| (t.vertical.sync, t.vertical.back_porch) = (n, 0);
    let limits = [
        (PARALLEL, "clock-frequency", 5_000_000, 8_000_000, clock),
        (PARALLEL, "hfront-porch", 2, 75, front),
        (PARALLEL, "hsync-len", 2, 43, sync),
        (PARALLEL, "vfront-porch", 2, 37, frame_front),
        (PARALLEL, "vsync-len", 2, 12, frame_sync),
        (SERIAL, "clock-frequency", 5_000_000, 7_000_000, clock),
        (SERIAL, "hfront-porch", 1, 25, front),
        (SERIAL, "hsync-len", 1, 14, sync),
    ];
    for (format, figure, min, max, set) in limits {
        let at = |value| verdict(format, InputMode::De, |timing| set(timing, value));
        assert_eq!([at(min), at(max)], ["accepted"; 2], "{figure}");
        for value in [min - 1, max + 1, u32::MAX] {
            let expected = format!("{figure} from {min} to {max}, not {value}");
            assert_eq!(at(value), expected);
        }
    }
}

#[test]
fn the_back_porch_counts_the_sync_pulse() {
    let with = |mode, line, frame| {
        verdict(PARALLEL, mode, |timing| {
            (timing.horizontal.back_porch, timing.vertical.back_porch) = (line, frame);
        })
    };
    assert_eq!(with(InputMode::SyncDe, 0, 0), "accepted");
    assert_eq!(with(InputMode::Sync, 39, 8), "accepted");
    let breaches = [
        with(InputMode::SyncDe, 43, 8),
        with(InputMode::De, 39, 9),
        with(InputMode::Sync, 38, 8),
        with(InputMode::Sync, 39, 7),
        with(InputMode::De, u32::MAX, 8),
    ];
    let expected = [
        "hsync-len + hback-porch from 3 to 43, not 47",
        "vsync-len + vback-porch from 2 to 12, not 13",
        "hsync-len + hback-porch of exactly 43, not 42",
        "vsync-len + vback-porch of exactly 12, not 11",
        "hsync-len + hback-porch from 3 to 43, not 4294967295",
    ];
    assert_eq!(breaches, expected);
}

#[test]
fn the_picture_has_one_size() {
    let wide = verdict(SERIAL, InputMode::De, |t| t.horizontal.active = 960);
    assert_eq!(wide, "hactive of exactly 320, not 960");
    let tall = verdict(PARALLEL, InputMode::De, |t| t.vertical.active = 272);
    assert_eq!(tall, "vactive of exactly 240, not 272");
}

fn axis(active: u32, most: [u32; 3]) -> impl Strategy<Value = Axis> {
    (0..most[0], 0..most[1], 0..most[2]).prop_map(move |(front_porch, sync, back_porch)| Axis {
        active,
        front_porch,
        sync,
        back_porch,
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 20_000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(7272),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// The datasheet's two tables, in its own units and with its totals.
    #[test]
    fn it_accepts_what_the_tables_accept(
        serial: bool,
        clock_hz in 4_500_000..8_500_000u32,
        horizontal in axis(320, [80, 20, 35]),
        vertical in axis(240, [40, 8, 10]),
    ) {
        let (format, per_pixel, clocks, totals) = match serial {
            true => (SERIAL, 3, 15_000_000..=21_000_000, 965..=1078),
            false => (PARALLEL, 1, 5_000_000..=8_000_000, 325..=438),
        };
        let (h, v) = (horizontal, vertical);
        let in_tables = clocks.contains(&(clock_hz * per_pixel))
            && totals.contains(&(h.ends()[3] * per_pixel))
            && (3..=43).contains(&((h.sync + h.back_porch) * per_pixel))
            && (2..=75).contains(&(h.front_porch * per_pixel))
            && (2..=43).contains(&(h.sync * per_pixel))
            && (244..=289).contains(&v.ends()[3])
            && (2..=12).contains(&(v.sync + v.back_porch))
            && (2..=37).contains(&v.front_porch)
            && (2..=12).contains(&v.sync);
        let timing = Timing { clock_hz, horizontal, vertical };
        prop_assert_eq!(timing.check(format, InputMode::SyncDe).is_ok(), in_tables);
    }
}
