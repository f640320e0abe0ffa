// SPDX-License-Identifier: GPL-2.0

//! Finds a plane's picture in its buffer, and hands it to the driver.

use core::ptr::NonNull;
use kernel::{
    error::to_result,
    prelude::*, //
};

use super::{
    card::Card,
    pipe::{
        Format,
        Rect,
        Scanout,
        Volatile, //
    }, //
};
use crate::bindings as c;

/// Where in its buffer object a plane's picture is.
///
/// # Invariants
///
/// `fb` is referenced for as long as the plane state from which the window was made.
pub(super) struct Window<'a> {
    fb: NonNull<c::drm_framebuffer>,
    format: Format,
    pitch: usize,
    /// The first pixel's column and row in the frame buffer.
    origin: (u16, u16),
    /// The first pixel's byte in the buffer object.
    start: usize,
    _state: &'a c::drm_plane_state,
}

impl<'a> Window<'a> {
    /// Returns `None` if the plane shows nothing, or its picture starts inside a byte.
    pub(super) fn of(state: &'a c::drm_plane_state) -> Option<Self> {
        let fb = NonNull::new(state.fb).filter(|_| state.visible)?;
        let raw = fb.as_ptr();
        // SAFETY: The state keeps the frame buffer, whose format is static and whose geometry never
        // changes. Its reference count does, so it cannot be borrowed as a whole.
        let (code, pitch, offset) = unsafe {
            (
                (*(*raw).format).format,
                (*raw).pitches[0],
                (*raw).offsets[0],
            )
        };
        let format = (Format::ALL.into_iter()).find(|&format| format as u32 == code)?;
        // The source is in 16.16 fixed point.
        let origin = ((state.src.x1 >> 16) as u16, (state.src.y1 >> 16) as u16);
        let first_bit = usize::from(origin.0) * format.bits_per_pixel();
        if first_bit % 8 != 0 {
            return None;
        }
        let pitch = pitch as usize;
        let start = pitch
            .checked_mul(origin.1.into())?
            .checked_add(first_bit / 8)?
            .checked_add(offset as usize)?;
        // INVARIANT: A plane state holds a reference to its frame buffer.
        Some(Self {
            fb,
            format,
            pitch,
            origin,
            start,
            _state: state,
        })
    }

    /// Gives the driver the pixels, with `damage` in the frame buffer's coordinates. If they cannot
    /// be read, it gets the error instead.
    ///
    /// # Safety
    ///
    /// `mapping` must be a mapping of the whole buffer object that lasts for the call.
    pub(super) unsafe fn present(
        &self,
        card: &Card,
        mapping: &c::iosys_map,
        damage: impl Iterator<Item = Rect>,
    ) -> Result {
        let (fb, direction) = (self.fb.as_ptr(), c::dma_data_direction_DMA_FROM_DEVICE);
        let access = match mapping.is_iomem {
            true => Err(EINVAL),
            // SAFETY: The frame buffer is referenced, by the invariant.
            false => to_result(unsafe { c::drm_gem_fb_begin_cpu_access(fb, direction) }),
        };
        access.inspect_err(|&error| card.report_miss(error))?;

        // SAFETY: Both members of the union are pointers.
        let address = unsafe { mapping.__bindgen_anon_1.vaddr };
        // SAFETY: The frame buffer holds its one buffer object.
        let size = unsafe { (*(*fb).obj[0]).size };
        // SAFETY: All of the object is mapped, and in RAM. A `Volatile` allows for the client's writes.
        let object = unsafe { core::slice::from_raw_parts(address.cast::<Volatile<u8>>(), size) };
        let scanout = Scanout {
            bytes: object.get(self.start..).unwrap_or_default(),
            pitch: self.pitch,
            format: self.format,
        };
        let (left, top) = self.origin;
        let mut damage = damage.map(|rect| Rect {
            left: rect.left.saturating_sub(left),
            top: rect.top.saturating_sub(top),
            right: rect.right.saturating_sub(left),
            bottom: rect.bottom.saturating_sub(top),
        });
        card.with_pipe(|pipe| pipe.update(&scanout, &mut damage));
        // SAFETY: Access began above.
        unsafe { c::drm_gem_fb_end_cpu_access(fb, direction) };
        Ok(())
    }
}
