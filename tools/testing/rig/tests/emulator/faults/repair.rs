// SPDX-License-Identifier: GPL-2.0

//! The kernel's timer drives the background refresh, and that heals every fault of the simulators.

use super::{client::Client, rack, state::Look};
use lcd_rig::{Board, Guest, Panel};
use lcd_sim::{Controller, Fault};
use std::sync::{Arc, Mutex};

const PERIOD_SECONDS: u64 = 5;

/// Looks at a panel an exact number of strobes after a fault, however far the guest has run on.
#[derive(Default)]
struct Watch {
    strobes_left: Option<u64>,
    strobes_seen: u64,
    look: Option<Look>,
}

impl Watch {
    fn observe(&mut self, sim: &dyn lcd_sim::Panel) {
        let strobes = sim.counters().strobes;
        let new = strobes - std::mem::replace(&mut self.strobes_seen, strobes);
        // Some faults lie in wait for a byte of the refresh itself.
        if let Some(left) = self.strobes_left.filter(|_| !sim.fault_pending()) {
            self.strobes_left = left.checked_sub(new);
            if self.strobes_left.is_none() {
                self.look = Some(Look::of(sim));
            }
        }
    }
}

/// Checks that a period rewrites all RAM once, unseen. Returns the strobes that it takes.
fn strobes_per_period(guest: &Guest, lcd: &Panel) -> u64 {
    const PERIODS: u64 = 4;
    let ram_bytes = match lcd.with(|sim| sim.controller()) {
        Controller::St7565p | Controller::Ssd1805 => 9 * 132,
        Controller::Nt7108 => 2 * 8 * 64,
        Controller::St7066u => 80 + 64,
    };
    let before = lcd.with(|sim| sim.counters());
    guest.sh(format!(
        "echo {PERIOD_SECONDS}000 >{0}; sleep {1}; echo 0 >{0}",
        lcd.path("refresh_ms"),
        PERIODS * PERIOD_SECONDS
    ));
    let sent = lcd.with(|sim| sim.counters()) - before;
    assert_eq!(sent.visible_changes, 0, "{} flickered", lcd.driver);
    lcd.with(|sim| sim.assert_clean());
    // The last step may be cut off, and a byte that two chips both need is sent once.
    let percent = 100 * sent.data_bytes / (PERIODS * ram_bytes);
    assert!((97..=102).contains(&percent), "{}: {sent:?}", lcd.driver);
    sent.strobes / PERIODS
}

#[test]
fn every_fault_heals_within_two_periods() {
    let watches: [Arc<Mutex<Watch>>; 4] = Default::default();
    let modules = (rack::modules().into_iter().zip(watches.clone()))
        .map(|(module, watch)| module.observe(move |sim, _| watch.lock().unwrap().observe(sim)));
    let board = rack::on_its_own_clock(Board::stock());
    let guest = rack::fit(board, modules).boot();

    for (lcd, watch) in rack::panels(&guest).iter().zip(&watches) {
        let _client = Client::open(&guest, lcd);
        if lcd.driver == "ssd1805" {
            lcd.set("icons", "key lock").unwrap();
        }
        let period = strobes_per_period(&guest, lcd);
        let healthy = lcd.with(|sim| Look::of(sim));

        lcd.with(|sim| sim.inject(Fault::Ram));
        guest.sh(format!("sleep {}", 3 * PERIOD_SECONDS));
        let left_alone = lcd.with(|sim| Look::of(sim));
        assert_ne!(left_alone, healthy, "something else repairs {}", lcd.driver);

        lcd.set("refresh_ms", PERIOD_SECONDS * 1000).unwrap();
        let frames = lcd.counter("frames");
        lcd.wait_until("the first repair", |sim| Look::of(sim) == healthy);
        for fault in lcd.with(|sim| sim.faults()) {
            lcd.with(|sim| {
                sim.inject(fault);
                watch.lock().unwrap().strobes_left = Some(2 * period);
            });
            lcd.wait_until("two periods", |_| watch.lock().unwrap().look.is_some());
            let look = watch.lock().unwrap().look.take().unwrap();
            assert_eq!(look, healthy, "{} after {fault:?}", lcd.driver);
            rack::assert_unharmed(lcd);
        }
        assert_eq!(lcd.counter("frames"), frames, "a client helped");
        lcd.set("refresh_ms", 0).unwrap();
    }
}
