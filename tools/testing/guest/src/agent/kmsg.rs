// SPDX-License-Identifier: GPL-2.0

//! Follows the kernel's log.

use lcd_guest::protocol::LogRecord;
use std::{
    fs::File,
    io::{self, ErrorKind, Read},
    os::unix::fs::OpenOptionsExt,
    time::Duration,
};

pub struct KernelLog(File);

impl KernelLog {
    /// Opens the log at its end. The rig has seen the warnings of the boot on the console.
    pub fn open() -> io::Result<Self> {
        let mut file = File::options()
            .read(true)
            .custom_flags(libc::O_NONBLOCK)
            .open("/dev/kmsg")?;
        io::Seek::seek(&mut file, io::SeekFrom::End(0))?;
        Ok(Self(file))
    }

    /// Returns the records since the last call. Lost records show as an error of their own.
    pub fn read_new(&self) -> io::Result<Vec<LogRecord>> {
        let mut records = Vec::new();
        let mut buffer = [0; 8192];
        loop {
            match (&self.0).read(&mut buffer) {
                Ok(length) => records.extend(parse(&String::from_utf8_lossy(&buffer[..length]))),
                Err(error) if error.kind() == ErrorKind::WouldBlock => return Ok(records),
                Err(error) if error.kind() == ErrorKind::BrokenPipe => records.push(LogRecord {
                    level: 3,
                    since_boot: Duration::ZERO,
                    text: "lcd-guest: the kernel's log overflowed".into(),
                }),
                Err(error) => return Err(error),
            }
        }
    }
}

/// Parses `PRIORITY,SEQUENCE,MICROSECONDS,...;TEXT`.
fn parse(record: &str) -> Option<LogRecord> {
    let (header, text) = record.lines().next()?.split_once(';')?;
    let mut fields = header.split(',').map(str::parse::<u64>);
    Some(LogRecord {
        level: (fields.next()?.ok()? % 8) as u8,
        since_boot: Duration::from_micros(fields.nth(1)?.ok()?),
        text: text.into(),
    })
}
