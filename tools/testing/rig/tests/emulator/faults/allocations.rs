// SPDX-License-Identifier: GPL-2.0

//! Each allocation of a probe fails in turn.

use super::{client::Client, leaks, rack};
use lcd_rig::{Access, Errno, Guest, Panel};
use lcd_sim::Power;

/// Loads the drivers with the stand-ins of `tools/testing/fixtures/whole-calls.c`.
const LOAD: &str = "
    sed -i -e s/drm_dev_alloc/one_dev_alloc/g -e s/drm_client_setup/one_client_setup/g \
        /lib/modules/*/lcd_helper.ko &&
    modprobe whole-calls && coldplug";

/// How probe fails when the first of them does.
const NO_CARD: Errno = Errno::ENOSPC;

/// Lets every slab allocation fail, except the checkers' own records of them.
const SET_UP: &str = "
    for cache in /sys/kernel/slab/*; do echo 1 >$cache/failslab || exit; done
    for cache in kmemleak_object kmemleak_scan_area debug_objects_cache; do
        echo 0 >/sys/kernel/slab/$cache/failslab || exit
    done
    cd /sys/kernel/debug/failslab
    echo Y >cache-filter && echo N >ignore-gfp-wait && echo 0 >verbose";

/// What the kernel's own code says when it gets no memory.
const LAMENTS: [&str; 5] = [
    "failed with error",
    "driver_sysfs_add failed",
    "kobject_add_internal failed",
    "debugfs: out of free dentries",
    "[drm] *ERROR*",
];

/// More than the allocations that follow the card's: those of the attributes and of `/dev/lcd`.
const AFTER_THE_CARD: u32 = 50;

/// Fails each allocation. Those that make the card are the same code in every driver and take the
/// most time, so they can be left out.
fn sweep(guest: &Guest, lcd: &Panel, with_card: bool) {
    // Opened beforehand, so that nothing but the write allocates.
    let countdown = guest.open("/proc/thread-self/fail-nth", Access::ReadWrite);
    let bind = guest.open(lcd.path("driver/bind"), Access::Write);
    let (countdown, bind) = (countdown.unwrap(), bind.unwrap());
    // Returns the outcome, and how many more allocations it would have taken to reach the failure.
    let probe = |failing: u32| {
        countdown.write(failing.to_string()).unwrap();
        let outcome = bind.write(&lcd.device);
        let left = String::from_utf8(countdown.read_at(0, 16).unwrap()).unwrap();
        countdown.write("0").unwrap();
        (outcome, left.trim().parse::<u32>().unwrap())
    };

    lcd.unbind().unwrap();
    let total = u32::from(u16::MAX) - probe(u16::MAX.into()).1;
    lcd.unbind().unwrap();

    let (mut failing, mut refusals, mut reached_card) = (1, 0, false);
    while let (outcome, 0) = probe(failing) {
        let place = format!("{}, allocation {failing} of {total}", lcd.driver);
        eprintln!("{place}: {outcome:?}");
        match outcome {
            Ok(_) => lcd.unbind().unwrap(),
            Err(_) => refusals += 1,
        }
        assert_eq!(lcd.power(), Power::Unpowered, "{place}");
        reached_card |= outcome == Err(NO_CARD);
        failing += 1;
        if reached_card && !with_card {
            failing = failing.max(total - AFTER_THE_CARD);
        }
    }
    assert!(refusals > 30, "{refusals} of {total} fail");
    Client::open(guest, lcd).show(1);
}

#[test]
fn any_allocation_of_a_probe_may_fail() {
    let board = rack::checked().cpus(1).kernel_arguments("slab_nomerge");
    let guest = board.no_coldplug().boot();
    guest.sh(LOAD);
    let panels = rack::panels(&guest);
    guest.sh(SET_UP);
    LAMENTS.iter().for_each(|text| guest.allow_log(text));
    for (index, lcd) in panels.iter().enumerate() {
        sweep(&guest, lcd, index == 0);
    }
    guest.sh(format!("rmmod {} lcd_helper", rack::DRIVERS));
    leaks::assert_none(&guest);
}
