// SPDX-License-Identifier: GPL-2.0

//! Libraries, each under a program from `programs/` that `scripts/testing/build-clients` compiles.

use crate::debian::{assert_documented, Debian};

fn boot_with_program(name: &str) -> Debian {
    let debian = Debian::boot();
    let install = format!("cp /programs/{name} /debian/root/program");
    debian.guest.sh(install);
    debian
}

#[test]
fn sdl1_over_sdl2() {
    let debian = boot_with_program("sdl");
    let program = debian.start("SDL_VIDEODRIVER=kmsdrm SDL_KMSDRM_DEVICE_INDEX=0 ./program");
    debian.wait_for_both_pictures(&program);
    debian.stop(program);
}

#[test]
fn sdl1_of_debian_12() {
    let debian = boot_with_program("sdl");
    let install = "mv /programs/libSDL-1.2.so.0 /debian/usr/lib/aarch64-linux-gnu/";
    debian.guest.sh(install);
    let command = "SDL_FBDEV=/dev/lcd-panel/by-driver/st7565-fb ./program";
    debian.assert_refused(command, "No video mode large enough for 128x64");

    let program = debian.start(&format!("SDL_FB_BROKEN_MODES=1 {command}"));
    debian.wait_for_both_pictures(&program);
    debian.stop(program);
}

fn boot_with_lvgl(backend: &str) -> Debian {
    let call = format!("lv_linux_{backend}_set_file");
    let mut lines = include_str!("programs/lvgl.c").lines();
    assert_documented(lines.find(|line| line.contains(&call)).unwrap());
    boot_with_program(&format!("lvgl-{backend}"))
}

#[test]
fn lvgl_with_drm() {
    let debian = boot_with_lvgl("drm");
    let program = debian.start("./program");
    debian.wait_for_both_pictures(&program);
    debian.stop(program);
}

#[test]
fn lvgl_with_fbdev() {
    let debian = boot_with_lvgl("fbdev");
    let program = debian.start("./program");
    debian.wait_for_both_pictures(&program);
    debian.stop_and_redraw(program);
}
