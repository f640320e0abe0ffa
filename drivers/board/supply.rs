// SPDX-License-Identifier: GPL-2.0

//! The regulators that a node names.

use kernel::{
    prelude::*,
    str::CString, //
};
use lcd_abstractions::supply::Supply;

use crate::properties::Properties;

/// Looks up `<name>-supply`, if the node has it.
pub fn get<'bound>(properties: Properties<'bound>, name: &CStr) -> Result<Option<Supply<'bound>>> {
    let property = CString::try_from_fmt(fmt!("{name}-supply"))?;
    let get = || {
        properties.provider(
            &property,
            "a regulator",
            Supply::get(properties.probing, name),
        )
    };
    properties.has(&property).then(get).transpose()
}
