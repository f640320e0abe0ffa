// SPDX-License-Identifier: GPL-2.0

//! The primary plane: what a commit may do with it, and the picture that it then brings.

use core::{
    mem::offset_of,
    ptr, //
};
use kernel::{
    error::to_result,
    prelude::*, //
};

use super::{
    card::Card,
    pipe::{
        Format,
        Rect, //
    },
    window::Window, //
};
use crate::bindings::{
    self as c,
    table,
    Table, //
};

/// The linear modifier, and the end of the list.
static MODIFIERS: [u64; 2] = [0, (1 << 56) - 1];

/// # Safety
///
/// The card must have a mode configuration, and no plane yet.
pub(super) unsafe fn create(card: &Card) -> Result {
    let plane = card.plane.get();
    // SAFETY: The plane is zeroed and lasts as long as the device, and the table is static. Both
    // lists are copied, and a `Format` is a `u32`.
    to_result(unsafe {
        c::drm_universal_plane_init(
            card.drm.get(),
            plane,
            0,
            &PLANE.0,
            Format::ALL.as_ptr().cast(),
            Format::ALL.len() as c_uint,
            MODIFIERS.as_ptr(),
            c::drm_plane_type_DRM_PLANE_TYPE_PRIMARY,
            ptr::null(),
        )
    })?;
    // SAFETY: Nothing else uses the plane yet.
    unsafe { (*plane).helper_private = &PLANE_HELPER.0 };
    // SAFETY: The plane is initialised.
    unsafe { c::drm_plane_enable_fb_damage_clips(plane) };
    // Over a black background, a premultiplied pixel is its colour, whatever its alpha.
    let modes = 1 << c::DRM_MODE_BLEND_PREMULTI;
    // SAFETY: The plane is initialised, and its device not yet registered.
    to_result(unsafe { c::drm_plane_create_blend_mode_property(plane, modes) })
}

/// Gives the plane a new state. Resuming does this too, and takes no lock itself, although others may
/// be reading the old state.
///
/// # Safety
///
/// Only for DRM, as a callback of a card's plane.
unsafe extern "C" fn reset(plane: *mut c::drm_plane) {
    // SAFETY: The plane is valid.
    let lock = unsafe { &raw mut (*plane).mutex };
    // SAFETY: The lock is initialised. Without a context this is a plain lock, and cannot fail.
    unsafe { c::drm_modeset_lock(lock, ptr::null_mut()) };
    // SAFETY: The argument is the callback's own.
    unsafe { c::drm_gem_reset_shadow_plane(plane) };
    // SAFETY: This thread took the lock above.
    unsafe { c::drm_modeset_unlock(lock) };
}

/// # Safety
///
/// Only for DRM, as a callback of a card's plane.
unsafe extern "C" fn check(plane: *mut c::drm_plane, commit: *mut c::lcd_commit) -> c_int {
    const NO_SCALING: c_int = 1 << 16;

    // SAFETY: The plane is being checked, so the commit has its new state.
    let state = unsafe { c::lcd_new_plane_state(commit, plane) };
    // SAFETY: The state is valid.
    let crtc = unsafe { (*state).crtc };
    let crtc_state = if crtc.is_null() {
        ptr::null_mut()
    } else {
        // SAFETY: Both are valid. Setting a plane's CRTC adds the CRTC's state to the commit.
        unsafe { c::lcd_new_crtc_state(commit, crtc) }
    };
    // SAFETY: The states belong together. The plane must cover the mode, unscaled, and may keep its
    // frame buffer while the CRTC has no mode.
    let status = unsafe {
        c::drm_atomic_helper_check_plane_state(
            state, crtc_state, NO_SCALING, NO_SCALING, false, true,
        )
    };
    // SAFETY: The state is valid, and only this check uses it now.
    let state = unsafe { &mut *state };
    // A plane that was off has no earlier picture for the client's damage to add to.
    // SAFETY: The commit has the plane's old state too.
    state.ignore_damage_clips = unsafe { (*c::lcd_old_plane_state(commit, plane)).fb }.is_null();
    let is_acceptable = match state.fb.is_null() {
        // DRM lets a fence without a frame buffer pass here, and warns of it when it commits.
        true => state.fence.is_null(),
        // The helper lets a plane pass that is wholly off the mode. The glass would keep an old picture.
        // SAFETY: DRM has checked that a plane with a frame buffer has a CRTC.
        false => !unsafe { (*crtc_state).enable } || Window::of(state).is_some(),
    };
    if status == 0 && !is_acceptable {
        return EINVAL.to_errno();
    }
    status
}

/// Maps the frame buffer, and refuses an imported one that is device memory rather than RAM.
///
/// # Safety
///
/// Only for DRM, as a callback of a card's plane.
unsafe extern "C" fn begin_access(
    plane: *mut c::drm_plane,
    state: *mut c::drm_plane_state,
) -> c_int {
    // SAFETY: The arguments are the callback's own.
    let status = unsafe { c::drm_gem_begin_shadow_fb_access(plane, state) };
    // SAFETY: This plane's states are the first field of a shadow state.
    if status == 0 && unsafe { (*state.cast::<c::drm_shadow_plane_state>()).map[0].is_iomem } {
        // SAFETY: Access began above.
        unsafe { c::drm_gem_end_shadow_fb_access(plane, state) };
        return EINVAL.to_errno();
    }
    status
}

/// # Safety
///
/// Only for DRM, as a callback of a card's plane.
unsafe extern "C" fn update(plane: *mut c::drm_plane, commit: *mut c::lcd_commit) {
    // SAFETY: This callback belongs to a card's plane, and DRM holds the device while it runs.
    let card = unsafe { Card::containing(plane, offset_of!(Card, plane)) };
    // SAFETY: The plane is being updated, so the commit has both of its states.
    let (old, new) = unsafe {
        (
            c::lcd_old_plane_state(commit, plane),
            c::lcd_new_plane_state(commit, plane),
        )
    };
    // SAFETY: This plane's states are the first field of a shadow state, and a committed state does
    // not change.
    let shadow = unsafe { &*new.cast::<c::drm_shadow_plane_state>() };
    let Some(window) = Window::of(&shadow.base) else {
        return;
    };

    let mut clips = c::drm_atomic_helper_damage_iter::default();
    // SAFETY: All three are valid.
    unsafe { c::drm_atomic_helper_damage_iter_init(&mut clips, old, new) };
    let damage = core::iter::from_fn(|| {
        let mut rect = c::drm_rect::default();
        // SAFETY: The iterator is initialised, from a state that outlasts it.
        let found = unsafe { c::drm_atomic_helper_damage_iter_next(&mut clips, &mut rect) };
        // The helper has cut the rectangle to the plane's source, so it is within the frame buffer.
        found.then_some(Rect {
            left: rect.x1 as u16,
            top: rect.y1 as u16,
            right: rect.x2 as u16,
            bottom: rect.y2 as u16,
        })
    });
    // A commit cannot fail this late, but the driver hears of an error.
    // SAFETY: `begin_access` mapped the whole object until the end of the commit.
    let _ = unsafe { window.present(card, &shadow.map[0], damage) };
}

static PLANE: Table<c::drm_plane_funcs> = table!(c::drm_plane_funcs {
    update_plane: Some(c::drm_atomic_helper_update_plane),
    disable_plane: Some(c::drm_atomic_helper_disable_plane),
    destroy: Some(c::drm_plane_cleanup),
    reset: Some(reset),
    atomic_duplicate_state: Some(c::drm_gem_duplicate_shadow_plane_state),
    atomic_destroy_state: Some(c::drm_gem_destroy_shadow_plane_state),
});

static PLANE_HELPER: Table<c::drm_plane_helper_funcs> = table!(c::drm_plane_helper_funcs {
    begin_fb_access: Some(begin_access),
    end_fb_access: Some(c::drm_gem_end_shadow_fb_access),
    atomic_check: Some(check),
    atomic_update: Some(update),
});
