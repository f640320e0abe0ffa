// SPDX-License-Identifier: GPL-2.0

//! The machine's files, and its devices as sysfs shows them.

use crate::{
    disk::{entries, file_name, read},
    tree::Node,
};
use anyhow::{Context, Result};
use rustix::fs::{access, Access};
use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

/// As many as Linux follows in one path.
const MOST_LINKS: u32 = 40;

pub struct System {
    root: PathBuf,
}

impl System {
    pub fn at(root: &Path) -> Result<Self> {
        let context = || format!("cannot use {} as the root", root.display());
        let root = root.canonicalize().with_context(context)?;
        Ok(Self { root })
    }

    /// Returns where an absolute path of the machine is.
    pub fn path(&self, absolute: &str) -> PathBuf {
        self.root.join(absolute.trim_start_matches('/'))
    }

    /// Like [`Self::path`], but follows links as the machine itself would: none leaves its root.
    pub fn resolve(&self, absolute: &str) -> PathBuf {
        let names = |path: &Path| Vec::from_iter(path.iter().rev().map(OsString::from));
        let (mut path, mut rest) = (self.root.clone(), names(Path::new(absolute)));
        let mut links = 0..MOST_LINKS;
        while let Some(name) = rest.pop() {
            match name.to_str() {
                Some("/") => path = self.root.clone(),
                Some("..") if path == self.root => {}
                Some("..") => drop(path.pop()),
                _ => match path.join(&name).read_link() {
                    Ok(target) if links.next().is_some() => rest.extend(names(&target)),
                    _ => path.push(name),
                },
            }
        }
        path
    }

    /// Whether this user could put a new file at this path.
    pub fn may_replace(&self, absolute: &str) -> bool {
        let file = self.resolve(absolute);
        let directory = file.ancestors().skip(1).find(|it| it.exists());
        directory.is_some_and(|it| access(it, Access::WRITE_OK).is_ok())
    }

    pub fn read(&self, absolute: &str) -> Option<String> {
        read(self.path(absolute))
    }

    /// Returns the root of the device tree.
    pub fn tree(&self) -> Option<Node> {
        Node::at(self.path("/proc/device-tree"))
    }

    /// Returns the devices on every bus that a panel or its controller can be on.
    pub fn devices(&self) -> Vec<Device> {
        let on = |bus: &'static str| {
            let paths = entries(self.path(&format!("/sys/bus/{bus}/devices"))).into_iter();
            paths.filter_map(move |path| {
                let (name, path) = (file_name(&path), path.canonicalize().ok()?);
                Some(Device { name, bus, path })
            })
        };
        let buses = ["spi", "i2c", "platform", "amba"];
        buses.into_iter().flat_map(on).collect()
    }
}

#[derive(Clone)]
pub struct Device {
    pub name: String,
    pub bus: &'static str,
    pub path: PathBuf,
}

impl Device {
    pub fn driver(&self) -> Option<String> {
        Some(file_name(&self.path.join("driver").read_link().ok()?))
    }

    pub fn node(&self) -> Option<Node> {
        Node::at(self.path.join("of_node"))
    }
}
