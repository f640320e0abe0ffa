// SPDX-License-Identifier: GPL-2.0

//! What electrical noise can do to a module.

/// A piece of controller state, visible to the host or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Register {
    /// Display on or off.
    DisplayOn,
    /// The RAM line at the top of the glass.
    StartLine,
    /// The page address.
    Page,
    /// The column (or Y) counter.
    Column,
    /// Segment order.
    SegmentReverse,
    /// COM order.
    CommonReverse,
    /// Inverse video.
    Inverse,
    /// All points on.
    AllPoints,
    /// The choice within a pair of biases.
    Bias,
    /// The power control bits.
    PowerBits,
    /// Resistor ratio or regulator gain.
    Ratio,
    /// Electronic volume or contrast.
    Contrast,
    /// Booster ratio.
    Booster,
    /// Power save.
    Sleep,
    /// Read-modify-write mode.
    ReadModifyWrite,
    /// The chip takes the next command byte for a parameter.
    PendingParameter,
    /// Factory test mode.
    TestMode,
    /// SSD1805: multiplex ratio.
    Multiplex,
    /// SSD1805: display offset.
    DisplayOffset,
    /// SSD1805: the pair of biases.
    BiasPair,
    /// SSD1805: the 1/4 bias override.
    QuarterBias,
    /// SSD1805 and UC1701: temperature coefficient.
    TemperatureCoefficient,
    /// SSD1805 and ST7032: oscillator frequency.
    FrameRate,
    /// SSD1805: icon row on or off.
    IconRow,
    /// SSD1805: static indicator mode.
    Indicator,
    /// SSD1805: the indicator's phases per frame.
    IndicatorPhases,
    /// ST7066U: the address counter.
    Address,
    /// ST7066U: whether the counter points into DDRAM or CGRAM.
    AddressSpace,
    /// ST7066U: entry mode, direction.
    Increment,
    /// ST7066U: entry mode, shift on write.
    EntryShift,
    /// ST7066U: underline cursor.
    Cursor,
    /// ST7066U: blinking cursor.
    Blink,
    /// ST7066U: display shift.
    DisplayShift,
    /// ST7066U: one line or two.
    Lines,
    /// ST7066U: font height.
    Font,
    /// ST7066U: 4-bit or 8-bit bus.
    BusWidth,
    /// ST7066U: which half of a byte comes next.
    NibblePhase,
    /// ST7032: which instruction table is in use.
    InstructionTable,
}

/// One upset. [`Panel::faults`](crate::Panel::faults) lists those that a model can suffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    /// A register takes a value other than the one it has.
    Register {
        /// Which chip: 0 unless the glass has several.
        chip: u8,
        /// Which register.
        register: Register,
    },
    /// Every byte of display RAM changes.
    Ram,
    /// Every row of CGRAM changes.
    Cgram,
    /// One write strobe or serial byte is lost.
    DropStrobe {
        /// How many get through first.
        after: u32,
    },
    /// The module sees a write that the host never made. If it has several chips, all do.
    ExtraStrobe {
        /// The level of RS.
        data: bool,
        /// The levels of DB0 to DB7.
        byte: u8,
    },
    /// The next two-byte command loses its parameter, or the next 4-bit byte its second half.
    SplitCommand,
    /// The controller resets by itself.
    Reset,
}

impl Fault {
    /// Corrupts `register` of the first or only chip.
    pub const fn register(register: Register) -> Self {
        Self::Register { chip: 0, register }
    }
}
