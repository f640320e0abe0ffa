// SPDX-License-Identifier: GPL-2.0

//! Glass too small for one character of the console, which would draw outside its buffer.

use lcd_rig::{Board, Image, Module};

#[test]
fn the_console_keeps_off_glass_that_is_smaller_than_its_font() {
    let guest = Board::stock()
        .modules_apart([Module::rx12864a1(), Module::rx12864a1()])
        .tree("&lcd0 { display-height-pixels = <4>; }; &lcd1 { display-width-pixels = <4>; };")
        .fbcon()
        .boot();
    guest.sh("seq 100 >/dev/tty1; seq 100 >/dev/tty2");
    assert!(!guest.exists("/dev/fb0"));

    for (index, width, height) in [(0, 128, 4), (1, 4, 64)] {
        let lcd = guest.panel(index);
        let (card, before) = (lcd.card(), lcd.counter("frames"));
        let _framebuffer = card.show(&Image::random(width, height, 1));
        assert!(lcd.counter("frames") > before, "the card must still work");
    }
}
