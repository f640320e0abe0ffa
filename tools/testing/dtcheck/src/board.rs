// SPDX-License-Identifier: GPL-2.0

//! The boards' trees, and our overlays on them. Each is built once per test run.

use crate::{
    parameters,
    tool::{self, checkout, linux},
    tree::{Expect, Node},
};
use lcd_overlay::{
    board::Flavour,
    modules::Module,
    setup::{Setup, Shipped},
};
use std::{collections::BTreeMap, fs, path::PathBuf, process::Command, sync::LazyLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Board {
    Pi3,
    Pi4,
    Pi5,
    BeagleBone,
    /// Not a real tree: just enough of Raspberry Pi's own to apply its overlays.
    PiStandIn,
}

/// One overlay, applied to one board.
pub struct Applied {
    pub board: Board,
    pub name: &'static str,
    pub blob: Vec<u8>,
    pub tree: Node,
}

type Overlays = BTreeMap<String, Vec<u8>>;

pub const BOARDS: [Board; 5] = [
    Board::Pi3,
    Board::Pi4,
    Board::Pi5,
    Board::BeagleBone,
    Board::PiStandIn,
];

static BASES: LazyLock<BTreeMap<Board, Vec<u8>>> = LazyLock::new(|| {
    let source = |board| match board {
        Board::Pi3 => linux("arch/arm/boot/dts/broadcom/bcm2837-rpi-3-b.dts"),
        Board::Pi4 => linux("arch/arm/boot/dts/broadcom/bcm2711-rpi-4-b.dts"),
        Board::Pi5 => linux("arch/arm64/boot/dts/broadcom/bcm2712-rpi-5-b.dts"),
        Board::BeagleBone => linux("arch/arm/boot/dts/ti/omap/am335x-boneblack.dts"),
        Board::PiStandIn => checkout("tools/testing/fixtures/devicetree/rpi-stand-in.dts"),
    };
    BOARDS
        .map(|board| (board, tool::compile_file(&source(board))))
        .into()
});

static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
    // A static is never dropped, so this is in the build root's own /tmp, which ends with the run.
    let out = tempfile::Builder::new().prefix("with spaces ").tempdir();
    let out = out.unwrap().keep();
    let (_, messages) = tool::run(Command::new(checkout("scripts/user/build-overlays")).arg(&out));
    assert_eq!(messages, "", "the overlays must compile without a warning");
    out
});

static OVERLAYS: LazyLock<BTreeMap<Board, Overlays>> = LazyLock::new(|| {
    let read = |board: Board| {
        tool::files(&BUILT.join(board.flavour().name()), "dtbo")
            .iter()
            .map(|file| {
                (
                    file.file_stem().unwrap().to_str().unwrap().into(),
                    fs::read(file).unwrap(),
                )
            })
            .collect()
    };
    BOARDS.map(|board| (board, read(board))).into()
});

static APPLIED: LazyLock<Vec<Applied>> = LazyLock::new(|| {
    let pairs = BOARDS
        .into_iter()
        .flat_map(|b| b.overlays().iter().map(move |o| (b, o)));
    pairs
        .filter(|(board, (name, _))| board.takes(name))
        .map(|(board, (name, _))| {
            let blob = board.load(board.base(), name);
            Applied {
                board,
                name,
                tree: Node::parse(&blob),
                blob,
            }
        })
        .collect()
});

/// Every overlay on every board that it is meant for.
pub fn all_applied() -> &'static [Applied] {
    &APPLIED
}

impl Board {
    pub fn base(self) -> &'static [u8] {
        &BASES[&self]
    }

    /// The compiled overlays of this board's directory, by name.
    pub fn overlays(self) -> &'static Overlays {
        &OVERLAYS[&self]
    }

    pub fn with(self, name: &str) -> &'static Applied {
        let found = APPLIED
            .iter()
            .find(|applied| applied.board == self && applied.name == name);
        found.unwrap_or_else(|| panic!("{self:?} has no overlay {name}"))
    }

    /// A tree of this board after its boot loader has added an overlay, without parameters.
    pub fn load(self, tree: &[u8], name: &str) -> Vec<u8> {
        let overlay = &self.overlays()[name];
        match self {
            Self::PiStandIn => tool::apply(tree, &parameters::set(overlay, &[])),
            _ => tool::apply(tree, overlay),
        }
    }

    pub fn flavour(self) -> Flavour {
        match self {
            Self::Pi3 | Self::Pi4 | Self::Pi5 => Flavour::RpiMainline,
            Self::BeagleBone => Flavour::BeagleBone,
            Self::PiStandIn => Flavour::Rpi,
        }
    }

    pub fn shipped(self) -> Shipped {
        Shipped {
            directory: BUILT.clone(),
            flavour: self.flavour(),
        }
    }

    /// Whether the overlay is meant for this board.
    pub fn takes(self, name: &str) -> bool {
        match self {
            _ if name.ends_with("-pi5") => self == Self::Pi5,
            Self::Pi5 => false,
            Self::Pi3 => !name.ends_with("-pi4"),
            Self::Pi4 => !self.overlays().contains_key(&format!("{name}-pi4")),
            Self::BeagleBone | Self::PiStandIn => true,
        }
    }
}

impl Applied {
    /// The module and variant that the overlay is for, with these settings.
    pub fn setup(&self, settings: &[(&str, &str)]) -> Setup {
        let (module, variant) = Module::named(self.name).expect("every overlay has a module");
        Setup {
            module,
            variant,
            settings: parameters::settings(settings),
        }
    }

    /// Names the pair in a message.
    pub fn title(&self) -> String {
        format!("{}-{:?}", self.name, self.board)
    }

    /// The tree after a further overlay, given as the body of its source.
    pub fn changed(&self, source: &str) -> Vec<u8> {
        let source = format!("/dts-v1/; /plugin/; {source}");
        tool::apply(&self.blob, &tool::dtc(source.as_bytes(), &[]))
    }
}
