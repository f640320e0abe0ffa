// SPDX-License-Identifier: GPL-2.0

//! A client's buffer whose exporter will not let the CPU read it.

use lcd_rig::{Board, Clip, Errno, Format, Image, Module};
use std::time::Duration;

#[test]
fn a_frame_that_cannot_be_read_is_reported_and_fetched_again() {
    let board = Board::stock().module(Module::rx12864a1());
    let guest = board.tree("&lcd { refresh-ms = <0>; };").boot();
    guest.set_timeout(Duration::from_secs(30));
    let lcd = guest.panel(0);
    let card = lcd.card();
    let [first, second] = [1, 2].map(|seed| Image::random(128, 64, seed));
    let framebuffer = card.imported_framebuffer(&first, first.layout(Format::Xrgb8888));
    card.set_crtc(&framebuffer).unwrap();
    lcd.wait_for_image(&first);

    guest.sh("modprobe failing-call function=dma_buf_begin_cpu_access");
    card.fill(&framebuffer, &second);
    card.flip(&framebuffer).unwrap();
    guest.expect_log("st7565 spi0.0: cannot read the picture: EIO");
    let hint = [Clip::new(0, 0, 1, 1)];
    assert_eq!(card.dirty(&framebuffer, &hint), Err(Errno::EIO));
    assert!(lcd.counter("errors") >= 2);
    assert_eq!(lcd.picture(), first.picture());

    // The client does nothing more.
    guest.sh("rmmod failing-call");
    lcd.wait_for_image(&second);
    guest.poll("the recovery", || {
        (lcd.counter("recoveries") == 1).then_some(())
    });
}
