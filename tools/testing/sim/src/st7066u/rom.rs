// SPDX-License-Identifier: GPL-2.0

//! Which character each code of the ROMs shows.

/// A character ROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rom {
    /// 0A: English and Japanese.
    A,
    /// 0B: English and European.
    B,
    /// The HD44780U's A02, from table 4 of Hitachi's datasheet.
    A02,
    /// English and Russian, from the dots that luma.lcd has for the AiP31068L-002.
    Cyrillic,
}

/// From E0. The tall g, j, p, q and y read as plain ones; the superscript -1 as a superscript
/// minus; and the x with a bar as a modifier macron.
const A_TAIL: &str = "αäβεμσρg√⁻jˣ¢£ñöpqθ∞ΩüΣπˉy千万円÷ █";

/// From 10.
const B_HEAD: &str = "±≡⎲⎳⎛⎝⎞⎠⎰⎱≈∫₌˷²³";

/// From 80.
const B_TAIL: &str = concat!(
    "ÇüéâäàåçêëèïîìÄÅ",
    "ÉæÆôöòûùÿÖÜñÑªº¿",
    "áíóú¢£¥₧ƒ¡ÃãÕõØø",
    "˙¨°`´½¼×÷≤≥«»≠√¯",
    "⌠⌡∞◸↲↑↓→←┌┐└┘·®©",
    "™†§¶ΓΔΘΛΞΠΣΥΦΨΩα",
    "βγδεζηθικλμνξπρσ",
    "τυχψω▼▶◀𝐑↤𝐅⇥☐━🅂🄿",
);

/// From 10.
const A02_HEAD: &str = "▶◀“”⏫⏬●↲↑↓→←≤≥▲▼";

/// From 80. The chart follows Latin-1 from C0 on, except that D8's stroke is upright.
const A02_MIDDLE: &str = concat!(
    "БДЖЗИЙЛПУЦЧШЩЪЫЭ",
    "α♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩",
    "‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘",
    "°±²³₧μ¶·ω¹º»¼½¾¿",
);

/// From 7B: the numbers 10, 12 and 15, each in one cell, a return arrow and a flourish.
const CYRILLIC_HEAD: &str = "⑩⑫⑮↲�";

/// From A0. U+FFFD is a shape that is no character, such as a piece of a scale.
const CYRILLIC_TAIL: &str = concat!(
    "БГЁЖЗИЙЛПУФЧШЪЫЭ",
    "ЮЯбвгёжзийклмнпт",
    "чшъыьэюя«»“”№¿ƒ£",
    "�����×�ⅠⅡ↑↓⇤⇥��·",
    "ДЦЩдфцщ´¨˜éçĳ🔔◌○",
    "¼⅓½¾���������§¶█",
);

impl Rom {
    /// Every ROM.
    pub const ALL: [Self; 4] = [Self::A, Self::B, Self::A02, Self::Cyrillic];

    /// The character that `code` shows. A blank is a space, and CGRAM slot n is U+E000 + n.
    pub fn character(self, code: u8) -> char {
        let listed = |table: &str, first: u8| table.chars().nth((code - first).into());
        let offset = |base: u32, n: u8| char::from_u32(base + u32::from(n));
        match (self, code) {
            (_, 0x00..=0x0f) => offset(0xe000, code & 7),
            (Self::A, 0x10..=0x1f | 0x80..=0xa0) => Some(' '),
            (Self::A, 0x5c) => Some('¥'),
            (Self::A, 0x7e) => Some('→'),
            (Self::A, 0x7f) => Some('←'),
            (Self::A, 0xa1..=0xdf) => offset(0xff61, code - 0xa1),
            (Self::A, 0xe0..) => listed(A_TAIL, 0xe0),
            (Self::B, 0x10..=0x1f) => listed(B_HEAD, 0x10),
            (Self::B | Self::A02, 0x7f) => Some('⌂'),
            (Self::B, 0x80..) => listed(B_TAIL, 0x80),
            (Self::A02, 0x10..=0x1f) => listed(A02_HEAD, 0x10),
            (Self::A02, 0x80..=0xbf) => listed(A02_MIDDLE, 0x80),
            (Self::A02, 0xd8) => Some('Φ'),
            (Self::A02, 0xc0..) => Some(code.into()),
            (Self::Cyrillic, 0x10..=0x1f | 0x80..=0x9f) => Some(' '),
            (Self::Cyrillic, 0x5c) => Some('¢'),
            (Self::Cyrillic, 0x7b..=0x7f) => listed(CYRILLIC_HEAD, 0x7b),
            (Self::Cyrillic, 0xa0..) => listed(CYRILLIC_TAIL, 0xa0),
            (_, 0x20..=0x7e) => Some(code.into()),
        }
        .expect("the tables cover every code")
    }
}
