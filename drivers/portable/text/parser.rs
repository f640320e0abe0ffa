// SPDX-License-Identifier: GPL-2.0

//! One opener's stream of bytes.

use super::{
    action::Action,
    encoding::Encoding,
    escape::{
        Escape,
        Outcome,
        ESC, //
    },
    screen::{
        Provisional,
        Screen, //
    },
    utf16::{
        self,
        Decoder, //
    },
    utf8::{
        Prefix,
        Progress, //
    }, //
};

/// Takes no cell, so it is what a provisional code is replaced with to withdraw it.
const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Copy, Debug, Default)]
enum State {
    #[default]
    Text,
    Escape(Escape),
    /// Inside what may be a UTF-8 character.
    ///
    /// Its first byte may equally be a ROM code with nothing to follow, such as a degree sign at
    /// the end of a write. So that byte is on the screen already, and the character replaces it.
    Character(Prefix, Provisional),
    /// After what may be half of UTF-16's byte-order mark, which is on the screen likewise.
    HalfMark(Provisional),
    /// After the whole mark, and perhaps one byte. The next unit tells whether this is UTF-16.
    Mark(Decoder, [Provisional; 2], Option<u8>),
}

/// What one opener has half said. How its bytes are cut into writes makes no difference.
#[derive(Clone, Debug, Default)]
pub struct Parser {
    state: State,
    /// This opener's own choice, which overrides the screen's.
    encoding: Option<Encoding>,
    /// Whether it has written more than control bytes and escapes, which rules out UTF-16.
    has_printed: bool,
    utf16: Option<Decoder>,
}

impl Parser {
    /// Makes the parser of a new opener.
    pub const fn new() -> Self {
        Self {
            state: State::Text,
            encoding: None,
            has_printed: false,
            utf16: None,
        }
    }

    /// Applies bytes to a screen, in bounded time for each.
    pub fn feed(&mut self, screen: &mut Screen, bytes: &[u8]) {
        for &byte in bytes {
            if let State::Mark(decoder, shown, Some(first)) = &self.state {
                let first = *first;
                if decoder.starts_text([first, byte], screen.rom) {
                    for half in shown.iter().rev() {
                        screen.replace(half, BYTE_ORDER_MARK);
                    }
                    self.utf16 = Some(*decoder);
                    self.encoding = Some(Encoding::Utf8);
                    self.state = State::Text;
                    self.decode(screen, first);
                } else {
                    self.abandon(screen);
                }
            }
            self.decode(screen, byte);
        }
    }

    /// Ends the stream: half a UTF-8 character becomes ROM codes, and half an escape is dropped.
    pub fn finish(&mut self, screen: &mut Screen) {
        // The byte that a mark held back may itself start a character.
        self.abandon(screen);
        self.abandon(screen);
        *self = Self::new();
    }

    /// Turns UTF-16 into UTF-8, and passes other bytes on.
    fn decode(&mut self, screen: &mut Screen, byte: u8) {
        let Some(decoder) = &mut self.utf16 else {
            return self.push(screen, byte);
        };
        for character in decoder.push(byte).into_iter().flatten() {
            for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                self.push(screen, byte);
            }
        }
    }

    fn push(&mut self, screen: &mut Screen, byte: u8) {
        if !self.resume(screen, byte) {
            self.abandon(screen);
            self.begin(screen, byte);
        }
    }

    /// Offers a byte to what is unfinished, and returns whether that took it.
    fn resume(&mut self, screen: &mut Screen, byte: u8) -> bool {
        match &mut self.state {
            State::Text => return false,
            State::Escape(escape) => {
                match escape.push(byte) {
                    Outcome::More(more) => {
                        *escape = more;
                        return true;
                    }
                    Outcome::Cancel => return false,
                    Outcome::Act(action) => screen.apply(action),
                    Outcome::Select(encoding) => self.encoding = Some(encoding),
                    Outcome::Ignore => {}
                }
                self.state = State::Text;
            }
            State::Character(prefix, shown) => match prefix.push(byte) {
                Progress::Partial(longer) => *prefix = longer,
                Progress::Complete(character) => {
                    screen.replace(shown, character);
                    self.state = State::Text;
                }
                Progress::Invalid => return false,
            },
            State::HalfMark(shown) => match Decoder::after([shown.code, byte]) {
                Some(decoder) => {
                    self.state = State::Mark(decoder, [*shown, screen.print_for_now(byte)], None);
                }
                None => return false,
            },
            State::Mark(.., held @ None) if !utf16::is_mark_byte(byte) => *held = Some(byte),
            State::Mark(..) => return false,
        }
        true
    }

    /// Gives up on what is unfinished. Bytes that were to be a character are ROM codes after all.
    fn abandon(&mut self, screen: &mut Screen) {
        let mut held = None;
        match &self.state {
            State::Text | State::Escape(_) => {}
            State::Character(prefix, shown) => {
                screen.note_stray_byte(shown.code);
                prefix.tail().for_each(|code| screen.print_code(code));
            }
            State::HalfMark(shown) => screen.note_stray_byte(shown.code),
            State::Mark(_, [shown, _], byte) => {
                screen.note_stray_byte(shown.code);
                held = *byte;
            }
        }
        self.state = State::Text;
        if let Some(byte) = held {
            self.begin(screen, byte);
        }
    }

    /// Takes a byte that continues nothing.
    fn begin(&mut self, screen: &mut Screen, byte: u8) {
        match byte {
            ESC => self.state = State::Escape(Escape::Start),
            0x08 => screen.apply(Action::Backspace),
            b'\t' => screen.print(' '),
            b'\n' => screen.apply(Action::LineFeed),
            0x0c => screen.apply(Action::Clear),
            b'\r' => screen.apply(Action::Return),
            _ => self.print(screen, byte),
        }
    }

    fn print(&mut self, screen: &mut Screen, byte: u8) {
        let is_first = !core::mem::replace(&mut self.has_printed, true);
        let encoding = self.encoding.unwrap_or(screen.encoding());
        if let Some(character) = encoding.character(byte) {
            screen.print(character);
        } else if encoding != Encoding::Utf8 || byte.is_ascii() {
            screen.print_code(byte);
        } else if let Some(prefix) = Prefix::start(byte) {
            self.state = State::Character(prefix, screen.print_for_now(byte));
        } else if is_first && utf16::is_mark_byte(byte) {
            self.state = State::HalfMark(screen.print_for_now(byte));
        } else {
            screen.note_stray_byte(byte);
            screen.print_code(byte);
        }
    }
}
