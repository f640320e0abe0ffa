// SPDX-License-Identifier: GPL-2.0

//! Leaves the console and the pictures of a failed test in `build/failures/TEST/`.

use crate::{
    guest::Guest,
    kernel::{checkout, Kernel},
    socket::Socket,
};
use lcd_guest::protocol::LogRecord;
use lcd_sim::render;
use serde_json::json;
use std::{
    cell::Cell,
    env, fs, io,
    panic::{catch_unwind, AssertUnwindSafe},
    path::{Path, PathBuf},
    thread,
    time::Duration,
};

const CONSOLE_LINES_IN_REPORT: usize = 80;
const LAST_REQUEST_TIMEOUT: Duration = Duration::from_secs(30);

thread_local! {
    /// How many of this test's boards have reported a failure.
    static REPORTS: Cell<u32> = const { Cell::new(0) };
}

/// Rust names each test's thread after it, and the shell's harness sets a variable. Any other program
/// goes by its own name.
fn test_name() -> String {
    let of_thread = thread::current()
        .name()
        .filter(|name| *name != "main")
        .map(String::from);
    let of_program = || Some(env::current_exe().ok()?.file_name()?.to_str()?.into());
    let name = of_thread.or_else(|| env::var("RUST_LCD_TEST").ok());
    name.or_else(of_program)
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| "unnamed".into())
}

fn folder_in_checkout() -> PathBuf {
    Path::new("build/failures").join(test_name())
}

/// Where a failure of the running test leaves its files.
pub fn failure_folder() -> PathBuf {
    checkout().join(folder_in_checkout())
}

/// Prints what may explain a failure, and saves the rest. This runs during a panic, so it must not
/// let a second one escape.
pub(crate) fn report(guest: &Guest) {
    print_summary(guest);
    let mut folder = folder_in_checkout();
    REPORTS.set(REPORTS.get() + 1);
    if REPORTS.get() > 1 {
        folder.push(format!("board-{}", REPORTS.get()));
    }
    let saved = catch_unwind(AssertUnwindSafe(|| save(guest, &checkout().join(&folder))));
    let (test, folder) = (test_name(), folder.display());
    match saved {
        Ok(Ok(())) => eprintln!("{test} failed. Its console log and pictures are in {folder}/"),
        Ok(Err(error)) => eprintln!("{test} failed, and {folder}/ cannot be written: {error}"),
        Err(_) => {
            eprintln!("{test} failed. Its console log is in {folder}/, but the board gave no more.")
        }
    }
}

fn print_summary(guest: &Guest) {
    let bench = guest.shared.lock();
    let console = bench.console_text();
    let lines: Vec<_> = console.lines().collect();
    let recent = &lines[lines.len().saturating_sub(CONSOLE_LINES_IN_REPORT)..];
    eprintln!("The console ends:\n{}\n{}", recent.join("\n"), bench.notes);
    for complaint in bench.sockets.iter().flat_map(Socket::complaints) {
        eprintln!("{complaint}");
    }
}

fn save(guest: &Guest, folder: &Path) -> io::Result<()> {
    // An earlier run's pictures must not pass for this one's.
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder)?;
    let bench = guest.shared.lock();
    fs::write(folder.join("console.log"), bench.console_text())?;
    for (index, socket) in bench.sockets.iter().enumerate() {
        let name = format!("{index}-{}.png", socket.module.name);
        render::save_png(&*socket.sim, folder.join(name))?;
    }
    let (has_ended, has_panicked) = (bench.ended, bench.panicked);
    drop(bench);
    // The TFT's glass is the emulated screen, which only this board drives.
    if guest.kernel == Kernel::Armv7 && !has_ended {
        let path = folder.join("screen.png");
        guest.qmp("screendump", json!({ "filename": path, "format": "png" }));
    }
    // The console has only warnings, and lags behind. This comes last, because the guest may hang.
    if !has_ended && !has_panicked {
        guest.set_timeout(LAST_REQUEST_TIMEOUT);
        guest.fetch_log();
        let line = |it: &LogRecord| {
            format!(
                "<{}>[{:12.6}] {}\n",
                it.level,
                it.since_boot.as_secs_f64(),
                it.text
            )
        };
        let text = String::from_iter(guest.log.borrow().records.iter().map(line));
        fs::write(folder.join("kernel.log"), text)?;
    }
    Ok(())
}
