// SPDX-License-Identifier: GPL-2.0

//! Boot files as people have them.

use crate::{
    boards::{BEAGLEBONE, CONFIG, CUSTOM, DEBIAN, UENV},
    machine::Machine,
};

const PLAIN: [&str; 2] = ["[all]", "dtoverlay=rx12864a1"];

#[test]
fn any_file_gets_the_block_and_is_restored_byte_for_byte() {
    for config in [
        &b""[..],
        b"\n\n",
        b"dtparam=audio=on",
        b"dtparam=audio=on\r\n[cm4]\r\notg_mode=1",
        b"\xef\xbb\xbf[cm4]\r\notg_mode=1\r\n",
        b"\xef\xbb\xbf",
        b"# Gr\xfc\xdfe\n[none]\ndtoverlay=rx12864a1,rotation=90\n",
        b"#dtoverlay=rx12864a1\n  # dtoverlay=rx12864a1,invert\n",
        b"include missing.txt\n[EDID=VSC-TD2220]\n[pi4]\n",
        b"mixed=1\r\nendings=1\nhere=1",
    ] {
        let machine = Machine::pi(config);
        machine.run("enable rx12864a1").succeeds();
        assert_eq!(machine.block(CONFIG), PLAIN, "{}", config.escape_ascii());
        assert!(machine.bytes(CONFIG).starts_with(config));
        machine.keeps("enable rx12864a1");
        machine.run("enable rx12864a1 invert").succeeds();
        machine.run("disable rx12864a1").succeeds();
        assert_eq!(machine.bytes(CONFIG), config);
    }
}

#[test]
fn a_byte_order_mark_and_crlf_hide_no_setting() {
    let machine = Machine::pi("\u{feff}upstream_kernel=1\r\n");
    machine.run("enable rx12864a1 invert").succeeds();
    assert!(machine
        .read(CONFIG)
        .ends_with("\r\ndtoverlay=rx12864a1-lcdctl\r\n# lcdctl end\r\n"));
    let machine = Machine::beaglebone("\u{feff}uname_r=6.12\r\n");
    machine.run("enable rx12864a1").succeeds();
    assert!(machine
        .read(UENV)
        .ends_with("/rx12864a1.dtbo\n# lcdctl end\n"));
}

#[test]
fn a_file_that_no_loader_reads_is_refused() {
    Machine::pi(b"\xff\xfea\0=\x001\0").refuses("enable rx12864a1", &["UTF-16"]);
    Machine::pi("a=1\rb=2\r").refuses("enable rx12864a1", &["CR alone"]);
    Machine::pi("include config.txt\n").refuses("enable rx12864a1", &["includes itself"]);
    Machine::pi("overlay_prefix=\"a/\"\n")
        .refuses("enable rx12864a1", &["line 1", "without quotes"]);
    let prefix = format!("overlay_prefix={}/\n", "x".repeat(49));
    Machine::pi(prefix).refuses("enable rx12864a1", &["over 63 characters"]);
}

#[test]
fn lines_by_hand_are_left_until_they_must_change() {
    let machine = Machine::pi("include lcd.txt\n");
    let by_hand = "\u{feff}dtoverlay=rx12864a1,rotation=180,invert\r\ndtparam=speed=8000000,audio=on\r\ndtparam=i2s=on";
    machine.write("boot/firmware/lcd.txt", by_hand);
    machine.run("enable rx12864a1").succeeds();
    assert_eq!(machine.read(CONFIG), "include lcd.txt\n");
    assert_eq!(machine.read("boot/firmware/lcd.txt"), by_hand);

    machine.run("enable rx12864a1 rotation=90").succeeds();
    assert_eq!(
        machine.block(CONFIG)[1],
        "dtoverlay=rx12864a1,invert=on,rotation=90,speed=8000000"
    );
    assert_eq!(
        machine.read("boot/firmware/lcd.txt"),
        "\u{feff}#dtoverlay=rx12864a1,rotation=180,invert\r\n#dtparam=speed=8000000,audio=on\r\n\
         dtparam=audio=on\r\ndtparam=i2s=on"
    );
}

#[test]
fn disable_makes_comments_of_lines_by_hand() {
    let others = "dtoverlay=other\ndtparam=speed=1\n";
    let machine = Machine::pi(format!(
        "dtoverlay=rfc350x-pi4\ndtparam=rotation=90\n{others}"
    ));
    machine.run("disable rfc350x").succeeds();
    assert_eq!(
        machine.read(CONFIG),
        format!("#dtoverlay=rfc350x-pi4\n#dtparam=rotation=90\n{others}")
    );
}

#[test]
fn lines_by_hand_that_may_not_work_are_written_again() {
    let long = format!("dtoverlay=rx12864a1{},invert", ",rotation=0".repeat(8));
    for line in [
        &long,
        "dtoverlay = rx12864a1",
        "dtoverlay=rx12864a1 # mine",
        "[pi4]\ndtoverlay=rx12864a1",
    ] {
        let machine = Machine::pi(line);
        machine.run("enable rx12864a1").succeeds();
        assert!(machine.read(CONFIG).contains("#dtoverlay"), "{line}");
        let settings = if line == long {
            ",invert=on,rotation=0"
        } else {
            ""
        };
        assert_eq!(
            machine.block(CONFIG)[1],
            format!("dtoverlay=rx12864a1{settings}")
        );
    }
}

#[test]
fn a_mistake_by_hand_is_placed_and_can_be_taken_away() {
    let machine = Machine::pi("\ndtoverlay=rx12864a1,rotate=90\n");
    machine.refuses(
        "enable rx12864a1",
        &["no parameter rotate", "line 2 of /boot/firmware/config.txt"],
    );
    machine.refuses("enable rc1602b rs_pin=25", &["rx12864a1 has it for reset"]);
    machine.run("enable rx12864a1 rotate=").succeeds();
    assert_eq!(machine.block(CONFIG), PLAIN);
    let machine = Machine::pi("dtoverlay=rx12864a1\ndtoverlay=rx12864a1,cs=1\n");
    machine.refuses("enable rx12864a1 invert", &["a second time in line 2"]);
}

#[test]
fn on_debian_a_line_in_only_one_file_is_completed() {
    for (config, custom) in [("dtoverlay=rx12864a1\n", ""), ("", "dtoverlay=rx12864a1\n")] {
        let machine = Machine::pi(format!("{DEBIAN}{config}"));
        machine.write(CUSTOM, custom);
        machine.run("enable rx12864a1").succeeds();
        for file in [CONFIG, CUSTOM] {
            let text = machine.read(file);
            assert_eq!(text.lines().filter(|it| *it == PLAIN[1]).count(), 1);
        }
    }
}

#[test]
fn what_the_user_adds_later_keeps_its_meaning() {
    let machine = Machine::pi("[cm4]\notg_mode=1");
    machine.run("enable rx12864a1").succeeds();
    let text = machine
        .read(CONFIG)
        .replace("# lcdctl end", "gpu_mem=16\n# lcdctl end");
    machine.write(CONFIG, text + "dtparam=contrast=30\narm_boost=1\n");
    machine.run("enable rx12864a1 invert").succeeds();
    assert_eq!(
        machine.block(CONFIG)[1],
        "dtoverlay=rx12864a1,contrast=30,invert=on"
    );
    machine.run("disable rx12864a1").succeeds();
    assert_eq!(
        machine.read(CONFIG),
        "[cm4]\notg_mode=1\n[all]\ngpu_mem=16\n#dtparam=contrast=30\narm_boost=1\n"
    );
}

#[test]
fn the_tft_comes_after_the_lines_that_would_take_its_pins() {
    let machine = Machine::pi("enable_uart=0\ndtoverlay=vc4-kms-v3d\ndtoverlay=rfc350x\n");
    for line in ["dtparam=spi=on\n", "dtparam=i2c_arm\n"] {
        machine.write(CONFIG, machine.read(CONFIG) + line);
        machine.run("enable rfc350x").succeeds();
        let end = format!("{line}# lcdctl begin\n[all]\ndtoverlay=rfc350x\n# lcdctl end\n");
        assert!(
            machine.read(CONFIG).ends_with(&end),
            "{}",
            machine.read(CONFIG)
        );
        machine.keeps("enable rfc350x");
    }
}

#[test]
fn sections_choose_the_place_of_the_overlay() {
    let machine = Machine::pi("[pi4]\noverlay_prefix=four/\n[pi3]\n");
    machine.refuses("enable rx12864a1", &["pass --model"]);
    machine.run("enable rx12864a1 --model pi4").succeeds();
    assert!(machine.path("boot/firmware/four/rx12864a1.dtbo").exists());
}

#[test]
fn a_beaglebones_taken_slots_are_passed_over() {
    let cape = |number| format!("uboot_overlay_addr{number}=/lib/firmware/cape.dtbo\n");
    let machine = Machine::beaglebone(&format!(
        "uname_r=6.12\nenable_uboot_overlays=1\n{}",
        cape(4)
    ));
    machine.run("enable rx12864a1").succeeds();
    assert_eq!(
        machine.block(UENV),
        ["uboot_overlay_addr5=/lib/firmware/rx12864a1.dtbo"]
    );

    // A later line for the same variable would hide the panel's.
    machine.write(UENV, machine.read(UENV) + &cape(5));
    machine.run("enable rx12864a1").succeeds();
    assert_eq!(
        machine.block(UENV),
        ["uboot_overlay_addr6=/lib/firmware/rx12864a1.dtbo"]
    );

    let full = format!(
        "uname_r=6.12\ndtb_overlay=x.dtbo\n{}",
        [4, 5, 6, 7].map(cape).concat()
    );
    Machine::beaglebone(&full).refuses("enable rx12864a1", &["no room"]);
}

#[test]
fn a_beaglebones_line_by_hand_gets_what_it_lacks() {
    let line = "uboot_overlay_addr0=/lib/firmware/rc1602b.dtbo\n";
    let machine = Machine::beaglebone(&format!("{BEAGLEBONE}{line}"));
    machine.run("enable rc1602b").succeeds();
    assert_eq!(machine.block(UENV)[0], "enable_uboot_overlays=1");
    machine.run("disable rc1602b").succeeds();
    assert_eq!(machine.read(UENV), format!("{BEAGLEBONE}#{line}"));
}
