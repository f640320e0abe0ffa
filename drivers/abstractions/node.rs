// SPDX-License-Identifier: GPL-2.0

//! Nodes of the device tree other than the device's own.
//!
//! C header: `include/linux/of.h`

use core::{
    mem::offset_of,
    ptr::NonNull, //
};
use kernel::{
    device::Device,
    prelude::*,
    sync::aref::ARef, //
};

use crate::{
    bindings,
    Probing, //
};

/// # Invariants
///
/// It owns a reference to the node.
pub(crate) struct Node(NonNull<bindings::device_node>);

impl Node {
    /// # Safety
    ///
    /// `raw` must be null, or a node with a reference to give away.
    pub(crate) unsafe fn adopt(raw: *mut bindings::device_node) -> Result<Self> {
        NonNull::new(raw).map(Self).ok_or(ENOENT)
    }

    /// Follows the first phandle of one of the device's own properties.
    pub(crate) fn named_by(device: Probing<'_>, property: &CStr) -> Result<Self> {
        // SAFETY: The device is valid, and keeps its node, if it has one, while it is bound.
        unsafe { Self::target((*device.raw::<bindings::device>()).of_node, property) }
    }

    /// Follows the first phandle of one of this node's properties.
    #[cfg(CONFIG_THERMAL_OF)]
    pub(crate) fn follow(&self, property: &CStr) -> Result<Self> {
        // SAFETY: By the invariant.
        unsafe { Self::target(self.raw(), property) }
    }

    /// # Safety
    ///
    /// `node` must be null or valid.
    unsafe fn target(node: *const bindings::device_node, property: &CStr) -> Result<Self> {
        // SAFETY: The string is valid, and so is the node unless it is null, which is allowed.
        let target = unsafe { bindings::lcd_of_parse_phandle(node, property.as_char_ptr(), 0) };
        // SAFETY: The look-up returns a new reference or null.
        unsafe { Self::adopt(target) }
    }

    pub(crate) fn parent(&self) -> Option<Self> {
        // SAFETY: By the invariant.
        let parent = unsafe { bindings::lcd_of_get_parent(self.raw()) };
        // SAFETY: The look-up returns a new reference or null.
        unsafe { Self::adopt(parent) }.ok()
    }

    /// Returns the first device that was made from this node, if there is one yet.
    pub(crate) fn device(&self) -> Option<ARef<Device>> {
        // SAFETY: By the invariant.
        let device = NonNull::new(unsafe { bindings::lcd_device_of_fwnode(self.fwnode()) })?;
        // SAFETY: The call gave us a reference, and `Device` is a transparent wrapper.
        Some(unsafe { ARef::from_raw(device.cast()) })
    }

    pub(crate) fn raw(&self) -> *mut bindings::device_node {
        self.0.as_ptr()
    }

    pub(crate) fn fwnode(&self) -> *mut bindings::fwnode_handle {
        let offset = offset_of!(bindings::device_node, fwnode);
        self.raw().wrapping_byte_add(offset).cast()
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        // SAFETY: By the invariant.
        unsafe { bindings::lcd_of_node_put(self.raw()) };
    }
}
