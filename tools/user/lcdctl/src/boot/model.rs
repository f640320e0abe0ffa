// SPDX-License-Identifier: GPL-2.0

//! Which Raspberry Pi this is, and which of the sections of `config.txt` are for it.

use crate::system::System;
use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Family {
    Pi0,
    Pi1,
    Pi2,
    Pi3,
    Pi4,
    Pi5,
}

#[derive(Clone, Default)]
pub struct Model {
    pub family: Option<Family>,
    /// The first of the running tree's compatibles.
    board: Option<String>,
}

/// Whether the boot loader acts on a line. The least of several conditions is their result.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Applies {
    No,
    Maybe,
    Yes,
}

impl Model {
    pub fn of(family: Family) -> Self {
        Self {
            family: Some(family),
            board: None,
        }
    }

    /// The model that the user named, or else the running one.
    pub fn find(system: &System, named: Option<Family>) -> Self {
        let compatibles = system.tree().map(|root| root.strings("compatible"));
        let compatibles = compatibles.unwrap_or_default();
        let board = (compatibles.first()).and_then(|it| it.strip_prefix("raspberrypi,"));
        // A stepping may have a name of its own, such as `brcm,bcm2712-d0`.
        let is_on = |soc| compatibles.iter().any(|it| it.starts_with(soc));
        let family = match (named, board) {
            (Some(family), _) => return Self::of(family),
            (None, None) => return Self::default(),
            _ if is_on("brcm,bcm2712") => Family::Pi5,
            _ if is_on("brcm,bcm2711") => Family::Pi4,
            (_, Some(board)) if board.contains("zero") => Family::Pi0,
            (_, Some(board)) if board.starts_with('3') => Family::Pi3,
            (_, Some(board)) if board.starts_with('2') => Family::Pi2,
            _ => Family::Pi1,
        };
        Self {
            family: Some(family),
            board: board.map(Into::into),
        }
    }

    /// Whether a filter such as `cm4` lets this model through, if it is one that names models.
    pub fn passes(&self, filter: &str) -> Option<Applies> {
        let (family, mark) = match filter {
            "pi0" => (Family::Pi0, ""),
            "pi0w" => (Family::Pi0, "-w"),
            "pi02" => (Family::Pi0, "zero-2"),
            "pi1" => (Family::Pi1, ""),
            "cm1" => (Family::Pi1, "compute"),
            "pi2" => (Family::Pi2, ""),
            "pi3" => (Family::Pi3, ""),
            "pi3+" => (Family::Pi3, "plus"),
            "cm3" | "cm3+" => (Family::Pi3, "compute"),
            "pi4" => (Family::Pi4, ""),
            "pi400" => (Family::Pi4, "400"),
            "cm4" => (Family::Pi4, "compute"),
            "cm4s" => (Family::Pi4, "module-s"),
            "pi5" => (Family::Pi5, ""),
            "pi500" => (Family::Pi5, "500"),
            "cm5" => (Family::Pi5, "compute"),
            _ => return None,
        };
        Some(match (self.family, &self.board) {
            (None, _) => Applies::Maybe,
            (Some(ours), _) if ours != family => Applies::No,
            (_, None) if !mark.is_empty() => Applies::Maybe,
            (_, Some(board)) if !board.contains(mark) => Applies::No,
            _ => Applies::Yes,
        })
    }
}
