// SPDX-License-Identifier: GPL-2.0

//! Switches on, finds, tests, tunes and diagnoses the panels of the rust-lcd drivers.

#![forbid(unsafe_code)]

mod boot;
mod card;
mod cli;
mod disk;
mod doctor;
mod drivers;
mod enable;
mod encoding;
mod font;
mod input;
mod list;
mod output;
mod panel;
mod pattern;
mod picture;
mod pixels;
mod present;
mod system;
mod text;
mod tree;
mod tune;

use anyhow::{Context, Result};
use clap::Parser;
use cli::{Arguments, Command};
use drivers::Glass;
use panel::Panel;
use std::{
    io::{self, Write},
    process::ExitCode,
};
use system::System;

/// Writes a command's result. A reader that has seen enough, such as `head`, is no error.
fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write the output"),
    }
}

fn run(arguments: Arguments) -> Result<ExitCode> {
    let system = System::at(&arguments.root)?;
    match arguments.command {
        Command::List { json: false } => print(&list::text(&Panel::all(&system)))?,
        Command::List { json: true } => print(&list::json(&Panel::all(&system)))?,
        Command::Pattern { choice, stay } => {
            let panel = Panel::select(&system, choice.panel.as_deref())?;
            match panel.driver.glass {
                Glass::Characters => present::text_pattern(&panel)?,
                glass => present::picture(&panel, &stay, |size| Ok(pattern::draw(glass, size)))?,
            }
        }
        Command::Show {
            image,
            choice,
            stay,
            style,
        } => {
            let panel = Panel::select(&system, choice.panel.as_deref())?;
            picture::show(&panel, &image, &stay, &style)?;
        }
        Command::Decode {
            width,
            height,
            paper,
            memory_mib,
        } => picture::worker::serve((width, height), paper, memory_mib)?,
        Command::Text {
            text,
            choice,
            stay,
            lettering,
        } => {
            let panel = Panel::select(&system, choice.panel.as_deref())?;
            text::run(&panel, &text, &stay, &lettering)?;
        }
        Command::Enable {
            switch,
            parameters,
            force,
        } => print(&enable::enable(&system, &switch, &parameters, force)?)?,
        Command::Disable { switch } => print(&enable::disable(&system, &switch)?)?,
        Command::CopyOverlays { directory, flavour } => {
            print(&boot::install::copy(&system, &directory, flavour)?)?
        }
        Command::ClearBootFiles => boot::install::clear(&system)?,
        Command::Tune { choice, save } => {
            let panel = Panel::select(&system, choice.panel.as_deref())?;
            print(&tune::run(&panel, save)?)?;
        }
        Command::Doctor => {
            let report = doctor::examine(&system);
            print(&report.to_string())?;
            if report.problems() > 0 {
                return Ok(ExitCode::FAILURE);
            }
        }
        Command::Generate { directory } => cli::generate(&directory)
            .with_context(|| format!("cannot write to {}", directory.display()))?,
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    run(Arguments::parse()).unwrap_or_else(|error| {
        eprintln!("lcdctl: {error:#}");
        ExitCode::FAILURE
    })
}
