// SPDX-License-Identifier: GPL-2.0

//! Junk in attributes, hostile requests to the card, and attributes that race frames.

use super::{rack, state};
use lcd_rig::{
    Access, Card, CardRequest, Clip, Errno, Format, Framebuffer, Guest, Image, Layout, Panel,
    Request,
};
use std::time::Duration;

/// No attribute takes these.
const JUNK: [&[u8]; 9] = [
    b"junk",
    b"1 1",
    b"0xg",
    b"1.5",
    b"1/0",
    b"1\0",
    b"\xff\xfe",
    "\u{ff11}".as_bytes(),
    &[b'x'; 4096],
];

/// No attribute that is a number takes these.
const OUT_OF_RANGE: [&str; 4] = ["-1", "3600001", "4294967296", "99999999999999999999999"];

fn junk_in_attributes(guest: &Guest, lcd: &Panel) {
    let mut writable = 0;
    for name in state::attributes(guest, lcd) {
        let file = match guest.open(lcd.path(&name), Access::Write) {
            Err(Errno::EACCES) => continue,
            file => file.unwrap(),
        };
        writable += 1;
        for junk in JUNK {
            assert_eq!(file.write(junk), Err(Errno::EINVAL), "{name}: {junk:.9?}");
        }
        let error = match lcd.get(&name).parse::<u32>() {
            Ok(_) => Errno::ERANGE,
            Err(_) => Errno::EINVAL,
        };
        for number in OUT_OF_RANGE {
            assert_eq!(file.write(number), Err(error), "{name}: {number}");
        }
    }
    assert!(writable >= 3, "{} has lost attributes", lcd.driver);
}

fn bad_layouts(card: &Card, shown: &Framebuffer) {
    let changes: [fn(&mut Layout); 10] = [
        |layout| layout.width = 0,
        |layout| layout.width = u32::MAX,
        |layout| layout.height = 4096,
        |layout| layout.pitch = 0,
        |layout| layout.pitch -= 1,
        |layout| layout.pitch = 1 << 31,
        |layout| layout.offset = 4096,
        |layout| layout.offset = u32::MAX - 3,
        |layout| layout.fourcc = u32::from_le_bytes(*b"NV12"),
        |layout| layout.modifier = Some((1 << 56) | 1),
    ];
    for change in changes {
        let mut layout = shown.layout;
        change(&mut layout);
        let added = card.add_framebuffer(shown.buffer, layout);
        assert!(
            matches!(added, Err(Errno::EINVAL | Errno::ERANGE)),
            "{layout:?}"
        );
    }
    for (narrower, shorter) in [(1, 0), (0, 1)] {
        let mut layout = shown.layout;
        (layout.width, layout.height) = (layout.width - narrower, layout.height - shorter);
        let small = card.add_framebuffer(shown.buffer, layout).unwrap();
        assert!(card.set_crtc(&small).is_err() && card.flip(&small).is_err());
        assert!(card.commit(&small, &[]).is_err(), "{layout:?}");
    }
    assert!(card.create_dumb(u32::MAX, u32::MAX, 32).is_err());
}

fn bad_rectangles(card: &Card, other: &Framebuffer) {
    let (width, minus_one) = (u64::from(other.layout.width), u64::MAX);
    for properties in [
        &[("SRC_X", 1 << 16)][..],
        &[("SRC_X", u32::MAX.into())],
        &[("SRC_Y", 1)],
        &[("SRC_W", 0)],
        &[("SRC_W", (width << 16) - 1)],
        &[("SRC_H", u32::MAX.into())],
        &[("SRC_W", 8 << 16), ("CRTC_W", 8)],
        &[("CRTC_X", 1)],
        &[("CRTC_Y", minus_one)],
        &[("CRTC_X", i32::MAX as u64)],
        &[("CRTC_X", 5000)],
        &[("CRTC_W", 2 * width)],
        &[("CRTC_H", 0)],
        &[("FB_ID", 0)],
    ] {
        let committed = card.commit_with(other, &[], properties);
        assert!(committed.is_err(), "{properties:?} was taken");
    }
    assert_eq!(card.set_crtc_at(other, 0, 1), Err(Errno::ENOSPC));
}

/// DRM refuses only some of these. None touches the picture.
fn clips_outside(card: &Card, shown: &Framebuffer) {
    let (min, max) = (i32::MIN, i32::MAX);
    for [x1, y1, x2, y2] in [
        [5, 5, 5, 5],
        [9, 9, 2, 2],
        [-9, -9, -1, -1],
        [200, 0, 300, 9],
        [0, 64, 9, 65],
        [1 << 16, 0, (1 << 16) + 9, 9],
        [max, max, min, min],
        [min, min, 0, 0],
    ] {
        let clips = [Clip { x1, y1, x2, y2 }];
        let committed = card.commit(shown, &clips);
        assert!(
            matches!(committed, Ok(()) | Err(Errno::EINVAL)),
            "{clips:?}"
        );
    }
    card.dirty(shown, &[Clip::new(65000, 65000, 500, 500)])
        .unwrap();
    assert_eq!(
        card.dirty(shown, &[Clip::new(0, 0, 1, 1); 257]),
        Err(Errno::EINVAL)
    );
}

/// The vblank timer runs at the mode's rate, so a client that chose it could drown the CPU.
fn bad_modes(guest: &Guest, lcd: &Panel) {
    let (width, height) = lcd.card().size();
    let status = lcd.path("drm/card*/card*/connector_id");
    let connector = guest.sh(format!("cat {status}"));
    for (width, height, hz) in [
        (width, height, 1_000_000),
        (width, height, 1),
        (width + 8, height, 60),
    ] {
        let mode = format!("{0},{0},{0},{0},{1},{1},{1},{1}-{hz}", width, height);
        let output = guest.run(format!("modetest -M {} -s {connector}:{mode}", lcd.driver));
        let refused = output
            .stderr
            .contains("failed to set mode: Invalid argument");
        assert!(refused, "{mode}: {output:?}");
    }
}

/// A picture that the ST7066U can show too: its cells are all dark or all light.
fn blocks(card: &Card, seed: u32) -> Image {
    let (width, height) = card.size();
    Image::from_fn(width, height, |x, y| {
        (x / 5 + y / 8 + seed) % 2 * Image::WHITE
    })
}

fn bad_input_changes_nothing(guest: &Guest, lcd: &Panel) {
    let card = lcd.card();
    let (first, second) = (blocks(&card, 0), blocks(&card, 1));
    let shown = card.show(&first);
    let other = card.framebuffer(&second, Format::Xrgb8888);
    lcd.wait_for_image(&first);

    let before = state::everything(guest, lcd);
    let traffic = lcd.measure(|| {
        junk_in_attributes(guest, lcd);
        bad_layouts(&card, &shown);
        bad_rectangles(&card, &other);
        card.fill(&shown, &second);
        clips_outside(&card, &shown);
    });
    assert_eq!((traffic.bytes, state::everything(guest, lcd)), (0, before));

    // Damage that is too large, or in too many parts, is cut to size.
    card.commit(&shown, &[Clip::new(0, 0, 1 << 20, 1 << 20)])
        .unwrap();
    lcd.wait_for_image(&second);
    card.fill(&shown, &first);
    let dots = Vec::from_iter((0..128 * 64).map(|n| Clip::new(n % 128, n / 128, 1, 1)));
    card.commit(&shown, &dots).unwrap();
    lcd.wait_for_image(&first);

    // The last byte of the picture is the last of the buffer, with nothing aligned.
    for format in Format::ALL {
        let tight = second.layout(format);
        let pitch = tight.pitch + 1;
        let length = pitch * (tight.height - 1) + tight.pitch;
        let size = length.next_multiple_of(4096);
        let layout = Layout {
            pitch,
            offset: size - length,
            ..tight
        };
        let buffer = card.create_dumb(4096, size / 4096, 8).unwrap();
        let edge = card.add_framebuffer(buffer, layout).unwrap();
        let mut data = second.encode(&layout);
        data.truncate(size as usize);
        let (mapping, offset) = (buffer.mapping, 0);
        guest
            .request(Request::Store {
                mapping,
                offset,
                data,
            })
            .unwrap();
        card.commit(&edge, &[]).unwrap();
        lcd.wait_for_image(&second);
        card.commit(&shown, &[]).unwrap();
        lcd.wait_for_image(&first);
    }
}

fn attributes_race_frames(guest: &Guest, lcd: &Panel) {
    let card = lcd.card();
    let images = [0, 1].map(|seed| blocks(&card, seed));
    let ring = images
        .each_ref()
        .map(|image| card.framebuffer(image, Format::R8));
    card.set_crtc(&ring[0]).unwrap();
    let (look, values) = {
        lcd.wait_for_image(&images[0]);
        state::everything(guest, lcd)
    };

    let commit = |framebuffer: &Framebuffer| {
        card.request(CardRequest::Commit {
            framebuffer: framebuffer.id,
            damage: Vec::new(),
            overrides: Vec::new(),
        })
    };
    let blank = [false, true].map(|on| card.request(CardRequest::Dpms { on }));
    let frames = [1, 0, 1, 0].map(|index| commit(&ring[index]));
    let mut loops = vec![guest.start_loop(blank.into_iter().chain(frames))];
    // Each loop ends on the value that it found.
    let present = state::attributes(guest, lcd);
    for (name, value) in [
        ("contrast", "7"),
        ("invert", "1"),
        ("dither", "diffusion"),
        ("refresh_ms", "100"),
        ("bias", "1/7"),
    ] {
        if present.iter().any(|attribute| attribute == name) {
            let write = |value: String| Request::WriteFile(lcd.path(name), value.into());
            let pause = Request::Sleep(Duration::from_millis(15));
            loops.push(guest.start_loop([write(value.into()), pause, write(lcd.get(name))]));
        }
    }
    let start = lcd.counter("frames");
    guest.poll("many frames", || {
        (lcd.counter("frames") > start + 40).then_some(())
    });
    for tally in loops.into_iter().flat_map(|calls| calls.stop()) {
        assert!(tally.failures.is_empty(), "{}: {tally:?}", lcd.driver);
    }
    lcd.settle();
    assert_eq!(state::everything(guest, lcd), (look, values));
}

#[test]
fn hostile_input_and_races_leave_the_picture_alone() {
    let guest = rack::checked().boot();
    for lcd in &rack::panels(&guest) {
        eprintln!("{}", lcd.driver);
        bad_input_changes_nothing(&guest, lcd);
        bad_modes(&guest, lcd);
        attributes_race_frames(&guest, lcd);
    }
}
