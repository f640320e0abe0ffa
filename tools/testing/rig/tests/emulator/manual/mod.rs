// SPDX-License-Identifier: GPL-2.0

//! The manual's examples, taken from its pages and run. `lcd_manual` says which is checked where.

mod abi;
mod commands;
mod console;
mod fragments;

use lcd_rig::{Board, Module};

/// Most pages assume the default overlay and nothing else.
#[test]
fn the_examples_for_one_panel() {
    let board = Board::stock().module(Module::rx12864a1());
    let font = "fbcon=font:VGA8x16";
    let guest = commands::equip(console::with(board, font)).boot();
    console::check(&guest, &guest.panel(0), font);
    commands::run(&guest, &guest.panel(0), commands::ST7565P);
}

#[test]
fn the_examples_for_the_other_panels_and_the_abi() {
    let board = console::with(fragments::board(), "fbcon=map:1 fbcon=font:VGA8x8");
    let guest = commands::equip(board).boot();
    let panels = [0, 1, 2, 3].map(|index| guest.panel(index));
    let [st7565p, ssd1805, _, st7066u] = &panels;

    let second = guest.sh("basename $(readlink /sys/class/graphics/fb1/device)");
    let second = panels.iter().find(|panel| panel.device == second).unwrap();
    console::check(&guest, second, "fbcon=font:VGA8x8");

    fragments::check(&guest, st7565p, ssd1805);
    commands::run(&guest, ssd1805, commands::SSD1805);
    // The examples write to /dev/lcd, which goes to whichever display is bound first.
    let displays = [st7066u, &guest.panel(4)];
    displays.iter().for_each(|lcd| lcd.unbind().unwrap());
    displays.iter().for_each(|lcd| lcd.bind().unwrap());
    commands::run(&guest, st7066u, commands::ST7066U);
    abi::check(&guest);
}
