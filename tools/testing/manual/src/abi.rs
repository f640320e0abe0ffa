// SPDX-License-Identifier: GPL-2.0

//! The files of `Documentation/ABI`.

const FIELDS: [&str; 4] = ["Date:", "KernelVersion:", "Contact:", "Description:"];

/// One `What:` line, with its entry's description.
pub struct Attribute {
    pub path: String,
    /// On one line.
    pub description: String,
}

impl Attribute {
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap()
    }

    pub fn is_writable(&self) -> bool {
        match self.description.split(' ').next() {
            Some("(RW)") => true,
            Some("(RO)") => false,
            _ => panic!("{} is neither (RW) nor (RO)", self.path),
        }
    }
}

/// Reads one file, whose entries must have all the usual fields.
pub fn read(file: &str) -> Vec<Attribute> {
    let text = crate::read(&format!("Documentation/ABI/{file}"));
    let mut attributes = Vec::new();
    let mut lines = (text.lines().skip_while(|line| !line.starts_with("What:"))).peekable();
    while let Some(&first) = lines.peek() {
        let mut paths = Vec::new();
        while let Some(line) = lines.next_if(|line| line.starts_with("What:")) {
            paths.push(line["What:".len()..].trim().to_owned());
        }
        for field in FIELDS {
            let is_there = lines.next().is_some_and(|line| line.starts_with(field));
            assert!(is_there, "{file}: no {field} after `{first}`");
        }
        let mut words = Vec::new();
        while let Some(line) = lines.next_if(|line| line.is_empty() || line.starts_with('\t')) {
            words.extend(line.split_whitespace());
        }
        attributes.extend(paths.into_iter().map(|path| Attribute {
            path,
            description: words.join(" "),
        }));
    }
    attributes
}
