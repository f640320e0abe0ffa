// SPDX-License-Identifier: GPL-2.0

//! A DRM client that passes the rig's arguments to the kernel as they are, good or bad.

use crate::sys::{ioctl_structure, udmabuf, Mapping};
use drm::{
    control::{
        atomic::AtomicModeReq, connector, crtc, from_u32, plane, property, AtomicCommitFlags,
        ClipRect, Device as _, Event, PageFlipFlags, RawResourceHandle, ResourceHandle,
    },
    ClientCapability, Device as _,
};
use lcd_guest::protocol::{CardInfo, Clip, FlipEvent, Layout, Mode};
use rustix::{
    event::{poll, PollFd, PollFlags, Timespec},
    io::Errno,
};
use std::{
    collections::BTreeMap,
    fs::{self, File},
    io,
    os::fd::{AsFd, BorrowedFd},
};

const IOCTL_MODE_DIRTYFB: u32 = 0xc018_64b1;

const FLIP_TIMEOUT: Timespec = Timespec {
    tv_sec: 30,
    tv_nsec: 0,
};

struct Node(File);

impl AsFd for Node {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

impl drm::Device for Node {}
impl drm::control::Device for Node {}

struct Property {
    object: RawResourceHandle,
    handle: property::Handle,
    name: String,
    value: u64,
}

impl Node {
    fn properties(&self, object: impl ResourceHandle) -> io::Result<Vec<Property>> {
        let describe = |(handle, value)| {
            Ok(Property {
                object: object.into(),
                handle,
                name: self.get_property(handle)?.name().to_string_lossy().into(),
                value,
            })
        };
        self.get_properties(object)?
            .into_iter()
            .map(describe)
            .collect()
    }
}

/// A buffer's GEM handle, its pitch if the kernel chose one, and its memory.
pub type Buffer = (u32, u32, Mapping);

/// An open card and its first pipe.
pub struct Card {
    node: Node,
    path: String,
    connector: connector::Handle,
    crtc: crtc::Handle,
    plane: plane::Handle,
    mode: drm::control::Mode,
    mode_blob: u64,
    properties: Vec<Property>,
}

fn first<T: Copy>(items: &[T]) -> io::Result<T> {
    Ok(*items.first().ok_or(Errno::NODEV)?)
}

fn handle<T: From<RawResourceHandle>>(id: u32) -> io::Result<T> {
    Ok(from_u32(id).ok_or(Errno::INVAL)?)
}

impl Card {
    pub fn file(&self) -> &File {
        &self.node.0
    }

    /// Opens the first card whose driver or parent device is called `name`. Other cards are not
    /// opened, because closing one makes the kernel redraw its console.
    pub fn open(name: &str) -> io::Result<Self> {
        let mut cards = Vec::new();
        for entry in fs::read_dir("/sys/class/drm")? {
            cards.push(entry?.file_name().to_string_lossy().into_owned());
        }
        cards.retain(|card| card.starts_with("card") && !card.contains('-'));
        cards.sort();
        let links_to_name = |card: &str, link| {
            fs::canonicalize(format!("/sys/class/drm/{card}/{link}"))
                .is_ok_and(|target| target.ends_with(name))
        };
        let card = cards
            .iter()
            .find(|card| links_to_name(card, "device") || links_to_name(card, "device/driver"))
            .ok_or(Errno::NOENT)?;
        Self::open_path(format!("/dev/dri/{card}"))
    }

    fn open_path(path: String) -> io::Result<Self> {
        let node = Node(File::options().read(true).write(true).open(&path)?);
        node.set_client_capability(ClientCapability::Atomic, true)?;
        let resources = node.resource_handles()?;
        let connector = first(resources.connectors())?;
        let mode = first(node.get_connector(connector, true)?.modes())?;
        let mut card = Self {
            path,
            connector,
            crtc: first(resources.crtcs())?,
            plane: first(&node.plane_handles()?)?,
            mode,
            mode_blob: node.create_property_blob(&mode)?.into(),
            properties: Vec::new(),
            node,
        };
        card.properties = card.read_properties()?;
        Ok(card)
    }

    fn read_properties(&self) -> io::Result<Vec<Property>> {
        let mut properties = self.node.properties(self.connector)?;
        properties.extend(self.node.properties(self.crtc)?);
        properties.extend(self.node.properties(self.plane)?);
        Ok(properties)
    }

    /// Returns every property with this name: plane and connector both have a `CRTC_ID`.
    fn named(&self, name: &str) -> io::Result<Vec<&Property>> {
        let found: Vec<_> = self.properties.iter().filter(|p| p.name == name).collect();
        first(&found).map(|_| found)
    }

    pub fn describe(&self) -> io::Result<CardInfo> {
        let resources = self.node.resource_handles()?;
        let connector = self.node.get_connector(self.connector, false)?;
        let describe_mode = |mode: &drm::control::Mode| Mode {
            width: mode.size().0.into(),
            height: mode.size().1.into(),
            refresh_hz: mode.vrefresh(),
            clock_khz: mode.clock(),
            horizontal: mode.hsync(),
            vertical: mode.vsync(),
            flags: mode.flags().bits(),
        };
        let properties = self.read_properties()?.into_iter();
        Ok(CardInfo {
            path: self.path.clone(),
            driver: self.node.get_driver()?.name().to_string_lossy().into(),
            planes: self.node.plane_handles()?.len(),
            crtcs: resources.crtcs().len(),
            encoders: resources.encoders().len(),
            connectors: resources.connectors().len(),
            connector_type: connector.interface().as_str().into(),
            connected: connector.state() == connector::State::Connected,
            size_mm: connector.size().unwrap_or_default(),
            modes: connector.modes().iter().map(describe_mode).collect(),
            fourccs: self.node.get_plane(self.plane)?.formats().to_vec(),
            properties: properties.map(|p| (p.name, p.value)).collect(),
        })
    }

    pub fn create_dumb(&self, width: u32, height: u32, bpp: u32) -> io::Result<Buffer> {
        let node = self.node.as_fd();
        let dumb = drm_ffi::mode::dumbbuffer::create(node, width, height, bpp, 0)?;
        let offset = drm_ffi::mode::dumbbuffer::map(node, dumb.handle, 0, 0)?.offset;
        let mapping = Mapping::new(node, offset, dumb.size as usize)?;
        Ok((dumb.handle, dumb.pitch, mapping))
    }

    pub fn import(&self, length: u32) -> io::Result<Buffer> {
        let (buffer, mapping) = udmabuf(length as usize)?;
        let handle = self.node.prime_fd_to_buffer(buffer.as_fd())?;
        Ok((handle.into(), 0, mapping))
    }

    pub fn close_buffer(&self, buffer: u32) -> io::Result<()> {
        self.node.close_buffer(handle(buffer)?)
    }

    pub fn add_framebuffer(&self, buffer: u32, layout: &Layout) -> io::Result<u32> {
        let flags = layout
            .modifier
            .map_or(0, |_| drm_ffi::DRM_MODE_FB_MODIFIERS);
        let added = drm_ffi::mode::add_fb2(
            self.node.as_fd(),
            layout.width,
            layout.height,
            layout.fourcc,
            &[buffer, 0, 0, 0],
            &[layout.pitch, 0, 0, 0],
            &[layout.offset, 0, 0, 0],
            &[layout.modifier.unwrap_or(0), 0, 0, 0],
            flags,
        )?;
        Ok(added.fb_id)
    }

    pub fn remove_framebuffer(&self, framebuffer: u32) -> io::Result<()> {
        self.node.destroy_framebuffer(handle(framebuffer)?)
    }

    pub fn set_crtc(&self, framebuffer: u32, origin: (u32, u32)) -> io::Result<()> {
        let (framebuffer, mode) = (Some(handle(framebuffer)?), Some(self.mode));
        self.node
            .set_crtc(self.crtc, framebuffer, origin, &[self.connector], mode)
    }

    pub fn disable(&self) -> io::Result<()> {
        self.node.set_crtc(self.crtc, None, (0, 0), &[], None)
    }

    pub fn dpms(&self, on: bool) -> io::Result<()> {
        let state = if on {
            drm_ffi::DRM_MODE_DPMS_ON
        } else {
            drm_ffi::DRM_MODE_DPMS_OFF
        };
        let property = self.named("DPMS")?[0].handle;
        self.node
            .set_property(self.connector, property, state.into())
    }

    pub fn flip(&self, framebuffer: u32) -> io::Result<FlipEvent> {
        self.node
            .page_flip(self.crtc, handle(framebuffer)?, PageFlipFlags::EVENT, None)?;
        let mut readable = [PollFd::new(&self.node, PollFlags::IN)];
        while poll(&mut readable, Some(&FLIP_TIMEOUT))? > 0 {
            for event in self.node.receive_events()? {
                if let Event::PageFlip(flip) = event {
                    return Ok(FlipEvent {
                        sequence: flip.frame,
                        timestamp: flip.duration,
                    });
                }
            }
        }
        Err(Errno::TIMEDOUT.into())
    }

    pub fn dirty(&self, framebuffer: u32, clips: &[Clip]) -> io::Result<()> {
        if clips.is_empty() {
            // The kernel wants a null pointer for no clips, which the crate cannot pass.
            let mut command = [&framebuffer.to_ne_bytes()[..], &[0; 20]].concat();
            return ioctl_structure(&self.node.0, IOCTL_MODE_DIRTYFB, &mut command).map(drop);
        }
        let narrow = |c: &Clip| ClipRect::new(c.x1 as u16, c.y1 as u16, c.x2 as u16, c.y2 as u16);
        let clips: Vec<_> = clips.iter().map(narrow).collect();
        self.node.dirty_framebuffer(handle(framebuffer)?, &clips)
    }

    pub fn commit(
        &self,
        framebuffer: u32,
        damage: &[Clip],
        overrides: &[(String, u64)],
    ) -> io::Result<()> {
        let (width, height) = self.mode.size();
        let (width, height) = (u64::from(width), u64::from(height));
        let mut values = BTreeMap::from([
            ("ACTIVE", 1),
            ("MODE_ID", self.mode_blob),
            ("CRTC_ID", u32::from(self.crtc).into()),
            ("FB_ID", framebuffer.into()),
            ("SRC_X", 0),
            ("SRC_Y", 0),
            ("SRC_W", width << 16),
            ("SRC_H", height << 16),
            ("CRTC_X", 0),
            ("CRTC_Y", 0),
            ("CRTC_W", width),
            ("CRTC_H", height),
        ]);
        let mut damage_blob = None;
        if !damage.is_empty() {
            let corners: Vec<_> = damage.iter().map(|c| [c.x1, c.y1, c.x2, c.y2]).collect();
            let blob = self.node.create_property_blob(&corners[..])?.into();
            values.insert("FB_DAMAGE_CLIPS", blob);
            damage_blob = Some(blob);
        }
        values.extend(overrides.iter().map(|(name, value)| (&**name, *value)));

        let mut request = AtomicModeReq::new();
        for (name, value) in values {
            let of_connector = name.strip_prefix("connector ");
            for property in self.named(of_connector.unwrap_or(name))? {
                if of_connector.is_none() || property.object == self.connector.into() {
                    request.add_raw_property(property.object, property.handle, value);
                }
            }
        }
        let committed = self
            .node
            .atomic_commit(AtomicCommitFlags::ALLOW_MODESET, request);
        committed.and(damage_blob.map_or(Ok(()), |blob| self.node.destroy_property_blob(blob)))
    }
}
