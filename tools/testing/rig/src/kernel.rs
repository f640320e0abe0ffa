// SPDX-License-Identifier: GPL-2.0

//! The kernels that the rig boots, and where the set-up scripts leave their files.

use crate::machine::{Machine, Raspi, Vexpress};
use std::{
    env,
    path::{Path, PathBuf},
};

/// One of the kernels that `scripts/lib/setup-kernel` makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// One of Debian's kernels, unmodified: the one in `RELEASE`, or else its newest for arm64.
    Stock,
    /// Debian's arm64 kernel of the oldest series that we support, on a Raspberry Pi 3.
    Lts,
    /// That kernel's ARMv6 flavour, on a Raspberry Pi Zero.
    Armv6,
    /// An arm64 kernel with KASAN, lockdep, kmemleak and fault injection, on a Raspberry Pi 3.
    Debug,
    /// A Thumb-2 kernel without Rust, on a Versatile Express with a Cortex-A9.
    Armv7,
}

/// The checkout's top directory.
pub fn checkout() -> PathBuf {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(3);
    top.expect("the rig is in tools/testing/rig").into()
}

/// The cache that the set-up scripts fill.
pub fn cache() -> PathBuf {
    env::var_os("RUST_LCD_CACHE")
        .expect("the rig runs in the build root: put scripts/in-root before the command")
        .into()
}

impl Kernel {
    /// The name by which the scripts know it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Stock => "stock",
            Self::Lts => "lts",
            Self::Armv6 => "armv6",
            Self::Debug => "debug",
            Self::Armv7 => "armv7",
        }
    }

    pub(crate) fn machine(self) -> Box<dyn Machine> {
        match self {
            Self::Armv7 => Box::<Vexpress>::default(),
            _ if self.folder().to_string_lossy().ends_with("-rpi") => Box::new(Raspi::zero()),
            _ => Box::new(Raspi::three()),
        }
    }

    /// Its folder in the cache, which for one of Debian's is named for the release.
    fn folder(self) -> PathBuf {
        assert!(
            self == Self::Stock || env::var_os("RUST_LCD_STOCK_ONLY").is_none(),
            "a test in scripts/testing/quick.list may not use the {} kernel",
            self.name()
        );
        let release = env::var("RELEASE").ok();
        let chosen = release.filter(|release| self == Self::Stock && !release.is_empty());
        let name = chosen.as_deref().unwrap_or(self.name());
        let link = self.require(cache().join("kernels").join(name));
        link.canonicalize().expect("it exists")
    }

    pub(crate) fn remedy(self) -> String {
        format!(
            "run `scripts/in-root scripts/testing/setup-guest {}`",
            self.name()
        )
    }

    /// Checks that a file that the set-up should have made is there.
    pub(crate) fn require(self, path: PathBuf) -> PathBuf {
        assert!(path.exists(), "no {}: {}", path.display(), self.remedy());
        path
    }

    pub(crate) fn image(self) -> PathBuf {
        self.require(self.folder().join("image"))
    }

    pub(crate) fn base_tree(self) -> PathBuf {
        self.require(self.image().with_file_name("board.dtb"))
    }

    /// The root file system that it boots with.
    pub fn root_archive(self) -> PathBuf {
        let mut name = self.folder().file_name().unwrap_or_default().to_owned();
        name.push(".cpio");
        self.require(checkout().join("build/guest").join(name))
    }
}
