// SPDX-License-Identifier: GPL-2.0

//! What the clients show. The first frame of each sequence only sets the scene.

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
use lcd_dashboard::{layout, readings::Readings};
use lcd_rig::{edit::Edit, Image};
use std::convert::Infallible;

pub const WIDTH: u32 = 128;
pub const HEIGHT: u32 = 64;

const EDITS: u32 = 5;
const STREAM_FRAMES: u32 = 15;

pub struct Workload {
    pub name: String,
    pub frames: Vec<Image>,
    /// Whether the client tells the driver the bounding box of each change.
    pub hinted: bool,
}

pub fn pictures() -> Vec<Workload> {
    let mut workloads = Vec::new();
    for (hinted, suffix) in [(false, ""), (true, ", hinted")] {
        workloads.extend(Edit::ALL.map(|edit| Workload {
            name: format!("{}{suffix}", edit.name()),
            frames: (0..=EDITS).map(|count| edit.picture(count)).collect(),
            hinted,
        }));
    }
    let streams = [
        ("Dashboard", dashboard()),
        ("Dithered video", (0..=STREAM_FRAMES).map(video).collect()),
    ];
    workloads.extend(streams.map(|(name, frames)| Workload {
        name: name.into(),
        frames,
        hinted: false,
    }));
    workloads
}

struct Canvas(Image);

impl OriginDimensions for Canvas {
    fn size(&self) -> Size {
        Size::new(WIDTH, HEIGHT)
    }
}

impl DrawTarget for Canvas {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        for Pixel(point, colour) in pixels {
            if self.bounding_box().contains(point) {
                let rgb = Image::WHITE * u32::from(colour.is_off());
                self.0.set(point.x as u32, point.y as u32, rgb);
            }
        }
        Ok(())
    }
}

/// The frames of `lcd-dashboard --synthetic`, from when its graph has filled the screen.
fn dashboard() -> Vec<Image> {
    let mut readings = Readings::default();
    let frames = (0..=WIDTH + STREAM_FRAMES).map(|frame| {
        readings.make_up(frame.into());
        let mut canvas = Canvas(Image::filled(WIDTH, HEIGHT, Image::WHITE));
        let Ok(()) = layout::draw(&mut canvas, &readings);
        canvas.0
    });
    Vec::from_iter(frames).split_off(WIDTH as usize)
}

/// Drifting waves of grey that fill the screen, under a 4x4 ordered dither.
fn video(frame: u32) -> Image {
    const RANKS: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    let time = f64::from(frame) / 5.0;
    Image::from_fn(WIDTH, HEIGHT, |x, y| {
        let rank = f64::from(RANKS[y as usize % 4][x as usize % 4]);
        let (x, y) = (f64::from(x), f64::from(y));
        let ripple = ((x - 40.0).hypot(y - 24.0) / 9.0 - time).sin();
        let swell = (x / 17.0 + y / 23.0 + time).sin();
        Image::WHITE * u32::from(8.0 + 4.0 * (ripple + swell) > rank + 0.5)
    })
}

/// A line of a log, with the break before it. The console has 16 columns.
pub fn log_line(number: u32) -> String {
    const EVENTS: [&str; 7] = [
        "eth0 up",
        "dhcp lease",
        "ntp synced",
        "fan 1200rpm",
        "login root",
        "sda1 clean",
        "job done",
    ];
    format!("\n{number:03} {}", EVENTS[number as usize % EVENTS.len()])
}

/// The rows of a clock, `second` seconds after 12:59:00.
pub fn clock(second: u32) -> [String; 2] {
    let time = 12 * 3600 + 59 * 60 + second;
    let (hours, minutes, seconds) = (time / 3600, time / 60 % 60, time % 60);
    let first = format!("Time    {hours:02}:{minutes:02}:{seconds:02}");
    [first, "Date  2026-03-14".into()]
}
