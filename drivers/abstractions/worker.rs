// SPDX-License-Identifier: GPL-2.0

//! Background work that stops with its device.
//!
//! `kernel::workqueue` can neither cancel an item nor bring a delayed one forward, and takes only
//! `'static` data.
//!
//! C header: `include/linux/workqueue.h`

use core::time::Duration;
use kernel::{
    bindings,
    prelude::*,
    sync::Arc,
    time::msecs_to_jiffies,
    types::Opaque, //
};

use crate::{
    Managed,
    Scope, //
};

/// What a worker does. It never runs twice at once, nor while the system sleeps.
pub trait Job: Send + Sync {
    /// Does what is due, and returns when to run again without being woken, if ever.
    fn run(&self) -> Option<Duration>;
}

/// # Invariants
///
/// `work` is initialised, and `job` is valid until `work` has been disabled for good.
#[repr(C)]
#[pin_data]
struct Item {
    #[pin]
    work: Opaque<bindings::delayed_work>,
    job: *const (dyn Job + 'static),
}

// SAFETY: A work item may be queued and freed from any thread, and a `Job` is `Sync`.
unsafe impl Send for Item {}
// SAFETY: As above.
unsafe impl Sync for Item {}

impl Item {
    const ANY_CPU: c_int = bindings::wq_misc_consts_WORK_CPU_UNBOUND as c_int;

    fn queue() -> *mut bindings::workqueue_struct {
        // SAFETY: It has no requirements.
        unsafe { crate::bindings::lcd_default_workqueue() }.cast()
    }

    /// # Safety
    ///
    /// Only for the workqueue, as the function of an item's `work`.
    unsafe extern "C" fn run(work: *mut crate::bindings::work_struct) {
        // SAFETY: `work` is the first field of the first field of an item, whose `Worker` waits for
        // this function before it lets go.
        let item = unsafe { &*work.cast::<Self>() };
        // SAFETY: The work is running, so it has not been disabled for good.
        let Some(delay) = (unsafe { &*item.job }).run() else {
            return;
        };
        let milliseconds = u32::try_from(delay.as_secs())
            .unwrap_or(u32::MAX)
            .saturating_mul(1000)
            .saturating_add(delay.subsec_nanos().div_ceil(1_000_000));
        let jiffies = msecs_to_jiffies(milliseconds);
        // SAFETY: The work is initialised. If it was woken or disabled meanwhile, this does nothing.
        unsafe {
            bindings::queue_delayed_work_on(Self::ANY_CPU, Self::queue(), item.work.get(), jiffies)
        };
    }
}

/// Makes a job run now. After the device is unbound it does nothing.
#[derive(Clone)]
pub struct Waker(Arc<Item>);

impl Waker {
    /// Makes the job run as soon as possible, once more if it is running.
    pub fn wake(&self) {
        // SAFETY: The work is initialised. If it is disabled, this does nothing.
        unsafe {
            bindings::mod_delayed_work_on(Item::ANY_CPU, Item::queue(), self.0.work.get(), 0)
        };
    }
}

struct Worker<'bound> {
    waker: Waker,
    _job: Arc<dyn Job + 'bound>,
}

impl Worker<'_> {
    /// Cancels the work and waits for it. Each call needs a `resume` of its own to undo it.
    fn disable(&self) {
        // SAFETY: The work is initialised.
        unsafe { bindings::disable_delayed_work_sync(self.waker.0.work.get()) };
    }
}

impl Managed for Worker<'_> {
    fn suspend(&self) -> Result {
        self.disable();
        Ok(())
    }

    fn resume(&self) {
        // SAFETY: The work is initialised, and `suspend` disabled it.
        unsafe { bindings::enable_delayed_work(self.waker.0.work.get()) };
        self.waker.wake();
    }

    fn shutdown(&self) {
        self.disable();
    }
}

impl Drop for Worker<'_> {
    fn drop(&mut self) {
        self.disable();
    }
}

/// Runs `job` now, and from then on as it asks or is woken, until the device is unbound.
pub fn spawn<'bound>(scope: &mut Scope<'bound>, job: Arc<dyn Job + 'bound>) -> Result<Waker> {
    let pointer: *const (dyn Job + 'bound) = &*job;
    // SAFETY: Only the lifetime changes. The item's invariant says when the pointer may be used.
    let pointer =
        unsafe { core::mem::transmute::<*const (dyn Job + 'bound), *const dyn Job>(pointer) };

    // INVARIANT: The worker below keeps the job, and disables the work when the scope drops it.
    let item = pin_init!(Item {
        work <- Opaque::ffi_init(|work: *mut bindings::delayed_work| {
            // SAFETY: `work` is valid for writing, and pinned.
            unsafe { crate::bindings::lcd_init_delayed_work(work.cast(), Some(Item::run)) }
        }),
        job: pointer,
    });
    let waker = Waker(Arc::pin_init(item, GFP_KERNEL)?);
    scope.keep(Worker {
        waker: waker.clone(),
        _job: job,
    })?;
    waker.wake();
    Ok(waker)
}
