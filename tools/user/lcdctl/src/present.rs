// SPDX-License-Identifier: GPL-2.0

//! Getting a picture or text on the glass, and keeping it there.

use crate::{
    card::{Busy, Card, Pipe},
    cli::Stay,
    drivers::Glass,
    input::Input,
    output::Size,
    panel::Panel,
    pattern,
    pixels::{store, xrgb8888},
};
use anyhow::{bail, Context, Result};
use image::{imageops, RgbImage};
use std::{fs::File, io::Write, time::Duration};

/// Shows what `draw` makes for the panel's size, for as long as the user asked.
pub fn picture(
    panel: &Panel,
    stay: &Stay,
    draw: impl FnOnce(Size) -> Result<RgbImage>,
) -> Result<()> {
    let mut screen = Screen::open(panel, stay.keep)?;
    // Drawing can take long, so signals are caught only after it.
    let picture = draw(screen.size())?;
    let mut input = Input::without_keys()?;
    screen.show(&picture)?;
    match stay.keep {
        true => Ok(()),
        false => hold(panel, &mut input, stay.seconds),
    }
}

/// Waits for a key, a signal or the end of the time.
pub fn hold(panel: &Panel, input: &mut Input, limit: Option<Duration>) -> Result<()> {
    if input.take_terminal()? {
        eprintln!("Showing on {}. Press a key to end.", panel.device.name);
    }
    input.wait(limit)?;
    Ok(())
}

/// Takes one picture after another.
pub enum Screen<'a> {
    /// Its picture ends when this is dropped.
    Card { pipe: Pipe, rotation: Option<u32> },
    Fbdev {
        panel: &'a Panel<'a>,
        name: &'a str,
        size: Size,
        pitch: usize,
    },
}

impl<'a> Screen<'a> {
    pub fn open(panel: &'a Panel, keep: bool) -> Result<Self> {
        if keep {
            return Self::fbdev(panel);
        }
        let pipe = Card::open(panel.system, panel.require_output()?)?.into_pipe()?;
        // The other drivers turn the picture themselves. An RGB panel leaves that to its clients.
        let node = panel.device.node();
        let node = node.filter(|_| panel.driver.glass == Glass::Colour);
        let rotation = node.and_then(|it| it.cell("rotation"));
        Ok(Self::Card { pipe, rotation })
    }

    fn fbdev(panel: &'a Panel) -> Result<Self> {
        let output = panel.require_output()?;
        // The fbdev of an RGB panel is the display controller's, and other screens may share it.
        let own = panel.driver.glass != Glass::Colour;
        let Some(name) = output.fbdev.as_ref().filter(|_| own) else {
            bail!(
                "--keep needs an fbdev of the panel's own, which {} lacks",
                panel.device.name
            );
        };
        // Under a DRM master, fbdev takes the picture but does not show it.
        match Card::open(panel.system, output) {
            Err(error) if error.is::<Busy>() => return Err(error),
            _ => {}
        }

        let number = |file| {
            let text = (panel.system).read(&format!("/sys/class/graphics/{name}/{file}"))?;
            text.parse::<usize>().ok().filter(|&number| number > 0)
        };
        let (Some(32), Some(pitch), Some(size)) =
            (number("bits_per_pixel"), number("stride"), output.size())
        else {
            bail!("--keep needs /dev/{name} to have 32 bits per pixel");
        };
        Ok(Self::Fbdev {
            panel,
            name,
            size,
            pitch,
        })
    }

    /// Returns the size that pictures must have.
    pub fn size(&self) -> Size {
        match self {
            Self::Card {
                pipe,
                rotation: Some(90 | 270),
            } => (pipe.size().1, pipe.size().0),
            Self::Card { pipe, .. } => pipe.size(),
            Self::Fbdev { size, .. } => *size,
        }
    }

    pub fn show(&mut self, picture: &RgbImage) -> Result<()> {
        match self {
            Self::Card { pipe, rotation } => match rotation {
                Some(90) => pipe.show(&imageops::rotate90(picture)),
                Some(180) => pipe.show(&imageops::rotate180(picture)),
                Some(270) => pipe.show(&imageops::rotate270(picture)),
                _ => pipe.show(picture),
            },
            Self::Fbdev {
                panel,
                name,
                size,
                pitch,
            } => {
                let mut bytes = vec![0; *pitch * size.1 as usize];
                store(picture, &mut bytes, *pitch, xrgb8888);
                write_device(panel, name, &bytes)
            }
        }
    }
}

/// The text device of a character module.
pub struct TextDevice<'a> {
    panel: &'a Panel<'a>,
    name: &'a str,
    /// Its columns and rows.
    pub size: Size,
}

impl<'a> TextDevice<'a> {
    pub fn of(panel: &'a Panel) -> Result<Self> {
        let (Some(name), Some(size)) = (&panel.text_device, panel.characters()) else {
            bail!("{} has no text device", panel.device.name);
        };
        Ok(Self { panel, name, size })
    }

    /// Replaces all the text, in one write so that nothing flickers.
    pub fn show(&self, rows: &[String]) -> Result<()> {
        // UTF-8, the display on, both cursors off, and a clear screen.
        let text = format!("\x1b%G\x1b[LD\x1b[Lc\x1b[Lb\x0c{}", rows.join("\n"));
        write_device(self.panel, self.name, text.as_bytes())
    }

    /// Says so if the text cannot be seen.
    pub fn report_a_cover(&self) {
        if self.panel.output.as_ref().is_some_and(|it| it.is_on()) {
            eprintln!("A DRM client's picture covers the text until that client ends.");
        }
    }
}

/// Writes the pattern of a character module to its text device, and switches its backlight on.
pub fn text_pattern(panel: &Panel) -> Result<()> {
    let device = TextDevice::of(panel)?;
    write_device(panel, device.name, b"\x1b[L+")?;
    device.show(&pattern::rows(device.size))?;
    device.report_a_cover();
    Ok(())
}

fn write_device(panel: &Panel, name: &str, bytes: &[u8]) -> Result<()> {
    let path = format!("/dev/{name}");
    (File::options().write(true).open(panel.system.path(&path)))
        .and_then(|mut file| file.write_all(bytes))
        .with_context(|| format!("cannot write to {path}"))
}
