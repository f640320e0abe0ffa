// SPDX-License-Identifier: GPL-2.0

//! Whatever is drawn is on the glass, on any glass and any bus.

use crate::{bench::*, drawing::*, for_all};
use lcd_portable::{config::Polarity, paged};
use lcd_sim::{st7565p::Bus, Board, Glass, Level, Picture};
use proptest::{collection::vec, prelude::*, sample::select};

#[derive(Clone, Debug)]
enum Step {
    Redraw,
    Flip([usize; 4]),
    Scroll(isize),
    Repair(u32),
    Invert,
    Nap,
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let step = prop_oneof![
        1 => Just(Step::Redraw),
        4 => [0..192usize, 1..40, 0..64, 1..20].prop_map(Step::Flip),
        4 => (-20..=20isize).prop_map(Step::Scroll),
        2 => (1..12u32).prop_map(Step::Repair),
        1 => Just(Step::Invert),
        1 => Just(Step::Nap),
    ];
    vec(step, 12)
}

fn boards() -> impl Strategy<Value = Board> {
    any::<(u64, bool, bool)>().prop_map(|(seed, reset_wired, read_wired)| Board {
        reset_wired,
        read_wired,
        ..Board::new(seed)
    })
}

fn polarity(negative: bool) -> Polarity {
    [Polarity::Positive, Polarity::Negative][usize::from(negative)]
}

/// Any glass that fits on 132 columns and `lines` rows.
fn glasses(lines: usize) -> impl Strategy<Value = Glass> {
    let widths = prop_oneof![Just(128), Just(132), 1..=132usize];
    let heights = prop_oneof![Just(lines), Just(32), 1..=lines];
    (widths, heights, any::<[u8; 2]>(), any::<[bool; 3]>()).prop_map(
        move |(width, height, [left, top], [seg_reversed, com_reversed, negative])| Glass {
            width,
            height,
            first_seg: usize::from(left) % (133 - width),
            row_offset: usize::from(top) % (lines + 1 - height),
            seg_reversed,
            com_reversed,
            negative,
        },
    )
}

fn describe(glass: Glass, node: &mut paged::Config) {
    (node.width, node.height) = (Some(glass.width as u32), Some(glass.height as u32));
    (node.column_offset, node.row_offset) = (glass.first_seg as u32, glass.row_offset as u32);
    (node.segment_reverse, node.common_reverse) = (glass.seg_reversed, glass.com_reversed);
    node.polarity = polarity(glass.negative);
}

fn follows(module: Module, board: Board, steps: Vec<Step>) {
    let mut bench = Bench::probe(module, board).unwrap();
    let (width, height) = bench.glass.size();
    let mut picture = noise((width, height), board.seed);
    bench.want(&picture);
    bench.sync();
    for (seed, step) in (0..).zip(steps) {
        match step {
            Step::Redraw => picture = noise((width, height), seed),
            Step::Flip([x, across, y, down]) => {
                let (x, y) = (x % width, y % height);
                picture = flipped(&picture, x..x + across, y..y + down);
            }
            Step::Scroll(rows) => picture = scrolled(&picture, rows, seed),
            Step::Repair(count) => {
                let before = bench.world().panel.counters();
                bench.repair(count);
                assert_eq!((bench.world().panel.counters() - before).visible_changes, 0);
            }
            Step::Invert => bench.glass.settings_mut().invert ^= true,
            Step::Nap => {
                bench.glass.set_awake(false);
                bench.sync();
            }
        }
        bench.want(&picture);
        bench.sync();
        let inverted = bench.glass.settings().invert;
        let expected = if inverted {
            &inverse(&picture)
        } else {
            &picture
        };
        let seen = bench.picture();
        assert_eq!(
            Picture::from_fn(width, height, |x, y| seen.get(x, y)),
            *expected
        );
    }
}

#[test]
fn each_module_needs_only_its_row() {
    for module in every_module() {
        for_all(3, (boards(), steps()), |(board, steps)| {
            follows(module, board, steps)
        });
    }
}

#[test]
fn any_glass_on_an_st7565p() {
    let buses = select(vec![Bus::Spi, Bus::I8080, Bus::M6800]);
    let cases = (glasses(64), buses, boards(), any::<bool>(), steps());
    for_all(48, cases, |(glass, bus, board, tied, steps)| {
        let module = rx_with(|node, real| {
            describe(glass, &mut node.common);
            (real.glass, real.bus) = (glass, bus);
        });
        let cs_wired = bus == Bus::Spi || !tied;
        follows(module, Board { cs_wired, ..board }, steps);
    });
}

#[test]
fn any_glass_on_an_ssd1805_in_any_mux_mode() {
    for mux in [32u8, 54, 64, 68] {
        let cases = (glasses(mux.min(64).into()), boards(), steps());
        for_all(12, cases, |(glass, board, steps)| {
            let module = pe_with(|node, real| {
                describe(glass, &mut node.common);
                (node.mux_mode, real.mux_mode, real.glass) = (mux.into(), mux, glass);
            });
            follows(module, board, steps);
        });
    }
}

#[test]
fn any_glass_on_nt7108s() {
    let widths = prop_oneof![Just(192), 1..=192u32];
    let heights = prop_oneof![Just(64), 1..=64u32];
    let cases = (widths, heights, any::<[bool; 5]>(), boards(), steps());
    for_all(32, cases, |(width, height, flags, board, steps)| {
        let [select_high, negative, d7, shifted, serialize] = flags;
        let module = ge_with(|node, real| {
            (node.width, real.chips) = (Some(width), width.div_ceil(64) as u8);
            (node.height, real.height) = (Some(height), height as usize);
            (node.polarity, real.negative) = (polarity(negative), negative);
            (node.top_row_d7, real.top_row_d7) = (d7, d7);
            (node.level_shifted, real.level_shifted) = (shifted, shifted);
            (node.serialize_chips, real.select) = (serialize, Level::from(select_high));
        });
        follows(module, board, steps);
    });
}

#[test]
fn without_a_frame_no_dot_is_driven() {
    for module in every_module() {
        let mut bench = Bench::showing(module, &busy(1));
        bench.glass.set_frame(None);
        bench.adjust(|settings| settings.invert = true);
        let negative = bench.world().panel.is_negative();
        assert_eq!(
            bench.picture().count_dark(),
            if negative { 8192 } else { 0 }
        );
    }
}

#[test]
fn columns_beside_the_glass_are_clear_even_when_inverted() {
    let mut bench = Bench::showing(
        rx_with(|node, real| (node.common.column_offset, real.glass.first_seg) = (2, 2)),
        &blank(),
    );
    bench.adjust(|settings| settings.invert = true);
    bench.inside(|chip: &lcd_sim::St7565p| {
        for page in &chip.ram[..8] {
            assert_eq!(
                [0, 1, 2, 129, 130, 131].map(|x| page[x]),
                [0, 0, 255, 255, 0, 0]
            );
        }
        assert!(chip.ram[8].iter().all(|&byte| byte == 0));
    });
}
