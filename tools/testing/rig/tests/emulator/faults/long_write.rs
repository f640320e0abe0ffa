// SPDX-License-Identifier: GPL-2.0

//! One write of 100 MB to `/dev/lcd`.

use super::rack;
use lcd_rig::{Board, Guest, Panel, Process};
use std::time::Duration;

/// Bytes that all show glyph 0, and then this.
const BYTES: u64 = 100_000_000;
const ENDING: &str = "the end";

/// The kernel's own memory, in KiB. The program's buffer is no part of it.
fn kernel_kib(guest: &Guest) -> i64 {
    let table = guest.read("/proc/meminfo").unwrap();
    let field = |name: &str| -> i64 {
        let line = table.lines().find(|line| line.starts_with(name)).unwrap();
        line.split_whitespace().nth(1).unwrap().parse().unwrap()
    };
    field("MemTotal:") - field("MemFree:") - field("AnonPages:") - field("Cached:")
}

/// Starts the write, and returns once the driver is at work on it.
fn start<'a>(guest: &'a Guest, lcd: &Panel) -> Process<'a> {
    guest.write("/dev/lcd", "\x0cidle").unwrap();
    let writer = guest.spawn(format!(
        "exec dd if=/tmp/long of=/dev/lcd bs={}",
        BYTES + 99
    ));
    guest.poll("the write to begin", || {
        (!lcd.get("text").starts_with("idle ")).then_some(())
    });
    writer
}

#[test]
fn a_long_write_is_bounded_and_yields_to_signals_and_unbinding() {
    let guest = rack::fit(Board::stock(), rack::modules().into_iter().skip(3)).boot();
    let lcd = guest.panel(0);
    guest.set_timeout(Duration::from_secs(600));
    guest.sh(format!(
        "truncate -s {BYTES} /tmp/long && printf '\\f{ENDING}' >>/tmp/long"
    ));

    let idle_kib = kernel_kib(&guest);
    let (before, writer) = (lcd.traffic(), start(&guest, &lcd));
    // Only during the write: while the program's buffer is being freed, it looks like the kernel's.
    let mut samples = Vec::new();
    guest.poll("the write to end", || {
        let kib = kernel_kib(&guest);
        let has_ended = lcd.get("text").contains(ENDING);
        samples.extend((!has_ended).then_some(kib));
        has_ended.then_some(())
    });
    let output = writer.wait();
    let most_kib = samples.into_iter().max().expect("the write takes a while");
    assert!(output.stderr.contains("0+1 records out"), "{output:?}");
    assert!(
        most_kib < idle_kib + 8192,
        "{idle_kib} KiB grew to {most_kib}"
    );
    lcd.wait_for_text(&[ENDING, ""]);
    let sent = lcd.traffic() - before;
    assert!(sent.bytes < 200, "only the last screen is sent: {sent:?}");

    // A second writer waits its turn, and can be interrupted as well.
    let writer = start(&guest, &lcd);
    let second = guest.spawn("echo second >/dev/lcd");
    guest.sleep(Duration::from_millis(200));
    for process in [second, writer] {
        process.signal(Process::SIGTERM);
        assert_eq!(process.wait().status, 128 + Process::SIGTERM);
    }
    assert!(!lcd.get("text").contains(ENDING), "it went on to the end");

    // The call returns short, and the program's next one fails.
    let writer = start(&guest, &lcd);
    lcd.unbind().unwrap();
    let output = writer.wait();
    assert!(output.stderr.contains("No such device"), "{output:?}");
}
