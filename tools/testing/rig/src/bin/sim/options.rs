// SPDX-License-Identifier: GPL-2.0

//! The command line.

use crate::glass;
use lcd_rig::{checkout, Module};
use lexopt::prelude::*;
use std::{fs, path::PathBuf, process};

const HELP: &str = "\
Keeps an emulated Raspberry Pi 3 running, with a shell and a live view of its panels.
The panels also appear in build/sim/, as PNG files that follow the glass.

Usage: make sim ARGS='[OPTIONS] [MODULE]...'

  --copy PATH    Put a file or a directory in the guest's /root. Programs must be for arm64
  --tree FILE    Amend the device tree with this source, such as `&lcd { rotation = <90>; };`.
                 With several modules, their labels are lcd0, lcd1 and so on
  --glass GLASS  Fit an rx12864a1 whose simulated ST7565P has other glass; --tree tells the driver.
                 GLASS is a size, and any of four properties that such glass needs, as in
                 96x32,segment-reverse,common-reverse,column-offset=4,row-offset=32
  --no-fbcon     Keep the console off the panels
  -h, --help     Print this help

Paths count from the top of the checkout, and must be inside it.

Modules (the first is the default):";

const MAX_MODULES: usize = 4;

pub struct Options {
    pub modules: Vec<Module>,
    /// Paths on the host, and their last components.
    pub copies: Vec<(PathBuf, String)>,
    pub tree: String,
    pub fbcon: bool,
}

fn module_names() -> String {
    Vec::from_iter(Module::all().iter().map(|module| module.name)).join(" ")
}

fn existing(path: &str) -> Result<PathBuf, String> {
    let hint = "paths count from the top of the checkout, and must be inside it";
    let found = checkout().join(path).canonicalize();
    found.map_err(|error| format!("{path}: {error}; {hint}"))
}

impl Options {
    pub fn parse() -> Result<Self, lexopt::Error> {
        let mut options = Self {
            modules: Vec::new(),
            copies: Vec::new(),
            tree: String::new(),
            fbcon: true,
        };
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Value(name) => {
                    let module = Module::all().into_iter().find(|m| name == m.name);
                    let unknown = || format!("{name:?} is not one of {}", module_names());
                    options.modules.push(module.ok_or_else(unknown)?);
                }
                Long("copy") => {
                    let path = existing(&parser.value()?.string()?)?;
                    let name = path.file_name().ok_or("--copy cannot take /")?;
                    let name = name.to_string_lossy().into();
                    options.copies.push((path, name));
                }
                Long("tree") => {
                    let path = parser.value()?.string()?;
                    let source = fs::read_to_string(existing(&path)?);
                    options.tree += &source.map_err(|error| format!("{path}: {error}"))?;
                }
                Long("glass") => options
                    .modules
                    .push(parser.value()?.parse_with(glass::fit)?),
                Long("no-fbcon") => options.fbcon = false,
                Short('h') | Long("help") => {
                    println!("{HELP}\n  {}", module_names());
                    process::exit(0);
                }
                _ => return Err(format!("{}; try --help", argument.unexpected()).into()),
            }
        }
        if options.modules.len() > MAX_MODULES {
            return Err(format!("the board has GPIOs for {MAX_MODULES} modules at most").into());
        } else if options.modules.is_empty() {
            options.modules.push(Module::rx12864a1());
        }
        Ok(options)
    }
}
