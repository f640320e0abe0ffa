// SPDX-License-Identifier: GPL-2.0

//! Other people's programs draw on the glass. `make test-clients` sets these tests up and runs them.
//!
//! A client that can be made to change its picture does so, which tests its way of updating the
//! screen as well as its first mode set.

mod compiled;
mod debian;
mod pictures;
mod python;
mod video;

use debian::{Debian, RESET_CONSOLE};
use lcd_rig::{Access, Process};
use pictures::pictures;

#[test]
fn weston_with_pixman() {
    let (debian, [a, b]) = (Debian::boot(), pictures());
    debian.write(
        "weston.ini",
        "[shell]\n\
         panel-position=none\n\
         background-image=/root/a.png\n\
         background-type=tile\n",
    );
    let command = "seatd-launch -- weston --backend=drm --renderer=pixman \
                   --continue-without-input --config=/root/weston.ini";

    // Our udev rules keep the panel off the desktop's seat.
    debian.assert_refused(command, "no drm device found");

    let weston = debian.start(&format!("{command} --seat=seat-lcd"));
    debian.wait_for_image(&weston, &a);
    let viewer = debian.start("WAYLAND_DISPLAY=wayland-1 mpv --vo=wlshm --fs --pause b.png");
    debian.wait_for_image(&viewer, &b);
    viewer.kill();
    debian.wait_for_image(&weston, &a);
    debian.stop(weston);
}

fn start_xorg<'a>(debian: &'a Debian, driver: &str, option: &str, path: &str) -> Process<'a> {
    let device = format!(
        r#"Section "Device"
            Identifier "lcd"
            Driver "{driver}"
            Option "{option}" "{path}"
        EndSection
        "#
    );
    debian.write("lcd.conf", &device);
    debian.start("Xorg :0 -config /root/lcd.conf -noreset")
}

fn xorg_shows_wallpapers(debian: &Debian, xorg: Process<'_>) {
    debian.wait_for_socket(&xorg, "/tmp/.X11-unix/X0");
    for (name, image) in ["a.png", "b.png"].into_iter().zip(pictures()) {
        let setter = debian.start(&format!("DISPLAY=:0 xwallpaper --center {name}"));
        let output = setter.wait();
        assert_eq!(output.status, 0, "{output:?}\n{:?}", xorg.ended());
        debian.wait_for_image(&xorg, &image);
    }
    debian.stop(xorg);
}

#[test]
fn xorg_with_modesetting() {
    let debian = Debian::boot();
    let card = "/dev/lcd-panel/by-driver/st7565-card";
    xorg_shows_wallpapers(&debian, start_xorg(&debian, "modesetting", "kmsdev", card));
}

#[test]
fn xorg_with_fbdev() {
    let debian = Debian::boot();
    xorg_shows_wallpapers(&debian, start_xorg(&debian, "fbdev", "fbdev", "/dev/fb0"));
}

#[test]
fn sdl2_with_kmsdrm() {
    let debian = Debian::boot();
    let viewer = debian.start(
        "SDL_VIDEODRIVER=kmsdrm SDL_KMSDRM_DEVICE_INDEX=0 \
         /usr/libexec/installed-tests/SDL2_image/showimage a.png",
    );
    debian.wait_for_image(&viewer, &pictures()[0]);
    debian.stop(viewer);
}

#[test]
fn qt_with_linuxfb() {
    let debian = Debian::boot();
    debian.write(
        "slides.qml",
        r#"import QtQuick
        Image {
            property bool first: true
            source: first ? "a.png" : "b.png"
            Timer { interval: 2000; running: true; repeat: true; onTriggered: first = !first }
        }"#,
    );
    let qml = debian.start(
        "QT_QPA_PLATFORM=linuxfb:fb=/dev/lcd-panel/by-driver/st7565-fb \
         QT_QUICK_BACKEND=software qml6 slides.qml",
    );
    debian.wait_for_both_pictures(&qml);

    // A signal makes Qt exit with the terminal still in graphics mode.
    const KDSETMODE: u32 = 0x4b3a;
    const KD_TEXT: u32 = 0;
    qml.signal(Process::SIGTERM);
    qml.wait();
    let terminal = debian.guest.open("/dev/tty1", Access::ReadWrite).unwrap();
    terminal.ioctl(KDSETMODE, KD_TEXT).unwrap();
    debian.wait_for_console();
}

#[test]
fn fbi() {
    let (debian, [a, b]) = (Debian::boot(), pictures());
    let fbi =
        debian.start("fbi -d /dev/lcd-panel/by-driver/st7565-fb -T 1 --noverbose a.png b.png");
    debian.wait_for_image(&fbi, &a);
    debian.press(b'j');
    debian.wait_for_image(&fbi, &b);
    // It has printed the name of its device there.
    debian.guest.sh(RESET_CONSOLE);
    debian.press(b'q');
    debian.wait_for_console();
}
