// SPDX-License-Identifier: GPL-2.0

//! What the doctor found.

use std::fmt;

#[derive(Default)]
pub struct Report {
    text: String,
    problems: usize,
}

impl Report {
    pub fn section(&mut self, title: &str) {
        let gap = if self.text.is_empty() { "" } else { "\n" };
        self.text += &format!("{gap}{title}\n");
    }

    fn add(&mut self, verdict: &str, topic: &str, finding: &str) {
        let finding = finding.replace('\n', "\n           ");
        self.text += &format!("  {verdict:8} {topic}: {finding}\n");
    }

    pub fn ok(&mut self, topic: &str, finding: &str) {
        self.add("ok", topic, finding);
    }

    /// Something that could not be checked, or that may be as intended.
    pub fn note(&mut self, topic: &str, finding: &str) {
        self.add("note", topic, finding);
    }

    pub fn problem(&mut self, topic: &str, finding: &str, remedy: &str) {
        self.problems += 1;
        self.add("PROBLEM", topic, &format!("{finding}\n{remedy}"));
    }

    pub fn problems(&self) -> usize {
        self.problems
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.text)?;
        match self.problems {
            0 => writeln!(
                f,
                "No problem found. Software cannot see the wires or the glass: if the screen is \
                 still blank,\ncheck the wiring, then try `lcdctl pattern` and `lcdctl tune`."
            ),
            1 => writeln!(f, "1 problem found."),
            count => writeln!(f, "{count} problems found. Start with the first."),
        }
    }
}
