// SPDX-License-Identifier: GPL-2.0

//! `pattern` and `show`, as far as they can be seen in a file that stands for fbdev.

use crate::{machine::Machine, screen::Screen};
use image::{ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};
use std::io::Cursor;

fn encoded(image: &RgbImage, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn grey(width: u32, height: u32, level: u8) -> Vec<u8> {
    encoded(
        &RgbImage::from_pixel(width, height, Rgb([level; 3])),
        ImageFormat::Png,
    )
}

#[test]
fn the_pattern_has_a_whole_border_and_changes_under_every_fault() {
    let screen = Screen::after(&Machine::healthy(), "pattern");
    assert_eq!(
        screen.dark_in(0..128, 0..1) + screen.dark_in(0..128, 63..64),
        256
    );
    assert_eq!(
        screen.dark_in(0..1, 0..64) + screen.dark_in(127..128, 0..64),
        128
    );
    assert_eq!(
        screen.dark_in(126..127, 9..55),
        0,
        "the border is one pixel wide"
    );

    type Fault = fn(usize, usize) -> (usize, usize);
    let faults: [Fault; 5] = [
        |x, y| (127 - x, y),
        |x, y| (x, 63 - y),
        |x, y| (x ^ 64, y),
        |x, y| ((x + 4) % 128, y),
        |x, y| (x, y ^ 7),
    ];
    for fault in faults {
        let differs = |&(x, y): &(usize, usize)| {
            let (from_x, from_y) = fault(x, y);
            screen.is_dark(x, y) != screen.is_dark(from_x, from_y)
        };
        let places = (0..128 * 64).map(|at| (at % 128, at / 128));
        assert!(places.filter(differs).count() > 200);
    }
}

#[test]
fn the_pattern_survives_any_size() {
    let machine = Machine::healthy();
    for size in ["1x1", "8x64", "64x128", "132x32"] {
        machine.write("sys/class/drm/card1-SPI-1/modes", size);
        assert!(Screen::after(&machine, "pattern").is_dark(0, 0));
        machine.write("image", grey(7, 300, 0));
        assert!(Screen::after(&machine, "show image -b black").is_dark(0, 0));
    }
}

#[test]
fn a_character_module_gets_text() {
    let machine = Machine::bare().with_characters();
    machine.run("pattern").succeeds();
    let sent = machine.read("dev/lcd");
    assert!(
        sent.ends_with("\x0c1ABCDEFGHIJKLMN1\n2OPQRSTUVWXYZab2"),
        "{sent:?}"
    );
    machine.write("image", grey(1, 1, 0));
    machine
        .run("show image --keep")
        .fails_with("needs an fbdev");
}

#[test]
fn every_format_is_known_by_its_content() {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Pnm, WebP};
    let machine = Machine::healthy();
    let corner = |x, y| Rgb([if x < 32 && y < 16 { 0 } else { 255 }; 3]);
    for format in [Png, Jpeg, Gif, Bmp, Pnm, WebP] {
        machine.write(
            "image.txt",
            encoded(&RgbImage::from_fn(128, 64, corner), format),
        );
        let screen = Screen::after(&machine, "show image.txt");
        assert_eq!(screen.dark_in(0..32, 0..16), 512, "{format:?}");
        assert_eq!(screen.dark_in(0..128, 0..64), 512, "{format:?}");
    }
}

#[test]
fn an_image_keeps_its_shape_and_is_centred() {
    let machine = Machine::healthy();
    for (width, height, xs, ys) in [
        (1, 1, 32..96, 0..64),
        (500, 500, 32..96, 0..64),
        (1000, 125, 0..128, 24..40),
        (5000, 1, 0..128, 31..32),
    ] {
        machine.write("image", grey(width, height, 0));
        let screen = Screen::after(&machine, "show image");
        let area = xs.len() * ys.len();
        assert_eq!(screen.dark_in(xs, ys), area);
        assert_eq!(screen.dark_in(0..128, 0..64), area);
    }
}

#[test]
fn grey_is_dithered_unless_that_is_turned_off() {
    let machine = Machine::healthy();
    machine.write("image", grey(128, 64, 64));
    let dark = Screen::after(&machine, "show image").dark_in(0..128, 0..64);
    assert!(dark.abs_diff(8192 * 3 / 4) < 250, "{dark}");
    let cut = Screen::after(&machine, "show image --no-dither");
    assert_eq!(cut.dark_in(0..128, 0..64), 8192);
}

#[test]
fn transparent_parts_take_the_background() {
    let machine = Machine::healthy();
    let clear = RgbaImage::from_pixel(4, 4, Rgba([0; 4]));
    clear.save(machine.path("clear.png")).unwrap();
    for (option, dark) in [("", 0), (" --background black", 8192)] {
        let screen = Screen::after(&machine, &format!("show clear.png{option}"));
        assert_eq!(screen.dark_in(0..128, 0..64), dark);
    }
}

#[test]
fn an_image_can_be_piped() {
    let machine = Machine::healthy();
    machine.feed("show - --keep", b"P1 2 1 1 0\n").succeeds();
    let screen = Screen::of(&machine);
    assert_eq!(screen.dark_in(0..64, 0..64), 4096);
    assert_eq!(screen.dark_in(64..128, 0..64), 0);
}

#[test]
fn a_bad_image_is_named_and_changes_nothing() {
    let machine = Machine::healthy();
    let png = grey(128, 64, 0);
    machine.write("empty", "");
    machine.write("prose.png", "no picture");
    machine.write("cut.png", &png[..png.len() / 2]);
    machine.write("huge.pgm", "P5 60000 60000 255 ");
    machine.write("flat.pgm", "P5 0 5 255 ");
    for (file, reason) in [
        ("missing.png", "No such file"),
        ("dev", "Is a directory"),
        ("empty", "it is not a PNG"),
        ("prose.png", "it is not a PNG"),
        ("cut.png", ""),
        ("huge.pgm", "it is 60000x60000"),
        ("flat.pgm", "it is 0x5"),
    ] {
        let outcome = machine.run(&format!("show {file} --keep"));
        outcome.fails_with(&format!("cannot show {file}: {reason}"));
    }
    assert_eq!(machine.read("dev/fb1"), "");
}

#[test]
fn an_image_gets_only_the_memory_that_is_free() {
    let machine = Machine::healthy();
    machine.write("proc/meminfo", "MemFree: 1 kB\nMemAvailable:   40960 kB\n");
    machine.write("large.pgm", "P5 7000 7000 255 ");
    (machine.run("show large.pgm --keep"))
        .fails_with("large.pgm: it needs more than 30 MiB of memory");
    machine.write("image", grey(128, 64, 0));
    assert!(Screen::after(&machine, "show image").is_dark(0, 0));
}

#[test]
fn a_wrong_time_is_a_usage_error() {
    for options in ["=-1", "=nan", "=1e99", "=soon", "=1 --keep"] {
        let outcome = Machine::healthy().run(&format!("pattern --seconds{options}"));
        assert_eq!(outcome.status, Some(2), "{outcome:?}");
    }
}

#[test]
fn a_missing_card_is_named() {
    (Machine::healthy().run("pattern")).fails_with("cannot open /dev/dri/card1");
}
