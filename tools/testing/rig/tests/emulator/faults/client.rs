// SPDX-License-Identifier: GPL-2.0

//! A program that shows numbered scenes, whichever kind of panel it has.

use lcd_rig::{Access, Card, Clip, File, Format, Framebuffer, Guest, Image, Panel};

enum Output<'a> {
    Picture(Card<'a>, Framebuffer),
    Text(File<'a>),
}

pub struct Client<'a> {
    lcd: &'a Panel<'a>,
    output: Output<'a>,
}

/// Scenes differ in two small places, so that an update has few transfers but more than one run.
pub fn image(scene: u32) -> Image {
    let mut image = Image::random(128, 64, 1);
    for area in [Clip::new(3, 8, 2, 8), Clip::new(100, 40, 2, 8)] {
        image.paint(area, |x, y, _| {
            ((scene >> (x % 2 * 8 + y % 8)) & 1) * Image::WHITE
        });
    }
    image
}

impl<'a> Client<'a> {
    /// Opens the panel, and waits until it shows scene 0.
    pub fn open(guest: &'a Guest, lcd: &'a Panel<'a>) -> Self {
        let output = if lcd.driver == "st7066u" {
            let file = guest.open("/dev/lcd", Access::Write).unwrap();
            // No cursor, the light on, and a glyph of its own.
            file.write("\x1b[Lc\x1b[Lb\x1b[L+\x1b[LG0040e0e0e1f000400;\x0c")
                .unwrap();
            Output::Text(file)
        } else {
            let card = lcd.card();
            let framebuffer = card.framebuffer(&image(0), Format::R1);
            card.set_crtc(&framebuffer).unwrap();
            Output::Picture(card, framebuffer)
        };
        let client = Self { lcd, output };
        client.show(0);
        client
    }

    /// Hands a scene to the driver, which must take it whatever the state of the bus.
    #[track_caller]
    pub fn draw(&self, scene: u32) {
        match &self.output {
            Output::Picture(card, framebuffer) => {
                card.fill(framebuffer, &image(scene));
                card.dirty(framebuffer, &[]).unwrap();
            }
            Output::Text(file) => {
                let text = format!("\x1b[HScene {scene}\nrings \0\x1b[Lk");
                assert_eq!(file.write(&text), Ok(text.len() as u32));
            }
        }
    }

    #[track_caller]
    pub fn wait_for(&self, scene: u32) {
        match self.output {
            Output::Picture(..) => self.lcd.wait_for_image(&image(scene)),
            Output::Text(_) => {
                (self.lcd).wait_for_text(&[&format!("Scene {scene}"), "rings \u{e000}"]);
            }
        }
    }

    #[track_caller]
    pub fn show(&self, scene: u32) {
        self.draw(scene);
        self.wait_for(scene);
    }

    /// Blanks a graphic panel through DPMS, or ends that.
    #[track_caller]
    pub fn blank(&self, blank: bool) {
        let Output::Picture(card, _) = &self.output else {
            panic!("text has no DPMS");
        };
        card.dpms(!blank).unwrap();
    }
}
