// SPDX-License-Identifier: GPL-2.0

//! Attributes in a device's sysfs directory.
//!
//! They appear during probe, so they are there when udev hears that the device is bound. A driver's
//! `dev_groups` would come only after probe, and so after udev has heard of the card.
//!
//! C header: `include/linux/device.h`

use core::fmt::Write;
use kernel::{
    device::{
        Bound,
        Device, //
    },
    error::to_result,
    page::PAGE_SIZE,
    prelude::*,
    str::Formatter,
    sync::Arc,
    types::Opaque, //
};

use crate::{
    bindings::{
        self,
        raw_device, //
    },
    count_or_errno,
    Managed,
    Scope, //
};

/// Prints an attribute's value. A final newline is added if it has none.
pub type Show<T> = fn(&T, &mut dyn Write) -> Result;

/// Takes a new value, from which white space at either end has been removed.
pub type Store<T> = fn(&T, &str) -> Result;

/// Prints a value, for a [`Show`].
pub fn print(out: &mut dyn Write, value: impl core::fmt::Display) -> Result {
    Ok(write!(out, "{value}")?)
}

/// An attribute of some data `T`.
pub struct Attribute<T> {
    /// The file's name.
    pub name: &'static CStr,
    /// What reading does.
    pub show: Show<T>,
    /// What writing does, unless the file is read-only.
    pub store: Option<Store<T>>,
}

/// Creates a file for each attribute of `data`. They stay until the device is unbound.
pub fn add<'bound, T: Send + Sync + 'bound>(
    scope: &mut Scope<'bound>,
    data: &Arc<T>,
    attributes: impl IntoIterator<Item = Attribute<T>>,
) -> Result {
    (attributes.into_iter()).try_for_each(|attribute| attribute.add(scope, data))
}

impl<T: Send + Sync> Attribute<T> {
    fn add<'bound>(self, scope: &mut Scope<'bound>, data: &Arc<T>) -> Result
    where
        T: 'bound,
    {
        let mut raw = bindings::device_attribute::default();
        raw.attr.name = self.name.as_char_ptr();
        raw.attr.mode = if self.store.is_some() { 0o644 } else { 0o444 };
        let (show, store) = (File::<T>::show, File::<T>::store);
        // SAFETY: The attribute is valid for writing.
        unsafe { bindings::lcd_attribute_init(&mut raw, Some(show), Some(store)) };

        let device = scope.device();
        let data = data.clone();
        // The file is created last: its callbacks may run at once, and use the other fields.
        scope.keep(try_pin_init!(File {
            device,
            data,
            attribute: self,
            raw <- Opaque::try_ffi_init(|slot: *mut bindings::device_attribute| {
                // SAFETY: The slot is valid for writing.
                unsafe { slot.write(raw) };
                // SAFETY: The device is valid, and the attribute is pinned until it is removed.
                to_result(unsafe { bindings::device_create_file(raw_device(device), slot) })
            }),
        }))
    }
}

/// # Invariants
///
/// `raw` is a file of `device`.
#[repr(C)]
#[pin_data(PinnedDrop)]
struct File<'bound, T> {
    #[pin]
    raw: Opaque<bindings::device_attribute>,
    device: &'bound Device<Bound>,
    data: Arc<T>,
    attribute: Attribute<T>,
}

// SAFETY: Only sysfs touches `raw`, and the file may be removed from any thread.
unsafe impl<T: Send + Sync> Send for File<'_, T> {}
// SAFETY: As above.
unsafe impl<T: Send + Sync> Sync for File<'_, T> {}

impl<T: Send + Sync> Managed for File<'_, T> {}

impl<T> File<'_, T> {
    /// # Safety
    ///
    /// Only for sysfs, as a callback of a `File<T>`.
    unsafe extern "C" fn show(
        _device: *mut bindings::device,
        raw: *mut bindings::device_attribute,
        page: *mut c_char,
    ) -> isize {
        // SAFETY: `raw` is the first field of a `File`, and removing it waits for this call.
        let file = unsafe { &*raw.cast::<Self>() };
        // SAFETY: sysfs lends a zeroed page, whose last byte it keeps for itself.
        let page = unsafe { core::slice::from_raw_parts_mut(page, PAGE_SIZE - 1) };
        let mut out = Formatter::new(page);
        let result = (file.attribute.show)(&file.data, &mut out);
        let length = out.bytes_written();
        count_or_errno(result.and_then(|()| {
            if page.get(..length).is_some_and(|text| text.ends_with(b"\n")) {
                return Ok(length);
            }
            *page.get_mut(length).ok_or(EFBIG)? = b'\n';
            Ok(length + 1)
        }))
    }

    /// # Safety
    ///
    /// Only for sysfs, as a callback of a `File<T>`.
    unsafe extern "C" fn store(
        _device: *mut bindings::device,
        raw: *mut bindings::device_attribute,
        text: *const c_char,
        count: usize,
    ) -> isize {
        // SAFETY: `raw` is the first field of a `File`, and removing it waits for this call.
        let file = unsafe { &*raw.cast::<Self>() };
        // SAFETY: sysfs lends a kernel copy of the `count` bytes that were written.
        let text = unsafe { core::slice::from_raw_parts(text, count) };
        count_or_errno(file.attribute.store.ok_or(EPERM).and_then(|store| {
            store(&file.data, core::str::from_utf8(text)?.trim_ascii())?;
            Ok(count)
        }))
    }
}

#[pinned_drop]
impl<T> PinnedDrop for File<'_, T> {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: By the invariant. This waits for callbacks that are running.
        unsafe { bindings::device_remove_file(raw_device(self.device), self.raw.get()) };
    }
}
