// SPDX-License-Identifier: GPL-2.0

//! What a node may say, and what it is told when it is wrong.

use crate::{bench::*, drawing::*, for_all};
use lcd_portable::{paged, settings::Bias, st7565};
use lcd_sim::{Board, Ssd1805, St7565p};
use proptest::{option, prelude::*};

fn complaint(module: Module) -> String {
    let error = Bench::probe(module, Board::new(1)).err();
    error.expect("a complaint").to_string()
}

fn common(change: fn(&mut paged::Config)) -> Module {
    rx_with(|node, _| change(&mut node.common))
}

fn generic(change: fn(&mut st7565::Config)) -> Module {
    rx_with(|node, _| {
        *node = st7565::Config::GENERIC;
        (node.common.width, node.common.height) = (Some(128), Some(64));
        node.common.common_reverse = true;
        change(node);
    })
}

#[test]
fn a_wrong_property_is_named() {
    let calibration = |cells| pe_with(|node, _| node.vop_calibration = Some(cells));
    let resistors = |ohms| rx_with(|node, _| node.external_resistors_ohms = Some(ohms));
    let cases = [
        ("display-width-pixels", common(|it| it.width = None)),
        ("display-width-pixels", common(|it| it.width = Some(133))),
        ("display-height-pixels", common(|it| it.height = Some(0))),
        ("row-offset", common(|it| it.row_offset = 64)),
        ("bias", common(|it| it.bias = Bias::Sixth)),
        ("contrast", common(|it| it.contrast = Some(64))),
        (
            "contrast",
            common(|it| (it.contrast, it.vop_microvolt) = (Some(1), Some(9_000_000))),
        ),
        ("vop-microvolt", generic(|_| ())),
        (
            "vop-microvolt",
            generic(|it| it.common.vop_microvolt = Some(13_100_000)),
        ),
        (
            "contrast",
            generic(|it| (it.resistor_ratio, it.common.contrast) = (Some(7), Some(56))),
        ),
        (
            "sitronix,resistor-ratio",
            generic(|it| it.resistor_ratio = Some(8)),
        ),
        ("sitronix,booster-ratio", generic(|it| it.booster_ratio = 1)),
        ("sitronix,booster-ratio", generic(|it| it.booster_ratio = 5)),
        (
            "sitronix,booster-ratio",
            generic(|it| (it.booster_ratio, it.common.vdd_microvolt) = (5, Some(2_701_000))),
        ),
        ("sitronix,external-resistors-ohms", resistors([0, 1])),
        ("sitronix,external-resistors-ohms", resistors([1, 0])),
        ("sitronix,external-resistors-ohms", resistors([1, 10])),
        (
            "vop-microvolt",
            pe_with(|node, _| node.common.vop_microvolt = Some(9_100_000)),
        ),
        (
            "solomon,regulator-gain",
            pe_with(|node, _| node.regulator_gain = 8),
        ),
        (
            "solomon,booster-ratio",
            pe_with(|node, _| node.booster_ratio = 5),
        ),
        ("solomon,mux-mode", pe_with(|node, _| node.mux_mode = 65)),
        (
            "solomon,vop-calibration",
            calibration([5, 8_000_000, 5, 9_000_000]),
        ),
        (
            "solomon,vop-calibration",
            calibration([5, 8_000_000, 64, 9_000_000]),
        ),
        (
            "solomon,vop-calibration",
            calibration([5, 8_000_000, 9, 8_000_000]),
        ),
        (
            "solomon,vop-calibration",
            calibration([5, 8_000_000, 9, 15_000_001]),
        ),
        (
            "display-width-pixels",
            ge_with(|node, _| node.width = Some(193)),
        ),
        ("cs-gpios", ge_with(|node, _| node.width = Some(129))),
        ("cs-gpios", ge_with(|node, _| node.width = Some(64))),
        ("rw-gpios", ge_with(|node, _| node.level_shifted = true)),
        (
            "neotec,busy-time-us",
            ge_with(|node, _| node.busy_time_us = 0),
        ),
    ];
    for (name, module) in cases {
        let line = complaint(module);
        assert!(
            line.starts_with(&format!("property {name}: expected ")),
            "{line}"
        );
    }
}

#[test]
fn a_complaint_gives_the_range() {
    assert_eq!(
        complaint(common(|it| it.column_offset = 5)),
        "property column-offset: expected a number from 0 to 4"
    );
    assert_eq!(
        complaint(common(|it| it.vop_microvolt = Some(12_000_000))),
        "property vop-microvolt: expected a number from 7058000 to 11550000"
    );
}

#[test]
fn the_ratio_is_chosen_to_centre_the_voltage() {
    let registers = |module| {
        let bench = Bench::showing(module, &blank());
        bench.inside(|chip: &St7565p| (chip.regs.ratio, chip.regs.contrast))
    };
    assert_eq!(
        registers(generic(|it| it.common.vop_microvolt = Some(9_500_000))),
        (5, 34)
    );
    assert_eq!(
        registers(generic(|it| it.common.vop_microvolt = Some(5_000_000))),
        (0, 30)
    );
    assert_eq!(
        registers(generic(|it| it.common.vop_microvolt = Some(12_900_000))),
        (7, 54)
    );
    assert_eq!(
        registers(generic(|it| it.common.contrast = Some(9))),
        (4, 9)
    );
}

#[test]
fn each_booster_ratio_reaches_the_chip() {
    for ratio in 2..=6 {
        let module = rx_with(|node, real| {
            (node.booster_ratio, node.common.vdd_microvolt) = (ratio, Some(2_200_000));
            (real.booster_stages, real.vdd_mv) = (ratio, 2200);
        });
        let bench = Bench::showing(module, &blank());
        assert_eq!(bench.inside(|chip: &St7565p| chip.vout_mv()), 2200 * ratio);
    }
    for ratio in 2..=5 {
        let module = pe_with(|node, real| {
            (node.booster_ratio, node.common.vdd_microvolt) = (ratio, Some(3_000_000));
            real.vdd_mv = 3000;
        });
        let bench = Bench::showing(module, &blank());
        assert_eq!(
            bench.inside(|chip: &Ssd1805| u32::from(chip.extended.boost)),
            ratio
        );
    }
}

#[test]
fn no_divider_and_no_voltage_takes_the_chip_past_its_limit() {
    let ohms = prop_oneof![[0..12u32, 0..99], any::<[u32; 2]>()];
    let microvolts = prop_oneof![0..15_000_000u32, any::<u32>()];
    let cases = (
        option::of(ohms),
        option::of(0..9u32),
        option::of(microvolts),
        any::<i32>(),
    );
    for_all(300, cases, |(ohms, ratio, microvolts, offset_mv)| {
        let module = rx_with(|node, real| {
            (node.external_resistors_ohms, node.resistor_ratio) = (ohms, ratio);
            (node.common.vop_microvolt, real.external_resistors) =
                (microvolts, ohms.map(Into::into));
        });
        if let Ok(mut bench) = Bench::probe(module, Board::new(1)) {
            bench.show(&blank());
            bench.adjust(|it| it.set_temperature_offset_mv(offset_mv));
            assert!(bench.inside(|chip: &St7565p| chip.v0_mv()) <= 13_000);
        }
    });
}
