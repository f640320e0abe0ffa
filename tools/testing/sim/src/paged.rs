// SPDX-License-Identifier: GPL-2.0

//! What the ST7565P and the SSD1805 have in common: 132 columns of 9 pages, and most commands.

use crate::chip::{Dot, Face};
use crate::decode::{assign, check_parameter};
use crate::report::{Context, Kind, Op};
use crate::{Ram, Register};

const COLUMNS: usize = 132;
const LAST_COLUMN: u8 = 131;
const ICON_PAGE: usize = 8;

/// How a piece of glass is bonded to an ST7565P or SSD1805.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glass {
    /// Dots across.
    pub width: usize,
    /// Dots down.
    pub height: usize,
    /// The lowest SEG line that is connected.
    pub first_seg: usize,
    /// The left edge is on the highest SEG line, so the picture is upright with A1.
    pub seg_reversed: bool,
    /// The top edge is on the highest COM line, so the picture is upright with C8.
    pub com_reversed: bool,
    /// The scan line on the top row when the picture is upright. After the last comes line 0.
    pub row_offset: usize,
    /// Driven dots are light.
    pub negative: bool,
}

impl Glass {
    /// The RX12864A1's and the PE12864LRF's: upright with A0 and C8, from column 0.
    pub const MODULE_128X64: Self = Self {
        com_reversed: true,
        ..Self::new(128, 64)
    };

    /// Adafruit's ST7565 module and the LX12864: upright with A0, C8 and start line 32, from
    /// column 1.
    pub const OFFSET_128X64: Self = Self {
        first_seg: 1,
        row_offset: 32,
        ..Self::MODULE_128X64
    };

    /// Positive glass from SEG0 and COM0, upright with A0 and C0.
    pub const fn new(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            first_seg: 0,
            seg_reversed: false,
            com_reversed: false,
            row_offset: 0,
            negative: false,
        }
    }

    pub(crate) fn face(&self) -> Face {
        Face {
            width: self.width,
            height: self.height,
            negative: self.negative,
        }
    }

    /// Converts between a glass column and its distance from `first_seg`, either way.
    pub(crate) fn along(&self, n: usize) -> usize {
        mirror(n, self.width, self.seg_reversed)
    }
}

fn mirror(n: usize, count: usize, reversed: bool) -> usize {
    if reversed {
        count - 1 - n
    } else {
        n
    }
}

/// The registers that both controllers have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    /// AF.
    pub display_on: bool,
    /// 40 + n.
    pub start_line: u8,
    /// A1.
    pub segment_reverse: bool,
    /// C8.
    pub common_reverse: bool,
    /// A7.
    pub inverse: bool,
    /// A5.
    pub all_points: bool,
    /// A3.
    pub alternate_bias: bool,
    /// The low three bits of 28 + n.
    pub power_bits: u8,
    /// 20 + n: resistor ratio or regulator gain.
    pub ratio: u8,
    /// The parameter of 81.
    pub contrast: u8,
    /// Power save: A5 came while the display was off.
    pub asleep: bool,
}

/// Where the next byte goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address {
    /// B0 + n.
    pub page: u8,
    /// The column counter.
    pub column: u8,
    /// In read-modify-write mode, the column to which EE returns.
    pub modify_from: Option<u8>,
    /// The opcode that is waiting for its parameter.
    pub pending: Option<u8>,
    /// The last column has been written, and the counter has stopped there.
    pub at_end: bool,
}

/// How the COM lines are scanned.
#[derive(Clone, Copy)]
pub(crate) struct Scan {
    /// COM lines that the chip has in this mode, and how many of them it scans.
    pub lines: usize,
    pub scanned: usize,
    pub offset: usize,
    pub icon_row: bool,
}

/// Registers and RAM of an ST7565P or SSD1805.
#[derive(Clone, Debug)]
pub struct Core {
    /// The settings.
    pub regs: Registers,
    /// The counters and the decoder's state.
    pub address: Address,
    /// Indexed by page, then column. Page 8 is the icon row.
    pub ram: [Ram<COLUMNS>; 9],
    /// The glass.
    pub glass: Glass,
}

impl Core {
    pub(crate) const REGISTERS: [Register; 15] = [
        Register::DisplayOn,
        Register::StartLine,
        Register::Page,
        Register::Column,
        Register::SegmentReverse,
        Register::CommonReverse,
        Register::Inverse,
        Register::AllPoints,
        Register::Bias,
        Register::PowerBits,
        Register::Ratio,
        Register::Contrast,
        Register::Sleep,
        Register::ReadModifyWrite,
        Register::PendingParameter,
    ];

    pub(crate) fn new(glass: Glass, lines: usize) -> Self {
        assert!(
            glass.first_seg + glass.width <= COLUMNS
                && glass.row_offset < lines
                && glass.height <= lines,
            "{glass:?} needs more lines than the chip has"
        );
        Self {
            regs: Registers::default(),
            address: Address::default(),
            ram: [Ram::EMPTY; 9],
            glass,
        }
    }

    pub(crate) fn scramble(&mut self, cx: &mut Context) {
        self.ram.iter_mut().for_each(|page| page.scramble(cx));
        self.regs = Registers {
            start_line: cx.rng.u8(..64),
            segment_reverse: cx.rng.bool(),
            common_reverse: cx.rng.bool(),
            inverse: cx.rng.bool(),
            alternate_bias: cx.rng.bool(),
            ratio: cx.rng.u8(..8),
            contrast: cx.rng.u8(..64),
            ..Registers::default()
        };
        self.address = Address {
            page: cx.rng.u8(..9),
            column: cx.rng.u8(..=LAST_COLUMN),
            ..Address::default()
        };
    }

    pub(crate) fn hard_reset(&mut self) {
        self.regs = Registers::default();
        self.soft_reset();
    }

    fn soft_reset(&mut self) {
        self.regs = Registers {
            start_line: 0,
            common_reverse: false,
            ratio: 4,
            contrast: 32,
            ..self.regs
        };
        self.address = Address::default();
    }

    /// Carries out a command that both chips know, and names it.
    pub(crate) fn command(&mut self, cx: &mut Context, byte: u8) -> Option<&'static str> {
        let regs = &mut self.regs;
        let odd = byte & 1 != 0;
        Some(match byte {
            0x00..=0x0f => self.set_column(cx, 0x0f, byte, "column low"),
            0x10..=0x1f => self.set_column(cx, 0xf0, byte << 4, "column high"),
            0x20..=0x27 => assign(&mut regs.ratio, byte & 7, "regulator ratio"),
            0x28..=0x2f => assign(&mut regs.power_bits, byte & 7, "power control"),
            0x40..=0x7f => assign(&mut regs.start_line, byte & 63, "start line"),
            0x81 => assign(&mut self.address.pending, Some(byte), "contrast"),
            0xa0 | 0xa1 => assign(&mut regs.segment_reverse, odd, "segment order"),
            0xa2 | 0xa3 => assign(&mut regs.alternate_bias, odd, "bias"),
            0xa4 | 0xa5 => {
                regs.asleep = odd && (regs.asleep || !regs.display_on);
                assign(&mut regs.all_points, odd, "all points")
            }
            0xa6 | 0xa7 => assign(&mut regs.inverse, odd, "inverse"),
            0xae => assign(&mut regs.display_on, false, "display off"),
            0xaf => {
                if regs.asleep {
                    cx.flag(Kind::Sequence, "display on (AF) before waking with A4");
                }
                assign(&mut regs.display_on, true, "display on")
            }
            0xb0..=0xb8 => assign(&mut self.address.page, byte & 15, "page"),
            0xc0..=0xcf => assign(&mut regs.common_reverse, byte & 8 != 0, "COM order"),
            0xe0 => {
                self.address.modify_from = Some(self.address.column);
                "read-modify-write"
            }
            0xe2 => {
                self.soft_reset();
                "soft reset"
            }
            0xe3 => "nop",
            0xee => {
                if let Some(column) = self.address.modify_from.take() {
                    self.address.column = column;
                    self.address.at_end = false;
                }
                "end read-modify-write"
            }
            _ => return None,
        })
    }

    fn set_column(
        &mut self,
        cx: &mut Context,
        mask: u8,
        bits: u8,
        name: &'static str,
    ) -> &'static str {
        if self.address.modify_from.is_some() {
            let message = "a column address in read-modify-write mode; end that with EE";
            cx.flag(Kind::Sequence, message);
        } else {
            self.address.column = self.address.column & !mask | bits;
            self.address.at_end = false;
        }
        name
    }

    /// Takes the parameter of 81.
    pub(crate) fn set_contrast(&mut self, cx: &mut Context, byte: u8) {
        check_parameter(cx, 0x81, byte, byte < 64);
        self.regs.contrast = byte & 63;
    }

    pub(crate) fn write_data(&mut self, cx: &mut Context, byte: u8) {
        cx.record(1, Op::Data(1));
        let Address { page, column, .. } = self.address;
        if let Some(opcode) = self.address.pending {
            let message = format!("data where the parameter of {opcode:02X} belongs");
            cx.flag(Kind::Sequence, message);
        }
        if column > LAST_COLUMN || self.address.at_end {
            let message = format!("a write past column {LAST_COLUMN} of page {page}");
            cx.flag(Kind::OutOfRange, message);
        }
        if column <= LAST_COLUMN && self.ram[usize::from(page)].write(column.into(), byte) {
            let seg = mirror(column.into(), COLUMNS, self.regs.segment_reverse);
            let glass = &self.glass;
            if let Some(n) = seg
                .checked_sub(glass.first_seg)
                .filter(|&n| n < glass.width)
            {
                cx.touch(glass.along(n)..glass.along(n) + 1);
            }
        }
        self.advance();
    }

    pub(crate) fn advance(&mut self) {
        if self.address.column < LAST_COLUMN {
            self.address.column += 1;
        } else {
            self.address.at_end = true;
        }
    }

    /// A dot of a display that is on.
    pub(crate) fn dot(&self, scan: Scan, x: usize, y: usize) -> Dot {
        let Self { regs, glass, .. } = self;
        let (page, bit) = if y == glass.height {
            if !scan.icon_row {
                return Dot::default();
            }
            (ICON_PAGE, 0)
        } else {
            let com = mirror(
                (glass.row_offset + y) % scan.lines,
                scan.lines,
                glass.com_reversed,
            );
            let slot = (com + scan.offset) % scan.lines;
            if slot >= scan.scanned {
                return Dot::default();
            }
            let row = mirror(slot, scan.scanned, regs.common_reverse);
            let line = (row + usize::from(regs.start_line)) % scan.lines.max(64);
            (line / 8, line % 8)
        };
        let seg = glass.first_seg + glass.along(x);
        let column = mirror(seg, COLUMNS, regs.segment_reverse);
        let set = (self.ram[page][column] >> bit) & 1 != 0;
        Dot {
            driven: regs.all_points || set != regs.inverse,
            unwritten: !regs.all_points && !self.ram[page].is_written(column),
        }
    }

    pub(crate) fn corrupt_ram(&mut self, cx: &mut Context) {
        self.ram.iter_mut().for_each(|page| page.corrupt(cx, 0xff));
    }

    pub(crate) fn corrupt(&mut self, cx: &mut Context, register: Register) {
        let Self { regs, address, .. } = self;
        match register {
            Register::DisplayOn => regs.display_on ^= true,
            Register::StartLine => cx.change(&mut regs.start_line, 64),
            Register::Page => cx.change(&mut address.page, 9),
            Register::Column => {
                cx.change(&mut address.column, LAST_COLUMN + 1);
                address.at_end = false;
            }
            Register::SegmentReverse => regs.segment_reverse ^= true,
            Register::CommonReverse => regs.common_reverse ^= true,
            Register::Inverse => regs.inverse ^= true,
            Register::AllPoints => {
                regs.all_points ^= true;
                regs.asleep = regs.all_points && !regs.display_on;
            }
            Register::Bias => regs.alternate_bias ^= true,
            Register::PowerBits => regs.power_bits ^= [1, 4, 5][cx.rng.usize(..3)],
            Register::Ratio => cx.change(&mut regs.ratio, 8),
            Register::Contrast => cx.change(&mut regs.contrast, 64),
            Register::Sleep => {
                regs.asleep ^= true;
                regs.all_points = regs.asleep;
                regs.display_on = false;
            }
            Register::ReadModifyWrite => {
                address.modify_from = address.modify_from.xor(Some(address.column));
            }
            Register::PendingParameter => address.pending = address.pending.xor(Some(0x81)),
            _ => panic!("this controller has no {register:?} register"),
        }
    }
}
