// SPDX-License-Identifier: GPL-2.0

//! The rig's agent: runs in the emulated board and carries out requests that arrive on the UART.

#![deny(unsafe_code)]

mod card;
mod dispatch;
mod kmsg;
mod process;
#[expect(unsafe_code, reason = "mmap and ioctl have no safe form")]
mod sys;

use dispatch::Agent;
use lcd_guest::{
    framing::{encode, Decoder, Received},
    protocol::{fingerprint, Errno, Outcome, Reply},
};
use rustix::{
    fs::{Mode, OFlags},
    termios::{self, OptionalActions},
};
use std::{
    fs::File,
    io::{self, BufReader, Read, Write},
    sync::Arc,
};

/// Both emulated boards have their first PL011 here.
const UART: &str = "/dev/ttyAMA0";

/// Opens the UART for binary data, and not as a controlling terminal.
fn open_uart() -> io::Result<File> {
    let uart = rustix::fs::open(
        UART,
        OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC,
        Mode::empty(),
    )?;
    let mut settings = termios::tcgetattr(&uart)?;
    settings.make_raw();
    termios::tcsetattr(&uart, OptionalActions::Now, &settings)?;
    Ok(uart.into())
}

fn main() -> io::Result<()> {
    let uart = open_uart()?;
    let send = |outcome: Outcome| (&uart).write_all(&encode(&outcome));
    let agent = Arc::new(Agent::new()?);
    send(Ok(Reply::Hello {
        fingerprint: fingerprint(),
    }))?;

    let mut decoder = Decoder::default();
    for byte in BufReader::new(&uart).bytes() {
        match decoder.push(byte?) {
            Some(Received::Message(request)) => send(agent.handle(&request))?,
            Some(Received::Garbled) => send(Err(Errno::EIO))?,
            Some(Received::Console(_)) | None => {}
        }
    }
    Ok(())
}
