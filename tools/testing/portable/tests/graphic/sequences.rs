// SPDX-License-Identifier: GPL-2.0

//! Starting, sleeping, waking and stopping.

use crate::{bench::*, drawing::*};
use lcd_sim::{Board, Level, Op, Pin, Power};

#[test]
fn nothing_happens_before_the_first_sync() {
    for module in every_module() {
        let mut bench = Bench::new(module);
        bench.want(&busy(1));
        bench.glass.repair_step().unwrap();
        assert_eq!(bench.world().operations, 0);
    }
}

#[test]
fn the_glass_lights_once_with_the_whole_picture() {
    for module in every_module() {
        let bench = Bench::showing(module, &busy(1));
        let log = bench.world().panel.take_log();
        let lit = |op: Op| matches!(op, Op::Command(_, "display on"));
        assert_eq!(
            log.iter().position(|entry| lit(entry.op)),
            Some(log.len() - 1)
        );
    }
}

#[test]
fn it_starts_asleep_and_keeps_its_picture_through_sleep() {
    for module in every_module() {
        let asleep = match module {
            Module::Nt7108(..) => Power::Off,
            _ => Power::Asleep,
        };
        let mut bench = Bench::new(module);
        bench.sync();
        assert_eq!(bench.world().panel.power(), asleep);
        bench.show(&busy(1));

        bench.glass.set_awake(false);
        bench.glass.set_frame(None);
        bench.sync();
        assert_eq!(bench.world().panel.power(), asleep);
        assert_eq!(bench.sync(), (0, 0));

        let before = bench.world().panel.counters();
        bench.show(&busy(1));
        assert_eq!((bench.world().panel.counters() - before).data_bytes, 0);
    }
}

#[test]
fn settings_and_picture_outlast_a_loss_of_vdd() {
    for module in every_module() {
        let board = Board {
            vdd_switched: true,
            ..Board::new(2)
        };
        let mut bench = Bench::probe(module, board).unwrap();
        bench.world().set(&[(Pin::Vdd, Level::High)]);
        bench.show(&console(0));
        bench.show(&console(1));
        bench.adjust(|settings| {
            settings.invert = true;
            settings.set_contrast(20).ok()
        });
        let before = (bench.picture(), bench.world().panel.drive_mv());

        bench.glass.power_down().unwrap();
        bench.world().set(&[(Pin::Vdd, Level::Low)]);
        bench.world().set(&[(Pin::Vdd, Level::High)]);
        bench.sync();
        assert_eq!(bench.picture(), before.0);
        assert_eq!(bench.world().panel.drive_mv(), before.1);
    }
}

#[test]
fn without_a_reset_line_any_state_is_put_right() {
    for module in [RX12864A1, PE12864LRF, GE_G12864A] {
        let board = Board {
            reset_wired: false,
            ..Board::new(3)
        };
        let mut bench = Bench::probe(module, board).unwrap();
        let faults = bench.world().panel.faults();
        for fault in faults {
            if matches!(fault, lcd_sim::Fault::Register { .. }) {
                bench.world().panel.inject(fault);
            }
        }
        bench.want(&busy(1));
        bench.glass.sync().unwrap();
        assert_eq!(bench.picture(), busy(1));

        bench.glass.power_down().unwrap();
        assert_ne!(bench.world().panel.power(), Power::On);
    }
}

#[test]
fn a_controller_is_small_enough_for_a_kernel_stack() {
    for module in every_module() {
        assert!(size_of_val(&*Bench::new(module).glass) <= 640);
    }
}
