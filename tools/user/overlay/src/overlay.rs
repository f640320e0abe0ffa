// SPDX-License-Identifier: GPL-2.0

//! A compiled overlay, in a form in which nodes can be renamed and removed.
//!
//! The file keeps labels and phandles in three tables of paths. Here each node holds its own, and
//! the tables are made anew on writing.

use crate::tree::Node;

#[derive(Clone)]
pub struct Overlay {
    pub root: Node,
}

fn take(root: &mut Node, name: &str) -> Node {
    let index = root.children.iter().position(|child| child.name == name);
    index.map_or_else(Node::default, |index| root.children.remove(index))
}

/// The part of `__local_fixups__` for a node, unless that is empty.
fn local_fixups(node: &Node) -> Option<Node> {
    let mut table = Node::named(&node.name);
    for ((property, offset), _) in node.references.iter().filter(|(_, to)| to.is_none()) {
        let offsets = table.properties.entry(property.clone()).or_default();
        offsets.extend((*offset as u32).to_be_bytes());
    }
    table.children = node.children.iter().filter_map(local_fixups).collect();
    (!table.properties.is_empty() || !table.children.is_empty()).then_some(table)
}

impl Overlay {
    /// Reads an overlay, unless it is damaged.
    pub fn from_blob(blob: &[u8]) -> Option<Self> {
        let mut root = Node::from_blob(blob)?;
        let [symbols, fixups, local] =
            ["__symbols__", "__fixups__", "__local_fixups__"].map(|name| take(&mut root, name));
        for label in symbols.properties.keys() {
            (root.find_mut(symbols.text(label)?)?.labels).push(label.clone());
        }
        for label in fixups.properties.keys() {
            for place in fixups.texts(label) {
                let (path, rest) = place.split_once(':')?;
                let (property, offset) = rest.split_once(':')?;
                let place = (property.into(), offset.parse().ok()?);
                (root.find_mut(path)?.references).insert(place, Some(label.clone()));
            }
        }
        for (path, table) in local.walk(|_| true) {
            for property in table.properties.keys() {
                for offset in table.cells(property) {
                    let place = (property.clone(), offset as usize);
                    root.find_mut(&path)?.references.insert(place, None);
                }
            }
        }
        Some(Self { root })
    }

    pub fn to_blob(&self) -> Vec<u8> {
        let (mut symbols, mut fixups) = (Node::named("__symbols__"), Node::named("__fixups__"));
        for (path, node) in self.root.walk(|_| true) {
            for label in &node.labels {
                symbols.set_text(label, &path);
            }
            for ((property, offset), label) in &node.references {
                if let Some(label) = label {
                    let places = fixups.properties.entry(label.clone()).or_default();
                    places.extend(format!("{path}:{property}:{offset}\0").bytes());
                }
            }
        }
        let local = local_fixups(&self.root).map(|table| Node {
            name: "__local_fixups__".into(),
            ..table
        });
        let mut root = self.root.clone();
        root.children
            .extend([symbols, fixups].into_iter().chain(local));
        root.to_blob()
    }

    fn search(&self, label: &str) -> Option<(String, &Node)> {
        let mut nodes = self.root.walk(|_| true).into_iter();
        nodes.find(|(_, node)| node.labels.iter().any(|it| it == label))
    }

    pub fn labelled(&self, label: &str) -> Option<&Node> {
        Some(self.search(label)?.1)
    }

    pub fn labelled_mut(&mut self, label: &str) -> Option<&mut Node> {
        let (path, _) = self.search(label)?;
        self.root.find_mut(&path)
    }

    /// The labels that the board's tree must have.
    pub fn needs(&self) -> Vec<&str> {
        let nodes = self.root.walk(|_| true).into_iter();
        let references = nodes.flat_map(|(_, node)| node.references.values());
        let mut labels = Vec::from_iter(references.filter_map(Option::as_deref));
        labels.sort();
        labels.dedup();
        labels
    }

    /// What is merged into the nodes of a board's tree, with the path of each.
    pub fn changes<'a>(&'a self, tree: &'a Node) -> Vec<(&'a str, &'a Node)> {
        let change = |fragment: &'a Node| {
            let path = match fragment.references.get(&("target".into(), 0)) {
                Some(label) => tree.symbol(label.as_ref()?)?,
                None => fragment.text("target-path")?.trim_end_matches('/'),
            };
            Some((path, fragment.find("__overlay__")?))
        };
        self.root.children.iter().filter_map(change).collect()
    }

    /// The names of the devices that the overlay adds.
    pub fn devices(&self) -> Vec<&str> {
        let nodes = self.root.walk(|_| true).into_iter().skip(1);
        let devices = nodes.filter(|(_, node)| node.has("compatible"));
        devices.map(|(_, node)| node.name.as_str()).collect()
    }
}
