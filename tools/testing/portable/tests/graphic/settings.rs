// SPDX-License-Identifier: GPL-2.0

//! Run-time settings: their words, their limits, and what they do to the chip.

use crate::{bench::*, drawing::*};
use lcd_portable::{
    config::{parse_number, Polarity, SettingError::*, Spaced, Switch},
    settings::{Bias, Icons, TemperatureCoefficient},
};
use lcd_sim::{ssd1805::ICONS, Ssd1805, St7565p};

fn drive_mv(bench: &Bench) -> Option<u32> {
    bench.world().panel.drive_mv()
}

#[test]
fn numbers_are_invalid_or_out_of_range() {
    assert_eq!(parse_number(" 9500\n"), Ok(9500));
    for text in [
        "", "\n", "9.5", "1 2", "0x", "0x-1", "0xg", "ten", "\u{663}",
    ] {
        assert_eq!(parse_number(text), Err(Invalid), "{text:?}");
    }
    for text in ["-1", "4294967296", "-99999999999999999999"] {
        assert_eq!(parse_number(text), Err(OutOfRange), "{text:?}");
    }
    assert_eq!("1\n".parse(), Ok(Switch(true)));
    assert_eq!("2".parse::<Switch>(), Err(OutOfRange));
    assert_eq!(Switch(false).to_string(), "0");
}

#[test]
fn the_kernels_usual_spellings_are_taken() {
    for text in ["32", "032", "+32", "0x20", "0X20\n"] {
        assert_eq!(parse_number(text), Ok(32), "{text:?}");
    }
    assert_eq!(parse_number("0x100000000"), Err(OutOfRange));
    for (words, on) in [("Y y yes on ON true", true), ("N no Off false", false)] {
        for word in words.split(' ') {
            assert_eq!(word.parse(), Ok(Switch(on)), "{word}");
        }
    }
    assert_eq!("yesterday".parse::<Switch>(), Err(Invalid));
    assert_eq!(
        "Ordered\n".parse(),
        Ok(lcd_portable::convert::Dither::Ordered)
    );
    assert_eq!("off".parse(), Ok(lcd_portable::convert::Dither::None));
}

#[test]
fn words_go_both_ways() {
    assert_eq!("1/7\n".parse(), Ok(Bias::Seventh));
    assert_eq!("1/10".parse::<Bias>(), Err(Invalid));
    assert_eq!("negative".parse(), Ok(Polarity::Negative));
    let all = Spaced(TemperatureCoefficient::ALL.iter());
    assert_eq!(all.to_string(), "-0.05 -0.15 -0.20 -0.25");
}

#[test]
fn the_rx12864a1_starts_at_its_datasheets_voltage() {
    let mut bench = Bench::showing(RX12864A1, &blank());
    let settings = *bench.glass.settings();
    assert_eq!(
        (settings.vop_mv(), drive_mv(&bench)),
        (Some(9482), Some(9482))
    );
    assert_eq!(settings.vop_range().unwrap().to_string(), "7058 11550");
    assert_eq!(bench.inside(|chip: &St7565p| chip.bias()), 9);
    for mv in [0, 7057, 11551, u32::MAX] {
        assert_eq!(bench.adjust(|it| it.set_vop_mv(mv)), Err(OutOfRange));
    }
    assert_eq!(bench.adjust(|it| it.set_contrast(64)), Err(OutOfRange));
    assert_eq!(bench.adjust(|it| it.set_contrast(256)), Err(OutOfRange));
    assert_eq!(bench.adjust(|it| it.set_bias(Bias::Fifth)), Err(Invalid));
    assert_eq!(*bench.glass.settings(), settings);
}

#[test]
fn every_step_of_every_divider_reads_as_the_chip_makes_it() {
    let internal = (0..8).map(|ratio| rx_with(|node, _| node.resistor_ratio = Some(ratio)));
    let external = [(100_000, 470_000), (1_000_000, 7_500_000)].map(|(ra, rb)| {
        rx_with(|node, real| {
            node.external_resistors_ohms = Some([ra, rb]);
            real.external_resistors = Some((ra, rb));
        })
    });
    for module in internal.chain(external) {
        let mut bench = Bench::showing(module, &blank());
        for contrast in 0..64 {
            let outcome = bench.adjust(|it| it.set_contrast(contrast));
            let mv = drive_mv(&bench).unwrap();
            assert_eq!(bench.glass.settings().vop_mv(), Some(mv));
            match outcome {
                Ok(()) => bench.adjust(|it| it.set_vop_mv(mv)).unwrap(),
                Err(error) => assert!(error == OutOfRange && mv > 12_880),
            }
            assert!(mv <= 13_000 && drive_mv(&bench) == Some(mv));
        }
    }
}

#[test]
fn temperature_moves_the_voltage_in_force_within_its_limits() {
    let mut bench = Bench::showing(rx_with(|node, _| node.resistor_ratio = Some(7)), &blank());
    for (offset_mv, now_mv) in [
        (500, 10_027),
        (i32::MAX, 12_976),
        (i32::MIN, 8342),
        (0, 9521),
    ] {
        bench.adjust(|it| it.set_temperature_offset_mv(offset_mv));
        let settings = bench.glass.settings();
        assert_eq!(
            (settings.vop_mv(), settings.contrast()),
            (Some(9521), Some(14))
        );
        assert_eq!(
            (settings.vop_now_mv(), drive_mv(&bench)),
            (Some(now_mv), Some(now_mv))
        );
    }
    bench.adjust(|it| it.set_temperature_offset_mv(500));
    bench.adjust(|it| it.set_contrast(0)).unwrap();
    assert_eq!(drive_mv(&bench), Some(8847));
}

#[test]
fn every_bias_reaches_the_chip() {
    for (module, names) in [
        (RX12864A1, "1/9 1/7"),
        (PE12864LRF, "1/9 1/8 1/7 1/6 1/5 1/4"),
    ] {
        let mut bench = Bench::showing(module, &blank());
        let biases = bench.glass.settings().biases();
        assert_eq!(Spaced(biases.iter()).to_string(), names);
        for &bias in biases.iter().rev() {
            bench.adjust(|it| it.set_bias(bias)).unwrap();
            let divisor = match module {
                Module::St7565(..) => bench.inside(|chip: &St7565p| chip.bias()),
                _ => bench.inside(|chip: &Ssd1805| chip.bias()),
            };
            assert_eq!(format!("1/{divisor}"), bias.to_string());
        }
    }
}

#[test]
fn the_ssd1805_has_a_voltage_only_once_calibrated() {
    let contrast = |bench: &Bench| bench.inside(|chip: &Ssd1805| chip.regs.contrast);
    let mut bench = Bench::showing(PE12864LRF, &blank());
    assert_eq!(
        bench.inside(|chip: &Ssd1805| (chip.regs.ratio, chip.extended.boost)),
        (4, 4)
    );
    assert_eq!(bench.adjust(|it| it.set_vop_mv(9100)), Err(Invalid));
    bench.adjust(|it| it.set_temperature_offset_mv(300));
    assert_eq!(
        (bench.glass.settings().vop_mv(), contrast(&bench)),
        (None, 45)
    );

    let calibration = Some([50, 9_500_000, 20, 8_000_000]);
    let mut bench = Bench::showing(
        pe_with(|node, _| node.vop_calibration = calibration),
        &blank(),
    );
    assert_eq!(
        bench.glass.settings().vop_range().unwrap().to_string(),
        "7000 10150"
    );
    bench.adjust(|it| it.set_vop_mv(9110)).unwrap();
    assert_eq!(
        (bench.glass.settings().vop_mv(), contrast(&bench)),
        (Some(9100), 42)
    );
}

#[test]
fn every_temperature_coefficient_reaches_the_chip() {
    let mut bench = Bench::showing(PE12864LRF, &blank());
    for (&value, code) in TemperatureCoefficient::ALL.iter().zip([0, 2, 4, 7]).rev() {
        bench
            .adjust(|it| it.set_temperature_coefficient(value))
            .unwrap();
        assert_eq!(
            bench.glass.settings().temperature_coefficient(),
            Some(value)
        );
        assert_eq!(
            bench.inside(|chip: &Ssd1805| chip.extended.temperature_coefficient),
            code
        );
    }
}

#[test]
fn each_icon_lights_alone_whichever_way_the_columns_run() {
    for reversed in [false, true] {
        let module = pe_with(|node, real| {
            (node.common.segment_reverse, real.glass.seg_reversed) = (reversed, reversed);
        });
        let mut bench = Bench::showing(module, &busy(1));
        bench.adjust(|it| it.invert = true);
        assert!(bench.world().panel.icons().is_empty());
        for (name, _) in ICONS {
            bench.adjust(|it| it.edit_icons(name)).unwrap();
            assert_eq!(bench.world().panel.icons(), [name]);
        }
        assert_eq!(bench.picture(), inverse(&busy(1)));
    }
    assert_eq!(Icons::ALL.to_string(), ICONS.map(|icon| icon.0).join(" "));
}

#[test]
fn a_line_replaces_or_changes_the_icons() {
    let start = Icons::from_names(["usb", "key"].into_iter()).unwrap();
    let edit = |line| start.edited(line).map(|icons| icons.to_string());
    assert_eq!(edit("lock power\n").unwrap(), "power lock");
    assert_eq!(edit("+lock -key -call").unwrap(), "usb lock");
    assert_eq!(edit("+lock power").unwrap(), "power lock");
    assert_eq!(edit("\n").unwrap(), "");
    for line in ["usb kettle", "+", "--usb", "+-usb", "USB"] {
        assert_eq!(edit(line), Err(Invalid), "{line}");
    }
}

#[test]
fn what_the_hardware_lacks_is_not_offered() {
    let mut settings = *Bench::new(GE_G12864A).glass.settings();
    assert_eq!(
        (settings.contrast(), settings.vop_mv(), settings.bias()),
        (None, None, None)
    );
    assert_eq!(settings.set_contrast(1), Err(Invalid));
    assert!(settings.biases().is_empty());

    let mut settings = *Bench::new(RX12864A1).glass.settings();
    assert_eq!(
        (settings.icons(), settings.temperature_coefficient()),
        (None, None)
    );
    assert_eq!(settings.edit_icons(""), Err(Invalid));
    assert_eq!(
        settings.set_temperature_coefficient(Default::default()),
        Err(Invalid)
    );
}
