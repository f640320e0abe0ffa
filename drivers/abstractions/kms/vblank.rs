// SPDX-License-Identifier: GPL-2.0

//! The timer that stands in for a vblank interrupt.
//!
//! Vblanks fall on the multiples of the frame's duration, whether or not anyone is looking, and DRM
//! counts them from their timestamps. So the timer runs only while someone waits for one, and neither
//! starting nor stopping it has to wait for its callback, which needs the locks that they run under.

use core::{
    mem::offset_of,
    ptr, //
};
use kernel::{
    error::to_result,
    prelude::*,
    sync::atomic::{
        Atomic,
        Relaxed, //
    },
    time::Delta,
    types::Opaque, //
};

use crate::bindings as c;

/// A CRTC with its timer. All zeroes are one that is not set up yet.
#[repr(C)]
pub(super) struct Crtc {
    pub(super) raw: Opaque<c::drm_crtc>,
    timer: Opaque<c::hrtimer>,
    /// The duration of a frame, as DRM has worked it out. It is zero until the first mode is set.
    period_ns: Atomic<i32>,
    /// This is non-zero while DRM wants to hear of vblanks.
    wanted: Atomic<i32>,
}

impl Crtc {
    /// # Safety
    ///
    /// `crtc` must be a card's, and the card must stay referenced for `'a`.
    unsafe fn of<'a>(crtc: *mut c::drm_crtc) -> &'a Self {
        // SAFETY: A card's CRTC is the first field of this type, whose fields may all change.
        unsafe { &*crtc.cast() }
    }

    /// Returns the times of the latest vblank and of the next.
    fn vblanks(&self) -> Option<(i64, i64)> {
        let period = self.period_ns.load(Relaxed);
        // SAFETY: It has no requirements.
        let now = unsafe { kernel::bindings::ktime_get() };
        let since = (period > 0).then(|| Delta::from_nanos(now).rem_nanos(period))?;
        let latest = now - since.as_nanos();
        Some((latest, latest + i64::from(period)))
    }

    /// # Safety
    ///
    /// The timer must be set up.
    unsafe fn arm(&self) {
        if let Some((_, next)) = self.vblanks() {
            let mode = c::hrtimer_mode_HRTIMER_MODE_ABS;
            // SAFETY: The timer is set up. It may be started while it is queued or running.
            unsafe { c::hrtimer_start_range_ns(self.timer.get(), next, 0, mode) };
        }
    }
}

/// Gives a card's CRTC vblank support.
///
/// # Safety
///
/// `crtc` must be the one CRTC of `drm`, and in the same allocation. This must not have been called
/// for it before.
pub(super) unsafe fn create(drm: *mut c::drm_device, crtc: &Crtc) -> Result {
    let timer = crtc.timer.get();
    // SAFETY: The device has one CRTC.
    to_result(unsafe { c::drm_vblank_init(drm, 1) })?;
    // SAFETY: The timer is unused so far, and never moves.
    unsafe { c::lcd_hrtimer_setup(timer, Some(tick)) };
    let name = c"vblank timer".as_char_ptr();
    // SAFETY: The timer lasts as long as the device. Actions run newest first, so this one comes
    // before DRM frees what the callback uses.
    to_result(unsafe { c::__drmm_add_action_or_reset(drm, Some(destroy), timer.cast(), name) })
}

/// # Safety
///
/// Only for DRM, as the release action of a card's timer.
unsafe extern "C" fn destroy(_drm: *mut c::drm_device, timer: *mut c_void) {
    // SAFETY: The timer is set up. This waits for its callback, and for any that it starts.
    unsafe { c::hrtimer_cancel(timer.cast()) };
}

/// Lets users start the timer.
///
/// # Safety
///
/// `crtc` must be a card's, and a commit must be enabling it.
pub(super) unsafe fn on(crtc: *mut c::drm_crtc) {
    // SAFETY: The CRTC has vblank support, and only this commit writes the duration.
    let period_ns = unsafe { (*c::drm_crtc_vblank_crtc(crtc)).framedur_ns };
    // SAFETY: The commit holds the card.
    (unsafe { Crtc::of(crtc) }.period_ns).store(period_ns, Relaxed);
    // A negative delay stops the timer as soon as nobody is waiting.
    let config = c::drm_vblank_crtc_config {
        offdelay_ms: -1,
        disable_immediate: true,
    };
    // SAFETY: The CRTC is valid and has vblank support. The configuration is copied.
    unsafe { c::drm_crtc_vblank_on_config(crtc, &config) };
}

/// # Safety
///
/// Only for the timer core, as the function of a card's timer.
unsafe extern "C" fn tick(timer: *mut c::hrtimer) -> c::hrtimer_restart {
    // SAFETY: The timer is that field of a card's `Crtc`, and `destroy` waits for this call.
    let crtc = unsafe { Crtc::of(timer.wrapping_byte_sub(offset_of!(Crtc, timer)).cast()) };
    // SAFETY: The CRTC is valid and has vblank support.
    unsafe { c::drm_crtc_handle_vblank(crtc.raw.get()) };
    // Another CPU may have started the timer again meanwhile, so it cannot simply be forwarded.
    if crtc.wanted.load(Relaxed) != 0 {
        // SAFETY: The timer is set up, since it has run.
        unsafe { crtc.arm() };
    }
    c::hrtimer_restart_HRTIMER_NORESTART
}

/// # Safety
///
/// Only for DRM, as a callback of a card's CRTC.
pub(super) unsafe extern "C" fn start(crtc: *mut c::drm_crtc) -> c_int {
    // SAFETY: This is a callback of the CRTC.
    let crtc = unsafe { Crtc::of(crtc) };
    crtc.wanted.store(1, Relaxed);
    // SAFETY: The timer is set up along with the CRTC's vblank support.
    unsafe { crtc.arm() };
    0
}

/// A callback that is running may still start the timer once more, to no effect.
///
/// # Safety
///
/// Only for DRM, as a callback of a card's CRTC.
pub(super) unsafe extern "C" fn stop(crtc: *mut c::drm_crtc) {
    // SAFETY: This is a callback of the CRTC.
    let crtc = unsafe { Crtc::of(crtc) };
    crtc.wanted.store(0, Relaxed);
    // SAFETY: The timer is set up along with the CRTC's vblank support.
    unsafe { c::hrtimer_try_to_cancel(crtc.timer.get()) };
}

/// # Safety
///
/// Only for DRM, as a callback of a card's CRTC.
pub(super) unsafe extern "C" fn timestamp(
    crtc: *mut c::drm_crtc,
    _max_error: *mut c_int,
    time: *mut c::ktime_t,
    _in_interrupt: bool,
) -> bool {
    // SAFETY: This is a callback of the CRTC.
    let Some((latest, _)) = unsafe { Crtc::of(crtc) }.vblanks() else {
        return false;
    };
    // SAFETY: DRM passes a place for the answer.
    unsafe { time.write(latest) };
    true
}

/// Completes a commit at the next vblank, or at once if the CRTC is off.
///
/// # Safety
///
/// `crtc` must be a card's, and `commit` must be flushing it.
pub(super) unsafe fn flush(crtc: *mut c::drm_crtc, commit: *mut c::lcd_commit) {
    // SAFETY: The CRTC is being flushed, so the commit has its new state.
    let state = unsafe { c::lcd_new_crtc_state(commit, crtc) };
    // SAFETY: The state is valid, and its event is this callback's to take.
    let event = unsafe { (&raw mut (*state).event).replace(ptr::null_mut()) };
    if event.is_null() {
        return;
    }
    // SAFETY: The CRTC and its device are valid.
    let lock = unsafe { &raw mut (*(*crtc).dev).event_lock };
    // SAFETY: The lock is initialised, and a commit runs with interrupts on.
    unsafe { c::lcd_spin_lock_irq(lock) };
    // SAFETY: The CRTC has vblank support.
    if unsafe { c::drm_crtc_vblank_get(crtc) } == 0 {
        // SAFETY: The lock is held, and the event takes over the reference.
        unsafe { c::drm_crtc_arm_vblank_event(crtc, event) };
    } else {
        // SAFETY: The lock is held.
        unsafe { c::drm_crtc_send_vblank_event(crtc, event) };
    }
    // SAFETY: This thread took the lock above.
    unsafe { c::lcd_spin_unlock_irq(lock) };
}
