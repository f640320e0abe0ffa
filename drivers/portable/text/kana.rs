// SPDX-License-Identifier: GPL-2.0

//! Japanese kana, in terms of the half-width katakana that fit a cell.

/// The first half-width form.
pub(super) const HALF_WIDTH: u32 = 0xff61;

/// The full-width form of each, in order.
const FULL_WIDTH: &str = "。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソ\
                          タチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜";

/// The kana that directly follow their unvoiced ones in Unicode.
const VOICED: &str = "ガギグゲゴザジズゼゾダヂヅデドバビブベボ";

/// How far the katakana are from the hiragana.
const KATAKANA_OFFSET: u32 = 0x60;

fn katakana(character: char) -> char {
    match character {
        'ぁ'..='ゖ' => {
            char::from_u32(u32::from(character) + KATAKANA_OFFSET).unwrap_or(character)
        }
        _ => character,
    }
}

/// Splits off a voicing mark, which needs a cell of its own. Other characters stay whole.
pub(super) fn split(character: char) -> (char, Option<char>) {
    let back = |steps| char::from_u32(u32::from(character) - steps).unwrap_or(character);
    match katakana(character) {
        '\u{3099}' => ('゛', None),
        '\u{309a}' => ('゜', None),
        'パ' | 'ピ' | 'プ' | 'ペ' | 'ポ' => (back(2), Some('゜')),
        'ヴ' => (back('ヴ' as u32 - 'ウ' as u32), Some('゛')),
        'ヷ'..='ヺ' => (back('ヷ' as u32 - 'ワ' as u32), Some('゛')),
        kana @ 'ガ'..='ボ' if VOICED.chars().any(|voiced| voiced == kana) => {
            (back(1), Some('゛'))
        }
        _ => (character, None),
    }
}

/// Returns the half-width form of an unvoiced kana, a voicing mark or Japanese punctuation.
pub(super) fn half_width(character: char) -> Option<char> {
    let usual = match katakana(character) {
        // These have no half-width form, and are read as the kana that they map to.
        'ヮ' => 'ワ',
        'ヰ' => 'イ',
        'ヱ' => 'エ',
        'ヵ' => 'カ',
        'ヶ' => 'ケ',
        '『' => '「',
        '』' => '」',
        other @ '、'..='ー' => other,
        _ => return None,
    };
    let index = FULL_WIDTH.chars().position(|listed| listed == usual)?;
    char::from_u32(HALF_WIDTH + index as u32)
}
