// SPDX-License-Identifier: GPL-2.0

//! Putting text on either kind of panel, and telling the user what it lost there.

use super::{
    cells::{self, NO_BREAK_SPACE},
    layout::{self, Page, Part},
    plain::Plain,
};
use crate::{
    cli::{Background, Lettering},
    drivers::Glass,
    font::Font,
    output::Size,
    panel::Panel,
    present::{Screen, TextDevice},
};
use anyhow::{ensure, Context, Result};
use image::{Rgb, RgbImage};

/// The colour panel's dots are so small that a lower font is hard to read.
const LEAST_HEIGHT_IN_COLOUR: u32 = 13;

enum Medium<'a> {
    Characters(TextDevice<'a>),
    Dots {
        screen: Screen<'a>,
        fonts: Vec<Font>,
        paper: u8,
    },
}

pub struct Sheet<'a> {
    medium: Medium<'a>,
    part: Part,
    shown: Option<String>,
    /// The columns and rows, if they were too few for the text that is shown.
    too_few: Option<Size>,
    has_named_a_byte: bool,
    has_named_a_character: bool,
}

impl<'a> Sheet<'a> {
    pub fn open(panel: &'a Panel, keep: bool, lettering: &Lettering, part: Part) -> Result<Self> {
        let glass = panel.driver.glass;
        let medium = if glass == Glass::Characters {
            ensure!(
                lettering.font.is_none() && lettering.background.is_none(),
                "--font and --background are not for a character module"
            );
            let device = TextDevice::of(panel)?;
            device.report_a_cover();
            Medium::Characters(device)
        } else {
            let screen = Screen::open(panel, keep)?;
            Medium::Dots {
                fonts: fonts(lettering.font, glass, screen.size())?,
                paper: Background::level(lettering.background, glass),
                screen,
            }
        };
        Ok(Self {
            medium,
            part,
            shown: None,
            too_few: None,
            has_named_a_byte: false,
            has_named_a_character: false,
        })
    }

    pub fn show(&mut self, plain: &Plain) -> Result<()> {
        if let (Some(byte), false) = (plain.decoder.bad_byte, self.has_named_a_byte) {
            self.has_named_a_byte = true;
            eprintln!(
                "The text is not valid UTF-8 (byte {byte:#04x}), and has marks in those places. \
                 Convert it, as with `iconv -f WINDOWS-1252 -t UTF-8`."
            );
        }
        if self.shown.as_ref() == Some(&plain.text) {
            return Ok(());
        }
        self.shown = Some(plain.text.clone());

        let has_font = matches!(self.medium, Medium::Dots { .. });
        let lines = Vec::from_iter(plain.text.lines().map(|line| cells::of(line, has_font)));
        let (page, grid) = match &mut self.medium {
            Medium::Characters(device) => {
                let page = Page::new(&lines, device.size, self.part);
                let row = |row: &&[char]| String::from_iter(*row).replace(NO_BREAK_SPACE, " ");
                device.show(&Vec::from_iter(page.rows.iter().map(row)))?;
                (page, device.size)
            }
            Medium::Dots {
                screen,
                fonts,
                paper,
            } => {
                let size = screen.size();
                let (font, page) =
                    layout::choose(fonts, &lines, size, self.part).context("no font")?;
                screen.show(&draw(&page, font, size, *paper))?;
                if let (Some(lacking), false) = (page.lacking(font), self.has_named_a_character) {
                    self.has_named_a_character = true;
                    let code = u32::from(lacking);
                    match lacking {
                        char::REPLACEMENT_CHARACTER => {
                            eprintln!("A box stands for each control character or bad byte.")
                        }
                        _ => eprintln!(
                            "A box stands for what the {font} font lacks, such as U+{code:04X}."
                        ),
                    }
                }
                (page, font.grid(size))
            }
        };
        self.too_few = (!page.is_whole).then_some(grid);
        Ok(())
    }

    /// Says so if a part of the text is out of view.
    pub fn report_the_rest(&self) {
        if let Some((columns, rows)) = self.too_few {
            let part = match self.part {
                Part::Start => "start",
                Part::End => "end",
            };
            eprintln!("The text does not fit {columns}x{rows} characters. Showing its {part}.");
        }
    }
}

/// Returns the fonts to choose from, which are at least one.
fn fonts(wanted: Option<Font>, glass: Glass, size: Size) -> Result<Vec<Font>> {
    let is_legible = |it: &Font| glass != Glass::Colour || it.cell().1 >= LEAST_HEIGHT_IN_COLOUR;
    let mut fonts = match wanted {
        Some(font) => vec![font],
        None => Font::ALL.into_iter().filter(is_legible).collect(),
    };
    let (smallest, (width, height)) = (fonts[0], size);
    fonts.retain(|font| matches!(font.grid(size), (1.., 1..)));
    ensure!(
        !fonts.is_empty(),
        "the {smallest} font does not fit {width}x{height} pixels"
    );
    Ok(fonts)
}

fn draw(page: &Page, font: Font, (width, height): Size, paper: u8) -> RgbImage {
    let mut picture = RgbImage::from_pixel(width, height, Rgb([paper; 3]));
    let (across, down) = font.cell();
    for (row, cells) in (0..).zip(&page.rows) {
        for (column, &cell) in (0..).zip(*cells) {
            for (x, y) in font.dots(cell) {
                picture.put_pixel(column * across + x, row * down + y, Rgb([!paper; 3]));
            }
        }
    }
    picture
}
