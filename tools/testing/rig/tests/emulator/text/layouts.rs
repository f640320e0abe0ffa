// SPDX-License-Identifier: GPL-2.0

//! A split row, and four rows on two chips.

use super::display::{generic, size, Display, FULL_ROW};
use lcd_rig::{Board, Image, Module, Wiring};
use lcd_sim::{
    st7066u::{Bus, Config},
    Pin, St7066u, St7066uPair,
};

#[test]
fn a_split_row_and_the_40x4_overlay_are_one_device_each() {
    let model = |board| St7066uPair::new(Config::generic(40, 4, Bus::Four), board);
    let mut large = Module::rc1602b().wire(Pin::SecondEnable, 5).model(model);
    (large.name, large.device) = ("text40x4", "text40x4".into());
    let glass = Config::split_16x1(Bus::Four);
    let wiring = Wiring::parallel(&[22, 23, 24, 25], 27).with(Pin::Enable, 17);
    let guest = Board::stock()
        .module(large)
        .module(generic(Module::rc1602b(), glass).rewired("split", wiring))
        .tree(size("split", glass) + "&split { sitronix,split-row; };")
        .boot();
    let [large, split] = [0, 1].map(|index| Display::find(&guest, index));

    split.check(FULL_ROW, FULL_ROW);
    assert_eq!(split.get("text"), FULL_ROW);
    let at_0x40 =
        split.with_model(|chip: &St7066u| Vec::from_iter((40..48).map(|n| chip.ddram[n])));
    assert_eq!(at_0x40, b"89abcdef");

    let rows = ["a", "b", "c", "d"].map(|it| format!("{it}{it:.>39}"));
    large.check(rows.join("lost\n"), &rows.join("|"));
    assert_eq!(large.get("text"), rows.join("\n"));

    // Eight patterns on each chip.
    let is_dark = |x, y| x % 5 == y / 16 && y % 8 == x / 5 % 8;
    let image = Image::from_fn(200, 32, |x, y| Image::WHITE * u32::from(!is_dark(x, y)));
    let card = large.card();
    let _framebuffer = card.show(&image);
    large.wait_for_image(&image);
}
