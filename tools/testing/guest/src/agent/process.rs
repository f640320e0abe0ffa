// SPDX-License-Identifier: GPL-2.0

//! Shell commands.

use lcd_guest::protocol::Output;
use rustix::{
    fs::{memfd_create, MemfdFlags},
    process::{kill_process_group, Pid, Signal},
    termios::{tcgetattr, tcsetattr, OptionalActions},
};
use std::{
    fs::File,
    io,
    os::unix::{
        fs::FileExt,
        process::{CommandExt, ExitStatusExt},
    },
    process::{Child, Command, ExitStatus, Stdio},
};

/// A running command. Its output goes to files, not pipes, so that it never blocks and a daemon
/// that it leaves behind does not hold up its end.
pub struct Process {
    child: Child,
    stdout: File,
    stderr: File,
}

impl Process {
    pub fn spawn(command: &str) -> io::Result<Self> {
        let capture = || memfd_create("output", MemfdFlags::CLOEXEC).map(File::from);
        let (stdout, stderr) = (capture()?, capture()?);
        let child = Command::new("/bin/sh")
            .args(["-c", command])
            .stdin(Stdio::null())
            .stdout(stdout.try_clone()?)
            .stderr(stderr.try_clone()?)
            .process_group(0)
            .spawn()?;
        Ok(Self {
            child,
            stdout,
            stderr,
        })
    }

    pub fn signal(&self, number: i32) -> io::Result<()> {
        let signal = Signal::from_named_raw(number).ok_or(rustix::io::Errno::INVAL)?;
        Ok(kill_process_group(Pid::from_child(&self.child), signal)?)
    }

    pub fn wait(&mut self) -> io::Result<Output> {
        let status = self.child.wait()?;
        self.output(status)
    }

    pub fn try_wait(&mut self) -> io::Result<Option<Output>> {
        let status = self.child.try_wait()?;
        status.map(|status| self.output(status)).transpose()
    }

    fn output(&self, status: ExitStatus) -> io::Result<Output> {
        Ok(Output {
            status: status.code().unwrap_or(128 + status.signal().unwrap_or(0)),
            stdout: contents(&self.stdout)?,
            stderr: contents(&self.stderr)?,
        })
    }
}

fn contents(file: &File) -> io::Result<String> {
    let mut bytes = vec![0; file.metadata()?.len() as usize];
    file.read_exact_at(&mut bytes, 0)?;
    Ok(String::from_utf8_lossy(&bytes).into())
}

/// Runs a command with the UART as its terminal, then takes the UART back.
pub fn run_on_terminal(command: &str) -> io::Result<()> {
    let uart = crate::open_uart()?;
    let raw = tcgetattr(&uart)?;
    // When a terminal's session ends, the kernel hangs up its other openers. The session's leader
    // therefore stays alive, and only signals the end of the command.
    let mut session = Command::new("setsid")
        .args(["-c", "sh", "-c"])
        .arg("trap : INT QUIT; stty sane; sh -c \"$0\" 2>&1; exec sleep 9999999 2>&-")
        .arg(command)
        .stdin(uart.try_clone()?)
        .stdout(uart.try_clone()?)
        .stderr(Stdio::piped())
        .spawn()?;
    if let Some(mut alive) = session.stderr.take() {
        io::copy(&mut alive, &mut io::sink())?;
    }
    Ok(tcsetattr(&uart, OptionalActions::Drain, &raw)?)
}
