// SPDX-License-Identifier: GPL-2.0

//! Looks things up in a tree that must have them.

pub use lcd_overlay::tree::{parent, Node};

pub trait Expect {
    /// Reads a flattened tree.
    fn parse(blob: &[u8]) -> Self;
    fn at(&self, path: &str) -> &Node;
    /// The path that a label stands for.
    fn path_of(&self, label: &str) -> &str;
    fn labelled(&self, label: &str) -> &Node;
    fn labelled_mut(&mut self, label: &str) -> &mut Node;
}

impl Expect for Node {
    fn parse(blob: &[u8]) -> Self {
        Self::from_blob(blob).expect("a flattened tree")
    }

    fn at(&self, path: &str) -> &Node {
        self.find(path).unwrap_or_else(|| panic!("no node {path}"))
    }

    fn path_of(&self, label: &str) -> &str {
        (self.symbol(label)).unwrap_or_else(|| panic!("no label {label}"))
    }

    fn labelled(&self, label: &str) -> &Node {
        self.at(self.path_of(label))
    }

    fn labelled_mut(&mut self, label: &str) -> &mut Node {
        let path = self.path_of(label).to_owned();
        self.find_mut(&path).unwrap()
    }
}
