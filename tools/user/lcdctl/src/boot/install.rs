// SPDX-License-Identifier: GPL-2.0

//! The part of `boot-overlays` that needs to understand the boot files.

use super::{
    copies, entry,
    files::Files,
    loader::{Boot, CHOSEN_FLAVOUR},
    model::Model,
};
use crate::{
    disk::{entries, file_name},
    system::System,
};
use anyhow::{ensure, Result};
use lcd_overlay::board::Flavour;
use std::{collections::BTreeMap, path::Path};

/// Brings the copies up to date with `overlays`, and returns what to tell the user.
pub fn copy(system: &System, overlays: &Path, chosen: Option<Flavour>) -> Result<String> {
    let mut files = Files::new(system);
    if let Some(flavour) = chosen {
        files.set(CHOSEN_FLAVOUR, Some(format!("{}\n", flavour.name()).into()));
    }
    let Some(boot) = Boot::find(&files, Model::find(system, None))? else {
        let place = overlays.strip_prefix(system.resolve("/"));
        let place = place.map_or(overlays.into(), |it| Path::new("/").join(it));
        return Ok(format!(
            "Found the boot files of neither a Raspberry Pi nor a BeagleBone.\n\
             The overlays are in {}.\n",
            place.display()
        ));
    };

    // An overlay that cannot be made again has no contents here, and stays as it is.
    let mut wanted = BTreeMap::new();
    let mut text = String::new();
    for boot in boot.alternatives(&files)?.iter().chain([&boot]) {
        let shipped = boot.shipped(&files, Some(overlays))?;
        let sources = entries(overlays.join(boot.flavour.name()));
        ensure!(
            !sources.is_empty(),
            "{} has no overlays",
            overlays.display()
        );
        for source in sources {
            if let Some(name) = file_name(&source).strip_suffix(".dtbo") {
                wanted.insert(boot.path(name), Some(shipped.blob(name)?));
            }
        }
        for entry in boot.entries(&files)? {
            if entry::is_made_name(&entry.overlay) {
                let blob = shipped.build(&entry.setup).map(|it| it.to_blob());
                let blob = blob.inspect_err(|error| {
                    text += &format!("Keeping {}: {error:#}.\n", entry.overlay)
                });
                wanted.insert(boot.path(&entry.overlay), blob.ok());
            }
        }
    }
    for path in copies::listed(&files)? {
        if !wanted.contains_key(&path) {
            copies::remove(&mut files, &path)?;
        }
    }
    for (path, blob) in wanted {
        if let Some(blob) = blob {
            if !copies::place(&mut files, &path, blob)? {
                text += &format!("Keeping {path}, which is someone else's.\n");
            }
        }
    }
    files.commit()?;
    let (flavour, place) = (boot.flavour.name(), boot.path("NAME"));
    Ok(format!(
        "{text}The {flavour} overlays are at {place}. To switch a panel on, run \
         'sudo lcdctl enable MODULE'.\n"
    ))
}

/// Takes lcdctl's lines out of the boot files.
pub fn clear(system: &System) -> Result<()> {
    let mut files = Files::new(system);
    if let Some(boot) = Boot::find(&files, Model::find(system, None))? {
        boot.clear(&mut files)?;
    }
    files.commit()
}
