// SPDX-License-Identifier: GPL-2.0

//! A card's life: allocation, registration and removal.

use core::mem::offset_of;
use kernel::{
    device::{
        Bound,
        Device, //
    },
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*,
    sync::Arc, //
};

use super::{
    card::Card,
    dirty,
    driver,
    fbdev,
    output,
    pipe::{
        Format,
        Pipe,
        Rect, //
    },
    plane,
    suspend,
    vblank, //
};
use crate::{
    bindings::{
        self as c,
        raw_device, //
    },
    Managed,
    Scope, //
};

/// The rate of the timer that paces page flips. The glass itself is scanned by its controller.
const REFRESH_HZ: u32 = 60;

/// The height of the kernel's tallest font. Given room for no row or no column, the console keeps
/// its old size and writes past the end of the buffer.
const SHORTEST_FBDEV_SIDE: u16 = 32;

/// What a card tells its clients.
pub struct Description {
    /// The mode's width, in pixels.
    pub width: u16,
    /// The mode's height, in pixels.
    pub height: u16,
    /// The picture's width, in millimetres; 0 if unknown.
    pub width_mm: u16,
    /// The picture's height, in millimetres; 0 if unknown.
    pub height_mm: u16,
    /// The format of the fbdev device, if there is to be one. A tiny picture never has one.
    pub fbdev: Option<Format>,
}

/// # Safety
///
/// The card must be fresh from allocation.
unsafe fn describe(card: &Card, name: &CStr, description: &Description, pipe: &dyn Pipe) -> Result {
    // SAFETY: Only the lifetime changes. The invariant says when the pointer may be used.
    let pipe = unsafe { core::mem::transmute::<&dyn Pipe, *const dyn Pipe>(pipe) };
    // SAFETY: Nothing else uses the card yet.
    unsafe { card.pipe.get().write(pipe) };

    let text = name.to_bytes_with_nul();
    // SAFETY: Nothing else uses the card yet, and it was zeroed.
    let name = unsafe { &mut *card.name.get() };
    name.get_mut(..text.len())
        .ok_or(ENAMETOOLONG)?
        .copy_from_slice(text);
    let mut driver = c::drm_driver {
        name: card.name.get().cast(),
        ..driver::TEMPLATE.0
    };
    // SAFETY: The structure is valid for writing.
    unsafe { c::lcd_set_buffer_operations(&mut driver) };
    // SAFETY: Nothing else uses the card yet.
    unsafe { card.driver.get().write(driver) };
    // SAFETY: So far DRM has only read the features of the template, which the copy shares.
    unsafe { (*card.drm.get()).driver = card.driver.get() };

    let &Description { width, height, .. } = description;
    let pixels = u32::from(width) * u32::from(height);
    let mode = c::drm_display_mode {
        type_: c::DRM_MODE_TYPE_DRIVER as u8,
        clock: pixels.checked_mul(REFRESH_HZ).ok_or(EINVAL)?.div_ceil(1000) as c_int,
        hdisplay: width,
        hsync_start: width,
        hsync_end: width,
        htotal: width,
        vdisplay: height,
        vsync_start: height,
        vsync_end: height,
        vtotal: height,
        width_mm: description.width_mm,
        height_mm: description.height_mm,
        ..Default::default()
    };
    // SAFETY: Nothing else uses the card yet.
    unsafe { card.mode.get().write(mode) };
    Ok(())
}

/// # Safety
///
/// The card must be described, and not yet have any mode-setting objects.
unsafe fn create_objects(card: &Card, spi: bool) -> Result {
    let drm = card.drm.get();
    // SAFETY: The device is valid. From here on, its release destroys the objects.
    to_result(unsafe { c::drmm_mode_config_init(drm) })?;
    // SAFETY: Nothing else uses the device yet.
    let config = unsafe { &mut (*drm).mode_config };
    // A frame buffer that is smaller than the glass is refused only when it is to be shown.
    config.min_width = 1;
    config.min_height = 1;
    config.max_width = u16::try_from(c::DRM_SHADOW_PLANE_MAX_WIDTH)?.into();
    config.max_height = u16::try_from(c::DRM_SHADOW_PLANE_MAX_HEIGHT)?.into();
    config.preferred_depth = 24;
    config.funcs = &driver::MODE_CONFIG.0.base;
    config.helper_private = &driver::MODE_CONFIG_HELPER.0;

    // SAFETY: The mode configuration is ready, and the plane is new.
    unsafe { plane::create(card) }?;
    // SAFETY: The plane exists, and the other objects are new.
    unsafe { output::create(card, spi) }?;
    // SAFETY: The CRTC exists, and has no vblank support yet.
    unsafe { vblank::create(drm, &card.crtc) }?;

    // SAFETY: All objects exist.
    unsafe { c::drm_mode_config_reset(drm) };
    // That call hides a failed allocation, and a commit would trip over the missing state.
    // SAFETY: Nothing else uses the objects yet.
    let missing = unsafe {
        (*card.plane.get()).state.is_null()
            || (*card.crtc.raw.get()).state.is_null()
            || (*card.connector.get()).state.is_null()
    };
    if missing {
        return Err(ENOMEM);
    }
    Ok(())
}

/// A card, which may have been unplugged.
///
/// # Invariants
///
/// It owns a reference to the card. Outside this file, the card has all its objects.
pub struct Reference(*const Card);

// SAFETY: DRM does its own locking, and references may be dropped from any thread.
unsafe impl Send for Reference {}
// SAFETY: As above.
unsafe impl Sync for Reference {}

impl Reference {
    fn allocate(parent: &Device<Bound>) -> Result<Self> {
        let (size, offset) = (size_of::<Card>(), offset_of!(Card, drm));
        let (parent, template) = (raw_device(parent), &driver::TEMPLATE.0);
        // SAFETY: The parent is bound, the template is static, and there is room at the offset.
        let card = unsafe { c::__devm_drm_dev_alloc(parent, template, size, offset) };
        let card: *const Card = from_err_ptr(card)?.cast();
        // SAFETY: The parent holds a reference until it is unbound.
        unsafe { c::drm_dev_get((*card).drm.get()) };
        // INVARIANT: The reference was taken above.
        Ok(Self(card))
    }

    fn card(&self) -> &Card {
        // SAFETY: By the invariant.
        unsafe { &*self.0 }
    }

    fn drm(&self) -> *mut c::drm_device {
        self.card().drm.get()
    }

    /// Gives the pipe all of the current picture again, if there is one.
    pub fn redraw(&self) -> Result {
        // SAFETY: By the invariant, the card has all its objects.
        unsafe { dirty::redraw(self.card(), None, core::iter::once(Rect::ALL)) }
    }
}

impl Clone for Reference {
    fn clone(&self) -> Self {
        // SAFETY: The card is referenced.
        unsafe { c::drm_dev_get(self.drm()) };
        // INVARIANT: The reference was taken above.
        Self(self.0)
    }
}

impl Drop for Reference {
    fn drop(&mut self) {
        // SAFETY: By the invariant.
        unsafe { c::drm_dev_put(self.drm()) };
    }
}

/// # Invariants
///
/// The card is registered, and its pipe is `_pipe`.
struct Registration<'bound> {
    card: Reference,
    _pipe: Arc<dyn Pipe + 'bound>,
}

impl Managed for Registration<'_> {
    fn suspend(&self) -> Result {
        // SAFETY: The card is registered, and the scope resumes it after each suspension.
        unsafe { suspend::suspend(self.card.card()) }
    }

    fn resume(&self) {
        // SAFETY: The card is registered and suspended.
        unsafe { suspend::resume(self.card.card()) };
    }

    fn shutdown(&self) {
        // SAFETY: The card has all its objects.
        unsafe { suspend::shutdown(self.card.card()) };
    }
}

impl Drop for Registration<'_> {
    fn drop(&mut self) {
        // SAFETY: The card is registered. This waits until nothing uses the pipe.
        unsafe { c::drm_dev_unplug(self.card.drm()) };
        self.shutdown();
    }
}

/// Creates a card, which stays until the device is unbound.
pub fn register<'bound>(
    scope: &mut Scope<'bound>,
    description: &Description,
    pipe: Arc<dyn Pipe + 'bound>,
) -> Result<Reference> {
    if description.width == 0 || description.height == 0 {
        return Err(EINVAL);
    }
    let card = Reference::allocate(scope.device())?;
    let drm = card.drm();
    // SAFETY: The card is fresh. The registration below keeps the pipe until it is unplugged.
    unsafe { describe(card.card(), scope.driver_name(), description, &*pipe) }?;
    // SAFETY: The card has just been described.
    unsafe { create_objects(card.card(), scope.is_on_spi()) }?;
    // SAFETY: The card is complete.
    to_result(unsafe { c::drm_dev_register(drm, 0) }).inspect_err(|_| {
        // A late failure leaves this set, and DRM would then warn as it frees each object.
        // SAFETY: The device is referenced, and has no minor through which to reach it.
        unsafe { (*drm).registered = false };
        // A program may have opened it meanwhile, and not every kernel shuts that out itself.
        // SAFETY: The device is referenced, and this is how DRM sets the flag.
        unsafe { (&raw mut (*drm).unplugged).write_volatile(true) };
    })?;
    // INVARIANT: The card has just been registered with that pipe.
    scope.keep(Registration {
        card: card.clone(),
        _pipe: pipe,
    })?;

    match description.fbdev {
        Some(_) if description.width.min(description.height) < SHORTEST_FBDEV_SIDE => {
            dev_info!(scope.device(), "no fbdev: too small for a console\n");
        }
        // SAFETY: The scope keeps the card registered, and this is its only fbdev device.
        Some(format) => unsafe { fbdev::start(drm, &card.card().fbdev, format) },
        None => {}
    }
    Ok(card)
}
