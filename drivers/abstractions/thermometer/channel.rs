// SPDX-License-Identifier: GPL-2.0

//! An IIO temperature channel.

use core::{
    marker::PhantomData,
    ptr, //
};
use kernel::{
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*, //
};

use super::sensor::Thermometer;
use crate::{
    bindings,
    link,
    Probing, //
};

/// # Invariants
///
/// `raw` is held for `'bound`.
pub(super) struct Channel<'bound> {
    raw: *mut bindings::iio_channel,
    _bound: PhantomData<&'bound ()>,
}

// SAFETY: The IIO core locks around each read.
unsafe impl Send for Channel<'_> {}
// SAFETY: As above.
unsafe impl Sync for Channel<'_> {}

impl<'bound> Channel<'bound> {
    pub(super) fn get(device: Probing<'bound>) -> Result<Self> {
        // SAFETY: The device is bound. Without a name, the first channel is taken.
        let raw = unsafe { bindings::devm_iio_channel_get(device.raw(), ptr::null()) };
        let raw = from_err_ptr(raw)?;
        let mut kind = 0;
        // SAFETY: The channel is held, and `kind` is valid for writing.
        to_result(unsafe { bindings::iio_get_channel_type(raw, &mut kind) })?;
        if kind != bindings::iio_chan_type_IIO_TEMP {
            return Err(EINVAL);
        }
        link::to_provider(device, c"io-channels")?;
        // INVARIANT: Managed resources last until the device is unbound.
        Ok(Self {
            raw,
            _bound: PhantomData,
        })
    }
}

impl Thermometer for Channel<'_> {
    fn millicelsius(&self) -> Result<i32> {
        let mut value = 0;
        // SAFETY: The channel is held, and `value` is valid for writing.
        to_result(unsafe { bindings::iio_read_channel_processed(self.raw, &mut value) })?;
        Ok(value)
    }
}
