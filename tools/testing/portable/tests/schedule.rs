// SPDX-License-Identifier: GPL-2.0

//! The pace of the background refresh, and the back-off after bus errors.

use lcd_portable::schedule::{is_refresh_period, Health, Recovery, Refresh};
use std::time::Duration;

fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// Counts the steps in `span` for a worker whose every sleep ends `late`.
fn steps_within(span: Duration, period_ms: u32, steps: u32, late: Duration) -> u32 {
    let mut refresh = Refresh::new(period_ms);
    let (mut now, mut done) = (Duration::ZERO, 0);
    while now <= span {
        done += u32::from(refresh.poll(now, steps));
        match refresh.next_step() {
            Some(due) if due > now => now = due + late,
            Some(_) => {}
            None => break,
        }
    }
    done
}

#[test]
fn late_wake_ups_do_not_stretch_the_period() {
    assert_eq!(steps_within(ms(50_000), 5000, 40, ms(0)), 400);
    assert_eq!(steps_within(ms(50_010), 5000, 40, ms(10)), 400);
    assert!((396..=404).contains(&steps_within(ms(1000), 100, 40, ms(10))));
}

#[test]
fn a_period_of_zero_never_wakes() {
    let mut refresh = Refresh::new(0);
    assert!(!refresh.poll(ms(1_000_000), 40));
    assert_eq!(refresh.next_step(), None);
}

#[test]
fn a_stall_is_made_up_by_one_period_at_most() {
    let mut refresh = Refresh::new(1000);
    refresh.poll(ms(0), 10);
    let burst = (0..100).filter(|_| refresh.poll(ms(60_000), 10)).count();
    assert_eq!(burst, 11);
}

#[test]
fn the_longest_period_is_kept_exactly() {
    let mut refresh = Refresh::new(3_600_000);
    refresh.poll(ms(0), 1);
    assert_eq!(refresh.next_step(), Some(ms(3_600_000)));
    let accepted = [0, 1, 99, 100, 3_600_000, 3_600_001].map(is_refresh_period);
    assert_eq!(accepted, [true, false, false, true, true, false]);
}

#[test]
fn retries_back_off_to_a_second_and_are_logged_once() {
    let mut health = Health::default();
    let (mut now, mut waits, mut lines) = (ms(0), Vec::new(), 0);
    for _ in 0..30 {
        lines += u32::from(health.failed(now));
        let retry = health.retry_at().unwrap();
        waits.push((retry - now).as_millis());
        now = retry;
    }
    assert_eq!(waits[..9], [10, 20, 40, 80, 160, 320, 640, 1000, 1000]);
    assert_eq!(lines, 1);
    assert_eq!(health.succeeded(), Some(Recovery { log: true }));
    assert_eq!((health.succeeded(), health.retry_at()), (None, None));
}

#[test]
fn a_flapping_bus_is_logged_again_only_after_a_quiet_spell() {
    let mut health = Health::default();
    let mut flap = |at| (health.failed(ms(at)), health.succeeded().unwrap().log);
    assert_eq!(flap(0), (true, true));
    assert_eq!(flap(9_000), (false, false));
    assert_eq!(flap(18_000), (false, false));
    assert_eq!(flap(28_000), (true, true));
}
