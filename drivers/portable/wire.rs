// SPDX-License-Identifier: GPL-2.0

//! Lines that remember their level. Each write may be a transfer to an expander, so none is wasted.

use crate::hal::{
    BusResult,
    Line,
    Lines, //
};

/// Sets a level with `write`, unless `known` says that it is there. A failure leaves it unknown.
fn change<T: Copy + PartialEq>(
    known: &mut Option<T>,
    level: T,
    write: impl FnOnce() -> BusResult,
) -> BusResult {
    if known.take() != Some(level) {
        write()?;
    }
    *known = Some(level);
    Ok(())
}

/// One line.
pub(crate) struct Wire<L> {
    line: L,
    asserted: Option<bool>,
}

impl<L: Line> Wire<L> {
    pub(crate) fn new(line: L) -> Self {
        Self {
            line,
            asserted: None,
        }
    }

    /// Returns whether the line is known to be released.
    pub(crate) fn is_released(&self) -> bool {
        self.asserted == Some(false)
    }

    /// Makes the next call reach the line, whatever its level.
    pub(crate) fn forget(&mut self) {
        self.asserted = None;
    }

    pub(crate) fn set(&mut self, asserted: bool) -> BusResult {
        change(&mut self.asserted, asserted, || self.line.set(asserted))
    }
}

/// The data lines.
pub(crate) struct DataWires<P> {
    lines: P,
    /// What they are driven to, with an inner `None` while they are released.
    driven: Option<Option<u8>>,
}

impl<P: Lines> DataWires<P> {
    pub(crate) fn new(lines: P) -> Self {
        Self {
            lines,
            driven: None,
        }
    }

    /// Makes the next call reach the lines, whatever their levels.
    pub(crate) fn forget(&mut self) {
        self.driven = None;
    }

    pub(crate) fn write(&mut self, byte: u8) -> BusResult {
        change(&mut self.driven, Some(byte), || self.lines.write(byte))
    }

    pub(crate) fn release(&mut self) -> BusResult {
        change(&mut self.driven, None, || self.lines.release())
    }

    pub(crate) fn read(&mut self) -> BusResult<u8> {
        self.lines.read()
    }
}
