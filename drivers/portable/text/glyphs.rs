// SPDX-License-Identifier: GPL-2.0

//! Our own drawings of characters that a ROM may lack.

use super::{
    accents,
    font,
    geometry::CELL_HEIGHT,
    image::{
        Pattern,
        ROW_MASK, //
    },
    twins, //
};

/// Returns the drawing of a character, if we have one.
pub(super) fn pattern(character: char) -> Option<Pattern> {
    let shape = twins::usual(character);
    font::pattern(shape)
        .or_else(|| block(shape))
        .or_else(|| accented(shape))
}

/// Draws the block elements, each as one row pattern above a split and another below it.
fn block(character: char) -> Option<Pattern> {
    const LEFT: u8 = 0x1c;
    const RIGHT: u8 = 0x03;
    const HALF: usize = CELL_HEIGHT / 2;
    let (upper, split, lower) = match character {
        '▁'..='█' => (0, '█' as usize - character as usize, ROW_MASK),
        '▔' => (ROW_MASK, 1, 0),
        '▀' => (ROW_MASK, HALF, 0),
        // Eighths of a width, to the nearest of five columns.
        '▉' | '▊' => (0, 0, 0x1e),
        '▋' | '▌' => (0, 0, LEFT),
        '▍' => (0, 0, 0x18),
        '▎' | '▏' => (0, 0, 0x10),
        '▐' => (0, 0, RIGHT),
        '▕' => (0, 0, 0x01),
        '▖' => (0, HALF, LEFT),
        '▗' => (0, HALF, RIGHT),
        '▘' => (LEFT, HALF, 0),
        '▙' => (LEFT, HALF, ROW_MASK),
        '▚' => (LEFT, HALF, RIGHT),
        '▛' => (ROW_MASK, HALF, LEFT),
        '▜' => (ROW_MASK, HALF, RIGHT),
        '▝' => (RIGHT, HALF, 0),
        '▞' => (RIGHT, HALF, LEFT),
        '▟' => (RIGHT, HALF, ROW_MASK),
        _ => return None,
    };
    Some(core::array::from_fn(|row| {
        if row < split {
            upper
        } else {
            lower
        }
    }))
}

/// Draws a letter five rows high, with an accent in the two rows above or the one below.
fn accented(character: char) -> Option<Pattern> {
    let (letter, mark) = accents::decompose(character)?;
    let letter = twins::usual(letter);
    let [top, second, bottom] = accent(mark)?;
    if let Some([a, b, c, d, e]) = short_letter(letter) {
        return Some([top, second, a, b, c, d, e, bottom]);
    }
    // Small Greek and Cyrillic letters leave room for an accent as they are.
    match font::pattern(letter)? {
        [0, 0, a, b, c, d, e, tail] if matches!(letter, 'α'..='я') => {
            Some([top, second, a, b, c, d, e, tail | bottom])
        }
        _ => None,
    }
}

fn accent(mark: char) -> Option<[u8; 3]> {
    Some(match mark {
        '\u{300}' => [0x08, 0x04, 0x00],             // Grave.
        '\u{301}' => [0x02, 0x04, 0x00],             // Acute.
        '\u{302}' => [0x04, 0x0a, 0x00],             // Circumflex.
        '\u{303}' => [0x0d, 0x12, 0x00],             // Tilde.
        '\u{304}' => [0x0e, 0x00, 0x00],             // Macron.
        '\u{306}' => [0x11, 0x0e, 0x00],             // Breve.
        '\u{307}' => [0x04, 0x00, 0x00],             // Dot.
        '\u{308}' => [0x0a, 0x00, 0x00],             // Diaeresis.
        '\u{30a}' => [0x0e, 0x0a, 0x00],             // Ring.
        '\u{30b}' => [0x09, 0x12, 0x00],             // Double acute.
        '\u{30c}' => [0x0a, 0x04, 0x00],             // Caron.
        '\u{326}' | '\u{327}' => [0x00, 0x00, 0x04], // Comma and cedilla.
        '\u{328}' => [0x00, 0x00, 0x03],             // Ogonek.
        _ => return None,
    })
}

fn short_letter(letter: char) -> Option<[u8; 5]> {
    Some(match letter {
        'A' => [0x0e, 0x11, 0x1f, 0x11, 0x11],
        'C' => [0x0f, 0x10, 0x10, 0x10, 0x0f],
        'D' => [0x1e, 0x11, 0x11, 0x11, 0x1e],
        'E' => [0x1f, 0x10, 0x1e, 0x10, 0x1f],
        'G' => [0x0f, 0x10, 0x13, 0x11, 0x0f],
        'H' => [0x11, 0x11, 0x1f, 0x11, 0x11],
        'I' => [0x0e, 0x04, 0x04, 0x04, 0x0e],
        'K' => [0x13, 0x14, 0x18, 0x14, 0x13],
        'N' => [0x11, 0x19, 0x15, 0x13, 0x11],
        'O' => [0x1f, 0x11, 0x11, 0x11, 0x1f],
        'R' => [0x1e, 0x11, 0x1e, 0x12, 0x11],
        'S' => [0x1f, 0x10, 0x1f, 0x01, 0x1f],
        'T' => [0x1f, 0x04, 0x04, 0x04, 0x04],
        'U' => [0x11, 0x11, 0x11, 0x11, 0x0e],
        'Y' => [0x11, 0x0a, 0x04, 0x04, 0x04],
        'Z' => [0x1f, 0x02, 0x04, 0x08, 0x1f],
        'a' => [0x0e, 0x01, 0x0f, 0x11, 0x0f],
        'c' => [0x0e, 0x10, 0x10, 0x11, 0x0e],
        'e' => [0x0e, 0x11, 0x1f, 0x10, 0x0e],
        'g' => [0x0f, 0x11, 0x0f, 0x01, 0x0e],
        'i' => [0x0c, 0x04, 0x04, 0x04, 0x0e],
        'n' => [0x16, 0x19, 0x11, 0x11, 0x11],
        'o' => [0x0e, 0x11, 0x11, 0x11, 0x0e],
        'r' => [0x16, 0x19, 0x10, 0x10, 0x10],
        's' => [0x0f, 0x10, 0x0e, 0x01, 0x1e],
        'u' => [0x11, 0x11, 0x11, 0x13, 0x0d],
        'y' => [0x11, 0x11, 0x0f, 0x01, 0x0e],
        'z' => [0x1e, 0x02, 0x04, 0x08, 0x1e],
        'Γ' => [0x1e, 0x10, 0x10, 0x10, 0x10],
        'Ω' => [0x0e, 0x11, 0x11, 0x0a, 0x1b],
        'И' => [0x11, 0x13, 0x15, 0x19, 0x11],
        'У' => [0x11, 0x11, 0x0f, 0x01, 0x1e],
        _ => return None,
    })
}
