// SPDX-License-Identifier: GPL-2.0

//! The registers of the MCP23008 and MCP23017. Interrupts are not modelled: their flags read as 0.

use super::Drive;

const IODIR: usize = 0;
const IPOL: usize = 1;
const IOCON: usize = 5;
const GPPU: usize = 6;
const INTF: usize = 7;
const INTCAP: usize = 8;
const GPIO: usize = 9;
const OLAT: usize = 10;
const REGISTERS: usize = 11;

const BANK: u8 = 0x80;
/// Setting this bit turns sequential operation off.
const SEQOP: u8 = 0x20;

pub struct Mcp230xx {
    ports: usize,
    /// Indexed by register, then port.
    registers: [[u8; 2]; REGISTERS],
    pub pointer: u8,
}

impl Mcp230xx {
    /// The power-on state: every pin is an input, and every other register is 0.
    pub fn new(ports: usize) -> Self {
        let mut registers = [[0; 2]; REGISTERS];
        registers[IODIR] = [0xff; 2];
        Self {
            ports,
            registers,
            pointer: 0,
        }
    }

    pub fn drive(&self) -> Drive {
        let [inputs, latch, pulled] =
            [IODIR, OLAT, GPPU].map(|n| u16::from_le_bytes(self.registers[n]));
        Drive {
            high: (latch & !inputs) | (pulled & inputs),
            weak: inputs,
        }
    }

    /// Returns `None` if the pointer is at no register.
    pub fn write(&mut self, byte: u8) -> Option<()> {
        let (register, port) = self.locate(self.pointer)?;
        match register {
            IOCON => self.registers[IOCON] = [byte & [0x3e, 0xfe][self.ports - 1]; 2],
            INTF | INTCAP => {}
            GPIO => self.registers[OLAT][port] = byte,
            _ => self.registers[register][port] = byte,
        }
        self.advance();
        Some(())
    }

    /// Returns `None` if the pointer is at no register.
    pub fn read(&mut self, pins: u16) -> Option<u8> {
        let (register, port) = self.locate(self.pointer)?;
        self.advance();
        let of_port = |register: usize| self.registers[register][port];
        Some(match register {
            GPIO => pins.to_le_bytes()[port] ^ (of_port(IPOL) & of_port(IODIR)),
            _ => of_port(register),
        })
    }

    /// Whether the registers of ports A and B alternate.
    fn paired(&self) -> bool {
        self.ports == 2 && self.registers[IOCON][0] & BANK == 0
    }

    fn locate(&self, address: u8) -> Option<(usize, usize)> {
        let n = usize::from(address);
        let (register, port) = if self.paired() {
            (n / 2, n % 2)
        } else {
            (n % 16, n / 16)
        };
        (register < REGISTERS && port < self.ports).then_some((register, port))
    }

    fn advance(&mut self) {
        if self.registers[IOCON][0] & SEQOP == 0 {
            let next = (self.pointer + 1..0x20).find(|&n| self.locate(n).is_some());
            self.pointer = next.unwrap_or(0);
        } else if self.paired() {
            self.pointer ^= 1;
        }
    }
}
