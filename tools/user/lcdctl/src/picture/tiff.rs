// SPDX-License-Identifier: GPL-2.0

//! The first page of a TIFF file. The crate unpacks its samples, and this gives them their colours.

use super::limits;
use anyhow::{bail, ensure, Context, Result};
use image::{metadata::Orientation, DynamicImage, Rgba, RgbaImage};
use std::io::Cursor;
use tiff::{
    decoder::{Decoder, DecodingResult},
    tags::{PhotometricInterpretation, Tag, Type},
    ColorType,
};

type File = Decoder<Cursor<Vec<u8>>>;

/// Values of the tag `ExtraSamples`.
const NOT_ALPHA: u16 = 0;
const PREMULTIPLIED: u16 = 1;

/// Each byte order, as TIFF and as BigTIFF.
pub fn is_tiff(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..]
    )
}

pub fn decode(bytes: Vec<u8>) -> Result<RgbaImage> {
    let mut file = File::new(Cursor::new(bytes))?;
    let (width, height) = file.dimensions()?;
    limits::check((width, height))?;
    let mut palette = None;
    if number(&mut file, Tag::PhotometricInterpretation)
        == Some(PhotometricInterpretation::RGBPalette.to_u16())
    {
        palette = Some(file.get_tag_u16_vec(Tag::ColorMap)?);
        file = as_grey(file)?;
    }
    let kind = file.colortype()?;
    let (bits, channels, colours) = match kind {
        ColorType::Gray(bits) => (bits, 1, 1),
        ColorType::Multiband {
            bit_depth,
            num_samples: 2,
        } => (bit_depth, 2, 1),
        ColorType::RGB(bits) | ColorType::YCbCr(bits) => (bits, 3, 3),
        ColorType::RGBA(bits) => (bits, 4, 3),
        ColorType::CMYK(bits) => (bits, 4, 4),
        ColorType::CMYKA(bits) => (bits, 5, 4),
        _ => bail!("a TIFF in {kind:?} is not supported"),
    };
    // The crate would give a wrong picture for either.
    ensure!(
        channels == 1 || number(&mut file, Tag::PlanarConfiguration) != Some(2),
        "a TIFF with a plane for each colour is not supported"
    );
    ensure!(
        number(&mut file, Tag::FillOrder) != Some(2),
        "a TIFF with the lowest bit first is not supported"
    );
    let (samples, bits) = match (file.read_image()?, bits) {
        (DecodingResult::U8(samples), 1 | 2 | 4 | 8) => (samples, usize::from(bits)),
        (DecodingResult::U16(samples), 16) if palette.is_none() => {
            (samples.iter().map(|it| it.to_be_bytes()[0]).collect(), 8)
        }
        _ => bail!("a TIFF with such samples of {bits} bits is not supported"),
    };
    let levels = 1 << bits;
    ensure!(
        palette.as_ref().is_none_or(|it| it.len() == 3 * levels),
        "its palette has the wrong size"
    );

    let extra = number(&mut file, Tag::ExtraSamples);
    let pitch = (width as usize * channels * bits).div_ceil(8);
    let mut image = DynamicImage::from(RgbaImage::from_fn(width, height, |x, y| {
        let sample = |channel| {
            let at = (x as usize * channels + channel) * bits;
            usize::from(samples[y as usize * pitch + at / 8] >> (8 - bits - at % 8)) % levels
        };
        let level = |channel| (sample(channel) * 255 / (levels - 1)) as u32;
        let colour = [0, 1, 2].map(|primary| match (&palette, kind, colours) {
            (Some(palette), ..) => u32::from(palette[primary * levels + sample(0)] >> 8),
            (_, ColorType::YCbCr(_), _) => from_ycbcr([0, 1, 2].map(level), primary),
            (.., 1) => level(0),
            (.., 3) => level(primary),
            _ => (255 - level(primary)) * (255 - level(3)) / 255,
        });
        let has_alpha = channels > colours && extra != Some(NOT_ALPHA);
        let alpha = if has_alpha { level(colours) } else { 255 };
        let full = if extra == Some(PREMULTIPLIED) {
            alpha.max(1)
        } else {
            255
        };
        let [red, green, blue] = colour.map(|level| (level * 255 / full).min(255) as u8);
        Rgba([red, green, blue, alpha as u8])
    }));
    let orientation = number(&mut file, Tag::Orientation).and_then(|it| u8::try_from(it).ok());
    image.apply_orientation(
        orientation
            .and_then(Orientation::from_exif)
            .unwrap_or(Orientation::NoTransforms),
    );
    Ok(image.into_rgba8())
}

fn number(file: &mut File, tag: Tag) -> Option<u16> {
    file.find_tag_unsigned(tag).ok()?
}

/// JPEG's conversion, from ITU-R BT.601.
fn from_ycbcr(levels: [u32; 3], primary: usize) -> u32 {
    let [luma, blue, red] = levels.map(|level| level as f32);
    let (of_blue, of_red) = [(0.0, 1.402), (-0.344, -0.714), (1.772, 0.0)][primary];
    (luma + of_blue * (blue - 128.0) + of_red * (red - 128.0)).round() as u32
}

/// The crate refuses a file with a palette. Relabelled as grey, it yields the indices.
fn as_grey(mut file: File) -> Result<File> {
    let directory = usize::try_from(file.ifd_pointer().context("it has no page")?.0)?;
    let mut bytes = std::mem::take(file.inner().get_mut());
    let encode = match bytes[0] {
        b'I' => u16::to_le_bytes,
        _ => u16::to_be_bytes,
    };
    // The lengths of the count of entries, of an entry, and of what comes before its value.
    let (count, entry, head) = match bytes[2..4] == encode(43) {
        true => (8, 20, 12),
        false => (2, 12, 8),
    };
    let start = [
        Tag::PhotometricInterpretation.to_u16(),
        Type::SHORT.to_u16(),
    ]
    .map(encode);
    let mut entries = bytes[directory + count..].chunks_exact_mut(entry);
    let found = entries.find(|it| it.starts_with(start.as_flattened()));
    let grey = encode(PhotometricInterpretation::BlackIsZero.to_u16());
    found.context("its palette cannot be read")?[head..][..2].copy_from_slice(&grey);
    Ok(File::new(Cursor::new(bytes))?)
}
