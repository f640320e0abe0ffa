// SPDX-License-Identifier: GPL-2.0

//! Reads QEMU's trace of writes to device registers.

/// The trace point. QEMU logs it before the device sees the write, in the order of the writes.
pub const TRACE_POINT: &str = "memory_region_ops_write";

/// Returns the address and the value from a line such as
/// `memory_region_ops_write cpu 0 mr 0x55d0 addr 0x3f201000 value 0x41 size 2 name 'pl011'`.
pub fn parse(line: &[u8]) -> Option<(u64, u64)> {
    let rest = line.strip_prefix(TRACE_POINT.as_bytes())?;
    let (_region, rest) = next_hex(rest)?;
    let (address, rest) = next_hex(rest)?;
    let (value, _) = next_hex(rest)?;
    Some((address, value))
}

/// Reads the next number that starts with `0x`. No word before the value has an `x` in it.
fn next_hex(text: &[u8]) -> Option<(u64, &[u8])> {
    let mut rest = &text[text.iter().position(|&byte| byte == b'x')? + 1..];
    let mut number = 0;
    while let Some(digit) = rest.first().and_then(|&byte| char::from(byte).to_digit(16)) {
        number = (number << 4) | u64::from(digit);
        rest = &rest[1..];
    }
    Some((number, rest))
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn a_write_is_told_from_other_output() {
        let line = b"memory_region_ops_write cpu -1 mr 0x55d0 addr 0x3f20001c value 0xa0 size 4";
        assert_eq!(parse(line), Some((0x3f20_001c, 0xa0)));
        assert_eq!(parse(b"qemu-system-aarch64: 0x1 0x2 0x3"), None);
    }
}
