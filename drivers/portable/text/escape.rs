// SPDX-License-Identifier: GPL-2.0

//! Escape sequences: the `ESC [ L` family of Linux's `charlcd`, and some of ECMA-48.

use super::{
    action::{
        Action,
        Extent,
        Feature,
        Motion, //
    },
    encoding::Encoding,
    image::{
        Pattern,
        BLANK,
        ROW_MASK,
        SLOTS, //
    }, //
};

/// Starts every sequence.
pub(super) const ESC: u8 = 0x1b;
const BEL: u8 = 0x07;
const SHIFT_OUT: u8 = 0x0e;
const SHIFT_IN: u8 = 0x0f;

/// The hexadecimal digits with which the Linux console's `ESC ] P` sets a colour.
const PALETTE_DIGITS: u8 = 7;

/// `charlcd` gives up on a sequence 24 bytes after its ESC, and `[L` are two of them.
const LONGEST_ARGUMENT: usize = 22;

/// How far into a sequence a stream is.
#[derive(Clone, Copy, Debug)]
pub(super) enum Escape {
    /// After `ESC`.
    Start,
    /// After `ESC %`.
    Percent,
    /// In a sequence such as `ESC ( B`, which means nothing here.
    Intermediate,
    /// After `ESC ]`.
    Command,
    /// In `ESC ] P`, with this many digits to come.
    Palette(u8),
    /// In a string such as a window title, which means nothing here.
    String,
    /// After a whole `ESC [ m`. Many terminals' entries end that with a shift to a character set,
    /// which is then no glyph.
    Rendition,
    /// After `ESC [`.
    Bracket,
    /// In the parameters of a control sequence, at the one numbered `index`.
    Parameters { values: [u16; 2], index: u8 },
    /// In a control sequence that means nothing here.
    Private,
    /// After `ESC [ L`.
    Lcd,
    /// In `ESC [ L` with `x`, `y` or `G`, which runs up to a semicolon.
    Argument {
        bytes: [u8; LONGEST_ARGUMENT],
        length: u8,
    },
}

/// What one more byte makes of an [`Escape`].
pub(super) enum Outcome {
    /// The sequence goes on.
    More(Escape),
    /// It is complete, and asks this of the screen.
    Act(Action),
    /// It is complete, and selects this opener's encoding.
    Select(Encoding),
    /// It is complete, and means nothing here.
    Ignore,
    /// The byte cannot be part of it: the sequence is dropped and the byte stands for itself.
    Cancel,
}

impl Escape {
    pub(super) fn push(self, byte: u8) -> Outcome {
        use Outcome::{Act, Cancel, Ignore, More, Select};
        const NO_PARAMETERS: Escape = Escape::Parameters {
            values: [0; 2],
            index: 0,
        };
        const NO_ARGUMENT: Escape = Escape::Argument {
            bytes: [0; LONGEST_ARGUMENT],
            length: 0,
        };

        match (self, byte) {
            // The Linux console's two palette commands have no terminator.
            (Self::Command, b'R') => Ignore,
            (Self::Command, b'P') => More(Self::Palette(PALETTE_DIGITS)),
            (Self::Palette(left), _) if byte.is_ascii_hexdigit() => match left {
                ..=1 => Ignore,
                _ => More(Self::Palette(left - 1)),
            },
            (Self::Command | Self::Palette(_) | Self::String, BEL) => Ignore,
            (Self::Command | Self::Palette(_) | Self::String, b' '..) => More(Self::String),
            (Self::Rendition, SHIFT_OUT | SHIFT_IN) => Ignore,
            (Self::Rendition, _) | (_, ..b' ' | 0x7f..) => Cancel,

            (Self::Start, b'[') => More(Self::Bracket),
            (Self::Start, b']') => More(Self::Command),
            // The last is the title of screen and tmux, and the others are ECMA-48's.
            (Self::Start, b'P' | b'X' | b'^' | b'_' | b'k') => More(Self::String),
            (Self::Start, b'7') | (Self::Bracket, b's') => Act(Action::SaveCursor),
            (Self::Start, b'8') | (Self::Bracket, b'u') => Act(Action::RestoreCursor),
            (Self::Start, b'c') => Act(Action::Restart),
            (Self::Start, b'%') => More(Self::Percent),
            (Self::Percent, b'@') => Select(Encoding::Raw),
            (Self::Percent, b'G') => Select(Encoding::Utf8),
            (Self::Start | Self::Percent | Self::Intermediate, ..b'0') => More(Self::Intermediate),
            (Self::Start | Self::Percent | Self::Intermediate, _) => Ignore,

            (Self::Bracket, b'L') => More(Self::Lcd),
            (Self::Bracket, _) => NO_PARAMETERS.push(byte),
            (Self::Parameters { mut values, index }, b'0'..=b'9') => {
                if let Some(value) = values.get_mut(usize::from(index)) {
                    *value = append_digit(*value, byte);
                }
                More(Self::Parameters { values, index })
            }
            (Self::Parameters { values, index }, b';') => More(Self::Parameters {
                values,
                index: index.saturating_add(1),
            }),
            (Self::Parameters { .. } | Self::Private, ..b'@') => More(Self::Private),
            (Self::Parameters { .. } | Self::Private, b'm') => More(Self::Rendition),
            (Self::Parameters { values, .. }, _) => ansi(byte, values).map_or(Ignore, Act),
            (Self::Private, _) => Ignore,

            (Self::Lcd, b'x' | b'y' | b'G') => NO_ARGUMENT.push(byte),
            (Self::Lcd, _) => Act(lcd(byte)),
            (Self::Argument { bytes, length }, b';') => Act(match bytes.get(..length.into()) {
                Some([b'G', rest @ ..]) => definition(rest),
                other => other.and_then(coordinates),
            }
            .unwrap_or(Action::Nothing)),
            (Self::Argument { mut bytes, length }, _) => match bytes.get_mut(length.into()..) {
                Some([next, _, ..]) => {
                    *next = byte;
                    let length = length + 1;
                    More(Self::Argument { bytes, length })
                }
                _ => Act(Action::Nothing),
            },
        }
    }
}

fn append_digit(value: u16, digit: u8) -> u16 {
    value
        .saturating_mul(10)
        .saturating_add((digit & 0xf).into())
}

/// Interprets the last byte of a control sequence.
fn ansi(last: u8, [first, second]: [u16; 2]) -> Option<Action> {
    use Motion::{Back, Forward, Stay, To};
    let count = first.max(1);
    let extent = match first {
        0 => Some(Extent::FromCursor),
        1 => Some(Extent::ToCursor),
        2 => Some(Extent::All),
        _ => None,
    };
    let (column, row) = match last {
        b'A' => (Stay, Back(count)),
        b'B' => (Stay, Forward(count)),
        b'C' => (Forward(count), Stay),
        b'D' => (Back(count), Stay),
        b'E' => (To(0), Forward(count)),
        b'F' => (To(0), Back(count)),
        b'G' => (To(count - 1), Stay),
        b'd' => (Stay, To(count - 1)),
        b'H' | b'f' => (To(second.saturating_sub(1)), To(count - 1)),
        b'J' if first == 2 => return Some(Action::Clear),
        b'J' => return extent.map(Action::EraseScreen),
        b'K' => return extent.map(Action::EraseRow),
        b'X' => return Some(Action::EraseCells(count)),
        _ => return None,
    };
    Some(Action::Move { column, row })
}

/// Interprets the letter after `ESC [ L`.
fn lcd(letter: u8) -> Action {
    let on = letter.is_ascii_uppercase();
    match letter {
        b'D' | b'd' => Action::Set(Feature::Display, on),
        b'C' | b'c' => Action::Set(Feature::Underline, on),
        b'B' | b'b' => Action::Set(Feature::Blink, on),
        b'F' | b'f' => Action::Set(Feature::TallFont, on),
        b'N' | b'n' => Action::Set(Feature::TwoLines, on),
        b'+' | b'-' => Action::Set(Feature::Backlight, letter == b'+'),
        b'*' => Action::Flash,
        b'l' => Action::Left,
        b'r' => Action::Right,
        b'L' => Action::ShiftLeft,
        b'R' => Action::ShiftRight,
        b'k' => Action::EraseRow(Extent::FromCursor),
        b'I' => Action::Reset,
        _ => Action::Nothing,
    }
}

/// Interprets a run of `x` and `y`, each with a decimal number.
fn coordinates(mut text: &[u8]) -> Option<Action> {
    let (mut column, mut row) = (None, None);
    while let [axis, rest @ ..] = text {
        let count = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (digits, rest) = rest.split_at_checked(count).filter(|_| count > 0)?;
        let value = Some(digits.iter().copied().fold(0, append_digit));
        match axis {
            b'x' => column = value,
            b'y' => row = value,
            _ => return None,
        }
        text = rest;
    }
    Some(Action::Place { column, row })
}

/// Interprets a slot number and pairs of hexadecimal digits.
fn definition(text: &[u8]) -> Option<Action> {
    let (slot, digits) = text.split_first()?;
    let slot = char::from(*slot).to_digit(SLOTS as u32)? as usize;
    let mut pattern: Pattern = BLANK;
    let mut rows = 0;
    for (row, pair) in pattern.iter_mut().zip(digits.chunks_exact(2)) {
        let value = pair.iter().try_fold(0, |value, digit| {
            Some((value << 4) | char::from(*digit).to_digit(16)?)
        })?;
        *row = value as u8 & ROW_MASK;
        rows += 1;
    }
    Some(Action::Define {
        slot,
        pattern,
        rows,
    })
}
