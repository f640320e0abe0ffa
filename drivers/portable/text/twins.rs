// SPDX-License-Identifier: GPL-2.0

//! Characters that look the same in a cell, and so share a ROM code or a drawing.

use super::kana;

/// Characters, and under each the more usual one of the same shape. The lines are signs, degree
/// signs, Greek, Cyrillic capitals and small Cyrillic letters.
const RARE: &str = "\u{a0}\u{b5}\u{2126}\u{212a}\u{212b}∆∏∑ϴß\u{ff65}\u{387}\u{37e}►◄↵\
                    \u{ff9f}˚ºᵒ∘\
                    ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοϊΪ\
                    АВЕКМНОРСТХЬІЈЅЁЇГПФ\
                    аеорсухіјѕёїф";
const USUAL: &str = " \u{3bc}\u{3a9}K\u{c5}ΔΠΣθβ\u{b7}\u{b7};▶◀↲\
                     °°°°°\
                     ABEZHIKMNOPTYXoïÏ\
                     ABEKMHOPCTXbIJSËÏΓΠΦ\
                     aeopcyxijsëïφ";

fn pairs() -> impl Iterator<Item = (char, char)> {
    RARE.chars().zip(USUAL.chars())
}

/// Returns the character that stands for all of this one's shape.
pub(super) fn usual(character: char) -> char {
    let character = kana::half_width(character).unwrap_or(character);
    (pairs().find_map(|(rare, usual)| (rare == character).then_some(usual))).unwrap_or(character)
}

/// Returns the first result that `find` has for a character of this one's shape.
pub(super) fn find(character: char, find: impl Fn(char) -> Option<u8>) -> Option<u8> {
    let shape = usual(character);
    find(shape)
        .or_else(|| pairs().find_map(|(rare, usual)| find((usual == shape).then_some(rare)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_has_a_twin_that_is_one_step_away() {
        assert_eq!(RARE.chars().count(), USUAL.chars().count());
        assert!(USUAL.chars().all(|twin| usual(twin) == twin));
    }
}
