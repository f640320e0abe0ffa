// SPDX-License-Identifier: GPL-2.0

//! The warnings and errors in the kernel's log.

use crate::system::System;
use rustix::fs::OFlags;
use std::{
    fs::File,
    io::{self, BufRead, BufReader},
    os::unix::fs::OpenOptionsExt,
};

const WARNING: u32 = 4;
const MOST_QUOTED: usize = 4;

/// `None` if the log cannot be read.
pub struct Log(Option<Vec<String>>);

impl Log {
    pub fn read(system: &System) -> Self {
        let mut options = File::options();
        let options = options
            .read(true)
            .custom_flags(OFlags::NONBLOCK.bits() as i32);
        Self(options.open(system.path("/dev/kmsg")).ok().map(|file| {
            // A broken pipe only says that records were overwritten. The end is `WouldBlock`.
            let overwritten = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
            (BufReader::new(file).split(b'\n'))
                .filter(|record| !record.as_ref().is_err_and(overwritten))
                .map_while(Result::ok)
                .filter_map(|record| complaint(&String::from_utf8_lossy(&record)))
                .collect()
        }))
    }

    pub fn is_readable(&self) -> bool {
        self.0.is_some()
    }

    /// Quotes the last few messages that have `name` as a word, each on a new line.
    pub fn about(&self, name: &str) -> String {
        let mentions = |message: &&String| {
            (message.split(' ')).any(|word| word.trim_end_matches([':', ';', ',']) == name)
        };
        let mut found = Vec::new();
        for message in self.0.iter().flatten().rev().filter(mentions) {
            if found.len() < MOST_QUOTED && !found.contains(&message) {
                found.push(message);
            }
        }
        let quote = |text: String, message| text + "\n> " + message;
        found
            .into_iter()
            .rev()
            .map(String::as_str)
            .fold(String::new(), quote)
    }
}

/// Returns the message of a record, if it is the kernel's own and at least a warning.
fn complaint(record: &str) -> Option<String> {
    let (header, message) = record.split_once(';')?;
    let priority: u32 = header.split(',').next()?.parse().ok()?;
    (priority <= WARNING).then(|| message.into())
}
