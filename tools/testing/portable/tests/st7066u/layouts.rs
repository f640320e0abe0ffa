// SPDX-License-Identifier: GPL-2.0

//! Glass whose rows are not the chip's lines: a split row, and four rows on two chips.

use crate::{
    display::{Display, Setup},
    pictures::{frame, tiled},
    traffic::BUSES,
};
use lcd_portable::{
    surface::Surface,
    text::{Geometry, Layout},
};
use lcd_sim::{
    st7066u::{Bus, Config},
    Panel, St7066uPair,
};

fn split() -> Setup {
    let mut setup = Setup::generic(16, 1);
    (setup.module, setup.properties.layout) = (Config::split_16x1(Bus::Four), Layout::SplitRow);
    setup
}

fn pair(bus: Bus) -> (Setup, Display<St7066uPair>) {
    let mut setup = Setup::generic(40, 4).on(bus);
    setup.properties.layout = Layout::TwoChips;
    (
        setup,
        setup.wire_to(St7066uPair::new(setup.module, setup.board)),
    )
}

#[test]
fn the_right_half_of_a_split_row_is_at_0x40() {
    let mut display = split().start();
    display.write("0123456789abcdef");
    assert_eq!(display.rows(), ["0123456789abcdef"]);
    assert_eq!(display.dump(), "0123456789abcdef\n");
    let second_line = Vec::from_iter((40..48).map(|position| display.lcd().ddram[position]));
    assert_eq!(second_line, b"89abcdef");
}

#[test]
fn a_split_row_acts_as_a_plain_one() {
    let (mut split, mut plain) = (split().start(), Setup::generic(16, 1).start());
    let steps = [
        "0123456 €▄bcdef",
        "\x1b[LC\x1b[Lx7;",
        "\x1b[Lr",
        "\x1b[LL",
        "\x1b[LR\x1b[LR",
    ];
    for step in steps
        .into_iter()
        .chain(["\x1b[Lx30;", "\x1b[Lx2y1;lost", "\n", "\x1b[LIx"])
    {
        split.write(step);
        plain.write(step);
        assert_eq!(split.lcd().picture(), plain.lcd().picture(), "{step:?}");
        assert_eq!(split.lcd().cursor(), plain.lcd().cursor(), "{step:?}");
    }
    split.write("\x0c\x1b[Ln\x1b[LF0123456789abcde€");
    assert_eq!(split.dump(), "0123456789abcde€\n");
    assert!(split.rows()[0].starts_with("0123456789abcde"));

    let picture = tiled(self::split(), |cell| 1 << (cell % 7));
    split.controller.set_frame(Some(&frame(&picture)));
    split.sync();
    assert_eq!(split.lcd().picture(), picture);
}

#[test]
fn two_chips_are_one_screen_with_one_cursor() {
    for bus in BUSES {
        let (_, mut display) = pair(bus);
        let rows = ["a", "b", "c", "d"].map(|it| format!("{it}{it:.>39}"));
        display.write(rows.join("lost\n"));
        assert_eq!(display.rows(), rows);
        assert_eq!(display.dump(), rows.join("\n") + "\n");
        assert_eq!(display.write("\x1b[3;9HX"), 2);

        for row in [0, 3, 1, 2] {
            display.write(format!("\x1b[LC\x1b[Lx39y{row};"));
            let lcd = display.lcd();
            let shown = lcd.chips().each_ref().map(|chip| {
                (chip.cursor().filter(|it| it.underline)).map(|it| (it.column, it.row))
            });
            assert_eq!(
                (shown[row / 2], shown[1 - row / 2]),
                (Some((39, row % 2)), None)
            );
        }
    }
}

#[test]
fn each_of_two_chips_has_eight_glyphs_and_both_have_the_users() {
    let (setup, mut display) = pair(Bus::Four);
    display.write("▁▂▃▄▅▆▇▀\n\n▖▗▘▙▚▛▜▝");
    assert!(display.dump().contains("▁▂▃▄▅▆▇▀") && display.dump().contains("▖▗▘▙▚▛▜▝"));
    display.write("\x1b[LG30102030405060708;");
    for chip in display.lcd().chips() {
        assert_eq!(chip.glyph(3), [1, 2, 3, 4, 5, 6, 7, 8]);
    }

    let picture = tiled(setup, |cell| 1 << (cell % 8 + cell / 80 * 8));
    display.controller.set_frame(Some(&frame(&picture)));
    display.sync();
    assert_eq!(display.lcd().picture(), picture);
}

#[test]
fn both_chips_heal() {
    let (_, mut display) = pair(Bus::Four);
    display.write("one €\ntwo\nthree ▄\nfour");
    let healthy = display.lcd().picture();
    let before = display.lcd().counters();
    display.repair_rounds(1);
    display.lcd().assert_clean();
    assert_eq!((display.lcd().counters() - before).visible_changes, 0);
    let faults = display.lcd().faults();
    for fault in faults {
        display.lcd().inject(fault);
        display.repair_rounds(2);
        assert_eq!(display.lcd().picture(), healthy, "{fault:?}");
    }
}

#[test]
fn a_layout_that_the_size_cannot_have_is_named() {
    for (columns, rows, layout, name) in [
        (16, 2, Layout::SplitRow, "sitronix,split-row"),
        (15, 1, Layout::SplitRow, "sitronix,split-row"),
        (40, 2, Layout::TwoChips, "enable-gpios"),
        (41, 4, Layout::TwoChips, "display-width-chars"),
    ] {
        let error = Geometry::with_layout(columns, rows, None, layout).unwrap_err();
        assert_eq!(error.name, name);
    }
}
