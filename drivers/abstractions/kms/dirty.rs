// SPDX-License-Identifier: GPL-2.0

//! New pixels in the frame buffer that is being shown already.
//!
//! DRM's helper for `DIRTYFB` makes a whole commit and waits for a vblank, which costs several times
//! as much as a small change itself. No state changes and nobody has asked for that vblank, so here
//! the pixels go straight to the driver.

use core::ptr;
use kernel::{
    error::{
        from_result,
        to_result, //
    },
    prelude::*,
    types::ScopeGuard, //
};

use super::{
    card::Card,
    pipe::Rect,
    window::Window, //
};
use crate::bindings::{
    self as c,
    table,
    Table, //
};

/// Gives the driver the `damage` of what the plane shows, unless `only` names another frame buffer.
///
/// # Safety
///
/// The card must have all its objects.
pub(super) unsafe fn redraw(
    card: &Card,
    only: Option<*mut c::drm_framebuffer>,
    damage: impl Iterator<Item = Rect>,
) -> Result {
    let plane = card.plane.get();
    // SAFETY: The plane is valid.
    let lock = unsafe { &raw mut (*plane).mutex };
    // SAFETY: The lock is initialised, and this thread holds no other of its kind.
    to_result(unsafe { c::drm_modeset_lock_single_interruptible(lock) })?;
    // SAFETY: This thread took the lock above.
    let _unlock = ScopeGuard::new(|| unsafe { c::drm_modeset_unlock(lock) });

    // SAFETY: The lock keeps the state in place, against commits and against the plane's `reset`.
    let Some(state) = ptr::NonNull::new(unsafe { (*plane).state }) else {
        return Ok(());
    };
    // SAFETY: As above. A commit that is still at work on the state changes neither field.
    let (shown, commit) = unsafe { ((*state.as_ptr()).fb, (*state.as_ptr()).commit) };
    // This must come first: a plane that shows nothing may have a commit without a CRTC, which DRM
    // would dereference if the wait timed out.
    if shown.is_null() || only.is_some_and(|fb| fb != shown) {
        return Ok(());
    }
    // A commit that does not block may not have got to this state yet.
    // SAFETY: The state holds a reference to its commit, if it has one.
    to_result(unsafe { c::drm_crtc_commit_wait(commit) })
        .inspect_err(|&error| card.report_miss(error))?;
    // SAFETY: The rest of that commit changes only the mappings in `drm_shadow_plane_state`, and
    // not the `drm_plane_state` that it starts with, which is all that is borrowed here.
    let state = unsafe { state.as_ref() };
    let Some(window) = Window::of(state) else {
        return Ok(());
    };

    let mut mappings = [c::iosys_map::default(); 4];
    // SAFETY: The state holds the frame buffer, and the array has a place for each colour plane.
    to_result(unsafe { c::drm_gem_fb_vmap(state.fb, mappings.as_mut_ptr(), ptr::null_mut()) })
        .inspect_err(|&error| card.report_miss(error))?;
    // SAFETY: The buffer object has just been mapped.
    let result = unsafe { window.present(card, &mappings[0], damage) };
    // SAFETY: These are the mappings that were made above.
    unsafe { c::drm_gem_fb_vunmap(state.fb, mappings.as_mut_ptr()) };
    result
}

/// # Safety
///
/// Only for DRM, as a callback of a card's frame buffer.
unsafe extern "C" fn dirty(
    fb: *mut c::drm_framebuffer,
    file: *mut c::drm_file,
    flags: c_uint,
    colour: c_uint,
    clips: *mut c::drm_clip_rect,
    count: c_uint,
) -> c_int {
    // The console does need the vblank: without that pause it would be drawn once for each character.
    if file.is_null() {
        // SAFETY: The arguments are the callback's own.
        return unsafe { c::drm_atomic_helper_dirtyfb(fb, file, flags, colour, clips, count) };
    }
    // SAFETY: The frame buffer belongs to a card, which starts with the device that the file holds.
    let card = unsafe { Card::containing((*fb).dev, 0) };
    // SAFETY: The frame buffer is referenced, and holds its one buffer object.
    let fences = unsafe { (*(*fb).obj[0]).resv };
    let writers = c::dma_resv_usage_DMA_RESV_USAGE_WRITE;
    // A graphics processor may still be drawing into the buffer.
    // SAFETY: The object's fences are valid, and this thread may sleep.
    let waited = unsafe { c::dma_resv_wait_timeout(fences, writers, true, c_long::MAX as c_ulong) };
    if waited < 0 {
        return waited as c_int;
    }

    let clips = match clips.is_null() {
        true => &[],
        // SAFETY: DRM passes a kernel copy of `count` clips.
        false => unsafe { core::slice::from_raw_parts(clips, count as usize) },
    };
    let listed = clips.iter().map(|clip| Rect {
        left: clip.x1,
        top: clip.y1,
        right: clip.x2,
        bottom: clip.y2,
    });
    let damage = Iterator::chain(listed, clips.is_empty().then_some(Rect::ALL));
    // SAFETY: A card that has a file is registered.
    from_result(|| unsafe { redraw(card, Some(fb), damage) }.map(|()| 0))
}

pub(super) static FRAMEBUFFER: Table<c::drm_framebuffer_funcs> = table!(c::drm_framebuffer_funcs {
    destroy: Some(c::drm_gem_fb_destroy),
    create_handle: Some(c::drm_gem_fb_create_handle),
    dirty: Some(dirty),
});
