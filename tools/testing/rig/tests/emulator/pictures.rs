// SPDX-License-Identifier: GPL-2.0

//! What clients draw is what the glass shows: the same checks on each graphic controller and bus,
//! bound by the overlay that we ship.

use lcd_rig::{Access, Board, Card, Clip, Errno, Format, Guest, Image, Layout, Module, Panel};
use lcd_sim::{Picture, Power};
use std::time::Duration;

const WIDTH: u32 = 128;
const HEIGHT: u32 = 64;

const FORMATS: [Format; 5] = [
    Format::Xrgb8888,
    Format::Argb8888,
    Format::Rgb565,
    Format::R8,
    Format::R1,
];

fn noise(seed: u64) -> Image {
    Image::random(WIDTH, HEIGHT, seed)
}

fn grey(level: u32) -> u32 {
    level * 0x01_0101
}

fn negative(image: &Image) -> Image {
    Image::from_fn(WIDTH, HEIGHT, |x, y| image.get(x, y) ^ Image::WHITE)
}

fn the_card_describes_the_glass(card: &Card, driver: &str, size_mm: (u32, u32)) {
    let info = card.info();
    assert_eq!(info.driver, driver);
    let objects = [info.planes, info.crtcs, info.encoders, info.connectors];
    assert_eq!((objects, info.connected), ([1; 4], true));
    assert_eq!(info.size_mm, size_mm);
    let modes = Vec::from_iter(info.modes.iter().map(|m| (m.width, m.height, m.refresh_hz)));
    assert_eq!(modes, [(WIDTH, HEIGHT, 60)]);
    assert_eq!(info.fourccs, FORMATS.map(Format::fourcc));
}

/// Pixels outside the clips change too, and must stay off the glass if they are far from any.
fn random_damage_is_exact(lcd: &Panel, card: &Card) {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut image = noise(1);
    let framebuffer = card.show(&image);
    lcd.wait_for_image(&image);

    for step in 0..40 {
        let clips = Vec::from_iter((0..rng.u32(1..4)).map(|_| {
            let (x, y) = (rng.i32(0..WIDTH as i32), rng.i32(0..HEIGHT as i32));
            let (right, below) = (WIDTH as i32 - x, HEIGHT as i32 - y);
            Clip::new(x, y, rng.i32(1..=right), rng.i32(1..=below))
        }));
        for &clip in &clips {
            image.paint(clip, |_, _, _| [Image::BLACK, Image::WHITE][rng.usize(..2)]);
        }
        card.fill(&framebuffer, &image);
        match step % 2 {
            0 => card.dirty(&framebuffer, &clips).unwrap(),
            _ => card.commit(&framebuffer, &clips).unwrap(),
        }
        lcd.wait_for_image(&image);
    }

    let corner = Clip::new(0, 0, 16, 16);
    card.fill(&framebuffer, &negative(&image));
    card.dirty(&framebuffer, &[corner]).unwrap();
    image.paint(corner, |_, _, old| old ^ Image::WHITE);
    lcd.wait_for_image(&image);
}

fn every_format_pitch_and_offset_is_exact(lcd: &Panel, card: &Card) {
    for (seed, format) in (10..).step_by(3).zip(FORMATS) {
        for (seed, (padding, offset)) in (seed..).zip([(0, 0), (24, 4096), (3, 13)]) {
            let image = noise(seed);
            let tight = image.layout(format);
            let layout = Layout {
                pitch: tight.pitch + padding,
                offset,
                ..tight
            };
            let framebuffer = card.framebuffer_with(&image, layout);
            card.commit(&framebuffer, &[]).unwrap();
            lcd.wait_for_image(&image);
        }
    }
}

fn a_window_of_a_larger_buffer_is_exact(lcd: &Panel, card: &Card) {
    let mut large = Image::random(WIDTH + 21, HEIGHT + 9, 30);
    let window = |large: &Image, left, top| {
        Image::from_fn(WIDTH, HEIGHT, |x, y| large.get(x + left, y + top))
    };
    let bits = card.framebuffer(&large, Format::R1);
    card.set_crtc_at(&bits, 16, 2).unwrap();
    lcd.wait_for_image(&window(&large, 16, 2));
    assert_eq!(card.set_crtc_at(&bits, 3, 2), Err(Errno::EINVAL));

    let framebuffer = card.framebuffer(&large, Format::Xrgb8888);
    card.set_crtc_at(&framebuffer, 13, 5).unwrap();
    lcd.wait_for_image(&window(&large, 13, 5));

    // Clips are in the buffer's coordinates, and this one starts outside the window.
    let clip = Clip::new(2, 1, 40, 20);
    large.paint(clip, |_, _, old| old ^ Image::WHITE);
    card.fill(&framebuffer, &large);
    card.dirty(&framebuffer, &[clip]).unwrap();
    lcd.wait_for_image(&window(&large, 13, 5));
}

fn an_imported_buffer_is_exact(lcd: &Panel, card: &Card) {
    let image = noise(31);
    let framebuffer = card.imported_framebuffer(&image, image.layout(Format::Xrgb8888));
    card.set_crtc(&framebuffer).unwrap();
    lcd.wait_for_image(&image);
}

fn colours_count_by_their_brightness(lcd: &Panel, card: &Card) {
    let colours = [
        (grey(0x30), true),
        (grey(0xc0), false),
        (grey(0x7f), true),
        (grey(0x80), false),
        (0x00_00ff, true),
        (0x00_ff00, false),
        (0xff_0000, true),
        (0xff_ff00, false),
    ];
    let stripe = |x: usize| colours[x / 16];
    card.show(&Image::from_fn(WIDTH, HEIGHT, |x, _| stripe(x as usize).0));
    lcd.wait_for_picture(&Picture::from_fn(128, 64, |x, _| stripe(x).1));
}

/// The top is black, the bottom white, and the middle a quarter as bright as white.
fn dithering_shows_greys_without_seams(lcd: &Panel, card: &Card) {
    let level = |y| [0, 64, 64, 255][y as usize / 16];

    let is_dithered = |picture: Picture| {
        let dark = |rows: std::ops::Range<usize>| {
            let dots = rows.flat_map(|y| (0..128).map(move |x| (x, y)));
            dots.filter(|&(x, y)| picture.get(x, y)).count()
        };
        dark(0..16) == 2048 && dark(48..64) == 0 && dark(16..48).abs_diff(3072) < 80
    };

    for dither in ["ordered", "diffusion"] {
        let mut image = Image::from_fn(WIDTH, HEIGHT, |_, y| grey(level(y)));
        lcd.set("dither", "none").unwrap();
        let framebuffer = card.show(&image);
        lcd.wait_for_picture(&Picture::from_fn(128, 64, |_, y| y < 48));

        // The picture follows the attribute, with no help from the client.
        lcd.set("dither", dither).unwrap();
        assert_eq!(lcd.get("dither"), dither);
        lcd.wait_until("a dithered grey", |panel| is_dithered(panel.picture()));

        let patch = Clip::new(37, 19, 29, 11);
        image.paint(patch, |x, _, _| grey(100 + x));
        card.fill(&framebuffer, &image);
        assert!(
            lcd.measure(|| card.dirty(&framebuffer, &[patch]).unwrap())
                .bytes
                > 0
        );
        let redrawn = lcd.measure(|| card.dirty(&framebuffer, &[]).unwrap());
        assert_eq!(redrawn.bytes, 0, "{dither} left a seam");
    }
    lcd.set("dither", "none").unwrap();
}

fn flips_are_paced(lcd: &Panel, card: &Card) {
    let images = [noise(32), noise(33)];
    card.show(&images[1]);
    let ring = images
        .each_ref()
        .map(|image| card.framebuffer(image, Format::Xrgb8888));
    let first = card.flip(&ring[0]).unwrap();
    let second = card.flip(&ring[1]).unwrap();
    assert!(second.sequence > first.sequence && second.timestamp > first.timestamp);

    // Only a lower bound, which a slow machine cannot break: 20 flips span 19 periods.
    let time = card.flip_flat_out(&ring, 10).unwrap();
    assert!(time >= Duration::from_secs(19) / 61, "{time:?}");
    lcd.wait_for_image(&images[1]);
}

fn invert_and_blanking_hold(lcd: &Panel, card: &Card, asleep: Power) {
    let image = noise(34);
    card.show(&image);
    lcd.set("invert", 1).unwrap();
    lcd.wait_for_image(&negative(&image));

    card.dpms(false).unwrap();
    lcd.wait_until("sleep, unlit", |panel| {
        panel.power() == asleep && !panel.backlight()
    });
    card.dpms(true).unwrap();
    lcd.wait_for_image(&negative(&image));
    lcd.wait_until("the backlight", |panel| panel.backlight());

    lcd.set("invert", 0).unwrap();
    lcd.wait_for_image(&image);
}

fn no_plane_is_a_blank_glass(guest: &Guest, lcd: &Panel, card: &Card, asleep: Power) {
    let shown = card.show(&noise(35));
    lcd.wait_for_image(&noise(35));
    let small = card.framebuffer(&Image::random(64, 32, 36), Format::Xrgb8888);
    assert!(card.set_crtc(&small).is_err() && card.commit(&small, &[]).is_err());

    card.remove_framebuffer(&shown).unwrap();
    let output = guest.sh(format!("cat {}", lcd.path("drm/card*/card*/enabled")));
    assert_eq!(output, "enabled");
    lcd.wait_until("sleep, unlit", |panel| {
        panel.power() == asleep && !panel.backlight()
    });
    // The hint is of no use, as the plane had no picture before.
    let next = card.framebuffer(&noise(37), Format::Xrgb8888);
    card.commit(&next, &[Clip::new(0, 0, 1, 1)]).unwrap();
    lcd.wait_for_image(&noise(37));
}

/// No console is bound, and each program is gone before its picture is due.
fn fbdev_works_by_write_and_mmap(guest: &Guest, lcd: &Panel, seed: u64) {
    let bytes = Image::as_fbdev_bytes;
    let mut image = noise(seed);
    guest.write("/dev/fb0", bytes(&image)).unwrap();
    lcd.wait_for_image(&image);

    image.paint(Clip::new(5, 33, 7, 1), |_, _, old| old ^ Image::WHITE);
    let start = 4 * (33 * WIDTH as usize + 5);
    let file = guest.open("/dev/fb0", Access::ReadWrite).unwrap();
    file.write_at(start as u64, &bytes(&image)[start..start + 28])
        .unwrap();
    lcd.wait_for_image(&image);

    let image = noise(seed + 1);
    file.map(4 * WIDTH * HEIGHT)
        .unwrap()
        .store(0, bytes(&image))
        .unwrap();
    drop(file);
    lcd.wait_for_image(&image);
}

fn check(board: Board, module: Module, size_mm: (u32, u32), asleep: Power) {
    let driver = module.driver;
    let module = module.observe(|panel, _| {
        let is_on = panel.power() == Power::On;
        assert!(
            is_on || !panel.backlight(),
            "the backlight is on behind a blank glass"
        );
    });
    let guest = board.module(module).boot();
    let lcd = guest.panel(0);
    assert_eq!(lcd.get("refresh_ms"), "5000");
    fbdev_works_by_write_and_mmap(&guest, &lcd, 40);

    let card = lcd.card();
    the_card_describes_the_glass(&card, driver, size_mm);
    // The background refresh runs throughout, and must not get in the way.
    random_damage_is_exact(&lcd, &card);
    every_format_pitch_and_offset_is_exact(&lcd, &card);
    a_window_of_a_larger_buffer_is_exact(&lcd, &card);
    an_imported_buffer_is_exact(&lcd, &card);
    colours_count_by_their_brightness(&lcd, &card);
    flips_are_paced(&lcd, &card);
    invert_and_blanking_hold(&lcd, &card, asleep);
    no_plane_is_a_blank_glass(&guest, &lcd, &card, asleep);
    lcd.set("refresh_ms", 0).unwrap();
    dithering_shows_greys_without_seams(&lcd, &card);
    drop(card);
    fbdev_works_by_write_and_mmap(&guest, &lcd, 42);

    guest.sh(format!("rmmod {driver} lcd_helper"));
    guest.sync();
    assert_eq!(lcd.power(), asleep);
    assert!(!lcd.with(|panel| panel.backlight()));
    assert!(!guest.exists("/dev/fb0") && !guest.exists(lcd.path("invert")));
}

#[test]
fn st7565p_on_spi() {
    check(Board::stock(), Module::rx12864a1(), (50, 27), Power::Asleep);
}

#[test]
fn st7565p_on_spi_with_drm_built_in() {
    check(Board::debug(), Module::rx12864a1(), (50, 27), Power::Asleep);
}

#[test]
fn st7565p_on_8080() {
    check(
        Board::stock(),
        Module::rx12864a1_8080(),
        (50, 27),
        Power::Asleep,
    );
}

#[test]
fn st7565p_on_6800() {
    check(
        Board::stock(),
        Module::rx12864a1_6800(),
        (50, 27),
        Power::Asleep,
    );
}

#[test]
fn ssd1805_on_spi() {
    check(
        Board::stock(),
        Module::pe12864lrf(),
        (58, 29),
        Power::Asleep,
    );
}

#[test]
fn nt7108_on_gpios() {
    check(Board::stock(), Module::ge_g12864a(), (67, 33), Power::Off);
}

#[test]
fn a_plane_keeps_its_frame_buffer_while_the_crtc_has_no_mode() {
    let guest = Board::stock().module(Module::rx12864a1()).boot();
    let lcd = guest.panel(0);
    let card = lcd.card();
    let framebuffer = card.show(&Image::random(128, 64, 1));
    let off = [("ACTIVE", 0), ("MODE_ID", 0), ("connector CRTC_ID", 0)];
    card.commit_with(&framebuffer, &[], &off).unwrap();
    lcd.wait_for_power(Power::Asleep);

    let image = Image::random(128, 64, 2);
    card.fill(&framebuffer, &image);
    card.dirty(&framebuffer, &[]).unwrap();
    card.commit(&framebuffer, &[Clip::new(0, 0, 1, 1)]).unwrap();
    lcd.wait_for_image(&image);
}
