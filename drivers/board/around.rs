// SPDX-License-Identifier: GPL-2.0

//! All that the board has around a bus-driven controller, besides the bus.

use kernel::prelude::*;
use lcd_abstractions::supply::Supply;
use lcd_portable::vop::Limits;

use crate::{
    lamp::Lamp,
    properties::Properties,
    supply,
    vop::BoardVop, //
};

/// The supplies and the backlight of a panel.
pub struct Board<'bound> {
    /// `vdd-supply`.
    pub vdd: Option<Supply<'bound>>,
    /// `vop-supply`.
    pub vop: Option<BoardVop<'bound>>,
    /// `backlight` and `backlight-gpios`.
    pub lamp: Lamp<'bound>,
}

impl<'bound> Board<'bound> {
    /// Looks up the supplies and the backlight. `vop` is for a controller that does not make its own.
    pub fn get(properties: Properties<'bound>, vop: Option<Limits>) -> Result<Self> {
        Ok(Self {
            vdd: supply::get(properties, c"vdd")?,
            vop: match vop {
                Some(limits) => BoardVop::get(properties, limits)?,
                None => {
                    properties.forbid(c"vop-supply", "for a controller that does not make Vop")?;
                    None
                }
            },
            lamp: Lamp::get(properties)?,
        })
    }
}
