// SPDX-License-Identifier: GPL-2.0

//! The record of the overlays that we put where a boot loader reads them.
//!
//! `scripts/user/packaging/boot-overlays` reads the same two files to remove the copies, because
//! that must also work where there is no lcdctl.

use super::files::Files;
use anyhow::Result;

/// Each file and directory that was made, parents first.
const LIST: &str = "/var/lib/rust-lcd/boot-overlays";
/// Lines of a checksum and a file's name. A copy that matches none is the user's own.
const SUMS: &str = "/var/lib/rust-lcd/boot-overlays.sums";

/// The CRC of POSIX `cksum`, which ends with the length.
fn cksum(bytes: &[u8]) -> u32 {
    let length = bytes.len().to_le_bytes();
    let length = &length[..length.len() - bytes.len().leading_zeros() as usize / 8];
    let shift = |crc: u32, _| (crc << 1) ^ ((crc >> 31) * 0x04c1_1db7);
    let add = |crc: u32, byte: &u8| (0..8).fold(crc ^ (u32::from(*byte) << 24), shift);
    !bytes.iter().chain(length).fold(0, add)
}

fn sum(path: &str, contents: &[u8]) -> String {
    let name = path.rsplit('/').next().unwrap_or(path);
    format!("{} {name}", cksum(contents))
}

fn lines(files: &Files, record: &str) -> Result<Vec<String>> {
    let bytes = files.read(record)?.unwrap_or_default();
    Ok(String::from_utf8_lossy(&bytes)
        .lines()
        .map(Into::into)
        .collect())
}

fn note(files: &mut Files, record: &str, line: &str, is_wanted: bool) -> Result<()> {
    let mut lines = lines(files, record)?;
    match (lines.iter().any(|it| it == line), is_wanted) {
        (false, true) => lines.push(line.into()),
        (true, false) => lines.retain(|it| it != line),
        _ => return Ok(()),
    }
    let text = String::from_iter(lines.into_iter().map(|line| line + "\n"));
    files.set(record, Some(text.into()));
    Ok(())
}

fn is_ours(files: &Files, path: &str, contents: &[u8]) -> Result<bool> {
    let is_link = files.system.path(path).is_symlink();
    Ok(!is_link && lines(files, SUMS)?.contains(&sum(path, contents)))
}

/// Puts an overlay in place. Returns false if a different one of the user's is there, and stays.
pub fn place(files: &mut Files, path: &str, contents: Vec<u8>) -> Result<bool> {
    if let Some(old) = files.read(path)? {
        // A full partition can leave an empty file, which is nobody's overlay.
        if !old.is_empty() && !is_ours(files, path, &old)? {
            note(files, LIST, path, false)?;
            return Ok(old == contents);
        }
    }
    for (end, _) in path.match_indices('/').skip(1) {
        if !files.exists(&path[..end]) {
            note(files, LIST, &path[..end], true)?;
        }
    }
    note(files, LIST, path, true)?;
    note(files, SUMS, &sum(path, &contents), true)?;
    files.set(path, Some(contents));
    Ok(true)
}

/// Deletes an overlay, unless the user has replaced it.
pub fn remove(files: &mut Files, path: &str) -> Result<()> {
    if let Some(old) = files.read(path)? {
        if is_ours(files, path, &old)? {
            files.set(path, None);
        }
    }
    note(files, LIST, path, false)
}

pub fn listed(files: &Files) -> Result<Vec<String>> {
    let mut paths = lines(files, LIST)?;
    paths.retain(|path| path.ends_with(".dtbo"));
    Ok(paths)
}
