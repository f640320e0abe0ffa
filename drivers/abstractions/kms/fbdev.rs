// SPDX-License-Identifier: GPL-2.0

//! A card's fbdev device, and a console on it that is legible in every pair of colours.
//!
//! Most of the console's colours are darker than mid grey, so by the time that they are pixels they
//! cannot be told from black. Only the call that draws a glyph knows both of its colours.
//!
//! C header: `include/linux/fb.h`

use kernel::{
    prelude::*,
    sync::{
        atomic::Full,
        barrier::smp_mb, //
    },
    types::Opaque, //
};

use super::pipe::Format;
use crate::bindings as c;

/// How many colours the console has.
const COLOURS: u32 = 16;
const BLACK: u32 = 0;
const WHITE: u32 = 15;

/// DRM's operations for the device, with our own ways of drawing glyphs and of writing.
///
/// # Invariants
///
/// Once an fbdev device points to `table`, it does not change, and `draw` and `write` are those of
/// DRM's table.
#[repr(C)]
pub(super) struct Operations {
    table: Opaque<c::fb_ops>,
    draw: Opaque<unsafe extern "C" fn(*mut c::fb_info, *const c::fb_image)>,
    write: Opaque<
        unsafe extern "C" fn(*mut c::fb_info, *const c_char, usize, *mut c::loff_t) -> isize,
    >,
}

/// Creates the device. As for any DRM driver, a failure is only logged.
///
/// # Safety
///
/// `drm` must be registered, stay so during the call, and have no fbdev device. `operations` must be
/// in the same allocation.
pub(super) unsafe fn start(drm: *mut c::drm_device, operations: &Operations, format: Format) {
    // SAFETY: The card is registered.
    unsafe { c::lcd_start_fbdev(drm, format as u32) };
    // Otherwise only a console would set the mode, and without one no write would be shown.
    // SAFETY: The card is registered. The call does nothing if there is no fbdev device.
    unsafe { c::lcd_set_fbdev_mode(drm) };
    // SAFETY: The device is valid, and only unregistering takes its fbdev device away.
    let info = unsafe { c::lcd_fbdev_of(drm) };
    if info.is_null() {
        return;
    }
    // SAFETY: The fbdev device is valid, and DRM's table is static.
    let mut table = unsafe { (*info).fbops.read() };
    let (Some(draw), Some(write)) = (
        table.fb_imageblit.replace(draw_image),
        table.fb_write.replace(write),
    ) else {
        return;
    };
    // SAFETY: Nothing uses these yet.
    unsafe { operations.table.get().write(table) };
    // SAFETY: As above.
    unsafe { operations.draw.get().write(draw) };
    // SAFETY: As above.
    unsafe { operations.write.get().write(write) };
    // A program may be writing already, and must see all that once it sees the new table.
    smp_mb(Full);

    // SAFETY: This thread may sleep, and holds no lock of the console or of DRM.
    unsafe { c::console_lock() };
    // SAFETY: The fbdev device holds the card, so the table outlasts it. Only the console draws,
    // under its lock, and any other reader may use either table.
    unsafe { (&raw mut (*info).fbops).write_volatile(operations.table.get()) };
    // SAFETY: The fbdev device is valid, and the console is locked.
    unsafe { c::lcd_redraw_console(info) };
    // SAFETY: This thread took the lock above.
    unsafe { c::console_unlock() };
}

/// Returns the colours in which to draw a glyph: white for the brighter of its two, and black for
/// the other. So reverse video still shows, and concealed text still does not.
fn contrasting(text: u32, ground: u32, brightness: impl Fn(u32) -> u32) -> (u32, u32) {
    if text == ground || text.max(ground) >= COLOURS {
        return (text, ground);
    }
    let is_brighter = |a, b| (brightness(a), a) > (brightness(b), b);
    // A program may have loaded a palette in which these two are the other way round.
    match is_brighter(text, ground) == is_brighter(WHITE, BLACK) {
        true => (WHITE, BLACK),
        false => (BLACK, WHITE),
    }
}

/// # Safety
///
/// Only for fbdev, as part of a card's [`Operations`].
unsafe extern "C" fn draw_image(info: *mut c::fb_info, image: *const c::fb_image) {
    // SAFETY: fbdev passes a valid device and image. The palette's lists and length never change.
    let (table, palette, mut image) = unsafe { ((*info).fbops, (*info).cmap, *image) };
    // SAFETY: The table is the first field of a card's `Operations`, and the device holds the card.
    let operations = unsafe { &*table.cast::<Operations>() };

    // Any deeper image is a logo.
    if image.depth == 1 && palette.len >= COLOURS {
        let brightness = |colour: u32| {
            // SAFETY: Each list has `len` entries, and only the console's colours are asked for. A
            // program may be loading another palette meanwhile, and any value will do.
            let level = |list: *mut u16| unsafe { list.add(colour as usize).read_volatile() };
            let [red, green, blue] = [palette.red, palette.green, palette.blue].map(level);
            3 * u32::from(red) + 6 * u32::from(green) + u32::from(blue)
        };
        (image.fg_color, image.bg_color) = contrasting(image.fg_color, image.bg_color, brightness);
    }
    // SAFETY: By the invariant this is DRM's function, and the image differs only in its colours.
    unsafe { (*operations.draw.get())(info, &image) };
}

/// Older kernels find no damage in a write that lies within one row and reaches its end.
/// Programs that write row by row, such as luma, would show nothing.
///
/// # Safety
///
/// Only for fbdev, as part of a card's [`Operations`].
unsafe extern "C" fn write(
    info: *mut c::fb_info,
    bytes: *const c_char,
    count: usize,
    position: *mut c::loff_t,
) -> isize {
    // SAFETY: The table is the first field of a card's `Operations`, and the device holds the card.
    let operations = unsafe { &*(*info).fbops.cast::<Operations>() };
    // SAFETY: By the invariant this is DRM's function, and the arguments are the callback's own.
    let written = unsafe { (*operations.write.get())(info, bytes, count, position) };
    // SAFETY: fbdev passes a valid device and position. The pitch never changes.
    let (end, pitch) = unsafe { (*position as u32, (*info).fix.line_length) };
    // SAFETY: The device is valid. A program may be setting the width meanwhile, but only to one
    // that fits the buffer.
    let width = unsafe { (&raw const (*info).var.xres).read_volatile() };
    if (1..=pitch as isize).contains(&written) && end % pitch == 0 {
        // SAFETY: The device is DRM's, and the row is one that has just been written.
        unsafe { c::lcd_damage_fbdev(info, 0, (end / pitch).saturating_sub(1), width, 1) };
    }
    written
}
