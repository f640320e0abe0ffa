// SPDX-License-Identifier: GPL-2.0

//! The live device tree, in which a node is a directory and a property is a file.

use crate::disk::{entries, file_name};
use std::{
    fmt, fs,
    path::{Path, PathBuf},
};

#[derive(Clone, PartialEq, Eq)]
pub struct Node {
    path: PathBuf,
}

impl Node {
    pub fn at(path: impl AsRef<Path>) -> Option<Self> {
        let path = path.as_ref().canonicalize().ok()?;
        Some(Self { path })
    }

    pub fn parent(&self) -> Option<Self> {
        Self::at(self.path.parent()?)
    }

    pub fn children(&self) -> impl Iterator<Item = Self> {
        let is_node = |path: &PathBuf| path.symlink_metadata().is_ok_and(|data| data.is_dir());
        let paths = entries(&self.path).into_iter();
        paths.filter(is_node).map(|path| Self { path })
    }

    /// Returns this node and all that are below it.
    pub fn walk(&self) -> Vec<Self> {
        let below = self.children().flat_map(|child| child.walk());
        [self.clone()].into_iter().chain(below).collect()
    }

    /// Reads this node and all that are below it into memory.
    pub fn load(&self) -> lcd_overlay::tree::Node {
        let mut node = lcd_overlay::tree::Node::named(&file_name(&self.path));
        let property = |path: PathBuf| Some((file_name(&path), fs::read(path).ok()?));
        node.properties = entries(&self.path)
            .into_iter()
            .filter_map(property)
            .collect();
        node.children = self.children().map(|child| child.load()).collect();
        node
    }

    pub fn contains(&self, other: &Self) -> bool {
        other.path.starts_with(&self.path)
    }

    /// Finds the node with this phandle, at or below this one.
    pub fn find(&self, phandle: u32) -> Option<Self> {
        if self.cell("phandle") == Some(phandle) {
            return Some(self.clone());
        }
        self.children().find_map(|child| child.find(phandle))
    }

    pub fn has(&self, property: &str) -> bool {
        self.path.join(property).is_file()
    }

    fn bytes(&self, property: &str) -> Vec<u8> {
        fs::read(self.path.join(property)).unwrap_or_default()
    }

    pub fn cells(&self, property: &str) -> Vec<u32> {
        let cell = |bytes: &[u8]| bytes.try_into().ok().map(u32::from_be_bytes);
        self.bytes(property).chunks(4).map_while(cell).collect()
    }

    pub fn cell(&self, property: &str) -> Option<u32> {
        self.cells(property).first().copied()
    }

    pub fn strings(&self, property: &str) -> Vec<String> {
        let bytes = self.bytes(property);
        let text = String::from_utf8_lossy(&bytes);
        text.split_terminator('\0').map(Into::into).collect()
    }

    pub fn is_compatible(&self, compatible: &str) -> bool {
        self.strings("compatible").iter().any(|it| it == compatible)
    }

    pub fn is_enabled(&self) -> bool {
        let status = self.strings("status");
        (status.first()).is_none_or(|status| status == "okay" || status == "ok")
    }
}

/// The node's path within the tree.
impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self.path.to_string_lossy();
        let within = path.split_once("/devicetree/base");
        f.write_str(within.map_or(&path, |(_, within)| within))
    }
}
