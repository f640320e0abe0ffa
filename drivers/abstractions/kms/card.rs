// SPDX-License-Identifier: GPL-2.0

//! The memory of a card, and the way from DRM's callbacks to the driver.

use kernel::{
    prelude::*,
    types::Opaque, //
};

use super::{
    fbdev,
    pipe::Pipe,
    vblank, //
};
use crate::bindings as c;

/// One allocation that DRM frees with the device's last reference, maybe long after unbinding.
///
/// # Invariants
///
/// Once the card is registered, `mode`, `driver`, `name` and `pipe` do not change, and `pipe` is
/// valid until the card is unplugged.
#[repr(C)]
pub(super) struct Card {
    pub(super) drm: Opaque<c::drm_device>,
    pub(super) plane: Opaque<c::drm_plane>,
    pub(super) crtc: vblank::Crtc,
    pub(super) encoder: Opaque<c::drm_encoder>,
    pub(super) connector: Opaque<c::drm_connector>,
    pub(super) mode: Opaque<c::drm_display_mode>,
    pub(super) fbdev: fbdev::Operations,
    /// This and the name are kept here, because the card may outlive the driver's module.
    pub(super) driver: Opaque<c::drm_driver>,
    pub(super) name: Opaque<[u8; 16]>,
    pub(super) pipe: Opaque<*const dyn Pipe>,
}

impl Card {
    /// Returns the card that has `field` at `offset`.
    ///
    /// # Safety
    ///
    /// `field` must point to that field of a card, which must stay referenced for `'a`.
    pub(super) unsafe fn containing<'a, T>(field: *mut T, offset: usize) -> &'a Self {
        // SAFETY: By the safety requirement. Every field is opaque or atomic, so any may change.
        unsafe { &*field.byte_sub(offset).cast() }
    }

    /// Calls `action` unless the card is unplugged, and returns whether it did.
    pub(super) fn with_pipe(&self, action: impl FnOnce(&dyn Pipe)) -> bool {
        let mut section = 0;
        // SAFETY: The device is valid, and `section` is valid for writing.
        if !unsafe { c::drm_dev_enter(self.drm.get(), &mut section) } {
            return false;
        }
        // SAFETY: Unplugging waits for this section, so the pipe is valid by the invariant.
        action(unsafe { &**self.pipe.get() });
        // SAFETY: The section was entered above.
        unsafe { c::drm_dev_exit(section) };
        true
    }

    /// Tells the driver that a picture could not be read, unless the card is unplugged.
    pub(super) fn report_miss(&self, error: Error) {
        self.with_pipe(|pipe| pipe.miss(error));
    }
}
