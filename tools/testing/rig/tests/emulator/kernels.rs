// SPDX-License-Identifier: GPL-2.0

//! One tour of all four bus-driven drivers on each kind of kernel that boards run.

use crate::faults::{rack, sleep::suspend};
use lcd_rig::{Access, Board, Guest, Image, Kernel, Module, Panel, Wiring};
use lcd_sim::{Pin, Power};

/// Nodes that must be refused. The second needs regulators, which not every kernel has.
const BAD_NODES: &str = r#"/ {
    unwired { compatible = "sitronix,st7066u"; display-width-chars = <16>;
        display-height-chars = <2>; };
    unpowered { compatible = "raystar,rfc350x"; vdd-supply = <0xdead>; };
};"#;

/// The first and the last panel come from the shipped overlays.
fn raspberry_pi(kernel: Kernel) -> Board {
    let spi = Wiring::spi(7, 4).with(Pin::Reset, 5);
    let eight_bits = Wiring::parallel(&[34, 35, 36, 37, 38, 39, 40, 41], 42)
        .with(Pin::Enable, 16)
        .with(Pin::Cs(0), 22)
        .with(Pin::Cs(1), 23)
        .with(Pin::Reset, 27);
    Board::new(kernel)
        .module(Module::rx12864a1())
        .module(Module::pe12864lrf().rewired("second", spi))
        .module(Module::ge_g12864a().rewired("third", eight_bits))
        .module(Module::rc1602b())
}

fn check_pictures(lcd: &Panel) {
    let card = lcd.card();
    for (seed, dither) in [(1, "none"), (2, "ordered"), (3, "diffusion")] {
        let image = Image::random(128, 64, seed);
        let shown = card.show(&image);
        // The redraw that this causes must be over before the flip.
        lcd.set("dither", dither).unwrap();
        card.flip(&shown).unwrap();
        lcd.wait_for_image(&image);
    }
}

fn check_voltage(lcd: &Panel) {
    lcd.set("vop_mv", 9000).unwrap();
    let set: u32 = lcd.get("vop_mv").parse().unwrap();
    assert!(set.abs_diff(9000) < 50, "{set} mV");
    lcd.wait_until("the voltage", |sim| {
        sim.drive_mv().is_some_and(|mv| mv.abs_diff(set) <= 1)
    });
}

fn check_text(guest: &Guest, lcd: &Panel) {
    guest.write("/dev/lcd", "\x0cany kernel\n21°C").unwrap();
    lcd.wait_for_text(&["any kernel", "21°C"]);
    // A picture with too many different cells takes the deepest calls that any driver makes.
    let card = lcd.card();
    card.show(&Image::random(80, 16, 4));
    lcd.wait_until("glyphs", |sim| sim.text()[0].contains('\u{e000}'));
}

fn check_console(guest: &Guest, panels: &[Panel]) {
    let has_it = |lcd: &&Panel| rack::fbdev(guest, lcd) == "/dev/fb0";
    let lcd = panels.iter().find(has_it).unwrap();
    guest.sh(r"printf '\033[2J\033[H\033[1;37m█' >/dev/tty1");
    let size = guest.sh("stty -F /dev/tty1 size");
    let (rows, columns) = size.split_once(' ').unwrap();
    let cell = [(128, columns), (64, rows)].map(|(all, n)| all / n.parse::<u32>().unwrap());
    let block = |x, y| Image::WHITE * u32::from(x < cell[0] && y < cell[1]);
    lcd.wait_for_image(&Image::from_fn(128, 64, block));
}

/// Older kernels leave the pages that were mapped in a state that cannot be freed.
fn check_mapping(guest: &Guest, lcd: &Panel) {
    let fbdev = guest.open(rack::fbdev(guest, lcd), Access::ReadWrite);
    let (fbdev, image) = (fbdev.unwrap(), Image::random(128, 64, 6));
    let mapping = fbdev.map(4 * 128 * 64).unwrap();
    mapping.store(0, image.as_fbdev_bytes()).unwrap();
    lcd.wait_for_image(&image);
}

/// The kernels that are made for Raspberry Pis alone cannot.
fn can_sleep(guest: &Guest) -> bool {
    (guest.read("/sys/power/state")).is_ok_and(|states| states.contains("freeze"))
}

fn check_sleep(guest: &Guest, lcd: &Panel) {
    let (card, image) = (lcd.card(), Image::random(128, 64, 5));
    card.show(&image);
    lcd.wait_for_image(&image);
    lcd.set("refresh_ms", 0).unwrap();
    let traffic = lcd.measure(|| suspend(guest));
    assert!(traffic.bytes >= 1024, "the picture was not sent again");
    lcd.wait_for_image(&image);
}

/// Returns the guest, with the drivers unloaded.
fn tour(board: Board) -> Guest {
    let guest = board.tree(BAD_NODES).fbcon().boot();
    let panels = rack::panels(&guest);
    let (graphic, text) = (&panels[..3], &panels[3]);

    let refusal = guest.expect_log("st7066u unwired: property");
    let expected = "st7066u unwired: property enable-gpios: expected one GPIO";
    assert!(refusal[0].starts_with(expected), "{refusal:?}");
    guest.allow_log("unwired");
    guest.allow_log("unpowered");

    check_console(&guest, graphic);
    graphic.iter().for_each(check_pictures);
    check_mapping(&guest, &panels[1]);
    check_voltage(&panels[0]);
    check_text(&guest, text);
    if can_sleep(&guest) {
        check_sleep(&guest, &panels[0]);
    }

    panels[1].unbind().unwrap();
    panels[1].wait_for_power(Power::Asleep);
    panels[1].bind().unwrap();
    check_pictures(&panels[1]);

    guest.sh("rmmod st7565 ssd1805 nt7108 st7066u panel_st7272a lcd_helper");
    panels[0].wait_for_power(Power::Asleep);
    guest
}

fn assert_has_no_rust(guest: &Guest, machine: &str) {
    assert_eq!(guest.sh("uname -m"), machine);
    let found = guest.run("grep -q ' rust_fmt_argument$' /proc/kallsyms");
    assert_eq!(found.status, 1);
}

#[test]
fn debians_newest() {
    tour(raspberry_pi(Kernel::Stock)).finish();
}

#[test]
fn debians_oldest() {
    let guest = tour(raspberry_pi(Kernel::Lts));
    assert_has_no_rust(&guest, "aarch64");
    assert!(can_sleep(&guest), "the tour has left out suspend");
}

/// The ARMv7 board's programs take the place of the 64-bit ones, the agent among them.
#[test]
fn a_32_bit_system_on_a_64_bit_kernel() {
    let board = raspberry_pi(Kernel::Lts).archive(Kernel::Armv7.root_archive());
    let guest = tour(board);
    let class = guest.sh("od -An -tu1 -j4 -N1 /proc/$PPID/exe");
    assert_eq!(class.trim(), "1", "the agent is no 32-bit program");
}

/// This kernel has no regulators and no driver for the overlay's backlight.
#[test]
fn armv6_on_a_pi_zero() {
    let guest = tour(raspberry_pi(Kernel::Armv6));
    assert_has_no_rust(&guest, "armv6l");
    guest.expect_log("unpowered: property vdd-supply: this kernel lacks CONFIG_REGULATOR");

    let lcd = guest.panel(0);
    assert!(!lcd.with(|sim| sim.backlight()));
    guest.sh("modprobe st7565");
    lcd.wait_until("the backlight", |sim| sim.backlight());
}

#[test]
fn thumb_2() {
    let spi = |first| {
        Wiring::spi_gpio(first, first + 1, first + 2, first + 3).with(Pin::Reset, first + 4)
    };
    let eight_bits = Wiring::parallel(&[10, 11, 12, 13, 14, 15, 16, 17], 18)
        .with(Pin::Enable, 19)
        .with(Pin::Cs(0), 20)
        .with(Pin::Cs(1), 21)
        .with(Pin::Reset, 22);
    let four_bits = Wiring::parallel(&[23, 24, 25, 26], 27).with(Pin::Enable, 28);
    let board = Board::armv7()
        .module(Module::rx12864a1().rewired("first", spi(0)))
        .module(Module::pe12864lrf().rewired("second", spi(5)))
        .module(Module::ge_g12864a().rewired("third", eight_bits))
        .module(Module::rc1602b().rewired("fourth", four_bits));
    assert_has_no_rust(&tour(board), "armv7l");
}
