// SPDX-License-Identifier: GPL-2.0

//! Where things are, and running the device-tree tools.

pub use lcd_manual::checkout;

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

/// A path in the cache.
pub fn cache(path: &str) -> PathBuf {
    let cache =
        env::var_os("RUST_LCD_CACHE").expect("run this through scripts/testing/check-devicetree");
    Path::new(&cache).join(path)
}

/// A path in the kernel's source.
pub fn linux(path: &str) -> PathBuf {
    cache("linux").join(path)
}

/// The files of a directory that have this extension, in order.
pub fn files(directory: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found: Vec<_> = fs::read_dir(directory)
        .unwrap_or_else(|error| panic!("{}: {error}", directory.display()))
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|e| e == extension))
        .collect();
    found.sort();
    found
}

/// Runs a command that must succeed, and returns its output and its messages.
pub fn run(command: &mut Command) -> (Vec<u8>, String) {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(
        output.status.success(),
        "{command:?}: {}\n{messages}",
        output.status
    );
    (output.stdout, messages)
}

/// Compiles a source file, with symbols and with the kernel's headers at hand.
pub fn compile_file(source: &Path) -> Vec<u8> {
    let (text, _) = run(Command::new("cpp")
        .args([
            "-nostdinc",
            "-undef",
            "-D__DTS__",
            "-x",
            "assembler-with-cpp",
            "-I",
        ])
        .arg(linux("scripts/dtc/include-prefixes"))
        .arg(source));
    // Some board trees also use the `/include/` of dtc itself.
    dtc(
        &text,
        &["-@", "-i", source.parent().unwrap().to_str().unwrap()],
    )
}

/// Compiles source text as it stands.
pub fn dtc(source: &[u8], options: &[&str]) -> Vec<u8> {
    let file = holding(source);
    run(Command::new("dtc")
        .args(["-q", "-I", "dts", "-O", "dtb"])
        .args(options)
        .arg(file.path()))
    .0
}

/// Applies an overlay to a tree with libfdt, as U-Boot does.
pub fn apply(base: &[u8], overlay: &[u8]) -> Vec<u8> {
    let (base, overlay) = (holding(base), holding(overlay));
    run(Command::new("fdtoverlay")
        .args(["-o", "-", "-i"])
        .args([base.path(), overlay.path()]))
    .0
}

/// A temporary file with these contents.
pub fn holding(contents: &[u8]) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(file.path(), contents).unwrap();
    file
}
