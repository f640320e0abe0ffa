// SPDX-License-Identifier: GPL-2.0

//! Seeded streams of everything that Linux's `hd44780` understands.
//!
//! Steps are drawn at random. One is dropped only if it would meet a row of "Differences from the
//! in-tree driver" in `Documentation/user/reference/text-device.md`, and telling that takes a
//! little state.

use super::display::{define, BLANK};
use fastrand::Rng;
use lcd_sim::st7066u::{Config, Rom};

const LINE: usize = 40;
const SECOND_LINE: usize = 0x40;

/// What a step does to that state.
#[derive(Clone, Copy)]
enum Effect {
    Other,
    Print(usize),
    Backspace,
    LineFeed,
    Return,
    Clear,
    Initialise,
    Left,
    Right,
    Kill,
    Shift,
    OneLine(bool),
    Place(Option<usize>, Option<usize>),
}

#[derive(Clone, Copy, Default)]
struct State {
    column: usize,
    row: usize,
    /// Text has just filled the row.
    filled: bool,
    /// A CR has just left text behind it.
    returned: bool,
    /// After `[LI`, the in-tree driver's cursor is not the chip's.
    adrift: bool,
    one_line: bool,
    shifted: bool,
    /// Whether RAM past the first 40 addresses was written, and if so whether in one-line mode.
    upper_ram: Option<bool>,
}

impl State {
    fn buffer_width(glass: &Config) -> usize {
        match glass.rows {
            ..=2 => LINE,
            _ => glass.columns,
        }
    }

    fn address(&self, glass: &Config, column: usize) -> usize {
        let width = Self::buffer_width(glass);
        column.min(width - 1) + self.row % 2 * SECOND_LINE + self.row / 2 % 2 * width
    }

    fn has(&self, address: usize) -> bool {
        match self.one_line {
            true => address < 2 * LINE,
            false => address < 2 * SECOND_LINE && address % SECOND_LINE < LINE,
        }
    }

    /// Notes that the cells from the cursor up to `end` are written.
    fn write(&mut self, glass: &Config, end: usize) -> Option<()> {
        for column in self.column..end.min(glass.columns) {
            let address = self.address(glass, column);
            require(self.has(address))?;
            if address >= LINE {
                require(*self.upper_ram.get_or_insert(self.one_line) == self.one_line)?;
            }
        }
        Some(())
    }

    fn place(&mut self, column: usize, row: usize) {
        (self.column, self.row, self.filled) = (column, row, false);
    }

    /// Returns the state after a step, or `None` if the drivers are known to differ on it.
    fn after(mut self, effect: Effect, glass: &Config) -> Option<Self> {
        use Effect::*;
        let Self { column, row, .. } = self;
        let columns = glass.columns;
        let returned = std::mem::take(&mut self.returned);
        match effect {
            Clear | Place(Some(_), Some(_)) => self.adrift = false,
            Other | Initialise | Shift | OneLine(_) => {}
            _ => require(!self.adrift)?,
        }
        // Where a row ends with its buffer, the in-tree driver keeps up with a full one.
        let has_margin = columns < Self::buffer_width(glass);

        match effect {
            Other => {}
            Print(_) if column >= columns => {}
            Print(count) => {
                self.write(glass, column + count)?;
                self.column = columns.min(column + count);
                self.filled = self.column == columns;
            }
            Backspace => {
                require(column < columns || (column == columns && !has_margin))?;
                self.place(column.saturating_sub(1), row);
                self.write(glass, self.column + 1)?;
            }
            LineFeed => {
                require(!returned)?;
                self.write(glass, columns)?;
                self.place(0, (row + 1) % glass.rows);
            }
            Return => {
                self.returned = returned || column > 0;
                self.place(0, row);
            }
            Clear => {
                self = Self {
                    one_line: self.one_line,
                    ..Self::default()
                }
            }
            Initialise => {
                self = Self {
                    adrift: self.adrift || (column, row) != (0, 0),
                    ..Self::default()
                }
            }
            Left => {
                require(!(self.filled && has_margin))?;
                self.place(column.saturating_sub(1), row);
            }
            Right if column >= columns => {}
            Right => self.place(column + 1, row),
            Kill => {
                self.write(glass, columns)?;
                self.place(column, row);
            }
            Shift => self.shifted = true,
            OneLine(one_line) => self.one_line = one_line,
            Place(x, y) => self.place(x.unwrap_or(column), y.unwrap_or(row)),
        }

        // What one mode wrote to the upper RAM must not come into view in the other.
        let foreign = self.upper_ram.is_some_and(|mode| mode != self.one_line);
        require(!foreign || (self.one_line && !self.shifted))?;
        let cursor = self.address(glass, self.column - usize::from(self.filled));
        self.has(cursor).then_some(self)
    }
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn pick<T: Copy>(dice: &mut Rng, choices: &[T]) -> T {
    choices[dice.usize(..choices.len())]
}

fn text(dice: &mut Rng, glass: &Config) -> Vec<u8> {
    let length = dice.usize(1..=glass.columns / 2);
    let mut text = Vec::from_iter((0..length).map(|_| dice.u8(b' '..=b'~')));
    text.retain(|byte| glass.rom == Rom::B || !br"\~".contains(byte));
    text.push(dice.alphanumeric() as u8);
    text
}

/// Any byte that is neither a control nor printable ASCII, in a way that is not UTF-8.
fn code(dice: &mut Rng) -> Vec<u8> {
    match dice.u8(..4) {
        0 | 1 => vec![dice.u8(..8)],
        2 => vec![pick(dice, b"\t\x0b\x0e\x0f\x10\x15\x1a\x1c\x1f\x7f")],
        _ => vec![dice.u8(0x80..), dice.alphanumeric() as u8],
    }
}

fn coordinates(dice: &mut Rng, glass: &Config) -> (String, Effect) {
    let (mut column, mut row, mut text) = (None, None, String::new());
    for _ in 0..dice.u8(1..=3) {
        let (axis, last, size) = match dice.bool() {
            true => ('x', &mut column, glass.columns),
            false => ('y', &mut row, glass.rows),
        };
        let limit = pick(dice, &[size, size, size, size + 2, 50, 65_536]);
        let value = *last.insert(dice.usize(..limit));
        text += &format!("{axis}{value:0digits$}", digits = dice.usize(1..=3));
    }
    (text + ";", Effect::Place(column, row))
}

fn glyph(dice: &mut Rng) -> (String, Effect) {
    let slot = dice.u8(..10);
    let length = pick(dice, &[16, 16, 16, 0, 1, 2, 7, 10, 19]);
    let digits = (0..length).map(|_| char::from(pick(dice, b"0123456789abcdefABCDEF")));
    let effect = match slot {
        ..8 => Effect::Place(None, None),
        _ => Effect::Other,
    };
    (format!("G{slot}{};", String::from_iter(digits)), effect)
}

/// What follows `ESC [ L`.
fn lcd_escape(dice: &mut Rng, glass: &Config, flashes: bool) -> (String, Effect) {
    let (text, effect) = match dice.u8(..40) {
        0..=7 => return coordinates(dice, glass),
        8..=10 => return glyph(dice),
        11..=19 => {
            // A display that is off hides everything else, so it is more often switched on.
            let switch = pick(dice, b"DDDDdCCcBBbFf+-");
            return (char::from(switch).into(), Effect::Other);
        }
        20..=23 => ("l", Effect::Left),
        24..=27 => ("r", Effect::Right),
        28..=31 => (pick(dice, &["L", "R"]), Effect::Shift),
        32..=33 => ("k", Effect::Kill),
        34 => ("n", Effect::OneLine(true)),
        35..=36 => ("N", Effect::OneLine(false)),
        37 if dice.u8(..4) == 0 => ("I", Effect::Initialise),
        38 if flashes => ("*", Effect::Other),
        _ => {
            let too_long = "x000000000000000000001";
            let malformed = ["x;", "xy1;", "y1z;", "x-1;", "x1y;", "G;", too_long];
            (pick(dice, &malformed), Effect::Other)
        }
    };
    (text.into(), effect)
}

fn step(dice: &mut Rng, glass: &Config, flashes: bool) -> (Vec<u8>, Effect) {
    let printed = |bytes: Vec<u8>| {
        let effect = Effect::Print(bytes.len());
        (bytes, effect)
    };
    let (text, effect) = match dice.u8(..100) {
        0..=19 => return printed(text(dice, glass)),
        20..=27 => return printed(code(dice)),
        28..=33 => ("\x08", Effect::Backspace),
        34..=39 => ("\n", Effect::LineFeed),
        40..=41 => {
            let cut_off = [
                "\x1b\n",
                "\x1b[\n",
                "\x1b[Lx3\n",
                "\x1b[LG01f\n",
                "\x1b[1m\n",
            ];
            (pick(dice, &cut_off), Effect::LineFeed)
        }
        42..=45 => ("\r", Effect::Return),
        46..=47 => (pick(dice, &["\x0c", "\x1b[2J"]), Effect::Clear),
        48..=50 => ("\x1b[H", Effect::Place(Some(0), Some(0))),
        _ => {
            let (text, effect) = lcd_escape(dice, glass, flashes);
            return (format!("\x1b[L{text}").into(), effect);
        }
    };
    (text.into(), effect)
}

/// Returns about `length` bytes for a display that has just been started afresh.
pub fn generate(dice: &mut Rng, glass: &Config, length: usize, flashes: bool) -> Vec<u8> {
    let glyphs = (0..8).map(|slot| define(slot, BLANK.map(|_| dice.u8(..))));
    let mut stream = String::from_iter(glyphs).into_bytes();
    let mut state = State::default();
    while stream.len() < length {
        let (bytes, effect) = step(dice, glass, flashes);
        if let Some(next) = state.after(effect, glass) {
            state = next;
            stream.extend(bytes);
        }
    }
    stream
}
