// SPDX-License-Identifier: GPL-2.0

//! Blanking, system sleep and power-off.

use super::{client::Client, rack, state};
use lcd_rig::{Access, Guest, Panel};
use lcd_sim::{Op, Power};

const FBIOBLANK: u32 = 0x4611;
const BLANK_POWERDOWN: u32 = 4;

/// Suspends every device and resumes it at once: the emulated board has nothing to wake it.
pub fn suspend(guest: &Guest) {
    // QEMU has no PLL for the UART's clock to lock.
    guest.allow_log("uart: couldn't lock PLL");
    guest.sh("echo 0 >/sys/module/suspend/parameters/pm_test_delay
              echo devices >/sys/power/pm_test && echo freeze >/sys/power/state");
}

/// Returns how VDD and the backlight were switched since the last call.
fn take_switching(lcd: &Panel) -> Vec<Op> {
    let log = lcd.with(|sim| sim.take_log());
    let switches = |op: &Op| matches!(op, Op::Vdd(_) | Op::Backlight(_));
    log.iter().map(|entry| entry.op).filter(switches).collect()
}

fn assert_dark(lcd: &Panel) {
    let expected = match lcd.driver {
        "nt7108" => Power::Off,
        _ => Power::Asleep,
    };
    let seen = lcd.with(|sim| (sim.power(), sim.backlight()));
    assert_eq!(seen, (expected, false), "{}", lcd.driver);
}

fn leave_the_defaults(guest: &Guest, lcd: &Panel) {
    let present = state::attributes(guest, lcd);
    for (name, value) in [
        ("contrast", "20"),
        ("bias", "1/7"),
        ("temp_coefficient", "-0.25"),
        ("icons", "key lock"),
        ("encoding", "raw"),
        ("dither", "ordered"),
        ("refresh_ms", "3600000"),
        ("invert", "1"),
    ] {
        if present.iter().any(|attribute| attribute == name) {
            lcd.set(name, value).unwrap();
        }
    }
}

#[test]
fn pictures_and_values_hold_across_sleep_and_blanking() {
    let lit_only_with_a_picture = |sim: &dyn lcd_sim::Panel, _: &_| {
        assert!(!sim.backlight() || sim.power() == Power::On);
    };
    let modules = rack::modules().map(|module| module.observe(lit_only_with_a_picture));
    let guest = rack::fit(rack::debug(), modules).boot();
    let panels = rack::panels(&guest);
    let clients = Vec::from_iter(panels.iter().map(|lcd| Client::open(&guest, lcd)));
    let snapshot = || panels.each_ref().map(|lcd| state::everything(&guest, lcd));
    for lcd in &panels {
        leave_the_defaults(&guest, lcd);
        take_switching(lcd);
    }
    let before = snapshot();

    for _ in 0..3 {
        suspend(&guest);
        assert_eq!(snapshot(), before);
        for lcd in &panels {
            let (light, vdd) = (Op::Backlight, Op::Vdd);
            let expected = [light(false), vdd(false), vdd(true), light(true)];
            assert_eq!(take_switching(lcd), expected, "{}", lcd.driver);
        }
    }

    // A panel that is blanked stays so, and comes back as it was.
    let graphic = &panels[..3];
    clients[..3].iter().for_each(|client| client.blank(true));
    graphic.iter().for_each(assert_dark);
    suspend(&guest);
    graphic.iter().for_each(assert_dark);
    clients[..3].iter().for_each(|client| client.blank(false));
    assert_eq!(snapshot(), before);

    for (lcd, client) in panels.iter().zip(&clients) {
        lcd.set("invert", 0).unwrap();
        client.show(1);
    }

    drop(clients);
    // The console would clear the first fbdev whenever it redraws.
    guest.sh("for console in /sys/class/vtconsole/*; do
                  if grep -q frame $console/name; then echo 0 >$console/bind; fi
              done");
    for lcd in graphic {
        let fbdev = guest.open(rack::fbdev(&guest, lcd), Access::ReadWrite);
        let fbdev = fbdev.unwrap();
        fbdev.write([0xff; 2000]).unwrap();
        lcd.wait_until("fbdev's picture", |sim| {
            sim.picture().count_dark() == 128 * 64 - 500
        });
        let before = state::everything(&guest, lcd);
        fbdev.ioctl(FBIOBLANK, BLANK_POWERDOWN).unwrap();
        assert_dark(lcd);
        fbdev.ioctl(FBIOBLANK, 0).unwrap();
        suspend(&guest);
        assert_eq!(state::everything(&guest, lcd), before);
    }
}

#[test]
fn a_busy_console_survives_unbinding_sleep_and_power_off() {
    let board = rack::checked().fbcon().kernel_arguments("console=tty0");
    let guest = board.boot();
    let panels = rack::panels(&guest);
    guest.spawn("while usleep 20000; do echo $((line += 1)); done >/dev/tty1");
    let wait_for_scrolling = || {
        // The console moves to another panel when its own goes.
        let before = panels.each_ref().map(Panel::picture);
        guest.poll("the console to change", || {
            let changed = |(lcd, before): (&Panel, &_)| lcd.picture() != *before;
            panels.iter().zip(&before).any(changed).then_some(())
        });
    };

    for _ in 0..3 {
        wait_for_scrolling();
        guest.sh(format!("rmmod {0} && modprobe -a {0}", rack::DRIVERS));
        wait_for_scrolling();
        suspend(&guest);
    }
    wait_for_scrolling();

    guest.write("/dev/lcd", "\x1b[L+").unwrap();
    for lcd in &panels {
        take_switching(lcd);
    }
    guest.power_off();
    for lcd in &panels {
        let expected = [Op::Backlight(false), Op::Vdd(false)];
        assert_eq!(take_switching(lcd), expected, "{}", lcd.driver);
    }
}
