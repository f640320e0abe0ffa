// SPDX-License-Identifier: GPL-2.0

//! The messages. The agent sends [`Reply::Hello`] once, then one [`Outcome`] for each [`Request`].

use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, fmt, io, time::Duration};

/// A digest of this file, by which the rig notices an agent that was built from another version.
pub fn fingerprint() -> u32 {
    let fold = |sum: u32, &byte: &u8| sum.wrapping_mul(31).wrapping_add(byte.into());
    include_bytes!("protocol.rs").iter().fold(0, fold)
}

/// Names something that the agent holds: a file, a card, a mapping, a process or a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Id(pub u32);

/// An error number from the guest's kernel.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Errno(pub i32);

impl Errno {
    pub const EPERM: Self = Self(1);
    pub const ENOENT: Self = Self(2);
    pub const EINTR: Self = Self(4);
    pub const EIO: Self = Self(5);
    pub const EBADF: Self = Self(9);
    pub const EAGAIN: Self = Self(11);
    pub const ENOMEM: Self = Self(12);
    pub const EACCES: Self = Self(13);
    pub const EFAULT: Self = Self(14);
    pub const EBUSY: Self = Self(16);
    pub const ENODEV: Self = Self(19);
    pub const EINVAL: Self = Self(22);
    pub const ENOSPC: Self = Self(28);
    pub const ERANGE: Self = Self(34);
    pub const EOPNOTSUPP: Self = Self(95);
    pub const ETIMEDOUT: Self = Self(110);
}

impl fmt::Debug for Errno {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", io::Error::from_raw_os_error(self.0))
    }
}

impl From<io::Error> for Errno {
    fn from(error: io::Error) -> Self {
        error.raw_os_error().map_or(Self::EIO, Self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Access {
    Read,
    Write,
    ReadWrite,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Request {
    Sleep(Duration),
    /// Fetches the kernel's log records since the last such request.
    KernelLog,

    /// Runs a shell command to its end.
    Run(String),
    /// Starts a shell command in a process group of its own.
    Spawn(String),
    Signal {
        process: Id,
        signal: i32,
    },
    /// Collects a process, or fails with `EAGAIN` if it is still running.
    Collect(Id),
    /// Gives the UART to an interactive shell command. The reply comes when it has ended.
    Terminal(String),

    ReadFile(String),
    /// Opens or creates a file, writes all of the data and closes it.
    WriteFile(String, Vec<u8>),
    Open(String, Access),
    /// One `write`, or `pwrite` if there is an offset.
    Write {
        file: Id,
        offset: Option<u64>,
        data: Vec<u8>,
    },
    /// One `pread`.
    Read {
        file: Id,
        offset: u64,
        length: u32,
    },
    Ioctl {
        file: Id,
        number: u32,
        argument: IoctlArgument,
    },
    /// Maps the start of a file, shared and writable.
    Map {
        file: Id,
        length: u32,
    },
    /// Stores into a mapping. What would be `SIGBUS` is reported as `EFAULT`.
    Store {
        mapping: Id,
        offset: u32,
        data: Vec<u8>,
    },
    /// Closes a file or card, or removes a mapping.
    Close(Id),

    /// Opens the first card whose DRM driver or parent device has this name.
    OpenCard(String),
    Card(Id, CardRequest),

    /// Does the requests in turn, `rounds` times or up to the first error, and reports the time.
    Repeat {
        requests: Vec<Request>,
        rounds: u32,
    },
    /// Does the requests over and over on another thread, whatever their outcomes.
    StartLoop(Vec<Request>),
    StopLoop(Id),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum IoctlArgument {
    Value(u32),
    /// A structure without pointers, which the reply returns as the kernel left it.
    Structure(Vec<u8>),
}

/// A rectangle that includes its first corner and excludes its second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Clip {
    pub x1: i32,
    pub y1: i32,
    pub x2: i32,
    pub y2: i32,
}

impl Clip {
    pub fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self {
            x1: x,
            y1: y,
            x2: x + width,
            y2: y + height,
        }
    }
}

/// The arguments of `DRM_IOCTL_MODE_ADDFB2` for one plane. The agent passes them on unchecked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Layout {
    pub width: u32,
    pub height: u32,
    pub fourcc: u32,
    pub pitch: u32,
    pub offset: u32,
    pub modifier: Option<u64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum CardRequest {
    Describe,
    CreateDumb {
        width: u32,
        height: u32,
        bpp: u32,
    },
    /// Makes a dma-buf with udmabuf and imports it through PRIME.
    Import {
        length: u32,
    },
    CloseBuffer {
        handle: u32,
    },
    AddFramebuffer {
        handle: u32,
        layout: Layout,
    },
    RemoveFramebuffer(u32),
    /// Sets the first mode, showing the frame buffer from `origin` on.
    SetCrtc {
        framebuffer: u32,
        origin: (u32, u32),
    },
    Disable,
    Dpms {
        on: bool,
    },
    /// Flips and waits for the event.
    Flip(u32),
    /// Coordinates are cut to the 16 bits that the call has room for.
    Dirty {
        framebuffer: u32,
        clips: Vec<Clip>,
    },
    /// A blocking atomic commit of the first mode and the frame buffer. `overrides` replace or add
    /// properties of the plane, the CRTC or the connector, by name. `connector CRTC_ID` leaves the
    /// plane's as it is.
    Commit {
        framebuffer: u32,
        damage: Vec<Clip>,
        overrides: Vec<(String, u64)>,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    Hello {
        fingerprint: u32,
    },
    Done,
    Id(Id),
    Number(u32),
    Data(Vec<u8>),
    Output(Output),
    Log(Vec<LogRecord>),
    Card(CardInfo),
    Buffer {
        handle: u32,
        pitch: u32,
        mapping: Id,
    },
    Flipped(FlipEvent),
    Elapsed(Duration),
    Tally(Vec<Tally>),
}

pub type Outcome = Result<Reply, Errno>;

/// How a shell command ended.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Output {
    /// The exit code, or 128 plus the signal that ended it.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LogRecord {
    /// 0 is an emergency, 3 an error, 4 a warning, 7 for debugging.
    pub level: u8,
    pub since_boot: Duration,
    pub text: String,
}

/// How one request of a loop fared.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    pub successes: u64,
    pub failures: BTreeMap<Errno, u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FlipEvent {
    pub sequence: u32,
    pub timestamp: Duration,
}

/// A card, and the details of its first connector and plane.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CardInfo {
    pub path: String,
    pub driver: String,
    pub planes: usize,
    pub crtcs: usize,
    pub encoders: usize,
    pub connectors: usize,
    /// As libdrm spells it: `SPI`, `DPI`, `Unknown`.
    pub connector_type: String,
    pub connected: bool,
    pub size_mm: (u32, u32),
    pub modes: Vec<Mode>,
    pub fourccs: Vec<u32>,
    /// The present values of the connector's, the CRTC's and the plane's properties.
    pub properties: BTreeMap<String, u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mode {
    pub width: u32,
    pub height: u32,
    pub refresh_hz: u32,
    pub clock_khz: u32,
    /// Start of sync, end of sync and total.
    pub horizontal: (u16, u16, u16),
    pub vertical: (u16, u16, u16),
    pub flags: u32,
}
