// SPDX-License-Identifier: GPL-2.0

//! A double-buffered DRM card for `embedded-graphics` to draw on.

use drm::{
    buffer::{Buffer, DrmFourcc},
    control::{
        connector, crtc, dumbbuffer::DumbBuffer, framebuffer, Device, Event, Mode, PageFlipFlags,
    },
};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use std::{
    convert::Infallible,
    fs::File,
    io,
    os::fd::{AsFd, BorrowedFd},
    path::Path,
};

const BYTES_PER_PIXEL: usize = 4;

struct Card(File);

impl AsFd for Card {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

impl drm::Device for Card {}
impl Device for Card {}

pub struct Display {
    card: Card,
    connector: connector::Handle,
    crtc: crtc::Handle,
    mode: Mode,
    /// The one to draw on comes first.
    buffers: [(DumbBuffer, framebuffer::Handle); 2],
    mode_is_set: bool,
}

impl Display {
    /// Opens a card, and takes the first mode of its first connected output.
    pub fn open(path: &Path) -> io::Result<Self> {
        let card = Card(File::options().read(true).write(true).open(path)?);
        let resources = card.resource_handles()?;
        let find_output = |&handle| {
            let connector = card.get_connector(handle, true).ok()?;
            let mode = *connector.modes().first()?;
            let encoder = card.get_encoder(*connector.encoders().first()?).ok()?;
            let crtc = *resources.filter_crtcs(encoder.possible_crtcs()).first()?;
            Some((handle, crtc, mode))
        };
        let output = resources.connectors().iter().find_map(find_output);
        let (connector, crtc, mode) = output.ok_or(io::Error::other("nothing is connected"))?;

        let size = (mode.size().0.into(), mode.size().1.into());
        let new_buffer = || {
            let buffer = card.create_dumb_buffer(size, DrmFourcc::Xrgb8888, 32)?;
            io::Result::Ok((buffer, card.add_framebuffer(&buffer, 24, 32)?))
        };
        Ok(Self {
            buffers: [new_buffer()?, new_buffer()?],
            card,
            connector,
            crtc,
            mode,
            mode_is_set: false,
        })
    }

    /// Shows what `draw` puts on a white canvas. There is no need to say what has changed: the
    /// driver compares frames, and sends the panel only the difference.
    pub fn show(
        &mut self,
        draw: impl FnOnce(&mut Canvas<'_>) -> Result<(), Infallible>,
    ) -> io::Result<()> {
        let (buffer, framebuffer) = &mut self.buffers[0];
        let (size, pitch) = (buffer.size().into(), buffer.pitch() as usize);
        {
            let bytes = &mut *self.card.map_dumb_buffer(buffer)?;
            bytes.fill(0xff);
            let Ok(()) = draw(&mut Canvas { bytes, size, pitch });
        }

        let (card, crtc, framebuffer) = (&self.card, self.crtc, *framebuffer);
        if self.mode_is_set {
            card.page_flip(crtc, framebuffer, PageFlipFlags::EVENT, None)?;
            // The other buffer is ours again when the flip's event has come.
            let is_flip = |event| matches!(event, Event::PageFlip(_));
            while !card.receive_events()?.any(is_flip) {}
        } else {
            let (outputs, mode) = ([self.connector], Some(self.mode));
            card.set_crtc(crtc, Some(framebuffer), (0, 0), &outputs, mode)?;
            self.mode_is_set = true;
        }
        self.buffers.swap(0, 1);
        Ok(())
    }
}

/// A frame in XRGB8888, on which `BinaryColor::On` is black.
pub struct Canvas<'a> {
    bytes: &'a mut [u8],
    size: Size,
    pitch: usize,
}

impl OriginDimensions for Canvas<'_> {
    fn size(&self) -> Size {
        self.size
    }
}

impl DrawTarget for Canvas<'_> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        let bounds = self.bounding_box();
        for Pixel(point, colour) in pixels {
            if bounds.contains(point) {
                let start = point.y as usize * self.pitch + point.x as usize * BYTES_PER_PIXEL;
                let level = if colour.is_on() { 0 } else { 0xff };
                self.bytes[start..start + BYTES_PER_PIXEL].fill(level);
            }
        }
        Ok(())
    }
}
