// SPDX-License-Identifier: GPL-2.0

//! Measures these drivers beside the in-tree ones.
//!
//! `Documentation/developer/performance.md` has the method.

#![forbid(unsafe_code)]

mod chart;
mod contender;
mod cost;
mod figures;
mod glass;
mod meter;
mod play;
mod report;
mod workload;

use contender::Contender;
use figures::Figures;
use lcd_rig::checkout;
use lexopt::prelude::*;
use play::{Player, Row};
use std::{error::Error, fs, process::ExitCode, time::Instant};

const USAGE: &str = "usage: bench [--publish] [DRIVER]...";
const CHART: &str = "spi-bytes.svg";

/// In the manual's page, the results are between these lines.
const MARKS: [&str; 2] = [
    "<!-- From here on, `scripts/testing/bench --publish` writes. -->\n",
    "<!-- Up to here. -->\n",
];

/// All that was measured of one driver.
struct Run {
    contender: Contender,
    rows: Vec<Row>,
    figures: Figures,
}

fn measure(contender: Contender) -> Run {
    eprintln!("==> Measuring {}", contender.name());
    let started = Instant::now();
    let guest = contender.boot();
    let mut player = Player::new(contender, &guest);
    let run = Run {
        contender,
        rows: player.play_all(),
        figures: figures::measure(&mut player),
    };
    eprintln!("    every picture was right; {:.0?}", started.elapsed());
    run
}

fn publish(tables: &str, chart: &str) -> Result<(), Box<dyn Error>> {
    let manual = checkout().join("Documentation");
    let path = manual.join("developer/performance.md");
    let page = fs::read_to_string(&path)?;
    let [start, end] = MARKS;
    let parts = page.split_once(start).zip(page.split_once(end));
    let ((head, _), (_, tail)) = parts.ok_or("performance.md has lost its marks")?;
    fs::write(path, format!("{head}{start}\n{tables}{end}{tail}"))?;
    fs::create_dir_all(manual.join("images"))?;
    Ok(fs::write(manual.join("images").join(CHART), chart)?)
}

fn run() -> Result<(), Box<dyn Error>> {
    let (mut chosen, mut publishes) = (Vec::new(), false);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("publish") => publishes = true,
            Value(name) => {
                let known = Contender::ALL.into_iter().find(|c| name == c.name());
                let names = Contender::ALL.map(Contender::name).join(" ");
                chosen.push(known.ok_or(format!("{name:?} is not one of: {names}"))?);
            }
            _ => return Err(USAGE.into()),
        }
    }
    if publishes && !chosen.is_empty() {
        return Err("--publish needs the results of all drivers, so name none".into());
    }

    let is_wanted = |contender: &Contender| chosen.is_empty() || chosen.contains(contender);
    let runs = Vec::from_iter(Contender::ALL.into_iter().filter(is_wanted).map(measure));
    let tables = report::markdown(&runs);
    print!("\n{tables}");
    let out = checkout().join("build/bench");
    fs::create_dir_all(&out)?;
    fs::write(out.join("results.md"), &tables)?;
    println!("build/bench/results.md");

    let run_of = |contender| runs.iter().find(|run| run.contender == contender);
    if let Some((ours, peer)) = run_of(Contender::St7565).zip(run_of(Contender::Ssd130x)) {
        let chart = chart::svg(ours, peer)?;
        fs::write(out.join(CHART), &chart)?;
        println!("build/bench/{CHART}");
        if publishes {
            publish(&tables, &chart)?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let result = run().inspect_err(|error| eprintln!("bench: {error}"));
    result.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
