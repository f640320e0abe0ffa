// SPDX-License-Identifier: GPL-2.0

//! Text without its escapes and control characters, and with one kind of line end.

use crate::encoding::Decoder;
use std::char::REPLACEMENT_CHARACTER;

/// How much of an endless stream is kept. It is more than any panel shows.
const MOST_BYTES: usize = 16 * 1024;

/// How far into a terminal's escape sequence the text is.
#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Text,
    AfterReturn,
    AfterEscape,
    /// Such as `ESC ( B`.
    Short,
    /// Such as `ESC [ 31 m`.
    Control,
    /// Such as a window's title, or the address of a link.
    String,
}

/// The only control characters in `text` are tabs and line feeds.
#[derive(Default)]
pub struct Plain {
    pub text: String,
    pub decoder: Decoder,
    state: State,
}

impl Plain {
    pub fn push(&mut self, bytes: &[u8], is_last: bool) {
        for character in self.decoder.push(bytes, is_last).chars() {
            self.state = self.step(character);
        }
    }

    fn step(&mut self, character: char) -> State {
        let kept = match (self.state, character) {
            (_, '\x1b') => return State::AfterEscape,
            (State::AfterEscape, '[') | (State::Control, ' '..='?') => return State::Control,
            (State::AfterEscape, ']') => return State::String,
            (State::AfterEscape | State::Short, ' '..='/') => return State::Short,
            (State::AfterEscape | State::Short | State::Control, '0'..='~')
            | (State::String, '\x07')
            | (State::AfterReturn, '\n') => return State::Text,
            (State::String, ' '..) | (State::AfterReturn, '\r') => return self.state,
            (_, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}') => '\n',
            (_, '\t') => '\t',
            _ if character.is_control() => REPLACEMENT_CHARACTER,
            _ => character,
        };
        self.text.push(kept);
        match character {
            '\r' => State::AfterReturn,
            _ => State::Text,
        }
    }

    /// Forgets what has long scrolled away.
    pub fn keep_the_end(&mut self) {
        let mut start = self.text.len().saturating_sub(MOST_BYTES);
        while !self.text.is_char_boundary(start) {
            start += 1;
        }
        self.text.drain(..start);
    }
}
