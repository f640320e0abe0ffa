// SPDX-License-Identifier: GPL-2.0

//! The icons above the dots of the PE12864LRF-028.

use core::fmt;

use crate::config::{
    SettingError,
    Spaced, //
};

/// Each icon's name and the SEG line that it is on, from left to right.
const TABLE: [(&str, u8); 20] = [
    ("antenna", 4),
    ("signal1", 6),
    ("signal2", 8),
    ("signal3", 10),
    ("signal4", 12),
    ("power", 24),
    ("battery", 29),
    ("battery1", 26),
    ("battery2", 27),
    ("battery3", 28),
    ("battery4", 25),
    ("key", 53),
    ("pp", 61),
    ("usb", 69),
    ("ethernet", 77),
    ("phone", 88),
    ("call", 98),
    ("lock", 112),
    ("refresh1", 120),
    ("refresh2", 124),
];

/// A set of icons. It displays as their names, with spaces between.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Icons(u32);

impl Icons {
    /// No icon.
    pub const NONE: Self = Self(0);

    /// Every icon.
    pub const ALL: Self = Self((1 << TABLE.len()) - 1);

    /// Returns the icons with these names, as `solomon,icons` lists them.
    pub fn from_names<'a>(mut names: impl Iterator<Item = &'a str>) -> Result<Self, SettingError> {
        names.try_fold(Self::NONE, |icons, name| Ok(Self(icons.0 | bit(name)?)))
    }

    /// Returns this set as changed by a line of words.
    ///
    /// `+name` adds an icon and `-name` removes one. A line with a plain name in it, or with no
    /// word at all, starts from the empty set.
    pub fn edited(self, line: &str) -> Result<Self, SettingError> {
        let mut words = line.split_ascii_whitespace();
        let relative = |word: &str| word.starts_with(['+', '-']);
        let keep = !line.trim_ascii().is_empty() && words.clone().all(relative);
        words.try_fold(if keep { self } else { Self::NONE }, |icons, word| {
            Ok(Self(match word.strip_prefix('-') {
                Some(name) => icons.0 & !bit(name)?,
                None => icons.0 | bit(word.strip_prefix('+').unwrap_or(word))?,
            }))
        })
    }

    /// Returns the SEG lines of the icons.
    pub(crate) fn segments(self) -> impl Iterator<Item = usize> {
        self.entries().map(|&(_, segment)| segment.into())
    }

    fn entries(self) -> impl Iterator<Item = &'static (&'static str, u8)> + Clone {
        (TABLE.iter().enumerate())
            .filter_map(move |(place, entry)| ((self.0 >> place) & 1 != 0).then_some(entry))
    }
}

impl fmt::Display for Icons {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Spaced(self.entries().map(|&(name, _)| name)).fmt(f)
    }
}

fn bit(name: &str) -> Result<u32, SettingError> {
    let place = TABLE.iter().position(|&(known, _)| known == name);
    place.map(|place| 1 << place).ok_or(SettingError::Invalid)
}
