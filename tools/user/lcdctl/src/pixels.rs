// SPDX-License-Identifier: GPL-2.0

//! Pixels as a frame buffer holds them.

use image::RgbImage;

pub fn xrgb8888([red, green, blue]: [u8; 3]) -> [u8; 4] {
    [blue, green, red, 0xff]
}

pub fn rgb565(colour: [u8; 3]) -> [u8; 2] {
    let [red, green, blue] = colour.map(u16::from);
    (((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3)).to_le_bytes()
}

/// Puts a picture in a frame buffer whose rows are `pitch` bytes apart.
pub fn store<const BYTES: usize>(
    picture: &RgbImage,
    buffer: &mut [u8],
    pitch: usize,
    encode: fn([u8; 3]) -> [u8; BYTES],
) {
    for (row, line) in picture.rows().zip(buffer.chunks_mut(pitch)) {
        for (pixel, bytes) in row.zip(line.chunks_exact_mut(BYTES)) {
            bytes.copy_from_slice(&encode(pixel.0));
        }
    }
}
