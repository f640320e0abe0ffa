// SPDX-License-Identifier: GPL-2.0

//! Finding the DRM connector that feeds a panel.

use crate::{
    disk::{entries, file_name, read},
    system::{Device, System},
    tree::Node,
};
use std::path::PathBuf;

/// A width and a height.
pub type Size = (u32, u32);

pub struct Output {
    /// Such as `card1`.
    pub card: String,
    /// Such as `SPI-1`.
    pub connector: String,
    /// Such as `fb0`.
    pub fbdev: Option<String>,
    /// The connector's directory in sysfs.
    path: PathBuf,
    /// That of the card's device.
    parent: PathBuf,
}

impl Output {
    fn all(system: &System) -> Vec<Self> {
        let describe = |path: PathBuf| {
            let name = file_name(&path);
            let (card, connector) = name.split_once('-')?;
            let parent = path.with_file_name(card).join("device");
            let parent = parent.canonicalize().ok()?;
            let fbdevs = entries(parent.join("graphics"));
            Some(Self {
                card: card.into(),
                connector: connector.into(),
                fbdev: fbdevs.first().map(|path| file_name(path)),
                path,
                parent,
            })
        };
        let paths = entries(system.path("/sys/class/drm")).into_iter();
        paths.filter_map(describe).collect()
    }

    /// Finds the connector of a device that has a card of its own.
    pub fn of(system: &System, device: &Device) -> Option<Self> {
        (Self::all(system).into_iter()).find(|output| output.parent == device.path)
    }

    /// Finds the connector of the display controller that an RGB panel's port is linked to.
    ///
    /// Sysfs has no link between the two. Where the card is made of several devices, as on a
    /// Raspberry Pi, the graph does not lead to it either, and its DPI connector is taken.
    pub fn feeding(system: &System, panel: &Device) -> Option<Self> {
        let below = panel.node()?.walk();
        let phandle = below.iter().find_map(|node| node.cell("remote-endpoint"))?;
        let source = system.tree()?.find(phandle)?;
        let rank = |output: &Self| {
            let node = Node::at(output.parent.join("of_node"));
            let linked = node.is_some_and(|node| node.contains(&source));
            (linked, output.connector.starts_with("DPI-"))
        };
        let best = Self::all(system).into_iter().max_by_key(rank)?;
        (rank(&best) != (false, false)).then_some(best)
    }

    /// Returns the size of the first mode, which sysfs knows once any client has asked for it.
    pub fn size(&self) -> Option<Size> {
        let modes = read(self.path.join("modes"))?;
        let (width, height) = modes.lines().next()?.split_once('x')?;
        Some((width.parse().ok()?, height.parse().ok()?))
    }

    pub fn is_on(&self) -> bool {
        let is = |file, value| read(self.path.join(file)).is_some_and(|text| text == value);
        is("enabled", "enabled") && is("dpms", "On")
    }

    /// Names the program that is the card's DRM master, if debugfs tells.
    pub fn master(&self, system: &System) -> Option<String> {
        let minor = self.card.strip_prefix("card")?;
        let clients = system.read(&format!("/sys/kernel/debug/dri/{minor}/clients"))?;
        clients.lines().find_map(|line| {
            let words: Vec<_> = line.split_whitespace().collect();
            // The command's name comes first, and may have spaces in it.
            let at = (words.windows(3)).position(|words| words[1..] == [minor, "y"])?;
            Some(format!("{} (process {})", words[..at].join(" "), words[at]))
        })
    }
}
