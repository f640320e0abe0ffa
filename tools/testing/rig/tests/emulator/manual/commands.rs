// SPDX-License-Identifier: GPL-2.0

//! Runs the manual's commands. Each must succeed, and those that promise something must do it.

use lcd_manual::{
    shell::{commands_for, Place},
    Page,
};
use lcd_rig::{Board, Guest, Image, Panel, Process};
use lcd_sim::render;
use std::fs;

pub enum Effect {
    /// The command ends. This gets its output.
    Ends(fn(&Guest, &Panel, &str)),
    /// The command keeps running until it gets a signal.
    Stays(fn(&Panel)),
}
use Effect::{Ends, Stays};

/// Words that pick out commands, and what those do.
type Effects = &'static [(&'static str, Effect)];

pub const ST7565P: Effects = &[
    ("vtcon1/bind", Ends(leaves_the_glass_alone)),
    ("echo 1000 >", Ends(refreshes)),
    ("echo 0 > /sys/bus/", Ends(falls_idle)),
    ("lcdctl doctor", Ends(|_, _, out| has(out, "no errors"))),
    ("lcdctl list", Ends(|_, _, out| has(out, "rx12864a1"))),
    ("lcdctl pattern", Stays(shows_a_border)),
    ("lcdctl tune", Ends(keeps_a_higher_voltage)),
    ("lcdctl show", Stays(|lcd| lcd.wait_for_image(&logo()))),
    ("lcdctl text", Stays(shows_text)),
];

pub const SSD1805: Effects = &[
    (
        "echo antenna",
        Ends(|_, lcd, _| icons(lcd, "antenna signal1 signal2 battery")),
    ),
    (
        "echo +lock",
        Ends(|_, lcd, _| icons(lcd, "antenna signal1 battery lock")),
    ),
    ("echo >", Ends(|_, lcd, _| icons(lcd, ""))),
];

pub const ST7066U: Effects = &[
    ("₧", Ends(|_, lcd, _| top_row(lcd, "°ä ₧¯·┌┐└┘▼▶◀☐━"))),
    (r"'\200'", Ends(|_, lcd, _| top_row(lcd, "Ç"))),
    ("äöü", Ends(|_, lcd, _| top_row(lcd, "21.5°C äöü ñ Ω →"))),
    ("▁▃▅▇", Ends(draws_bars)),
    (
        "[L-",
        Ends(|_, lcd, _| assert!(!lcd.with(|sim| sim.backlight()))),
    ),
    ("[LG0", Ends(draws_a_bell)),
    ("echo raw", Ends(takes_rom_codes)),
];

fn has(output: &str, words: &str) {
    assert!(output.contains(words), "no {words:?} in {output}");
}

fn leaves_the_glass_alone(guest: &Guest, lcd: &Panel, _: &str) {
    lcd.set("refresh_ms", 0).unwrap();
    let traffic = lcd.measure(|| drop(guest.sh("echo unseen >/dev/tty1")));
    assert_eq!(traffic.bytes, 0);
}

fn refreshes(guest: &Guest, lcd: &Panel, _: &str) {
    assert_eq!(lcd.get("refresh_ms"), "1000");
    let all_ram = lcd.traffic().bytes + 1024;
    guest.poll("a round of refresh", || {
        (lcd.traffic().bytes > all_ram).then_some(())
    });
}

fn falls_idle(_: &Guest, lcd: &Panel, _: &str) {
    assert_eq!(lcd.get("refresh_ms"), "0");
    assert_eq!(lcd.measure(|| ()).bytes, 0);
}

fn shows_a_border(lcd: &Panel) {
    lcd.wait_until("a dark border on white", |sim| {
        let picture = sim.picture();
        !picture.get(64, 32) && (0..128).all(|x| picture.get(x, 0) && picture.get(x, 63))
    });
}

fn shows_text(lcd: &Panel) {
    lcd.wait_until("some ink on white", |sim| {
        (100..1000).contains(&sim.picture().count_dark())
    });
}

fn keeps_a_higher_voltage(_: &Guest, lcd: &Panel, output: &str) {
    let millivolts = lcd.with(|sim| sim.drive_mv()).unwrap();
    assert!(millivolts > 9500, "{millivolts} mV");
    has(output, &format!("dtparam=vop_uv={}000", lcd.get("vop_mv")));
}

fn icons(lcd: &Panel, names: &str) {
    assert_eq!(lcd.with(|sim| sim.icons()).join(" "), names);
}

fn top_row(lcd: &Panel, text: &str) {
    lcd.wait_for_text(&[text, ""]);
}

/// The rows of a character cell, with a bit set for each light dot.
fn cell(lcd: &Panel, column: usize, row: usize) -> [u8; 8] {
    let picture = lcd.picture();
    std::array::from_fn(|y| {
        let is_light = |x| !picture.get(5 * column + x, 8 * row + y);
        (0..5).fold(0, |bits, x| (bits << 1) | u8::from(is_light(x)))
    })
}

fn draws_bars(_: &Guest, lcd: &Panel, _: &str) {
    let text = lcd.get("text");
    assert_eq!(text.lines().nth(1).map(str::trim_end), Some("▁▃▅▇ 5 €"));
    for (column, height) in [1, 3, 5, 7].into_iter().enumerate() {
        let bar = std::array::from_fn(|y| if y + height >= 8 { 0x1f } else { 0 });
        assert_eq!(cell(lcd, column, 1), bar);
    }
}

fn draws_a_bell(_: &Guest, lcd: &Panel, _: &str) {
    top_row(lcd, "\u{e000} ring");
    assert_eq!(cell(lcd, 0, 0), [4, 14, 14, 14, 31, 0, 4, 0]);
}

fn takes_rom_codes(guest: &Guest, lcd: &Panel, _: &str) {
    guest.write("/dev/lcd", b"\x0c\xc3\xa4").unwrap();
    top_row(lcd, "◸¢");
}

fn logo() -> Image {
    Image::random(128, 64, 2)
}

/// Adds the files that the commands take for granted. The keys are Up and Enter.
pub fn equip(board: Board) -> Board {
    let logo = logo();
    let pixel = |index: u32| [logo.get(index % 128, index / 128) as u8; 3];
    let png = render::Image {
        width: 128,
        height: 64,
        pixels: (0..128 * 64).map(pixel).collect(),
    };
    let file = tempfile::NamedTempFile::new().unwrap();
    png.save_png(&file).unwrap();
    board
        .file("/root/logo.png", fs::read(&file).unwrap())
        .file("/root/keys", "\x1b[A\n")
        .file("/usr/bin/sudo", "#!/bin/sh\nexec \"$@\"\n")
}

/// The driver that a command is for.
fn driver(page: &Page, command: &str) -> &'static str {
    let is_text = command.split(' ').any(|word| word == "/dev/lcd");
    match if is_text { "rc1602b" } else { page.overlay() } {
        "rx12864a1" => "st7565",
        "pe12864lrf" => "ssd1805",
        "rc1602b" => "st7066u",
        other => panic!("{}: no test runs commands on the {other}", page.path),
    }
}

/// Runs all commands for this panel, in their order on each page.
pub fn run(guest: &Guest, lcd: &Panel, effects: Effects) {
    let mut commands = commands_for(Place::Board);
    commands.retain(|(page, command)| driver(page, command) == lcd.driver);
    for (words, _) in effects {
        let is_used = commands.iter().any(|(_, command)| command.contains(words));
        assert!(is_used, "the manual has no command with `{words}`");
    }

    let mut last_page = "";
    for (page, command) in commands {
        println!("{}: {command}", page.path);
        // Text would stay from the page before.
        if std::mem::replace(&mut last_page, page.name()) != page.name() && lcd.driver == "st7066u"
        {
            guest.write("/dev/lcd", "\x0c").unwrap();
        }
        // Only attributes are written by a relative name.
        let directory = match command.contains(" > ") {
            true => lcd.path(""),
            false => "/root".into(),
        };
        let to_the_end = || guest.sh(format!("cd {directory} && {{ {command}\n}} </root/keys"));
        match effects.iter().find(|(words, _)| command.contains(words)) {
            None => drop(to_the_end()),
            Some((_, Ends(check))) => check(guest, lcd, &to_the_end()),
            Some((_, Stays(check))) => {
                let process = guest.spawn(format!("cd {directory} && exec {command}"));
                check(lcd);
                process.signal(Process::SIGTERM);
                assert_eq!(process.wait().status, 0);
            }
        }
    }
}
