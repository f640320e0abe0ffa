// SPDX-License-Identifier: GPL-2.0

//! The shipped overlays, and other glass under the generic compatible.

use super::{
    characters,
    display::{generic, size, Display},
    escapes, pictures,
};
use lcd_rig::{Board, Guest, Module, Wiring};
use lcd_sim::{
    st7066u::{Bus, Config, Rom},
    Fault, Pin, Power, Register, St7066u,
};

const FLASH_SECONDS: f64 = 4.0;

fn a_shipped_overlay_works(module: Module) {
    all_of_it_works(&Board::stock().module(module).boot());
}

fn all_of_it_works(guest: &Guest) {
    let lcd = Display::find(guest, 0);
    assert_eq!(lcd.node, "/dev/lcd");
    let start = (lcd.rows(), lcd.power(), lcd.is_lit());
    assert_eq!(start, (String::new(), Power::On, true));

    characters::windows_text_is_explained_once_and_has_a_setting(&lcd);
    characters::check_all(&lcd, Rom::B);
    escapes::check_all(&lcd);
    it_starts_from_half_a_byte(&lcd);
}

#[test]
fn the_4_bit_overlay_works() {
    a_shipped_overlay_works(Module::rc1602b());
}

#[test]
fn the_8_bit_overlay_works() {
    a_shipped_overlay_works(Module::rc1602b_8bit());
}

/// Debian's kernel has no `gpio-pcf857x`, so the one that was built for other tests must go.
#[test]
fn the_pcf8574_overlay_works_with_no_other_module() {
    let board = Board::stock().module(Module::rc1602b_pcf8574());
    let guest = board.no_coldplug().boot();
    guest.sh("rm /lib/modules/*/gpio-pcf857x.ko && coldplug");
    assert!(!guest.exists("/sys/bus/i2c/drivers/pcf857x"));
    all_of_it_works(&guest);
}

/// Leaves the chip waiting for the second half of an instruction, a random one each time.
fn strand(lcd: &Display) {
    if lcd.with_model(|chip: &St7066u| chip.regs.eight_bit) {
        lcd.with(|sim| sim.inject(Fault::register(Register::BusWidth)));
    }
    lcd.with(|sim| sim.inject(Fault::register(Register::NibblePhase)));
    assert!(lcd.with_model(|chip: &St7066u| chip.first_half.is_some()));
}

fn it_starts_from_half_a_byte(lcd: &Display) {
    for round in 0..3 {
        lcd.unbind().unwrap();
        assert_eq!((lcd.power(), lcd.is_lit()), (Power::Off, false));
        strand(lcd);
        lcd.bind().unwrap();
        assert_eq!((&*lcd.rows(), lcd.power()), ("", Power::On));
        lcd.check(format!("bound\n{round}"), &format!("bound|{round}"));
    }

    lcd.set("refresh_ms", 0).unwrap();
    strand(lcd);
    lcd.check("\x1b[LIby\nescape", "by|escape");
}

#[test]
fn three_generic_sizes_share_a_board() {
    let tiny = Config::generic(8, 1, Bus::Four);
    let tall = Config::generic(20, 4, Bus::Eight);
    let wide = Config {
        rom: Rom::B,
        ..Config::generic(40, 2, Bus::Four)
    };
    let fit = |label, config, data: &[u8], [rs, enable, light]: [u8; 3]| {
        let wiring = Wiring::parallel(data, rs).with(Pin::Enable, enable);
        generic(Module::rc1602b(), config).rewired(label, wiring.with(Pin::Backlight, light))
    };
    let guest = Board::stock()
        .module(fit("tiny", tiny, &[4, 5, 6, 7], [8, 9, 10]))
        .module(fit("tall", tall, &Vec::from_iter(16..24), [11, 12, 13]))
        .module(fit("wide", wide, &[24, 25, 26, 27], [34, 35, 36]))
        .tree([size("tiny", tiny), size("tall", tall), size("wide", wide)].concat())
        .tree(
            r#"/ { lamp: lamp { compatible = "gpio-backlight";
                                gpios = <&gpio 13 GPIO_ACTIVE_HIGH>; }; };
            &tiny { sitronix,encoding = "raw"; };
            &tall { /delete-property/ backlight-gpios; backlight = <&lamp>; };
            &wide { sitronix,character-rom = "0b"; };"#,
        )
        .boot();
    let displays = [0, 1, 2].map(|index| Display::find(&guest, index));
    let [tiny, tall, wide] = &displays;

    each_has_its_own_device(&displays);
    every_cell_is_reachable(tiny, 8, 1);
    every_cell_is_reachable(tall, 20, 4);
    every_cell_is_reachable(wide, 40, 2);

    assert_eq!(tiny.get("encoding"), "raw");
    tiny.check("ä~\x1b%Gä", "ﾃ､→ä");
    characters::check_all(tall, Rom::A);
    characters::check_all(wide, Rom::B);
    pictures::the_solid_block_of_rom_0a_is_a_ninth_pattern(tall, 20, 4);
    a_flash_ends_unless_the_light_is_on([tiny, tall], wide);
}

fn each_has_its_own_device(displays: &[Display; 3]) {
    let mut nodes = displays.each_ref().map(|lcd| &*lcd.node);
    nodes.sort_unstable();
    assert_eq!(nodes, ["/dev/lcd", "/dev/lcd1", "/dev/lcd2"]);
    for lcd in displays {
        lcd.write(&lcd.device);
    }
    for lcd in displays {
        assert_eq!(lcd.rows(), lcd.device);
    }

    // A number is free again after unbinding, and the others keep theirs.
    for (index, lcd) in displays.iter().enumerate() {
        lcd.unbind().unwrap();
        assert!(!lcd.guest.exists(&lcd.node));
        lcd.bind().unwrap();
        assert_eq!(Display::find(lcd.guest, index).node, lcd.node);
    }
}

fn every_cell_is_reachable(lcd: &Display, columns: usize, rows: usize) {
    let symbols = Vec::from_iter(('!'..='z').filter(|&symbol| symbol != '\\'));
    let lines = Vec::from_iter(symbols.chunks(columns).take(rows).map(String::from_iter));
    lcd.check(lines.join("lost\n") + "lost", &lines.join("|"));
    assert_eq!(lcd.get("text"), lines.join("\n"));

    let corner = format!("{}{:>columns$}", "|".repeat(rows - 1), "X");
    lcd.check("\x1b[99;99HX", &corner);
}

fn uptime_seconds(guest: &Guest) -> f64 {
    let uptime = guest.read("/proc/uptime").unwrap();
    uptime.split(' ').next().unwrap().parse().unwrap()
}

/// One of those that flash has `backlight-gpios`, and the other `backlight`.
fn a_flash_ends_unless_the_light_is_on(flashing: [&Display; 2], steady: &Display) {
    steady.take_light_changes();
    steady.write("\x1b[L*");

    let starts = flashing.map(|lcd| {
        // Only the flash's own timer is left to end it.
        lcd.set("refresh_ms", 0).unwrap();
        lcd.write("\x1b[L+");
        lcd.take_light_changes();
        lcd.write("\x1b[L-");
        let start = uptime_seconds(lcd.guest);
        lcd.write("\x1b[L*");
        lcd.write("\x1b[L-");
        start
    });
    for (lcd, start) in flashing.into_iter().zip(starts) {
        lcd.wait_until("the flash to end", |sim| !sim.backlight());
        // The clock that is read counts hundredths.
        let lasted = uptime_seconds(lcd.guest) - start + 0.02;
        assert!(lasted >= FLASH_SECONDS, "{}: {lasted} s", lcd.device);
        assert_eq!(lcd.take_light_changes(), [false, true, false]);
    }
    assert!(steady.is_lit() && steady.take_light_changes().is_empty());
}
