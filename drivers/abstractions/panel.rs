// SPDX-License-Identifier: GPL-2.0

//! A panel on another driver's DRM card.
//!
//! The display controller's driver keeps a pointer to the panel, and may go on calling it after
//! the panel's own driver has been unbound and unloaded. So all that those calls touch is
//! in the panel's allocation or in this module, and the way to the driver is cut at unbinding.
//!
//! C header: `include/drm/drm_panel.h`

use core::ptr::NonNull;
use kernel::{
    device::Device,
    error::from_err_ptr,
    new_mutex,
    prelude::*,
    sync::{
        aref::ARef,
        Arc,
        Mutex, //
    },
    types::Opaque, //
};

use crate::{
    bindings::{
        self as c,
        raw_device,
        table,
        Table, //
    },
    Managed,
    Scope, //
};

/// The steps of switching a panel on and off, in their order.
///
/// They cannot fail: DRM would not pass an error on, and would skip the step that undoes this one.
/// Unbinding ends with [`Managed::shutdown`], whichever step came last.
pub trait Sequence: Managed {
    /// The panel is to get ready for video, which some display drivers have started already.
    fn prepare(&self);
    /// Video is running.
    fn enable(&self);
    /// Video is about to stop.
    fn disable(&self);
    /// The panel is to switch off. Video may have stopped.
    fn unprepare(&self);
}

/// The layout of a pixel on the data lines, by its media bus code.
#[derive(Clone, Copy)]
#[repr(u32)]
pub enum BusFormat {
    /// 24 lines.
    Rgb888 = c::MEDIA_BUS_FMT_RGB888_1X24,
    /// 18 lines.
    Rgb666 = c::MEDIA_BUS_FMT_RGB666_1X18,
    /// The low six lines of three bytes.
    Rgb666Padded = c::MEDIA_BUS_FMT_RGB666_1X24_CPADHI,
    /// 16 lines.
    Rgb565 = c::MEDIA_BUS_FMT_RGB565_1X16,
    /// Eight lines, three times.
    SerialRgb888 = c::MEDIA_BUS_FMT_RGB888_3X8,
}

/// Which side of the glass is at the top of the casing.
#[derive(Clone, Copy)]
#[repr(i32)]
pub enum Orientation {
    /// Nobody has said.
    Unknown = c::drm_panel_orientation_DRM_MODE_PANEL_ORIENTATION_UNKNOWN,
    /// Its top.
    Normal = c::drm_panel_orientation_DRM_MODE_PANEL_ORIENTATION_NORMAL,
    /// Its right side.
    RightUp = c::drm_panel_orientation_DRM_MODE_PANEL_ORIENTATION_RIGHT_UP,
    /// Its bottom.
    BottomUp = c::drm_panel_orientation_DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP,
    /// Its left side.
    LeftUp = c::drm_panel_orientation_DRM_MODE_PANEL_ORIENTATION_LEFT_UP,
}

/// The levels and edges that the display controller is to use.
#[derive(Clone, Copy)]
pub struct Polarity {
    /// HSYNC is a high pulse.
    pub hsync_high: bool,
    /// VSYNC is a high pulse.
    pub vsync_high: bool,
    /// DE is high during the picture.
    pub de_high: bool,
    /// Pixels change on the clock's rising edge.
    pub data_on_rising: bool,
    /// The syncs change on the clock's rising edge.
    pub sync_on_rising: bool,
}

impl Polarity {
    fn mode_flags(self) -> u32 {
        let hsync = [c::DRM_MODE_FLAG_NHSYNC, c::DRM_MODE_FLAG_PHSYNC];
        let vsync = [c::DRM_MODE_FLAG_NVSYNC, c::DRM_MODE_FLAG_PVSYNC];
        hsync[usize::from(self.hsync_high)] | vsync[usize::from(self.vsync_high)]
    }

    fn bus_flags(self) -> u32 {
        let de = [
            c::drm_bus_flags_DRM_BUS_FLAG_DE_LOW,
            c::drm_bus_flags_DRM_BUS_FLAG_DE_HIGH,
        ];
        let data = [
            c::drm_bus_flags_DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE,
            c::drm_bus_flags_DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE,
        ];
        let sync = [
            c::drm_bus_flags_DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE,
            c::drm_bus_flags_DRM_BUS_FLAG_SYNC_DRIVE_POSEDGE,
        ];
        de[usize::from(self.de_high)]
            | data[usize::from(self.data_on_rising)]
            | sync[usize::from(self.sync_on_rising)]
    }
}

/// All that the display controller is told.
#[derive(Clone, Copy)]
pub struct Description {
    /// The pixel rate.
    pub clock_khz: u32,
    /// Where a line's picture, front porch, sync pulse and back porch end.
    pub horizontal: [u32; 4],
    /// The same for a frame.
    pub vertical: [u32; 4],
    /// Levels and edges.
    pub polarity: Polarity,
    /// The data lines.
    pub bus_format: BusFormat,
    /// The depth of the deepest colour.
    pub bits_per_colour: u32,
    /// The width and height of the picture, or zero if they are not known.
    pub size_mm: (u16, u16),
    /// How the glass is mounted.
    pub orientation: Orientation,
}

impl Description {
    fn mode(&self) -> Result<c::drm_display_mode> {
        let [hdisplay, hsync_start, hsync_end, htotal] = self.horizontal.map(u16::try_from);
        let [vdisplay, vsync_start, vsync_end, vtotal] = self.vertical.map(u16::try_from);
        Ok(c::drm_display_mode {
            clock: self.clock_khz.try_into()?,
            hdisplay: hdisplay?,
            hsync_start: hsync_start?,
            hsync_end: hsync_end?,
            htotal: htotal?,
            vdisplay: vdisplay?,
            vsync_start: vsync_start?,
            vsync_end: vsync_end?,
            vtotal: vtotal?,
            flags: self.polarity.mode_flags(),
            width_mm: self.size_mm.0,
            height_mm: self.size_mm.1,
            type_: c::DRM_MODE_TYPE_DRIVER as u8,
            ..Default::default()
        })
    }
}

/// The allocation. DRM frees it without a word, so no field may need dropping.
///
/// # Invariants
///
/// While `driver` is locked, a pointer in it is valid.
#[repr(C)]
struct Panel {
    raw: Opaque<c::drm_panel>,
    description: Description,
    driver: Mutex<Option<NonNull<dyn Sequence>>>,
}

/// Offers a DPI panel to the display controller that the device tree joins it to, until unbinding.
pub fn register<'bound>(
    scope: &mut Scope<'bound>,
    description: &Description,
    power: Arc<dyn Sequence + 'bound>,
) -> Result {
    description.mode()?;
    let (device, kind) = (
        raw_device(scope.device()),
        c::DRM_MODE_CONNECTOR_DPI as c_int,
    );
    // SAFETY: The device is bound, `Panel` starts with the C structure, and the table is static.
    let panel = unsafe { c::lcd_panel_alloc(device, size_of::<Panel>(), &PANEL.0, kind) };
    let panel = from_err_ptr(panel)?.cast::<Panel>();

    let driver = NonNull::from(&*power);
    // SAFETY: Only the lifetime changes. `Registration` keeps `power` until it has taken this back.
    let driver = unsafe {
        core::mem::transmute::<NonNull<dyn Sequence + 'bound>, NonNull<dyn Sequence + 'static>>(
            driver,
        )
    };
    // SAFETY: The allocation is a `Panel`'s size, and nothing else sees it yet.
    unsafe { (&raw mut (*panel).description).write(*description) };
    // SAFETY: As above, and it never moves.
    unsafe { pin_init::raw_init(&raw mut (*panel).driver, new_mutex!(Some(driver))) };
    // SAFETY: Every field is now initialised, and the allocation lasts while the device is bound.
    let panel = unsafe { &*panel };

    // SAFETY: The panel is complete, and not yet listed.
    unsafe { c::drm_panel_add(panel.raw.get()) };
    // INVARIANT: It has just been listed.
    scope.keep(Registration {
        device: scope.device(),
        panel,
        power,
    })
}

/// # Invariants
///
/// `panel` is on DRM's list.
struct Registration<'bound> {
    device: &'bound Device,
    panel: &'bound Panel,
    power: Arc<dyn Sequence + 'bound>,
}

// SAFETY: DRM locks its list, the pointer to the driver is under a mutex, and `Sequence` is `Send`.
unsafe impl Send for Registration<'_> {}
// SAFETY: A shared reference reaches only `device` and `power`, which are `Sync`.
unsafe impl Sync for Registration<'_> {}

impl Managed for Registration<'_> {
    fn suspend(&self) -> Result {
        self.power.suspend()
    }

    fn resume(&self) {
        self.power.resume();
    }

    fn shutdown(&self) {
        self.power.shutdown();
    }
}

impl Drop for Registration<'_> {
    fn drop(&mut self) {
        let raw = self.panel.raw.get();
        // SAFETY: By the invariant.
        let in_use = unsafe { c::lcd_panel_remove(raw) };
        // This waits for a step that is under way.
        *self.panel.driver.lock() = None;
        self.power.shutdown();
        // A display driver will go on using the callbacks and the device, and nothing says when it
        // has finished. So both are kept for good.
        if in_use {
            // SAFETY: This module is in use: the driver that is being unbound depends on it.
            unsafe { c::lcd_module_get(crate::OWNER.cast()) };
            core::mem::forget(ARef::<Device>::from(self.device));
        }
    }
}

/// # Safety
///
/// `raw` must be the one that DRM passed to the calling callback.
unsafe fn panel_of<'a>(raw: *mut c::drm_panel) -> &'a Panel {
    // SAFETY: These callbacks belong to the first field of a `Panel`, which the caller references.
    unsafe { &*raw.cast() }
}

/// Defines a callback that takes a step if the driver is still there.
macro_rules! step {
    ($name:ident) => {{
        /// # Safety
        ///
        /// Only for DRM, as a callback of a [`Panel`].
        unsafe extern "C" fn $name(raw: *mut c::drm_panel) -> c_int {
            // SAFETY: This is a callback of the panel.
            let guard = unsafe { panel_of(raw) }.driver.lock();
            if let Some(driver) = *guard {
                // SAFETY: By `Panel`'s invariant.
                unsafe { driver.as_ref() }.$name();
            }
            0
        }
        Some($name)
    }};
}

/// # Safety
///
/// Only for DRM, as a callback of a [`Panel`].
unsafe extern "C" fn get_modes(raw: *mut c::drm_panel, connector: *mut c::drm_connector) -> c_int {
    // SAFETY: This is a callback of the panel.
    let description = &unsafe { panel_of(raw) }.description;
    let Ok(mode) = description.mode() else {
        return 0;
    };
    // SAFETY: The connector is valid, and DRM holds the lock under which this field is filled in.
    let info = unsafe { &mut (*connector).display_info };
    info.bpc = description.bits_per_colour;
    info.bus_flags = description.polarity.bus_flags();
    let format = description.bus_format as u32;
    // SAFETY: The list of one format is valid, and is copied.
    if unsafe { c::drm_display_info_set_bus_formats(info, &format, 1) } != 0 {
        // Without it the display controller would guess how it is wired.
        return 0;
    }
    // SAFETY: The connector and the mode are valid, and the mode is copied.
    unsafe { c::drm_connector_helper_get_modes_fixed(connector, &mode) }
}

/// # Safety
///
/// Only for DRM, as a callback of a [`Panel`].
unsafe extern "C" fn get_orientation(raw: *mut c::drm_panel) -> c::drm_panel_orientation {
    // SAFETY: This is a callback of the panel.
    unsafe { panel_of(raw) }.description.orientation as c::drm_panel_orientation
}

static PANEL: Table<c::drm_panel_funcs> = table!(c::drm_panel_funcs {
    prepare: step!(prepare),
    enable: step!(enable),
    disable: step!(disable),
    unprepare: step!(unprepare),
    get_modes: Some(get_modes),
    get_orientation: Some(get_orientation),
});
