// SPDX-License-Identifier: GPL-2.0

//! Other makers' modules on the ST7565P and its relatives.

use crate::{bench::*, drawing::*};
use lcd_portable::st7565::{self, modules::*};
use lcd_sim::{
    st7565p::{Bus, Config, Variant},
    Board, Glass, Kind, St7565p,
};

/// A row, and the hardware as working code for it implies: the chip; the size; the bytes for the
/// directions; the first column address and the start line; the bytes for bias, ratio and contrast.
type Facts = (
    st7565::Config,
    Variant,
    (usize, usize),
    [u8; 2],
    [usize; 2],
    [u8; 3],
);

const ST: Variant = Variant::St7565p;
const UC: Variant = Variant::UC1701;

#[rustfmt::skip]
const MODULES: [Facts; 16] = [
    (DOGM128, ST, (128, 64), [0xa1, 0xc0], [0, 0], [0xa2, 0x27, 22]),
    (DOGL128, ST, (128, 64), [0xa1, 0xc0], [0, 0], [0xa2, 0x27, 16]),
    (DOGM132, ST, (132, 32), [0xa1, 0xc0], [0, 0], [0xa2, 0x23, 31]),
    (DOGS102, UC, (102, 64), [0xa1, 0xc0], [0, 0], [0xa2, 0x27, 16]),
    (NHD_C12864A1Z, ST, (128, 64), [0xa0, 0xc8], [0, 0], [0xa2, 0x26, 17]),
    (NHD_C12832, ST, (128, 32), [0xa1, 0xc0], [4, 0], [0xa2, 0x23, 10]),
    (GMG12864_06D, ST, (128, 64), [0xa0, 0xc8], [0, 0], [0xa2, 0x27, 5]),
    (ERC12864_1, ST, (128, 64), [0xa0, 0xc8], [0, 0], [0xa2, 0x27, 5]),
    (MKS_MINI12864, UC, (128, 64), [0xa0, 0xc8], [0, 0], [0xa2, 0x23, 40]),
    (FYSETC_MINI12864, UC, (128, 64), [0xa0, 0xc8], [0, 0], [0xa2, 0x23, 63]),
    (GFX_HAT, ST, (128, 64), [0xa0, 0xc8], [0, 0], [0xa3, 0x23, 58]),
    (JLX12864, ST, (128, 64), [0xa1, 0xc0], [4, 0], [0xa3, 0x23, 10]),
    (TURNIGY_9X, ST, (128, 64), [0xa1, 0xc0], [4, 0], [0xa2, 0x25, 34]),
    (LM6059, ST, (128, 64), [0xa0, 0xc8], [1, 32], [0xa3, 0x26, 24]),
    (LX12864, ST, (128, 64), [0xa0, 0xc8], [1, 32], [0xa2, 0x27, 8]),
    (TG12864R, Variant::Nt7534, (128, 64), [0xa0, 0xc8], [1, 32], [0xa3, 0x27, 9]),
];

fn module(
    (node, variant, (width, height), [segments, commons], [column, line], _): Facts,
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
    Module::St7565(node, real)
}

#[test]
fn each_row_draws_scrolls_and_heals_on_its_glass() {
    for facts @ (node, .., size, _, _, [bias, ratio, contrast]) in MODULES {
        let mut picture = noise(size, 1);
        let mut bench = Bench::showing(module(facts), &picture);
        let (regs, is_steep) = bench.inside(|chip: &St7565p| (chip.regs, chip.steep_slope));
        assert_eq!(
            (regs.alternate_bias, regs.ratio, regs.contrast, is_steep),
            (bias == 0xa3, ratio & 7, contrast, node == DOGS102),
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
            *node = TG12864R;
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
