// SPDX-License-Identifier: GPL-2.0

//! The newest picture, converted for the glass and waiting for the bus.

use core::ops::Range;
use kernel::prelude::*;
use lcd_abstractions::kms;
use lcd_portable::{
    convert::{
        convert,
        Access,
        Dither,
        Format,
        Rect,
        Rotation,
        Source, //
    },
    frame::{
        span,
        Frame, //
    },
    schedule::Health, //
};

/// A client may list any number of rectangles. Past this many, all of the picture is taken.
const MOST_RECTANGLES: usize = 32;

struct ClientMemory;

impl Access for ClientMemory {
    type Byte = kms::Volatile<u8>;
    type Word = kms::Volatile<u64>;

    fn byte(byte: &Self::Byte) -> u8 {
        byte.read()
    }

    fn word(word: &Self::Word) -> u64 {
        word.read()
    }
}

pub(crate) struct Canvas {
    frame: KBox<Frame>,
    /// The columns in which `frame` has changed since it was taken.
    changed: Range<usize>,
    /// Whether the client's pixels can be read. After a failure, its damage no longer says what is new.
    pub(crate) reading: Health,
    /// The size that clients see.
    size: (u16, u16),
    rotation: Rotation,
    pub(crate) dither: Dither,
}

impl Canvas {
    #[inline(never)]
    pub(crate) fn new(size: (u16, u16), rotation: Rotation, dither: Dither) -> Result<Self> {
        Ok(Self {
            frame: KBox::new(Frame::LIGHT, GFP_KERNEL)?,
            changed: 0..0,
            reading: Health::default(),
            size,
            rotation,
            dither,
        })
    }

    /// Converts what a client has changed, and returns whether there is now anything to take.
    #[inline(never)]
    pub(crate) fn draw(
        &mut self,
        scanout: &kms::Scanout<'_>,
        damage: &mut dyn Iterator<Item = kms::Rect>,
    ) -> bool {
        let source = Source::<ClientMemory> {
            bytes: scanout.bytes,
            words: scanout.words(),
            pitch: scanout.pitch,
            format: match scanout.format {
                kms::Format::Xrgb8888 => Format::Xrgb8888,
                kms::Format::Argb8888 => Format::Argb8888,
                kms::Format::Rgb565 => Format::Rgb565,
                kms::Format::R8 => Format::R8,
                kms::Format::R1 => Format::R1,
            },
            width: self.size.0.into(),
            height: self.size.1.into(),
        };
        let mut all = core::iter::once(kms::Rect::ALL);
        let damage = if self.reading.retry_at().is_some() {
            &mut all
        } else {
            damage
        };
        for (index, rect) in damage.enumerate() {
            // With diffusion, any rectangle takes all of the picture anyway.
            let whole = index == MOST_RECTANGLES || self.dither == Dither::Diffusion;
            let rect = match whole {
                true => Rect::ALL,
                false => Rect {
                    x: rect.left.into()..rect.right.into(),
                    y: rect.top.into()..rect.bottom.into(),
                },
            };
            // DRM has refused any buffer that is too small, so this does not fail.
            let changed = convert(&source, &rect, self.rotation, self.dither, &mut self.frame);
            self.changed = span(self.changed.clone(), changed.unwrap_or_default());
            if whole {
                break;
            }
        }
        !self.changed.is_empty()
    }

    /// Returns the picture, and the columns in which it has changed since the last call.
    pub(crate) fn take(&mut self) -> (&Frame, Range<usize>) {
        (&self.frame, core::mem::take(&mut self.changed))
    }
}
