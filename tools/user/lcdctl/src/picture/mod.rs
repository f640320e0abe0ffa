// SPDX-License-Identifier: GPL-2.0

//! From an image file to pixels for a panel.

mod decode;
mod limits;
mod svg;
mod tiff;
pub mod worker;
mod xbm;

use crate::{
    cli::{Background, Stay, Style},
    drivers::Glass,
    panel::Panel,
    present,
};
use anyhow::{Context, Result};
use image::{
    buffer::ConvertBuffer,
    imageops::{self, BiLevel},
    GrayImage, RgbImage,
};
use std::{fs::File, io, path::Path};

/// Shows an image, whatever its name ends in. `-` is standard input.
pub fn show(panel: &Panel, path: &Path, stay: &Stay, style: &Style) -> Result<()> {
    let context = || format!("cannot show {}", path.display());
    let bytes = match path.to_str() {
        Some("-") => limits::read(io::stdin()),
        _ => File::open(path).map_err(Into::into).and_then(limits::read),
    };
    let bytes = bytes.with_context(context)?;
    let glass = panel.driver.glass;
    present::picture(panel, stay, |size| {
        let paper = Background::level(style.background, glass);
        let picture = worker::ask(panel.system, bytes, size, paper).with_context(context)?;
        Ok(match glass {
            Glass::Colour => picture,
            _ => black_and_white(&picture, style),
        })
    })
}

fn black_and_white(picture: &RgbImage, style: &Style) -> RgbImage {
    let mut grey: GrayImage = picture.convert();
    // The crate's dithering needs a neighbour in both directions.
    if !style.no_dither && grey.width() > 1 && grey.height() > 1 {
        imageops::dither(&mut grey, &BiLevel);
    }
    (grey.iter_mut()).for_each(|level| *level = if *level < 128 { 0 } else { u8::MAX });
    grey.convert()
}
