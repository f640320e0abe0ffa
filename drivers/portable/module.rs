// SPDX-License-Identifier: GPL-2.0

//! What a row of a driver's module table holds.

use crate::vop::{
    Curve,
    Limits, //
};

/// A module that the device tree can name by its compatible.
#[derive(Clone, Copy)]
pub struct Module<Config> {
    /// The controller's settings, each of which a property may override.
    pub config: Config,
    /// What is known of the glass itself.
    pub glass: Glass,
}

/// The facts about a module's glass that do not depend on its controller.
#[derive(Clone, Copy)]
pub struct Glass {
    /// The active area's width and height, in whole millimetres; 0 if unknown.
    pub size_mm: (u16, u16),
    /// How Vop should follow temperature, if the module's datasheet says.
    pub curve: Option<&'static Curve>,
    /// What a `vop-supply` may give it. This is `None` if the controller makes Vop itself.
    pub vop: Option<Limits>,
}

impl Glass {
    /// Glass that only the device tree describes, on a controller that makes its Vop.
    pub const UNKNOWN: Self = Self {
        size_mm: (0, 0),
        curve: None,
        vop: None,
    };
}
