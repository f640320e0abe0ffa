// SPDX-License-Identifier: GPL-2.0

//! Each fault gives one problem, with its remedy.

use crate::machine::{Machine, DEVICE, NODE};

const BACKLIGHT: &str = "sys/class/backlight/light";

#[track_caller]
fn finds(machine: &Machine, expected: &[&str]) -> String {
    let outcome = machine.run("doctor");
    let report = outcome.stdout;
    assert_eq!(outcome.status, Some(1), "{report}");
    assert_eq!(report.matches("PROBLEM").count(), 1, "{report}");
    let problem = report.split_once("PROBLEM").unwrap().1;
    for words in expected {
        assert!(problem.contains(words), "{words:?} is not in {report}");
    }
    report
}

fn unbound() -> Machine {
    let machine = Machine::healthy();
    machine.remove(&format!("{DEVICE}/driver"));
    machine
}

fn without_device() -> Machine {
    let machine = Machine::healthy();
    machine.remove("sys/bus/spi/devices/spi0.0");
    machine
}

#[test]
fn a_healthy_board_passes() {
    let machine = Machine::healthy().with_characters().with_colour();
    let report = machine.run("doctor").succeeds();
    assert_eq!(report.matches("is bound to").count(), 3, "{report}");
    assert!(report.contains("No problem found"), "{report}");
}

#[test]
fn what_needs_root_is_noted_and_is_no_problem() {
    let machine = Machine::healthy();
    machine.remove("dev/kmsg");
    machine.remove("sys/kernel/debug");
    assert_eq!(machine.run("doctor").succeeds().matches("root").count(), 2);
    machine.remove(&format!("{DEVICE}/driver"));
    finds(&machine, &["the reason needs root"]);
}

#[test]
fn kernel() {
    let build = include_str!("../../../../../scripts/lib/common.sh");
    let (_, rest) = build.split_once("OLDEST_SERIES=").unwrap();
    let need = format!("need {}", rest.lines().next().unwrap());

    let machine = Machine::healthy();
    for release in ["6.6.74+rpt-rpi-v8", "6.1.119-ti-arm64-r72", "5.15.0"] {
        machine.write("proc/sys/kernel/osrelease", release);
        finds(&machine, &[release, &need]);
    }
    for release in ["6.12.47+rpt-rpi-v8", "6.18-bone12", "7.0.0-9-raspi", "10.1"] {
        machine.write("proc/sys/kernel/osrelease", release);
        machine.run("doctor").succeeds();
    }
}

#[test]
fn overlay() {
    let machine = Machine::bare();
    finds(&machine, &["has no panel", "lcdctl enable"]);
    for pi5 in [
        "raspberrypi,5-model-b\0brcm,bcm2712",
        "raspberrypi,5-model-b-d0\0brcm,bcm2712-d0",
    ] {
        machine.string("", "compatible", pi5);
        finds(&machine, &["no SPI or DPI"]);
    }
    machine.string("__symbols__", "spi0", "/soc/spi@0");
    assert!(!finds(&machine, &[]).contains("no SPI or DPI"));
    machine.remove("proc/device-tree");
    finds(&machine, &["no device tree"]);

    let machine = without_device();
    machine.string(NODE, "status", "disabled");
    finds(&machine, &["the node is disabled"]);
    machine.with_characters().run("doctor").succeeds();
}

#[test]
fn module() {
    let machine = unbound();
    machine.remove("sys/module/st7565");
    machine.write(
        "dev/kmsg",
        "4,1,5,-;st7565: loading out-of-tree module taints kernel.\n",
    );
    finds(&machine, &["installed but not loaded", "modprobe st7565"]);
    machine.write(
        "dev/kmsg",
        "4,1,5,-;lcd_helper: Unknown symbol drm_dev_put (err -2)\n",
    );
    finds(
        &machine,
        &["refused", "Unknown symbol drm_dev_put", "make install"],
    );
    machine.write("etc/modprobe.d/no.conf", "blacklist st7565\n");
    finds(&machine, &["blacklisted", "no.conf"]);
    machine.remove("lib/modules");
    finds(&machine, &["not installed for Linux 7.3.4-arm64"]);
}

#[test]
fn failed_probe() {
    let machine = unbound();
    finds(
        &machine,
        &["does not say why", "/sys/bus/spi/drivers/st7565/bind"],
    );
    let log = "3,1,5,-;st7565 spi0.0: property bias: expected 1/9 or 1/7\n SUBSYSTEM=spi\n\
               3,2,6,-;other spi0.01: unrelated\n6,3,7,-;st7565 spi0.0: unrelated\n\
               3,4,8,-;pinctrl: pin gpio24 already requested by uart; cannot claim for spi0.0\n";
    machine.write("dev/kmsg", log);
    let report = finds(
        &machine,
        &["property bias: expected", "gpio24 already requested"],
    );
    assert!(!report.contains("unrelated"), "{report}");
    machine.link(&format!("{DEVICE}/driver"), "sys/bus/spi/drivers/spidev");
    finds(&machine, &["bound to spidev"]);
}

#[test]
fn deferred_probe() {
    let machine = unbound();
    machine.remove("sys/devices/light/driver");
    let deferred = "spi0.1\tanother\nspi0.0\tst7565: waiting for backlight\n";
    machine.write("sys/kernel/debug/devices_deferred", deferred);
    let supplier = "backlight refers to /light (gpio-backlight), which has no driver";
    finds(
        &machine,
        &["deferred: st7565: waiting for backlight", supplier],
    );
}

#[test]
fn chip_select() {
    let rival = "soc/spi@0/spidev@0";
    let machine = Machine::healthy();
    machine.string(rival, "compatible", "spidev");
    machine.cells(rival, "reg", &[0]);
    assert!(machine.run("doctor").succeeds().contains("asks for it too"));
    machine.remove("sys/bus/spi/devices/spi0.0");
    finds(
        &machine,
        &["chip select 0 is taken by /soc/spi@0/spidev@0", "disabled"],
    );
    machine.string(rival, "status", "disabled");
    finds(&machine, &["made no device"]);
}

#[test]
fn bus() {
    let machine = without_device();
    machine.write(
        "dev/kmsg",
        "3,1,5,-;spi-bcm2835 3f204000.spi: cs5 >= max 3\n",
    );
    finds(&machine, &["made no device", "cs5 >= max 3"]);
    machine.remove("sys/devices/3f204000.spi/driver");
    finds(&machine, &["controller 3f204000.spi has no driver"]);
    machine.string("soc/spi@0", "status", "disabled");
    finds(&machine, &["/soc/spi@0 is disabled"]);

    let machine = Machine::healthy();
    machine.files(
        "sys/kernel/debug/lcd-spi0.0",
        &[("errors", "3"), ("recoveries", "2")],
    );
    finds(&machine, &["errors: 3, recoveries: 2"]);
}

#[test]
fn polarity() {
    let machine = Machine::healthy();
    machine.cells(NODE, "reset-gpios", &[1, 25, 0]);
    finds(
        &machine,
        &["holds the controller in reset", "Make it GPIO_ACTIVE_LOW"],
    );
    machine.cells("soc/gpio", "#gpio-cells", &[3]);
    machine.cells(NODE, "reset-gpios", &[1, 0, 2, 1]);
    machine.cells(NODE, "dc-gpios", &[1, 0, 4, 1]);
    finds(&machine, &["dc-gpios is GPIO_ACTIVE_LOW"]);
    // A property that is cut short is for the probe to reject.
    machine.cells(NODE, "dc-gpios", &[1]);
    machine.run("doctor").succeeds();
}

#[test]
fn backlight() {
    let machine = Machine::healthy();
    machine.files(BACKLIGHT, &[("bl_power", "4")]);
    finds(
        &machine,
        &[
            "light is off",
            "echo 0 | sudo tee /sys/class/backlight/light/bl_power",
        ],
    );
    machine.files(
        BACKLIGHT,
        &[
            ("bl_power", "0"),
            ("brightness", "0"),
            ("max_brightness", "7"),
        ],
    );
    finds(&machine, &["brightness of 0", "echo 7"]);
    machine.remove(BACKLIGHT);
    finds(&machine, &["is missing"]);
}

#[test]
fn pipe() {
    let machine = Machine::healthy();
    machine.files("sys/class/drm/card1-SPI-1", &[("dpms", "Off")]);
    machine.files(BACKLIGHT, &[("bl_power", "4")]);
    finds(&machine, &["card1 is off", "/sys/class/graphics/fb1/blank"]);
    let clients = "command tgid dev master a uid magic\nidle 7 1 n y 0 0\nmy app 42 1 y y 0 0\n";
    machine.write("sys/kernel/debug/dri/1/clients", clients);
    finds(&machine, &["belongs to my app (process 42)"]);

    let machine = Machine::bare().with_colour();
    machine.remove("sys/class/drm/card0-DPI-1");
    finds(&machine, &["no DRM card has the panel"]);
}

#[test]
fn a_display_of_linuxs_own_driver_is_told_how_to_move_over() {
    let machine = Machine::bare();
    machine.string("soc/gpio", "compatible", "brcm,bcm2711-gpio");
    machine.string("aux", "compatible", "hit,hd44780");
    machine.cells(
        "aux",
        "data-gpios",
        &[1, 23, 0, 1, 17, 0, 1, 27, 0, 1, 22, 0],
    );
    machine.cells("aux", "rs-gpios", &[1, 25, 0]);
    machine.cells("aux", "enable-gpios", &[1, 24, 0]);
    machine.cells("aux", "display-width-chars", &[20]);
    machine.cells("aux", "display-height-chars", &[4]);
    let pins = "pin_d4=23 pin_d5=17 pin_d6=27 pin_d7=22 pin_rs=25 pin_en=24";
    let command =
        format!("enable --force st7066u {pins} backlight=off display_width=20 display_height=4");
    finds(&machine, &["/aux (hit,hd44780)", &command]);
    Machine::pi("").run(&command).succeeds();

    machine.string("soc/gpio", "compatible", "nxp,pcf8574");
    machine.cells("soc/gpio", "reg", &[0x3f]);
    machine.cells("aux", "backlight-gpios", &[1, 3, 1]);
    finds(
        &machine,
        &["st7066u-pcf8574 addr=0x3f", "pin_bl=3 backlight_active_low"],
    );
    machine.string("soc/gpio", "compatible", "ti,omap4-gpio");
    finds(&machine, &["make its compatible \"sitronix,st7066u\""]);
    let report = machine.with_characters().run("doctor").succeeds();
    assert!(report.contains("To move it over"), "{report}");
}
