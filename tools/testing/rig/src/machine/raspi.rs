// SPDX-License-Identifier: GPL-2.0

//! QEMU's Raspberry Pi 3 and Zero: their GPIO block, PL011, SPI0 and I2C1.

use super::interface::{Event, Machine};

// These are offsets from where the SoC has its peripherals.
const GPIO_FUNCTION_FIRST: u64 = 0x20_0000;
const GPIO_FUNCTION_LAST: u64 = 0x20_0014;
const GPIO_SET_0: u64 = 0x20_001c;
const GPIO_SET_1: u64 = 0x20_0020;
const GPIO_CLEAR_0: u64 = 0x20_0028;
const GPIO_CLEAR_1: u64 = 0x20_002c;
const UART_DATA: u64 = 0x20_1000;
const SPI_CONTROL: u64 = 0x20_4000;
const SPI_FIFO: u64 = 0x20_4004;
const I2C_CONTROL: u64 = 0x80_4000;
const I2C_ADDRESS: u64 = 0x80_400c;
const I2C_FIFO: u64 = 0x80_4010;

const GPIOS_PER_FUNCTION_REGISTER: u64 = 10;
const FUNCTION_OUTPUT: u64 = 1;
const FUNCTION_ALT0: u64 = 4;
const SPI_ACTIVE: u64 = 1 << 7;
const I2C_START: u64 = 1 << 7;
const I2C_READ: u64 = 1;

/// The header pins that each bus needs in function ALT0 to reach anything.
const SPI_DATA_AND_CLOCK: u64 = (1 << 10) | (1 << 11);
const I2C_DATA_AND_CLOCK: u64 = (1 << 2) | (1 << 3);

const PI_3_PERIPHERALS: u64 = 0x3f00_0000;
const ZERO_PERIPHERALS: u64 = 0x2000_0000;

#[derive(Default)]
pub struct Raspi {
    peripherals: u64,
    outputs: u64,
    alt0: u64,
    latches: u64,
    spi_active: bool,
    i2c_address: u8,
}

impl Raspi {
    pub fn three() -> Self {
        Self {
            peripherals: PI_3_PERIPHERALS,
            ..Self::default()
        }
    }

    pub fn zero() -> Self {
        Self {
            peripherals: ZERO_PERIPHERALS,
            ..Self::default()
        }
    }

    fn select_functions(&mut self, register: u64, value: u64) {
        for field in 0..GPIOS_PER_FUNCTION_REGISTER {
            let gpio = register * GPIOS_PER_FUNCTION_REGISTER + field;
            let function = (value >> (3 * field)) & 7;
            let assign = |bits: u64, on: bool| bits & !(1 << gpio) | (u64::from(on) << gpio);
            self.outputs = assign(self.outputs, function == FUNCTION_OUTPUT);
            self.alt0 = assign(self.alt0, function == FUNCTION_ALT0);
        }
    }

    fn control_spi(&mut self, value: u64) -> Option<Event> {
        let was_active = std::mem::replace(&mut self.spi_active, value & SPI_ACTIVE != 0);
        // Bits 3 and 2 are the clock's polarity and phase.
        let mode = ((value >> 2) & 3) as u8;
        (self.spi_active && !was_active).then_some(Event::SpiStart { mode })
    }

    fn routed(&self, pins: u64) -> bool {
        self.alt0 & pins == pins
    }
}

impl Machine for Raspi {
    fn qemu(&self, cpus: u32) -> (&'static str, Vec<String>) {
        if self.peripherals == ZERO_PERIPHERALS {
            // On the host's clock, a busy host leaves this slow core time for nothing but its timer.
            let arguments = ["-M", "raspi0", "-icount", "shift=1,sleep=off"];
            return ("qemu-system-arm", arguments.map(String::from).into());
        }
        // The model always has four cores, and one that the kernel does not start spins on a core
        // of the host unless it is switched off.
        let enabled = format!("bcm283x.enabled-cpus={cpus}");
        let arguments = ["-M", "raspi3b", "-global", &enabled];
        ("qemu-system-aarch64", arguments.map(String::from).into())
    }

    fn tree_fixups(&self) -> &'static str {
        match self.peripherals {
            ZERO_PERIPHERALS => include_str!("raspi.dtsi"),
            _ => concat!(include_str!("raspi.dtsi"), include_str!("raspi3.dtsi")),
        }
    }

    fn decode(&mut self, address: u64, value: u64) -> Option<Event> {
        let (address, byte) = (address.checked_sub(self.peripherals)?, value as u8);
        match address {
            UART_DATA => return Some(Event::Uart(byte)),
            SPI_CONTROL => return self.control_spi(value),
            SPI_FIFO if self.routed(SPI_DATA_AND_CLOCK) => return Some(Event::SpiByte(byte)),
            I2C_ADDRESS => {
                self.i2c_address = byte;
                return None;
            }
            I2C_CONTROL if value & I2C_START != 0 && self.routed(I2C_DATA_AND_CLOCK) => {
                let (address, read) = (self.i2c_address, value & I2C_READ != 0);
                return Some(Event::I2cStart { address, read });
            }
            I2C_FIFO if self.routed(I2C_DATA_AND_CLOCK) => {
                let address = self.i2c_address;
                return Some(Event::I2cByte { address, byte });
            }
            GPIO_FUNCTION_FIRST..=GPIO_FUNCTION_LAST => {
                self.select_functions((address - GPIO_FUNCTION_FIRST) / 4, value);
            }
            GPIO_SET_0 => self.latches |= value,
            GPIO_SET_1 => self.latches |= value << 32,
            GPIO_CLEAR_0 => self.latches &= !value,
            GPIO_CLEAR_1 => self.latches &= !(value << 32),
            _ => return None,
        }
        Some(Event::Gpio {
            driven: self.outputs,
            high: self.latches,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_outputs_are_driven() {
        let mut board = Raspi::default();
        let high = (1 << 24) | (1 << 33);
        board.decode(GPIO_SET_0, 1 << 24);
        let latched = board.decode(GPIO_SET_1, 1 << 1);
        assert_eq!(latched, Some(Event::Gpio { driven: 0, high }));

        let selected = board.decode(GPIO_FUNCTION_FIRST + 8, 0o41_0000);
        let driven = 1 << 24;
        assert_eq!(selected, Some(Event::Gpio { driven, high }));
    }

    #[test]
    fn spi_reaches_nothing_until_its_pins_are_selected() {
        let mut board = Raspi::default();
        assert_eq!(board.decode(SPI_FIFO, 0xaf), None);
        board.decode(GPIO_FUNCTION_FIRST + 4, 0o44);
        assert_eq!(board.decode(SPI_FIFO, 0xaf), Some(Event::SpiByte(0xaf)));
    }
}
