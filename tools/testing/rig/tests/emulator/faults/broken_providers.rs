// SPDX-License-Identifier: GPL-2.0

//! Regulators and backlights that fail, or take for ever.

use super::{client::Client, rack, sleep};
use lcd_rig::{Access, Board, Errno, Guest, Module};
use lcd_sim::Fault;
use std::time::Duration;

const PARAMETERS: &str = "/sys/module/faulty_providers/parameters";
const FIONBIO: u32 = 0x5421;

const PROVIDERS: &str = "/ {
    faulty_supply: faulty-supply { compatible = \"test,faulty-regulator\"; regulator-name = \"faulty\"; };
    faulty_light: faulty-light { compatible = \"test,faulty-backlight\"; };
};";

fn boot(board: Board, source: &str) -> Guest {
    let guest = board.tree(PROVIDERS).tree(source).boot();
    guest.set_timeout(Duration::from_secs(30));
    guest
}

fn set(guest: &Guest, name: &str, on: bool) {
    let path = format!("{PARAMETERS}/{name}");
    guest.write(path, if on { "Y" } else { "N" }).unwrap();
}

fn wait_for(guest: &Guest, name: &str, on: bool) {
    guest.poll(&format!("{name} to be {on}"), || {
        (guest.read(format!("{PARAMETERS}/{name}")).unwrap() == "Y")
            .eq(&on)
            .then_some(())
    });
}

/// Takes a panel through a sleep for which the faulty supply cannot be switched off.
fn sleep_with_a_broken_supply(source: &str, is_cached: bool) -> Guest {
    let guest = boot(
        rack::fit(Board::stock(), rack::modules().into_iter().take(1)),
        source,
    );
    {
        let lcd = guest.panel(0);
        let client = Client::open(&guest, &lcd);
        guest.allow_log("faulty: failed to disable");
        set(&guest, "cached", is_cached);
        set(&guest, "broken", true);
        sleep::suspend(&guest);
        guest.expect_log("st7565 spi0.0: cannot reach the panel: EIO");
        set(&guest, "broken", false);
        client.show(1);
        lcd.unbind().unwrap();
    }
    guest
}

#[test]
fn a_supply_that_went_off_although_its_parent_did_not_is_switched_on_again() {
    sleep_with_a_broken_supply("&lcd0_vdd { vin-supply = <&faulty_supply>; };", false);
}

#[test]
fn a_supply_without_a_switch_is_not_released_twice_if_its_parent_fails() {
    sleep_with_a_broken_supply(
        "/ { wire: wire {
             compatible = \"regulator-fixed\"; regulator-name = \"wire\"; vin-supply = <&faulty_supply>;
         }; };
         &lcd0_vdd { regulator-always-on; }; &lcd0 { vdd-supply = <&wire>; };",
        false,
    );
}

#[test]
fn a_supply_that_stayed_on_is_switched_off_the_next_time() {
    let source = "&lcd0_vdd { regulator-always-on; }; &lcd0 { vdd-supply = <&faulty_supply>; };";
    for is_cached in [false, true] {
        wait_for(
            &sleep_with_a_broken_supply(source, is_cached),
            "powered",
            false,
        );
    }
}

#[test]
fn a_failing_backlight_holds_up_neither_repair_nor_blanking() {
    let source = "&lcd { backlight = <&faulty_light>; refresh-ms = <200>; };";
    let guest = boot(Board::stock().module(Module::rx12864a1()), source);
    let lcd = guest.panel(0);
    let client = Client::open(&guest, &lcd);
    set(&guest, "broken", true);
    client.blank(true);
    assert_eq!(lcd.power(), lcd_sim::Power::Asleep);
    guest.expect_log("st7565 spi0.0: cannot switch the backlight: EIO");
    client.blank(false);
    client.show(1);
    lcd.with(|sim| sim.inject(Fault::Ram));
    client.wait_for(1);

    client.blank(true);
    set(&guest, "broken", false);
    wait_for(&guest, "lit", false);
}

/// A udev rule for the new card, or for its fbdev device, may set them.
#[test]
fn the_attributes_are_there_before_the_card() {
    let board = Board::stock().module(Module::rx12864a1());
    let guest = boot(board, "&lcd { backlight = <&faulty_light>; };");
    let lcd = guest.panel(0);
    let listing = format!("ls {}", lcd.path(""));
    let attributes = super::state::attributes(&guest, &lcd);
    lcd.unbind().unwrap();

    // fbdev lights the panel, so this holds probe up just after the card has appeared.
    set(&guest, "stall", true);
    let bind = guest.spawn("echo spi0.0 >/sys/bus/spi/drivers/st7565/bind");
    wait_for(&guest, "stalled", true);
    let files = guest.sh(listing);
    set(&guest, "stall", false);
    assert_eq!(bind.wait().status, 0);
    for name in attributes
        .iter()
        .map(String::as_str)
        .chain(["vop_mv", "drm"])
    {
        assert!(
            files.lines().any(|file| file == name),
            "no {name} in {files}"
        );
    }
}

#[test]
fn a_stuck_text_panel_holds_up_only_those_who_choose_to_wait() {
    let source = "&lcd { /delete-property/ backlight-gpios; backlight = <&faulty_light>; };";
    let guest = boot(Board::stock().module(Module::rc1602b()), source);
    let lcd = guest.panel(0);
    guest.write("/dev/lcd", "\x1b[L-").unwrap();
    set(&guest, "stall", true);
    let stuck = guest.spawn(r"printf '\033[L+one' >/dev/lcd");
    wait_for(&guest, "stalled", true);

    // The kernel opens all misc devices under one lock.
    let file = guest.open("/dev/lcd", Access::Write).unwrap();
    guest.open("/dev/cpu_dma_latency", Access::Write).unwrap();
    file.ioctl_structure(FIONBIO, &[1, 0, 0, 0]).unwrap();
    assert_eq!(file.write(" lost"), Err(Errno::EAGAIN));
    set(&guest, "stall", false);
    assert_eq!(stuck.wait().status, 0);

    // Such a write does not wait for its own text to be sent either.
    guest.write("/dev/lcd", "\x1b[L-").unwrap();
    set(&guest, "stall", true);
    assert_eq!(file.write("\x1b[L+ two"), Ok(8));
    wait_for(&guest, "stalled", true);
    assert_eq!(file.write(" lost"), Err(Errno::EAGAIN));
    set(&guest, "stall", false);
    lcd.wait_for_text(&["one two", ""]);
}
