// SPDX-License-Identifier: GPL-2.0

//! The vblank timer is stopped and wanted again while another CPU is still in its callback.

use lcd_rig::{Access, Board, CardRequest, Errno, Format, Image, IoctlArgument, Module, Request};
use std::time::Duration;

const WAIT_VBLANK: u32 = 0xc018_643a;
const RELATIVE: u8 = 1;

/// Holds the callback up on CPU 1, before it has taken DRM's locks: a probe there prints a line,
/// which takes half a second.
const STALL: &str = "mount -t tracefs none /sys/kernel/tracing
    cd /sys/kernel/tracing
    echo p:stall drm:drm_handle_vblank >kprobe_events
    echo 'CPU == 1' >events/kprobes/stall/filter
    echo 1 >events/kprobes/stall/enable
    echo 500 >/proc/sys/kernel/printk_delay";

#[test]
fn a_restart_during_the_callback_succeeds_and_locks_nothing_up() {
    // With these, a timer runs on the CPU that set it.
    let board = Board::stock()
        .cpus(2)
        .kernel_arguments("nohz=off tp_printk");
    let guest = board.module(Module::rx12864a1()).boot();
    let lcd = guest.panel(0);
    let card = lcd.card();
    let framebuffer = card.framebuffer(&Image::random(128, 64, 1), Format::R1);
    card.set_crtc(&framebuffer).unwrap();

    let file = guest.open(card.info().path, Access::ReadWrite).unwrap();
    let wait_for = |vblanks: u8| {
        let mut request = vec![0; 24];
        (request[0], request[4]) = (RELATIVE, vblanks);
        file.ioctl_request(WAIT_VBLANK, IoctlArgument::Structure(request))
    };
    let pause = |ms| Request::Sleep(Duration::from_millis(ms));
    // Blanking stops the timer whoever is waiting, and asking for the count starts it again.
    let [blank, unblank] = [false, true].map(|on| card.request(CardRequest::Dpms { on }));
    let restart = [blank, unblank, wait_for(0), pause(100)];

    guest.allow_log("stall: ");
    guest.sh("taskset -p 2 $PPID");
    let on_cpu_1 = guest.start_loop([wait_for(1), pause(170)]);
    guest.sh(format!("taskset -p 1 $PPID; {STALL}"));
    guest.poll("the callback to be held up twice", || {
        guest.repeat(restart.clone(), 10).unwrap();
        let stalls = guest.sh("dmesg | grep -c stall: || true");
        (stalls.parse::<u32>().unwrap() >= 2).then_some(())
    });

    guest.sh("echo 0 >/sys/kernel/tracing/events/kprobes/stall/enable");
    let waits = on_cpu_1.stop().remove(0);
    let while_blanked = |errno: &Errno| *errno == Errno::EINVAL;
    assert!(
        waits.successes > 0 && waits.failures.keys().all(while_blanked),
        "{waits:?}"
    );
    let image = Image::random(128, 64, 2);
    let next = card.framebuffer(&image, Format::R1);
    card.flip(&next).unwrap();
    lcd.wait_for_image(&image);
}
