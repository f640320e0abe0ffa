// SPDX-License-Identifier: GPL-2.0

//! The test patterns.

use crate::{drivers::Glass, output::Size};
use embedded_graphics::{
    mono_font::{
        ascii::{FONT_5X8, FONT_9X15_BOLD},
        MonoFont, MonoTextStyle,
    },
    pixelcolor::Rgb888,
    prelude::*,
    primitives::{PrimitiveStyle, Rectangle},
    text::{Baseline, Text},
};
use image::{Rgb, RgbImage};
use std::convert::Infallible;

struct Canvas {
    picture: RgbImage,
    font: &'static MonoFont<'static>,
}

impl OriginDimensions for Canvas {
    fn size(&self) -> embedded_graphics::geometry::Size {
        self.picture.dimensions().into()
    }
}

impl DrawTarget for Canvas {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<Rgb888>>,
    {
        for Pixel(point, colour) in pixels {
            let place = <(u32, u32)>::try_from(point).ok();
            if let Some(pixel) = place.and_then(|(x, y)| self.picture.get_pixel_mut_checked(x, y)) {
                *pixel = Rgb([colour.r(), colour.g(), colour.b()]);
            }
        }
        Ok(())
    }
}

impl Canvas {
    fn extent(&self) -> (i32, i32) {
        (self.picture.width() as i32, self.picture.height() as i32)
    }

    fn cell(&self) -> (i32, i32) {
        let size = self.font.character_size;
        (size.width as i32, size.height as i32)
    }

    fn fill(&mut self, (x, y): (i32, i32), (width, height): (i32, i32), colour: Rgb888) {
        let size = (width.max(0) as u32, height.max(0) as u32);
        let Ok(()) = self.fill_solid(&Rectangle::new(Point::new(x, y), size.into()), colour);
    }

    /// Writes a line whose top edge has its middle at `x`, `y`.
    fn write(&mut self, text: &str, (x, y): (i32, i32), colour: Rgb888) {
        let start = Point::new(x - self.cell().0 * text.len() as i32 / 2, y);
        let style = MonoTextStyle::new(self.font, colour);
        let Ok(_) = Text::with_baseline(text, start, style, Baseline::Top).draw(self);
    }

    /// The outermost pixels, a tick for every eighth, and numbered corners.
    fn frame(&mut self, ink: Rgb888, paper: Rgb888) {
        let (width, height) = self.extent();
        let border = self.bounding_box();
        let Ok(()) = (border.into_styled(PrimitiveStyle::with_stroke(ink, 1))).draw(self);
        for step in (0..width.max(height)).step_by(8) {
            self.fill((step, 0), (1, 3), ink);
            self.fill((0, step), (3, 1), ink);
        }
        let mark = (self.cell().0 + 3, self.cell().1 + 1);
        let (right, bottom) = (width - mark.0, height - mark.1);
        for (number, x, y) in [(1, 0, 0), (2, right, 0), (3, 0, bottom), (4, right, bottom)] {
            self.fill((x, y), mark, ink);
            self.write(&number.to_string(), (x + mark.0 / 2, y), paper);
        }
    }

    /// The size, and below it the name of each half.
    fn caption(&mut self, top: i32, ink: Rgb888) {
        let (width, height) = self.extent();
        let second = top + self.cell().1 + 1;
        self.write(&format!("{width}x{height}"), (width / 2, top), ink);
        self.write("LEFT", (width / 4 + 1, second), ink);
        self.write("RIGHT", (width * 3 / 4 - 1, second), ink);
    }

    /// A solid block and a chequered one, by which to judge the contrast.
    fn patches(&mut self, top: i32, rows: i32) {
        let (width, _) = self.extent();
        let (middle, columns) = (width / 2, width / 2 - 12);
        self.fill((12, top), (columns, rows), Rgb888::BLACK);
        for y in top..top + rows {
            for x in (middle + y % 2..middle + columns).step_by(2) {
                self.fill((x, y), (1, 1), Rgb888::BLACK);
            }
        }
    }

    /// Named bars, and below them a ramp for each primary, in which swapped data lines show.
    fn colours(&mut self, top: i32) {
        let bars = [
            ("RED", Rgb888::RED, Rgb888::WHITE),
            ("GREEN", Rgb888::GREEN, Rgb888::BLACK),
            ("BLUE", Rgb888::BLUE, Rgb888::WHITE),
            ("WHITE", Rgb888::WHITE, Rgb888::BLACK),
        ];
        let (width, height) = self.extent();
        let (left, span, band) = (16, width - 32, (height - top - 24) / 8);
        for (index, (name, colour, ink)) in (0..).zip(bars) {
            let x = left + index * span / 4;
            self.fill((x, top), (span / 4, 4 * band), colour);
            self.write(name, (x + span / 8, top + band), ink);
            for step in 0..span {
                let dim = |level: u8| (i32::from(level) * (step + 1) / span) as u8;
                let shade = Rgb888::new(dim(colour.r()), dim(colour.g()), dim(colour.b()));
                self.fill((left + step, top + (4 + index) * band), (1, band), shade);
            }
        }
    }
}

/// Draws the pattern for a graphic panel.
pub fn draw(glass: Glass, (width, height): Size) -> RgbImage {
    let (ink, paper, font) = match glass {
        Glass::Colour => (Rgb888::WHITE, Rgb888::BLACK, &FONT_9X15_BOLD),
        _ => (Rgb888::BLACK, Rgb888::WHITE, &FONT_5X8),
    };
    let picture = RgbImage::new(width, height);
    let mut canvas = Canvas { picture, font };
    let Ok(()) = canvas.clear(paper);
    canvas.frame(ink, paper);
    let middle = height as i32 / 2;
    if glass == Glass::Colour {
        canvas.caption(12, ink);
        canvas.colours(52);
    } else if height >= 48 {
        canvas.caption(middle - 19, ink);
        canvas.patches(middle + 3, 16);
    } else {
        canvas.caption(middle - 11, ink);
    }
    canvas.picture
}

/// Returns the rows for a character module: each has its number at both ends, and the alphabet
/// runs on between them, so that a row or a cell that is out of place shows.
pub fn rows((columns, rows): Size) -> Vec<String> {
    let mut letters = ('A'..='Z').chain('a'..='z').cycle();
    let mut cell = |row, column| match column == 1 || column == columns {
        true => char::from_digit(row, 10),
        false => letters.next(),
    };
    let line = |row| (1..=columns).filter_map(|at| cell(row, at)).collect();
    (1..=rows).map(line).collect()
}
