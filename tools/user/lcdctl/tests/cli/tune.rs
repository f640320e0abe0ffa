// SPDX-License-Identifier: GPL-2.0

//! `tune`, on attributes that take any value.

use crate::{
    boards::{CONFIG, RASPBERRY_PI_OS},
    machine::{Machine, DEVICE, NODE},
};
use rustix::{
    process::{kill_process, Pid, Signal},
    pty::{ioctl_tiocgptpeer, openpt, unlockpt, OpenptFlags},
    termios::{tcgetattr, LocalModes},
};
use std::{
    fs::File,
    io::{BufRead, BufReader, Write},
};

const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";

fn settings(machine: &Machine) -> String {
    let read = |name| machine.read(&format!("{DEVICE}/{name}"));
    (read("contrast") + &read("bias")).trim().replace('\n', " ")
}

fn keep(machine: &Machine, keys: &[&str]) -> String {
    let keys = keys.concat() + "\n";
    machine.feed("tune", keys.as_bytes()).succeeds()
}

#[test]
fn the_contrast_is_printed_where_the_voltage_is_unknown() {
    let machine = Machine::healthy();
    machine.remove(&format!("{DEVICE}/vop_mv"));
    // Application mode, a modifier, and keys that mean nothing here.
    let others = "\x1bOA\x1b[1;5Ax\x1b[5~\x1b[[A";
    let recipe = keep(&machine, &[UP, UP, DOWN, others, RIGHT]);
    assert_eq!(settings(&machine), "37 1/7");
    assert!(
        recipe.contains("    dtparam=contrast=37,bias=1/7\n"),
        "{recipe}"
    );
    assert!(
        recipe.contains("    contrast = <37>;\n    bias = \"1/7\";\n"),
        "{recipe}"
    );
}

#[test]
fn the_voltage_is_printed_where_it_is_known() {
    let machine = Machine::healthy();
    let recipe = keep(&machine, &[]);
    assert!(
        recipe.contains("dtparam=vop_uv=9482000,bias=1/9\n"),
        "{recipe}"
    );
    assert!(recipe.contains("vop-microvolt = <9482000>;"), "{recipe}");
    assert!(!recipe.contains("Take out"), "{recipe}");

    machine.cells(NODE, "contrast", &[34]);
    machine.string(NODE, "compatible", "sitronix,st7565p");
    let recipe = keep(&machine, &[]);
    assert!(
        recipe.contains("Take out contrast") && !recipe.contains("dtparam"),
        "{recipe}"
    );
}

#[test]
fn save_puts_the_values_in_the_boot_files() {
    let machine = Machine::healthy().booting(CONFIG, RASPBERRY_PI_OS);
    let keys = [RIGHT, "\n"].concat();
    let save = || machine.feed("tune --save", keys.as_bytes());
    save().fails_with("load spi0.0 by none of our overlays");
    assert_eq!(settings(&machine), "34 1/9");

    machine
        .run("enable rx12864a1 contrast=20 rotation=180 --force")
        .succeeds();
    let before = machine.snapshot();
    machine.feed("tune --save", b"q").fails_with("cancelled");
    assert_eq!(machine.snapshot(), before);
    save().succeeds();
    assert_eq!(
        machine.block(CONFIG),
        [
            "[all]",
            "dtoverlay=rx12864a1,bias=1/7,rotation=180,vop_uv=9482000"
        ]
    );
}

#[test]
fn save_works_where_the_loader_has_no_parameters() {
    let machine = Machine::healthy().booting("boot/uEnv.txt", "uname_r=6.12\n");
    machine.run("enable rx12864a1 --force").succeeds();
    machine.feed("tune --save", b"\n").succeeds();
    let lcd = machine.panel_in("lib/firmware/rx12864a1-lcdctl.dtbo");
    assert_eq!(lcd.cell("vop-microvolt"), Some(9_482_000));
    assert_eq!(lcd.text("bias"), Some("1/9"));
}

#[test]
fn keys_stop_at_the_limits() {
    let machine = Machine::healthy();
    machine.files(DEVICE, &[("contrast", "1")]);
    keep(&machine, &[DOWN, DOWN, DOWN, LEFT, RIGHT, RIGHT]);
    assert_eq!(settings(&machine), "0 1/7");
}

#[test]
fn a_regulator_moves_within_its_range() {
    let machine = Machine::bare().with_characters();
    machine.run("tune").fails_with("potentiometer");
    machine.files(
        "sys/devices/text",
        &[("vop_mv", "4200"), ("vop_range_mv", "3000 4320")],
    );
    let expected = |uv| format!("Put this in the panel's node:\n    vop-microvolt = <{uv}>;\n");
    assert_eq!(keep(&machine, &[DOWN, RIGHT]), expected(4_150_000));
    assert_eq!(keep(&machine, &[UP; 6]), expected(4_320_000));
}

#[test]
fn cancelling_puts_the_old_values_back() {
    let machine = Machine::healthy();
    for end in ["\x1b", "\x03\n", "q\n", ""] {
        let outcome = machine.feed("tune", [UP, RIGHT, end].concat().as_bytes());
        outcome.fails_with("contrast 35  bias 1/7\nlcdctl: cancelled");
        assert_eq!(settings(&machine), "34 1/9");
    }
}

#[test]
fn a_terminal_is_restored_however_it_ends() {
    let machine = Machine::healthy();
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let mut keyboard = File::from(openpt(flags).unwrap());
    unlockpt(&keyboard).unwrap();
    let terminal = ioctl_tiocgptpeer(&keyboard, flags).unwrap();
    let modes = || tcgetattr(&terminal).unwrap().local_modes;
    let before = modes();

    for end in [Ok("\x1b"), Ok("\x03"), Err(Signal::TERM), Err(Signal::HUP)] {
        let mut command = machine.command("tune");
        let mut child = command
            .stdin(terminal.try_clone().unwrap())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
        let mut wait_for = |text| assert!(lines.any(|line| line.unwrap().contains(text)));
        wait_for("contrast 34");
        assert!(!modes().intersects(LocalModes::ICANON | LocalModes::ECHO));
        keyboard.write_all(UP.as_bytes()).unwrap();
        wait_for("contrast 35");
        match end {
            Ok(key) => keyboard.write_all(key.as_bytes()).unwrap(),
            Err(signal) => kill_process(Pid::from_child(&child), signal).unwrap(),
        }
        assert_eq!(child.wait().unwrap().code(), Some(1));
        assert_eq!((modes(), settings(&machine)), (before, "34 1/9".into()));
    }
}
