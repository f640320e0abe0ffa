// SPDX-License-Identifier: GPL-2.0

//! The open files of a device, which take turns to write and may outlive the hardware.

use kernel::{
    bindings,
    error::from_result,
    iov::IovIterSource,
    new_condvar,
    new_mutex,
    prelude::*,
    sync::{
        Arc,
        ArcBorrow,
        CondVar,
        Mutex, //
    },
    types::{
        ForeignOwnable,
        Opaque, //
    }, //
};

use super::sink::{
    try_briefly,
    FileId,
    Sink,
    WriteMode, //
};
use crate::{
    bindings::{
        table,
        Table, //
    },
    clock, //
};

/// The most that is copied from user space at a time.
const CHUNK_BYTES: usize = 4096;

struct State {
    /// `None` once the device is unbound. The true lifetime is that of the binding.
    sink: Option<KBox<dyn Sink>>,
    /// Whether a write is under way. The lock itself is not held while user memory is read, since
    /// a page fault can take any time and must not hold up unbinding.
    writing: bool,
}

/// What the open files share with the registration.
#[pin_data]
pub(super) struct Endpoint {
    #[pin]
    state: Mutex<State>,
    #[pin]
    idle: CondVar,
}

/// What the misc core hands to `open`.
#[repr(C)]
#[pin_data]
pub(super) struct Entry {
    #[pin]
    pub(super) raw: Opaque<bindings::miscdevice>,
    pub(super) endpoint: Arc<Endpoint>,
}

impl Endpoint {
    /// Makes one that has no sink yet.
    pub(super) fn new() -> Result<Arc<Self>> {
        let endpoint = pin_init!(Self {
            state <- new_mutex!(State { sink: None, writing: false }),
            idle <- new_condvar!(),
        });
        Arc::pin_init(endpoint, GFP_KERNEL)
    }

    /// Replaces the sink, once no call of it is under way.
    pub(super) fn set_sink(&self, sink: Option<KBox<dyn Sink>>) {
        self.state.lock().sink = sink;
    }

    fn with_sink<R>(&self, action: impl FnOnce(&mut dyn Sink) -> R) -> Result<R> {
        let mut state = self.state.lock();
        Ok(action(&mut **state.sink.as_mut().ok_or(ENODEV)?))
    }

    /// Waits until no other write is under way, and starts one.
    fn take_turn(&self, mode: WriteMode) -> Result {
        let mut state = match mode {
            WriteMode::Blocking => self.state.lock(),
            WriteMode::NonBlocking => {
                try_briefly(|| self.state.try_lock().filter(|it| !it.writing))?
            }
        };
        while state.writing {
            if self.idle.wait_interruptible(&mut state) {
                return Err(ERESTARTSYS);
            }
        }
        state.writing = true;
        Ok(())
    }

    fn write(
        &self,
        file: FileId,
        source: &mut IovIterSource<'_>,
        mode: WriteMode,
    ) -> Result<usize> {
        let mut buffer = KVec::from_elem(0, source.len().min(CHUNK_BYTES), GFP_KERNEL)?;
        self.take_turn(mode)?;
        let mut written = 0;
        let result = loop {
            if source.is_empty() {
                break Ok(());
            }
            if written > 0 && current!().signal_pending() {
                break Err(EINTR);
            }
            let count = source.copy_from_iter(&mut buffer);
            let Some(chunk) = buffer.get(..count).filter(|chunk| !chunk.is_empty()) else {
                break Err(EFAULT);
            };
            if let Err(error) | Ok(Err(error)) =
                self.with_sink(|sink| sink.write(file, chunk, mode))
            {
                break Err(error);
            }
            written += count;
            clock::relax();
        };
        let result = result.and(self.with_sink(|sink| sink.flush(mode)));

        self.state.lock().writing = false;
        self.idle.notify_all();
        match result {
            Err(error) if written == 0 => Err(error),
            _ => Ok(written),
        }
    }
}

/// This takes no lock of the device's. The misc core holds one lock for all its devices meanwhile, so
/// a stuck bus would keep them all from being opened.
///
/// # Safety
///
/// Only for the VFS, as part of [`OPERATIONS`].
unsafe extern "C" fn open(inode: *mut bindings::inode, file: *mut bindings::file) -> c_int {
    // SAFETY: The file is valid, and nothing else can use it before it is open.
    let (mode, entry) = unsafe { ((*file).f_mode, (*file).private_data) };
    // SAFETY: The misc core points `private_data` at the `miscdevice`, which is the first field of
    // an `Entry`, and holds off deregistration until this returns.
    let endpoint = unsafe { &(*entry.cast::<Entry>()).endpoint };
    from_result(|| {
        if mode & crate::bindings::LCD_FMODE_READ != 0 {
            return Err(EPERM);
        }
        // SAFETY: The file is valid and not yet shared. `release` takes the reference back.
        unsafe { (*file).private_data = endpoint.clone().into_foreign() };
        // SAFETY: Both are valid. It cannot fail.
        Ok(unsafe { bindings::stream_open(inode, file) })
    })
}

/// # Safety
///
/// Only for the VFS, as part of [`OPERATIONS`].
unsafe extern "C" fn write_iter(
    request: *mut bindings::kiocb,
    source: *mut bindings::iov_iter,
) -> isize {
    // SAFETY: The request is valid for the call.
    let file = unsafe { (*request).ki_filp };
    // SAFETY: `open` stored an `Arc<Endpoint>` there, and `release` cannot run during a write.
    let endpoint: ArcBorrow<'_, Endpoint> = unsafe { Arc::borrow((*file).private_data) };
    // SAFETY: The iterator is a source, and ours for the call.
    let source = unsafe { IovIterSource::from_raw(source) };
    // SAFETY: The file is valid. `fcntl(2)` changes the flags with a single store.
    let flags = unsafe { (&raw const (*file).f_flags).read_volatile() };
    let mode = match flags & crate::bindings::LCD_O_NONBLOCK {
        0 => WriteMode::Blocking,
        _ => WriteMode::NonBlocking,
    };
    crate::count_or_errno(endpoint.write(FileId(file.addr()), source, mode))
}

/// # Safety
///
/// Only for the VFS, as part of [`OPERATIONS`].
unsafe extern "C" fn release(_inode: *mut bindings::inode, file: *mut bindings::file) -> c_int {
    // SAFETY: `open` stored an `Arc<Endpoint>` there, and this is its last use.
    let endpoint = unsafe { Arc::<Endpoint>::from_foreign((*file).private_data) };
    // If the device is gone, so is all that it kept for this file.
    let _ = endpoint.with_sink(|sink| sink.close(FileId(file.addr())));
    0
}

pub(super) static OPERATIONS: Table<bindings::file_operations> =
    table!(bindings::file_operations {
        owner: crate::OWNER,
        open: Some(open),
        write_iter: Some(write_iter),
        release: Some(release),
    });
