// SPDX-License-Identifier: GPL-2.0

//! Files, mappings and processes that the guest holds for a test.

use crate::guest::{reply, Guest};
use lcd_guest::protocol::{Access, Errno, Id, IoctlArgument, Output, Reply, Request};

impl Guest {
    /// Opens a file and keeps it open.
    pub fn open(&self, path: impl AsRef<str>, access: Access) -> Result<File<'_>, Errno> {
        let id = reply!(self, Request::Open(path.as_ref().into(), access), Id)?;
        Ok(File { guest: self, id })
    }

    /// Starts a shell command in the background.
    #[track_caller]
    pub fn spawn(&self, command: impl AsRef<str>) -> Process<'_> {
        let id = reply!(self, Request::Spawn(command.as_ref().into()), Id);
        let id = id.expect("starting a shell");
        Process { guest: self, id }
    }

    /// Does the requests over and over on a thread of their own, while the test does other things.
    #[track_caller]
    pub fn start_loop(&self, requests: impl IntoIterator<Item = Request>) -> Loop<'_> {
        let id = reply!(self, Request::StartLoop(requests.into_iter().collect()), Id);
        let id = id.expect("starting a loop");
        Loop { guest: self, id }
    }
}

/// An open file in the guest. Dropping it closes it.
pub struct File<'a> {
    guest: &'a Guest,
    /// For building a [`Request`].
    pub id: Id,
}

impl<'a> File<'a> {
    /// Makes one `write` call, and returns how much it took.
    pub fn write(&self, data: impl AsRef<[u8]>) -> Result<u32, Errno> {
        self.write_once(None, data.as_ref())
    }

    /// Makes one `pwrite` call, and returns how much it took.
    pub fn write_at(&self, offset: u64, data: impl AsRef<[u8]>) -> Result<u32, Errno> {
        self.write_once(Some(offset), data.as_ref())
    }

    fn write_once(&self, offset: Option<u64>, data: &[u8]) -> Result<u32, Errno> {
        let (file, data) = (self.id, data.to_vec());
        reply!(self.guest, Request::Write { file, offset, data }, Number)
    }

    /// Makes one `pread` call.
    pub fn read_at(&self, offset: u64, length: u32) -> Result<Vec<u8>, Errno> {
        let request = Request::Read {
            file: self.id,
            offset,
            length,
        };
        reply!(self.guest, request, Data)
    }

    /// Makes a call that takes a number, such as `FBIOBLANK`.
    pub fn ioctl(&self, number: u32, value: u32) -> Result<(), Errno> {
        let request = self.ioctl_request(number, IoctlArgument::Value(value));
        self.guest.request(request).map(drop)
    }

    /// Makes a call that takes a structure, and returns the structure as the kernel left it.
    pub fn ioctl_structure(&self, number: u32, structure: &[u8]) -> Result<Vec<u8>, Errno> {
        let request = self.ioctl_request(number, IoctlArgument::Structure(structure.into()));
        reply!(self.guest, request, Data)
    }

    /// Returns such a call, for a loop.
    pub fn ioctl_request(&self, number: u32, argument: IoctlArgument) -> Request {
        Request::Ioctl {
            file: self.id,
            number,
            argument,
        }
    }

    /// Maps the first `length` bytes. The mapping may outlive the file.
    pub fn map(&self, length: u32) -> Result<Mapping<'a>, Errno> {
        let (guest, file) = (self.guest, self.id);
        reply!(guest, Request::Map { file, length }, Id).map(|id| Mapping { guest, id })
    }
}

impl Drop for File<'_> {
    fn drop(&mut self) {
        self.guest.close(self.id);
    }
}

/// A shared mapping in the guest. Dropping it unmaps it.
pub struct Mapping<'a> {
    guest: &'a Guest,
    /// For building a [`Request`].
    pub id: Id,
}

impl Mapping<'_> {
    /// Stores bytes. A store that would get `SIGBUS` fails with `EFAULT`.
    pub fn store(&self, offset: u32, data: impl AsRef<[u8]>) -> Result<(), Errno> {
        let request = Request::Store {
            mapping: self.id,
            offset,
            data: data.as_ref().into(),
        };
        self.guest.request(request).map(drop)
    }
}

impl Drop for Mapping<'_> {
    fn drop(&mut self) {
        self.guest.close(self.id);
    }
}

/// A shell command in the guest's background. It runs on if this is dropped.
pub struct Process<'a> {
    guest: &'a Guest,
    id: Id,
}

impl Process<'_> {
    pub const SIGINT: i32 = 2;
    pub const SIGKILL: i32 = 9;
    pub const SIGTERM: i32 = 15;

    /// Signals the command and all that it started, unless they have ended.
    pub fn signal(&self, signal: i32) {
        let process = self.id;
        self.guest.request(Request::Signal { process, signal }).ok();
    }

    /// Returns how it ended, or `None` while it runs.
    pub fn ended(&self) -> Option<Output> {
        reply!(self.guest, Request::Collect(self.id), Output).ok()
    }

    /// Waits for it to end.
    #[track_caller]
    pub fn wait(self) -> Output {
        let output = self.guest.poll("a process to end", || self.ended());
        self.guest.close(self.id);
        output
    }

    /// Kills it and waits for it.
    #[track_caller]
    pub fn kill(self) -> Output {
        self.signal(Self::SIGKILL);
        self.wait()
    }
}

/// Requests that a thread in the guest repeats.
pub struct Loop<'a> {
    guest: &'a Guest,
    id: Id,
}

impl Loop<'_> {
    /// Ends the loop after its present round, and returns how each request fared.
    pub fn stop(self) -> Vec<lcd_guest::protocol::Tally> {
        reply!(self.guest, Request::StopLoop(self.id), Tally).expect("the loop is running")
    }
}
