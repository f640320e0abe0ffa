// SPDX-License-Identifier: GPL-2.0

//! These leave their pictures in Cargo's `target/tmp`.

use std::fs::File;
use std::path::Path;

use lcd_sim::render::{save_png, Image};
use lcd_sim::st7066u::{Bus, Config, Rom};
use lcd_sim::{st7565p, Level, Panel, Pin};

use crate::host::Host;

/// Saves a picture and returns the size that the file claims.
fn save(panel: &dyn Panel, name: &str) -> (u32, u32) {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.png"));
    save_png(panel, &path).unwrap();
    let reader = png::Decoder::new(File::open(path).unwrap()).read_info();
    reader.unwrap().info().size()
}

fn ramp<P: Panel>(mut host: Host<P>) -> Host<P> {
    host.data(&Vec::from_iter(1..=64));
    host
}

#[test]
fn each_module_has_the_size_of_its_viewing_area() {
    let rx = ramp(crate::st7565p::lit(st7565p::Config::rx12864a1(
        st7565p::Bus::Spi,
    )));
    let mut pe = ramp(crate::ssd1805::lit());
    pe.command(&[0xb8, 0x10, 0x00]);
    pe.data(&[1; 27]);
    let ge = ramp(crate::nt7108::lit(crate::nt7108::MODULE));
    let mut rc = crate::st7066u::lit(crate::st7066u::MODULE);
    rc.data(b"21.5\xb2C \x84\x94\x81 \x9b \xde \xc7");
    let modules: [(&dyn Panel, &str, (u32, u32)); 4] = [
        (&rx.lcd, "rx12864a1", (546, 320)),
        (&pe.lcd, "pe12864lrf", (630, 400)),
        (&ge.lcd, "ge-g12864a", (720, 400)),
        (&rc.lcd, "rc1602b", (660, 160)),
    ];
    for (panel, name, tenths_of_mm) in modules {
        let (width, height) = save(panel, name);
        for (pixels, tenths) in [(width, tenths_of_mm.0), (height, tenths_of_mm.1)] {
            assert!(
                pixels.abs_diff(2 * tenths) < tenths / 10,
                "{name}: {pixels}"
            );
        }
    }
}

#[test]
fn a_driven_dot_on_negative_glass_is_bright_only_with_the_backlight() {
    let mut host = ramp(crate::nt7108::lit(crate::nt7108::MODULE));
    let red = |panel: &dyn Panel| {
        let image = Image::of(panel);
        [0, 72 * image.width + 59].map(|n| image.pixels[n][0])
    };
    let [margin, dot] = red(&host.lcd);
    assert!(margin < 60 && dot > 200);
    host.set(&[(Pin::Backlight, Level::Low)], 0);
    assert!(red(&host.lcd)[1] < 60);
}

#[test]
fn only_the_blank_codes_of_a_rom_have_no_dots() {
    for rom in Rom::ALL {
        let mut host = crate::st7066u::lit(Config {
            rom,
            ..Config::generic(20, 4, Bus::Eight)
        });
        for first in [0x10_u8, 0x60, 0xb0] {
            host.data(&Vec::from_iter(first..=first + 79));
            save(&host.lcd, &format!("rom-{rom:?}-{first:02x}"));
            let driven = host.driven();
            for (row, text) in host.lcd.text().iter().enumerate() {
                for (column, character) in text.chars().enumerate() {
                    let inked = driven.iter().any(|(x, y)| (x / 5, y / 8) == (column, row));
                    assert_eq!(inked, character != ' ', "{character:?}");
                }
            }
        }
    }
}
