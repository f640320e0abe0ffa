// SPDX-License-Identifier: GPL-2.0

//! A device tree that can be read, searched, changed and flattened again.
//!
//! The crates for this format either panic on a damaged file or refuse an overlay's node names.

use std::collections::BTreeMap;

const MAGIC: u32 = 0xd00d_feed;
const BEGIN_NODE: u32 = 1;
const END_NODE: u32 = 2;
const PROPERTY: u32 = 3;
const NOTHING: u32 = 4;
const END: u32 = 9;
const HEADER_BYTES: usize = 40;
/// An empty list of reserved memory is one entry of zeros.
const RESERVATION_BYTES: usize = 16;
const DEEPEST: usize = 64;

/// A node and all below it. Paths start with a slash, and that of the root is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    pub name: String,
    pub properties: BTreeMap<String, Vec<u8>>,
    pub children: Vec<Node>,
    /// In an [`Overlay`](crate::overlay::Overlay), the node's labels.
    pub labels: Vec<String>,
    /// In an overlay, the phandles by property and byte offset. Those of the board have a label.
    pub references: BTreeMap<(String, usize), Option<String>>,
}

/// The path of a node's parent.
pub fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(parent, _)| parent)
}

pub(crate) fn cell_at(bytes: &[u8], offset: usize) -> Option<u32> {
    Some(u32::from_be_bytes(*bytes.get(offset..)?.first_chunk()?))
}

pub(crate) fn text_at(bytes: &[u8], offset: usize) -> Option<&str> {
    let text = std::ffi::CStr::from_bytes_until_nul(bytes.get(offset..)?);
    text.ok()?.to_str().ok()
}

impl Node {
    pub fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// Reads a flattened tree, unless it is damaged.
    pub fn from_blob(blob: &[u8]) -> Option<Self> {
        let size = |offset| Some(cell_at(blob, offset)? as usize);
        if cell_at(blob, 0)? != MAGIC {
            return None;
        }
        let (mut at, names) = (size(8)?, blob.get(size(12)?..)?);
        let mut open: Vec<Self> = Vec::new();
        loop {
            let token = cell_at(blob, at)?;
            at += 4;
            match token {
                BEGIN_NODE if open.len() < DEEPEST => {
                    let name = text_at(blob, at)?;
                    at += name.len() + 1;
                    open.push(Self::named(name));
                }
                PROPERTY => {
                    let name = text_at(names, size(at + 4)?)?;
                    let value = blob.get(at + 8..)?.get(..size(at)?)?;
                    at += 8 + value.len();
                    (open.last_mut()?.properties).insert(name.into(), value.into());
                }
                END_NODE => match (open.pop()?, open.last_mut()) {
                    (node, Some(parent)) => parent.children.push(node),
                    (root, None) => return Some(root),
                },
                NOTHING => {}
                _ => return None,
            }
            at = at.next_multiple_of(4);
        }
    }

    pub fn to_blob(&self) -> Vec<u8> {
        let (mut nodes, mut names) = (Vec::new(), Vec::new());
        self.flatten(&mut nodes, &mut names);
        nodes.extend(END.to_be_bytes());
        let nodes_at = HEADER_BYTES + RESERVATION_BYTES;
        let names_at = nodes_at + nodes.len();
        let (version, oldest_reader, boot_cpu) = (17, 16, 0);
        let header = [
            MAGIC as usize,
            names_at + names.len(),
            nodes_at,
            names_at,
            HEADER_BYTES,
            version,
            oldest_reader,
            boot_cpu,
            names.len(),
            nodes.len(),
        ];
        let header = header.map(|field| (field as u32).to_be_bytes()).concat();
        [header, vec![0; RESERVATION_BYTES], nodes, names].concat()
    }

    fn flatten(&self, nodes: &mut Vec<u8>, names: &mut Vec<u8>) {
        let mut put = |cells: &[u32], bytes: &[u8]| {
            nodes.extend(cells.iter().flat_map(|cell| cell.to_be_bytes()));
            nodes.extend(bytes);
            nodes.resize(nodes.len().next_multiple_of(4), 0);
        };
        put(&[BEGIN_NODE], format!("{}\0", self.name).as_bytes());
        for (name, value) in &self.properties {
            put(&[PROPERTY, value.len() as u32, names.len() as u32], value);
            names.extend(name.bytes().chain([0]));
        }
        for child in &self.children {
            child.flatten(nodes, names);
        }
        nodes.extend(END_NODE.to_be_bytes());
    }

    pub fn find(&self, path: &str) -> Option<&Node> {
        let mut names = path.split('/').filter(|name| !name.is_empty());
        names.try_fold(self, |node, name| {
            node.children.iter().find(|child| child.name == name)
        })
    }

    pub fn find_mut(&mut self, path: &str) -> Option<&mut Node> {
        let mut names = path.split('/').filter(|name| !name.is_empty());
        names.try_fold(self, |node, name| {
            node.children.iter_mut().find(|child| child.name == name)
        })
    }

    /// The path that a label of a whole tree stands for.
    pub fn symbol(&self, label: &str) -> Option<&str> {
        self.find("/__symbols__")?.text(label)
    }

    /// The nodes that `keep` accepts, along with all their ancestors, and their paths.
    pub fn walk(&self, keep: fn(&Node) -> bool) -> Vec<(String, &Node)> {
        let mut found = vec![(String::new(), self)];
        let mut next = 0;
        while let Some((path, node)) = found.get(next).cloned() {
            let children = node.children.iter().filter(|child| keep(child));
            found.extend(children.map(|child| (format!("{path}/{}", child.name), child)));
            next += 1;
        }
        found
    }

    /// The path of every node that has a phandle.
    pub fn phandles(&self) -> BTreeMap<u32, String> {
        let nodes = self.walk(|node| !node.name.starts_with("__local_fixups"));
        nodes
            .into_iter()
            .filter_map(|(path, node)| Some((node.cell("phandle")?, path)))
            .collect()
    }

    pub fn has(&self, property: &str) -> bool {
        self.properties.contains_key(property)
    }

    fn bytes(&self, property: &str) -> &[u8] {
        self.properties.get(property).map_or(&[], Vec::as_slice)
    }

    /// A property's cells; none if it is absent.
    pub fn cells(&self, property: &str) -> Vec<u32> {
        let cells = self.bytes(property).chunks(4);
        cells.filter_map(|cell| cell_at(cell, 0)).collect()
    }

    pub fn cell(&self, property: &str) -> Option<u32> {
        cell_at(self.bytes(property), 0)
    }

    /// A property's strings; none if it is absent.
    pub fn texts(&self, property: &str) -> Vec<&str> {
        let text = std::str::from_utf8(self.bytes(property)).unwrap_or_default();
        text.split_terminator('\0').collect()
    }

    pub fn text(&self, property: &str) -> Option<&str> {
        self.texts(property).first().copied()
    }

    pub fn set_cells(&mut self, property: &str, cells: &[u32]) {
        let bytes = cells.iter().flat_map(|cell| cell.to_be_bytes());
        self.properties.insert(property.into(), bytes.collect());
    }

    pub fn set_text(&mut self, property: &str, text: &str) {
        (self.properties).insert(property.into(), format!("{text}\0").into());
    }

    pub fn remove(&mut self, property: &str) {
        self.properties.remove(property);
        self.references.retain(|(name, _), _| name != property);
    }

    /// Whether a driver would bind to this node, given that one binds to its parent.
    pub fn is_enabled(&self) -> bool {
        !self.name.starts_with("__") && matches!(self.text("status"), None | Some("okay" | "ok"))
    }
}
