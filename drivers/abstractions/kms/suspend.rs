// SPDX-License-Identifier: GPL-2.0

//! Switches a card's output off on the system's behalf, and back on.

use kernel::{
    error::from_err_ptr,
    prelude::*,
    sync::Mutex, //
};

use super::card::Card;
use crate::bindings as c;

/// Runs `action` between two of fbdev's waits for a vblank.
///
/// Switching the CRTC off does not end such a wait, which then times out with a WARN. fbdev holds
/// the master lock as it waits; DRM's helpers do not take it.
fn between_fbdev_waits<T>(card: &Card, action: impl FnOnce() -> T) -> T {
    // SAFETY: The lock is initialised with the device, which `card` keeps referenced.
    let master = unsafe { Mutex::from_raw((&raw mut (*card.drm.get()).master_mutex).cast()) };
    let _guard = master.lock();
    action()
}

/// Does the work of `drm_mode_config_helper_suspend()`. That cannot run under the master lock, as
/// it waits for fbdev's worker.
///
/// # Safety
///
/// The card must be registered, and not suspended.
pub(super) unsafe fn suspend(card: &Card) -> Result {
    let drm = card.drm.get();
    // SAFETY: The device is registered.
    unsafe { c::lcd_suspend_clients(drm) };
    // SAFETY: The device has all its objects.
    let state = between_fbdev_waits(card, || unsafe { c::drm_atomic_helper_suspend(drm) });
    // SAFETY: The device is registered.
    let state = from_err_ptr(state).inspect_err(|_| unsafe { c::lcd_resume_clients(drm) })?;
    // SAFETY: Only suspending and resuming use the field, and they take turns.
    unsafe { (*drm).mode_config.suspend_state = state };
    Ok(())
}

/// # Safety
///
/// The card must be registered and suspended.
pub(super) unsafe fn resume(card: &Card) {
    // SAFETY: The state is where the helper expects it. The helper logs a failure itself.
    unsafe { c::drm_mode_config_helper_resume(card.drm.get()) };
}

/// # Safety
///
/// The card must have all its objects.
pub(super) unsafe fn shutdown(card: &Card) {
    let drm = card.drm.get();
    // SAFETY: By the safety requirement.
    between_fbdev_waits(card, || unsafe { c::drm_atomic_helper_shutdown(drm) });
}
