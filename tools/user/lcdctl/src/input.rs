// SPDX-License-Identifier: GPL-2.0

//! Standard input, its keys, and signals.

use rustix::{
    event::{poll, PollFd, PollFlags, Timespec},
    io::{read, Errno},
    process::getpgrp,
    termios::{
        tcgetattr, tcgetpgrp, tcsetattr, LocalModes, OptionalActions, SpecialCodeIndex, Termios,
    },
};
use signal_hook::{
    consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM},
    low_level::pipe,
};
use std::{
    io::{self, stdin},
    os::fd::OwnedFd,
    time::Duration,
};

const ESCAPE: u8 = 0x1b;
const CTRL_C: u8 = 0x03;
const CTRL_D: u8 = 0x04;

/// An escape byte that nothing follows for this long is the Esc key.
const SEQUENCE_GAP: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Up,
    Down,
    Right,
    Left,
    Enter,
    /// Also a signal, the end of input or a time-out.
    Cancel,
    Other,
}

/// While this exists, signals do not end the program, and a terminal whose keys are taken passes
/// on each at once.
pub struct Input {
    signals: OwnedFd,
    keys: bool,
    saved: Option<Termios>,
}

impl Input {
    pub fn without_keys() -> io::Result<Self> {
        // Not a socket pair, which a small kernel without networking lacks.
        let (signals, sender) = rustix::pipe::pipe()?;
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM] {
            pipe::register(signal, sender.try_clone()?)?;
        }
        Ok(Self {
            signals,
            keys: false,
            saved: None,
        })
    }

    /// Takes keys from standard input, whatever it is.
    pub fn from_anything() -> io::Result<Self> {
        let mut input = Self::without_keys()?;
        input.take_keys()?;
        Ok(input)
    }

    /// Takes keys only in a terminal's foreground, so that a script keeps its input and a
    /// background job is not stopped. Returns whether it did.
    pub fn take_terminal(&mut self) -> io::Result<bool> {
        if tcgetpgrp(stdin()).is_ok_and(|group| group == getpgrp()) {
            self.take_keys()?;
        }
        Ok(self.keys)
    }

    fn take_keys(&mut self) -> io::Result<()> {
        self.keys = true;
        self.saved = tcgetattr(stdin()).ok();
        if let Some(mut modes) = self.saved.clone() {
            modes.local_modes -= LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG;
            modes.special_codes[SpecialCodeIndex::VMIN] = 1;
            modes.special_codes[SpecialCodeIndex::VTIME] = 0;
            tcsetattr(stdin(), OptionalActions::Now, &modes)?;
        }
        Ok(())
    }

    /// Waits for a signal, the end of the time or, if it is watched, standard input. Returns
    /// whether it was the input.
    fn poll(&self, is_watched: bool, limit: Option<Duration>) -> io::Result<bool> {
        let limit = limit.and_then(|limit| Timespec::try_from(limit).ok());
        let stdin = stdin();
        let mut sources = vec![PollFd::new(&self.signals, PollFlags::IN)];
        sources.extend(is_watched.then(|| PollFd::new(&stdin, PollFlags::IN)));
        match poll(&mut sources, limit.as_ref()) {
            Ok(0) | Err(Errno::INTR) => return Ok(false),
            result => result?,
        };
        Ok(sources[0].revents().is_empty())
    }

    /// Whether standard input has bytes, or ends, within this time and before any signal.
    pub fn is_readable(&self, limit: Option<Duration>) -> io::Result<bool> {
        self.poll(true, limit)
    }

    /// Reads standard input, unless a signal or the end of the time comes first.
    pub fn read(&self, buffer: &mut [u8], limit: Option<Duration>) -> io::Result<Option<usize>> {
        match self.is_readable(limit)? {
            true => Ok(Some(read(stdin(), buffer)?)),
            false => Ok(None),
        }
    }

    fn byte(&mut self, limit: Option<Duration>) -> io::Result<Option<u8>> {
        let mut byte = [0];
        let has_byte = self.poll(self.keys, limit)? && read(stdin(), &mut byte)? == 1;
        Ok(has_byte.then_some(byte[0]))
    }

    /// Waits for the next key.
    pub fn wait(&mut self, limit: Option<Duration>) -> io::Result<Key> {
        Ok(match self.byte(limit)? {
            None | Some(CTRL_C | CTRL_D | b'q') => Key::Cancel,
            Some(b'\r' | b'\n') => Key::Enter,
            Some(ESCAPE) => self.sequence()?,
            Some(_) => Key::Other,
        })
    }

    fn sequence(&mut self) -> io::Result<Key> {
        if !matches!(self.byte(Some(SEQUENCE_GAP))?, Some(b'[' | b'O')) {
            return Ok(Key::Cancel);
        }
        loop {
            return Ok(match self.byte(Some(SEQUENCE_GAP))? {
                // Parameters, or the Linux console's second bracket for a function key.
                Some(b'0'..=b'?') => continue,
                Some(b'[') => self.byte(Some(SEQUENCE_GAP)).map(|_| Key::Other)?,
                Some(b'A') => Key::Up,
                Some(b'B') => Key::Down,
                Some(b'C') => Key::Right,
                Some(b'D') => Key::Left,
                _ => Key::Other,
            });
        }
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        if let Some(modes) = &self.saved {
            // This fails only if the terminal is gone.
            let _ = tcsetattr(stdin(), OptionalActions::Now, modes);
        }
    }
}
