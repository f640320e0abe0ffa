// SPDX-License-Identifier: GPL-2.0

//! Pictures of a module's viewing area.
//!
//! Dot size, pitch and margins are the datasheets', at about 20 pixels a millimetre. The datasheets
//! only name their colours, so the shades are an impression. Icons are labelled markers.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, BufWriter};
use std::path::Path;

use embedded_graphics::mono_font::{ascii::FONT_6X10, MonoTextStyle};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::{DrawTarget, OriginDimensions, Pixel, Point, RgbColor, Size};
use embedded_graphics::text::{Alignment, Text};
use embedded_graphics::Drawable;

use crate::ssd1805::ICONS;
use crate::st7066u::{CELL_HEIGHT, CELL_WIDTH};
use crate::{Controller, Panel, Power};

const UM_PER_PIXEL: usize = 50;
/// How far a scanned dot that is not driven moves from the background towards a driven one.
const IDLE_TINT: f32 = 0.07;

/// Red, green and blue.
pub type Colour = [u8; 3];

/// A module's measurements in one direction, in micrometres.
#[derive(Clone, Copy)]
struct Axis {
    dot: usize,
    pitch: usize,
    /// From the edge of the viewing area to the active area.
    margin: usize,
    /// On character glass, the dots in a cell and the pitch of the cells.
    cell: Option<(usize, usize)>,
}

impl Axis {
    const fn new(dot: usize, pitch: usize, viewing: usize, active: usize) -> Self {
        Self {
            dot,
            pitch,
            margin: (viewing - active) / 2,
            cell: None,
        }
    }

    const fn in_cells(mut self, dots: usize, pitch: usize) -> Self {
        self.cell = Some((dots, pitch));
        self
    }

    /// The pixel at which dot `n` begins. Pitches are whole pixels, to avoid moiré.
    fn start(&self, n: usize) -> usize {
        let (dots, cell_pitch) = self.cell.unwrap_or((1, self.pitch));
        pixels(self.margin) + n / dots * pixels(cell_pitch) + n % dots * pixels(self.pitch)
    }

    fn length(&self, dots: usize) -> usize {
        self.start(dots - 1) + pixels(self.pitch) + pixels(self.margin)
    }

    /// The pixels of dot `n`, and how much of each it covers.
    fn spread(&self, n: usize) -> impl Iterator<Item = (usize, f32)> {
        let (start, pitch) = (self.start(n), pixels(self.pitch));
        let dot = (self.dot * pitch) as f32 / self.pitch as f32;
        (0..pitch).map(move |k| (start + k, (dot - k as f32).clamp(0.0, 1.0)))
    }
}

fn pixels(um: usize) -> usize {
    (um + UM_PER_PIXEL / 2) / UM_PER_PIXEL
}

struct Look {
    across: Axis,
    down: Axis,
    /// The part of the active area above the dots.
    icon_strip_um: usize,
    /// Dark and light, without and with the backlight.
    shades: [[Colour; 2]; 2],
}

/// Transmissive glass shows next to nothing without its light.
const BLUE_ON_WHITE_LED: [[Colour; 2]; 2] = [
    [[10, 14, 52], [34, 42, 88]],
    [[24, 56, 214], [228, 238, 255]],
];

fn look(controller: Controller) -> Look {
    match controller {
        Controller::St7565p => Look {
            across: Axis::new(360, 390, 54_600, 49_890),
            down: Axis::new(400, 430, 32_000, 27_490),
            icon_strip_um: 0,
            shades: [
                [[34, 42, 66], [150, 160, 146]],
                [[30, 44, 108], [212, 224, 226]],
            ],
        },
        Controller::Ssd1805 => Look {
            across: Axis::new(420, 450, 63_000, 57_570),
            down: Axis::new(420, 450, 40_000, 34_120),
            icon_strip_um: 34_120 - 64 * 450,
            shades: [
                [[26, 28, 28], [168, 174, 162]],
                [[24, 30, 12], [184, 206, 58]],
            ],
        },
        Controller::Nt7108 => Look {
            across: Axis::new(480, 520, 72_000, 66_520),
            down: Axis::new(480, 520, 40_000, 33_240),
            icon_strip_um: 0,
            shades: BLUE_ON_WHITE_LED,
        },
        Controller::St7066u => Look {
            across: Axis::new(550, 600, 66_000, 56_200).in_cells(CELL_WIDTH, 3550),
            down: Axis::new(650, 700, 16_000, 11_500).in_cells(CELL_HEIGHT, 5950),
            icon_strip_um: 0,
            shades: BLUE_ON_WHITE_LED,
        },
    }
}

fn mix(from: Colour, to: Colour, share: f32) -> Colour {
    std::array::from_fn(|n| {
        (f32::from(from[n]) * (1.0 - share) + f32::from(to[n]) * share).round() as u8
    })
}

/// An RGB image.
pub struct Image {
    /// Pixels across.
    pub width: usize,
    /// Pixels down.
    pub height: usize,
    /// Row by row from the top left.
    pub pixels: Vec<Colour>,
}

impl Image {
    /// Draws `panel` as it looks now, in the style of its controller's module.
    pub fn of(panel: &dyn Panel) -> Self {
        let look = look(panel.controller());
        let picture = panel.picture();
        let strip = pixels(look.icon_strip_um);
        let [dark, light] = look.shades[usize::from(panel.backlight())];
        let (ground, ink) = if panel.is_negative() {
            (dark, light)
        } else {
            (light, dark)
        };
        let idle = match panel.power() {
            Power::On => mix(ground, ink, IDLE_TINT),
            _ => ground,
        };

        let width = look.across.length(picture.width());
        let height = look.down.length(picture.height()) + strip;
        let mut image = Self {
            width,
            height,
            pixels: vec![ground; width * height],
        };
        for y in 0..picture.height() {
            for x in 0..picture.width() {
                let driven = picture.get(x, y) != panel.is_negative();
                let colour = if driven { ink } else { idle };
                for (row, tall) in look.down.spread(y) {
                    for (column, wide) in look.across.spread(x) {
                        image.pixels[(strip + row) * width + column] =
                            mix(ground, colour, tall * wide);
                    }
                }
            }
        }
        if strip > 0 {
            let lit = panel.icons();
            let colour = |name| if lit.contains(&name) { ink } else { idle };
            image.draw_icons(&look, ICONS.map(|(name, _)| (name, colour(name))));
        }
        image
    }

    /// Writes the image as a PNG file.
    pub fn save_png(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let file = BufWriter::new(File::create(path)?);
        let mut encoder = png::Encoder::new(file, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Default);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        Ok(writer.finish()?)
    }

    fn draw_icons(&mut self, look: &Look, icons: [(&str, Colour); ICONS.len()]) {
        let (left, top) = (look.across.start(0), look.down.start(0));
        let slot = (self.width - 2 * left) / icons.len();
        let side = pixels(look.icon_strip_um) / 3;
        for (n, (name, colour)) in icons.into_iter().enumerate() {
            let centre = left + n * slot + slot / 2;
            for row in top + side / 2..top + side / 2 + side {
                self.pixels[row * self.width + centre - side / 2..][..side].fill(colour);
            }
            let style =
                MonoTextStyle::new(&FONT_6X10, Rgb888::new(colour[0], colour[1], colour[2]));
            let place = Point::new(centre as i32, (top + 2 * side) as i32);
            let Ok(_) = Text::with_alignment(name, place, style, Alignment::Center).draw(self);
        }
    }
}

impl OriginDimensions for Image {
    fn size(&self) -> Size {
        Size::new(self.width as u32, self.height as u32)
    }
}

impl DrawTarget for Image {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<Rgb888>>,
    {
        for Pixel(point, colour) in pixels {
            let (x, y) = (point.x as usize, point.y as usize);
            if x < self.width && y < self.height {
                self.pixels[y * self.width + x] = [colour.r(), colour.g(), colour.b()];
            }
        }
        Ok(())
    }
}

/// Draws `panel` as it looks now into a PNG file.
pub fn save_png(panel: &dyn Panel, path: impl AsRef<Path>) -> io::Result<()> {
    Image::of(panel).save_png(path)
}
