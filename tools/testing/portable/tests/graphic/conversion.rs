// SPDX-License-Identifier: GPL-2.0

//! Pixel conversion against a description of it that goes a pixel at a time.

use crate::{drawing::*, for_all};
use lcd_portable::{
    convert::{convert, Dither, Format, Rect, Rotation, Source, SourceError},
    frame::Frame,
};
use lcd_sim::Picture;
use proptest::{prelude::*, sample::select};

/// Ordinary memory.
#[derive(Clone, Copy)]
struct Plain;

impl lcd_portable::convert::Access for Plain {
    type Byte = u8;
    type Word = u64;

    fn byte(byte: &u8) -> u8 {
        *byte
    }

    fn word(word: &u64) -> u64 {
        *word
    }
}

const FORMATS: [Format; 5] = [
    Format::Xrgb8888,
    Format::Argb8888,
    Format::Rgb565,
    Format::R8,
    Format::R1,
];

/// A frame buffer, and the glass that it is for.
#[derive(Clone, Copy, Debug)]
struct Target {
    format: Format,
    glass: (usize, usize),
    degrees: u32,
    padding: usize,
    with_words: bool,
}

const PLAIN: Target = Target {
    format: Format::Xrgb8888,
    glass: (128, 64),
    degrees: 0,
    padding: 0,
    with_words: true,
};

fn targets() -> impl Strategy<Value = Target> {
    let glass = prop_oneof![Just((128, 64)), Just((80, 16)), (1..=200usize, 1..=64usize)];
    let padding = prop_oneof![Just(0), 0..13usize];
    (select(&FORMATS[..]), glass, 0..4u32, padding, any::<bool>()).prop_map(
        |(format, glass, quarters, padding, with_words)| Target {
            format,
            glass,
            degrees: quarters * 90,
            padding,
            with_words,
        },
    )
}

type Colour = [u8; 3];

fn luminance([red, green, blue]: Colour) -> u32 {
    (77 * u32::from(red) + 150 * u32::from(green) + 29 * u32::from(blue)) / 256
}

impl Target {
    fn rotation(&self) -> Rotation {
        Rotation::from_degrees(self.degrees).unwrap()
    }

    /// A random colour that the format holds exactly.
    fn colour(&self, key: impl std::hash::Hash) -> Colour {
        let [red, green, blue, ..] = random(key).to_le_bytes();
        let keep = |value: u8, bits: u32| (value & !(0xff >> bits)) | (value >> bits);
        match self.format {
            Format::Xrgb8888 | Format::Argb8888 => [red, green, blue],
            Format::Rgb565 => [keep(red, 5), keep(green, 6), keep(blue, 5)],
            Format::R8 => [red; 3],
            Format::R1 => [red % 2 * 255; 3],
        }
    }

    fn draw(
        &self,
        paint: impl Fn(usize, usize) -> Colour,
        damage: &Rect,
        dither: Dither,
        frame: &mut Frame,
    ) {
        let before = frame.clone();
        let (width, height) = self.rotation().turn(self.glass);
        let row_bytes = self.format.bytes(width);
        let pitch = row_bytes + self.padding;
        let length = pitch * (height - 1) + row_bytes;
        let mut bytes = Vec::from_iter((0..length).map(|place| (place * 37) as u8));
        for (y, row) in bytes.chunks_mut(pitch).enumerate() {
            for x in 0..width {
                let [red, green, blue] = paint(x, y);
                match self.format {
                    Format::Xrgb8888 | Format::Argb8888 => {
                        row[4 * x..][..3].copy_from_slice(&[blue, green, red]);
                    }
                    Format::Rgb565 => {
                        row[2 * x] = (green >> 2 << 5) | (blue >> 3);
                        row[2 * x + 1] = (red & 0xf8) | (green >> 5);
                    }
                    Format::R8 => row[x] = red,
                    Format::R1 => {
                        row[x / 8] = (row[x / 8] & !(0x80 >> (x % 8))) | ((red & 0x80) >> (x % 8))
                    }
                }
            }
        }
        let words = bytes.chunks_exact(8).filter(|_| self.with_words);
        let words = Vec::from_iter(words.map(|word| u64::from_ne_bytes(word.try_into().unwrap())));
        let source = Source::<Plain> {
            bytes: &bytes,
            words: &words,
            pitch,
            format: self.format,
            width,
            height,
        };
        let changed = convert(&source, damage, self.rotation(), dither, frame).unwrap();
        assert_eq!(changed.is_empty(), *frame == before);
        for (page, old) in frame.pages.iter().zip(&before.pages) {
            assert!((0..page.len()).all(|x| changed.contains(&x) || page[x] == old[x]));
        }
    }

    fn whole(&self, paint: impl Fn(usize, usize) -> Colour, dither: Dither) -> Frame {
        let mut frame = Frame::LIGHT;
        self.draw(paint, &Rect::ALL, dither, &mut frame);
        frame
    }

    /// The frame in which someone facing the mounted glass sees `dark`.
    fn upright(&self, dark: impl Fn(usize, usize) -> bool) -> Frame {
        frame_of(&Picture::from_fn(
            self.glass.0,
            self.glass.1,
            |mut x, mut y| {
                let (mut width, mut height) = self.glass;
                // A quarter turn counter-clockwise takes the right edge to the top.
                for _ in 0..self.degrees / 90 {
                    (x, y, width, height) = (y, width - 1 - x, height, width);
                }
                dark(x, y)
            },
        ))
    }
}

fn dark_dots(frame: &Frame) -> u32 {
    frame
        .pages
        .as_flattened()
        .iter()
        .map(|byte| byte.count_ones())
        .sum()
}

#[test]
fn any_buffer_is_cut_at_mid_grey_and_turned_upright() {
    for_all(400, (targets(), any::<u64>()), |(target, seed)| {
        let paint = |x, y| target.colour((seed, x, y));
        let expected = target.upright(|x, y| luminance(paint(x, y)) < 128);
        assert_eq!(target.whole(paint, Dither::None), expected);
    });
}

/// Greys take a way of their own, which a colour in any of a page's rows must turn off.
#[test]
fn greys_with_a_rare_colour_are_cut_at_mid_grey_too() {
    for_all(200, (targets(), any::<u64>()), |(target, seed)| {
        let target = Target {
            format: Format::Xrgb8888,
            ..target
        };
        let paint = |x, y| match (target.colour((seed, x, y)), random((seed, y, x)) % 20) {
            (colour, 0) => colour,
            ([grey, ..], _) => [grey; 3],
        };
        let expected = target.upright(|x, y| luminance(paint(x, y)) < 128);
        assert_eq!(target.whole(paint, Dither::None), expected);
    });
}

#[test]
fn words_and_bytes_agree_on_both_sides_of_the_cut() {
    // For each red and blue, these are the darkest green that is light and the one below it.
    for high in 0..16 {
        let paint = |x: usize, y: usize| {
            let (red, blue) = ((high * 16 + y / 4) as u8, (y % 4 * 64 + x / 2) as u8);
            let light = (1..=255).find(|&green| luminance([red, green, blue]) >= 128);
            [red, light.unwrap() - x as u8 % 2, blue]
        };
        for with_words in [false, true] {
            let frame = Target {
                with_words,
                ..PLAIN
            }
            .whole(paint, Dither::None);
            assert_eq!(frame, PLAIN.upright(|x, _| x % 2 == 1));
        }
    }
}

#[test]
fn dark_text_on_light_grey_is_legible() {
    let inks = [[0, 0, 255], [255, 0, 0], [96; 3], [127; 3]];
    let papers = [[255, 255, 0], [0, 255, 0], [192; 3], [128; 3]];
    let paint = |x: usize, y: usize| if y < 32 { inks[x % 4] } else { papers[x % 4] };
    assert_eq!(
        PLAIN.whole(paint, Dither::None),
        PLAIN.upright(|_, y| y < 32)
    );
}

#[test]
fn diffusion_is_floyd_and_steinbergs() {
    for_all(100, (targets(), any::<u64>()), |(target, seed)| {
        let paint = |x, y| target.colour((seed, x, y));
        let (width, height) = target.rotation().turn(target.glass);
        let mut sixteenths = vec![vec![0; width + 2]; height + 1];
        let mut dark = vec![vec![false; width]; height];
        for (x, y) in (0..width * height).map(|place| (place % width, place / width)) {
            let value = match luminance(paint(x, y)) as i32 {
                level @ (0 | 255) => level,
                level => level + ((sixteenths[y][x + 1] + 8) >> 4),
            };
            dark[y][x] = value < 128;
            let error = if dark[y][x] { value } else { value - 255 };
            for (down, across, share) in [(0, 2, 7), (1, 0, 3), (1, 1, 5), (1, 2, 1)] {
                sixteenths[y + down][x + across] += share * error;
            }
        }
        assert_eq!(
            target.whole(paint, Dither::Diffusion),
            target.upright(|x, y| dark[y][x])
        );
    });
}

#[test]
fn each_format_gives_the_same_glass() {
    for_all(150, (targets(), select(Dither::ALL)), |(target, dither)| {
        let paint = |x, y| target.colour((x, y));
        let wide = Target {
            format: Format::Xrgb8888,
            ..target
        };
        assert_eq!(target.whole(paint, dither), wide.whole(paint, dither));
    });
}

#[test]
fn partial_updates_leave_no_seams() {
    let cases = (targets(), select(Dither::ALL), any::<[usize; 4]>());
    for_all(600, cases, |(target, dither, [x, across, y, down])| {
        let (width, height) = target.rotation().turn(target.glass);
        let (x, y) = (x % width, y % height);
        let damage = Rect {
            x: x..x + across % (width + 2),
            y: y..y + down % (height + 2),
        };
        let inside = |x, y| damage.x.contains(&x) && damage.y.contains(&y);
        let old = |x, y| target.colour((false, x, y));
        let new = |x, y| target.colour((inside(x, y), x, y));
        let mut frame = target.whole(old, dither);
        target.draw(new, &damage, dither, &mut frame);
        assert_eq!(frame, target.whole(new, dither));

        // Nothing outside the damage is taken, whatever has become of it.
        if dither != Dither::Diffusion {
            target.draw(
                |x, y| target.colour((true, x, y)),
                &damage,
                dither,
                &mut frame,
            );
            assert_eq!(frame, target.whole(new, dither));
        }
    });
}

#[test]
fn black_and_white_among_greys_are_never_touched() {
    for &dither in Dither::ALL {
        let paint = |x: usize, y: usize| match random((x, y)) % 4 {
            0 => [0; 3],
            1 => [255; 3],
            _ => PLAIN.colour((y, x)),
        };
        let frame = PLAIN.whole(paint, dither);
        let expected = PLAIN.upright(|x, y| match paint(x, y) {
            [0, 0, 0] => true,
            [255, 255, 255] => false,
            _ => (frame.pages[y / 8][x] >> (y % 8)) & 1 != 0,
        });
        assert_eq!(frame, expected);
    }
}

#[test]
fn dithering_keeps_the_brightness_of_a_grey() {
    for dither in [Dither::Ordered, Dither::Diffusion] {
        for grey in 0..=255 {
            let dark = dark_dots(&PLAIN.whole(|_, _| [grey; 3], dither));
            let expected = 8192 * u32::from(255 - grey) / 255;
            assert!(
                dark.abs_diff(expected) <= 8192 / 64,
                "{dark} dots for {grey}, {dither}"
            );
        }
    }
}

#[test]
fn a_bad_source_changes_nothing() {
    let bytes = [0; 201 * 65];
    let good = Source::<Plain> {
        bytes: &bytes[..130 * 63 + 128],
        words: &[],
        pitch: 130,
        format: Format::R8,
        width: 128,
        height: 64,
    };
    let cases = [
        (
            Source {
                bytes: &good.bytes[1..],
                ..good
            },
            0,
            SourceError::Short,
        ),
        (Source { pitch: 127, ..good }, 0, SourceError::Short),
        (
            Source {
                pitch: usize::MAX,
                ..good
            },
            0,
            SourceError::Short,
        ),
        (
            Source {
                format: Format::Rgb565,
                ..good
            },
            0,
            SourceError::Short,
        ),
        (Source { height: 0, ..good }, 0, SourceError::Size),
        (
            Source {
                height: 65,
                bytes: &bytes,
                ..good
            },
            0,
            SourceError::Size,
        ),
        (
            Source {
                width: usize::MAX,
                ..good
            },
            0,
            SourceError::Size,
        ),
        (good, 90, SourceError::Size),
    ];
    let mut frame = Frame::LIGHT;
    for (source, degrees, error) in cases {
        let rotation = Rotation::from_degrees(degrees).unwrap();
        assert_eq!(
            convert(&source, &Rect::ALL, rotation, Dither::None, &mut frame),
            Err(error)
        );
    }
    let beyond = Rect {
        x: usize::MAX - 1..usize::MAX,
        y: 0..9,
    };
    convert(&good, &beyond, Rotation::Deg180, Dither::None, &mut frame).unwrap();
    assert_eq!(frame, Frame::LIGHT);

    let one_row = Source::<Plain> {
        height: 1,
        pitch: usize::MAX,
        ..good
    };
    convert(
        &one_row,
        &Rect::ALL,
        Rotation::Deg0,
        Dither::None,
        &mut frame,
    )
    .unwrap();
    assert_eq!(dark_dots(&frame), 128);
}
