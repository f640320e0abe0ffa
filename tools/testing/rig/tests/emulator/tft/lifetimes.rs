// SPDX-License-Identifier: GPL-2.0

//! The ST7272A's driver comes and goes, on the kernel with the checkers.

use super::{consumer, consumer_file, GENERIC, MODULE};
use crate::faults::{leaks, rounds, QUICK_ROUNDS};
use lcd_rig::{Board, Guest, Request};
use std::time::Duration;

/// Label, bus and device. Each has a supply, a reset line and a backlight, from GPIO 16, 19 or 22 on.
const PANELS: [(&str, &str, &str); 3] = [
    ("root", "platform", "root"),
    ("onspi", "spi", "spi7.0"),
    ("oni2c", "i2c", "1-003c"),
];

fn three_panels() -> Board {
    let nodes = format!(
        r#"/ {{ root: root {{ {MODULE} }}; aliases {{ spi7 = "/bus"; i2c1 = &i2c1; }};
        bus {{ compatible = "spi-gpio"; #address-cells = <1>; #size-cells = <0>;
            sck-gpios = <&gpio 11 0>; mosi-gpios = <&gpio 10 0>; num-chipselects = <1>;
            cs-gpios = <&gpio 8 GPIO_ACTIVE_LOW>;
            onspi: panel@0 {{ {GENERIC} reg = <0>; spi-max-frequency = <1000000>; }}; }}; }};
        &i2c1 {{ oni2c: panel@3c {{ {GENERIC} reg = <0x3c>; }}; }};"#
    );
    let mut board = Board::debug().cpus(2).tree(nodes);
    for ((label, ..), line) in PANELS.iter().zip((16..).step_by(3)) {
        board = board.tree(consumer(label)).tree(format!(
            r#"/ {{ {label}_vdd: {label}-vdd {{ compatible = "regulator-fixed";
                regulator-name = "{label}"; gpios = <&gpio {line} 0>; enable-active-high; }};
            {label}_light: {label}-light {{ compatible = "gpio-backlight";
                gpios = <&gpio ({line} + 1) 0>; }}; }};
            &{label} {{ vdd-supply = <&{label}_vdd>; backlight = <&{label}_light>;
                reset-gpios = <&gpio ({line} + 2) GPIO_ACTIVE_LOW>;
                sitronix,power-off-delay-ms = <0>; }};"#
        ));
    }
    let stand_in = "at24c-eeprom,rom-size=256,bus=i2c-bus.1,address=0x3c";
    board
        .qemu_arguments(["-device", stand_in])
        .kernel_arguments("rcupdate.rcu_expedited=1")
        .kernel_arguments(leaks::KERNEL_ARGUMENTS)
}

#[track_caller]
fn assert_all_lines(guest: &Guest, high: bool) {
    let levels = guest.levels();
    let wrong = Vec::from_iter((16..25).filter(|&line| levels.is_high(line) != high));
    assert!(wrong.is_empty(), "lines {wrong:?} should be {high}");
}

fn light_all(guest: &Guest, lit: u8) {
    guest.sh(format!(
        "for file in /sys/bus/platform/devices/*-host/lit; do echo {lit} >$file & done; wait"
    ));
}

fn wait_for_consumers(guest: &Guest) {
    for (label, ..) in PANELS {
        let file = consumer_file(label, "description");
        guest.poll("the consumer", || guest.read(&file).ok());
    }
}

#[track_caller]
fn tell(guest: &Guest, verb: &str, (bus, driver, device): (&str, &str, &str)) {
    let file = format!("/sys/bus/{bus}/drivers/{driver}/{verb}");
    guest.write(file, device).unwrap();
}

fn rebind_consumer(guest: &Guest, label: &str) {
    let device = format!("{label}-host");
    for verb in ["unbind", "bind"] {
        tell(guest, verb, ("platform", "panel-consumer", &device));
    }
}

/// Fails the first allocation of a probe, then the second, and so on until it gets through them all.
fn fail_each_allocation(guest: &Guest, bus: &str, device: &str) {
    let script = format!(
        r#"cd /sys/bus/{bus}/drivers/panel-st7272a; failures=0; n=0; left=0
        while [ $left = 0 ]; do
            n=$((n + 1))
            [ ! -e {device} ] || echo {device} >unbind
            exec 3>bind 4>/proc/$$/fail-nth
            echo $n >&4; echo {device} >&3; read left </proc/$$/fail-nth; echo 0 >&4
            [ -e {device} ] || failures=$((failures + 1))
        done 2>/dev/null
        [ -e {device} ] && echo $failures"#
    );
    let failures: u32 = guest.sh(script).parse().unwrap();
    eprintln!("{failures} probes failed on {bus}");
    assert!(failures >= 10);
}

/// Takes the driver away while all three display drivers are switching their panels on and off.
fn unload_in_use(guest: &Guest, after: Duration, unbind_first: bool) {
    let calls = PANELS.map(|(label, ..)| {
        let light = |lit: &str| Request::WriteFile(consumer_file(label, "lit"), lit.into());
        let describe = Request::ReadFile(consumer_file(label, "description"));
        let pause = Request::Sleep(Duration::from_millis(100));
        [light("1"), describe, pause.clone(), light("0"), pause]
    });
    let busy = calls.map(|requests| guest.start_loop(requests));
    guest.sleep(after);
    if unbind_first {
        for (_, bus, device) in PANELS {
            tell(guest, "unbind", (bus, "panel-st7272a", device));
        }
        assert_all_lines(guest, false);
    }
    guest.sh("exec rmmod panel-st7272a");
    assert_all_lines(guest, false);
    for tally in busy.into_iter().flat_map(|requests| requests.stop()) {
        assert!(tally.failures.is_empty(), "{tally:?}");
    }
}

#[test]
fn it_comes_and_goes_under_a_display_driver() {
    let guest = three_panels().kernel_arguments(QUICK_ROUNDS).boot();
    wait_for_consumers(&guest);
    for round in 1..=rounds() {
        // Over the rounds, this finds the panels at each step of the sequence.
        let after = Duration::from_millis((round % 25 * 28).into());
        unload_in_use(&guest, after, round % 2 == 0);
        guest.sh("exec modprobe panel-st7272a");
        for (label, ..) in PANELS {
            rebind_consumer(&guest, label);
        }
        assert_eq!(guest.complaints(), [""; 0], "round {round}");
        eprintln!("round {round} is over");
    }
    light_all(&guest, 1);
    assert_all_lines(&guest, true);

    // Its code was still in use when the panels were unbound.
    guest.sh("rmmod panel-consumer panel-st7272a");
    assert_ne!(guest.run("rmmod lcd_helper").status, 0);
    leaks::assert_none(&guest);
}

#[test]
fn probe_defers_and_any_of_its_allocations_may_fail() {
    let guest = three_panels()
        .no_coldplug()
        .kernel_arguments("fw_devlink=permissive")
        .boot();

    let supply = ("platform", "reg-fixed-voltage", "root-vdd");
    let backlight = ("platform", "gpio-backlight", "root-light");
    tell(&guest, "unbind", supply);
    tell(&guest, "unbind", backlight);
    guest.sh("coldplug");
    for (missing, provider) in [("vdd-supply", supply), ("backlight", backlight)] {
        let reason = format!("root\tpanel-st7272a: waiting for {missing}");
        let deferred = || guest.sh("cat /sys/kernel/debug/devices_deferred");
        guest.poll(&reason, || deferred().contains(&reason).then_some(()));
        tell(&guest, "bind", provider);
    }
    wait_for_consumers(&guest);
    light_all(&guest, 1);
    assert_all_lines(&guest, true);
    light_all(&guest, 0);
    assert_all_lines(&guest, false);

    // In the proper order, nothing is left holding the helper.
    guest.sh("rmmod panel-consumer panel-st7272a lcd_helper && modprobe panel-st7272a");

    guest.sh("echo 0 >/sys/kernel/debug/failslab/verbose
        echo N >/sys/kernel/debug/failslab/ignore-gfp-wait");
    // What the rest of the kernel says when it has no memory.
    for line in [
        "with error -12",
        "(error: -12",
        "driver_sysfs_add failed",
        "out of free dentries",
    ] {
        guest.allow_log(line);
    }
    for (_, bus, device) in PANELS {
        fail_each_allocation(&guest, bus, device);
    }
    assert_all_lines(&guest, false);
    leaks::assert_none(&guest);
}
