// SPDX-License-Identifier: GPL-2.0

//! GPIO controllers, backlights, regulators and sensors that come late, or go away.

use super::{client::Client, leaks, rack};
use crate::voltage;
use lcd_rig::{Board, Guest, Module, Panel};
use lcd_sim::Power;

/// The sensor is QEMU's own. Only the ST7565P has a known Vop for it to steer.
const SENSOR: &str = "
    &thermal { #thermal-sensor-cells = <0>; status = \"okay\"; };
    &lcd0 { thermal-zone = \"cpu-thermal\"; vop-temperature-curve = <0 9500000 50000 9400000>; };
";

/// What its clock says in QEMU each time it is switched on.
const SENSOR_CLOCK: &str = "tsens: couldn't lock PLL";

fn tell(guest: &Guest, driver: &str, verb: &str, device: &str) {
    let path = format!("/sys/bus/platform/drivers/{driver}/{verb}");
    assert_eq!(guest.write(&path, device), Ok(()), "{device} >{path}");
}

/// Takes a provider away from a running panel, has the panel probed without it, and brings it back.
fn without(guest: &Guest, lcd: &Panel, driver: &str, device: &str) {
    eprintln!("{} without {device}", lcd.driver);
    let client = Client::open(guest, lcd);
    tell(guest, driver, "unbind", device);
    assert!(!lcd.is_bound(), "it must go with its provider");
    assert_eq!(lcd.power(), Power::Unpowered);
    drop(client);

    let traffic = lcd.traffic();
    let bus = if lcd.device.starts_with("spi") {
        "spi"
    } else {
        "platform"
    };
    // Whether this fails depends on who defers, the driver or the driver core.
    guest
        .write(format!("/sys/bus/{bus}/drivers_probe"), &lcd.device)
        .ok();
    assert!(!lcd.is_bound(), "it was bound without {device}");
    let deferred = guest.read("/sys/kernel/debug/devices_deferred").unwrap();
    assert!(deferred.contains(&lcd.device), "deferred: {deferred}");
    assert_eq!((lcd.power(), lcd.traffic()), (Power::Unpowered, traffic));

    tell(guest, driver, "bind", device);
    rack::wait_for_probe(guest, lcd);
    Client::open(guest, lcd).show(1);
}

#[test]
fn a_panel_goes_with_its_provider_and_waits_for_it() {
    let guest = rack::checked().tree(SENSOR).allow_log(SENSOR_CLOCK).boot();
    let panels = rack::panels(&guest);
    for (index, lcd) in panels.iter().enumerate() {
        without(&guest, lcd, "reg-fixed-voltage", &format!("lcd{index}_vdd"));
        if lcd.driver != "st7066u" {
            without(
                &guest,
                lcd,
                "gpio-backlight",
                &format!("lcd{index}_backlight"),
            );
        }
    }
    without(&guest, &panels[0], "bcm2835_thermal", "3f212000.thermal");
    leaks::assert_none(&guest);
}

/// Without `fw_devlink`, the driver core holds no probe back, so the drivers must defer themselves.
#[test]
fn probe_defers_until_each_provider_has_come() {
    let providers = [
        ("gpio-backlight", "lcd0_backlight"),
        ("reg-fixed-voltage", "lcd1_vdd"),
        ("reg-fixed-voltage", "lcd2_vdd"),
        ("bcm2835_thermal", "3f212000.thermal"),
    ];
    let modules = rack::modules().into_iter().take(3);
    let guest = rack::fit(rack::debug(), modules)
        .module(Module::rc1602b_on_gpio_expander())
        .tree(SENSOR)
        .allow_log(SENSOR_CLOCK)
        .kernel_arguments("fw_devlink=off")
        .no_coldplug()
        .boot();
    let panels = [0, 1, 2, 3].map(|index| guest.panel(index));
    for (driver, device) in providers {
        tell(&guest, driver, "unbind", device);
    }
    guest.sh(format!("modprobe -a {}", rack::DRIVERS));

    let assert_waiting = |waiting: &[usize]| {
        for (index, lcd) in panels.iter().enumerate() {
            if waiting.contains(&index) {
                guest.poll(&format!("{} to be deferred", lcd.driver), || {
                    let list = guest.read("/sys/kernel/debug/devices_deferred").unwrap();
                    list.contains(&lcd.device).then_some(())
                });
                assert_eq!(lcd.traffic().bytes, 0, "{}", lcd.driver);
            } else {
                rack::wait_for_probe(&guest, lcd);
            }
        }
    };
    assert_waiting(&[0, 1, 2, 3]);
    let still_waiting: [&[usize]; 4] = [&[0, 1, 2, 3], &[0, 2, 3], &[0, 3], &[3]];
    for ((driver, device), waiting) in providers.into_iter().zip(still_waiting) {
        tell(&guest, driver, "bind", device);
        assert_waiting(waiting);
    }
    guest.sh("modprobe gpio-pcf857x");
    assert_waiting(&[]);
    for lcd in &panels {
        Client::open(&guest, lcd).show(1);
    }

    // Nothing now unbinds a panel whose backlight or GPIO controller goes. It must cope.
    let client = Client::open(&guest, &panels[0]);
    tell(&guest, "gpio-backlight", "unbind", "lcd0_backlight");
    client.blank(true);
    assert_eq!(panels[0].power(), Power::Asleep);
    client.blank(false);
    client.show(2);
    drop(client);
    guest.sh(format!("rmmod {}", rack::DRIVERS));
    // Not later: gpiolib loses the labels of lines that are held when their controller goes.
    leaks::assert_none(&guest);

    guest.sh("modprobe st7066u");
    rack::wait_for_probe(&guest, &panels[3]);
    guest.sh("cd /sys/bus/i2c/drivers/pcf857x; echo *-0027 >unbind");
    guest.write("/dev/lcd", "nowhere").unwrap();
    guest.expect_log("st7066u rc1602b: cannot reach the panel");
    guest.sh("rmmod st7066u");
    // The backlight's line went with the same controller.
    guest.expect_log("st7066u rc1602b: cannot switch the backlight");
}

/// Only the driver's own links can do this: `fw_devlink` is off, and would not know of a cell.
#[test]
fn a_panel_leaves_and_returns_with_its_sensor_and_its_supply() {
    let curve = "vop-temperature-curve = <0 9500000 50000 9400000>;";
    let modules = [Module::rx12864a1(), Module::rx12864a1()];
    let guest = (Board::stock().modules_apart(modules))
        .tree(voltage::SENSOR)
        .tree(format!(
            "/ {{ vdd: vdd {{ compatible = \"regulator-fixed\"; regulator-name = \"vdd\"; }}; }};
             &sensor {{ in-cell; }};
             &lcd0 {{ thermal-zone = \"glass\"; {curve} }};
             &lcd1 {{ io-channels = <&sensor 0>; vdd-supply = <&vdd>; {curve} }};"
        ))
        .kernel_arguments("fw_devlink=off")
        .boot();
    let panels = [0, 1].map(|index| guest.panel(index));
    let wait_for_both = || (panels.iter()).for_each(|lcd| rack::wait_for_probe(&guest, lcd));
    guest.set_timeout(std::time::Duration::from_secs(30));

    for (driver, device, staying) in [
        ("fake-thermometer", "fake-thermometer", [false, false]),
        ("reg-fixed-voltage", "vdd", [true, false]),
        ("fake-thermometer", "sensor", [false, false]),
    ] {
        wait_for_both();
        tell(&guest, driver, "unbind", device);
        assert_eq!(panels.each_ref().map(Panel::is_bound), staying, "{device}");
        tell(&guest, driver, "bind", device);
    }
    wait_for_both();

    // A chip whose cell has no driver yet is worth waiting for.
    guest.sh("rmmod st7565");
    tell(&guest, "fake-thermometer", "unbind", "fake-thermometer");
    guest.sh("modprobe st7565 && grep spi0.0 /sys/kernel/debug/devices_deferred");
    tell(&guest, "fake-thermometer", "bind", "fake-thermometer");
    wait_for_both();
}

#[test]
fn a_panel_leaves_with_a_sensor_that_shares_its_node_with_a_sibling() {
    let guest = (Board::stock().module(Module::rx12864a1()))
        .tree(voltage::SENSOR.replace("<&sensor>", "<&shared>"))
        .tree(
            "&sensor { shared: shared { #thermal-sensor-cells = <0>; }; };
             &lcd { thermal-zone = \"glass\"; vop-temperature-curve = <0 9500000 50000 9400000>; };",
        )
        .boot();
    let lcd = guest.panel(0);
    guest.set_timeout(std::time::Duration::from_secs(30));
    rack::wait_for_probe(&guest, &lcd);
    tell(&guest, "fake-thermometer", "unbind", "fake-thermometer.2");
    assert!(!lcd.is_bound());
    tell(&guest, "fake-thermometer", "bind", "fake-thermometer.2");
    rack::wait_for_probe(&guest, &lcd);
}

/// Every test relies on this when it uses a panel straight after boot.
#[test]
fn coldplug_returns_only_after_a_deferred_probe() {
    let board = rack::fit(Board::stock(), rack::modules().into_iter().skip(3));
    let slow_supply = "&lcd3_vdd { startup-delay-us = <3000000>; };";
    let guest = board.tree(slow_supply).no_coldplug().boot();
    guest.sh("modprobe st7066u && grep lcd3 /sys/kernel/debug/devices_deferred");
    guest.sh("coldplug");
    assert!(guest.exists("/dev/lcd"));
    assert!(guest.exists(guest.panel(0).path("refresh_ms")));
}
