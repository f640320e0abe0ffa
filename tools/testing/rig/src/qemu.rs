// SPDX-License-Identifier: GPL-2.0

//! The emulator's process: its UART's input, its trace and its monitor.

use crate::{bench::Shared, machine::Machine, trace};
use serde_json::{json, Value};
use std::{
    ffi::OsString,
    io::{BufRead, BufReader, Read, Write},
    os::unix::net::UnixStream,
    path::PathBuf,
    process::{Child, ChildStderr, Command, Stdio},
    sync::{mpsc, Arc},
    thread,
    time::Duration,
};

const PIPE_BYTES: usize = 1 << 20;

/// QEMU writes each line of the trace by itself. Waking up for each would halve its speed.
const BATCHING_PAUSE: Duration = Duration::from_millis(1);

/// A QEMU that hangs must not hold up the report of a failure for ever.
const MONITOR_TIMEOUT: Duration = Duration::from_secs(120);

pub struct Qemu {
    child: Child,
    uart: mpsc::Sender<Vec<u8>>,
    monitor: PathBuf,
}

impl Qemu {
    /// Starts QEMU, and a thread that feeds its trace to `shared`.
    pub fn start(
        program: &str,
        arguments: &[OsString],
        monitor: PathBuf,
        machine: Box<dyn Machine>,
        shared: Arc<Shared>,
    ) -> Self {
        let mut command = Command::new("setpriv");
        command
            .args(["--pdeathsig", "KILL", program])
            .args(["-nodefaults", "-display", "none", "-no-reboot"])
            .args(["-chardev", "stdio,id=uart,signal=off"])
            .args(["-serial", "chardev:uart", "-trace", trace::TRACE_POINT])
            .arg("-qmp")
            .arg(format!("unix:{},server=on,wait=off", monitor.display()))
            .args(arguments)
            .stdin(Stdio::piped())
            // The UART's output is taken from the trace, where it is in order with the pins.
            .stdout(Stdio::null())
            .stderr(Stdio::piped());

        // The death signal comes when the parent thread ends, so that must be the longest-lived.
        let (started, child) = mpsc::channel();
        thread::spawn(move || {
            let mut child = command.spawn().expect("setpriv is in the build root");
            let trace = child.stderr.take().expect("it is piped");
            started.send(child).expect("the starter is waiting");
            follow(trace, machine, &shared);
        });
        let mut child = child.recv().expect("QEMU can be started");

        // A guest that hangs stops reading, which must not block whoever is timing it.
        let mut input = child.stdin.take().expect("it is piped");
        let (uart, queue) = mpsc::channel::<Vec<u8>>();
        thread::spawn(move || queue.iter().try_for_each(|bytes| input.write_all(&bytes)));

        Self {
            child,
            uart,
            monitor,
        }
    }

    /// Queues bytes for the guest's UART. If QEMU has ended, waiting for the reply reports it.
    pub fn send(&self, bytes: Vec<u8>) {
        self.uart.send(bytes).ok();
    }

    /// Runs a QMP command and returns its result.
    pub fn execute(&self, command: &str, arguments: Value) -> Value {
        let socket = UnixStream::connect(&self.monitor).expect("QEMU's monitor is listening");
        socket
            .set_read_timeout(Some(MONITOR_TIMEOUT))
            .expect("the time-out is not zero");
        let mut messages = BufReader::new(&socket).lines().map(|line| {
            let line = line.expect("QEMU's monitor stays open");
            serde_json::from_str::<Value>(&line).expect("QEMU's monitor speaks JSON")
        });
        let mut call = |request: Value| {
            writeln!(&socket, "{request}").expect("QEMU's monitor stays open");
            let answer = messages.find(|m| m.get("return").or(m.get("error")).is_some());
            let answer = answer.expect("QEMU's monitor answers");
            let result = answer.get("return").cloned();
            result.unwrap_or_else(|| panic!("QEMU refused {request}: {answer}"))
        };
        call(json!({ "execute": "qmp_capabilities" }));
        call(json!({ "execute": command, "arguments": arguments }))
    }
}

impl Drop for Qemu {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

/// Decodes the trace until QEMU ends.
fn follow(mut pipe: ChildStderr, mut machine: Box<dyn Machine>, shared: &Shared) {
    let _ended = shared.end_on_drop();
    // A smaller pipe is only slower.
    rustix::pipe::fcntl_setpipe_size(&pipe, PIPE_BYTES).ok();
    let mut buffer = vec![0; PIPE_BYTES];
    let mut filled = 0;
    while let Ok(count @ 1..) = pipe.read(&mut buffer[filled..]) {
        filled += count;
        let mut start = 0;
        shared.update(|bench| {
            for end in memchr::memchr_iter(b'\n', &buffer[..filled]) {
                let line = &buffer[start..end];
                start = end + 1;
                match trace::parse(line) {
                    Some((address, value)) => {
                        if let Some(event) = machine.decode(address, value) {
                            bench.deliver(event);
                        }
                    }
                    None => bench.note_from_qemu(line),
                }
            }
        });
        buffer.copy_within(start..filled, 0);
        filled -= start;
        if count < PIPE_BYTES / 32 {
            thread::sleep(BATCHING_PAUSE);
        }
    }
}
