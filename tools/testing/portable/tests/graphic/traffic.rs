// SPDX-License-Identifier: GPL-2.0

//! How many bytes and transfers each kind of change takes.

use crate::{bench::*, drawing::*, for_all};
use lcd_portable::hal::Register;
use lcd_sim::Picture;
use std::cell::RefCell;

const SPI_MODULES: [Module; 2] = [RX12864A1, PE12864LRF];

#[track_caller]
fn assert_within(traffic: (u64, u64), limit: (u64, u64)) {
    let fits = traffic.0 <= limit.0 && traffic.1 <= limit.1;
    assert!(
        fits,
        "{traffic:?} bytes and transfers; the target is {limit:?}"
    );
}

#[test]
fn everything() {
    for module in SPI_MODULES {
        let mut bench = Bench::showing(module, &blank());
        assert_within(bench.show(&inverse(&blank())), (1048, 16));
        for seed in 0..30 {
            bench.repair(1);
            assert_within(bench.show(&busy(seed)), (1048, 16));
            bench.show(&scrolled(&busy(seed), seed as isize % 4, 99));
        }
    }
}

#[test]
fn nothing() {
    for module in every_module() {
        let mut bench = Bench::showing(module, &busy(1));
        let before = bench.world().operations;
        bench.want(&busy(2));
        assert_eq!(bench.show(&busy(1)), (0, 0));
        assert_eq!(bench.sync(), (0, 0));
        assert_eq!(bench.world().operations, before);
    }
}

/// Inverts rectangles of one size all over the glass, wherever the chip's address was left.
fn each_flip_is_within((across, down): (usize, usize), limit: (u64, u64)) {
    for module in SPI_MODULES {
        let state = RefCell::new((Bench::showing(module, &busy(1)), busy(1)));
        for_all(
            100,
            (0..=112 - across, 0..=64 - down, 0..16usize),
            |(x, y, step)| {
                let (bench, picture) = &mut *state.borrow_mut();
                for x in [x, x + step] {
                    *picture = flipped(picture, x..x + across, y..y + down);
                    assert_within(bench.show(picture), limit);
                }
            },
        );
    }
}

#[test]
fn one_pixel() {
    each_flip_is_within((1, 1), (4, 2));
}

#[test]
fn a_digit_across_three_pages() {
    each_flip_is_within((10, 14), (39, 6));
}

#[test]
fn two_fields_in_opposite_corners() {
    for module in SPI_MODULES {
        let mut bench = Bench::showing(module, &busy(1));
        let changed = flipped(&flipped(&busy(1), 0..12, 0..6), 116..128, 58..64);
        assert_within(bench.show(&changed), (30, 4));
    }
}

#[test]
fn a_line_of_text() {
    for module in SPI_MODULES {
        let mut bench = Bench::showing(module, &console(0));
        for line in (1..100).chain((80..99).rev()) {
            assert_within(bench.show(&console(line)), (135, 3));
            bench.repair(line as u32 % 2);
        }
    }
}

#[test]
fn a_redraw_puts_text_back_on_whole_pages() {
    let mut bench = Bench::showing(RX12864A1, &busy(1));
    assert_within(bench.show(&scrolled(&busy(1), 3, 2)), (135, 3));
    bench.show(&console(0));
    assert_within(bench.show(&console(1)), (135, 3));
}

#[test]
fn a_scroll_by_any_distance_sends_only_the_new_rows() {
    for module in [RX12864A1, PE12864LRF, GE_G12864A] {
        for rows in (-56..=56isize).filter(|&rows| rows != 0) {
            let mut bench = Bench::showing(module, &busy(1));
            let pages = rows.unsigned_abs().div_ceil(8) as u64;
            let (bytes, _) = bench.show(&scrolled(&busy(1), rows, 2));
            assert!(bytes <= 1 + pages * 132, "{bytes} bytes for {rows} rows");
        }
    }
}

#[test]
fn short_glass_scrolls_too() {
    let module = rx_with(|node, real| {
        (node.common.height, node.common.row_offset) = (Some(32), 5);
        (real.glass.height, real.glass.row_offset) = (32, 5);
    });
    let mut picture = noise((128, 32), 0);
    let mut bench = Bench::showing(module, &picture);
    for seed in 1..20 {
        picture = scrolled(&picture, 8, seed);
        assert_within(bench.show(&picture), (135, 3));
    }
}

#[test]
fn a_scroll_that_is_dearer_is_not_used() {
    // Only a strip moves. Following it would mean redrawing all the rest.
    let (still, moved) = (busy(1), scrolled(&busy(1), 8, 2));
    let strip = Picture::from_fn(128, 64, |x, y| {
        if x < 24 {
            moved.get(x, y)
        } else {
            still.get(x, y)
        }
    });
    let mut bench = Bench::showing(RX12864A1, &busy(1));
    assert_within(bench.show(&strip), (8 * 27, 16));
    assert_eq!(
        bench.inside(|chip: &lcd_sim::St7565p| chip.regs.start_line),
        0
    );
}

#[test]
fn an_address_that_the_chip_holds_is_not_sent() {
    let mut bench = Bench::showing(RX12864A1, &blank());
    bench.show(&flipped(&blank(), 10..11, 20..21));
    bench.world().transfers.clear();
    bench.show(&flipped(&blank(), 10..12, 20..21));
    assert_eq!(bench.world().transfers, [(Register::Data, vec![0x10])]);
}

#[test]
fn the_refresh_is_small_and_in_small_steps() {
    for module in every_module() {
        let mut bench = Bench::showing(module, &busy(1));
        let sizes = Vec::from_iter((0..bench.glass.repair_steps()).map(|_| {
            let before = bench.world().panel.counters();
            bench.repair(1);
            (bench.world().panel.counters() - before).bytes()
        }));
        assert!(
            sizes.iter().all(|size| (1..=64).contains(size)),
            "{sizes:?}"
        );
        assert!(sizes.iter().sum::<u64>() <= 1500, "{sizes:?}");
    }
}

#[test]
fn nt7108s_share_identical_bytes_unless_serialized() {
    let clear = |serialize| {
        let module = ge_with(|node, _| node.serialize_chips = serialize);
        Bench::showing(module, &blank()).show(&inverse(&blank())).0
    };
    assert_eq!((clear(false), clear(true)), (519, 2 * 519));
}

#[test]
fn amending_some_columns_sends_what_the_whole_frame_would() {
    let edits = proptest::collection::vec((0..128usize, 0..128usize, 0..3usize), 1..8);
    for module in every_module() {
        crate::for_all(10, edits.clone(), |edits| {
            let mut picture = busy(1);
            let mut benches = [(); 2].map(|()| Bench::showing(module, &picture));
            for (turn, (first, count, scroll)) in (2..).zip(edits) {
                let (columns, other) = (first..128.min(first + count), busy(turn));
                picture = Picture::from_fn(128, 64, |x, y| match (columns.contains(&x), scroll) {
                    (false, _) => picture.get(x, y),
                    (true, 0) => other.get(x, y),
                    (true, _) => picture.get(x, (y + 4 * scroll) % 64),
                });
                let [amended, whole] = &mut benches;
                amended.glass.amend_frame(&frame_of(&picture), columns);
                assert_eq!(amended.sync(), whole.show(&picture));
                assert_eq!(amended.picture(), picture);
            }
        });
    }
}
