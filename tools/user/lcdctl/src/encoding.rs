// SPDX-License-Identifier: GPL-2.0

//! From bytes to text: UTF-8, or UTF-16 after a byte-order mark.

use std::char::REPLACEMENT_CHARACTER;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

/// Takes bytes in pieces, which may end inside a character. What is no character becomes U+FFFD.
#[derive(Default)]
pub struct Decoder {
    encoding: Option<Encoding>,
    unfinished: Vec<u8>,
    /// The first byte that was part of no character.
    pub bad_byte: Option<u8>,
}

impl Decoder {
    /// Returns the characters that these bytes complete.
    pub fn push(&mut self, bytes: &[u8], is_last: bool) -> String {
        let mut bytes = [&self.unfinished, bytes].concat();
        self.encoding = self.encoding.or(match bytes[..] {
            [] | [0xfe | 0xff] if !is_last => None,
            [0xff, 0xfe, ..] => Some(Encoding::Utf16(u16::from_le_bytes)),
            [0xfe, 0xff, ..] => Some(Encoding::Utf16(u16::from_be_bytes)),
            _ => Some(Encoding::Utf8),
        });
        let mut text = String::new();
        let left = match self.encoding {
            None => bytes.len(),
            Some(Encoding::Utf8) => self.utf8(&bytes, &mut text),
            Some(Encoding::Utf16(unit)) => self.utf16(&bytes, unit, &mut text),
        };
        self.unfinished = bytes.split_off(bytes.len() - left);
        if let (true, Some(&byte)) = (is_last, self.unfinished.first()) {
            text.push(self.replace(byte));
        }
        text
    }

    fn replace(&mut self, byte: u8) -> char {
        self.bad_byte.get_or_insert(byte);
        REPLACEMENT_CHARACTER
    }

    /// Returns how many bytes at the end start a character.
    fn utf8(&mut self, bytes: &[u8], text: &mut String) -> usize {
        let mut chunks = bytes.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            text.push_str(chunk.valid());
            if let Err(error) = std::str::from_utf8(chunk.invalid()) {
                if error.error_len().is_none() && chunks.peek().is_none() {
                    return chunk.invalid().len();
                }
                text.push(self.replace(chunk.invalid()[0]));
            }
        }
        0
    }

    /// Returns how many bytes at the end start a character.
    fn utf16(&mut self, bytes: &[u8], unit: fn([u8; 2]) -> u16, text: &mut String) -> usize {
        let mut units = Vec::from_iter(bytes.chunks_exact(2).map(|it| unit([it[0], it[1]])));
        if matches!(units.last(), Some(0xd800..0xdc00)) {
            units.pop();
        }
        let left = bytes.len() - 2 * units.len();
        text.extend(char::decode_utf16(units).map(|result| {
            result.unwrap_or_else(|error| self.replace(error.unpaired_surrogate().to_be_bytes()[0]))
        }));
        left
    }
}

/// Decodes a whole file, and leaves out its byte-order mark and the blanks before its text.
pub fn whole(bytes: &[u8]) -> String {
    let mut text = Decoder::default().push(bytes, true);
    let start = text.len() - text.trim_start_matches('\u{feff}').trim_start().len();
    text.drain(..start);
    text
}
