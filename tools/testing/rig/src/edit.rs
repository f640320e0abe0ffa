// SPDX-License-Identifier: GPL-2.0

//! Six typical changes to a 128x64 picture, for the traffic tests and the benchmark.

use crate::{image::Image, socket::Traffic};
use lcd_guest::protocol::Clip;

const WIDTH: u32 = 128;
const HEIGHT: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Everything,
    Nothing,
    Pixel,
    Digit,
    Corners,
    Scroll,
}

impl Edit {
    pub const ALL: [Self; 6] = [
        Self::Everything,
        Self::Nothing,
        Self::Pixel,
        Self::Digit,
        Self::Corners,
        Self::Scroll,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Everything => "Everything",
            Self::Nothing => "Nothing",
            Self::Pixel => "One pixel",
            Self::Digit => "A 10x14 digit",
            Self::Corners => "Two 12x6 corners",
            Self::Scroll => "Text up one line",
        }
    }

    /// The most that it may cost on SPI.
    pub fn limit(self) -> Traffic {
        let (bytes, transfers) = match self {
            Self::Everything => (1048, 16),
            Self::Nothing => (0, 0),
            Self::Pixel => (4, 2),
            Self::Digit => (39, 6),
            Self::Corners => (30, 4),
            Self::Scroll => (135, 3),
        };
        Traffic { bytes, transfers }
    }

    /// The picture after the edit has been made `count` times. The small ones move about, so that
    /// the address that the last one left in the chip is of no use.
    pub fn picture(self, count: u32) -> Image {
        let mut image = match self {
            Self::Everything => return Image::random(WIDTH, HEIGHT, count.into()),
            Self::Scroll => return text(count),
            _ => text(0),
        };
        for turn in 0..count as i32 {
            let (x, y) = ((20 + 37 * turn) % 118, 6 + 24 * (turn % 2));
            let areas = match self {
                Self::Pixel => vec![Clip::new(x, y, 1, 1)],
                Self::Digit => vec![Clip::new(x, y, 10, 14)],
                Self::Corners => vec![Clip::new(0, 0, 12, 6), Clip::new(116, 58, 12, 6)],
                _ => Vec::new(),
            };
            for area in areas {
                image.paint(area, |_, _, old| old ^ Image::WHITE);
            }
        }
        image
    }
}

/// Full lines of made-up 5x7 letters, from line `first` on.
fn text(first: u32) -> Image {
    let lines = Vec::from_iter((first..first + 8).map(|line| Image::random(WIDTH, 8, line.into())));
    Image::from_fn(WIDTH, HEIGHT, |x, y| match x % 6 == 5 || y % 8 == 7 {
        true => Image::WHITE,
        false => lines[y as usize / 8].get(x, y % 8),
    })
}

/// The smallest rectangle round all that differs, if anything does.
pub fn bounding_box(old: &Image, new: &Image) -> Option<Clip> {
    let places = (0..new.height()).flat_map(|y| (0..new.width()).map(move |x| (x, y)));
    let changed = places.filter(|&(x, y)| old.get(x, y) != new.get(x, y));
    let dots = changed.map(|(x, y)| Clip::new(x as i32, y as i32, 1, 1));
    dots.reduce(|a, b| Clip {
        x1: a.x1.min(b.x1),
        y1: a.y1.min(b.y1),
        x2: a.x2.max(b.x2),
        y2: a.y2.max(b.y2),
    })
}
