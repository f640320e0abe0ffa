// SPDX-License-Identifier: GPL-2.0

//! What binding a device allocates and keeps, from the slab allocator's trace points.

use crate::{guest::Guest, panel::Panel};

/// Prints the size and the caller of each allocation in the trace that was not freed.
const SURVIVORS: &str = r#"{
    for (i = 1; i <= NF; i++) if (split($i, pair, "=") == 2) field[pair[1]] = pair[2]
    if (/bytes_alloc=/) live[field["ptr"]] = field["bytes_alloc"] " " field["call_site"]
    else if (/free: /) delete live[field["ptr"]]
} END { for (address in live) print live[address] }"#;

/// Bytes as the allocator rounds them up. The pages of frame buffers are not slab memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Memory {
    /// All that Rust code allocates, and the card: the DRM device, plane, CRTC and connector.
    pub own: u64,
    /// What the kernel allocates for it: DRM's properties and states, fbdev, GPIO descriptors, and
    /// the files in sysfs, debugfs and /dev.
    pub kernel: u64,
}

impl Memory {
    /// Unbinds the panel, and watches it being bound again.
    #[track_caller]
    pub fn of(guest: &Guest, panel: &Panel<'_>) -> Self {
        let driver = guest.sh(format!("realpath {}", panel.path("driver")));
        let device = &panel.device;
        let survivors = guest.sh(format!(
            "set -e; cd /sys/kernel; [ -e tracing/trace ] || mount -t tracefs none tracing
             cd tracing; echo {device} >{driver}/unbind
             echo 0 >tracing_on; echo 0 >options/hash-ptr; echo 0 >options/context-info; : >trace
             echo kmalloc kfree kmem_cache_alloc kmem_cache_free >set_event
             echo 1 >tracing_on; echo {device} >{driver}/bind; echo 0 >tracing_on; : >set_event
             grep -qx 'overrun: 0' per_cpu/cpu0/stats; awk '{SURVIVORS}' trace"
        ));
        let mut memory = Self::default();
        for line in survivors.lines() {
            let (bytes, caller) = line.split_once(' ').expect("each line has two words");
            // Rust allocates through `krealloc`. C's few uses of it are counted against us.
            let is_own = ["krealloc", "_R", "drm_dev_alloc"].map(|part| caller.contains(part));
            *match is_own.contains(&true) {
                true => &mut memory.own,
                false => &mut memory.kernel,
            } += bytes.parse::<u64>().expect("the size is a number");
        }
        memory
    }
}
