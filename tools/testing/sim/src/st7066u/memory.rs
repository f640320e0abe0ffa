// SPDX-License-Identifier: GPL-2.0

//! The ST7066U's registers and RAM, the instructions that change them, and what they show.

use super::{font, Config, CELL_HEIGHT, CELL_WIDTH};
use crate::chip::Dot;
use crate::decode::{assign, unknown};
use crate::report::Context;
use crate::{Fault, Kind, Ram, Register};

const CELLS: u8 = 80;
const LINE_CELLS: u8 = 40;
const SECOND_LINE: u8 = 0x40;
const CGRAM_BYTES: u8 = 64;
/// Codes below this show CGRAM.
const FIRST_ROM_CODE: u8 = 0x10;

/// The settings and the address counter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    /// Function set, DL.
    pub eight_bit: bool,
    /// Function set, N.
    pub two_lines: bool,
    /// Function set, F. It has no effect with two lines.
    pub tall_font: bool,
    /// Display control, D.
    pub display_on: bool,
    /// Display control, C.
    pub cursor_on: bool,
    /// Display control, B.
    pub blink_on: bool,
    /// Entry mode, I/D.
    pub increment: bool,
    /// Entry mode, S.
    pub entry_shift: bool,
    /// How many cells the display has moved to the left, modulo 80.
    pub shift: u8,
    /// The address counter.
    pub address: u8,
    /// The counter points into CGRAM.
    pub in_cgram: bool,
}

impl Registers {
    /// Equal for two sets of registers that give the same dots.
    pub(super) fn look(mut self) -> Self {
        if !self.cursor_on {
            (self.address, self.in_cgram) = (0, false);
        }
        self
    }
}

/// The cell that the address counter points at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    /// From 0 at the left.
    pub column: usize,
    /// From 0 at the top.
    pub row: usize,
    /// It is underlined. The picture shows this.
    pub underline: bool,
    /// It blinks. The picture shows the phase without the block.
    pub blink: bool,
}

/// Registers and RAM of an ST7066U.
#[derive(Clone, Debug)]
pub struct Memory {
    /// The registers.
    pub regs: Registers,
    /// With two lines, the second (addresses 40 to 67) is bytes 40 to 79.
    pub ddram: Ram<{ CELLS as usize }>,
    /// Eight rows for each of eight characters.
    pub cgram: Ram<{ CGRAM_BYTES as usize }>,
    config: Config,
}

impl Memory {
    pub(super) const REGISTERS: [Register; 11] = [
        Register::DisplayOn,
        Register::Cursor,
        Register::Blink,
        Register::Increment,
        Register::EntryShift,
        Register::DisplayShift,
        Register::Lines,
        Register::Font,
        Register::BusWidth,
        Register::Address,
        Register::AddressSpace,
    ];

    /// The character codes under each row of the glass, whether or not the display is on.
    /// In one-line mode the rows of the second line are not driven, and read as spaces.
    pub fn codes(&self) -> Vec<Vec<u8>> {
        let code = |column, row| self.cell(column, row).map_or(b' ', |n| self.ddram[n]);
        (0..self.config.rows)
            .map(|row| (0..self.config.columns).map(|x| code(x, row)).collect())
            .collect()
    }

    /// The rows of CGRAM character `slot`, top first, with bit 4 on the left.
    pub fn glyph(&self, slot: usize) -> [u8; CELL_HEIGHT] {
        std::array::from_fn(|y| self.cgram[slot * CELL_HEIGHT + y] & 0x1f)
    }

    /// Where the next character would go, if that is on the glass.
    pub fn cursor(&self) -> Option<Cursor> {
        let index = self.ddram_index().filter(|_| !self.regs.in_cgram)?;
        let columns = self.config.columns;
        (0..self.config.rows * columns)
            .map(|n| (n % columns, n / columns))
            .find(|&(column, row)| self.cell(column, row) == Some(index))
            .map(|(column, row)| Cursor {
                column,
                row,
                underline: self.regs.cursor_on,
                blink: self.regs.blink_on,
            })
    }

    pub(super) fn new(config: Config) -> Self {
        Self {
            regs: Registers::default(),
            ddram: Ram::EMPTY,
            cgram: Ram::EMPTY,
            config,
        }
    }

    pub(super) fn scramble(&mut self, cx: &mut Context) {
        self.ddram.scramble(cx);
        self.cgram.scramble(cx);
        for register in Self::REGISTERS {
            if cx.rng.bool() {
                self.corrupt(cx, Fault::register(register));
            }
        }
        self.regs.display_on = false;
    }

    pub(super) fn reset(&mut self) {
        self.ddram.fill(b' ');
        self.regs = Registers {
            eight_bit: true,
            increment: true,
            ..Registers::default()
        };
    }

    pub(super) fn command(&mut self, cx: &mut Context, byte: u8) -> &'static str {
        let bit = |n: u8| (byte >> n) & 1 != 0;
        let regs = &mut self.regs;
        match byte {
            0x00 => unknown(cx, byte),
            0x01 => {
                (regs.address, regs.in_cgram, regs.shift) = (0, false, 0);
                self.ddram.fill(b' ');
                cx.touch_all();
                assign(&mut regs.increment, true, "clear")
            }
            0x02..=0x03 => {
                (regs.address, regs.in_cgram, regs.shift) = (0, false, 0);
                "home"
            }
            0x04..=0x07 => {
                (regs.increment, regs.entry_shift) = (bit(1), bit(0));
                "entry mode"
            }
            0x08..=0x0f => {
                (regs.display_on, regs.cursor_on, regs.blink_on) = (bit(2), bit(1), bit(0));
                "display control"
            }
            0x10..=0x17 => {
                self.step(bit(2));
                "move cursor"
            }
            0x18..=0x1f => {
                self.shift(!bit(2));
                "shift display"
            }
            0x20..=0x3f => {
                (regs.eight_bit, regs.two_lines, regs.tall_font) = (bit(4), bit(3), bit(2));
                "function set"
            }
            0x40..=0x7f => {
                regs.in_cgram = true;
                assign(&mut regs.address, byte & 0x3f, "CGRAM address")
            }
            0x80..=0xff => {
                regs.in_cgram = false;
                assign(&mut regs.address, byte & 0x7f, "DDRAM address")
            }
        }
    }

    pub(super) fn write_data(&mut self, cx: &mut Context, byte: u8) {
        let regs = self.regs;
        let changed = if regs.in_cgram {
            self.cgram.write(regs.address.into(), byte)
        } else if let Some(index) = self.ddram_index() {
            self.ddram.write(index, byte)
        } else {
            let message = format!(
                "a write to DDRAM {:02X}, which does not exist",
                regs.address
            );
            cx.flag(Kind::OutOfRange, message);
            false
        };
        if changed {
            cx.touch_all();
        }
        if regs.entry_shift && !regs.in_cgram {
            self.shift(regs.increment);
        }
        self.step(regs.increment);
    }

    pub(super) fn peek(&self) -> u8 {
        if self.regs.in_cgram {
            self.cgram[usize::from(self.regs.address)]
        } else {
            self.ddram_index().map_or(0, |index| self.ddram[index])
        }
    }

    /// Moves the address counter by one.
    pub(super) fn step(&mut self, up: bool) {
        self.regs.address = match self.ddram_index() {
            _ if self.regs.in_cgram => wrap(self.regs.address, up, CGRAM_BYTES),
            None => wrap(self.regs.address, up, 0x80),
            Some(index) => match wrap(index as u8, up, CELLS) {
                next @ LINE_CELLS.. if self.regs.two_lines => next - LINE_CELLS + SECOND_LINE,
                next => next,
            },
        };
    }

    fn shift(&mut self, left: bool) {
        self.regs.shift = wrap(self.regs.shift, left, CELLS);
    }

    fn ddram_index(&self) -> Option<usize> {
        match (self.regs.two_lines, self.regs.address) {
            (false, address @ 0..CELLS) | (true, address @ 0..LINE_CELLS) => Some(address.into()),
            (true, address @ SECOND_LINE..=0x67) => {
                Some((address - SECOND_LINE + LINE_CELLS).into())
            }
            _ => None,
        }
    }

    /// The index into DDRAM of a cell on the glass.
    fn cell(&self, column: usize, row: usize) -> Option<usize> {
        let half = self.config.columns / 2;
        let (column, row) = if self.config.split_row {
            (column % half, column / half)
        } else {
            (column, row)
        };
        let fold = self.config.fold.unwrap_or(self.config.columns);
        let place = row / 2 * fold + column + usize::from(self.regs.shift);
        if self.regs.two_lines {
            let length = usize::from(LINE_CELLS);
            Some(row % 2 * length + place % length)
        } else {
            (row % 2 == 0).then_some(place % usize::from(CELLS))
        }
    }

    /// The n of the duty 1/n.
    pub(super) fn duty(&self) -> u32 {
        match (self.regs.two_lines, self.regs.tall_font) {
            (true, _) => 16,
            (false, true) => 11,
            (false, false) => 8,
        }
    }

    pub(super) fn dot(&self, x: usize, y: usize) -> Dot {
        let (row, line) = (y / CELL_HEIGHT, y % CELL_HEIGHT);
        let shown = self.regs.display_on && row < self.config.rows;
        let Some(index) = self.cell(x / CELL_WIDTH, row).filter(|_| shown) else {
            return Dot::default();
        };
        let code = self.ddram[index];
        let tall = self.duty() == 11;
        let mut unwritten = !self.ddram.is_written(index);
        let pattern = if code < FIRST_ROM_CODE {
            let slot = usize::from(code & if tall { 6 } else { 7 });
            unwritten |= !self.cgram.is_written(slot * CELL_HEIGHT + line);
            self.cgram[slot * CELL_HEIGHT + line]
        } else {
            font::glyph(self.config.rom, code)[line]
        };
        // With the tall font the cursor is on a row that this glass does not have.
        let underlined = self.regs.cursor_on
            && line == CELL_HEIGHT - 1
            && !(tall || self.regs.in_cgram)
            && self.ddram_index() == Some(index);
        Dot {
            driven: underlined || (pattern << (x % CELL_WIDTH)) & 0x10 != 0,
            unwritten,
        }
    }

    pub(super) fn text(&self, lit: bool) -> Vec<String> {
        let shown = |code| if lit { code } else { b' ' };
        let character = |code| self.config.rom.character(shown(code));
        let rows = self.codes().into_iter();
        rows.map(|row| row.into_iter().map(character).collect())
            .collect()
    }

    pub(super) fn corrupt(&mut self, cx: &mut Context, fault: Fault) {
        let regs = &mut self.regs;
        let register = match fault {
            Fault::Ram => return self.ddram.corrupt(cx, 0xff),
            Fault::Cgram => return self.cgram.corrupt(cx, 0x1f),
            Fault::Register { chip: 0, register } => register,
            _ => panic!("an ST7066U cannot suffer {fault:?}"),
        };
        match register {
            Register::DisplayOn => regs.display_on ^= true,
            Register::Cursor => regs.cursor_on ^= true,
            Register::Blink => regs.blink_on ^= true,
            Register::Increment => regs.increment ^= true,
            Register::EntryShift => regs.entry_shift ^= true,
            Register::DisplayShift => cx.change(&mut regs.shift, LINE_CELLS),
            Register::Lines => regs.two_lines ^= true,
            Register::Font => regs.tall_font ^= true,
            Register::BusWidth => regs.eight_bit ^= true,
            Register::Address => cx.change(&mut regs.address, LINE_CELLS),
            Register::AddressSpace => {
                regs.in_cgram ^= true;
                regs.address %= CGRAM_BYTES;
            }
            _ => panic!("an ST7066U has no {register:?} register"),
        }
    }
}

pub(super) fn wrap(value: u8, up: bool, count: u8) -> u8 {
    (value + if up { 1 } else { count - 1 }) % count
}
