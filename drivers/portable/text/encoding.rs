// SPDX-License-Identifier: GPL-2.0

//! The encodings that a device can be set to, and their names.

use crate::config::SettingError;
use core::{
    fmt,
    str::FromStr, //
};

/// Windows-1252 from 80 to 9F. U+FFFD marks a byte that it leaves undefined.
const WINDOWS_80: &str = "€\u{fffd}‚ƒ„…†‡ˆ‰Š‹Œ\u{fffd}Ž\u{fffd}\u{fffd}‘’“”•–—˜™š›œ\u{fffd}žŸ";

/// What the bytes of text mean. In each, a byte that is part of no character is a ROM code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8, or UTF-16 after its byte-order mark.
    #[default]
    Utf8,
    /// Each byte is a code of the character ROM.
    Raw,
    /// ISO 8859-1.
    Latin1,
    /// Windows-1252.
    Cp1252,
}

impl Encoding {
    /// Every value.
    pub const ALL: &'static [Self] = &[Self::Utf8, Self::Raw, Self::Latin1, Self::Cp1252];

    /// Returns the printable character that a byte is by itself.
    pub(super) fn character(self, byte: u8) -> Option<char> {
        match (self, byte) {
            (Self::Raw, _) => None,
            (_, b' '..=b'~') | (Self::Latin1 | Self::Cp1252, 0xa0..) => Some(byte.into()),
            (Self::Cp1252, 0x80..) => (WINDOWS_80.chars().nth(usize::from(byte - 0x80)))
                .filter(|character| *character != char::REPLACEMENT_CHARACTER),
            _ => None,
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Utf8 => "utf-8",
            Self::Raw => "raw",
            Self::Latin1 => "latin1",
            Self::Cp1252 => "cp1252",
        })
    }
}

/// Case, hyphens and underscores make no difference, because every tool spells these its own way.
impl FromStr for Encoding {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let mut name = [0; "windows1252".len()];
        let mut length = 0;
        for byte in text.trim_ascii().bytes() {
            if !matches!(byte, b'-' | b'_') {
                *name.get_mut(length).ok_or(SettingError::Invalid)? = byte.to_ascii_lowercase();
                length += 1;
            }
        }
        match name.get(..length) {
            Some(b"utf8") => Ok(Self::Utf8),
            Some(b"raw") => Ok(Self::Raw),
            Some(b"latin1" | b"iso88591") => Ok(Self::Latin1),
            Some(b"cp1252" | b"windows1252") => Ok(Self::Cp1252),
            _ => Err(SettingError::Invalid),
        }
    }
}
