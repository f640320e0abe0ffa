// SPDX-License-Identifier: GPL-2.0

//! The character ROMs, in terms of Unicode.

use super::{
    kana,
    twins, //
};
use crate::config::keywords;

/// In the tables: a code whose shape has no character of its own.
const UNNAMED: char = '?';

/// ROM 0A, codes E0 to FF.
const JAPANESE_E0: &str = "αäβεμσρ?√??ˣ¢£ñö??θ∞ΩüΣπ??千万円÷ █";

/// ROM 0B, codes 10 to 1F and 7F to FF.
const EUROPEAN: &str = "±≡⎲⎳⎛⎝⎞⎠⎰⎱≈∫₌˷²³⌂\
                        ÇüéâäàåçêëèïîìÄÅ\
                        ÉæÆôöòûùÿÖÜñÑªº¿\
                        áíóú¢£¥₧ƒ¡ÃãÕõØø\
                        ˙¨°`´½¼×÷≤≥«»≠√¯\
                        ⌠⌡∞◸↲↑↓→←┌┐└┘·®©\
                        ™†§¶ΓΔΘΛΞΠΣΥΦΨΩα\
                        βγδεζηθικλμνξπρσ\
                        τυχψω▼▶◀𝐑↤𝐅⇥☐━🅂🄿";

/// ROM A02, codes 10 to 1F and 7F to FF. D8 has an upright stroke, so it is not Latin-1's letter.
const A02: &str = "▶◀“”⏫⏬●↲↑↓→←≤≥▲▼⌂\
                   БДЖЗИЙЛПУЦЧШЩЪЫЭ\
                   α♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩\
                   ‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘\
                   °±²³₧μ¶·ω¹º»¼½¾¿\
                   ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ\
                   ÐÑÒÓÔÕÖ×ΦÙÚÛÜÝÞß\
                   àáâãäåæçèéêëìíîï\
                   ðñòóôõö÷øùúûüýþÿ";

/// The Cyrillic ROM, codes 5C, 7B to 7F and A0 to FF.
const CYRILLIC: &str = "¢???↲?\
                        БГЁЖЗИЙЛПУФЧШЪЫЭ\
                        ЮЯбвгёжзийклмнпт\
                        чшъыьэюя«»“”№¿?£\
                        ?????????↑↓?????\
                        ДЦЩдфцщ???éç????\
                        ¼⅓½¾?????????§¶█";

/// Where ROM 0A has the half-width katakana, in order.
const KATAKANA_CODE: u8 = 0xa1;

keywords! {
    /// A controller's built-in font.
    Rom {
        /// English and Japanese, the same as the HD44780's A00.
        Japanese = "0a",
        /// English and European.
        European = "0b",
        /// The HD44780's European font: most of Latin-1, and Cyrillic capitals.
        A02 = "a02",
        /// English and Russian.
        Cyrillic = "cyrillic",
        /// The codes below E0 of ROM 0A, which is all that the ST7032's font is taken to share.
        Kana = "kana",
    }
}

impl Rom {
    /// Returns a table, and the three runs of codes that it covers, each as its first and its end.
    fn table(self) -> (&'static str, [(u16, u16); 3]) {
        const NONE: (u16, u16) = (0, 0);
        match self {
            Self::Japanese => (JAPANESE_E0, [(0xe0, 0x100), NONE, NONE]),
            Self::Kana => ("", [NONE; 3]),
            Self::European => (EUROPEAN, [(0x10, 0x20), (0x7f, 0x100), NONE]),
            Self::A02 => (A02, [(0x10, 0x20), (0x7f, 0x100), NONE]),
            Self::Cyrillic => (CYRILLIC, [(0x5c, 0x5d), (0x7b, 0x80), (0xa0, 0x100)]),
        }
    }

    /// Returns the first entry of the table that has this code or this character.
    #[inline(never)]
    fn listed(self, code: Option<u8>, character: Option<char>) -> Option<(u8, char)> {
        let (table, runs) = self.table();
        let codes = runs.into_iter().flat_map(|(first, end)| first..end);
        (codes.map(|code| code as u8).zip(table.chars()))
            .find(|entry| Some(entry.0) == code || Some(entry.1) == character)
    }

    /// Returns the character that a code shows, or U+FFFD if Unicode has none for it.
    pub(super) fn character(self, code: u8) -> char {
        match (self, code) {
            (_, 0..=0x0f) | (Self::Kana, ..0x20 | 0x80..KATAKANA_CODE | 0xe0..) => None,
            (Self::Japanese | Self::Kana, 0x5c) => Some('¥'),
            (Self::Japanese | Self::Kana, 0x7e) => Some('→'),
            (Self::Japanese | Self::Kana, 0x7f) => Some('←'),
            (Self::Japanese | Self::Kana, KATAKANA_CODE..=0xde) => {
                char::from_u32(kana::HALF_WIDTH + u32::from(code - KATAKANA_CODE))
            }
            (Self::Japanese | Self::Kana, 0xdf) => Some('°'),
            _ => match self.listed(Some(code), None) {
                Some((_, UNNAMED)) => None,
                Some((_, character)) => Some(character),
                None if code.is_ascii_graphic() => Some(code.into()),
                None => Some(' '),
            },
        }
        .unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    /// Returns the code that shows a character, or its twin.
    pub(super) fn code(self, character: char) -> Option<u8> {
        (self.exact_code(character)).or_else(|| twins::find(character, |c| self.exact_code(c)))
    }

    fn exact_code(self, character: char) -> Option<u8> {
        match (self, character) {
            (Self::Japanese | Self::Kana, '\\' | '~') | (Self::Cyrillic, '\\' | '{'..='~') => None,
            (_, ' '..='~') => Some(character as u8),
            (Self::Japanese | Self::Kana, '¥') => Some(0x5c),
            (Self::Japanese | Self::Kana, '→') => Some(0x7e),
            (Self::Japanese | Self::Kana, '←') => Some(0x7f),
            (Self::Japanese | Self::Kana, '°') => Some(0xdf),
            (Self::Japanese | Self::Kana, '\u{ff61}'..='\u{ff9f}') => {
                Some(KATAKANA_CODE + (u32::from(character) - kana::HALF_WIDTH) as u8)
            }
            _ => Some(self.listed(None, Some(character))?.0),
        }
    }
}
