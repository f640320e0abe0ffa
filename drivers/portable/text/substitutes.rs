// SPDX-License-Identifier: GPL-2.0

//! One-cell stand-ins for characters that can be neither found in the ROM nor drawn.

use super::{
    accents,
    rom::Rom,
    twins, //
};

/// Characters, and under each its stand-in.
#[rustfmt::skip]
const STAND_INS: &[(&str, &str)] = &[
    ("‘’‚‛′´“”„‟″¨«»‹›‐‑‒–—―−¯…•·‧⁄∕×÷±¡¿¦†\\~≈≤≥≠≡",
     "'','''\"\"\"\"\"\"<><>--------.*..//x/+!?|+/--<>#="),
    ("€¢£¥₽₹©®™§¶ªº℃℉⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉",
     "EcLYRRcRTSPaoCF01234567890123456789"),
    ("ÆæŒœØøÐðĐđÞþŁłıĦħƒſẞ",
     "AaOoOoDdDdPpLliHhfsS"),
    ("↑↓↔↕⇐⇒▲▼▶◀►◄●○■□☐✓✔✗✘♥❤★☆",
     "^v-|<>^v><><*o#oovvxx****"),
    ("█▉▊▋▌▍▎▏▐▕▁▂▃▄▅▆▇▀▔░▒▓▖▗▘▝▚▞▙▛▜▟",
     "####||||||___==##\"\".:#..''%%####"),
    ("─━═│┃║┌┐└┘├┤┬┴┼╔╗╚╝╭╮╰╯",
     "--=|||+++++++++++++++++"),
    ("{|}°→←‰‡ˆ˜¸¬№ß΄ʼ｡｢｣､ｰﾞ〜\u{5be}\u{5f3}\u{5f4}",
     "(I)o><%+^-,-Ns''.[],-\"--'\""),
    // No two letters of one alphabet may end up alike, and that includes the twins: `c` and `p`
    // are taken by the Cyrillic letters that look like them.
    ("ΓΔΘΛΞΠΣΦΨΩγδθλξπσςφψω",
     "GD8L3nSF4Wgd8l3nssf4w"),
    ("БГДЖЗИЙЛПФЦЧШЩЪЫЭЮЯЁЄЇҐЎЂЋЉЊЏЃЌбгджзийлпфцчшщъыэюяёєїґўђћљњџѓќ",
     "6GD*ZUJLnFQ4W$\"Y3üäö3YrV$h&ñ%$h6gd*zujlnfq4w$\"Y3üäö3Yrv$h&ñ%$h"),
];

/// The stand-ins of the Hebrew letters, from [`ALEF`] on.
const HEBREW: &[u8; 27] = b"abgdhwzxTyKklMmNnsePpCcqrSt";
const ALEF: u32 = 0x5d0;

/// How far the full-width forms are from ASCII.
const FULL_WIDTH_OFFSET: u32 = 0xfee0;

/// The most characters on the way from one to its last stand-in, both included.
const LONGEST_CHAIN: usize = 5;

/// Returns the code of the nearest thing to `character` that `rom` has.
pub(super) fn code(rom: Rom, mut character: char) -> Option<u8> {
    for _ in 0..LONGEST_CHAIN {
        if let Some(code) = rom.code(character).or_else(|| same_letter(rom, character)) {
            return Some(code);
        }
        character = simplify(character)?;
    }
    None
}

/// Returns the code of a Greek or Cyrillic letter in its other case, or of a Greek one without its
/// accent. Either still reads as that letter.
pub(super) fn same_letter(rom: Rom, letter: char) -> Option<u8> {
    let plain = match letter {
        'ς' => 'σ',
        'Ά'..='ώ' => accents::decompose(letter).map_or(letter, |(plain, _)| plain),
        'Ѐ'..='џ' => letter,
        _ => return None,
    };
    let other_case = match plain {
        'Α'..='Ω' | 'А'..='Я' => u32::from(plain) + 0x20,
        'α'..='ω' | 'а'..='я' => u32::from(plain) - 0x20,
        'Ѐ'..='Џ' => u32::from(plain) + 0x50,
        'ѐ'..='џ' => u32::from(plain) - 0x50,
        _ => return None,
    };
    (rom.code(plain)).or_else(|| rom.code(char::from_u32(other_case)?))
}

fn simplify(character: char) -> Option<char> {
    let value = u32::from(character);
    match character {
        '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => Some(' '),
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(value - FULL_WIDTH_OFFSET),
        '\u{5d0}'..='\u{5ea}' => HEBREW.get((value - ALEF) as usize).map(|c| char::from(*c)),
        _ => STAND_INS
            .iter()
            .flat_map(|(characters, stand_ins)| characters.chars().zip(stand_ins.chars()))
            .find_map(|(listed, stand_in)| (listed == character).then_some(stand_in))
            .or_else(|| Some(twins::usual(character)).filter(|usual| *usual != character))
            .or_else(|| Some(accents::decompose(character)?.0)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_has_one_stand_in_that_leads_into_every_rom() {
        for (characters, stand_ins) in STAND_INS {
            let counts = [characters, stand_ins].map(|row| row.chars().count());
            assert_eq!(counts[0], counts[1], "{characters}");
            for rom in Rom::ALL {
                assert!(characters.chars().all(|c| code(*rom, c).is_some()));
            }
        }
    }

    #[test]
    fn no_chain_of_stand_ins_is_cut_short() {
        for character in ' '..='\u{ffff}' {
            let mut chain = core::iter::successors(Some(character), |c| simplify(*c));
            assert_eq!(chain.nth(LONGEST_CHAIN), None, "{character}");
        }
    }
}
