// SPDX-License-Identifier: GPL-2.0

//! Noise on the module, and failures of the bus.

use crate::{
    bench::*,
    drawing::*,
    wiring::{Reach, FAILURE},
};
use lcd_portable::{
    hal::Register,
    settings::{Bias, TemperatureCoefficient},
};
use lcd_sim::{Board, Fault, Kind, Nt7108, Picture, Ssd1805, St7565p};

/// Everything that decides how the glass looks.
fn state(bench: &Bench) -> (Picture, String) {
    let picture = bench.picture();
    let panel = &bench.world().panel;
    let any = panel.as_any();
    let registers = match (any.downcast_ref::<St7565p>(), any.downcast_ref::<Ssd1805>()) {
        (Some(chip), _) => format!("{:?} {} {}", chip.regs, chip.booster, chip.test_mode),
        (_, Some(chip)) => format!("{:?} {:?} {:?}", chip.regs, chip.extended, panel.icons()),
        _ => {
            let chips = any.downcast_ref::<Nt7108>().unwrap().chips.iter();
            format!(
                "{:?}",
                Vec::from_iter(chips.map(|chip| (chip.display_on, chip.start_line)))
            )
        }
    };
    (picture, registers)
}

#[track_caller]
fn assert_unharmed(bench: &Bench) {
    let harmful = [
        Kind::Forbidden,
        Kind::Fuse,
        Kind::BadParameter,
        Kind::Overvoltage,
        Kind::Contention,
    ];
    for breach in bench.world().panel.take_violations() {
        // Without its opcode, a contrast from 40 to 47 is a power command. No host can help that.
        let unavoidable = breach.message.starts_with("power control 2D");
        assert!(unavoidable || !harmful.contains(&breach.kind), "{breach}");
    }
}

/// A module whose start line and settings are not those of a reset.
fn in_use(module: Module) -> Bench {
    let mut bench = Bench::showing(module, &busy(1));
    bench.show(&scrolled(&busy(1), 5, 2));
    bench.adjust(|settings| {
        settings.set_bias(Bias::Seventh).ok();
        settings.edit_icons("key lock").ok()
    });
    bench
}

fn heals(bench: &mut Bench, fault: Fault) {
    let (healthy, round) = (state(bench), bench.glass.repair_steps());
    bench.world().panel.inject(fault);
    // Some faults lie in wait for a byte of the refresh itself.
    for _ in 0..2 * round {
        if bench.world().panel.fault_pending() {
            bench.repair(1);
        }
    }
    assert!(!bench.world().panel.fault_pending());
    bench.repair(2 * round);
    assert_eq!(state(bench), healthy, "after {fault:?}");
    assert_unharmed(bench);
}

#[test]
fn every_fault_heals_within_two_rounds() {
    for module in every_module() {
        let mut bench = in_use(module);
        let faults = bench.world().panel.faults();
        for fault in faults {
            // The second time is at another point of the round.
            heals(&mut bench, fault);
            bench.repair(5);
            heals(&mut bench, fault);
        }
    }
}

#[test]
fn losing_any_byte_of_the_settings_does_no_harm() {
    // With the highest ratio, an opcode taken for the contrast could ask for too much.
    for module in [rx_with(|node, _| node.resistor_ratio = Some(7)), PE12864LRF] {
        let mut bench = in_use(module);
        for after in 0..45 {
            let round = bench.glass.repair_steps();
            bench.repair(round - 1);
            heals(&mut bench, Fault::DropStrobe { after });
            bench.world().transfers.clear();
            // Go on to the end of the round, which is the one step without data.
            while !matches!(bench.world().transfers.last(), Some((Register::Command, _))) {
                bench.repair(1);
            }
        }
    }
}

#[test]
fn any_stray_command_heals() {
    for module in [RX12864A1, PE12864LRF, GE_G12864A] {
        let mut bench = in_use(module);
        for byte in 0..=255 {
            let healthy = state(&bench);
            bench
                .world()
                .panel
                .inject(Fault::ExtraStrobe { data: false, byte });
            bench.repair(bench.glass.repair_steps() + 1);
            assert_eq!(state(&bench), healthy, "after {byte:02X}");
            assert_unharmed(&bench);
        }
    }
}

#[test]
fn the_refresh_is_invisible() {
    for module in every_module() {
        let mut bench = in_use(module);
        let before = bench.world().panel.counters();
        bench.repair(2 * bench.glass.repair_steps());
        assert_eq!((bench.world().panel.counters() - before).visible_changes, 0);
        bench.world().panel.assert_clean();
    }
}

#[test]
fn no_command_byte_of_an_ssd1805_is_dangerous_out_of_place() {
    let mut bench = Bench::showing(PE12864LRF, &busy(0));
    let mut picture = busy(0);
    for step in 0..64 {
        bench
            .adjust(|settings| {
                settings.set_contrast(step as u32).unwrap();
                settings.set_bias(Bias::ALL[step % 6]).unwrap();
                settings.set_temperature_coefficient(TemperatureCoefficient::ALL[step / 6 % 4])
            })
            .unwrap();
        picture = scrolled(&picture, 1, step as u64);
        bench.show(&picture);
        bench.repair(1);
    }
    for (register, bytes) in &bench.world().transfers {
        let dangerous = |byte: &u8| matches!(byte, 0x82 | 0x83 | 0xf0..);
        assert!(*register == Register::Data || !bytes.iter().any(dangerous));
    }
}

/// Fails the operations of `work` one at a time, each on a bench fresh from `prepare`.
///
/// A bus of GPIOs has thousands, which repeat: there the first and last are taken, and a sample.
fn fail_in_turn(
    prepare: impl Fn(Module) -> Bench,
    work: impl Fn(&mut Bench) -> Result<(), lcd_portable::hal::BusError>,
) {
    for module in every_module() {
        let mut bench = prepare(module);
        let start = bench.world().operations;
        work(&mut bench).unwrap();
        let count = bench.world().operations - start;
        let chosen =
            |index: &usize| *index < 40 || index + 12 >= count || index % (count / 16) == 0;
        for index in (0..count).filter(chosen) {
            for reach in [Reach::Nothing, Reach::Bytes(4 + index % 2)] {
                let mut bench = prepare(module);
                bench.world().failure = Some((start + index, reach));
                assert_eq!(work(&mut bench), Err(FAILURE), "operation {index}");
                // The newest frame is the one that shows.
                bench.want(&console(3));
                bench.glass.sync().unwrap();
                assert_eq!(
                    bench.picture(),
                    console(3),
                    "operation {index} of {module:?}"
                );
                bench.world().panel.assert_clean();
            }
        }
    }
}

#[test]
fn any_operation_of_the_start_may_fail() {
    let prepare = |module| Bench::probe(module, Board::new(5)).unwrap();
    fail_in_turn(prepare, |bench| {
        bench.want(&busy(1));
        bench.glass.sync()
    });
}

#[test]
fn any_operation_of_an_update_or_a_repair_may_fail() {
    let (first, second) = (console(0), console(1));
    fail_in_turn(
        |module| Bench::showing(module, &first),
        |bench| {
            bench.glass.settings_mut().set_contrast(30).ok();
            bench.want(&second);
            bench.glass.sync()?;
            bench.glass.repair_step()
        },
    );
}

#[test]
fn a_transfer_of_settings_may_break_off_at_any_byte() {
    for module in [RX12864A1, PE12864LRF] {
        let mut healthy = Bench::showing(module, &busy(1));
        healthy
            .adjust(|settings| settings.set_contrast(30))
            .unwrap();
        for count in 0..32 {
            let mut bench = Bench::showing(module, &busy(1));
            let next = bench.world().operations;
            bench.world().failure = Some((next, Reach::Bytes(count)));
            bench.glass.settings_mut().set_contrast(30).unwrap();
            assert_eq!(bench.glass.sync(), Err(FAILURE));
            bench.sync();
            assert_eq!(state(&bench), state(&healthy));
        }
    }
}

#[test]
fn a_bus_that_fails_does_not_stop_the_power_down() {
    for module in every_module() {
        let mut bench = Bench::showing(module, &busy(1));
        let next = bench.world().operations;
        bench.world().failure = Some((next, Reach::Nothing));
        assert_eq!(bench.glass.power_down(), Err(FAILURE));
        assert_eq!(bench.world().panel.power(), lcd_sim::Power::Off);
        bench.show(&busy(2));
    }
}
