// SPDX-License-Identifier: GPL-2.0

//! Video players.

use crate::debian::Debian;

#[test]
fn mpv() {
    let debian = Debian::boot();
    let mpv = debian.start(
        "mpv --vo=drm --drm-device=/dev/lcd-panel/by-driver/st7565-card \
         --loop-playlist a.png b.png",
    );
    debian.wait_for_both_pictures(&mpv);
    debian.stop(mpv);
}

fn ffmpeg_plays(debian: &Debian, format: &str) {
    let ffmpeg = debian.start(&format!(
        "ffmpeg -re -i video.y4m -s 128x64 -pix_fmt {format} \
         -f fbdev /dev/lcd-panel/by-driver/st7565-fb"
    ));
    debian.wait_for_both_pictures(&ffmpeg);
    debian.stop_and_redraw(ffmpeg);
}

#[test]
fn ffmpeg_with_32_bits() {
    ffmpeg_plays(&Debian::boot(), "bgra");
}

#[test]
fn ffmpeg_with_16_bits() {
    let debian = Debian::boot_with("fbdev-bits-per-pixel = <16>;");
    ffmpeg_plays(&debian, "rgb565le");
}

/// The sinks share a board, because GStreamer's first run loads every plugin that is installed.
#[test]
fn gstreamer_with_kmssink_and_fbdevsink() {
    let debian = Debian::boot();
    let source = "gst-launch-1.0 filesrc location=video.y4m ! decodebin ! videoconvertscale";
    debian.assert_refused(&format!("{source} ! kmssink"), "Could not open DRM module");

    let player = debian.start(&format!(
        "{source} ! kmssink driver-name=st7565 force-modesetting=true"
    ));
    debian.wait_for_both_pictures(&player);
    debian.stop(player);

    let player = debian.start(&format!(
        "{source} ! video/x-raw,width=128,height=64 \
         ! fbdevsink device=/dev/lcd-panel/by-driver/st7565-fb"
    ));
    debian.wait_for_both_pictures(&player);
    debian.stop_and_redraw(player);
}
