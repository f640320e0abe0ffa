// SPDX-License-Identifier: GPL-2.0

//! Finds out which boot loader a system has, and where that reads its settings and overlays.

use super::{
    config_txt,
    files::Files,
    model::{Family, Model},
    text::{self, DEBIAN_CUSTOM},
    uenv,
};
use crate::disk::entries;
use anyhow::{bail, Context, Result};
use lcd_overlay::{board::Flavour, setup::Shipped};
use std::path::Path;

/// Holds the flavour, if the user chose one on installing.
pub const CHOSEN_FLAVOUR: &str = "/var/lib/rust-lcd/boot-overlays.flavour";
const FIRMWARE: &str = "/boot/firmware";

pub struct Boot {
    pub flavour: Flavour,
    pub model: Model,
    /// What comes before an overlay's name in its path.
    pub prefix: String,
    /// Where a Pi's firmware reads from.
    pub(super) partition: &'static str,
    /// The files that must have a panel's lines. The last is the one that the loader reads.
    pub(super) documents: Vec<String>,
}

fn is_in_fstab(files: &Files, directory: &str) -> Result<bool> {
    let mounts = |line: &str| {
        let place = line.split('#').next()?.split_whitespace().nth(1)?;
        Some(place.trim_end_matches('/') == directory)
    };
    Ok((files.text("/etc/fstab")?.lines()).any(|line| mounts(line) == Some(true)))
}

/// Where `config.txt` is, if anywhere.
fn partition(files: &Files) -> Result<Option<&'static str>> {
    if files.exists("/boot/firmware/config.txt") {
        return Ok(Some(FIRMWARE));
    }
    // Raspberry Pi OS leaves a note and a link in the old places.
    let has_moved = files
        .text("/boot/config.txt")?
        .contains("has moved to /boot/firmware")
        || files.system.path("/boot/overlays").is_symlink() && !files.exists("/boot/overlays");
    for directory in [FIRMWARE, "/boot"] {
        let is_empty = entries(files.system.resolve(directory)).is_empty();
        if (has_moved || is_empty && is_in_fstab(files, directory)?) && !is_beaglebone(files)? {
            bail!("{directory} is not mounted; mount it first");
        }
    }
    Ok(files.exists("/boot/config.txt").then_some("/boot"))
}

fn is_beaglebone(files: &Files) -> Result<bool> {
    Ok(text::value(&text::read(files, uenv::PATH)?, "uname_r").is_some())
}

impl Boot {
    /// Goes by the boot files, which unlike the running tree are also there in a chroot.
    pub fn find(files: &Files, model: Model) -> Result<Option<Self>> {
        let chosen = Flavour::named(files.text(CHOSEN_FLAVOUR)?.trim());
        let partition = match chosen {
            Some(Flavour::BeagleBone) => None,
            Some(_) => partition(files)?.or(Some(FIRMWARE)),
            None => partition(files)?,
        };
        let Some(partition) = partition else {
            return Ok((chosen.is_some() || is_beaglebone(files)?).then(|| Self {
                flavour: Flavour::BeagleBone,
                model,
                prefix: uenv::OVERLAYS.into(),
                partition: "",
                documents: vec![uenv::PATH.into()],
            }));
        };

        let config = format!("{partition}/config.txt");
        let lines = config_txt::read(files, partition, &config, &model)?;
        let is_upstream = config_txt::is_upstream(&lines);
        // Raspberry Pi OS has a package of the same name, which leaves config.txt alone.
        let is_debian = is_upstream && files.exists("/etc/default/raspi-firmware")
            || files
                .text("/etc/kernel/postinst.d/z50-raspi-firmware")?
                .contains(DEBIAN_CUSTOM);
        let custom = is_debian.then(|| DEBIAN_CUSTOM.into());
        Ok(Some(Self {
            flavour: chosen.unwrap_or(if is_upstream {
                Flavour::RpiMainline
            } else {
                Flavour::Rpi
            }),
            prefix: config_txt::overlay_prefix(files, partition, &lines),
            model,
            partition,
            documents: custom.into_iter().chain([config]).collect(),
        }))
    }

    pub fn require(files: &Files, model: Model) -> Result<Self> {
        let boot = Self::find(files, model)?;
        boot.filter(|it| it.documents.last().is_some_and(|it| files.exists(it))).context(
            "found neither a Raspberry Pi's config.txt nor a BeagleBone's uEnv.txt; the manual's \
             user/reference/overlays.md says what to do with another boot loader",
        )
    }

    /// The layouts that an unknown model of Pi might have instead, by the sections of `config.txt`.
    pub fn alternatives(&self, files: &Files) -> Result<Vec<Self>> {
        let families = <Family as clap::ValueEnum>::value_variants().iter();
        let mut found = Vec::new();
        for family in families.filter(|_| self.model.family.is_none()) {
            found.extend(Self::find(files, Model::of(*family))?);
        }
        found.retain(|it| (it.flavour, &it.prefix) != (self.flavour, &self.prefix));
        Ok(found)
    }

    pub fn path(&self, overlay: &str) -> String {
        format!("{}{overlay}.dtbo", self.prefix)
    }

    /// Whether the loader can reach a file of this path.
    pub fn can_load(&self, path: &str) -> bool {
        self.flavour == Flavour::BeagleBone
            || path.len() <= self.partition.len() + 1 + config_txt::LONGEST_PATH
    }

    /// The built overlays: those in `given`, or else those that are installed.
    pub fn shipped(&self, files: &Files, given: Option<&Path>) -> Result<Shipped> {
        let installed =
            ["/usr/local", "/usr"].map(|prefix| format!("{prefix}/share/rust-lcd/overlays"));
        let mut installed = installed.iter().map(|it| files.system.resolve(it));
        let directory = (given.map(Into::into))
            .or_else(|| installed.find(|it| it.join(self.flavour.name()).is_dir()))
            .context("the overlays are not installed; run `sudo make install`")?;
        Ok(Shipped {
            directory,
            flavour: self.flavour,
        })
    }
}
