// SPDX-License-Identifier: GPL-2.0

//! GPIO consumers. Every call may sleep, so lines on an expander work too.
//!
//! Values are logical: `true` is asserted, and the device tree's flags give the level.
//!
//! C header: `include/linux/gpio/consumer.h`

use core::{
    marker::PhantomData,
    ptr::{
        null,
        null_mut,
        NonNull, //
    }, //
};
use kernel::{
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*, //
};

use crate::{
    bindings,
    node::Node,
    Probing, //
};

fn output_flags(asserted: bool) -> bindings::gpiod_flags {
    if asserted {
        bindings::gpiod_flags_GPIOD_OUT_HIGH
    } else {
        bindings::gpiod_flags_GPIOD_OUT_LOW
    }
}

/// Returns how many lines the property `<name>-gpios` lists.
pub fn count(device: Probing<'_>, name: &CStr) -> Result<usize> {
    // SAFETY: The device and the string are valid.
    let count = unsafe { bindings::gpiod_count(device.raw(), name.as_char_ptr()) };
    usize::try_from(count).map_err(|_| Error::from_errno(count))
}

/// One output.
///
/// # Invariants
///
/// `line` is requested for `'bound`.
pub struct Output<'bound> {
    line: *mut bindings::gpio_desc,
    _bound: PhantomData<&'bound ()>,
}

// SAFETY: gpiolib does its own locking.
unsafe impl Send for Output<'_> {}

impl<'bound> Output<'bound> {
    /// Requests line `index` of the property `<name>-gpios`, and drives it.
    pub fn get(device: Probing<'bound>, name: &CStr, index: u32, asserted: bool) -> Result<Self> {
        let (name, flags) = (name.as_char_ptr(), output_flags(asserted));
        // SAFETY: The device is bound and the string is valid.
        let line = unsafe { bindings::devm_gpiod_get_index(device.raw(), name, index, flags) };
        // INVARIANT: Managed resources last until the device is unbound.
        Ok(Self {
            line: from_err_ptr(line)?,
            _bound: PhantomData,
        })
    }

    /// Requests the `gpios` of a node that has no driver of its own, released.
    pub(crate) fn of_node(device: Probing<'bound>, node: &Node, label: &CStr) -> Result<Self> {
        let (raw, label) = (device.raw(), label.as_char_ptr());
        let (node, flags) = (node.fwnode(), output_flags(false));
        // SAFETY: The device is bound, and the node and the label are valid. The label is copied.
        let line =
            unsafe { bindings::devm_fwnode_gpiod_get_index(raw, node, null(), 0, flags, label) };
        // INVARIANT: Managed resources last until the device is unbound.
        Ok(Self {
            line: from_err_ptr(line)?,
            _bound: PhantomData,
        })
    }

    /// Asserts or releases the line.
    pub fn set(&mut self, asserted: bool) -> Result {
        // SAFETY: The line is requested.
        to_result(unsafe { bindings::lcd_gpio_set(self.line, asserted.into()) })
    }
}

/// Up to eight lines that are written or read in one operation. Bit 0 is the first line.
///
/// # Invariants
///
/// `lines` is requested for `'bound`, and has at most eight lines.
pub struct Array<'bound> {
    lines: NonNull<bindings::gpio_descs>,
    _bound: PhantomData<&'bound ()>,
}

// SAFETY: gpiolib does its own locking.
unsafe impl Send for Array<'_> {}

impl<'bound> Array<'bound> {
    /// Requests every line of the property `<name>-gpios` as a released output.
    pub fn get(device: Probing<'bound>, name: &CStr) -> Result<Self> {
        let (name, flags) = (name.as_char_ptr(), output_flags(false));
        // SAFETY: The device is bound and the string is valid.
        let lines = unsafe { bindings::devm_gpiod_get_array(device.raw(), name, flags) };
        let lines = NonNull::new(from_err_ptr(lines)?).ok_or(ENOENT)?;
        // SAFETY: The call succeeded, so the array is valid.
        if unsafe { lines.as_ref() }.ndescs > u8::BITS {
            return Err(E2BIG);
        }
        // INVARIANT: Managed resources last until the device is unbound, and the count is checked.
        Ok(Self {
            lines,
            _bound: PhantomData,
        })
    }

    /// Returns the count and the descriptors, as gpiolib's calls take them.
    ///
    /// They get no fast-path data. Linux 7.3 hands that out half made for a list that starts at a
    /// chip's line 0 and then skips one, and would drive the wrong lines with it.
    fn parts(&self) -> (c_uint, *mut *mut bindings::gpio_desc) {
        // SAFETY: The array is valid, and gpiolib does not change it after the request.
        let header = unsafe { self.lines.as_ref() };
        // SAFETY: The field is within the same allocation.
        let first = unsafe { &raw mut (*self.lines.as_ptr()).desc };
        (header.ndescs, first.cast())
    }

    fn descriptors(&self) -> &[*mut bindings::gpio_desc] {
        let (count, first) = self.parts();
        // SAFETY: `count` descriptors follow the header, and stay unchanged for `'bound`.
        unsafe { core::slice::from_raw_parts(first, count as usize) }
    }

    /// Returns how many lines there are.
    pub fn count(&self) -> usize {
        self.descriptors().len()
    }

    /// Sets lines that are outputs.
    pub fn write(&mut self, bits: u8) -> Result {
        let (count, first) = self.parts();
        let mut bitmap = c_ulong::from(bits);
        // SAFETY: The parts belong together, and one word has a bit for each line.
        to_result(unsafe {
            bindings::gpiod_set_array_value_cansleep(count, first, null_mut(), &mut bitmap)
        })
    }

    /// Samples the lines.
    pub fn read(&mut self) -> Result<u8> {
        let (count, first) = self.parts();
        let mut bitmap: c_ulong = 0;
        // SAFETY: The parts belong together, and one word has a bit for each line.
        to_result(unsafe {
            bindings::gpiod_get_array_value_cansleep(count, first, null_mut(), &mut bitmap)
        })?;
        Ok(bitmap as u8)
    }

    /// Turns the lines into inputs.
    pub fn make_inputs(&mut self) -> Result {
        self.descriptors().iter().try_for_each(|&line| {
            // SAFETY: The line is requested.
            to_result(unsafe { bindings::gpiod_direction_input(line) })
        })
    }

    /// Turns the lines into outputs that carry `bits`.
    pub fn make_outputs(&mut self, bits: u8) -> Result {
        self.descriptors()
            .iter()
            .zip(0..u8::BITS)
            .try_for_each(|(&line, bit)| {
                // SAFETY: The line is requested.
                to_result(unsafe {
                    bindings::gpiod_direction_output(line, ((bits >> bit) & 1).into())
                })
            })
    }
}
