// SPDX-License-Identifier: GPL-2.0

//! Judges the kernel's log.

use lcd_guest::protocol::LogRecord;

const WARNING_LEVEL: u8 = 4;

/// Marks of WARN, BUG, an oops, KASAN, lockdep, a hung task and a panic. No test can excuse them.
const FATAL: [&str; 8] = [
    "WARNING:",
    "BUG:",
    "kernel BUG",
    "Internal error",
    "UBSAN:",
    "INFO: task",
    "panicked at",
    "Kernel panic",
];

/// Warnings that say nothing about a driver.
const HARMLESS: [&str; 4] = [
    "loading out-of-tree module taints kernel",
    // The rig has taken it away.
    "no tx-dma configuration found",
    // The host was busy.
    "hrtimer: interrupt took",
    "sched: DL replenish lagged",
];

fn is_fatal(text: &str) -> bool {
    FATAL.iter().any(|mark| text.contains(mark))
}

/// The log from the start of the agent on, and the warnings that the test has excused.
#[derive(Default)]
pub struct Log {
    pub records: Vec<LogRecord>,
    pub excused: Vec<String>,
}

impl Log {
    /// Returns the lines that fail a test. The console covers the boot, and a crash.
    pub fn complaints(&self, console: &str) -> Vec<String> {
        let excuses = || self.excused.iter().map(String::as_str).chain(HARMLESS);
        let offends = |record: &&LogRecord| {
            let excused = excuses().any(|excuse| record.text.contains(excuse));
            is_fatal(&record.text) || (record.level <= WARNING_LEVEL && !excused)
        };
        let offending = self.records.iter().filter(offends);
        let mut lines: Vec<_> = offending.map(|record| record.text.clone()).collect();
        if !lines.iter().any(|line| is_fatal(line)) {
            let printed = console.lines().filter_map(parse_console_line);
            let printed = printed.map(|record| record.text);
            lines.extend(printed.skip_while(|line| !is_fatal(line)));
        }
        lines
    }
}

/// Parses a console line such as `<4>[    1.250000] text`.
pub fn parse_console_line(line: &str) -> Option<LogRecord> {
    let (priority, rest) = line.strip_prefix('<')?.split_once(">[")?;
    let (seconds, text) = rest.split_once("] ")?;
    Some(LogRecord {
        level: priority.parse::<u8>().ok()? % 8,
        since_boot: std::time::Duration::try_from_secs_f64(seconds.trim().parse().ok()?).ok()?,
        text: text.into(),
    })
}

#[cfg(test)]
mod tests {
    use super::Log;

    #[test]
    fn of_the_boot_only_a_fatal_report_counts() {
        let console = "<3>[    0.500000] no such clock\n\
                       WARNING: from a program\n\
                       <4>[    1.250000] WARNING: at foo.c:1\n\
                       <4>[    1.260000] Call trace:\n";
        let complaints = Log::default().complaints(console);
        assert_eq!(complaints, ["WARNING: at foo.c:1", "Call trace:"]);
    }
}
