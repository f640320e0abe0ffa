// SPDX-License-Identifier: GPL-2.0

//! From a line of text to the characters that take one cell each.

use crate::font;
use unicode_normalization::{
    char::{decompose_canonical, decompose_compatible, is_combining_mark},
    UnicodeNormalization,
};

/// The one blank at which a row does not end.
pub const NO_BREAK_SPACE: char = '\u{a0}';
const TAB_COLUMNS: usize = 4;

/// `has_font` tells that our fonts will draw them. A text device has stand-ins of its own.
pub fn of(line: &str, has_font: bool) -> Vec<char> {
    let mut cells = Vec::new();
    for character in line.nfc() {
        match character {
            '\t' => cells.resize((cells.len() + 1).next_multiple_of(TAB_COLUMNS), ' '),
            NO_BREAK_SPACE | '\u{2007}' | '\u{202f}' => cells.push(NO_BREAK_SPACE),
            _ if character.is_whitespace() => cells.push(' '),
            '、'..='ー' => decompose_canonical(character, |part| cells.push(half_width(part))),
            _ if is_invisible(character) => {}
            _ if has_font && !font::covers(character) => cells.extend(stand_in(character).chars()),
            _ => cells.push(character),
        }
    }
    cells
}

/// Accents that joined no letter, soft hyphens, joiners, marks of direction and byte order, and tags.
fn is_invisible(character: char) -> bool {
    is_combining_mark(character)
        || matches!(
            character,
            '\u{ad}'
                | '\u{200b}'..='\u{200f}'
                | '\u{202a}'..='\u{202e}'
                | '\u{2060}'..='\u{206f}'
                | '\u{feff}'
                | '\u{e0000}'..='\u{e007f}'
        )
}

/// Both the fonts and the text device have kana as half-width katakana, with a cell for the voicing.
fn half_width(character: char) -> char {
    let katakana = match character {
        'ぁ'..='ゖ' => u32::from(character) - u32::from('ぁ') + u32::from('ァ'),
        _ => character.into(),
    };
    let is_narrow_form = |&narrow: &char| {
        let mut is_same = false;
        decompose_compatible(narrow, |wide| is_same = u32::from(wide) == katakana);
        is_same
    };
    ('｡'..='ﾟ').find(is_narrow_form).unwrap_or(character)
}

/// Returns what reads the same, or else the character itself.
fn stand_in(character: char) -> String {
    let text = match character {
        '‐'..='—' | '−' => "-".into(),
        '‚' | '′' => "'".into(),
        '″' => "\"".into(),
        '•' => "·".into(),
        '←' => "<-".into(),
        '→' => "->".into(),
        '≤' => "<=".into(),
        '≥' => ">=".into(),
        // Not all that Unicode calls compatible, or 10⁴ would read 104.
        '…' | '℃' | '℉' | '™' | 'ﬀ'..='ﬆ' | '！'..='～' => character.nfkc().collect(),
        _ if character.is_alphabetic() => without_accents(character),
        _ => String::new(),
    };
    match !text.is_empty() && text.chars().all(font::covers) {
        true => text,
        false => character.into(),
    }
}

/// Keeps as many of a letter's accents as the fonts have it with.
fn without_accents(letter: char) -> String {
    let parts = Vec::from_iter(letter.nfd());
    let mut forms = (1..parts.len())
        .rev()
        .map(|count| String::from_iter(parts[..count].iter().copied().nfc()));
    forms
        .find(|form| form.chars().all(font::covers))
        .unwrap_or_default()
}
