// SPDX-License-Identifier: GPL-2.0

//! The program behind `make sim`, with its commands from a pipe.

use std::{
    io::Write,
    process::{Command, Output, Stdio},
};

fn sim(arguments: &[&str], commands: &str) -> Output {
    let mut command = Command::new("timeout");
    command.args(["300", env!("CARGO_BIN_EXE_sim")]);
    command.args(arguments).stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let input = child.stdin.take();
    input.unwrap().write_all(commands.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

/// The first module's data lines start at GPIO 0 and then skip, which gpiolib's fast path for arrays
/// gets wrong. A violation would be printed last.
#[test]
fn the_shell_has_the_users_files_and_a_card_for_each_module() {
    let commands = "grep -c 'Version 2, June' LICENSE | sed 's/^/copies /'
        for card in /dev/dri/*; do lcd-dashboard --frames 1 $card && echo drew $card; done";
    let output = sim(&["--copy", "LICENSE", "ge-g12864a", "rc1602b"], commands);
    assert!(output.status.success(), "{output:?}");

    let printed = String::from_utf8(output.stdout).unwrap();
    for line in ["copies 1", "drew /dev/dri/card0", "drew /dev/dri/card1"] {
        assert!(printed.contains(line), "{printed}");
    }
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.ends_with("ends the board.\n"), "{said}");
    let picture = lcd_rig::checkout().join("build/sim/1-rc1602b.png");
    assert!(std::fs::read(picture).unwrap().starts_with(b"\x89PNG"));
}

/// The two modules differ in every way that `--glass` can say but size, so only the right wiring
/// shows them alike.
#[test]
fn other_glass_shows_the_picture_upright() {
    let show = |compatible: &str, glass: &str| {
        let tree = tempfile::NamedTempFile::new().unwrap();
        let source = format!("&lcd {{ compatible = {compatible}; }};");
        std::fs::write(&tree, source).unwrap();
        let tree = tree.path().to_str().unwrap();
        let arguments = ["--no-fbcon", "--tree", tree, "--glass", glass];
        let output = sim(&arguments, "head -c 9000 /bin/busybox >/dev/fb0; sleep 1");
        assert!(output.status.success(), "{output:?}");
        std::fs::read(lcd_rig::checkout().join("build/sim/0-rx12864a1.png")).unwrap()
    };
    let offset = "128x64,common-reverse,column-offset=1,row-offset=32";
    let upright = show("\"turnigy,9x-lcd\"", "128x64,segment-reverse");
    assert!(show("\"lx,lx12864\"", offset) == upright);
    assert!(show("\"turnigy,9x-lcd\"", "128x64") != upright);
}

#[test]
fn bad_arguments_are_named() {
    for (arguments, complaint) in [
        (&["rx12864"][..], "\"rx12864\" is not one of rx12864a1"),
        (&["--copy", "nothing"], "nothing: No such file"),
        (&["rc1602b"; 5], "4 modules at most"),
        (&["--fast"], "try --help"),
        (&["--glass", "wide"], "must start with a size"),
        (&["--glass", "96x32,mirror"], "\"mirror\" is unknown"),
        (&["--glass", "128x64,column-offset=5"], "132x64 dots"),
    ] {
        let output = sim(arguments, "");
        let said = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{said}");
        assert!(said.contains(complaint), "{said}");
    }
}
