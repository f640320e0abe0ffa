// SPDX-License-Identifier: GPL-2.0

//! `enable` and `disable` on each system's stock boot files, with no running tree.

use crate::{
    boards::{shipped, BEAGLEBONE, CONFIG, CUSTOM, DEBIAN, RASPBERRY_PI_OS, UENV},
    machine::Machine,
};
use lcd_overlay::modules::MODULES;
use std::{
    fs,
    os::unix::fs::{symlink, PermissionsExt},
};

#[test]
fn every_module_goes_on_once_and_off_without_a_trace() {
    for (machine, file) in [
        (Machine::pi(RASPBERRY_PI_OS), CONFIG),
        (Machine::pi(DEBIAN), CONFIG),
        (Machine::beaglebone(BEAGLEBONE), UENV),
    ] {
        let before = machine.read(file);
        for module in MODULES.iter().map(|it| it.name) {
            let enable = format!("enable {module} rotation=180 --model pi3");
            let planned = machine.keeps(&format!("{enable} --dry-run"));
            let done = machine.run(&enable).succeeds();
            assert!(
                done.contains(&format!("/{file}:\n  + # lcdctl begin\n")),
                "{done}"
            );
            assert_eq!(
                planned.trim_end().rsplit_once('\n').unwrap().0,
                done.trim_end().rsplit_once('\n').unwrap().0
            );
            assert!(machine.keeps(&enable).contains("on already"));
            assert!(machine
                .keeps(&format!("enable {module}"))
                .contains("on already"));

            machine.keeps(&format!("disable {module} -n"));
            machine.run(&format!("disable {module}")).succeeds();
            assert_eq!(machine.read(file), before);
            assert!(machine
                .keeps(&format!("disable {module}"))
                .contains("off already"));
        }
        assert!(!machine.path(CUSTOM).exists());
        let made = machine.snapshot().into_keys();
        assert_eq!(
            made.filter(|it| it.to_string_lossy().contains("lcdctl"))
                .count(),
            0
        );
    }
}

#[test]
fn raspberry_pi_os_gets_parameters_that_its_firmware_reads() {
    let machine = Machine::pi(RASPBERRY_PI_OS);
    let output = machine
        .run("enable RX12864A1 reset_pin=GPIO17 invert")
        .succeeds();
    assert_eq!(
        machine.block(CONFIG),
        ["[all]", "dtoverlay=rx12864a1,invert=on,reset_pin=17"]
    );
    assert_eq!(
        machine.bytes("boot/firmware/overlays/rx12864a1.dtbo"),
        shipped("rpi/rx12864a1")
    );
    assert!(!machine.path(CUSTOM).exists());
    assert!(
        output.contains("28     /RES              GPIO 17 (header pin 11)\n"),
        "{output}"
    );

    let more = "invert= backlight_pin=27 column_offset=4 common_reverse=0 dither=diffusion \
                refresh_ms=3600000 segment_reverse=1 speed=8000000";
    machine.run(&format!("enable rx12864a1 {more}")).succeeds();
    let expected = [
        "[all]",
        "dtoverlay=rx12864a1,backlight_pin=27,column_offset=4,common_reverse=0,dither=diffusion",
        "dtparam=refresh_ms=3600000,reset_pin=17,segment_reverse=1,speed=8000000",
    ];
    assert_eq!(machine.block(CONFIG), expected);
    machine.keeps("enable rx12864a1");
}

#[test]
fn debian_keeps_the_panel_through_a_kernel_update() {
    for custom in [None, Some("gpu_mem=16\n"), Some("[pi4]\narm_boost=1")] {
        let machine = Machine::pi(DEBIAN);
        custom.inspect(|text| machine.write(CUSTOM, text));
        machine.update_kernel();
        let before = machine.read(CONFIG);
        machine.run("enable rx12864a1").succeeds();
        assert_eq!(machine.block(CONFIG), ["[all]", "dtoverlay=rx12864a1"]);
        assert_eq!(
            machine.bytes("boot/firmware/overlays/rx12864a1.dtbo"),
            shipped("rpi-mainline/rx12864a1")
        );

        machine.run("enable rx12864a1 rotation=90").succeeds();
        machine.update_kernel();
        let expected = [
            "[all]",
            "# lcdctl set rx12864a1 rotation=90",
            "dtoverlay=rx12864a1-lcdctl",
        ];
        assert_eq!(machine.block(CONFIG), expected);
        let lcd = machine.panel_in("boot/firmware/overlays/rx12864a1-lcdctl.dtbo");
        assert_eq!(lcd.cell("rotation"), Some(90));
        machine.keeps("enable rx12864a1");

        machine.run("disable rx12864a1").succeeds();
        assert_eq!(machine.read(CONFIG), before);
        assert_eq!(
            fs::read_to_string(machine.path(CUSTOM)).ok().as_deref(),
            custom
        );
    }
}

#[test]
fn the_tft_gets_all_that_a_beaglebone_needs() {
    let machine = Machine::beaglebone(BEAGLEBONE);
    let output = machine
        .run("enable rfc350x-24bit reset_pin=p9_27")
        .succeeds();
    let expected = [
        "enable_uboot_overlays=1",
        "enable_uboot_cape_universal=",
        "disable_uboot_overlay_video=1",
        "disable_uboot_overlay_audio=1",
        "# lcdctl set rfc350x-24bit reset_pin=P9.27",
        "uboot_overlay_addr4=/lib/firmware/rfc350x-24bit-lcdctl.dtbo",
    ];
    assert_eq!(machine.block(UENV), expected);
    let lcd = machine.panel_in("lib/firmware/rfc350x-24bit-lcdctl.dtbo");
    assert_eq!(lcd.cells("reset-gpios")[1], 19);
    assert!(output.contains("/RESET            P9.27\n"), "{output}");
}

#[test]
fn the_tft_gets_the_overlay_for_its_pi_and_all_that_it_needs() {
    let machine = Machine::pi("enable_uart=1\n");
    machine.refuses("enable rfc350x", &["pass --model"]);
    for (model, overlay) in [
        ("pi0", "rfc350x"),
        ("pi4", "rfc350x-pi4"),
        ("pi5", "rfc350x-pi4"),
    ] {
        machine
            .run(&format!("enable rfc350x rotation=90 --model {model}"))
            .succeeds();
        let load = format!("dtoverlay={overlay},rotation=90");
        assert_eq!(
            machine.block(CONFIG),
            ["[all]", "dtoverlay=vc4-kms-v3d", "enable_uart=0", &load]
        );
    }
    let machine = Machine::pi(RASPBERRY_PI_OS);
    machine.run("enable rfc350x-pi4").succeeds();
    assert_eq!(
        machine.block(CONFIG),
        ["[all]", "enable_uart=0", "dtoverlay=rfc350x-pi4"]
    );
    Machine::pi("dtoverlay=vc4-fkms-v3d\n")
        .refuses("enable rfc350x-pi4", &["in place of vc4-fkms"]);
}

#[test]
fn two_panels_go_on_and_off_in_either_order() {
    for (first, second) in [("rx12864a1", "rc1602b"), ("rc1602b", "rx12864a1")] {
        for (machine, file) in [
            (Machine::pi(RASPBERRY_PI_OS.trim_end()), CONFIG),
            (Machine::pi(DEBIAN), CONFIG),
            (Machine::beaglebone(BEAGLEBONE), UENV),
        ] {
            let before = machine.read(file);
            machine.run(&format!("enable {second} invert")).succeeds();
            let alone = machine.read(file);
            machine.run(&format!("disable {second}")).succeeds();

            machine.run("enable rx12864a1 invert").succeeds();
            machine.run("enable rc1602b invert").succeeds();
            let loads = machine
                .block(file)
                .into_iter()
                .filter(|it| it.contains("dtoverlay=") || it.contains("addr"));
            assert_eq!(loads.count(), 2);
            let output = machine.run(&format!("disable {first}")).succeeds();
            assert!(output.contains(&format!("Still on: {second}")), "{output}");
            assert_eq!(machine.read(file), alone);
            machine.run(&format!("disable {second}")).succeeds();
            assert_eq!(machine.read(file), before);
        }
    }
}

#[test]
fn a_mistake_is_named_with_what_would_be_right() {
    let machine = Machine::pi(RASPBERRY_PI_OS);
    for (arguments, words) in [
        ("rx12864", "rx12864a1-8080"),
        (
            "rx12864a1 rotate=180",
            "no parameter rotate; it has backlight, backlight_pin,",
        ),
        ("rx12864a1 rotate=", "no parameter rotate"),
        ("rx12864a1 addr=0x27", "no parameter addr"),
        ("rx12864a1 rotation=45", "expected 0 or 90 or 180 or 270"),
        ("rx12864a1 vop_uv=9500", "from 1000000 to 13000000"),
        ("rx12864a1 vop_uv=13000001", "from 1000000 to 13000000"),
        ("rx12864a1 reset_pin=28", "from 0 to 27"),
        ("rx12864a1 bias=1/9\nkernel=x", "expected 1/9 or 1/7"),
        ("rx12864a1 contrast=3 vop_uv=9000000", "not both"),
        ("rx12864a1 cs=0 cs=1", "given twice"),
        ("rx12864a1 ra_ohms=1000", "ra_ohms, rb_ohms"),
        ("pe12864lrf vop_uv=9000000", "needs cal1_contrast"),
        ("rx12864a1-pi4", "no rpi overlay rx12864a1-pi4"),
    ] {
        machine.refuses(&format!("enable {arguments}"), &[words]);
    }
    machine.refuses("disable rx12864", &["no module is called rx12864"]);
    let machine = Machine::beaglebone(BEAGLEBONE);
    machine.refuses("enable rx12864a1 dc_pin=24", &["such as P9.12"]);
    machine.refuses("enable rx12864a1 cs=1", &["expected 0"]);
}

#[test]
fn a_system_that_is_not_ready_says_why() {
    Machine::empty().refuses("enable rx12864a1", &["found neither"]);
    let machine = Machine::pi(RASPBERRY_PI_OS);
    machine.write(
        "usr/local/share/rust-lcd/overlays/rpi/rx12864a1.dtbo",
        "cut",
    );
    machine.refuses("enable rx12864a1", &["is damaged"]);
    fs::rename(machine.path("usr/local/share"), machine.path("usr/share")).unwrap();
    machine.keeps("enable rc1602b --dry-run");
    machine.remove("usr");
    machine.refuses("enable rx12864a1", &["not installed"]);
    machine.remove(CONFIG);
    machine.write(
        "etc/fstab",
        "LABEL=bootfs /boot/firmware vfat defaults 0 2\n",
    );
    machine.refuses("enable rx12864a1", &["/boot/firmware is not mounted"]);
}

#[test]
fn an_overlay_of_the_users_stays() {
    let machine = Machine::pi(RASPBERRY_PI_OS);
    machine.write("boot/firmware/overlays/rx12864a1.dtbo", "mine");
    assert!(machine
        .run("enable rx12864a1")
        .succeeds()
        .contains("someone else's"));
    assert_eq!(
        machine.read("boot/firmware/overlays/rx12864a1.dtbo"),
        "mine"
    );
}

#[test]
fn links_stay_links_within_the_root_and_modes_stay() {
    let machine = Machine::empty().booting("real/uEnv.txt", BEAGLEBONE);
    let file = machine.path("real/uEnv.txt");
    fs::set_permissions(&file, PermissionsExt::from_mode(0o600)).unwrap();
    fs::create_dir(machine.path("boot")).unwrap();
    symlink("/real/uEnv.txt", machine.path(UENV)).unwrap();
    symlink("usr/lib", machine.path("lib")).unwrap();
    machine.run("enable rc1602b").succeeds();
    assert!(machine.path(UENV).is_symlink());
    assert_eq!(machine.block("real/uEnv.txt").len(), 3);
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(
        machine.bytes("usr/lib/firmware/rc1602b.dtbo"),
        shipped("beaglebone/rc1602b")
    );
}

#[test]
fn the_names_of_hd44780_lcd_are_the_same_parameters_as_ours() {
    let machine = Machine::pi("dtoverlay=rc1602b,pin_d4=23,pin_en=24\n");
    let output = machine.run("enable rc1602b d4_pin=17 pin_rs=25").succeeds();
    assert_eq!(
        machine.block(CONFIG),
        [
            "[all]",
            "dtoverlay=rc1602b,d4_pin=17,enable_pin=24,rs_pin=25"
        ]
    );
    assert!(output.contains("DB4               GPIO 17"), "{output}");
    machine.refuses("enable rc1602b pin_d5=4 d5_pin=5", &["given twice"]);
}

#[test]
fn a_row_brings_its_own_wiring_and_limits() {
    let machine = Machine::pi(RASPBERRY_PI_OS);
    let output = machine.keeps("enable gfx-hat reset_pin=17 -n");
    assert!(output.contains("A0                GPIO 6 "), "{output}");
    assert!(output.contains("GPIO 17") && !output.contains("Backlight"));
    machine.keeps("enable dogs102 column_offset=30 -n");
    for (arguments, words) in [
        ("dogm132 column_offset=1", "from 0 to 0"),
        ("st7066u display_width=40 display_height=4", "text40x4"),
        ("st7066u split_row", "display_height=1"),
        ("st7066u-pcf8574 pin_d4=0", "give all of pin_d4"),
        ("st7032 bias=1/9", "1/5 or 1/4"),
    ] {
        machine.refuses(&format!("enable {arguments}"), &[words]);
    }
}
