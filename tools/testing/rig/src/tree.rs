// SPDX-License-Identifier: GPL-2.0

//! Makes the device tree that a board boots with.

use crate::kernel::{checkout, Kernel};
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

const GPIO_FLAGS: &str = "#define GPIO_ACTIVE_HIGH 0\n#define GPIO_ACTIVE_LOW 1";

/// Runs a host program that must succeed, and returns its output.
pub fn run(command: &mut Command) -> Vec<u8> {
    let output = command.output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?} failed:\n{complaint}");
    output.stdout
}

pub fn shipped_overlay(name: &str) -> PathBuf {
    checkout().join(format!("build/overlays/rpi-mainline/{name}.dtbo"))
}

/// Applies the machine's fix-ups, then `overlays`, then `source`.
pub fn build(kernel: Kernel, overlays: &[PathBuf], source: &str, directory: &Path) -> PathBuf {
    let tree = directory.join("board.dtb");
    fs::copy(kernel.base_tree(), &tree).expect("the base tree can be copied");
    amend(&tree, kernel.machine().tree_fixups());
    for overlay in overlays {
        let mut apply = Command::new("fdtoverlay");
        apply.arg("-i").arg(&tree).arg("-o").arg(&tree);
        run(apply.arg(kernel.require(overlay.clone())));
    }
    amend(&tree, source);
    tree
}

/// Compiles `source` on top of the tree's own source. Unlike an overlay, that can also delete.
fn amend(tree: &Path, source: &str) {
    if source.is_empty() {
        return;
    }
    let decompiled = run(Command::new("dtc").args(["-q", "-Idtb", "-Odts"]).arg(tree));
    let decompiled = String::from_utf8(decompiled).expect("dtc writes ASCII");
    let whole = format!(
        "{decompiled}\n{}\n{GPIO_FLAGS}\n#line 1 \"added source\"\n{source}\n",
        labels(&decompiled)
    );
    let (written, expanded) = (tree.with_extension("dts"), tree.with_extension("i"));
    fs::write(&written, whole).expect("the temporary directory is writable");

    let mut preprocess = Command::new("cpp");
    preprocess.args(["-nostdinc", "-undef", "-xassembler-with-cpp"]);
    run(preprocess.arg(&written).arg(&expanded));
    let mut compile = Command::new("dtc");
    compile.args(["-q", "-@", "-Idts", "-Odtb", "-o"]);
    run(compile.arg(tree).arg(&expanded));
}

/// Turns a decompiled tree's symbol table back into labels, from which dtc makes a new table.
fn labels(decompiled: &str) -> String {
    let Some((_, table)) = decompiled.split_once("__symbols__ {\n") else {
        return String::new();
    };
    let label = |line: &str| {
        let (label, path) = line.trim().strip_suffix("\";")?.split_once(" = \"")?;
        Some(format!("{label}: &{{{path}}} {{ }};\n"))
    };
    let labels: String = table.lines().map_while(label).collect();
    labels + "/delete-node/ &{/__symbols__};"
}
