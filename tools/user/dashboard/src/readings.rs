// SPDX-License-Identifier: GPL-2.0

//! The figures on the dashboard.

use std::{collections::VecDeque, fs, io};

/// As many as the widest glass has columns.
const HISTORY_LENGTH: usize = 320;

#[derive(Default)]
pub struct Readings {
    pub uptime_s: u64,
    pub memory_percent: u32,
    /// Newest first.
    pub cpu_percent: VecDeque<u32>,
    busy_ticks: u64,
    all_ticks: u64,
}

impl Readings {
    /// Takes this machine's figures.
    pub fn measure(&mut self) -> io::Result<()> {
        let [uptime_s] = numbers(&fs::read_to_string("/proc/uptime")?, "")?;
        self.uptime_s = uptime_s;

        let memory = fs::read_to_string("/proc/meminfo")?;
        let [total] = numbers(&memory, "MemTotal:")?;
        let [available] = numbers(&memory, "MemAvailable:")?;
        self.memory_percent = percent(total.saturating_sub(available), total);

        let [user, nice, system, idle] = numbers(&fs::read_to_string("/proc/stat")?, "cpu ")?;
        let (busy, all) = (user + nice + system, user + nice + system + idle);
        self.record_cpu(percent(
            busy.saturating_sub(self.busy_ticks),
            all.saturating_sub(self.all_ticks),
        ));
        (self.busy_ticks, self.all_ticks) = (busy, all);
        Ok(())
    }

    /// Makes up figures that depend only on the frame's number, for benchmarks and pictures.
    pub fn make_up(&mut self, frame: u64) {
        let triangle = |period: u64| (frame % period).abs_diff(period / 2) as u32;
        self.uptime_s = 45_000 + frame;
        self.memory_percent = 30 + triangle(400) / 8;
        self.record_cpu(5 + 2 * triangle(58) + 4 * triangle(14));
    }

    fn record_cpu(&mut self, percent: u32) {
        self.cpu_percent.push_front(percent);
        self.cpu_percent.truncate(HISTORY_LENGTH);
    }
}

fn percent(part: u64, whole: u64) -> u32 {
    (100 * part / whole.max(1)).min(100) as u32
}

/// Returns the first whole numbers on the line that starts with `label`.
fn numbers<const N: usize>(text: &str, label: &str) -> io::Result<[u64; N]> {
    let line = text.lines().find_map(|line| line.strip_prefix(label));
    let words = line.unwrap_or_default().split([' ', '.']);
    let found: Vec<_> = words.filter_map(|w| w.parse().ok()).take(N).collect();
    let missing = |_| io::Error::other(format!("/proc has no line {label:?} with {N} numbers"));
    found.try_into().map_err(missing)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_come_from_the_labelled_line() {
        let stat = "cpu0 9 9\ncpu  12 0 34 567 8\n";
        assert_eq!(numbers(stat, "cpu ").unwrap(), [12, 0, 34, 567]);
        assert_eq!(numbers("81.25 3.00\n", "").unwrap(), [81]);
        assert!(numbers::<1>(stat, "MemTotal:").is_err());
    }
}
