// SPDX-License-Identifier: GPL-2.0

//! Asks kmemleak.

use lcd_rig::Guest;
use std::time::Duration;

const KMEMLEAK: &str = "/sys/kernel/debug/kmemleak";

/// The slab allocator's per-CPU arrays keep pointers to objects that they have handed out, which hides
/// the latest leaks. A cache with red zones has no such arrays.
pub const KERNEL_ARGUMENTS: &str = "slab_debug=Z";

/// How a backtrace names the module of `tools/testing/fixtures/leak.c`, which loses memory.
const BAIT: &str = "[leak]";

/// Scans until a leak that is made now is reported, and fails if any other is. An object is reported
/// only once it is five seconds old and two scans found it unchanged, so earlier leaks show by then.
#[track_caller]
pub fn assert_none(guest: &Guest) {
    guest.allow_log("new suspected memory leaks");
    assert!(guest.sh("cat /proc/cmdline").contains(KERNEL_ARGUMENTS));
    guest.sh("modprobe leak");
    let report = guest.poll("kmemleak to find the bait", || {
        guest.sleep(Duration::from_secs(5));
        guest.write(KMEMLEAK, "scan").unwrap();
        let report = guest.read(KMEMLEAK).unwrap();
        report.contains(BAIT).then_some(report)
    });
    let objects = report.split("unreferenced object").skip(1);
    let leaks: String = objects.filter(|object| !object.contains(BAIT)).collect();
    assert!(leaks.is_empty(), "kmemleak reports:\n{leaks}");
}
