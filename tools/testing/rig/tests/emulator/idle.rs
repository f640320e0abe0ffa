// SPDX-License-Identifier: GPL-2.0

//! What a panel costs while nothing changes: traffic, wake-ups and memory.

use lcd_rig::{memory::Memory, Board, Guest, Image, Module, Panel};
use std::time::Duration;

const TRACING: &str = "/sys/kernel/tracing";
/// Part of the mangled name of our vblank timer's function.
const VBLANK_TIMER: &str = "3kms6vblank4tick";
/// Part of the mangled name of the function behind all our background work.
const WORKER: &str = "lcd_abstractions6worker";

/// A little over the default period of the refresh.
const PERIOD: Duration = Duration::from_millis(5200);

fn boot_one_of_each() -> Guest {
    let modules = [
        Module::rx12864a1(),
        Module::pe12864lrf(),
        Module::ge_g12864a(),
        Module::rc1602b(),
    ];
    Board::stock().modules_apart(modules).boot()
}

fn uptime_s(guest: &Guest) -> f64 {
    let text = guest.read("/proc/uptime").unwrap();
    text.split(' ').next().unwrap().parse().unwrap()
}

/// Returns how often the vblank timer and the worker ran during `action`.
fn wake_ups(guest: &Guest, action: impl FnOnce()) -> [usize; 2] {
    guest.write(format!("{TRACING}/trace"), "").unwrap();
    action();
    let trace = guest.run(format!(
        "grep -oE '{VBLANK_TIMER}|{WORKER}' {TRACING}/trace"
    ));
    [VBLANK_TIMER, WORKER].map(|name| trace.stdout.matches(name).count())
}

#[test]
fn a_still_picture_costs_little_and_without_the_refresh_nothing() {
    let guest = boot_one_of_each();
    let panels = [0, 1, 2, 3].map(|index| guest.panel(index));
    let traffic = || panels.each_ref().map(Panel::traffic);
    let cards = panels.each_ref().map(Panel::card);
    let defaults = panels.each_ref().map(|lcd| lcd.get("refresh_ms"));
    guest.sh(format!(
        "mount -t tracefs none {TRACING} &&
         echo hrtimer_expire_entry workqueue_execute_start >{TRACING}/set_event"
    ));

    let while_drawing = wake_ups(&guest, || {
        for (lcd, card) in panels.iter().zip(&cards) {
            lcd.set("refresh_ms", 0).unwrap();
            let (width, height) = card.size();
            let noise = card.show(&Image::random(width, height, 1));
            card.flip(&noise).unwrap();
        }
        panels[3].settle();
    });
    assert!(!while_drawing.contains(&0), "the trace shows no wake-ups");

    guest.poll("the vblank timers to stop", || {
        let timers = guest.read("/proc/timer_list").unwrap();
        (!timers.contains(VBLANK_TIMER)).then_some(())
    });
    let before = traffic();
    assert_eq!(wake_ups(&guest, || guest.sleep(PERIOD)), [0, 0]);
    assert_eq!(traffic(), before);

    // The refresh starts and stops between the readings of the clock, so a stall cannot add to it.
    let start_s = uptime_s(&guest);
    for (lcd, default) in panels.iter().zip(&defaults) {
        lcd.set("refresh_ms", default).unwrap();
    }
    guest.sleep(PERIOD);
    let ram_bytes = [1024, 1024, 1024, 32];
    for ((lcd, before), ram) in panels.iter().zip(before).zip(ram_bytes) {
        let is_round = || ((lcd.traffic() - before).bytes >= ram).then_some(());
        guest.poll("a round of the refresh", is_round);
    }
    let after = traffic();
    let seconds = uptime_s(&guest) - start_s;
    for ((lcd, before), after) in panels.iter().zip(before).zip(after) {
        let rate = (after - before).bytes as f64 / seconds;
        assert!(rate <= 300.0, "{} sends {rate} bytes a second", lcd.driver);
    }
}

#[test]
fn a_panel_takes_at_most_16_kib() {
    let guest = boot_one_of_each();
    for index in 0..4 {
        let lcd = guest.panel(index);
        let memory = Memory::of(&guest, &lcd);
        // Less than the card and a picture would mean that the trace has missed something.
        let expected = 6 * 1024..=16 * 1024;
        assert!(expected.contains(&memory.own), "{}: {memory:?}", lcd.driver);
    }
}
