// SPDX-License-Identifier: GPL-2.0

//! Numbered, write-only character devices that may outlive their hardware.
//!
//! `kernel::miscdevice` has no fixed minors, no names made at run time and no data per device.
//!
//! C header: `include/linux/miscdevice.h`

use core::time::Duration;
use kernel::{
    bindings,
    error::{
        from_result,
        to_result, //
    },
    iov::IovIterSource,
    new_condvar,
    new_mutex,
    prelude::*,
    str::CString,
    sync::{
        atomic::{
            Atomic,
            Full,
            Relaxed, //
        },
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

use crate::{
    bindings::{
        raw_device,
        table,
        Table, //
    },
    clock,
    Managed,
    Scope, //
};

/// The most that is copied from user space at a time.
const CHUNK_BYTES: usize = 4096;

/// Tells the open files of one device apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileId(usize);

/// What takes the bytes. The chunks of one `write(2)` are never mixed with another's.
pub trait Sink: Send {
    /// Takes the next chunk of a write.
    fn write(&mut self, file: FileId, chunk: &[u8], mode: Mode) -> Result;

    /// The write is complete, or was cut short.
    fn flush(&mut self, mode: Mode);

    /// A file was closed. It may never have been written to.
    fn close(&mut self, file: FileId);
}

/// Whether a writer is willing to wait.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// It waits for its turn, and for its bytes to take effect.
    Blocking,
    /// The file has `O_NONBLOCK`.
    NonBlocking,
}

/// A write that must not block still waits about this long for its turn. Programs set the flag out of
/// habit, and many would lose text if a healthy device gave them `EAGAIN` for being briefly busy.
const PATIENCE: Duration = Duration::from_millis(100);

/// Repeats `attempt` for as long as a write that must not block may wait, and then gives `EAGAIN`.
pub fn try_briefly<T>(mut attempt: impl FnMut() -> Option<T>) -> Result<T> {
    let end = clock::now().saturating_add(PATIENCE);
    loop {
        match attempt() {
            Some(value) => return Ok(value),
            None if clock::now() >= end => return Err(EAGAIN),
            None => clock::wait(Duration::from_millis(1)),
        }
    }
}

struct State {
    /// `None` once the device is unbound. The true lifetime is that of the `Registration`.
    sink: Option<KBox<dyn Sink>>,
    /// Whether a write is under way. The lock itself is not held while user memory is read, since
    /// a page fault can take any time and must not hold up unbinding.
    writing: bool,
}

/// What the open files share with the registration.
#[pin_data]
struct Shared {
    #[pin]
    state: Mutex<State>,
    #[pin]
    idle: CondVar,
}

impl Shared {
    fn with_sink<R>(&self, action: impl FnOnce(&mut dyn Sink) -> R) -> Result<R> {
        let mut state = self.state.lock();
        Ok(action(&mut **state.sink.as_mut().ok_or(ENODEV)?))
    }

    /// Waits until no other write is under way, and starts one.
    fn take_turn(&self, mode: Mode) -> Result {
        let mut state = match mode {
            Mode::Blocking => self.state.lock(),
            Mode::NonBlocking => try_briefly(|| self.state.try_lock().filter(|it| !it.writing))?,
        };
        while state.writing {
            if self.idle.wait_interruptible(&mut state) {
                return Err(ERESTARTSYS);
            }
        }
        state.writing = true;
        Ok(())
    }

    fn write(&self, file: FileId, source: &mut IovIterSource<'_>, mode: Mode) -> Result<usize> {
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

/// The numbers in use, one bit each.
static NUMBERS: Atomic<u32> = Atomic::new(0);

struct Number(u32);

impl Number {
    /// Takes the lowest free number from `first` up.
    fn take(first: u32) -> Result<Self> {
        loop {
            let used = NUMBERS.load(Relaxed);
            let number = (first..u32::BITS).find(|bit| used & (1 << bit) == 0);
            let number = number.ok_or(ENOSPC)?;
            if NUMBERS.cmpxchg(used, used | (1 << number), Full).is_ok() {
                return Ok(Self(number));
            }
        }
    }
}

impl Drop for Number {
    fn drop(&mut self) {
        let mut used = NUMBERS.load(Relaxed);
        while let Err(now) = NUMBERS.cmpxchg(used, used & !(1 << self.0), Full) {
            used = now;
        }
    }
}

/// # Invariants
///
/// `raw` is registered.
#[repr(C)]
#[pin_data(PinnedDrop)]
struct Registration {
    #[pin]
    raw: Opaque<bindings::miscdevice>,
    shared: Arc<Shared>,
    _name: CString,
    _number: Number,
}

// SAFETY: Only the misc core touches `raw`, and it may be deregistered from any thread.
unsafe impl Send for Registration {}
// SAFETY: As above.
unsafe impl Sync for Registration {}

impl Managed for Registration {}

#[pinned_drop]
impl PinnedDrop for Registration {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: By the invariant. This waits for an `open` that is running.
        unsafe { bindings::misc_deregister(self.raw.get()) };
    }
}

/// Drops the sink when the device is unbound.
struct Revoker(Arc<Shared>);

impl Managed for Revoker {}

impl Drop for Revoker {
    fn drop(&mut self) {
        self.0.state.lock().sink = None;
    }
}

/// Creates `/dev/<name>` with the given minor or, if that is taken, `/dev/<name>1` and so on.
///
/// Opening for reading gives `EPERM`. After the device is unbound, writes give `ENODEV`.
pub fn register<'bound>(
    scope: &mut Scope<'bound>,
    name: &CStr,
    first_minor: u8,
    sink: KBox<dyn Sink + 'bound>,
) -> Result {
    let shared = pin_init!(Shared {
        state <- new_mutex!(State { sink: None, writing: false }),
        idle <- new_condvar!(),
    });
    let shared = Arc::pin_init(shared, GFP_KERNEL)?;
    scope.keep(Revoker(shared.clone()))?;
    // SAFETY: Only the lifetime changes. The scope now holds the revoker, which drops the sink
    // before `'bound` ends.
    let sink = unsafe { core::mem::transmute::<KBox<dyn Sink + 'bound>, KBox<dyn Sink>>(sink) };
    shared.state.lock().sink = Some(sink);

    let mut register_from = |first| {
        let number = Number::take(first)?;
        let (name, minor) = match number.0 {
            0 => (CString::try_from(name)?, first_minor.into()),
            number => (
                CString::try_from_fmt(fmt!("{name}{number}"))?,
                bindings::MISC_DYNAMIC_MINOR as c_int,
            ),
        };
        let raw = bindings::miscdevice {
            minor,
            name: name.as_char_ptr(),
            fops: &OPERATIONS.0,
            parent: raw_device(scope.device()),
            ..Default::default()
        };
        let shared = shared.clone();
        // The device is registered last: `open` may run at once, and uses `shared`.
        scope.keep(try_pin_init!(Registration {
            shared,
            _name: name,
            _number: number,
            raw <- Opaque::try_ffi_init(|slot: *mut bindings::miscdevice| {
                // SAFETY: The slot is valid for writing.
                unsafe { slot.write(raw) };
                // SAFETY: The structure, its name and its parent last until it is deregistered.
                to_result(unsafe { bindings::misc_register(slot) })
            }),
        }))
    };
    match register_from(0) {
        // Another driver has the fixed minor.
        Err(EBUSY) => register_from(1),
        result => result,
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
    let (mode, registration) = unsafe { ((*file).f_mode, (*file).private_data) };
    // SAFETY: The misc core points `private_data` at the `miscdevice`, which is the first field of
    // a `Registration`, and holds off deregistration until this returns.
    let shared = unsafe { &(*registration.cast::<Registration>()).shared };
    from_result(|| {
        if mode & crate::bindings::LCD_FMODE_READ != 0 {
            return Err(EPERM);
        }
        // SAFETY: The file is valid and not yet shared. `release` takes the reference back.
        unsafe { (*file).private_data = shared.clone().into_foreign() };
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
    // SAFETY: `open` stored an `Arc<Shared>` there, and `release` cannot run during a write.
    let shared: ArcBorrow<'_, Shared> = unsafe { Arc::borrow((*file).private_data) };
    // SAFETY: The iterator is a source, and ours for the call.
    let source = unsafe { IovIterSource::from_raw(source) };
    // SAFETY: The file is valid. `fcntl(2)` changes the flags with a single store.
    let flags = unsafe { (&raw const (*file).f_flags).read_volatile() };
    let mode = match flags & crate::bindings::LCD_O_NONBLOCK {
        0 => Mode::Blocking,
        _ => Mode::NonBlocking,
    };
    crate::count_or_errno(shared.write(FileId(file.addr()), source, mode))
}

/// # Safety
///
/// Only for the VFS, as part of [`OPERATIONS`].
unsafe extern "C" fn release(_inode: *mut bindings::inode, file: *mut bindings::file) -> c_int {
    // SAFETY: `open` stored an `Arc<Shared>` there, and this is its last use.
    let shared = unsafe { Arc::<Shared>::from_foreign((*file).private_data) };
    // If the device is gone, so is all that it kept for this file.
    let _ = shared.with_sink(|sink| sink.close(FileId(file.addr())));
    0
}

static OPERATIONS: Table<bindings::file_operations> = table!(bindings::file_operations {
    owner: crate::OWNER,
    open: Some(open),
    write_iter: Some(write_iter),
    release: Some(release),
});
