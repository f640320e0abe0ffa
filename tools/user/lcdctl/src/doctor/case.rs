// SPDX-License-Identifier: GPL-2.0

//! What each check of a panel is given.

use super::log::Log;
use crate::{
    drivers::Driver,
    system::{Device, System},
    tree::Node,
};

/// A node that describes a panel, and what is needed to find out about it.
pub struct Case<'a> {
    pub system: &'a System,
    pub devices: &'a [Device],
    pub log: &'a Log,
    pub tree: &'a Node,
    pub node: &'a Node,
    pub driver: &'static Driver,
}

impl Case<'_> {
    pub fn device_of(&self, node: &Node) -> Option<&Device> {
        let made_from_node = |device: &&Device| device.node().as_ref() == Some(node);
        // An I2C adapter shares its node with the controller, which is the one with a driver.
        let devices = self.devices.iter().filter(made_from_node);
        devices.max_by_key(|device| device.driver().is_some())
    }
}
