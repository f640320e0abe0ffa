// SPDX-License-Identifier: GPL-2.0

//! The guest program `awkward-writer`, for calls that the agent cannot make.

use super::display::Display;
use lcd_rig::{checkout, Board};
use std::{fs, process::Command, sync::LazyLock, time::Duration};

/// What the datasheet gives VDD to settle, and so the least that an initialisation may take.
pub const POWER_UP_WAIT: Duration = Duration::from_millis(40);

static PROGRAM: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let directory = tempfile::tempdir().expect("a temporary directory can be made");
    let program = directory.path().join("program");
    let status = Command::new("aarch64-linux-gnu-gcc")
        .args(["-Wall", "-Wextra", "-Werror", "-o"])
        .arg(&program)
        .arg(checkout().join("tools/testing/fixtures/text/awkward-writer.c"))
        .status();
    assert!(status.expect("the cross compiler runs").success());
    fs::read(program).expect("the program was built")
});

/// The stock board, with the program.
pub fn board() -> Board {
    Board::stock().file("/bin/awkward-writer", PROGRAM.clone())
}

/// Makes the odd calls, and returns the result of a write whose first four bytes are readable.
#[track_caller]
pub fn odd_calls(lcd: &Display) -> String {
    let report = lcd.guest.sh(format!("awkward-writer {} calls", lcd.node));
    let (others, last) = report
        .split_once("\nhalf-readable ")
        .expect("a full report");
    let expected = "writev 14\nempty 0\nlseek ESPIPE\npwrite ESPIPE\nunreadable EFAULT";
    assert_eq!(others, expected);
    assert_eq!(lcd.rows(), "  vector edge");
    last.into()
}

/// Initialises and writes under a stream of signals, and returns the shortest such call.
#[track_caller]
pub fn shortest_write_under_signals(lcd: &Display) -> Duration {
    let report = lcd.guest.sh(format!("awkward-writer {} signals", lcd.node));
    let (signals, shortest_us) = report.split_once(' ').expect("two numbers");
    assert_ne!(signals, "0", "no signal arrived");
    assert_eq!(lcd.rows(), "under signals|round 8");
    Duration::from_micros(shortest_us.parse().expect("a number"))
}
