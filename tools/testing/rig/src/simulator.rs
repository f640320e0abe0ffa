// SPDX-License-Identifier: GPL-2.0

//! The simulator of a module, whether it is reached by its pins or over I2C.

use lcd_sim::{I2cDevice, Panel};
use std::ops::{Deref, DerefMut};

/// A simulator, which dereferences to its glass.
pub enum Sim {
    Pins(Box<dyn Panel>),
    I2c(Box<dyn I2cDevice>),
}

impl Deref for Sim {
    type Target = dyn Panel;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Pins(panel) => &**panel,
            Self::I2c(device) => device.panel(),
        }
    }
}

impl DerefMut for Sim {
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Self::Pins(panel) => &mut **panel,
            Self::I2c(device) => device.panel_mut(),
        }
    }
}
