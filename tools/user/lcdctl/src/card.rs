// SPDX-License-Identifier: GPL-2.0

//! A DRM client that shows one picture at a time.

use crate::{
    output::{Output, Size},
    pixels::{rgb565, store, xrgb8888},
    system::System,
};
use anyhow::{bail, Context, Result};
use drm::{
    buffer::{Buffer, DrmFourcc},
    control::{connector, crtc, dumbbuffer::DumbBuffer, framebuffer, Device as _, Mode},
    Device as _,
};
use image::RgbImage;
use rustix::io::Errno;
use std::{
    fmt,
    fs::File,
    io,
    os::fd::{AsFd, BorrowedFd},
};

/// Another program is the card's DRM master.
#[derive(Debug)]
pub struct Busy {
    card: String,
    master: Option<String>,
}

impl fmt::Display for Busy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let master = self.master.as_deref().unwrap_or("another program");
        write!(f, "{master} is the DRM master of {}", self.card)?;
        f.write_str(", and only one program can draw at a time")
    }
}

impl std::error::Error for Busy {}

/// A card of which we are the master. Closing it takes the picture away.
pub struct Card {
    file: File,
    connector: String,
}

impl AsFd for Card {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.file.as_fd()
    }
}

impl drm::Device for Card {}
impl drm::control::Device for Card {}

impl Card {
    /// Opens the card. The error may be [`Busy`].
    pub fn open(system: &System, output: &Output) -> Result<Self> {
        let path = format!("/dev/dri/{}", output.card);
        let file = (File::options().read(true).write(true))
            .open(system.path(&path))
            .with_context(|| format!("cannot open {path}"))?;
        let connector = output.connector.clone();
        let card = Self { file, connector };
        // Whoever opens a card that has no master becomes it, so this only asks. Root is refused
        // with one error and other users with the other.
        match card.acquire_master_lock() {
            Ok(()) => Ok(card),
            Err(error) => match Errno::from_io_error(&error) {
                Some(Errno::BUSY | Errno::ACCESS) => bail!(Busy {
                    card: path,
                    master: output.master(system),
                }),
                _ => Err(error).with_context(|| format!("cannot use {path}")),
            },
        }
    }

    /// Finds the way to the panel, and changes nothing yet.
    pub fn into_pipe(self) -> Result<Pipe> {
        let (connector, mode) = self.find_connector()?;
        Ok(Pipe {
            crtc: self.find_crtc(&connector)?,
            connector: connector.handle(),
            mode,
            shown: None,
            card: self,
        })
    }

    fn find_connector(&self) -> Result<(connector::Info, Mode)> {
        for &handle in self.resource_handles()?.connectors() {
            let info = self.get_connector(handle, false)?;
            if self.connector == format!("{}-{}", info.interface().as_str(), info.interface_id()) {
                let info = self.get_connector(handle, true)?;
                let mode = *info.modes().first().context("the panel has no mode")?;
                return Ok((info, mode));
            }
        }
        bail!("the card has no connector {}", self.connector)
    }

    /// Prefers the CRTC that the connector has, and then one that feeds no other screen.
    fn find_crtc(&self, connector: &connector::Info) -> Result<crtc::Handle> {
        let resources = self.resource_handles()?;
        let mut possible = Vec::new();
        for &handle in connector.encoders() {
            let encoder = self.get_encoder(handle)?;
            if let Some(crtc) = encoder.crtc() {
                return Ok(crtc);
            }
            possible.extend(resources.filter_crtcs(encoder.possible_crtcs()));
        }
        let in_use = |&crtc: &_| self.get_crtc(crtc).is_ok_and(|crtc| crtc.mode().is_some());
        (possible.into_iter().min_by_key(in_use)).context("no CRTC can feed the panel")
    }

    fn upload<const BYTES: usize>(
        &self,
        picture: &RgbImage,
        format: DrmFourcc,
        depth: u32,
        encode: fn([u8; 3]) -> [u8; BYTES],
    ) -> io::Result<Frame> {
        let bits = 8 * BYTES as u32;
        let mut buffer: DumbBuffer = self.create_dumb_buffer(picture.dimensions(), format, bits)?;
        let pitch = buffer.pitch() as usize;
        store(
            picture,
            &mut self.map_dumb_buffer(&mut buffer)?,
            pitch,
            encode,
        );
        match self.add_framebuffer(&buffer, depth, bits) {
            Ok(framebuffer) => Ok((framebuffer, buffer)),
            Err(error) => self.destroy_dumb_buffer(buffer).and(Err(error)),
        }
    }
}

type Frame = (framebuffer::Handle, DumbBuffer);

/// A card, and the CRTC and connector that lead to the panel.
pub struct Pipe {
    card: Card,
    crtc: crtc::Handle,
    connector: connector::Handle,
    mode: Mode,
    shown: Option<Frame>,
}

impl Pipe {
    pub fn size(&self) -> Size {
        (self.mode.size().0.into(), self.mode.size().1.into())
    }

    /// Shows a picture in place of the last one.
    pub fn show(&mut self, picture: &RgbImage) -> Result<()> {
        let card = &self.card;
        // A BeagleBone that is wired for 16 bits has no XRGB8888.
        let frame = (card.upload(picture, DrmFourcc::Xrgb8888, 24, xrgb8888))
            .or_else(|_| card.upload(picture, DrmFourcc::Rgb565, 16, rgb565))
            .context("cannot make a frame buffer")?;
        let connectors = [self.connector];
        card.set_crtc(
            self.crtc,
            Some(frame.0),
            (0, 0),
            &connectors,
            Some(self.mode),
        )
        .context("cannot set the mode")?;
        if let Some((framebuffer, buffer)) = self.shown.replace(frame) {
            card.destroy_framebuffer(framebuffer)?;
            card.destroy_dumb_buffer(buffer)?;
        }
        Ok(())
    }
}
