// SPDX-License-Identifier: GPL-2.0

//! What a client draws, and its bytes in each pixel format.

use lcd_guest::protocol::{Clip, Layout};
use lcd_sim::Picture;

/// Fills all that is not a pixel, so that a wrong pitch or offset shows.
const PADDING: u8 = 0xa5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Xrgb8888,
    Argb8888,
    Rgb565,
    R8,
    R1,
}

impl Format {
    pub const ALL: [Self; 5] = [
        Self::Xrgb8888,
        Self::Argb8888,
        Self::Rgb565,
        Self::R8,
        Self::R1,
    ];

    pub fn fourcc(self) -> u32 {
        u32::from_le_bytes(*match self {
            Self::Xrgb8888 => b"XR24",
            Self::Argb8888 => b"AR24",
            Self::Rgb565 => b"RG16",
            Self::R8 => b"R8  ",
            Self::R1 => b"R1  ",
        })
    }

    pub fn bits_per_pixel(self) -> u32 {
        match self {
            Self::Xrgb8888 | Self::Argb8888 => 32,
            Self::Rgb565 => 16,
            Self::R8 => 8,
            Self::R1 => 1,
        }
    }

    /// Stores pixel `x` of a row. The formats without colour take the green channel.
    fn store(self, row: &mut [u8], x: usize, rgb: u32) {
        let [blue, green, red, _] = rgb.to_le_bytes();
        match self {
            Self::Xrgb8888 => row[4 * x..][..4].copy_from_slice(&[blue, green, red, 0]),
            Self::Argb8888 => row[4 * x..][..4].copy_from_slice(&[blue, green, red, u8::MAX]),
            Self::Rgb565 => {
                let [red, green, blue] = [red, green, blue].map(u16::from);
                let packed = ((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3);
                row[2 * x..][..2].copy_from_slice(&packed.to_le_bytes());
            }
            Self::R8 => row[x] = green,
            Self::R1 => {
                let bit = 0x80 >> (x % 8);
                row[x / 8] = row[x / 8] & !bit | if green >= 0x80 { bit } else { 0 };
            }
        }
    }
}

/// Pixels as `0xRRGGBB`, with the origin at the top left.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    width: u32,
    height: u32,
    pixels: Vec<u32>,
}

impl Image {
    pub const BLACK: u32 = 0;
    pub const WHITE: u32 = 0xff_ffff;

    pub fn from_fn(width: u32, height: u32, mut rgb: impl FnMut(u32, u32) -> u32) -> Self {
        let pixels = (0..width * height).map(|n| rgb(n % width, n / width));
        Self {
            width,
            height,
            pixels: pixels.collect(),
        }
    }

    pub fn filled(width: u32, height: u32, rgb: u32) -> Self {
        Self::from_fn(width, height, |_, _| rgb)
    }

    /// Black and white noise.
    pub fn random(width: u32, height: u32, seed: u64) -> Self {
        let mut dice = fastrand::Rng::with_seed(seed);
        Self::from_fn(width, height, |_, _| Self::WHITE * u32::from(dice.bool()))
    }

    pub fn width(&self) -> u32 {
        self.width
    }

    pub fn height(&self) -> u32 {
        self.height
    }

    fn index(&self, x: u32, y: u32) -> usize {
        assert!(x < self.width, "column {x} is outside the image");
        (y * self.width + x) as usize
    }

    pub fn get(&self, x: u32, y: u32) -> u32 {
        self.pixels[self.index(x, y)]
    }

    pub fn set(&mut self, x: u32, y: u32, rgb: u32) {
        let index = self.index(x, y);
        self.pixels[index] = rgb;
    }

    /// Replaces each pixel in a rectangle with `rgb(x, y, old)`.
    pub fn paint(&mut self, area: Clip, mut rgb: impl FnMut(u32, u32, u32) -> u32) {
        for y in area.y1 as u32..area.y2 as u32 {
            for x in area.x1 as u32..area.x2 as u32 {
                self.set(x, y, rgb(x, y, self.get(x, y)));
            }
        }
    }

    /// What a glass should show for a black and white image. Grey is for the test to judge.
    #[track_caller]
    pub fn picture(&self) -> Picture {
        let is_pure = |rgb: &u32| [Self::BLACK, Self::WHITE].contains(rgb);
        assert!(self.pixels.iter().all(is_pure), "not black and white");
        Picture::from_fn(self.width as usize, self.height as usize, |x, y| {
            self.get(x as u32, y as u32) == Self::BLACK
        })
    }

    /// The tightest layout in a format. Widen it with `Layout { pitch, offset, ..tight }`.
    pub fn layout(&self, format: Format) -> Layout {
        Layout {
            width: self.width,
            height: self.height,
            fourcc: format.fourcc(),
            pitch: (self.width * format.bits_per_pixel()).div_ceil(8),
            offset: 0,
            modifier: None,
        }
    }

    /// The pixels as a 32-bit fbdev of this size holds them.
    pub fn as_fbdev_bytes(&self) -> Vec<u8> {
        self.pixels.iter().flat_map(|it| it.to_le_bytes()).collect()
    }

    /// The bytes of a buffer, or of an fbdev, that holds the image in this layout.
    pub fn encode(&self, layout: &Layout) -> Vec<u8> {
        let format = Format::ALL.iter().find(|f| f.fourcc() == layout.fourcc);
        let format = format.expect("the layout has one of the rig's formats");
        let (pitch, offset) = (layout.pitch as usize, layout.offset as usize);
        let mut bytes = vec![PADDING; offset + pitch * self.height as usize];
        let rows = self.pixels.chunks(self.width as usize);
        for (row, pixels) in bytes[offset..].chunks_mut(pitch).zip(rows) {
            for (x, &rgb) in pixels.iter().enumerate() {
                format.store(row, x, rgb);
            }
        }
        bytes
    }
}

impl From<&Picture> for Image {
    fn from(picture: &Picture) -> Self {
        Self::from_fn(picture.width() as u32, picture.height() as u32, |x, y| {
            Self::WHITE * u32::from(!picture.get(x as usize, y as usize))
        })
    }
}
