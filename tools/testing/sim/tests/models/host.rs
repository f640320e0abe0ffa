// SPDX-License-Identifier: GPL-2.0

//! A host with a clock and adjustable waits.

use lcd_sim::Level::{High, Low, Undriven};
use lcd_sim::{data_pins, Kind, Level, Panel, Pin, Time, Violation};

pub const MS: u64 = 1_000_000;

#[derive(Clone, Copy)]
pub enum Wire {
    Spi,
    /// The strobe and its active level.
    Parallel(Pin, bool),
    Nibbles,
}

pub struct Host<P> {
    pub lcd: P,
    pub now: Time,
    pub wire: Wire,
    pub hz: u32,
    pub setup_ns: u64,
    pub pulse_ns: u64,
    pub rest_ns: u64,
}

impl<P: Panel> Host<P> {
    pub fn new(lcd: P, wire: Wire) -> Self {
        Self {
            lcd,
            now: Some(0),
            wire,
            hz: 10_000_000,
            setup_ns: 140,
            pulse_ns: 450,
            rest_ns: 1000,
        }
    }

    pub fn wait(&mut self, ns: u64) {
        self.now = self.now.map(|now| now + ns);
    }

    /// Sets pins, then waits.
    pub fn set(&mut self, changes: &[(Pin, Level)], ns: u64) {
        self.lcd.set_pins(self.now, changes);
        self.wait(ns);
    }

    pub fn reset(&mut self, ns: u64) {
        self.set(&[(Pin::Reset, Low)], ns);
        self.set(&[(Pin::Reset, High)], ns);
    }

    pub fn command(&mut self, bytes: &[u8]) {
        self.send(false, bytes);
    }

    pub fn data(&mut self, bytes: &[u8]) {
        self.send(true, bytes);
    }

    pub fn strobe(&mut self, data: bool, byte: u8) {
        let (pin, active) = match self.wire {
            Wire::Parallel(pin, active) => (pin, active),
            _ => (Pin::Enable, true),
        };
        self.set(&[(Pin::Rs, data.into())], 0);
        self.set(&data_pins(byte), self.setup_ns);
        self.set(&[(pin, active.into())], self.pulse_ns);
        self.set(&[(pin, (!active).into())], self.rest_ns);
    }

    /// One read cycle on a bus with E.
    pub fn read(&mut self, data: bool) -> Option<u8> {
        self.set(&data_pins(0).map(|(pin, _)| (pin, Undriven)), 0);
        self.set(&[(Pin::Rs, data.into()), (Pin::Rw, High)], self.setup_ns);
        self.set(&[(Pin::Enable, High)], self.pulse_ns);
        let byte = self.lcd.read_data(self.now);
        self.set(&[(Pin::Enable, Low)], self.rest_ns);
        self.set(&[(Pin::Rw, Low)], 0);
        byte
    }

    /// Zeroes the first `pages` pages of an ST7565P or SSD1805.
    pub fn clear_pages(&mut self, pages: u8) {
        for page in 0..pages {
            self.command(&[0xb0 + page, 0x10, 0x00]);
            self.data(&[0; 132]);
        }
    }

    /// The dots that are driven.
    pub fn driven(&self) -> Vec<(usize, usize)> {
        let picture = self.lcd.picture();
        let blank = |_, _| self.lcd.is_negative();
        picture.differences(&lcd_sim::Picture::from_fn(
            picture.width(),
            picture.height(),
            blank,
        ))
    }

    #[track_caller]
    pub fn expect(&mut self, kind: Kind, words: &str) {
        expect(self.lcd.take_violations(), kind, words);
    }

    fn send(&mut self, data: bool, bytes: &[u8]) {
        for &byte in bytes {
            match self.wire {
                Wire::Spi => {
                    self.set(&[(Pin::Rs, data.into())], 0);
                    self.now = self.lcd.spi_write(self.now, self.hz, &[byte]);
                }
                Wire::Parallel(..) => self.strobe(data, byte),
                Wire::Nibbles => {
                    self.strobe(data, byte);
                    self.strobe(data, byte << 4);
                }
            }
        }
    }
}

/// Fails unless the first violation is of `kind` and mentions `words`.
#[track_caller]
pub fn expect(violations: Vec<Violation>, kind: Kind, words: &str) {
    let first = violations.first();
    assert!(
        first.is_some_and(|first| first.kind == kind && first.message.contains(words)),
        "expected {kind:?} with {words:?}, got {violations:#?}"
    );
}

/// Fails unless each of a fresh module's faults, and a byte of data after it, leave a `state`
/// other than the one that the data leaves alone.
pub fn assert_faults_bite<P: Panel>(fresh: impl Fn() -> Host<P>, state: impl Fn(&P) -> String) {
    let outcome = |fault| {
        let mut host = fresh();
        if let Some(fault) = fault {
            host.lcd.inject(fault);
            host.lcd.assert_clean();
        }
        host.data(&[0x41]);
        state(&host.lcd)
    };
    let healthy = outcome(None);
    for fault in fresh().lcd.faults() {
        if fault != lcd_sim::Fault::SplitCommand {
            assert!(outcome(Some(fault)) != healthy, "{fault:?} did nothing");
        }
    }
}
