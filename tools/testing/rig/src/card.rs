// SPDX-License-Identifier: GPL-2.0

//! A DRM client in the guest, driven from the host.

use crate::{
    guest::{reply, Guest},
    image::{Format, Image},
};
use lcd_guest::protocol::{
    CardInfo, CardRequest, Clip, Errno, FlipEvent, Id, IoctlArgument, Layout, Reply, Request,
};
use std::{cell::RefCell, time::Duration};

/// An open card. Dropping it closes it, after which the kernel restores the fbdev's picture.
pub struct Card<'a> {
    guest: &'a Guest,
    id: Id,
    mappings: RefCell<Vec<Id>>,
}

/// Memory that the card can show. It lasts until the card is closed or it is freed.
#[derive(Clone, Copy, Debug)]
pub struct Buffer {
    pub handle: u32,
    /// What the kernel chose for a dumb buffer.
    pub pitch: u32,
    pub mapping: Id,
}

/// A frame buffer. It lasts until the card is closed or it is removed.
#[derive(Clone, Copy, Debug)]
pub struct Framebuffer {
    pub id: u32,
    pub buffer: Buffer,
    pub layout: Layout,
}

impl Framebuffer {
    /// The request behind [`Card::fill`].
    pub fn fill_request(&self, image: &Image) -> Request {
        Request::Store {
            mapping: self.buffer.mapping,
            offset: 0,
            data: image.encode(&self.layout),
        }
    }
}

impl Guest {
    /// Opens the first card whose kernel driver (`st7565`) or device (`spi0.1`) has this name.
    pub fn open_card(&self, name: &str) -> Result<Card<'_>, Errno> {
        reply!(self, Request::OpenCard(name.into()), Id).map(|id| Card::new(self, id))
    }

    /// Like [`Self::open_card`], but waits for the card, whose probe may have been deferred.
    #[track_caller]
    pub fn card(&self, name: &str) -> Card<'_> {
        self.poll(&format!("a card of {name}"), || self.open_card(name).ok())
    }
}

impl<'a> Card<'a> {
    fn new(guest: &'a Guest, id: Id) -> Self {
        Self {
            guest,
            id,
            mappings: RefCell::default(),
        }
    }

    /// Addresses a request to this card, for [`Guest::repeat`] and [`Guest::start_loop`].
    pub fn request(&self, request: CardRequest) -> Request {
        Request::Card(self.id, request)
    }

    fn call(&self, request: CardRequest) -> Result<(), Errno> {
        self.guest.request(self.request(request)).map(drop)
    }

    #[track_caller]
    pub fn info(&self) -> CardInfo {
        reply!(self.guest, self.request(CardRequest::Describe), Card).expect("describing the card")
    }

    /// The first mode's width and height.
    #[track_caller]
    pub fn size(&self) -> (u32, u32) {
        let mode = self.info().modes[0];
        (mode.width, mode.height)
    }

    /// Sets the mode with a new XRGB8888 frame buffer of the image.
    #[track_caller]
    pub fn show(&self, image: &Image) -> Framebuffer {
        let framebuffer = self.framebuffer(image, Format::Xrgb8888);
        self.set_crtc(&framebuffer).expect("setting the mode");
        framebuffer
    }

    /// Makes a dumb buffer and a frame buffer of the image, as a usual client would.
    #[track_caller]
    pub fn framebuffer(&self, image: &Image, format: Format) -> Framebuffer {
        let buffer = self.create_dumb(image.width(), image.height(), format.bits_per_pixel());
        let buffer = buffer.expect("creating a dumb buffer");
        let layout = Layout {
            pitch: buffer.pitch,
            ..image.layout(format)
        };
        self.filled(buffer, layout, image)
    }

    /// Makes a frame buffer of the image with any pitch and offset. See [`Image::layout`].
    #[track_caller]
    pub fn framebuffer_with(&self, image: &Image, layout: Layout) -> Framebuffer {
        let rows = layout.height + layout.offset.div_ceil(layout.pitch);
        let buffer = self.create_dumb(layout.pitch, rows, 8);
        self.filled(buffer.expect("creating a dumb buffer"), layout, image)
    }

    /// Makes a frame buffer of the image in memory that is imported through PRIME.
    #[track_caller]
    pub fn imported_framebuffer(&self, image: &Image, layout: Layout) -> Framebuffer {
        let length = layout.offset + layout.pitch * layout.height;
        let buffer = self.new_buffer(CardRequest::Import { length });
        self.filled(buffer.expect("importing a dma-buf"), layout, image)
    }

    #[track_caller]
    fn filled(&self, buffer: Buffer, layout: Layout, image: &Image) -> Framebuffer {
        let framebuffer = self.add_framebuffer(buffer, layout);
        let framebuffer = framebuffer.expect("adding a frame buffer");
        self.fill(&framebuffer, image);
        framebuffer
    }

    /// Replaces a frame buffer's pixels. The kernel is not told.
    #[track_caller]
    pub fn fill(&self, framebuffer: &Framebuffer, image: &Image) {
        let stored = self.guest.request(framebuffer.fill_request(image));
        stored.expect("storing pixels");
    }

    pub fn create_dumb(&self, width: u32, height: u32, bpp: u32) -> Result<Buffer, Errno> {
        self.new_buffer(CardRequest::CreateDumb { width, height, bpp })
    }

    fn new_buffer(&self, request: CardRequest) -> Result<Buffer, Errno> {
        let reply = self.guest.request(self.request(request))?;
        let Reply::Buffer {
            handle,
            pitch,
            mapping,
        } = reply
        else {
            panic!("the agent answered {reply:?}");
        };
        self.mappings.borrow_mut().push(mapping);
        Ok(Buffer {
            handle,
            pitch,
            mapping,
        })
    }

    /// Unmaps a buffer and closes its handle.
    pub fn free(&self, buffer: Buffer) -> Result<(), Errno> {
        self.mappings.borrow_mut().retain(|&m| m != buffer.mapping);
        self.guest.close(buffer.mapping);
        self.call(CardRequest::CloseBuffer {
            handle: buffer.handle,
        })
    }

    /// Calls `ADDFB2` with any layout, good or bad.
    pub fn add_framebuffer(&self, buffer: Buffer, layout: Layout) -> Result<Framebuffer, Errno> {
        let handle = buffer.handle;
        let request = self.request(CardRequest::AddFramebuffer { handle, layout });
        reply!(self.guest, request, Number).map(|id| Framebuffer { id, buffer, layout })
    }

    pub fn remove_framebuffer(&self, framebuffer: &Framebuffer) -> Result<(), Errno> {
        self.call(CardRequest::RemoveFramebuffer(framebuffer.id))
    }

    pub fn set_crtc(&self, framebuffer: &Framebuffer) -> Result<(), Errno> {
        self.set_crtc_at(framebuffer, 0, 0)
    }

    /// Shows a larger frame buffer from (`x`, `y`) on.
    pub fn set_crtc_at(&self, framebuffer: &Framebuffer, x: u32, y: u32) -> Result<(), Errno> {
        self.call(CardRequest::SetCrtc {
            framebuffer: framebuffer.id,
            origin: (x, y),
        })
    }

    /// Makes a call that takes no argument, such as `DRM_IOCTL_DROP_MASTER`.
    pub fn ioctl(&self, number: u32) -> Result<(), Errno> {
        let (file, argument) = (self.id, IoctlArgument::Value(0));
        let request = Request::Ioctl {
            file,
            number,
            argument,
        };
        self.guest.request(request).map(drop)
    }

    /// Switches the CRTC off.
    pub fn disable(&self) -> Result<(), Errno> {
        self.call(CardRequest::Disable)
    }

    pub fn dpms(&self, on: bool) -> Result<(), Errno> {
        self.call(CardRequest::Dpms { on })
    }

    /// Flips, and waits for the event.
    pub fn flip(&self, framebuffer: &Framebuffer) -> Result<FlipEvent, Errno> {
        let request = self.request(CardRequest::Flip(framebuffer.id));
        reply!(self.guest, request, Flipped)
    }

    /// Flips through the frame buffers `rounds` times, each flip as soon as the last one's event
    /// is in. Returns the time by the guest's clock.
    pub fn flip_flat_out(&self, ring: &[Framebuffer], rounds: u32) -> Result<Duration, Errno> {
        let flip = |framebuffer: &Framebuffer| self.request(CardRequest::Flip(framebuffer.id));
        self.guest.repeat(ring.iter().map(flip), rounds)
    }

    /// Calls `DIRTYFB`. No clips mean the whole frame buffer.
    pub fn dirty(&self, framebuffer: &Framebuffer, clips: &[Clip]) -> Result<(), Errno> {
        self.call(CardRequest::Dirty {
            framebuffer: framebuffer.id,
            clips: clips.into(),
        })
    }

    /// Makes a blocking atomic commit, with `FB_DAMAGE_CLIPS` unless `damage` is empty.
    pub fn commit(&self, framebuffer: &Framebuffer, damage: &[Clip]) -> Result<(), Errno> {
        self.commit_with(framebuffer, damage, &[])
    }

    /// Like [`Self::commit`], with other values for some properties: `[("SRC_X", 3 << 16)]`.
    pub fn commit_with(
        &self,
        framebuffer: &Framebuffer,
        damage: &[Clip],
        overrides: &[(&str, u64)],
    ) -> Result<(), Errno> {
        self.call(CardRequest::Commit {
            framebuffer: framebuffer.id,
            damage: damage.into(),
            overrides: overrides.iter().map(|&(n, v)| (n.into(), v)).collect(),
        })
    }
}

impl Drop for Card<'_> {
    fn drop(&mut self) {
        // A mapping would keep the card's file open.
        for mapping in self.mappings.take() {
            self.guest.close(mapping);
        }
        self.guest.close(self.id);
    }
}
