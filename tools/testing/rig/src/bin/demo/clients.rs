// SPDX-License-Identifier: GPL-2.0

//! The clients that the demo runs.

use lcd_rig::{tft, Board, Guest, Image, Module, Panel};
use lcd_sim::{render, Power};
use std::time::Duration;

/// A client's name, and the module while that client had it.
pub type Shot = (&'static str, render::Image);

/// Types a few commands at the console, each short enough for 16 columns.
const CONSOLE_SESSION: &str = r##"cd /sys/class/graphics/fb0
    for command in 'uname -sm' 'cat name' 'cat virtual*'; do
        echo "# $command"
        $command
    done >/dev/tty1
    printf '# ' >/dev/tty1"##;

const TEXT: &str = "\x0c21.5°C äöü ñ Ω →\n€4.20 ▁▂▃▄▅▆█ µs";

/// The heights of a bar graph's columns, one a cell.
const BARS: [u32; 16] = [2, 4, 7, 11, 14, 16, 15, 12, 9, 6, 5, 7, 10, 13, 8, 3];

/// Starts a client, waits until it has changed the picture and finished, and takes the picture.
fn shoot<T>(lcd: &Panel<'_>, client: &'static str, start: impl FnOnce() -> T) -> (Shot, T) {
    lcd.settle();
    let before = lcd.picture();
    let running = start();
    lcd.wait_until(client, |sim| {
        sim.power() == Power::On && sim.picture() != before
    });
    lcd.settle();

    let picture = lcd.picture();
    let is_blank = [0, picture.width() * picture.height()].contains(&picture.count_dark());
    assert!(!is_blank, "{client} left the glass of {} blank", lcd.device);
    let image = lcd.with(|sim| render::Image::of(sim));
    ((client, image), running)
}

/// Shows the console, `modetest` and the dashboard.
pub fn graphic(module: Module) -> Vec<Shot> {
    let guest = Board::stock().module(module).fbcon().boot();
    let lcd = guest.panel(0);
    let card = lcd.card().info().path;
    lcd.set("refresh_ms", 0).expect("stopping the refresh");

    let (fbcon, _) = shoot(&lcd, "fbcon", || guest.sh(CONSOLE_SESSION));

    // Its colour bars come out as shades. It keeps them up until its input ends.
    lcd.set("dither", "ordered").expect("choosing a dither");
    let (modetest, process) = shoot(&lcd, "modetest", || {
        guest.spawn(format!("sleep 1000 | modetest -M {} -r", lcd.driver))
    });
    process.kill();

    let (dashboard, ()) = shoot(&lcd, "dashboard", || run_dashboard(&guest, &card));
    vec![fbcon, modetest, dashboard]
}

/// Returns when the dashboard is holding its last frame.
fn run_dashboard(guest: &Guest, card: &str) {
    let options = "--synthetic --interval-ms 0 --frames 130 --hold";
    let process = guest.spawn(format!("lcd-dashboard {options} {card} >/tmp/holding"));
    guest.poll("the dashboard's last frame", || {
        assert_eq!(process.ended(), None, "the dashboard has ended");
        guest.read("/tmp/holding").ok().filter(|s| !s.is_empty())
    });
}

/// Shows UTF-8 text through `/dev/lcd`, and a bar graph through DRM.
pub fn character(module: Module) -> Vec<Shot> {
    let guest = Board::stock().module(module).boot();
    let lcd = guest.panel(0);
    let (width, height) = lcd.card().size();
    lcd.set("refresh_ms", 0).expect("stopping the refresh");

    let (text, ()) = shoot(&lcd, "text", || {
        guest.write("/dev/lcd", TEXT).expect("writing text");
    });

    let cell_width = width / BARS.len() as u32;
    let graph = Image::from_fn(width, height, |x, y| {
        Image::WHITE * u32::from(height - y <= BARS[(x / cell_width) as usize])
    });
    let card = lcd.card();
    let (drm, _) = shoot(&lcd, "drm", || card.show(&graph));
    vec![text, drm]
}

/// Shows the console, `modetest` and the dashboard on the TFT, as the PL111 sends them.
pub fn tft() -> Vec<Shot> {
    let guest = tft::board(tft::Bus::None).fbcon().boot();
    let card = guest.card(tft::DISPLAY_DRIVER).info().path;
    let shoot = |client: &'static str, before: &Image| {
        let mut last = before.clone();
        let screen = guest.poll(client, || {
            guest.sleep(Duration::from_millis(500));
            let earlier = std::mem::replace(&mut last, tft::screen(&guest));
            let is_new = last != *before && last != Image::filled(320, 240, Image::BLACK);
            (is_new && last == earlier).then_some(earlier)
        });
        (client, enlarged(&screen))
    };

    let before = tft::screen(&guest);
    guest.sh(CONSOLE_SESSION);
    let fbcon = shoot("fbcon", &before);

    let console = tft::screen(&guest);
    let process = guest.spawn("sleep 1000 | modetest -M pl111 -r");
    let modetest = shoot("modetest", &console);
    let bars = tft::screen(&guest);
    process.kill();
    // The card is free once the console has it back.
    guest.poll("the console", || {
        (tft::screen(&guest) != bars).then_some(())
    });

    run_dashboard(&guest, &card);
    vec![fbcon, modetest, shoot("dashboard", &console)]
}

fn enlarged(screen: &Image) -> render::Image {
    const SCALE: u32 = 2;
    let (width, height) = (SCALE * screen.width(), SCALE * screen.height());
    let pixel = |n: u32| {
        let [_, rgb @ ..] = screen
            .get(n % width / SCALE, n / width / SCALE)
            .to_be_bytes();
        rgb
    };
    render::Image {
        width: width as usize,
        height: height as usize,
        pixels: (0..width * height).map(pixel).collect(),
    }
}
