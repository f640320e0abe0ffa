// SPDX-License-Identifier: GPL-2.0

//! The bytes that one chip is to get.

use super::config::CHIP_COLUMNS;
use crate::{
    frame::MAX_PAGES,
    hal::Register,
    update::plan::{
        page_byte,
        Run, //
    }, //
};

/// One write. Numbers are cut to the range of their field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Write {
    Display(bool),
    Column(u8),
    Page(u8),
    StartLine(u8),
    Data(u8),
}

impl Write {
    pub(super) fn encode(self) -> (Register, u8) {
        let command = match self {
            Self::Display(on) => 0x3e | u8::from(on),
            Self::Column(column) => 0x40 | (column & 0x3f),
            Self::Page(page) => 0xb8 | (page & 7),
            Self::StartLine(line) => 0xc0 | (line & 0x3f),
            Self::Data(byte) => return (Register::Data, byte),
        };
        (Register::Command, command)
    }
}

/// Spells out some runs as writes.
pub(super) struct Script<'a, I> {
    pub(super) runs: I,
    /// What is left of the run in hand.
    run: Option<Run>,
    shadow: &'a [u64],
}

impl<'a, I: Iterator<Item = Run>> Script<'a, I> {
    pub(super) fn new(mut runs: I, shadow: &'a [u64]) -> Self {
        Self {
            run: runs.next(),
            runs,
            shadow,
        }
    }
}

impl<I: Iterator<Item = Run>> Iterator for Script<'_, I> {
    type Item = Write;

    fn next(&mut self) -> Option<Write> {
        let run = self.run.as_mut()?;
        if core::mem::take(&mut run.set_page) {
            return Some(Write::Page((run.page % MAX_PAGES) as u8));
        }
        if core::mem::take(&mut run.set_column) {
            return Some(Write::Column((run.columns.start % CHIP_COLUMNS) as u8));
        }
        let column = self.shadow.get(run.columns.next()?).unwrap_or(&0);
        let byte = page_byte(*column, run.page);
        if run.columns.is_empty() {
            self.run = self.runs.next();
        }
        Some(Write::Data(byte))
    }
}
