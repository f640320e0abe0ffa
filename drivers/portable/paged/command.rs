// SPDX-License-Identifier: GPL-2.0

//! The commands that mean the same on both controllers.
//!
//! No value here encodes to a test command (F0 to FF) or to the SSD1805's fuse commands (82 and
//! 83). Nor does any parameter, which the chip would take for a command if its opcode were lost.

/// The columns of RAM.
pub(super) const COLUMNS: usize = 132;

/// The page of the icon row, after the eight of the picture.
pub(super) const ICON_PAGE: usize = 8;

/// What a command is on the bus.
pub(crate) enum CommandBytes {
    Single(u8),
    /// Two commands that belong together.
    Both(u8, u8),
    WithParameter(u8, u8),
}

/// A command. Numbers are cut to the range of their field.
#[derive(Clone, Copy)]
pub(crate) enum Command {
    /// Satisfies a chip that is waiting for a parameter, and else sets the column's low half.
    ///
    /// Its byte is 0, the mildest value of every parameter. A NOP would not do: as the ST7565P's
    /// booster ratio, E3 means 6x.
    Filler,
    Column(usize),
    Page(usize),
    StartLine(u8),
    Ratio(u8),
    /// Starts the booster, regulator and follower.
    SuppliesOn,
    Contrast(u8),
    SegmentReverse(bool),
    CommonReverse(bool),
    /// Chooses the second of a pair of biases.
    SecondBias(bool),
    /// With the display off, `true` is sleep.
    AllPoints(bool),
    NormalVideo,
    Display(bool),
    SoftReset,
    /// This also ends the ST7565P's test mode.
    Nop,
    EndReadModifyWrite,
}

const FILLER: u8 = 0x00;

impl From<Command> for CommandBytes {
    fn from(command: Command) -> Self {
        Self::Single(match command {
            Command::Filler => FILLER,
            Command::Column(column) => {
                let column = column.min(COLUMNS - 1) as u8;
                return Self::Both(0x10 | (column >> 4), column & 0x0f);
            }
            Command::Page(page) => 0xb0 | page.min(ICON_PAGE) as u8,
            Command::StartLine(line) => 0x40 | (line & 0x3f),
            Command::Ratio(ratio) => 0x20 | (ratio & 7),
            Command::SuppliesOn => 0x2f,
            Command::Contrast(step) => return Self::WithParameter(0x81, step & 0x3f),
            Command::SegmentReverse(on) => 0xa0 | u8::from(on),
            Command::CommonReverse(on) => 0xc0 | (u8::from(on) << 3),
            Command::SecondBias(on) => 0xa2 | u8::from(on),
            Command::AllPoints(on) => 0xa4 | u8::from(on),
            Command::NormalVideo => 0xa6,
            Command::Display(on) => 0xae | u8::from(on),
            Command::SoftReset => 0xe2,
            Command::Nop => 0xe3,
            Command::EndReadModifyWrite => 0xee,
        })
    }
}

/// More than the longest batch, which is all of the SSD1805's settings.
const CAPACITY: usize = 40;

/// Commands that go out in one transfer.
pub struct Batch {
    bytes: [u8; CAPACITY],
    length: usize,
}

impl Batch {
    pub(crate) fn of(commands: &[Command]) -> Self {
        let mut batch = Self {
            bytes: [FILLER; CAPACITY],
            length: 0,
        };
        batch.extend(commands);
        batch
    }

    /// Adds commands. One with a parameter leaves the column address unknown.
    pub(crate) fn extend<C: Copy + Into<CommandBytes>>(&mut self, commands: &[C]) {
        for &command in commands {
            match command.into() {
                CommandBytes::Single(byte) => self.append(&[byte]),
                CommandBytes::Both(first, second) => self.append(&[first, second]),
                // If the parameter is lost, the chip takes the filler and not the next opcode.
                CommandBytes::WithParameter(opcode, value) => self.append(&[opcode, value, FILLER]),
            }
        }
    }

    fn append(&mut self, bytes: &[u8]) {
        if let Some(space) = self.bytes.get_mut(self.length..self.length + bytes.len()) {
            space.copy_from_slice(bytes);
            self.length += bytes.len();
        }
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.length).unwrap_or_default()
    }
}
