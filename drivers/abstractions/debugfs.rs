// SPDX-License-Identifier: GPL-2.0

//! Counters in debugfs.
//!
//! The files of `kernel::debugfs` name no owner, so one that is still open when its module is
//! unloaded would call into freed code. And debugfs's own files for numbers read 64 bits in two halves
//! on a 32-bit machine.
//!
//! C header: `include/linux/debugfs.h`

use kernel::{
    prelude::*,
    sync::{
        atomic::Atomic,
        Arc, //
    }, //
};

use crate::Scope;

/// Numbers that debugfs shows.
pub trait CounterSet: Send + Sync {
    /// Calls `visit` with each file's name and value.
    fn each<'a>(&'a self, visit: &mut dyn FnMut(&CStr, &'a Atomic<u64>));
}

/// Creates the directory `name`, with a read-only file per counter, until the device is unbound.
#[cfg_attr(not(CONFIG_DEBUG_FS), expect(unused_variables))]
pub fn publish(scope: &mut Scope<'_>, name: &CStr, counters: Arc<dyn CounterSet>) -> Result {
    #[cfg(CONFIG_DEBUG_FS)]
    scope.keep(directory::Directory::new(name, counters))?;
    Ok(())
}

#[cfg(CONFIG_DEBUG_FS)]
mod directory {
    use kernel::sync::atomic::Relaxed;

    use super::*;
    use crate::bindings::{
        self as c,
        table,
        Table, //
    };

    /// # Invariants
    ///
    /// `raw` is a directory or an error pointer, either of which every debugfs call accepts.
    pub(super) struct Directory {
        raw: *mut c::dentry,
        _counters: Arc<dyn CounterSet>,
    }

    // SAFETY: The directory may be removed from any thread.
    unsafe impl Send for Directory {}
    // SAFETY: A shared reference gives no access to it.
    unsafe impl Sync for Directory {}

    impl crate::Managed for Directory {}

    impl Directory {
        pub(super) fn new(name: &CStr, counters: Arc<dyn CounterSet>) -> Self {
            // SAFETY: The string is valid, and a null parent is the root.
            let raw = unsafe { c::debugfs_create_dir(name.as_char_ptr(), core::ptr::null_mut()) };
            counters.each(&mut |name, value| {
                let (name, value) = (name.as_char_ptr(), value.as_ptr().cast());
                // SAFETY: The value lives as long as the counters, which outlast the directory.
                // `debugfs_attr_read()` guards against removal itself, as this call requires.
                unsafe { c::debugfs_create_file_unsafe(name, 0o444, raw, value, &OPERATIONS.0) };
            });
            Self {
                raw,
                _counters: counters,
            }
        }
    }

    impl Drop for Directory {
        fn drop(&mut self) {
            // SAFETY: The directory is ours. This waits for reads that are running.
            unsafe { c::debugfs_remove(self.raw) };
        }
    }

    /// # Safety
    ///
    /// Only for debugfs, as the getter of a counter's file that has not been removed.
    unsafe extern "C" fn get(counter: *mut c_void, value: *mut u64) -> c_int {
        // SAFETY: The file's data is a counter, which is only ever accessed atomically.
        let counter = unsafe { Atomic::<u64>::from_ptr(counter.cast()) };
        // SAFETY: debugfs passes a place for the answer.
        unsafe { value.write(counter.load(Relaxed)) };
        0
    }

    /// # Safety
    ///
    /// Only for debugfs, as part of [`OPERATIONS`].
    unsafe extern "C" fn open(inode: *mut c::inode, file: *mut c::file) -> c_int {
        // SAFETY: The arguments are the callback's own, and the format takes one 64-bit number.
        unsafe { c::simple_attr_open(inode, file, Some(get), None, c"%llu\n".as_char_ptr()) }
    }

    static OPERATIONS: Table<c::file_operations> = table!(c::file_operations {
        owner: crate::OWNER.cast(),
        open: Some(open),
        read: Some(c::debugfs_attr_read),
        release: Some(c::simple_attr_release),
    });
}
