// SPDX-License-Identifier: GPL-2.0

//! Takes the examples and references out of the manual, so that tests need no copy of them.
//!
//! | In the manual | Is checked by |
//! |---|---|
//! | `sh` blocks, and inline `echo` or `printf` into a file | The rig's `manual` tests run them, unless [`shell::place`] says otherwise |
//! | `dts` blocks | `lcd-dtcheck` validates them, and the rig boots them |
//! | `ini` blocks | `lcd-dtcheck` applies their overlays and parameters |
//! | `rust` blocks | This crate's tests find them in the sources |
//! | The `udev` block | `lcd-install-check` loads it |
//! | All blocks of `clients.md` | `make test-clients` |
//! | `text` blocks | Nothing: they are output and diagrams |
//! | Links, paths, `make` targets and properties | This crate's tests |
//! | The length of the user's part | This crate's tests |
//! | `Documentation/ABI` | The rig compares it with real devices |
//!
//! This is test support, so a file that cannot be read causes a panic.

#![forbid(unsafe_code)]

pub mod abi;
pub mod devicetree;
mod page;
pub mod shell;

pub use page::{blocks, page, pages, Block, Page};

use std::{
    fs,
    path::{Path, PathBuf},
};

/// A path in the checkout.
pub fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../..")
        .join(path)
}

/// The text of a file in the checkout.
pub fn read(path: &str) -> String {
    fs::read_to_string(checkout(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// The files at any depth below a directory of the checkout whose names end so, in order.
pub fn files(directory: &str, ending: &str) -> Vec<String> {
    let mut found = Vec::new();
    for entry in fs::read_dir(checkout(directory)).expect(directory) {
        let entry = entry.unwrap();
        let path = format!("{directory}/{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            found.extend(files(&path, ending));
        } else if path.ends_with(ending) {
            found.push(path);
        }
    }
    found.sort();
    found
}
