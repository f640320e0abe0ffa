// SPDX-License-Identifier: GPL-2.0

//! The driver switches the output off while fbdev waits for a vblank.
//!
//! The console's worker waits like that before each update. A wait that is left behind ends after a
//! second, with a WARN.

use super::rack;
use lcd_rig::{Access, Board, File, Guest, Image, IoctlArgument, Loop, Module, Panel, Request};
use std::time::Duration;

const FBIO_WAITFORVSYNC: u32 = 0x4004_4620;
const TIME_OUT: Duration = Duration::from_secs(1);

/// Starts threads that keep waiting for a vblank. They take turns, so their queue outlasts
/// the removal of the fbdev device.
fn keep_waiting<'a>(guest: &'a Guest, lcd: &Panel) -> (Vec<Loop<'a>>, File<'a>) {
    let fbdev = guest.open(rack::fbdev(guest, lcd), Access::ReadWrite);
    let fbdev = fbdev.unwrap();
    let wait = fbdev.ioctl_request(FBIO_WAITFORVSYNC, IoctlArgument::Structure(vec![0; 4]));
    let elapsed = guest.repeat([wait.clone()], 7).unwrap();
    assert!(elapsed >= Duration::from_millis(80), "it did not wait");
    // Once the output is off, the call returns at once.
    let pause = Request::Sleep(Duration::from_millis(250));
    let threads = (0..32).map(|_| guest.start_loop([wait.clone(), pause.clone()]));
    (threads.collect(), fbdev)
}

#[test]
fn no_wait_is_left_behind_by_unbinding() {
    let guest = rack::checked().boot();
    for lcd in &rack::panels(&guest)[..3] {
        let (threads, _fbdev) = keep_waiting(&guest, lcd);
        lcd.unbind().unwrap();
        for thread in threads {
            thread.stop();
        }
        assert_eq!(guest.complaints(), [""; 0], "{}", lcd.driver);
    }
}

#[test]
fn no_wait_is_left_behind_by_power_off() {
    let guest = rack::checked().boot();
    let panels = rack::panels(&guest);
    let _waits = Vec::from_iter(panels[..3].iter().map(|lcd| keep_waiting(&guest, lcd)));

    // A slow line for each device keeps the kernel running until a wait would have timed out.
    guest.sh(
        "dmesg -n 8; echo Y >/sys/module/kernel/parameters/initcall_debug
              echo 50 >/proc/sys/kernel/printk_delay",
    );
    guest.power_off();
    let log = guest.log();
    let last_panel = log.iter().rfind(|line| line.text.contains(" spi0."));
    assert!(log.last().unwrap().since_boot - last_panel.unwrap().since_boot > TIME_OUT);
}

#[test]
fn no_wait_is_left_behind_by_a_client_that_gives_up_being_master() {
    const DROP_MASTER: u32 = 0x641f;
    let guest = Board::stock().module(Module::rx12864a1()).boot();
    let lcd = guest.panel(0);
    let card = lcd.card();
    let framebuffer = card.show(&Image::random(128, 64, 1));
    card.ioctl(DROP_MASTER).unwrap();
    let (threads, _fbdev) = keep_waiting(&guest, &lcd);
    card.remove_framebuffer(&framebuffer).unwrap();
    guest.sleep(2 * TIME_OUT);
    for thread in threads {
        thread.stop();
    }
    assert_eq!(guest.complaints(), [""; 0]);
}
