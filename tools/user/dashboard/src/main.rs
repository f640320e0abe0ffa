// SPDX-License-Identifier: GPL-2.0

//! An example client. It knows nothing of our drivers: any DRM card will do.
//!
//! `display.rs` gives `embedded-graphics` a card to draw on, and is the part to copy.

#![forbid(unsafe_code)]

mod display;

use display::Display;
use lcd_dashboard::{layout, readings::Readings};
use lexopt::prelude::*;
use std::{error::Error, path::PathBuf, process::ExitCode, thread, time::Duration};

const HELP: &str = "\
Shows uptime, CPU load and memory use on a DRM card.

Usage: lcd-dashboard [OPTIONS] [CARD]

  CARD                The card's device file [default: /dev/dri/card0]
  --interval-ms MS    Wait this long between frames [default: 1000]
  --frames COUNT      Stop after this many frames
  --hold              Then keep the last frame up until interrupted
  --synthetic         Show made-up readings that are the same on every run
  -h, --help          Print this help
";

struct Options {
    card: PathBuf,
    interval: Duration,
    frames: u64,
    hold: bool,
    synthetic: bool,
}

/// Returns `None` if help was asked for.
fn parse_options() -> Result<Option<Options>, lexopt::Error> {
    let mut options = Options {
        card: "/dev/dri/card0".into(),
        interval: Duration::from_secs(1),
        frames: u64::MAX,
        hold: false,
        synthetic: false,
    };
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Value(card) => options.card = card.into(),
            Long("interval-ms") => {
                options.interval = Duration::from_millis(parser.value()?.parse()?);
            }
            Long("frames") => options.frames = parser.value()?.parse()?,
            Long("hold") => options.hold = true,
            Long("synthetic") => options.synthetic = true,
            Short('h') | Long("help") => return Ok(None),
            _ => return Err(argument.unexpected()),
        }
    }
    Ok(Some(options))
}

fn run() -> Result<(), Box<dyn Error>> {
    let Some(options) = parse_options().map_err(|error| format!("{error}; try --help"))? else {
        print!("{HELP}");
        return Ok(());
    };
    let on_card = |error| format!("{}: {error}", options.card.display());
    let mut display = Display::open(&options.card).map_err(on_card)?;
    let mut readings = Readings::default();

    for frame in 0..options.frames {
        if options.synthetic {
            readings.make_up(frame);
        } else {
            readings.measure()?;
        }
        let shown = display.show(|canvas| layout::draw(canvas, &readings));
        shown.map_err(on_card)?;
        thread::sleep(options.interval);
    }

    // Closing the card gives the panel back to the console.
    if options.hold {
        println!("Holding the last frame; Ctrl-C ends.");
        loop {
            thread::park();
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("lcd-dashboard: {error}");
            ExitCode::FAILURE
        }
    }
}
