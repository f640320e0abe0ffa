// SPDX-License-Identifier: GPL-2.0

//! What the clients are given to show.

use lcd_rig::Image;
use lcd_sim::render;
use std::fs;

/// What the guest has as `/root/a.png` and `/root/b.png`: noise, so that no wrong dot can hide.
pub fn pictures() -> [Image; 2] {
    [1, 2].map(|seed| Image::random(128, 64, seed))
}

pub fn png(image: &Image) -> Vec<u8> {
    let (width, height) = (image.width(), image.height());
    let pixels = (0..width * height).map(|n| [image.get(n % width, n / width) as u8; 3]);
    let image = render::Image {
        width: width as usize,
        height: height as usize,
        pixels: pixels.collect(),
    };
    let file = tempfile::NamedTempFile::new().unwrap();
    image.save_png(&file).unwrap();
    fs::read(file).unwrap()
}

/// A minute of the pictures in turn, as YUV4MPEG2. It is twice as wide and high as the glass, so
/// that a player has to scale it.
pub fn video() -> Vec<u8> {
    const WIDTH: u32 = 256;
    const HEIGHT: u32 = 128;
    let frames = pictures().map(|image| {
        let luma = (0..WIDTH * HEIGHT).map(|n| match image.get(n % WIDTH / 2, n / WIDTH / 2) {
            0 => 16,
            _ => 235,
        });
        let chroma = (0..WIDTH * HEIGHT / 2).map(|_| 128);
        Vec::from_iter("FRAME\n".bytes().chain(luma).chain(chroma))
    });
    let header = format!("YUV4MPEG2 W{WIDTH} H{HEIGHT} F1:2 Ip A1:1 C420\n");
    [header.into_bytes(), frames.concat().repeat(15)].concat()
}
