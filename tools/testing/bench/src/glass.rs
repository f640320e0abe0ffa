// SPDX-License-Identifier: GPL-2.0

//! What a driver has put on the glass, and whether that is right.

use crate::contender::Contender;
use lcd_rig::{diff, Panel, SpiByte};
use lcd_sim::{Picture, Power};

/// fbtft's driver takes white for a light grey, and dithers it.
const MOST_SPECKLES_PERCENT: usize = 8;

/// The page and column addressing of an SH1106. No simulator here knows its other commands.
struct Sh1106 {
    pages: [[u8; 256]; 16],
    page: u8,
    column: u8,
}

impl Sh1106 {
    fn take(&mut self, byte: SpiByte) {
        match byte {
            SpiByte::Command(low @ 0x00..=0x0f) => self.column = self.column & 0xf0 | low,
            SpiByte::Command(high @ 0x10..=0x1f) => self.column = self.column & 0x0f | (high << 4),
            SpiByte::Command(page @ 0xb0..=0xbf) => self.page = page & 0x0f,
            SpiByte::Command(_) => {}
            SpiByte::Data(dots) => {
                self.pages[usize::from(self.page)][usize::from(self.column)] = dots;
                self.column = self.column.wrapping_add(1);
            }
        }
    }
}

pub struct Glass {
    contender: Contender,
    oled: Sh1106,
}

impl Glass {
    pub fn new(contender: Contender) -> Self {
        let oled = Sh1106 {
            pages: [[0; 256]; 16],
            page: 0,
            column: 0,
        };
        Self { contender, oled }
    }

    /// Panics unless the panel shows this picture.
    pub fn check(&mut self, panel: &Panel<'_>, expected: &Picture) {
        let name = self.contender.name();
        let seen = if self.contender == Contender::Ssd130x {
            let bytes = panel.take_spi_bytes();
            bytes.into_iter().for_each(|byte| self.oled.take(byte));
            Picture::from_fn(128, 64, |x, y| {
                (self.oled.pages[y / 8][x] >> (y % 8)) & 1 == 0
            })
        } else {
            assert_eq!(panel.power(), Power::On, "the panel of {name}");
            panel.picture()
        };
        let wrong = seen.differences(expected);
        let is_right = if self.contender == Contender::Agm1264k {
            let few = wrong.len() * 100 <= 128 * 64 * MOST_SPECKLES_PERCENT;
            few && wrong.iter().all(|&(x, y)| seen.get(x, y))
        } else {
            wrong.is_empty()
        };
        assert!(is_right, "{name}: {}", diff(&seen, expected));
    }
}
