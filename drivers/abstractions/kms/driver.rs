// SPDX-License-Identifier: GPL-2.0

//! The tables of a card as a whole.

use kernel::{
    prelude::*,
    str::as_char_ptr_in_const_context as c_string, //
};

use super::dirty;
use crate::bindings::{
    self as c,
    table,
    Table, //
};

static FILE_OPERATIONS: Table<c::file_operations> = table!(c::file_operations {
    owner: crate::OWNER.cast(),
    fop_flags: c::LCD_FOP_UNSIGNED_OFFSET,
    open: Some(c::drm_open),
    release: Some(c::drm_release),
    unlocked_ioctl: Some(c::drm_ioctl),
    #[cfg(CONFIG_COMPAT)]
    compat_ioctl: Some(c::drm_compat_ioctl),
    poll: Some(c::drm_poll),
    read: Some(c::drm_read),
    llseek: Some(c::noop_llseek),
    mmap: Some(c::drm_gem_mmap),
});

/// Each card has a copy of this, with its driver's name and this kernel's buffer operations.
pub(super) static TEMPLATE: Table<c::drm_driver> = table!(c::drm_driver {
    driver_features: c::drm_driver_feature_DRIVER_MODESET
        | c::drm_driver_feature_DRIVER_ATOMIC
        | c::drm_driver_feature_DRIVER_GEM,
    fops: &FILE_OPERATIONS.0,
    name: c_string(c"lcd").cast_mut(),
    desc: c_string(c"Monochrome LCD").cast_mut(),
    major: 1,
});

pub(super) static MODE_CONFIG: Table<c::lcd_mode_config_funcs> = table!(c::lcd_mode_config_funcs {
    base: table!(c::drm_mode_config_funcs {
        fb_create: Some(c::lcd_fb_create),
        atomic_check: Some(c::drm_atomic_helper_check),
        atomic_commit: Some(commit),
    })
    .0,
    framebuffer: &dirty::FRAMEBUFFER.0,
});

/// Commits, and waits for the flip only if the client has asked to wait.
///
/// DRM's usual tail always waits, which wakes a worker for nothing. And it waits for the count of
/// vblanks, which goes up just before the flip is marked as done: a commit that returned in between
/// would make the client's next page flip fail with `EBUSY`.
///
/// # Safety
///
/// Only for DRM, as a callback of a card.
unsafe extern "C" fn commit(
    drm: *mut c::drm_device,
    commit: *mut c::lcd_commit,
    nonblock: bool,
) -> c_int {
    // SAFETY: The arguments are the callback's own.
    let status = unsafe { c::drm_atomic_helper_commit(drm, commit, nonblock) };
    if status == 0 && !nonblock {
        // SAFETY: The caller still holds the commit, which holds what this waits on.
        unsafe { c::drm_atomic_helper_wait_for_flip_done(drm, commit) };
    }
    status
}

/// The old frame buffer can be let go at once, because the driver has a copy of its pixels.
///
/// # Safety
///
/// Only for DRM, as a callback of a card.
unsafe extern "C" fn commit_tail(commit: *mut c::lcd_commit) {
    // SAFETY: DRM passes a commit that it has checked and swapped in, and these are its helpers'
    // steps in their order.
    unsafe {
        let drm = (*commit).dev;
        c::drm_atomic_helper_commit_modeset_disables(drm, commit);
        c::drm_atomic_helper_commit_planes(drm, commit, 0);
        c::drm_atomic_helper_commit_modeset_enables(drm, commit);
        c::drm_atomic_helper_commit_hw_done(commit);
        c::drm_atomic_helper_cleanup_planes(drm, commit);
    }
}

pub(super) static MODE_CONFIG_HELPER: Table<c::drm_mode_config_helper_funcs> =
    table!(c::drm_mode_config_helper_funcs {
        atomic_commit_tail: Some(commit_tail),
    });
