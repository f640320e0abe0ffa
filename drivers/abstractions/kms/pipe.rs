// SPDX-License-Identifier: GPL-2.0

//! What a driver implements to show a card's picture, and what it is given.

use core::cell::UnsafeCell;
use kernel::{
    prelude::*,
    transmute::FromBytes, //
};

/// What shows a card's picture.
///
/// No call is made once the device is unbound, not even to [`Pipe::disable`].
pub trait Pipe: Send + Sync {
    /// Parts of the picture changed, of which a client may list any number.
    ///
    /// Before [`Pipe::enable`], all of the picture has been given once, or missed.
    fn update(&self, scanout: &Scanout<'_>, damage: &mut dyn Iterator<Item = Rect>);

    /// The picture changed but could not be read, so later damage does not cover all that is new.
    fn miss(&self, error: Error);

    /// A client has a picture to show.
    fn enable(&self);

    /// There is no picture any more: the output is off, or has no plane.
    fn disable(&self);
}

/// A pixel format, with its DRM code.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
pub enum Format {
    /// 32 bits a pixel.
    Xrgb8888 = u32::from_le_bytes(*b"XR24"),
    /// 32 bits a pixel, with alpha.
    Argb8888 = u32::from_le_bytes(*b"AR24"),
    /// 16 bits a pixel.
    Rgb565 = u32::from_le_bytes(*b"RG16"),
    /// One byte of brightness a pixel.
    R8 = u32::from_le_bytes(*b"R8  "),
    /// One bit a pixel, the leftmost in bit 7.
    R1 = u32::from_le_bytes(*b"R1  "),
}

impl Format {
    pub(super) const ALL: [Self; 5] = [
        Self::Xrgb8888,
        Self::Argb8888,
        Self::Rgb565,
        Self::R8,
        Self::R1,
    ];

    pub(super) fn bits_per_pixel(self) -> usize {
        match self {
            Self::Xrgb8888 | Self::Argb8888 => 32,
            Self::Rgb565 => 16,
            Self::R8 => 8,
            Self::R1 => 1,
        }
    }
}

/// A part of the picture. The ends are exclusive, and may lie beyond the picture.
#[derive(Clone, Copy)]
pub struct Rect {
    /// The first column.
    pub left: u16,
    /// The first row.
    pub top: u16,
    /// The column after the last.
    pub right: u16,
    /// The row after the last.
    pub bottom: u16,
}

impl Rect {
    /// All of any picture.
    pub const ALL: Self = Self {
        left: 0,
        top: 0,
        right: u16::MAX,
        bottom: u16::MAX,
    };
}

/// A value in memory that user space or a device can write at any time.
#[repr(transparent)]
pub struct Volatile<T>(UnsafeCell<T>);

impl<T: Copy + FromBytes> Volatile<T> {
    /// Reads it once, as `READ_ONCE()` would.
    #[inline(always)]
    pub fn read(&self) -> T {
        // SAFETY: The memory is mapped and aligned, and any bytes are a valid `T`. The kernel's
        // memory model lets a volatile read race with writers outside Rust.
        unsafe { self.0.get().read_volatile() }
    }
}

/// A client's picture, which is the size of the mode.
pub struct Scanout<'a> {
    /// The buffer from the top left pixel on.
    pub bytes: &'a [Volatile<u8>],
    /// The bytes from one row to the next.
    pub pitch: usize,
    /// The pixel format.
    pub format: Format,
}

impl Scanout<'_> {
    /// Returns the same memory as whole words, or none if it does not start on a word boundary.
    pub fn words(&self) -> &[Volatile<u64>] {
        // SAFETY: Any eight bytes are a valid word, and both types allow for writes.
        match unsafe { self.bytes.align_to() } {
            ([], words, _) => words,
            _ => &[],
        }
    }
}
