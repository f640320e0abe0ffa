// SPDX-License-Identifier: GPL-2.0

//! One multi-byte UTF-8 character on its way in.

/// The bytes of a character so far: always a proper prefix of valid UTF-8.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prefix {
    bytes: [u8; 4],
    length: usize,
}

/// What one more byte makes of a [`Prefix`].
pub(super) enum Progress {
    Partial(Prefix),
    Complete(char),
    /// The byte does not belong to this character.
    Invalid,
}

impl Prefix {
    /// Starts a character, if `byte` can be the first of several.
    pub(super) fn start(byte: u8) -> Option<Self> {
        let empty = Self {
            bytes: [0; 4],
            length: 0,
        };
        match empty.push(byte) {
            Progress::Partial(prefix) => Some(prefix),
            Progress::Complete(_) | Progress::Invalid => None,
        }
    }

    pub(super) fn push(mut self, byte: u8) -> Progress {
        let Some(bytes) = self.bytes.get_mut(..=self.length) else {
            return Progress::Invalid;
        };
        if let Some(last) = bytes.last_mut() {
            *last = byte;
        }
        self.length += 1;
        match core::str::from_utf8(bytes) {
            Ok(text) => (text.chars().next()).map_or(Progress::Invalid, Progress::Complete),
            Err(error) if error.error_len().is_none() => Progress::Partial(self),
            Err(_) => Progress::Invalid,
        }
    }

    /// Returns the bytes after the first.
    pub(super) fn tail(self) -> impl Iterator<Item = u8> {
        self.bytes.into_iter().take(self.length).skip(1)
    }
}
