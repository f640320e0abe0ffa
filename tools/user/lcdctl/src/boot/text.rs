// SPDX-License-Identifier: GPL-2.0

//! The lines of a boot file, and the one block of them that lcdctl writes.
//!
//! The block's first line records what else had to change, so that removing it restores every byte.

use super::{
    files::{to_bytes, to_text, Files},
    model::Applies,
};
use anyhow::{ensure, Result};
use std::collections::BTreeMap;

const BEGIN: &str = "# lcdctl begin";
const END: &str = "# lcdctl end";
const BYTE_ORDER_MARK: &str = "\u{ef}\u{bb}\u{bf}";
/// Debian writes `config.txt` anew for each kernel, and appends this file.
pub const DEBIAN_CUSTOM: &str = "/etc/default/raspi-firmware-custom";
/// What Debian's raspi-firmware puts before its copy of the user's lines.
const INSERTED: &str = "\n# Inserted by /etc/default/raspi-firmware-custom\n";

#[derive(Clone)]
pub struct Line {
    pub file: String,
    pub index: usize,
    /// Without its ending, or a byte order mark.
    pub text: String,
    pub is_in_block: bool,
    pub applies: Applies,
    /// Whether it is under any section but `[all]`.
    pub is_filtered: bool,
}

impl Line {
    /// The line without a comment or surrounding space.
    pub fn content(&self) -> &str {
        let text = self.text.split('#').next().unwrap_or_default();
        text.trim().trim_start_matches(BYTE_ORDER_MARK)
    }

    pub fn setting(&self) -> Option<(String, &str)> {
        let (key, value) = self.content().split_once('=')?;
        Some((key.trim().to_lowercase(), value.trim()))
    }

    /// Whether it is spelt so that no loader could take it otherwise than we do.
    pub fn is_plain(&self) -> bool {
        let is_key = |key| self.text.starts_with(&format!("{key}="));
        !self.text.contains([' ', '\t', '#']) && self.setting().is_some_and(|(key, _)| is_key(key))
    }

    pub fn is_marker(&self) -> bool {
        self.text.starts_with(BEGIN) || self.text.trim_end() == END
    }
}

/// The last value that a key certainly gets.
pub fn value<'a>(lines: impl IntoIterator<Item = &'a Line>, key: &str) -> Option<&'a str> {
    let lines = lines
        .into_iter()
        .filter(|line| line.applies == Applies::Yes);
    let settings = lines.filter_map(Line::setting).filter(|(it, _)| it == key);
    settings.last().map(|(_, value)| value)
}

pub fn read(files: &Files, path: &str) -> Result<Vec<Line>> {
    let text = files.text(path)?;
    ensure!(
        !text.contains('\0'),
        "{path} is not plain text; save it as UTF-8, not UTF-16"
    );
    ensure!(
        text.contains('\n') || !text.trim_end().contains('\r'),
        "the lines of {path} end in CR alone; save it with LF or CRLF"
    );
    let mut is_in_block = false;
    let line = |(index, text): (usize, &str)| {
        let text = text
            .trim_start_matches(BYTE_ORDER_MARK)
            .trim_end_matches('\r');
        is_in_block |= text.starts_with(BEGIN);
        let line = Line {
            file: path.into(),
            index,
            text: text.into(),
            is_in_block,
            applies: Applies::Yes,
            is_filtered: false,
        };
        is_in_block &= text.trim_end() != END;
        line
    };
    Ok(text.lines().enumerate().map(line).collect())
}

pub enum Edit {
    Delete,
    /// Makes the line a comment, and puts another after it if one is given.
    CommentOut(Option<String>),
}

/// Edits by file and line.
pub type Edits = BTreeMap<String, BTreeMap<usize, Edit>>;

fn ending(line: &str) -> &str {
    &line[line.trim_end_matches(['\r', '\n']).len()..]
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// These name the file, because Debian copies the block from one into another.
fn made_note(path: &str) -> String {
    format!(" (and made {})", file_name(path))
}

fn newline_note(path: &str) -> String {
    format!(" (and ended the last line of {})", file_name(path))
}

pub fn edit(files: &mut Files, path: &str, edits: &BTreeMap<usize, Edit>) -> Result<()> {
    let old = files.text(path)?;
    let rest = old.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&old);
    let mut new = String::from(&old[..old.len() - rest.len()]);
    // The first line of a block that was deleted, if nothing came after it.
    let mut begin = "";
    for (index, line) in rest.split_inclusive('\n').enumerate() {
        match edits.get(&index) {
            Some(Edit::Delete) if line.starts_with(BEGIN) => begin = line,
            Some(Edit::Delete) => {}
            Some(Edit::CommentOut(Some(next))) => {
                let end = ending(line);
                let between = if end.contains('\n') { "" } else { "\n" };
                (new, begin) = (format!("{new}#{line}{between}{next}{end}"), "");
            }
            Some(Edit::CommentOut(None)) => (new, begin) = (format!("{new}#{line}"), ""),
            None => (new, begin) = (new + line, ""),
        }
    }
    let mut new = new.as_str();
    if begin.contains(&newline_note(path)) {
        new = new.strip_suffix(ending(begin)).unwrap_or(new);
    } else if begin.contains(&made_note(DEBIAN_CUSTOM)) {
        new = new.strip_suffix(INSERTED).unwrap_or(new);
    }
    let is_gone = new.is_empty() && begin.contains(&made_note(path));
    files.set(path, (!is_gone).then(|| to_bytes(new)));
    Ok(())
}

/// Adds a block. With `may_use_crlf`, its lines end as the file's first does.
pub fn append(files: &mut Files, path: &str, body: &[String], may_use_crlf: bool) -> Result<()> {
    let old = files.read(path)?;
    let mut text = to_text(old.as_deref().unwrap_or_default());
    let is_crlf = text.split_once('\n').is_some_and(|it| it.0.ends_with('\r'));
    let end = if is_crlf && may_use_crlf {
        "\r\n"
    } else {
        "\n"
    };
    let note = match old {
        None => made_note(path),
        Some(_) if text.is_empty() || text.ends_with('\n') => String::new(),
        Some(_) => {
            text += end;
            newline_note(path)
        }
    };
    text += &format!("{BEGIN}{note}{end}{}{end}{END}{end}", body.join(end));
    files.set(path, Some(to_bytes(&text)));
    Ok(())
}
