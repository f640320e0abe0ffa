// SPDX-License-Identifier: GPL-2.0

//! Rules that hold for any stream and any frame.

use crate::{
    display::{Display, Setup},
    pictures::{show, tiled},
};
use lcd_portable::text::{Geometry, Parser, Rom, Screen};
use lcd_sim::Panel;
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

fn stream() -> impl Strategy<Value = Vec<u8>> {
    let text = prop_oneof![
        "[ -~]{1,8}",
        "[\0-\x0f]",
        "[äñΩ→€▁-█čąж-щέがパº日😀\u{301}\u{308}\u{feff}]{1,4}",
        "\x1b\\[L[DCcBbFfNNnlrLRk]",
        "\x1b\\[L([xy][0-9]{1,2}){1,2};",
        "\x1b\\[LG[0-8][0-9a-f]{0,16};",
        "\x1b\\[[0-9;]{0,3}[A-KXdfm]",
        "\x1b%[@G]",
        "\x1b[78c]",
    ];
    let piece = prop_oneof![8 => text.prop_map(String::into_bytes), 1 => vec(any::<u8>(), 1..4)];
    vec(piece, 0..30).prop_map(|pieces| pieces.concat())
}

fn setup() -> impl Strategy<Value = Setup> {
    select(vec![
        Setup::rc1602b(),
        Setup::generic(8, 1).with_rom(Rom::A02),
        Setup::generic(20, 2).with_rom(Rom::Cyrillic),
        Setup::generic(20, 4),
        Setup::generic(40, 2).on(lcd_sim::st7066u::Bus::Eight),
    ])
}

#[test]
fn a_write_can_be_split_at_every_byte() {
    let stream =
        "\u{feff}21°C e\u{301}€😀\r\n\x1b[1;31mΩ\x1b[LG01f11;\0\x1b[Lx9;→\x1b[LC".as_bytes();
    let whole = Display::showing(stream);
    assert!(whole.dump().starts_with("21°C é€? "));
    for split in 0..stream.len() {
        let mut display = Display::showing(&stream[..split]);
        display.write(&stream[split..]);
        assert_eq!(display.lcd().picture(), whole.lcd().picture(), "{split}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(7066),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_glass_does_not_depend_on_syncs_or_repairs(
        setup in setup(),
        stream in stream(),
        length in 1..12usize,
    ) {
        let (mut whole, mut pieces) = (setup.start(), setup.start());
        whole.write(&stream);
        for piece in stream.chunks(length) {
            pieces.write(piece);
            pieces.repair(u32::from(piece[0] % 2));
        }
        prop_assert_eq!(whole.dump(), pieces.dump());
        prop_assert_eq!(whole.lcd().picture(), pieces.lcd().picture());
    }

    #[test]
    fn plain_characters_overwrite_exactly_one_cell_each(text in "[a-zäñΩ→]{0,20}") {
        let mut screen = Screen::new(Geometry::new(16, 1, None).unwrap(), Rom::European);
        Parser::new().feed(&mut screen, format!("{:-<16}\r{text}", "").as_bytes());
        prop_assert_eq!(screen.to_string(), format!("{text:-<16.16}\n"));
    }

    #[test]
    fn frames_with_eight_patterns_are_exact(
        setup in setup(),
        stream in stream(),
        frames in vec((vec(0..1u64 << 40, 8), vec(0..9usize, 80)), 1..4),
    ) {
        let mut display = setup.start();
        display.write(stream);
        for (patterns, cells) in frames {
            let picture = tiled(setup, |cell| patterns.get(cells[cell]).copied().unwrap_or(0));
            show(&mut display, &picture);
            prop_assert_eq!(display.lcd().picture(), picture);
        }
    }

    #[test]
    fn otherwise_each_cell_shows_the_nearest_pattern(cells in vec(0..1u64 << 40, 32)) {
        let setup = Setup::rc1602b();
        let mut display = setup.start();
        let picture = tiled(setup, |cell| cells[cell]);
        show(&mut display, &picture);
        let dots = |code: u8| match code {
            b' ' => 0,
            slot => (display.lcd().glyph(slot.into()).iter().rev())
                .fold(0, |dots, row| (dots << 5) | u64::from(row.reverse_bits() >> 3)),
        };
        let codes = display.lcd().codes().concat();
        let mut exact = 0;
        for (wanted, code) in cells.iter().zip(codes) {
            let error = |code| (dots(code) ^ wanted).count_ones();
            prop_assert_eq!(Some(error(code)), (0..8).chain([b' ']).map(error).min());
            exact += usize::from(error(code) == 0);
        }
        prop_assert!(exact >= 8);
        prop_assert_eq!(show(&mut display, &picture), 0);
    }
}
