// SPDX-License-Identifier: GPL-2.0

//! The machine's files, with changes that are kept back until all of them can be made.

use crate::system::System;
use anyhow::{Context, Result};
use rustix::fs::{flock, FlockOperation};
use std::{
    collections::BTreeMap,
    fs::{self, File},
    io::{self, ErrorKind, Write},
    os::unix::fs::{fchown, MetadataExt, PermissionsExt},
    path::{Path, PathBuf},
};

/// The folder in which we record what we have done to the boot files.
const RECORDS: &str = "/var/lib/rust-lcd/";

pub struct Files<'a> {
    pub system: &'a System,
    /// New contents by path. `None` deletes the file.
    pending: BTreeMap<String, Option<Vec<u8>>>,
    /// Makes a second lcdctl wait, so that neither undoes the other's change.
    _lock: Option<File>,
}

pub struct Change<'a> {
    pub path: &'a str,
    pub old: Option<Vec<u8>>,
    pub new: Option<&'a [u8]>,
}

/// Gives each byte a character, so that a file in any encoding is written back as it was.
pub fn to_text(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

pub fn to_bytes(text: &str) -> Vec<u8> {
    text.chars().map(|it| it as u8).collect()
}

impl<'a> Files<'a> {
    pub fn new(system: &'a System) -> Self {
        let lock = File::open(system.resolve("/boot")).ok();
        Self {
            system,
            pending: BTreeMap::new(),
            _lock: lock.filter(|file| flock(file, FlockOperation::LockExclusive).is_ok()),
        }
    }

    fn on_disk(&self, path: &str) -> Result<Option<Vec<u8>>> {
        match fs::read(self.system.resolve(path)) {
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(None)
            }
            result => result
                .map(Some)
                .with_context(|| format!("cannot read {path}")),
        }
    }

    pub fn read(&self, path: &str) -> Result<Option<Vec<u8>>> {
        (self.pending.get(path).cloned()).map_or_else(|| self.on_disk(path), Ok)
    }

    /// A file that is missing reads as empty.
    pub fn text(&self, path: &str) -> Result<String> {
        Ok(to_text(&self.read(path)?.unwrap_or_default()))
    }

    pub fn exists(&self, path: &str) -> bool {
        self.system.resolve(path).exists()
    }

    pub fn set(&mut self, path: &str, contents: Option<Vec<u8>>) {
        self.pending.insert(path.into(), contents);
    }

    /// In an order that is safe to interrupt: records, overlays, the lines that name them, deletions.
    pub fn changes(&self) -> Result<Vec<Change<'_>>> {
        let mut changes = Vec::new();
        for (path, new) in &self.pending {
            let (old, new) = (self.on_disk(path)?, new.as_deref());
            if old.as_deref() != new {
                changes.push(Change { path, old, new });
            }
        }
        changes.sort_by_key(|it| (it.new.is_none(), !it.is_record(), !it.is_overlay()));
        Ok(changes)
    }

    /// Writes every new file beside its place and only then renames them, so that a partition that
    /// is full or read-only leaves all as it was.
    pub fn commit(&self) -> Result<()> {
        let changes = self.changes()?;
        let mut staging = Staging::default();
        for Change { path, new, .. } in &changes {
            if let Some(contents) = new {
                (staging.add(&self.system.resolve(path), contents)).with_context(|| {
                    format!("nothing was changed, because {path} cannot be written")
                })?;
            }
        }
        for Change { path, new, .. } in &changes {
            let file = self.system.resolve(path);
            match new {
                Some(_) => fs::rename(beside(&file), &file),
                None => fs::remove_file(&file),
            }
            .with_context(|| format!("cannot change {path}"))?;
            // The next step may be a pulled plug. Not every file system can sync a directory.
            let _ = file.parent().map(|it| File::open(it)?.sync_all());
        }
        Ok(())
    }
}

impl Change<'_> {
    pub fn is_record(&self) -> bool {
        self.path.starts_with(RECORDS)
    }

    pub fn is_overlay(&self) -> bool {
        self.path.ends_with(".dtbo")
    }
}

fn beside(file: &Path) -> PathBuf {
    let mut name = file.as_os_str().to_owned();
    name.push(".lcdctl-new");
    name.into()
}

/// What was made on the way. All that has not been renamed or filled is removed at the end.
#[derive(Default)]
struct Staging {
    files: Vec<PathBuf>,
    directories: Vec<PathBuf>,
}

impl Staging {
    fn add(&mut self, target: &Path, contents: &[u8]) -> io::Result<()> {
        let missing = target.ancestors().skip(1).take_while(|it| !it.exists());
        for directory in Vec::from_iter(missing).into_iter().rev() {
            fs::create_dir(directory)?;
            self.directories.push(directory.into());
        }
        let path = beside(target);
        // An interrupted run may have left one.
        let _ = fs::remove_file(&path);
        let mut file = File::create_new(&path)?;
        self.files.push(path);
        // FAT has neither owners nor modes, and refuses to set them.
        let old = fs::metadata(target).ok();
        let _ = old
            .as_ref()
            .map(|it| fchown(&file, Some(it.uid()), Some(it.gid())));
        let _ = file
            .set_permissions(old.map_or(PermissionsExt::from_mode(0o644), |it| it.permissions()));
        file.write_all(contents)?;
        file.sync_all()
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        for file in &self.files {
            let _ = fs::remove_file(file);
        }
        for directory in self.directories.iter().rev() {
            let _ = fs::remove_dir(directory);
        }
    }
}
