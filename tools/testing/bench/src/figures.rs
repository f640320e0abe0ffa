// SPDX-License-Identifier: GPL-2.0

//! The measurements besides the workloads: conversion, a frame's time, and the cost of idling.

use crate::{
    contender::Contender,
    meter::{median, Meter, Reading},
    play::Player,
    workload::Workload,
};
use lcd_rig::{edit::Edit, memory::Memory, Format, Request};
use std::time::Duration;

/// The first is what the peer does too.
const CONVERSIONS: [(&str, Format, &str); 6] = [
    ("XRGB8888", Format::Xrgb8888, "none"),
    ("XRGB8888, ordered dither", Format::Xrgb8888, "ordered"),
    ("XRGB8888, diffusion", Format::Xrgb8888, "diffusion"),
    ("RGB565", Format::Rgb565, "none"),
    ("R8", Format::R8, "none"),
    ("R1", Format::R1, "none"),
];

const DEFAULT_REFRESH_MS: u64 = 5000;
const IDLE_S: u64 = 20;

#[derive(Default)]
pub struct Figures {
    /// The instructions that turn a whole frame into page bytes.
    pub conversions: Vec<(&'static str, u64)>,
    /// The guest's time for sending a whole frame to two chips.
    pub frame_ns: Option<u64>,
    pub idle: Option<Idle>,
}

pub struct Idle {
    pub bytes_per_s: f64,
    pub memory: Memory,
}

/// Returns the median of a figure over whole frames of noise.
fn on_noise(player: &mut Player<'_>, format: Format, figure: fn(&Reading) -> u64) -> u64 {
    let noise = Workload {
        name: String::new(),
        frames: Vec::from_iter((0..=3).map(|count| Edit::Everything.picture(count))),
        hinted: false,
    };
    let samples = player.play(&noise, format);
    let result = median(samples.iter().map(|sample| figure(&sample.reading)));
    assert!(result > 0, "the function that is timed never ran");
    result
}

fn idle(player: &Player<'_>) -> Idle {
    let (guest, panel) = (player.guest, &player.panel);
    let period = |ms: u64| Request::WriteFile(panel.path("refresh_ms"), ms.to_string().into());
    let bytes = {
        // Noise gives two chips no bytes to share, and fills a text panel's glyph RAM.
        let card = panel.card();
        let (width, height) = card.size();
        card.show(&lcd_rig::Image::random(width, height, 1));
        let before = panel.settle();
        let wait = Request::Sleep(Duration::from_secs(IDLE_S));
        let waited = guest.repeat([period(DEFAULT_REFRESH_MS), wait, period(0)], 1);
        waited.expect("running the refresh");
        (panel.traffic() - before).bytes
    };
    Idle {
        bytes_per_s: bytes as f64 / IDLE_S as f64,
        memory: Memory::of(guest, panel),
    }
}

pub fn measure(player: &mut Player<'_>) -> Figures {
    let (contender, guest) = (player.contender, player.guest);
    let mut figures = Figures::default();
    let instructions = |reading: &Reading| reading.timed_instructions;
    match contender {
        Contender::St7565 => {
            player.meter = Meter::timing(guest, "6Canvas4draw$", &[]);
            for (name, format, dither) in CONVERSIONS {
                player.panel.set("dither", dither).expect("setting dither");
                let count = on_noise(player, format, instructions);
                figures.conversions.push((name, count));
            }
        }
        Contender::Ssd130x => {
            // Its conversion and its transposition are inlined here, between the calls to the bus.
            let bus = ["ssd130x_set_page_pos", "regmap_bulk_write"];
            player.meter = Meter::timing(guest, "^ssd130x_primary_plane_atomic_update$", &bus);
            let (name, format, _) = CONVERSIONS[0];
            let count = on_noise(player, format, instructions);
            figures.conversions.push((name, count));
        }
        Contender::Nt7108 | Contender::Agm1264k => {
            let sender = match contender.is_ours() {
                true => "6worker.*4Item3run$",
                false => "^fbtft_update_display$",
            };
            player.meter = Meter::timing(guest, sender, &[]);
            let time = |reading: &Reading| reading.timed_ns;
            figures.frame_ns = Some(on_noise(player, Format::Xrgb8888, time));
        }
        _ => {}
    }
    figures.idle = contender.is_ours().then(|| idle(player));
    figures
}
