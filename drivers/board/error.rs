// SPDX-License-Identifier: GPL-2.0

//! Turns the kernel's errors into those of the portable code, and back.

use kernel::prelude::*;
use lcd_portable::{
    config::SettingError,
    hal::BusError, //
};

/// Passes a kernel error through the portable code.
pub fn bus_error(error: Error) -> BusError {
    BusError::Host(error.to_errno())
}

/// Gets back the kernel's error for a failure of the bus.
pub fn kernel_error(error: BusError) -> Error {
    match error {
        BusError::Host(errno) => Error::from_errno(errno),
        BusError::Timeout => ETIMEDOUT,
    }
}

/// Turns the refusal of a value into an error number.
pub fn setting<T>(result: Result<T, SettingError>) -> Result<T> {
    result.map_err(|error| match error {
        SettingError::Invalid => EINVAL,
        SettingError::OutOfRange => ERANGE,
    })
}
