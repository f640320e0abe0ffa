// SPDX-License-Identifier: GPL-2.0

//! The CRTC, the encoder and the connector.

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
    vblank, //
};
use crate::bindings::{
    self as c,
    table,
    Table, //
};

/// These flags of a mode mean nothing to a panel that has no sync signals.
const SYNC_POLARITIES: u32 = c::DRM_MODE_FLAG_PHSYNC
    | c::DRM_MODE_FLAG_NHSYNC
    | c::DRM_MODE_FLAG_PVSYNC
    | c::DRM_MODE_FLAG_NVSYNC;

/// # Safety
///
/// The card must have its plane, and none of these three objects.
pub(super) unsafe fn create(card: &Card, spi: bool) -> Result {
    let (drm, plane, crtc) = (card.drm.get(), card.plane.get(), card.crtc.raw.get());
    let (encoder, connector) = (card.encoder.get(), card.connector.get());
    let unnamed = ptr::null();

    // SAFETY: The CRTC is zeroed and lasts as long as the device, and the table is static.
    to_result(unsafe {
        c::drm_crtc_init_with_planes(drm, crtc, plane, ptr::null_mut(), &CRTC.0, unnamed)
    })?;
    // SAFETY: Nothing else uses the CRTC yet.
    unsafe { (*crtc).helper_private = &CRTC_HELPER.0 };

    let kind = c::DRM_MODE_ENCODER_NONE as c_int;
    // SAFETY: The encoder is zeroed and lasts as long as the device, and the table is static.
    to_result(unsafe { c::drm_encoder_init(drm, encoder, &ENCODER.0, kind, unnamed) })?;
    // SAFETY: Nothing else uses the encoder yet.
    unsafe { (*encoder).possible_crtcs = 1 };

    let kind = if spi {
        c::DRM_MODE_CONNECTOR_SPI
    } else {
        c::DRM_MODE_CONNECTOR_Unknown
    };
    // SAFETY: The connector is zeroed and lasts as long as the device, and the table is static.
    to_result(unsafe { c::drm_connector_init(drm, connector, &CONNECTOR.0, kind as c_int) })?;
    // SAFETY: Nothing else uses the connector yet.
    unsafe { (*connector).helper_private = &CONNECTOR_HELPER.0 };
    // SAFETY: Both are initialised.
    to_result(unsafe { c::drm_connector_attach_encoder(connector, encoder) })
}

/// # Safety
///
/// `crtc` must be the one that DRM passed to the calling callback.
unsafe fn card_of<'a>(crtc: *mut c::drm_crtc) -> &'a Card {
    // SAFETY: These callbacks belong to a card's CRTC, and DRM holds the device while they run.
    unsafe { Card::containing(crtc, offset_of!(Card, crtc)) }
}

/// Takes the card's own mode only. The vblank timer runs at the rate of whatever mode is set, so a
/// client must not be able to choose the clock.
///
/// # Safety
///
/// Only for DRM, as a callback of a card's CRTC.
unsafe extern "C" fn mode_valid(
    crtc: *mut c::drm_crtc,
    mode: *const c::drm_display_mode,
) -> c::drm_mode_status {
    // SAFETY: This is a callback of the CRTC.
    let own = unsafe { card_of(crtc) }.mode.get();
    // SAFETY: The mode is valid, and is plain data but for its list links, which are not followed.
    let mut mode = unsafe { mode.read() };
    mode.flags &= !SYNC_POLARITIES;
    // SAFETY: Both modes are valid.
    if unsafe { c::drm_mode_equal(&mode, own) } && mode.vscan == 0 {
        c::drm_mode_status_MODE_OK
    } else {
        c::drm_mode_status_MODE_BAD
    }
}

/// # Safety
///
/// Only for DRM, as a callback of a card's CRTC.
unsafe extern "C" fn check(crtc: *mut c::drm_crtc, commit: *mut c::lcd_commit) -> c_int {
    // SAFETY: This is a callback of the CRTC.
    let card = unsafe { card_of(crtc) };
    // SAFETY: The CRTC is being checked, so the commit has both of its states. No reference is made:
    // the commit before this one may still be taking its event out of the old state.
    let (was_enabled, enabled) = unsafe {
        (
            (*c::lcd_old_crtc_state(commit, crtc)).enable,
            (*c::lcd_new_crtc_state(commit, crtc)).enable,
        )
    };
    // An ioctl that began before unplugging must not switch the CRTC back on after the shutdown:
    // nothing would switch it off again.
    if enabled && !was_enabled && !card.with_pipe(|_| ()) {
        return ENODEV.to_errno();
    }
    0
}

/// Follows a plane that comes or goes while the CRTC stays on, and then completes the commit.
///
/// # Safety
///
/// Only for DRM, as a callback of a card's CRTC.
unsafe extern "C" fn flush(crtc: *mut c::drm_crtc, commit: *mut c::lcd_commit) {
    // SAFETY: This is a callback of the CRTC.
    let card = unsafe { card_of(crtc) };
    // SAFETY: The CRTC is being flushed, so the commit has its old state.
    let old = unsafe { c::lcd_old_crtc_state(commit, crtc) };
    // SAFETY: The commit has its new state too.
    let new = unsafe { c::lcd_new_crtc_state(commit, crtc) };
    // SAFETY: Both states are the commit's, and these fields do not change once it is checked.
    let (stays_on, before, after) = unsafe {
        let stays_on = (*old).active && (*new).active;
        (stays_on, (*old).plane_mask, (*new).plane_mask)
    };
    if stays_on && before != after {
        card.with_pipe(|pipe| match after {
            0 => pipe.disable(),
            _ => pipe.enable(),
        });
    }
    // SAFETY: This is the callback that flushes the CRTC.
    unsafe { vblank::flush(crtc, commit) };
}

/// # Safety
///
/// Only for DRM, as a callback of a card's CRTC.
unsafe extern "C" fn enable(crtc: *mut c::drm_crtc, commit: *mut c::lcd_commit) {
    // SAFETY: The CRTC is being enabled, so the commit has its new state.
    if unsafe { (*c::lcd_new_crtc_state(commit, crtc)).plane_mask } != 0 {
        // SAFETY: This is a callback of the CRTC.
        unsafe { card_of(crtc) }.with_pipe(|pipe| pipe.enable());
    }
    // SAFETY: This is the callback that enables the CRTC.
    unsafe { vblank::on(crtc) };
}

/// # Safety
///
/// Only for DRM, as a callback of a card's CRTC.
unsafe extern "C" fn disable(crtc: *mut c::drm_crtc, _commit: *mut c::lcd_commit) {
    // SAFETY: The CRTC is valid and has vblank support.
    unsafe { c::drm_crtc_vblank_off(crtc) };
    // SAFETY: This is a callback of the CRTC.
    unsafe { card_of(crtc) }.with_pipe(|pipe| pipe.disable());
}

/// # Safety
///
/// Only for DRM, as a callback of a card's connector.
unsafe extern "C" fn get_modes(connector: *mut c::drm_connector) -> c_int {
    // SAFETY: This callback belongs to a card's connector, and DRM holds the device while it runs.
    let card = unsafe { Card::containing(connector, offset_of!(Card, connector)) };
    // SAFETY: The connector and the mode are valid.
    unsafe { c::drm_connector_helper_get_modes_fixed(connector, card.mode.get()) }
}

static CRTC: Table<c::drm_crtc_funcs> = table!(c::drm_crtc_funcs {
    reset: Some(c::drm_atomic_helper_crtc_reset),
    destroy: Some(c::drm_crtc_cleanup),
    set_config: Some(c::drm_atomic_helper_set_config),
    page_flip: Some(c::drm_atomic_helper_page_flip),
    atomic_duplicate_state: Some(c::drm_atomic_helper_crtc_duplicate_state),
    atomic_destroy_state: Some(c::drm_atomic_helper_crtc_destroy_state),
    enable_vblank: Some(vblank::start),
    disable_vblank: Some(vblank::stop),
    get_vblank_timestamp: Some(vblank::timestamp),
});

static CRTC_HELPER: Table<c::drm_crtc_helper_funcs> = table!(c::drm_crtc_helper_funcs {
    mode_valid: Some(mode_valid),
    atomic_check: Some(check),
    atomic_flush: Some(flush),
    atomic_enable: Some(enable),
    atomic_disable: Some(disable),
});

static ENCODER: Table<c::drm_encoder_funcs> = table!(c::drm_encoder_funcs {
    destroy: Some(c::drm_encoder_cleanup),
});

static CONNECTOR: Table<c::drm_connector_funcs> = table!(c::drm_connector_funcs {
    reset: Some(c::drm_atomic_helper_connector_reset),
    destroy: Some(c::drm_connector_cleanup),
    fill_modes: Some(c::drm_helper_probe_single_connector_modes),
    atomic_duplicate_state: Some(c::drm_atomic_helper_connector_duplicate_state),
    atomic_destroy_state: Some(c::drm_atomic_helper_connector_destroy_state),
});

static CONNECTOR_HELPER: Table<c::drm_connector_helper_funcs> =
    table!(c::drm_connector_helper_funcs {
        get_modes: Some(get_modes),
    });
