// SPDX-License-Identifier: GPL-2.0

//! QEMU's Versatile Express with a Cortex-A9.

use super::interface::{Event, Machine};
use crate::pins::Line;

/// The clock line of the I2C bus `&i2c`, as the board drives it.
pub const I2C_CLOCK: Line = 32;
/// The data line of that bus, without what devices answer.
pub const I2C_DATA: Line = 33;
/// Not a wire: high while the PL111 is enabled, and so sends video.
pub const VIDEO: Line = 34;

/// The registers of the PL111 `&clcd`.
pub const PL111: u64 = 0x1002_0000;
const PL111_CONTROL: u64 = PL111 + 0x18;

const UART_DATA: u64 = 0x1000_9000;
const I2C_RAISE: u64 = 0x1001_6000;
const I2C_LOWER: u64 = 0x1001_6004;
const GPIO_DATA: u64 = 0x1001_f010;
const GPIO_DIRECTION: u64 = 0x1001_f014;

#[derive(Default)]
pub struct Vexpress {
    gpio_outputs: u64,
    gpio_data: u64,
    /// The clock, then the data line.
    i2c: u64,
    video: u64,
}

impl Machine for Vexpress {
    fn qemu(&self, _cpus: u32) -> (&'static str, Vec<String>) {
        // Its sound chip insists on a back end.
        let arguments = "-M vexpress-a9 -m 1G -audio none";
        (
            "qemu-system-arm",
            arguments.split(' ').map(Into::into).collect(),
        )
    }

    fn tree_fixups(&self) -> &'static str {
        include_str!("vexpress.dtsi")
    }

    fn decode(&mut self, address: u64, value: u64) -> Option<Event> {
        match address {
            UART_DATA => return Some(Event::Uart(value as u8)),
            GPIO_DATA => self.gpio_data = value,
            GPIO_DIRECTION => self.gpio_outputs = value,
            I2C_RAISE => self.i2c |= value & 3,
            I2C_LOWER => self.i2c &= !value,
            PL111_CONTROL => self.video = value & 1,
            _ => return None,
        }
        Some(Event::Gpio {
            driven: self.gpio_outputs | (1 << I2C_CLOCK) | (1 << I2C_DATA) | (1 << VIDEO),
            high: self.gpio_data | (self.i2c << I2C_CLOCK) | (self.video << VIDEO),
        })
    }
}
