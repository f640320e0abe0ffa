// SPDX-License-Identifier: GPL-2.0

//! The ST7032's second instruction table.
//!
//! No datasheet was at hand. The bits are those on which tomozh/arduino_ST7032, olkal/LCD_ST7032,
//! dotcypress/st7032i and wertarbyte/funkenschlag agree. V0 is not computed, double-height
//! characters and icons are not drawn, and the oscillator setting does not change execution times.

use super::Times;
use crate::decode::assign;
use crate::pins::Moment;
use crate::report::Context;
use crate::{Fault, Kind, Register};

/// Working code gives 26.3 µs, and waits 1.2 ms or more after a clear. The 1.08 ms and the
/// frequency are unconfirmed.
pub(super) const TIMES: Times = Times {
    khz: 380,
    home_ns: 1_080_000,
    command_ns: 26_300,
    data_ns: 26_300,
};

/// From starting the follower to turning the display on.
const SETTLE_NS: u64 = 200_000_000;
const ICON_BYTES: u8 = 16;

/// The settings of the second table. A reset is assumed to clear them all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ExtendedRegisters {
    /// Function set, IS: 1x and 4x to 7x are the commands below, not shifts and CGRAM addresses.
    pub second_table: bool,
    /// 1x, bit 3: the bias is 1/4, not 1/5.
    pub quarter_bias: bool,
    /// 1x, bits 2 to 0.
    pub oscillator: u8,
    /// 4x: data goes to this byte of the icon RAM, until another address is set.
    pub icon_address: Option<u8>,
    /// 5x, bit 3.
    pub icons_on: bool,
    /// 5x, bit 2.
    pub booster: bool,
    /// 0 to 63: two bits from 5x above four from 7x.
    pub contrast: u8,
    /// 6x, bit 3.
    pub follower: bool,
    /// 6x, bits 2 to 0.
    pub ratio: u8,
}

/// What an ST7032 has beyond an ST7066U.
#[derive(Clone, Debug)]
pub struct Extended {
    /// The settings.
    pub regs: ExtendedRegisters,
    /// The icon RAM.
    pub icon_ram: [u8; ICON_BYTES as usize],
    needs_booster: bool,
    follower_started: Moment,
}

impl Extended {
    pub(super) const REGISTERS: [Register; 7] = [
        Register::InstructionTable,
        Register::Bias,
        Register::FrameRate,
        Register::Contrast,
        Register::Ratio,
        Register::Booster,
        Register::PowerBits,
    ];

    pub(super) fn new(needs_booster: bool) -> Self {
        Self {
            regs: ExtendedRegisters::default(),
            icon_ram: Default::default(),
            needs_booster,
            follower_started: Moment::default(),
        }
    }

    pub(super) fn reset(&mut self) {
        self.regs = ExtendedRegisters::default();
    }

    /// Any settings, but with the supplies stopped.
    pub(super) fn scramble(&mut self, cx: &mut Context) {
        self.icon_ram.fill_with(|| cx.rng.u8(..32));
        self.regs = ExtendedRegisters {
            second_table: cx.rng.bool(),
            quarter_bias: cx.rng.bool(),
            oscillator: cx.rng.u8(..8),
            contrast: cx.rng.u8(..64),
            ratio: cx.rng.u8(..8),
            ..ExtendedRegisters::default()
        };
    }

    pub(super) fn drives_glass(&self) -> bool {
        self.regs.follower && (self.regs.booster || !self.needs_booster)
    }

    /// Differs between two settings that drive the glass differently.
    pub(super) fn waveform(&self) -> u32 {
        let regs = self.regs;
        let switches = u8::from(regs.quarter_bias) | (u8::from(regs.booster) << 1);
        u32::from_le_bytes([switches, regs.oscillator, regs.contrast, regs.ratio])
    }

    /// Carries out and names a command of the second table; any other is only watched.
    pub(super) fn command(
        &mut self,
        cx: &mut Context,
        byte: u8,
        display_on: bool,
    ) -> Option<&'static str> {
        match byte {
            0x10..=0x1f | 0x40..=0x7f if self.regs.second_table => {
                let drove = self.drives_glass();
                let name = self.second_table_command(cx, byte);
                if drove != self.drives_glass() {
                    cx.touch_all();
                }
                return Some(name);
            }
            0x01..=0x03 | 0x40.. => self.regs.icon_address = None,
            0x0c..=0x0f if !display_on => self.check_settled(cx),
            0x20..=0x3f => self.function_set(cx, byte),
            _ => {}
        }
        None
    }

    fn second_table_command(&mut self, cx: &Context, byte: u8) -> &'static str {
        let bit = |n: u8| (byte >> n) & 1 != 0;
        let regs = &mut self.regs;
        match byte >> 4 {
            1 => {
                (regs.quarter_bias, regs.oscillator) = (bit(3), byte & 7);
                "bias and oscillator"
            }
            4 => assign(&mut regs.icon_address, Some(byte & 15), "icon address"),
            5 => {
                (regs.icons_on, regs.booster) = (bit(3), bit(2));
                regs.contrast = (regs.contrast & 0x0f) | ((byte & 3) << 4);
                "power, icons and contrast high"
            }
            6 => {
                if bit(3) && !regs.follower {
                    self.follower_started = cx.now;
                }
                (regs.follower, regs.ratio) = (bit(3), byte & 7);
                "follower"
            }
            _ => {
                regs.contrast = (regs.contrast & 0x30) | (byte & 15);
                "contrast low"
            }
        }
    }

    fn function_set(&mut self, cx: &mut Context, byte: u8) {
        self.regs.second_table = byte & 1 != 0;
        if byte & 0x10 == 0 {
            cx.flag(Kind::BadParameter, "a 4-bit function set on I2C");
        }
        if byte & 0x0c == 0x0c {
            cx.flag(Kind::Forbidden, "double height with two lines");
        }
    }

    fn check_settled(&self, cx: &mut Context) {
        if self.regs.follower {
            cx.require("wait after follower on", self.follower_started, SETTLE_NS);
        } else {
            cx.flag(Kind::Sequence, "display on before the follower");
        }
    }

    /// Returns whether the byte was for the icon RAM.
    pub(super) fn write_icon(&mut self, byte: u8, up: bool) -> bool {
        let Some(address) = &mut self.regs.icon_address else {
            return false;
        };
        self.icon_ram[usize::from(*address)] = byte;
        *address = super::memory::wrap(*address, up, ICON_BYTES);
        true
    }

    /// Returns whether the fault is in one of these registers.
    pub(super) fn corrupt(&mut self, cx: &mut Context, fault: Fault) -> bool {
        let Fault::Register { chip: 0, register } = fault else {
            return false;
        };
        let regs = &mut self.regs;
        match register {
            Register::InstructionTable => regs.second_table ^= true,
            Register::Bias => regs.quarter_bias ^= true,
            Register::FrameRate => cx.change(&mut regs.oscillator, 8),
            Register::Contrast => cx.change(&mut regs.contrast, 64),
            Register::Ratio => cx.change(&mut regs.ratio, 8),
            Register::Booster => regs.booster ^= true,
            Register::PowerBits => regs.follower ^= true,
            _ => return false,
        }
        true
    }
}
