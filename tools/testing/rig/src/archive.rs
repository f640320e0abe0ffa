// SPDX-License-Identifier: GPL-2.0

//! Adds a board's own files to the guest's root file system.

use std::{
    fs::{self, File},
    io,
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
    process::Command,
};

use crate::tree::run;

pub enum Addition {
    /// A path in the guest, and the file's contents.
    Contents(PathBuf, Vec<u8>),
    /// A path in the guest, and the host's file or directory to copy there.
    Copy(PathBuf, PathBuf),
    /// A whole `newc` archive.
    Archive(PathBuf),
}

/// Returns an initramfs of `base` and the additions. The kernel unpacks one archive after another.
pub fn build(base: PathBuf, additions: &[Addition], directory: &Path) -> io::Result<PathBuf> {
    if additions.is_empty() {
        return Ok(base);
    }
    let staging = directory.join("root");
    let stage = |guest_path: &Path| {
        let staged = staging.join(guest_path.strip_prefix("/").unwrap_or(guest_path));
        fs::create_dir_all(staged.parent().unwrap_or(&staging)).map(|()| staged)
    };
    // A directory in a later archive would replace the link of the same name.
    for merged in ["bin", "lib", "sbin"] {
        fs::create_dir_all(staging.join("usr").join(merged))?;
        std::os::unix::fs::symlink(format!("usr/{merged}"), staging.join(merged))?;
    }

    let path = directory.join("root.cpio");
    let mut whole = File::create(&path)?;
    io::copy(&mut File::open(base)?, &mut whole)?;
    for addition in additions {
        match addition {
            Addition::Contents(guest_path, contents) => {
                let staged = stage(guest_path)?;
                fs::write(&staged, contents)?;
                fs::set_permissions(&staged, fs::Permissions::from_mode(0o755))?;
            }
            Addition::Copy(guest_path, host_path) => {
                let mut copy = Command::new("cp");
                run(copy.arg("-rHT").arg(host_path).arg(stage(guest_path)?));
            }
            Addition::Archive(host_path) => {
                io::copy(&mut File::open(host_path)?, &mut whole)?;
            }
        }
    }
    let mut pack = Command::new("sh");
    pack.args(["-c", "find . -print0 | cpio -0 -o -H newc -R 0:0 --quiet"]);
    run(pack.current_dir(&staging).stdout(whole));
    Ok(path)
}
