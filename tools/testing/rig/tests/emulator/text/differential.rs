// SPDX-License-Identifier: GPL-2.0

//! Linux's `hd44780` and our driver on one board, given the same bytes.
//!
//! `LCD_TEXT_SEEDS=N` tries N streams for each size.

use super::{
    differences::{self, TOO_WIDE},
    display::{generic, size, visible_cursor, Display},
    stream, writer,
};
use fastrand::Rng;
use lcd_rig::{Guest, Module};
use lcd_sim::{
    st7066u::{Bus, Config, Cursor, Rom, Start},
    Panel, Picture, St7066u,
};
use std::{collections::HashSet, env};

const SEEDS: u64 = 4;
const STREAM_BYTES: usize = 2500;
const LONGEST_WRITE: usize = 24;

/// All that a person could see, but for the backlight.
#[derive(Debug, PartialEq)]
struct Glass {
    /// The shapes of some ROM characters are alike in the simulator, so their names count too.
    text: Vec<String>,
    dots: Picture,
    cursor: Option<Cursor>,
    two_lines: bool,
    tall_font: bool,
}

impl Glass {
    fn of(lcd: &Display) -> Self {
        lcd.with_model(|chip: &St7066u| Self {
            text: chip.text(),
            dots: chip.picture(),
            cursor: visible_cursor(chip),
            two_lines: chip.regs.two_lines,
            tall_font: chip.regs.tall_font,
        })
    }
}

/// Boots with the in-tree driver on panel 0 and ours on panel 1. Panel 2 is too wide for ours.
fn boot(glass: Config) -> Guest {
    let for_in_tree = |glass| {
        let start = Start::Cleared;
        generic(Module::rc1602b(), Config { start, ..glass }).lenient()
    };
    let too_wide = Config::generic(TOO_WIDE, 1, Bus::Four);
    let ours = generic(Module::rc1602b(), glass);
    let rom = if glass.rom == Rom::A { "0a" } else { "0b" };
    let guest = writer::board()
        .modules_apart([for_in_tree(glass), ours, for_in_tree(too_wide)])
        .tree(size("lcd0", glass) + &size("lcd1", glass) + &size("lcd2", too_wide))
        .tree(format!(
            r#"&lcd0 {{ compatible = "hit,hd44780"; }};
            &lcd1 {{ sitronix,character-rom = "{rom}"; refresh-ms = <0>; }};
            &lcd2 {{ internal-buffer-width = <{TOO_WIDE}>; }};"#
        ))
        .allow_log("st7066u lcd2: ")
        .no_coldplug()
        .boot();
    guest.sh("modprobe hd44780 && modprobe st7066u");
    guest
}

fn displays(guest: &Guest) -> [Display; 2] {
    let ours = Display::find(guest, 1);
    assert_eq!(ours.node, "/dev/lcd1", "the in-tree driver has /dev/lcd");
    [Display::at(guest, 0, "/dev/lcd"), ours]
}

/// Returns how many different screens were compared.
fn compare_stream(pair: &[Display; 2], glass: &Config, seed: u64, flashes: bool) -> usize {
    let [theirs, ours] = pair;
    let mut dice = Rng::with_seed(seed);
    let stream = stream::generate(&mut dice, glass, STREAM_BYTES, flashes);
    let files = pair.each_ref().map(|lcd| {
        lcd.start_afresh();
        lcd.open()
    });

    let (mut sent, mut screens) = (0, HashSet::new());
    while sent < stream.len() {
        let end = stream.len().min(sent + dice.usize(1..=LONGEST_WRITE));
        for file in &files {
            assert_eq!(file.write(&stream[sent..end]), Ok((end - sent) as u32));
        }
        sent = end;

        let recent = stream[sent.saturating_sub(200)..sent].escape_ascii();
        let place = format!("seed {seed}, in-tree on the left, after ...{recent}");
        let seen = Glass::of(ours);
        assert_eq!(Glass::of(theirs), seen, "{place}");
        screens.insert(seen.dots.ascii());
        if flashes {
            // The two flashes do not end at the same instant.
            let agree = || (theirs.is_lit() == ours.is_lit()).then_some(());
            ours.guest.poll(&format!("the same light: {place}"), agree);
        } else {
            assert_eq!(theirs.is_lit(), ours.is_lit(), "the light: {place}");
        }
    }
    screens.len()
}

fn compare_streams(pair: &[Display; 2], glass: &Config) {
    let count = env::var("LCD_TEXT_SEEDS").map_or(SEEDS, |n| n.parse().expect("a number"));
    for index in 1..=count {
        // A flash hides the backlight's switch for a while, so only the last stream has any.
        let seed = index * 100 + glass.columns as u64;
        let screens = compare_stream(pair, glass, seed, index == count);
        assert!(screens >= 50, "seed {seed} showed only {screens} screens");
    }
}

#[test]
fn a_16x2_matches_the_in_tree_driver_but_for_the_listed_differences() {
    let glass = Config {
        rom: Rom::B,
        ..Config::generic(16, 2, Bus::Four)
    };
    let guest = boot(glass);
    let pair = displays(&guest);
    differences::at_the_start(&pair);
    differences::in_calls(&pair);
    differences::in_streams_on_a_16x2(&pair);
    compare_streams(&pair, &glass);
}

#[test]
fn a_20x4_matches_the_in_tree_driver_but_for_the_listed_differences() {
    let glass = Config::generic(20, 4, Bus::Four);
    let guest = boot(glass);
    let pair = displays(&guest);
    differences::in_streams_on_a_20x4(&pair);
    compare_streams(&pair, &glass);
    differences::in_binding_and_at_the_end(&pair, &Display::at(&guest, 2, "/dev/lcd"));
}
