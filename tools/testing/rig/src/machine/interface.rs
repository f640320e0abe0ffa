// SPDX-License-Identifier: GPL-2.0

//! What the rig needs of an emulated board, and what it hears from one.

/// What a write to a register did at the board's pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A byte left the UART that the console and the agent share.
    Uart(u8),
    /// The SoC's GPIOs, a bit each: which are outputs, and their output latches.
    Gpio {
        driven: u64,
        high: u64,
    },
    /// The SPI controller began a transfer in this mode, 0 to 3.
    SpiStart {
        mode: u8,
    },
    SpiByte(u8),
    /// The I2C controller began a message.
    I2cStart {
        address: u8,
        read: bool,
    },
    /// The I2C controller wrote a byte to a device.
    I2cByte {
        address: u8,
        byte: u8,
    },
}

pub trait Machine: Send {
    /// QEMU's program, and the arguments that choose the machine.
    fn qemu(&self, cpus: u32) -> (&'static str, Vec<String>);

    /// Device tree source that fits the kernel's tree for the real board to QEMU's model of it.
    fn tree_fixups(&self) -> &'static str;

    /// Follows a write to a device's register.
    fn decode(&mut self, address: u64, value: u64) -> Option<Event>;
}
