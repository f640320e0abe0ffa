// SPDX-License-Identifier: GPL-2.0

//! Telling a file's format by its content, and fitting its picture to the glass.

use super::{limits, svg, tiff, xbm};
use crate::{encoding, output::Size};
use anyhow::{anyhow, bail, Error, Result};
use image::{
    imageops::{self, FilterType},
    metadata::Orientation,
    DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits, Rgb, RgbImage, RgbaImage,
};
use std::io::{self, Cursor};

const GZIP: &[u8] = b"\x1f\x8b";

/// Scales a file's picture to fit, and centres it on a background of the grey level `paper`.
pub fn fitted(bytes: Vec<u8>, glass: Size, paper: u8) -> Result<RgbImage> {
    let image = flatten(&decode(bytes, glass)?, paper);
    let (scale, (width, height)) = fit(image.width().into(), image.height().into(), glass);
    // Enlarging by a whole number keeps pixel art sharp.
    let filter = match scale.fract() == 0.0 {
        true => FilterType::Nearest,
        false => FilterType::Triangle,
    };
    let inner = imageops::resize(&image, width, height, filter);

    let mut picture = RgbImage::from_pixel(glass.0, glass.1, Rgb([paper; 3]));
    let (left, top) = ((glass.0 - width) / 2, (glass.1 - height) / 2);
    imageops::replace(&mut picture, &inner, left.into(), top.into());
    Ok(picture)
}

/// Returns the largest scale at which a picture fits, and its size then.
fn fit(width: f64, height: f64, glass: Size) -> (f64, Size) {
    let scale = f64::min(f64::from(glass.0) / width, f64::from(glass.1) / height);
    let scaled = |length: f64| ((length * scale).round() as u32).max(1);
    (scale, (scaled(width), scaled(height)))
}

fn decode(bytes: Vec<u8>, glass: Size) -> Result<RgbaImage> {
    if tiff::is_tiff(&bytes) {
        return tiff::decode(bytes).map_err(explain);
    }
    if let Some(format) = image::guess_format(&bytes)
        .ok()
        .filter(ImageFormat::reading_enabled)
    {
        return raster(bytes, format).map_err(explain);
    }
    let text = match bytes.starts_with(GZIP) {
        true => encoding::whole(&svg::unpack(&bytes)?),
        false => encoding::whole(&bytes),
    };
    if text.starts_with('<') {
        return svg::render(&text, |width, height| fit(width, height, glass).1);
    }
    match xbm::decode(&text)? {
        Some(image) => Ok(image),
        None => bail!("it is not a PNG, JPEG, GIF, BMP, PNM, WebP, TIFF, XBM or SVG image"),
    }
}

/// The decoders' errors repeat their causes, and speak of buffers where a file ends early.
fn explain(error: Error) -> Error {
    let mut causes = error
        .chain()
        .filter_map(|it| it.downcast_ref::<io::Error>());
    match causes.any(|it| it.kind() == io::ErrorKind::UnexpectedEof) {
        true => anyhow!("it is cut short or damaged"),
        false => anyhow!("{error}"),
    }
}

fn raster(bytes: Vec<u8>, format: ImageFormat) -> Result<RgbaImage> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(Limits::default());
    let mut decoder = reader.into_decoder()?;
    limits::check(decoder.dimensions())?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    Ok(image.into_rgba8())
}

fn flatten(image: &RgbaImage, paper: u8) -> RgbImage {
    RgbImage::from_fn(image.width(), image.height(), |x, y| {
        let [red, green, blue, alpha] = image.get_pixel(x, y).0.map(u32::from);
        let blend = |level| (level * alpha + u32::from(paper) * (255 - alpha)) / 255;
        Rgb([red, green, blue].map(|level| blend(level) as u8))
    })
}
