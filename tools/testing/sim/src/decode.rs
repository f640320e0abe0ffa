// SPDX-License-Identifier: GPL-2.0

//! Small pieces of the command decoders.

use crate::report::{Context, Kind};

/// Sets a register and passes on the command's name.
pub fn assign<T>(register: &mut T, value: T, name: &'static str) -> &'static str {
    *register = value;
    name
}

/// Flags the parameter `byte` of `opcode` unless it is `valid`.
pub fn check_parameter(cx: &mut Context, opcode: u8, byte: u8, valid: bool) {
    if !valid {
        let message = format!("{byte:02X} is not a parameter of {opcode:02X}");
        cx.flag(Kind::BadParameter, message);
    }
}

/// Flags a byte that is no command, and names it for the log.
pub fn unknown(cx: &mut Context, byte: u8) -> &'static str {
    cx.flag(
        Kind::UnknownCommand,
        format_args!("{byte:02X} is not a command"),
    );
    "unknown"
}

/// Flags a factory test command, and names it for the log.
pub fn test_command(cx: &mut Context, byte: u8) -> &'static str {
    cx.flag(
        Kind::Forbidden,
        format_args!("{byte:02X} is a factory test command"),
    );
    "test"
}
