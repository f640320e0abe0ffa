// SPDX-License-Identifier: GPL-2.0

//! libdrm's `modetest` puts its colour bars on the glass, through the legacy and the atomic calls.

use lcd_rig::{Board, Guest, Image, Module, Panel, Process};

/// The SMPTE bars, cut at mid grey. At the top, grey, yellow and cyan are light; in the strip below
/// them, cyan and grey; at the bottom, only the white patch.
fn bars(width: u32, height: u32) -> Image {
    Image::from_fn(width, height, |x, y| {
        let bar = x * 7 / width;
        let is_light = if y < height * 6 / 9 {
            bar < 3
        } else if y < height * 7 / 9 {
            bar == 4 || bar == 6
        } else {
            x * 4 / (width * 5 / 7) == 1
        };
        Image::WHITE * u32::from(is_light)
    })
}

/// The first object under a heading of `modetest`'s listing.
fn first_id(listing: &str, heading: &str) -> u32 {
    let mut section = listing.lines().skip_while(|line| *line != heading);
    let id = section.find_map(|line| line.split('\t').next()?.parse().ok());
    id.unwrap_or_else(|| panic!("nothing under {heading}\n{listing}"))
}

/// Starts `modetest`, which reads its keys from /tmp/keys and reports to /tmp/said.
fn start<'a>(guest: &'a Guest, lcd: &Panel<'_>, options: &str) -> Process<'a> {
    let command = format!("modetest -M {} {options}", lcd.driver);
    eprintln!("{command}");
    guest.write("/tmp/said", "").unwrap();
    guest.spawn(format!("exec {command} <>/tmp/keys 2>/tmp/said"))
}

/// Most of `modetest`'s errors do not change its exit status.
fn assert_no_failure(guest: &Guest) {
    let said = guest.read("/tmp/said").unwrap();
    assert!(!said.contains("failed"), "{said}");
}

fn check(guest: &Guest, lcd: &Panel<'_>) {
    let (width, height) = lcd.card().size();
    let listing = guest.sh(format!("modetest -M {}", lcd.driver));
    let [connector, crtc, plane] =
        ["Connectors:", "CRTCs:", "Planes:"].map(|heading| first_id(&listing, heading));
    let legacy = format!("-s {connector}@{crtc}:{width}x{height}");
    let atomic = format!("-a {legacy} -P {plane}@{crtc}:{width}x{height} -F smpte");
    let empty_fbdev = Image::filled(width, height, Image::BLACK);

    for options in [&legacy, &format!("{legacy}@RG16"), &atomic] {
        lcd.wait_for_image(&empty_fbdev);
        let modetest = start(guest, lcd, options);
        lcd.wait_for_image(&bars(width, height));
        guest.sh("echo >/tmp/keys");
        assert_eq!(modetest.wait().status, 0);
        assert_no_failure(guest);
    }

    for options in [legacy, atomic] {
        let modetest = start(guest, lcd, &format!("{options} -v"));
        guest.poll("the report that follows sixty flips", || {
            assert_no_failure(guest);
            let said = guest.read("/tmp/said").unwrap();
            said.contains("freq: ").then_some(())
        });
        modetest.kill();
        lcd.wait_for_image(&empty_fbdev);
    }
}

#[test]
fn the_bars_are_exact_on_each_graphic_controller() {
    let modules = [
        Module::rx12864a1(),
        Module::pe12864lrf(),
        Module::ge_g12864a(),
    ];
    let guest = Board::stock().modules_apart(modules).boot();
    guest.sh("mkfifo /tmp/keys");
    for index in 0..3 {
        check(&guest, &guest.panel(index));
    }
}
