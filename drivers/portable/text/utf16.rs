// SPDX-License-Identifier: GPL-2.0

//! UTF-16: telling it from ROM codes, and decoding it.

use super::{
    glyphs,
    image::SLOTS,
    kana,
    rom::Rom,
    substitutes, //
};

/// Returns whether a byte is one of the two of a byte-order mark.
pub(super) fn is_mark_byte(byte: u8) -> bool {
    byte >= 0xfe
}

/// A stream of UTF-16, after its byte-order mark.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decoder {
    big_endian: bool,
    /// The first byte of a unit.
    half: Option<u8>,
    /// The last unit was the first of a surrogate pair, and this is it.
    surrogate: Option<u16>,
}

impl Decoder {
    /// Makes the decoder that two bytes ask for, if they are a byte-order mark.
    pub(super) fn after(mark: [u8; 2]) -> Option<Self> {
        matches!(mark, [0xff, 0xfe] | [0xfe, 0xff]).then_some(Self {
            big_endian: mark == [0xfe, 0xff],
            half: None,
            surrogate: None,
        })
    }

    fn unit(self, bytes: [u8; 2]) -> u16 {
        match self.big_endian {
            true => u16::from_be_bytes(bytes),
            false => u16::from_le_bytes(bytes),
        }
    }

    /// Returns whether the two bytes after the mark are text, rather than more ROM codes.
    ///
    /// The mark alone proves nothing: on ROM 0A it is a solid and a blank cell, which bar graphs
    /// and large digits are made of. Those go on with more of the same, with glyphs or with ASCII.
    pub(super) fn starts_text(self, bytes: [u8; 2], rom: Rom) -> bool {
        let both = |test: fn(&u8) -> bool| bytes.iter().all(test);
        if bytes.into_iter().any(is_mark_byte) || both(|byte| usize::from(*byte) < SLOTS) {
            return false;
        }
        let unit = self.unit(bytes);
        match char::from_u32(unit.into()) {
            // These surrogates start the emoji.
            None => matches!(unit, 0xd83c..=0xd83e),
            Some('\t' | '\n' | '\x0c' | '\r' | '\x1b' | ' '..='~' | '\u{a0}'..='ÿ') => true,
            Some(first) if kana::half_width(kana::split(first).0).is_some() => true,
            Some(_) if both(|byte| matches!(byte, b' '..=b'~')) => false,
            Some(first) => {
                rom.code(first).is_some()
                    || glyphs::pattern(first).is_some()
                    || substitutes::code(rom, first).is_some()
            }
        }
    }

    /// Takes a byte, and returns the characters that it completes. Half a pair becomes U+FFFD.
    pub(super) fn push(&mut self, byte: u8) -> [Option<char>; 2] {
        let Some(first) = self.half.take() else {
            self.half = Some(byte);
            return [None; 2];
        };
        let unit = self.unit([first, byte]);
        let mut pending = self.surrogate.take();
        let value = match (pending, unit) {
            (_, 0xd800..=0xdbff) => {
                self.surrogate = Some(unit);
                None
            }
            (Some(high), 0xdc00..=0xdfff) => {
                pending = None;
                Some(0x10000 + ((u32::from(high & 0x3ff) << 10) | u32::from(unit & 0x3ff)))
            }
            _ => Some(unit.into()),
        };
        [pending.map(u32::from), value]
            .map(|value| Some(char::from_u32(value?).unwrap_or(char::REPLACEMENT_CHARACTER)))
    }
}
