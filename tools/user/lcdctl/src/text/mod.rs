// SPDX-License-Identifier: GPL-2.0

//! The `text` command.

mod cells;
mod layout;
mod plain;
mod sheet;

use crate::{
    cli::{Lettering, Stay},
    drivers::Glass,
    input::Input,
    panel::Panel,
    present::{self, TextDevice},
};
use anyhow::{Context, Result};
use layout::Part;
use plain::Plain;
use sheet::Sheet;
use std::{
    ffi::OsString,
    io::{self, IsTerminal},
    os::unix::ffi::OsStrExt,
    time::{Duration, Instant},
};

/// What comes within this time is one change, so that a script's lines appear together.
const PAUSE: Duration = Duration::from_millis(20);
/// Input that never pauses is shown this often.
const PERIOD: Duration = Duration::from_millis(200);

pub fn run(panel: &Panel, words: &[OsString], stay: &Stay, lettering: &Lettering) -> Result<()> {
    let follows = words.is_empty() || words == ["-"];
    let part = if follows { Part::End } else { Part::Start };
    let mut sheet = Sheet::open(panel, stay.keep, lettering, part)?;
    let mut input = Input::without_keys()?;
    let start = Instant::now();
    let time_left = || stay.seconds.map(|it| it.saturating_sub(start.elapsed()));

    let is_complete = if follows {
        follow(&input, &mut sheet, time_left)?
    } else {
        let mut plain = Plain::default();
        plain.push(words.join(" ".as_ref()).as_bytes(), true);
        sheet.show(&plain)?;
        true
    };
    // A character module holds its text itself.
    let is_held = stay.keep || panel.driver.glass == Glass::Characters && stay.seconds.is_none();
    if is_complete {
        sheet.report_the_rest();
        if !is_held {
            present::hold(panel, &mut input, time_left())?;
        }
    }
    if panel.driver.glass == Glass::Characters && !is_held {
        TextDevice::of(panel)?.show(&[])?;
    }
    Ok(())
}

/// Shows standard input as it comes. Returns whether it ended before a signal or the time did.
fn follow(
    input: &Input,
    sheet: &mut Sheet,
    time_left: impl Fn() -> Option<Duration>,
) -> Result<bool> {
    if io::stdin().is_terminal() {
        eprintln!("Type the text. Ctrl-D ends it.");
    }
    let (mut plain, mut buffer) = (Plain::default(), vec![0; 64 * 1024]);
    let mut unshown_since = None;
    while time_left() != Some(Duration::ZERO) {
        let length = input.read(&mut buffer, time_left());
        let Some(length) = length.context("cannot read standard input")? else {
            break;
        };
        plain.push(&buffer[..length], length == 0);
        plain.keep_the_end();
        if length == 0 {
            return sheet.show(&plain).map(|()| true);
        }
        let is_due = unshown_since.get_or_insert_with(Instant::now).elapsed() >= PERIOD;
        if is_due || !input.is_readable(Some(PAUSE))? {
            sheet.show(&plain)?;
            unshown_since = None;
        }
    }
    Ok(false)
}
