// SPDX-License-Identifier: GPL-2.0

//! The serial register file of the Sitronix ST7272A. The video inputs are not modelled, so a
//! write takes effect at once and not at the next VSYNC.

use crate::pins::{Lines, Moment};
use crate::report::Context;
use crate::{serial, Board, Kind, Level, Pin, Time, Violation};

/// The chip's 7-bit I2C address.
pub const I2C_ADDRESS: u8 = 0x3c;

const FIRST: u8 = 0x10;
const LAST: u8 = 0x19;
const DEFAULTS: [u8; 10] = [0x08, 0x40, 0x40, 0x40, 0x40, 0x40, 0x40, 0x2b, 0x0c, 0x6d];
const READ: u8 = 0x80;
/// In register 10h.
const KEEP_REGISTERS: u8 = 0x08;
const DISPLAY_ON: u8 = 0x01;

const RESET_PULSE_NS: u64 = 10_000;
const START_UP_NS: u64 = 100_000_000;

const SERIAL: serial::Timing = serial::Timing {
    period: 100,
    pulse: 50,
    data_setup: 50,
    data_hold: 50,
    rs_setup_hold: None,
    cs_setup: 50,
    cs_hold: 50,
    cs_idle: 400,
};

/// An ST7272A's control interface. Its pins are `Vdd`, `Reset`, `Cs(0)`, `Sck` and `Mosi`.
pub struct St7272a {
    cx: Context,
    lines: Lines,
    bus: serial::Receiver,
    frame: Vec<u8>,
    registers: [u8; 10],
    writes: Vec<(u8, u8)>,
    /// When the chip last began or ceased to be held in reset or without power.
    restarted: Moment,
}

impl St7272a {
    /// A chip with its registers at their defaults.
    pub fn new(board: Board) -> Self {
        Self {
            cx: Context::new(board.seed),
            lines: Lines::new(&board, Level::Low),
            bus: serial::Receiver::new(SERIAL),
            frame: Vec::new(),
            registers: DEFAULTS,
            writes: Vec::new(),
            restarted: Moment::default(),
        }
    }

    /// Changes several pins at one instant. Raising `Cs(0)` ends an SPI frame.
    pub fn set_pins(&mut self, at: Time, changes: &[(Pin, Level)]) {
        self.cx.begin_event(at);
        let old = self.lines;
        for &(pin, level) in changes {
            self.lines.set(pin, level, self.cx.now);
        }
        let access = self.bus.update(&mut self.cx, &old, &self.lines);
        self.frame.extend(access.map(|access| access.byte));
        if self.lines.is_high(Pin::Cs(0)) && !self.frame.is_empty() {
            let frame = std::mem::take(&mut self.frame);
            self.take_spi_frame(&frame);
        }
        if old.is_low(Pin::Reset) && self.lines.is_high(Pin::Reset) {
            self.cx
                .require("reset pulse", old.get(Pin::Reset).since, RESET_PULSE_NS);
        }
        if running(&old) != running(&self.lines) {
            self.registers = DEFAULTS;
            self.restarted = self.cx.now;
        }
    }

    /// Changes one pin.
    pub fn set_pin(&mut self, at: Time, pin: Pin, level: Level) {
        self.set_pins(at, &[(pin, level)]);
    }

    /// Clocks in a byte of an SPI frame. `at` is the time of its eighth rising clock edge.
    pub fn spi_byte(&mut self, at: Time, byte: u8) {
        self.cx.begin_event(at);
        let access = self.bus.take_byte(&mut self.cx, &self.lines, byte);
        self.frame.extend(access.map(|access| access.byte));
    }

    /// Takes all the bytes of one period of CS low, with no check of the bus's timing. Returns
    /// the answer if it is a read.
    pub fn spi_frame(&mut self, at: Time, bytes: &[u8]) -> Option<u8> {
        self.cx.begin_event(at);
        self.take_spi_frame(bytes)
    }

    /// Takes an I2C write of a register and its value. Returns whether it was acknowledged.
    pub fn i2c_write(&mut self, at: Time, address: u8, bytes: &[u8]) -> bool {
        self.cx.begin_event(at);
        if address != I2C_ADDRESS || !self.listening() {
            return false;
        }
        match *bytes {
            [register, value] => self.write(register, value),
            _ => self.wrong_length(bytes),
        }
        true
    }

    /// A register from 10h to 19h.
    pub fn register(&self, address: u8) -> u8 {
        self.registers[usize::from(address - FIRST)]
    }

    /// Whether register 10h asks for a picture and not for standby.
    pub fn display_on(&self) -> bool {
        self.register(FIRST) & DISPLAY_ON != 0
    }

    /// Whether the scan is mirrored left to right, and whether top to bottom.
    pub fn flips(&self) -> (bool, bool) {
        let scan = self.register(LAST);
        (scan & 0x20 == 0, scan & 0x40 == 0)
    }

    /// Every write so far, as register and value.
    pub fn writes(&self) -> &[(u8, u8)] {
        &self.writes
    }

    /// What the host has done wrong.
    pub fn violations(&self) -> &[Violation] {
        &self.cx.violations
    }

    /// Returns the violations and forgets them.
    pub fn take_violations(&mut self) -> Vec<Violation> {
        std::mem::take(&mut self.cx.violations)
    }

    fn listening(&mut self) -> bool {
        if !running(&self.lines) {
            self.cx
                .flag(Kind::Sequence, "a frame in reset or with VCC off");
            return false;
        }
        self.cx
            .require("wait after reset or power-up", self.restarted, START_UP_NS);
        true
    }

    fn wrong_length(&mut self, bytes: &[u8]) {
        let message = format!("the frame {bytes:02X?} is not 16 bits long");
        self.cx.flag(Kind::Sequence, message);
    }

    fn take_spi_frame(&mut self, bytes: &[u8]) -> Option<u8> {
        if bytes.len() != 2 {
            self.wrong_length(bytes);
        }
        // Of a long frame the chip keeps the end.
        let &[command, value] = bytes.last_chunk().filter(|_| self.listening())?;
        let register = command & !READ;
        if command & READ == 0 {
            self.write(register, value);
            return None;
        }
        self.allowed(register).then(|| self.register(register))
    }

    fn allowed(&mut self, register: u8) -> bool {
        let (kind, what) = match register {
            FIRST..=LAST => return true,
            0x01..=0x05 | 0x60..=0x6c => (Kind::Fuse, "belongs to the one-time memory"),
            _ => (Kind::Forbidden, "is outside 10h to 19h"),
        };
        self.cx
            .flag(kind, format_args!("register {register:02X}h {what}"));
        false
    }

    fn write(&mut self, register: u8, value: u8) {
        self.writes.push((register, value));
        if !self.allowed(register) {
            return;
        }
        let bits = match register {
            FIRST => KEEP_REGISTERS | DISPLAY_ON,
            0x12 | 0x13 | 0x15 | 0x16 => 0x7f,
            _ => 0xff,
        };
        if value & !bits != 0 {
            let message = format!("{value:02X}h sets bits that register {register:02X}h lacks");
            self.cx.flag(Kind::BadParameter, message);
        }
        if register == FIRST && value & KEEP_REGISTERS == 0 {
            self.registers = DEFAULTS;
        } else {
            self.registers[usize::from(register - FIRST)] = value & bits;
        }
    }
}

fn running(lines: &Lines) -> bool {
    lines.is_high(Pin::Vdd) && !lines.is_low(Pin::Reset)
}
