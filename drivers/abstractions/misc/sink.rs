// SPDX-License-Identifier: GPL-2.0

//! What a driver implements to take the bytes that are written to its device.

use core::time::Duration;
use kernel::prelude::*;

use crate::clock;

/// Tells the open files of one device apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileId(pub(super) usize);

/// What takes the bytes. The chunks of one `write(2)` are never mixed with another's.
pub trait Sink: Send {
    /// Takes the next chunk of a write.
    fn write(&mut self, file: FileId, chunk: &[u8], mode: WriteMode) -> Result;

    /// The write is complete, or was cut short.
    fn flush(&mut self, mode: WriteMode);

    /// A file was closed. It may never have been written to.
    fn close(&mut self, file: FileId);
}

/// Whether a writer is willing to wait.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WriteMode {
    /// It waits for its turn, and for its bytes to take effect.
    Blocking,
    /// The file has `O_NONBLOCK`.
    NonBlocking,
}

/// A write that must not block still waits about this long for its turn. Programs set the flag out of
/// habit, and many would lose text if a healthy device gave them `EAGAIN` for being briefly busy.
const PATIENCE: Duration = Duration::from_millis(100);

/// Repeats `attempt` for as long as a write that must not block may wait, and then gives `EAGAIN`.
pub fn try_briefly<T>(mut attempt: impl FnMut() -> Option<T>) -> Result<T> {
    let end = clock::now().saturating_add(PATIENCE);
    loop {
        match attempt() {
            Some(value) => return Ok(value),
            None if clock::now() >= end => return Err(EAGAIN),
            None => clock::wait(Duration::from_millis(1)),
        }
    }
}
