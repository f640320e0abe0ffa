// SPDX-License-Identifier: GPL-2.0

//! `show` with XBM, TIFF and SVG, which have code of their own.

use crate::{machine::Machine, screen::Screen};

/// Shows a file, which must give these dots. Returns what the user was told.
#[track_caller]
fn shows(file: impl AsRef<[u8]>, is_dark: impl Fn(usize, usize) -> bool) -> String {
    let machine = Machine::healthy();
    machine.write("black.svg", svg(r#"<rect width="2" height="1"/>"#));
    let outcome = machine.feed("show - --keep --no-dither", file.as_ref());
    assert_eq!(outcome.status, Some(0), "{outcome:?}");
    assert!(Screen::of(&machine).is((128, 64), is_dark));
    outcome.stderr
}

#[track_caller]
fn refuses(file: impl AsRef<[u8]>, reason: &str) {
    let machine = Machine::healthy();
    machine.write("proc/meminfo", "MemAvailable: 65536 kB\n");
    machine
        .feed("show - --keep", file.as_ref())
        .fails_with(reason);
    assert_eq!(machine.read("dev/fb1"), "");
}

/// A picture of 4x2 that no turn or mirror leaves as it is, at the size of the glass.
fn hook(x: usize, y: usize) -> bool {
    [b"#.#.", b"##.."][y / 32][x / 32] == b'#'
}

#[test]
fn xbm_is_read_as_programs_and_people_write_it() {
    for file in [
        "#define a_width 4\n#define a_height 2\nstatic unsigned char a_bits[] = {\n   0x05, 0x03 };\n",
        "#define my-a_width 4\n#define my-a_height 2\nstatic char my-a_bits[] = {\n  0xF5, 0xF3, };",
        "#define a_width 4\n#define a_height 2\n#define a_x_hot 1\n\
         static unsigned short a_bits[] = { 0xff05, 0x0003 };",
        "\u{feff}// b = { 1 }\r\n#pragma once\r\n#include <U8g2lib.h>\r\n#define a_height (2) /* rows */\r\n\
         #define a_width 4\r\n#define SCREEN_WIDTH 128\r\n\
         static const unsigned char a_bits[] PROGMEM = {\r\n0b101, // 0xff,\r\nB00000011\r\n};\r\n\
         #define b_width 8\r\nconst char b_bits[] = { 1 };",
        "const int logoWidth = 4, logoHeight = 2;\nconst uint8_t logo[2] U8X8_PROGMEM={5,03u};",
    ] {
        assert_eq!(shows(file, hook), "");
    }

    let head = "#define a_width 32\n#define a_height 16\nstatic";
    let columns = |x, _| [0, 9, 31].contains(&(x / 4));
    shows(
        format!("{head} char a_bits[] = {{{}}}", "1,2,0,128,".repeat(16)),
        columns,
    );
    shows(
        format!("{head} short a_bits[] = {{{}}}", "0x201,0x8000,".repeat(16)),
        columns,
    );
}

#[test]
fn a_bad_xbm_is_explained() {
    let file = |width, values| {
        format!("#define a_width {width}\n#define a_height 2\nchar a_bits[] = {{{values}")
    };
    refuses(file(9, "1,2,3}"), "has 3 values, and 9x2 takes 4");
    refuses(file(8, "1,2,3}"), "has 3 values, and 8x2 takes 2");
    refuses(
        file(8, "1,0x100}"),
        "`0x100` in its XBM array is not a number of 8 bits",
    );
    refuses(file(8, "1,2"), "has no end");
    refuses(file(u32::MAX, "1}"), "it is 4294967295x2");
    refuses(
        "char logo[] = {1};",
        "needs a line `#define logo_width NUMBER`",
    );
}

/// A TIFF of 4x2 with these tags, all of 16 bits, which go before the defaults.
fn tiff(big_endian: bool, tags: &[(u16, &[u16])], samples: &[u8]) -> Vec<u8> {
    let short = if big_endian {
        u16::to_be_bytes
    } else {
        u16::to_le_bytes
    };
    let long = |it: usize| {
        if big_endian {
            (it as u32).to_be_bytes()
        } else {
            (it as u32).to_le_bytes()
        }
    };
    let length = [samples.len() as u16];
    let mut tags = [
        tags,
        &[(256, &[4]), (257, &[2]), (273, &[8]), (279, &length)],
    ]
    .concat();
    tags.sort_by_key(|tag| tag.0);
    tags.dedup_by_key(|tag| tag.0);

    let (mut data, mut directory) = (samples.to_vec(), short(tags.len() as u16).to_vec());
    for (tag, values) in tags {
        directory.extend([&short(tag)[..], &short(3), &long(values.len())].concat());
        if let [value] = values {
            directory.extend([short(*value), [0; 2]].concat());
        } else {
            directory.extend(long(8 + data.len()));
            data.extend(values.iter().copied().flat_map(short));
        }
    }
    let order = if big_endian { b"MM" } else { b"II" };
    [
        &order[..],
        &short(42),
        &long(8 + data.len()),
        &data,
        &directory,
        &[0; 4],
    ]
    .concat()
}

const BITS: u16 = 258;
const COMPRESSION: u16 = 259;
const COLOURS: u16 = 262;
const CHANNELS: u16 = 277;
const EXTRA: u16 = 338;

#[test]
fn tiff_is_read_in_each_kind_of_colour() {
    let pixels =
        |dark: &[u8], light: &[u8]| [dark, light, dark, light, dark, dark, light, light].concat();
    let of = |colours, bits, channels, more: &[(u16, &[u16])], samples: &[u8]| {
        for big_endian in [false, true] {
            let tags: [(u16, &[u16]); 3] = [
                (COLOURS, &[colours]),
                (BITS, &[bits]),
                (CHANNELS, &[channels]),
            ];
            shows(tiff(big_endian, &[&tags, more].concat(), samples), hook);
        }
    };
    of(0, 1, 1, &[], &[0b1010_0000, 0b1100_0000]);
    of(1, 1, 1, &[], &[0b0101_0000, 0b0011_0000]);
    of(1, 4, 1, &[], &[0x78, 0x0f, 0x12, 0xde]);
    of(1, 16, 1, &[], &pixels(&[0x70; 2], &[0x90; 2]));
    of(1, 8, 2, &[(EXTRA, &[2])], &pixels(&[0, 255], &[0, 0]));
    of(2, 8, 3, &[], &pixels(&[255, 0, 255], &[0, 255, 0]));
    of(
        2,
        8,
        4,
        &[(EXTRA, &[1])],
        &pixels(&[0, 0, 0, 200], &[100, 100, 100, 220]),
    );
    of(2, 8, 4, &[(EXTRA, &[0])], &pixels(&[0; 4], &[255; 4]));
    of(5, 8, 4, &[], &pixels(&[0, 0, 0, 255], &[255, 0, 255, 0]));
    of(6, 8, 3, &[], &pixels(&[140, 200, 255], &[120, 60, 0]));
    // A palette of green and magenta.
    of(
        3,
        1,
        1,
        &[(320, &[0, 0xffff, 0xffff, 0, 0, 0xffff])],
        &[0b1010_0000, 0b1100_0000],
    );
    // Upside down, and in PackBits.
    of(0, 1, 1, &[(274, &[3])], &[0b0011_0000, 0b0101_0000]);
    of(
        0,
        1,
        1,
        &[(COMPRESSION, &[32773])],
        &[0, 0b1010_0000, 0, 0b1100_0000],
    );
}

#[test]
fn a_bad_tiff_is_explained() {
    let file = |more: &[(u16, &[u16])]| tiff(false, &[more, &[(COLOURS, &[1])]].concat(), &[0; 64]);
    refuses(
        file(&[(256, &[60000]), (257, &[60000])]),
        "it is 60000x60000",
    );
    refuses(file(&[(BITS, &[32])]), "samples of 32 bits");
    refuses(file(&[(266, &[2])]), "lowest bit first");
    refuses(
        file(&[(COLOURS, &[3]), (320, &[0; 3])]),
        "palette has the wrong size",
    );
    refuses(&file(&[])[..80], "cannot show -: it is cut short");
}

fn svg(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1">{body}</svg>"#)
}

#[test]
fn svg_is_drawn_at_the_size_of_the_glass() {
    // One dot wide on the glass, and a 64th of a dot at the picture's own size.
    let line = svg(r#"<rect x="0.5" width="0.015625" height="0.5"/>"#);
    let is_dark = |x, y| x == 32 && y < 32;
    assert_eq!(shows(&line, is_dark), "");
    shows(
        format!("\u{feff}\r\n<?xml version='1.0'?><!DOCTYPE svg [<!ENTITY a 'b'>]>{line}"),
        is_dark,
    );
    let vast = r#"<svg xmlns="http://www.w3.org/2000/svg" width="1e6" height="1e6">
                  <rect width="100%" height="100%"/></svg>"#;
    shows(vast, |x, _| (32..96).contains(&x));
}

#[test]
fn an_svgs_text_and_images_are_left_out_and_the_user_is_told() {
    let said = shows(svg(r#"<text y="1">Hi</text>"#), |_, _| false);
    assert!(said.contains("text is left out"), "{said}");
    let said = shows(
        svg(r#"<image href="black.svg" width="2" height="1"/>"#),
        |_, _| false,
    );
    assert!(said.contains("images in the SVG are left out"), "{said}");
}

#[test]
fn a_bad_svg_is_explained() {
    refuses(svg("<g>"), "it is not valid SVG");
    refuses("<html></html>", "it starts with <html>");
    let entity = r#"<!DOCTYPE svg [<!ENTITY a SYSTEM "dev/kmsg">]>"#;
    refuses(entity.to_owned() + &svg("&a;"), "it is not valid SVG");
    let tile = r#"<pattern id="a" width="300" height="300" patternUnits="userSpaceOnUse">
                  <rect width="1" height="1"/></pattern><rect width="2" height="1" fill="url(#a)"/>"#;
    refuses(svg(tile), "it needs more than 48 MiB of memory");
}
