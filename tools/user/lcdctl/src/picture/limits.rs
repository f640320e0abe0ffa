// SPDX-License-Identifier: GPL-2.0

//! What a file may make a small board spend.

use crate::{output::Size, system::System};
use anyhow::{ensure, Result};
use rustix::process::{getrlimit, setrlimit, Resource, Rlimit};
use std::io::Read;

const MOST_PIXELS: u64 = 50_000_000;
const MOST_FILE_BYTES: u64 = 100_000_000;
const MOST_MEMORY_MIB: u64 = 1024;
/// The work for any other format is bounded by its pixels.
pub const MOST_SVG_SECONDS: u64 = 30;

pub fn read(source: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let length = source.take(MOST_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(
        length as u64 <= MOST_FILE_BYTES,
        "it is longer than {MOST_FILE_BYTES} bytes"
    );
    Ok(bytes)
}

pub fn check((width, height): Size) -> Result<()> {
    ensure!(
        (1..=MOST_PIXELS).contains(&(u64::from(width) * u64::from(height))),
        "it is {width}x{height}, and must have 1 to {MOST_PIXELS} pixels"
    );
    Ok(())
}

/// Returns how much memory decoding may take: three quarters of what is free.
pub fn memory_mib(system: &System) -> u64 {
    let free_kib = || {
        let text = system.read("/proc/meminfo")?;
        let (_, rest) = text.split_once("MemAvailable:")?;
        rest.split_whitespace().next()?.parse::<u64>().ok()
    };
    free_kib().map_or(MOST_MEMORY_MIB, |kib| {
        (kib / 1024 * 3 / 4).min(MOST_MEMORY_MIB)
    })
}

/// Has the kernel hold this process to a limit, unless it has a lower one.
pub fn impose(resource: Resource, most: u64) -> Result<()> {
    let Rlimit { current, maximum } = getrlimit(resource);
    let current = Some(current.map_or(most, |old| old.min(most)));
    Ok(setrlimit(resource, Rlimit { current, maximum })?)
}
