// SPDX-License-Identifier: GPL-2.0

use lcd_sim::st7272a::I2C_ADDRESS;
use lcd_sim::Level::{High, Low};
use lcd_sim::{Board, Kind, Pin, St7272a};

use crate::host::{expect, MS};

#[test]
fn both_buses_reach_the_registers() {
    let mut chip = St7272a::new(Board::new(0));
    chip.set_pin(None, Pin::Cs(0), Low);
    chip.spi_byte(None, 0x10);
    chip.spi_byte(None, 0x09);
    assert!(!chip.display_on());
    chip.set_pin(None, Pin::Cs(0), High);
    assert!(chip.display_on());

    assert!(!chip.i2c_write(None, 0x3d, &[0x19, 0x00]));
    assert!(chip.i2c_write(None, I2C_ADDRESS, &[0x19, 0x4d]));
    assert_eq!(chip.flips(), (true, false));
    assert_eq!(chip.spi_frame(None, &[0x99, 0]), Some(0x4d));
    chip.spi_frame(None, &[0x10, 0x01]);
    assert_eq!((chip.register(0x19), chip.display_on()), (0x6d, false));
    assert_eq!(chip.violations(), []);
}

#[test]
fn bad_frames_are_reported() {
    let cases: [(&[u8], Kind, &str); 6] = [
        (&[0x60, 1], Kind::Fuse, "60h"),
        (&[0x1a, 1], Kind::Forbidden, "1Ah"),
        (&[0x0f, 1], Kind::Forbidden, "0Fh"),
        (&[0x12, 0x80], Kind::BadParameter, "12h"),
        (&[0x11], Kind::Sequence, "16 bits"),
        (&[0x11, 0x11, 0x11], Kind::Sequence, "16 bits"),
    ];
    for (frame, kind, words) in cases {
        let mut chip = St7272a::new(Board::new(0));
        chip.spi_frame(None, frame);
        expect(chip.take_violations(), kind, words);
    }
}

#[test]
fn reset_is_timed() {
    let mut chip = St7272a::new(Board::new(0));
    chip.set_pin(Some(0), Pin::Reset, Low);
    chip.spi_frame(Some(1), &[0x10, 0x09]);
    expect(chip.take_violations(), Kind::Sequence, "in reset");
    chip.set_pin(Some(9_999), Pin::Reset, High);
    expect(chip.take_violations(), Kind::Timing, "reset pulse");
    chip.spi_frame(Some(100 * MS), &[0x10, 0x09]);
    expect(chip.take_violations(), Kind::Timing, "wait after");
    chip.spi_frame(Some(101 * MS), &[0x10, 0x09]);
    assert_eq!(chip.violations(), []);
}
