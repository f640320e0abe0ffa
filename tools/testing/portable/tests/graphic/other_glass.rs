// SPDX-License-Identifier: GPL-2.0

//! Other makers' modules on the ST7565P and its relatives.

use crate::{bench::*, drawing::*, tables};
use lcd_portable::st7565;
use lcd_sim::{
    st7565p::{Bus, Config, Variant},
    Board, Glass, Kind, St7565p,
};
use std::ffi::CStr;

/// A compatible, and the hardware as working code for it implies: the chip; the size; the bytes for the
/// directions; the first column address and the start line; the bytes for bias, ratio and contrast.
type Facts = (
    &'static CStr,
    Variant,
    (usize, usize),
    [u8; 2],
    [usize; 2],
    [u8; 3],
);

const ST: Variant = Variant::St7565p;
const UC: Variant = Variant::UC1701;

#[rustfmt::skip]
const MODULES: [Facts; 17] = [
    (c"electronic-assembly,dogm128", ST, (128, 64), [0xa1, 0xc0], [0, 0], [0xa2, 0x27, 22]),
    (c"electronic-assembly,dogl128", ST, (128, 64), [0xa1, 0xc0], [0, 0], [0xa2, 0x27, 16]),
    (c"electronic-assembly,dogm132", ST, (132, 32), [0xa1, 0xc0], [0, 0], [0xa2, 0x23, 31]),
    (c"electronic-assembly,dogs102", UC, (102, 64), [0xa1, 0xc0], [0, 0], [0xa2, 0x27, 16]),
    (c"newhaven,nhd-c12864a1z", ST, (128, 64), [0xa0, 0xc8], [0, 0], [0xa2, 0x26, 17]),
    (c"newhaven,nhd-c12832", ST, (128, 32), [0xa1, 0xc0], [4, 0], [0xa2, 0x23, 10]),
    (c"gmg,gmg12864-06d", ST, (128, 64), [0xa0, 0xc8], [0, 0], [0xa2, 0x27, 5]),
    (c"eastrising,erc12864-1", ST, (128, 64), [0xa0, 0xc8], [0, 0], [0xa2, 0x27, 5]),
    (c"mks,mini12864", UC, (128, 64), [0xa0, 0xc8], [0, 0], [0xa2, 0x23, 40]),
    (c"fysetc,mini12864", UC, (128, 64), [0xa0, 0xc8], [0, 0], [0xa2, 0x23, 63]),
    (c"bigtreetech,mini12864", UC, (128, 64), [0xa0, 0xc8], [0, 0], [0xa2, 0x23, 63]),
    (c"pimoroni,gfx-hat", ST, (128, 64), [0xa0, 0xc8], [0, 0], [0xa3, 0x23, 58]),
    (c"jlx,jlx12864", ST, (128, 64), [0xa1, 0xc0], [4, 0], [0xa3, 0x23, 10]),
    (c"turnigy,9x-lcd", ST, (128, 64), [0xa1, 0xc0], [4, 0], [0xa2, 0x25, 34]),
    (c"adafruit,lm6059", ST, (128, 64), [0xa0, 0xc8], [1, 32], [0xa3, 0x26, 24]),
    (c"lx,lx12864", ST, (128, 64), [0xa0, 0xc8], [1, 32], [0xa2, 0x27, 8]),
    (c"tg,tg12864r", Variant::Nt7534, (128, 64), [0xa0, 0xc8], [1, 32], [0xa3, 0x27, 9]),
];

fn row(compatible: &CStr) -> st7565::Config {
    let found = tables::st7565::MODULES
        .iter()
        .find(|row| row.0 == compatible);
    found.expect("the table has this compatible").1.config
}

fn module(
    (compatible, variant, (width, height), [segments, commons], [column, line], _): Facts,
) -> Module {
    let seg_reversed = segments == 0xa1;
    let glass = Glass {
        first_seg: if seg_reversed {
            132 - width - column
        } else {
            column
        },
        row_offset: line,
        seg_reversed,
        com_reversed: commons == 0xc8,
        ..Glass::new(width, height)
    };
    let real = Config {
        variant,
        glass,
        ..Config::rx12864a1(Bus::Spi)
    };
    Module::St7565(row(compatible), real)
}

#[test]
fn each_row_draws_scrolls_and_heals_on_its_glass() {
    for facts @ (compatible, .., size, _, _, [bias, ratio, contrast]) in MODULES {
        let node = row(compatible);
        let mut picture = noise(size, 1);
        let mut bench = Bench::showing(module(facts), &picture);
        let (regs, is_steep) = bench.inside(|chip: &St7565p| (chip.regs, chip.steep_slope));
        assert_eq!(
            (regs.alternate_bias, regs.ratio, regs.contrast, is_steep),
            (
                bias == 0xa3,
                ratio & 7,
                contrast,
                node == row(c"electronic-assembly,dogs102")
            ),
        );
        for seed in 0..10 {
            picture = scrolled(&picture, 8, seed);
            let (bytes, transfers) = bench.show(&picture);
            assert!(bytes <= 139 && transfers <= 3, "{bytes} bytes: {node:?}");
        }
        let faults = bench.world().panel.faults();
        for fault in faults {
            bench.world().panel.inject(fault);
            bench.repair(2 * bench.glass.repair_steps());
            assert_eq!(bench.picture(), picture, "{fault:?}: {node:?}");
        }
    }
}

#[test]
fn the_other_chips_need_their_property() {
    for (variant, kind) in [(Variant::Nt7534, Kind::Forbidden), (UC, Kind::Timing)] {
        let mut bench = Bench::new(rx_with(|_, real| real.variant = variant));
        bench.want(&blank());
        bench.glass.sync().unwrap();
        let violations = bench.world().panel.take_violations();
        assert!(
            violations.iter().any(|it| it.kind == kind),
            "{violations:?}"
        );
    }
    let splc501 = rx_with(|node, real| {
        (node.variant, real.variant) = (st7565::Variant::Splc501, Variant::Nt7534);
    });
    Bench::showing(splc501, &busy(1));
}

#[test]
fn a_command_that_the_chip_lacks_cannot_be_asked_for() {
    let refusal = |change: fn(&mut st7565::Config)| {
        let module = rx_with(|node, _| {
            *node = row(c"tg,tg12864r");
            node.common.vdd_microvolt = Some(2_000_000);
            change(node);
        });
        Bench::probe(module, Board::new(1)).err().unwrap().name
    };
    assert_eq!(refusal(|it| it.booster_ratio = 5), "sitronix,booster-ratio");
    assert_eq!(
        refusal(|it| it.steep_compensation = true),
        "sitronix,steep-compensation"
    );
}

/// This needs no facts, so it also covers a row that has just been added.
#[test]
fn the_driver_accepts_every_row_that_has_a_size() {
    for (compatible, row) in &tables::st7565::MODULES[1..] {
        let refusal = Bench::probe(rx_with(|node, _| *node = row.config), Board::new(1)).err();
        assert_eq!(refusal, None, "{compatible:?}");
    }
}
