// SPDX-License-Identifier: GPL-2.0

//! Counts the guest kernel's instructions, through `tools/testing/fixtures/bench/meter.c`.

use lcd_rig::{Access, File, Guest, Request};
use std::time::Duration;

const PARAMETERS: &str = "/sys/module/meter/parameters";

/// A window stays open this long after its action. That outlasts fbdev's deferred updates.
const TAIL: Duration = Duration::from_millis(100);

#[derive(Clone, Copy)]
pub struct Reading {
    /// In all of the window, less those of an empty one.
    pub instructions: u64,
    /// In the function that is timed.
    pub timed_instructions: u64,
    pub timed_ns: u64,
}

pub struct Meter<'a> {
    guest: &'a Guest,
    switch: File<'a>,
    settle: File<'a>,
    empty_window: u64,
}

impl<'a> Meter<'a> {
    pub fn new(guest: &'a Guest) -> Self {
        Self::load(guest, "")
    }

    /// Also times the one function whose symbol matches `pattern`, except inside `untimed`.
    pub fn timing(guest: &'a Guest, pattern: &str, untimed: &[&str]) -> Self {
        let search = format!("awk '$2 ~ /[tT]/ && $3 ~ /{pattern}/ {{ print $3 }}' /proc/kallsyms");
        let symbol = guest.sh(search);
        assert_eq!(symbol.lines().count(), 1, "{pattern} matches {symbol:?}");
        let untimed = match untimed {
            [] => String::new(),
            names => format!("untimed={}", names.join(",")),
        };
        Self::load(guest, &format!("timed={symbol} {untimed}"))
    }

    fn load(guest: &'a Guest, parameters: &str) -> Self {
        guest.sh(format!("rmmod meter; insmod /meter.ko {parameters}"));
        let open = |name| guest.open(format!("{PARAMETERS}/{name}"), Access::Write);
        let mut meter = Self {
            guest,
            switch: open("open").expect("opening the meter"),
            settle: open("settle").expect("opening the meter"),
            empty_window: 0,
        };
        let empty = (0..9).map(|_| meter.window(None, None).instructions);
        meter.empty_window = empty.fold(u64::MAX, u64::min);
        meter
    }

    /// Draws, and then measures the action and all that follows from either.
    ///
    /// It is one request, as the guest's clock races while it waits for the host.
    pub fn window(&self, drawing: Option<Request>, action: Option<Request>) -> Reading {
        let write = |file: &File, state: &str| Request::Write {
            file: file.id,
            offset: Some(0),
            data: state.into(),
        };
        let steps = [
            Some(write(&self.settle, "1")),
            drawing,
            Some(write(&self.switch, "1")),
            action,
            Some(Request::Sleep(TAIL)),
            Some(write(&self.switch, "0")),
        ];
        let done = self.guest.repeat(steps.into_iter().flatten(), 1);
        done.expect("showing a frame");

        let result = self.guest.read(format!("{PARAMETERS}/result"));
        let result = result.expect("reading the meter");
        let mut numbers = result.split(' ').flat_map(str::parse::<u64>);
        let mut next = || numbers.next().expect("the meter gives three numbers");
        Reading {
            instructions: next().saturating_sub(self.empty_window),
            timed_instructions: next(),
            timed_ns: next(),
        }
    }
}

/// Unlike a mean, this is not moved by the kernel's housekeeping in one of the windows.
pub fn median(values: impl IntoIterator<Item = u64>) -> u64 {
    let mut values = Vec::from_iter(values);
    values.sort_unstable();
    values[values.len() / 2]
}
