// SPDX-License-Identifier: GPL-2.0

//! A running board, and the requests that its agent takes.

use crate::{
    bench::{Bench, Shared},
    kernel::Kernel,
    log::{parse_console_line, Log},
    pins::{Change, Levels},
    qemu::Qemu,
};
use lcd_guest::{
    framing::encode,
    protocol::{fingerprint, Errno, Id, Outcome, Output, Reply, Request},
};
use serde_json::{json, Value};
use std::{
    cell::{Cell, RefCell},
    sync::Arc,
    thread,
    time::{Duration, Instant},
};
use tempfile::TempDir;

/// Long enough for any single step on a loaded machine.
const TIMEOUT: Duration = Duration::from_secs(120);
const POLL_PERIOD: Duration = Duration::from_millis(50);

/// Makes a request, and unwraps the given variant of [`Reply`].
macro_rules! reply {
    ($guest:expr, $request:expr, $variant:ident) => {
        $guest.request($request).map(|reply| match reply {
            Reply::$variant(value) => value,
            other => panic!("the agent answered {other:?}"),
        })
    };
}
pub(crate) use reply;

/// A running board. Dropping it makes the checks of [`Guest::finish`], and ends QEMU.
///
/// The agent's replies are read from the same trace as the pins. So when a call returns, the
/// simulators have seen all that the guest did before it replied.
pub struct Guest {
    pub(crate) kernel: Kernel,
    pub(crate) qemu: Qemu,
    pub(crate) shared: Arc<Shared>,
    pub(crate) log: RefCell<Log>,
    /// Once the agent has been told to end, how much of the console had been printed by then.
    pub(crate) halted_at: Cell<Option<usize>>,
    timeout: Cell<Duration>,
    _directory: TempDir,
}

impl Guest {
    #[track_caller]
    pub(crate) fn greet(kernel: Kernel, qemu: Qemu, shared: Arc<Shared>, files: TempDir) -> Self {
        let guest = Self {
            kernel,
            qemu,
            shared,
            log: RefCell::default(),
            halted_at: Cell::new(None),
            timeout: Cell::new(match kernel {
                // Its checkers make everything that much slower.
                Kernel::Debug => 5 * TIMEOUT,
                _ => TIMEOUT,
            }),
            _directory: files,
        };
        let hello = guest.receive("the guest to boot");
        assert!(
            matches!(hello, Ok(Reply::Hello { fingerprint: theirs }) if theirs == fingerprint()),
            "the guest's agent is out of date: {}",
            kernel.remedy()
        );
        guest
    }

    /// Sets how long each later request or wait may take. The default is two minutes, or ten on
    /// the debug kernel.
    pub fn set_timeout(&self, timeout: Duration) {
        self.timeout.set(timeout);
    }

    pub(crate) fn wait<T>(&self, check: impl FnMut(&mut Bench) -> Option<T>) -> Result<T, String> {
        self.shared.wait(self.timeout.get(), check)
    }

    #[track_caller]
    fn receive(&self, what: &str) -> Outcome {
        match self.wait(|bench| bench.message.take()) {
            Ok(Some(outcome)) => outcome,
            Ok(None) => panic!("waiting for {what}: the reply was garbled"),
            Err(reason) => panic!("waiting for {what}: {reason}"),
        }
    }

    /// Makes any request. The other methods are shorthands for this.
    #[track_caller]
    pub fn request(&self, request: Request) -> Outcome {
        assert!(self.halted_at.get().is_none(), "the guest has halted");
        self.qemu.send(encode(&request));
        self.receive(&match request {
            Request::Store { .. } | Request::Write { .. } => "a write".into(),
            Request::WriteFile(path, _) => format!("a write to {path}"),
            other => format!("{:.200}", format!("{other:?}")),
        })
    }

    pub(crate) fn close(&self, id: Id) {
        if !thread::panicking() && self.halted_at.get().is_none() {
            self.request(Request::Close(id)).expect("it is open");
        }
    }

    /// Waits until the simulators have seen all that the guest has done so far.
    #[track_caller]
    pub fn sync(&self) {
        self.sleep(Duration::ZERO);
    }

    /// Lets time pass by the guest's clock.
    #[track_caller]
    pub fn sleep(&self, duration: Duration) {
        self.request(Request::Sleep(duration)).expect("sleeping");
    }

    /// Calls `check` until it gives a value, for what has to be asked of the guest again and again.
    #[track_caller]
    pub fn poll<T>(&self, what: &str, mut check: impl FnMut() -> Option<T>) -> T {
        let (started, timeout) = (Instant::now(), self.timeout.get());
        loop {
            if let Some(value) = check() {
                return value;
            }
            let in_time = started.elapsed() < timeout;
            assert!(in_time, "waiting for {what}: {timeout:?} went by");
            self.sleep(POLL_PERIOD);
        }
    }

    /// Runs a shell command, however it may end.
    #[track_caller]
    pub fn run(&self, command: impl AsRef<str>) -> Output {
        reply!(self, Request::Run(command.as_ref().into()), Output).expect("starting a shell")
    }

    /// Runs a shell command that must succeed. Returns its output without the last line break.
    #[track_caller]
    pub fn sh(&self, command: impl AsRef<str>) -> String {
        let (command, output) = (command.as_ref(), self.run(&command));
        assert!(
            output.status == 0,
            "`{command}` ended with status {}:\n{}{}",
            output.status,
            output.stdout,
            output.stderr
        );
        without_last_break(output.stdout)
    }

    /// Reads a text file, without its last line break.
    pub fn read(&self, path: impl AsRef<str>) -> Result<String, Errno> {
        let bytes = self.read_bytes(path)?;
        Ok(without_last_break(String::from_utf8_lossy(&bytes).into()))
    }

    pub fn read_bytes(&self, path: impl AsRef<str>) -> Result<Vec<u8>, Errno> {
        reply!(self, Request::ReadFile(path.as_ref().into()), Data)
    }

    /// Opens a file, writes all of `data` and closes it. Outside /dev and /sys it may be new.
    pub fn write(&self, path: impl AsRef<str>, data: impl AsRef<[u8]>) -> Result<(), Errno> {
        let request = Request::WriteFile(path.as_ref().into(), data.as_ref().into());
        self.request(request).map(drop)
    }

    /// Whether there is a file, a directory or a device of this name.
    pub fn exists(&self, path: impl AsRef<str>) -> bool {
        self.run(format!("test -e '{}'", path.as_ref())).status == 0
    }

    /// Does the requests in turn, `rounds` times, with no UART traffic in between. Returns the
    /// time by the guest's clock, which under `-icount shift=0` counts its instructions.
    pub fn repeat(
        &self,
        requests: impl IntoIterator<Item = Request>,
        rounds: u32,
    ) -> Result<Duration, Errno> {
        let requests = requests.into_iter().collect();
        reply!(self, Request::Repeat { requests, rounds }, Elapsed)
    }

    /// Adds to the records what the kernel has logged since the last call.
    #[track_caller]
    pub(crate) fn fetch_log(&self) {
        let records = match self.halted_at.get() {
            None => reply!(self, Request::KernelLog, Log).expect("reading the kernel's log"),
            Some(start) => {
                let bench = self.shared.lock();
                self.halted_at.set(Some(bench.console.len()));
                let printed = String::from_utf8_lossy(&bench.console[start..]);
                // The kernel announces its halt as an emergency.
                let lines = printed.lines().filter(|line| !line.contains("] reboot: "));
                lines.filter_map(parse_console_line).collect()
            }
        };
        self.log.borrow_mut().records.extend(records);
    }

    /// Powers the board off, and returns when the kernel has shut its devices down and halted.
    /// Only the panels, the lines and the console can be looked at afterwards.
    #[track_caller]
    pub fn power_off(&self) {
        self.fetch_log();
        self.halted_at.set(Some(self.shared.lock().console.len()));
        self.qemu.send(encode(&Request::Run("poweroff -f".into())));
        self.wait_for_console("reboot: ");
    }

    /// All that has been printed on the UART: the kernel's warnings, and worse.
    pub fn console(&self) -> String {
        self.shared.lock().console_text()
    }

    #[track_caller]
    pub fn wait_for_console(&self, text: &str) {
        let printed = |bench: &mut Bench| memchr::memmem::find(&bench.console, text.as_bytes());
        if let Err(reason) = self.wait(printed) {
            panic!("waiting for {text:?} on the console: {reason}");
        }
    }

    /// The present level of every line.
    pub fn levels(&self) -> Levels {
        self.shared.lock().levels
    }

    /// Waits for the lines to meet a condition.
    #[track_caller]
    pub fn wait_for_levels(&self, what: &str, condition: impl Fn(&Levels) -> bool) {
        if let Err(reason) = self.wait(|bench| condition(&bench.levels).then_some(())) {
            panic!("waiting for {what}: {reason}");
        }
    }

    /// Returns, in order, the changes since the last call on all lines but the panels' buses.
    pub fn take_changes(&self) -> Vec<Change> {
        std::mem::take(&mut self.shared.lock().changes)
    }

    /// Runs a command of QEMU's monitor: `xp /4wx 0x10020000`, `qom-set sensor temperature 40000`.
    pub fn monitor(&self, command: &str) -> String {
        let printed = self.qmp("human-monitor-command", json!({ "command-line": command }));
        printed.as_str().unwrap_or_default().into()
    }

    /// Runs a QMP command, which must succeed, and returns its result.
    pub fn qmp(&self, command: &str, arguments: Value) -> Value {
        self.qemu.execute(command, arguments)
    }
}

fn without_last_break(mut text: String) -> String {
    if text.ends_with('\n') {
        text.pop();
    }
    text
}
