// SPDX-License-Identifier: GPL-2.0

//! Carries messages over a UART that the kernel's console uses too.
//!
//! The kernel may print in the middle of a message. Its text is ASCII, so every byte of a message
//! has the top bit set and carries six bits. The UART is slow, so long messages are deflated.

use miniz_oxide::{deflate::compress_to_vec, inflate::decompress_to_vec};
use serde::{de::DeserializeOwned, Serialize};

// Neither these three nor any console text in UTF-8 can be mistaken for the other.
const START_PLAIN: u8 = 0xfd;
const START_DEFLATED: u8 = 0xfe;
const END: u8 = 0xff;
const PAYLOAD: u8 = 0x80;

const DEFLATE_FROM_BYTES: usize = 512;
const DEFLATE_LEVEL: u8 = 4;

/// Returns the bytes to send for a message.
pub fn encode(message: &impl Serialize) -> Vec<u8> {
    let plain = postcard::to_allocvec(message).expect("every message can be serialised");
    let (start, body) = if plain.len() < DEFLATE_FROM_BYTES {
        (START_PLAIN, plain)
    } else {
        (START_DEFLATED, compress_to_vec(&plain, DEFLATE_LEVEL))
    };
    let mut frame = vec![start];
    frame.extend(regroup(&body, 8, 6, true).iter().map(|six| PAYLOAD | six));
    frame.push(END);
    frame
}

/// Repacks values of `from` bits each into values of `to` bits. Left-over bits are padded or lost.
fn regroup(values: &[u8], from: u32, to: u32, pad: bool) -> Vec<u8> {
    let mut groups = Vec::with_capacity(values.len() * 4 / 3 + 1);
    let (mut bits, mut count) = (0u32, 0);
    for &value in values {
        bits |= (u32::from(value) & ((1 << from) - 1)) << count;
        count += from;
        while count >= to {
            groups.push((bits & ((1 << to) - 1)) as u8);
            bits >>= to;
            count -= to;
        }
    }
    if pad && count > 0 {
        groups.push(bits as u8);
    }
    groups
}

/// What a received byte amounted to.
#[derive(Debug, PartialEq, Eq)]
pub enum Received<T> {
    Console(u8),
    Message(T),
    Garbled,
}

/// Separates messages from console text.
#[derive(Default)]
pub struct Decoder {
    frame: Vec<u8>,
}

impl Decoder {
    pub fn push<T: DeserializeOwned>(&mut self, byte: u8) -> Option<Received<T>> {
        match byte {
            START_PLAIN | START_DEFLATED => self.frame = vec![byte],
            _ if byte < PAYLOAD || self.frame.is_empty() => return Some(Received::Console(byte)),
            END => return Some(self.finish().map_or(Received::Garbled, Received::Message)),
            _ => self.frame.push(byte),
        }
        None
    }

    fn finish<T: DeserializeOwned>(&mut self) -> Option<T> {
        let frame = std::mem::take(&mut self.frame);
        let mut body = regroup(&frame[1..], 6, 8, false);
        if frame[0] == START_DEFLATED {
            body = decompress_to_vec(&body).ok()?;
        }
        postcard::from_bytes(&body).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn messages_survive_console_text_between_any_two_bytes() {
        for length in (0..8).chain([DEFLATE_FROM_BYTES, 5000]) {
            let message: Vec<u8> = (0..length).map(|i| (255 + i * i) as u8).collect();
            let frame = encode(&message);
            let mut decoder = Decoder::default();
            let mut received: Vec<Received<Vec<u8>>> = frame
                .iter()
                .flat_map(|&byte| [b'k', byte])
                .filter_map(|byte| decoder.push(byte))
                .collect();
            assert_eq!(received.pop(), Some(Received::Message(message)));
            assert_eq!(received.len(), frame.len());
            assert!(received.iter().all(|r| *r == Received::Console(b'k')));
        }
    }

    #[test]
    fn utf8_between_messages_is_console_text() {
        let mut decoder = Decoder::default();
        for byte in "21.5°C →".bytes() {
            assert_eq!(decoder.push::<u8>(byte), Some(Received::Console(byte)));
        }
    }
}
