// SPDX-License-Identifier: GPL-2.0

//! The manual's Python programs, taken from its page.

use crate::{debian::Debian, pictures::pictures};

/// Boots with the program whose first line is `opening` in `show.py`.
fn boot_with_program(opening: &str) -> Debian {
    let mut blocks = lcd_manual::page("clients").blocks.iter();
    let block = blocks.find(|block| block.text.lines().next() == Some(opening));
    let debian = Debian::boot();
    debian.write("show.py", &block.expect(opening).text);
    debian
}

fn leaves_its_picture(opening: &str) {
    let debian = boot_with_program(opening);
    let output = debian.start("python3 show.py").wait();
    assert_eq!(output.status, 0, "{output:?}");
    let lcd = debian.guest.panel(0);
    lcd.settle();
    lcd.wait_for_image(&pictures()[0]);
}

#[test]
fn pillow() {
    leaves_its_picture("from PIL import Image");
}

#[test]
fn luma() {
    leaves_its_picture("from luma.core.device import linux_framebuffer");
}

#[test]
fn pygame() {
    let debian = boot_with_program("import pygame");
    let game = debian.start("SDL_VIDEODRIVER=kmsdrm SDL_KMSDRM_DEVICE_INDEX=0 python3 show.py");
    debian.wait_for_both_pictures(&game);
    debian.stop(game);
}
