// SPDX-License-Identifier: GPL-2.0

//! Bus timing. Every test has the simulators check it; these show that they would notice.

use crate::{bench::*, drawing::*};
use lcd_portable::hal::BusError;
use lcd_sim::{st7565p::Bus, Kind};

/// Returns how long a full frame of noise takes.
fn frame_ns(bench: &mut Bench) -> u64 {
    let size = bench.glass.size();
    bench.show(&noise(size, 1));
    let start = bench.world().now_ns;
    bench.show(&noise(size, 2));
    let end = bench.world().now_ns;
    end - start
}

#[test]
fn each_wait_is_needed() {
    let cases = [
        (rx12864a1(Bus::I8080), 220..221, Kind::Timing),
        (rx12864a1(Bus::M6800), 220..221, Kind::Timing),
        (RX12864A1, 1_000_000..1_000_001, Kind::Timing),
        (PE12864LRF, 1_000_000..1_000_001, Kind::Timing),
        (GE_G12864A, 140..141, Kind::Timing),
        (GE_G12864A, 410..411, Kind::Timing),
        (GE_G12864A, 450..451, Kind::Timing),
        (GE_G12864A, 1_000..20_001, Kind::Busy),
        (GE_G12864A, 1_000_000..1_000_001, Kind::Timing),
        (polled(), 450..451, Kind::Timing),
    ];
    for (module, skipped_ns, kind) in cases {
        let mut bench = Bench::new(module);
        bench.world().skipped_ns = skipped_ns.clone();
        bench.want(&busy(1));
        bench.glass.sync().unwrap();
        let seen = bench.world().panel.take_violations();
        assert!(
            seen.iter().any(|breach| breach.kind == kind),
            "{skipped_ns:?} on {module:?}"
        );
    }
}

#[test]
fn an_nt7108_frame_takes_little_more_than_one_chips_busy_time() {
    for (chips, busy_us) in [(1, 20), (2, 8), (2, 20), (2, 60), (3, 20)] {
        // The last of these clocks is a kernel's tick, which is useless for so short a time.
        for tick_ns in [1, 52, 1000, 4_000_000] {
            let mut bench = Bench::new(ge_with(|node, real| {
                (node.width, real.chips) = (Some(64 * chips), chips as u8);
                (node.busy_time_us, real.busy_ns) = (busy_us, u64::from(busy_us) * 1000);
            }));
            bench.world().tick_ns = tick_ns;
            let (ns, floor) = (frame_ns(&mut bench), 528 * 1000 * u64::from(busy_us));
            assert!(ns * 10 <= floor * 11, "{ns} ns for a floor of {floor}");
        }
    }
}

#[test]
fn time_spent_on_slow_lines_counts_towards_the_busy_time() {
    for tick_ns in [52, 1000, 7000] {
        let mut bench = Bench::new(GE_G12864A);
        bench.world().line_ns = 1300;
        bench.world().tick_ns = tick_ns;
        let ns = frame_ns(&mut bench);
        assert!(ns < 528 * (24_000 + tick_ns), "{ns} ns");
    }
}

#[test]
fn serialized_chips_are_never_busy_together() {
    let mut bench = Bench::new(ge_with(|node, _| node.serialize_chips = true));
    assert!(frame_ns(&mut bench) > 1024 * 20_000);
}

#[test]
fn polling_keeps_pace_with_the_chips() {
    let fast = ge_with(|node, real| {
        (node.level_shifted, real.level_shifted, real.busy_ns) = (true, true, 7500);
    });
    assert!(frame_ns(&mut Bench::new(fast)) < 528 * 12_000);
}

#[test]
fn a_chip_that_stays_busy_times_out() {
    let stuck = ge_with(|node, real| {
        (node.level_shifted, real.level_shifted) = (true, true);
        real.busy_ns = 1_000_000_000;
    });
    let mut bench = Bench::new(stuck);
    bench.want(&busy(1));
    assert_eq!(bench.glass.sync(), Err(BusError::Timeout));
    assert!(bench.world().now_ns < 20_000_000);
    bench.world().panel.assert_clean();
}

#[test]
fn a_bus_without_level_shifters_is_never_read() {
    let board = lcd_sim::Board {
        read_wired: true,
        ..lcd_sim::Board::new(1)
    };
    let mut bench = Bench::probe(GE_G12864A, board).unwrap();
    bench.show(&busy(1));
    assert_eq!(bench.world().panel.counters().reads, 0);
}

#[test]
fn long_updates_give_way_to_other_tasks() {
    for module in [GE_G12864A, rx12864a1(Bus::I8080)] {
        let mut bench = Bench::showing(module, &busy(1));
        let start = bench.world().now_ns;
        bench.world().turns_ns = vec![start];
        bench.show(&busy(2));
        let world = &mut *bench.world();
        world.turns_ns.push(world.now_ns);
        assert!(world.turns_ns.len() > 8);
        assert!(world
            .turns_ns
            .windows(2)
            .all(|pair| pair[1] - pair[0] < 500_000));
    }
}

#[test]
fn lines_that_hold_their_level_are_not_written() {
    for module in [GE_G12864A, rx12864a1(Bus::M6800)] {
        let mut bench = Bench::showing(module, &blank());
        let before = bench.world().operations;
        let (bytes, strobes) = bench.show(&inverse(&blank()));
        assert_eq!(bytes, strobes);
        // Two edges a byte, and a few more operations for each page's address.
        assert!(bench.world().operations - before <= 2 * bytes as usize + 8 * 10);
    }
}
