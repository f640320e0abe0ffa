// SPDX-License-Identifier: GPL-2.0

//! A client's picture, and the choices that say how it is to be converted.

use core::ops::Range;

use crate::{
    config::{
        keywords,
        PropertyError, //
    },
    frame::{
        MAX_PAGES,
        MAX_WIDTH,
        PAGE_ROWS, //
    }, //
};

/// How a pixel is stored. The layouts are those of the DRM formats with these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Blue, green, red and an unused byte.
    Xrgb8888,
    /// The same: alpha is ignored.
    Argb8888,
    /// 16 bits, little-endian, with red at the top.
    Rgb565,
    /// A byte of brightness.
    R8,
    /// A bit, set for white. Bit 7 is the left pixel.
    R1,
}

impl Format {
    /// Returns how many bytes hold `pixels` pixels.
    pub fn bytes(self, pixels: usize) -> usize {
        match self {
            Self::Xrgb8888 | Self::Argb8888 => pixels.saturating_mul(4),
            Self::Rgb565 => pixels.saturating_mul(2),
            Self::R8 => pixels,
            Self::R1 => pixels.div_ceil(8),
        }
    }
}

keywords! {
    /// What becomes of greys. Pure black and pure white always stay as they are.
    #[derive(Default)]
    Dither {
        /// A cut at mid grey.
        #[default]
        None = "none" | "off",
        /// An 8x8 Bayer pattern, which stands still when the picture moves.
        Ordered = "ordered",
        /// Floyd-Steinberg error diffusion.
        Diffusion = "diffusion",
    }
}

/// How far counter-clockwise the glass is mounted. The picture is turned back by as much.
///
/// DRM reads the `rotation` property the same way: 90 is its "right side up", for which its own
/// clients turn the picture 270 degrees counter-clockwise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rotation {
    /// The client's top left corner is the top left of the glass.
    #[default]
    Deg0,
    /// It is the top right of the glass.
    Deg90,
    /// It is the bottom right of the glass.
    Deg180,
    /// It is the bottom left of the glass.
    Deg270,
}

impl Rotation {
    /// Takes the value of the `rotation` property.
    pub fn from_degrees(degrees: u32) -> Result<Self, PropertyError> {
        match degrees {
            0 => Ok(Self::Deg0),
            90 => Ok(Self::Deg90),
            180 => Ok(Self::Deg180),
            270 => Ok(Self::Deg270),
            _ => Err(PropertyError::new("rotation", "0, 90, 180 or 270")),
        }
    }

    /// Turns the glass's width and height into those that clients see, or back.
    pub fn turn<T>(self, (width, height): (T, T)) -> (T, T) {
        match self {
            Self::Deg0 | Self::Deg180 => (width, height),
            Self::Deg90 | Self::Deg270 => (height, width),
        }
    }
}

/// How a client's memory is read. In the kernel it may change at any time, so it is no `[u8]`.
pub trait Access {
    /// One byte of it.
    type Byte;
    /// Eight aligned bytes of it.
    type Word;

    /// Reads a byte.
    fn byte(byte: &Self::Byte) -> u8;

    /// Reads a word, in the machine's byte order.
    fn word(word: &Self::Word) -> u64;
}

/// A client's picture, upright and as large as the glass.
#[derive(Clone, Copy)]
pub struct Source<'a, A: Access> {
    /// The memory, from the top left pixel on. The last row needs no padding.
    pub bytes: &'a [A::Byte],
    /// The same memory as whole words if it starts on a word boundary, or else empty.
    ///
    /// The kernel's Rust targets forbid unaligned loads, so `bytes` can only be read one at a
    /// time. With this view, 32-bit pixels take little more than half the instructions.
    pub words: &'a [A::Word],
    /// The bytes from one row to the next.
    pub pitch: usize,
    /// The format.
    pub format: Format,
    /// Pixels across.
    pub width: usize,
    /// Pixels down.
    pub height: usize,
}

/// Part of a client's picture. Whatever lies outside the picture is ignored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rect {
    /// Its columns.
    pub x: Range<usize>,
    /// Its rows.
    pub y: Range<usize>,
}

impl Rect {
    /// All of any picture.
    pub const ALL: Self = Self {
        x: 0..usize::MAX,
        y: 0..usize::MAX,
    };
}

/// Why a [`Source`] was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceError {
    /// It is empty, or larger than a [`Frame`].
    Size,
    /// Its rows overlap, or its memory ends before its last pixel.
    Short,
}

impl<A: Access> Source<'_, A> {
    pub(super) fn check(&self, rotation: Rotation) -> Result<(), SourceError> {
        let (width, height) = rotation.turn((self.width, self.height));
        if !(1..=MAX_WIDTH).contains(&width) || !(1..=MAX_PAGES * PAGE_ROWS).contains(&height) {
            return Err(SourceError::Size);
        }
        let row = self.format.bytes(self.width);
        let needed = (self.pitch.saturating_mul(self.height - 1)).saturating_add(row);
        if self.pitch < row || self.bytes.len() < needed {
            return Err(SourceError::Short);
        }
        Ok(())
    }
}
