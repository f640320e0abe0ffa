// SPDX-License-Identifier: GPL-2.0

//! The kernel's log, and the checks that end every test.

use crate::{failure, guest::Guest, socket::Socket};
use lcd_guest::protocol::LogRecord;
use std::thread;

impl Guest {
    /// All that the kernel has logged since it booted, at every level.
    #[track_caller]
    pub fn log(&self) -> Vec<LogRecord> {
        self.fetch_log();
        self.log.borrow().records.clone()
    }

    /// Lets warnings and errors that contain `text` pass, earlier ones too. WARN, BUG, an oops and
    /// the reports of KASAN and lockdep fail a test all the same.
    pub fn allow_log(&self, text: &str) {
        self.log.borrow_mut().excused.push(text.into());
    }

    /// Waits for a line that contains `text`, allows it, and returns all such lines so far.
    #[track_caller]
    pub fn expect_log(&self, text: &str) -> Vec<String> {
        self.allow_log(text);
        self.poll(&format!("{text:?} in the kernel's log"), || {
            let lines = self.log().into_iter().map(|record| record.text);
            let lines: Vec<_> = lines.filter(|line| line.contains(text)).collect();
            (!lines.is_empty()).then_some(lines)
        })
    }

    /// What would fail the test if it ended now: the kernel's warnings and the panels' violations.
    #[track_caller]
    pub fn complaints(&self) -> Vec<String> {
        self.fetch_log();
        self.known_complaints()
    }

    fn known_complaints(&self) -> Vec<String> {
        let bench = self.shared.lock();
        let lines = self.log.borrow().complaints(&bench.console_text());
        let from_kernel = lines.iter().map(|line| format!("kernel: {line}"));
        let from_panels = bench.sockets.iter().flat_map(Socket::complaints);
        from_kernel.chain(from_panels).collect()
    }

    /// Panics if there are any [`Self::complaints`], and ends QEMU. So does dropping the guest.
    pub fn finish(self) {}
}

impl Drop for Guest {
    fn drop(&mut self) {
        /// Reports a failure even if it comes from the last request, or from the checks below.
        struct Report<'a>(&'a Guest);
        impl Drop for Report<'_> {
            fn drop(&mut self) {
                if thread::panicking() {
                    failure::report(self.0);
                }
            }
        }

        let _report = Report(self);
        if thread::panicking() {
            return;
        }
        let complaints = self.complaints();
        let listed = complaints.join("\n");
        assert!(complaints.is_empty(), "the run was not clean:\n{listed}");
    }
}
