// SPDX-License-Identifier: GPL-2.0

//! Other glass, other ways up and other wiring, with several panels on each board.

use lcd_rig::{expander_line, Board, Clip, Guest, Image, Module, Panel, Wiring};
use lcd_sim::{nt7108, ssd1805, st7565p, Glass, Level, Nt7108, Pin, Ssd1805, St7565p};

/// Draws noise, then changes part of it, then scrolls it. `turn` gives the glass for an image.
fn draw_and_check(lcd: &Panel, size: (u32, u32), turn: impl Fn(&Image) -> Image) {
    let card = lcd.card();
    assert_eq!(card.size(), size);
    let mut image = Image::random(size.0, size.1, 3);
    let framebuffer = card.show(&image);
    lcd.wait_for_image(&turn(&image));

    let clip = Clip::new(3, 5, 19, 13);
    image.paint(clip, |_, _, old| old ^ Image::WHITE);
    card.fill(&framebuffer, &image);
    card.dirty(&framebuffer, &[clip]).unwrap();
    lcd.wait_for_image(&turn(&image));

    let image = Image::from_fn(size.0, size.1, |x, y| image.get(x, (y + 5) % size.1));
    card.fill(&framebuffer, &image);
    card.dirty(&framebuffer, &[]).unwrap();
    lcd.wait_for_image(&turn(&image));
}

fn check_upright(guest: &Guest, sizes: &[(u32, u32)]) {
    for (index, &size) in sizes.iter().enumerate() {
        draw_and_check(&guest.panel(index), size, Image::clone);
    }
}

fn st7565p_with(glass: Glass) -> Module {
    let config = st7565p::Config {
        glass,
        ..st7565p::Config::rx12864a1(st7565p::Bus::Spi)
    };
    Module::rx12864a1_with(config)
}

fn nt7108_with(config: nt7108::Config) -> Module {
    Module::ge_g12864a().model(move |board| Nt7108::new(config, board))
}

/// Makes a node into generic glass of this size.
fn generic(label: &str, compatible: &str, (width, height): (u32, u32), more: &str) -> String {
    format!(
        "&{label} {{ compatible = \"{compatible}\"; display-width-pixels = <{width}>;
         display-height-pixels = <{height}>; {more} }};"
    )
}

/// Three of these share one SPI bus.
#[test]
fn mixed_panels_are_upright_at_each_rotation() {
    let modules = [
        Module::rx12864a1(),
        Module::pe12864lrf(),
        Module::rx12864a1(),
        Module::ge_g12864a(),
    ];
    let guest = Board::stock()
        .modules_apart(modules)
        .tree("&lcd0 { rotation = <0>; }; &lcd1 { rotation = <90>; };")
        .tree("&lcd2 { rotation = <180>; }; &lcd3 { rotation = <270>; };")
        .boot();

    // Glass that is mounted a quarter turn counter-clockwise has its top right at the top left.
    type Turn = fn(u32, u32) -> (u32, u32);
    let turns: [(_, _, Turn); 4] = [
        ((128, 64), (50, 27), |x, y| (x, y)),
        ((64, 128), (29, 58), |x, y| (y, 127 - x)),
        ((128, 64), (50, 27), |x, y| (127 - x, 63 - y)),
        ((64, 128), (33, 67), |x, y| (63 - y, x)),
    ];
    for (index, (size, size_mm, turn)) in turns.into_iter().enumerate() {
        let lcd = guest.panel(index);
        assert_eq!(lcd.card().info().size_mm, size_mm);
        draw_and_check(&lcd, size, |image| {
            Image::from_fn(128, 64, |x, y| image.get(turn(x, y).0, turn(x, y).1))
        });
    }

    // Each keeps its own picture while the others are drawn on.
    let cards = [0, 1, 2, 3].map(|index| guest.panel(index).card());
    let colours = [Image::WHITE, Image::BLACK, Image::BLACK, Image::WHITE];
    for (card, colour) in cards.iter().zip(colours) {
        card.show(&Image::filled(card.size().0, card.size().1, colour));
    }
    for (index, colour) in colours.into_iter().enumerate() {
        guest
            .panel(index)
            .wait_for_image(&Image::filled(128, 64, colour));
    }
}

#[test]
fn generic_st7565p_glass_of_any_size_and_direction() {
    let short = Glass {
        row_offset: 32,
        com_reversed: true,
        first_seg: 4,
        ..Glass::new(128, 32)
    };
    let wide = Glass {
        seg_reversed: true,
        negative: true,
        ..Glass::new(132, 32)
    };
    let st7565p = "sitronix,st7565p";
    let guest = Board::stock()
        .modules_apart([short, wide, Glass::new(132, 64)].map(st7565p_with))
        .tree(generic(
            "lcd0",
            st7565p,
            (128, 32),
            "contrast = <20>; row-offset = <32>; common-reverse = <1>; column-offset = <4>;",
        ))
        .tree(generic(
            "lcd1",
            st7565p,
            (132, 32),
            "contrast = <20>; segment-reverse = <1>; glass-polarity = \"negative\";",
        ))
        .tree(generic(
            "lcd2",
            st7565p,
            (132, 64),
            "vop-microvolt = <8000000>; width-mm = <48>; height-mm = <24>; spi-cpol; spi-cpha;",
        ))
        .boot();
    check_upright(&guest, &[(128, 32), (132, 32), (132, 64)]);
    assert_eq!(guest.panel(2).card().info().size_mm, (48, 24));
}

#[test]
fn a_modules_orientation_can_be_overridden_without_shifting_the_picture() {
    let mirrored = |first_seg| Glass {
        seg_reversed: true,
        first_seg,
        ..Glass::new(128, 64)
    };
    let config = ssd1805::Config {
        glass: mirrored(0),
        ..ssd1805::Config::pe12864lrf()
    };
    let flipped = "segment-reverse = <1>; common-reverse = <0>;";
    let guest = Board::stock()
        .modules_apart([
            st7565p_with(mirrored(0)),
            st7565p_with(mirrored(4)).unwire(Pin::Reset),
            Module::pe12864lrf().model(move |board| Ssd1805::new(config, board)),
        ])
        .tree(format!("&lcd0 {{ {flipped} }}; &lcd2 {{ {flipped} }};"))
        .tree(format!("&lcd1 {{ {flipped} column-offset = <4>; }};"))
        .boot();
    check_upright(&guest, &[(128, 64); 3]);
}

#[test]
fn nt7108_with_three_chips_low_selects_or_data_on_an_expander() {
    let module = nt7108::Config::ge_g12864a();
    let three = nt7108::Config {
        chips: 3,
        select: Level::Low,
        negative: false,
        ..module
    };
    let upside_down = nt7108::Config {
        top_row_d7: true,
        ..module
    };
    let slow = Wiring::parallel(&[0, 1, 2, 3, 4, 5, 6, 7].map(expander_line), 44)
        .with(Pin::Enable, 45)
        .with(Pin::Cs(0), 46)
        .with(Pin::Cs(1), 47);
    let low_selects = Wiring::parallel(&[5, 6, 12, 13, 16, 19, 20, 21], 24)
        .with(Pin::Enable, 23)
        .with(Pin::Rw, 4)
        .with(Pin::Cs(0), 22)
        .with(Pin::Cs(1), 27)
        .with(Pin::Cs(2), 26);
    let guest = Board::stock()
        .module(nt7108_with(three).rewired("wide", low_selects))
        .module(nt7108_with(upside_down).rewired("slow", slow))
        .tree(generic(
            "wide",
            "neotec,nt7108",
            (192, 64),
            "cs-gpios = <&gpio 22 GPIO_ACTIVE_LOW>, <&gpio 27 GPIO_ACTIVE_LOW>,
                        <&gpio 26 GPIO_ACTIVE_LOW>;",
        ))
        .tree(
            "&i2c1 { #address-cells = <1>; #size-cells = <0>; lcd_expander: gpio@27 {
             compatible = \"nxp,pcf8574\"; reg = <0x27>; gpio-controller; #gpio-cells = <2>; }; };",
        )
        .tree("&slow { neotec,top-row-d7; neotec,serialize-chips; };")
        .boot();
    check_upright(&guest, &[(192, 64), (128, 64)]);
}

/// gpiolib's fast path for arrays takes these for GPIOs 0 to 7.
#[test]
fn data_lines_that_start_at_gpio_0_and_then_skip() {
    let wiring = Wiring::parallel(&[0, 1, 4, 5, 6, 12, 13, 16], 24)
        .with(Pin::Enable, 23)
        .with(Pin::Cs(0), 22)
        .with(Pin::Cs(1), 27);
    let module = Module::ge_g12864a().rewired("lcd", wiring);
    check_upright(&Board::stock().module(module).boot(), &[(128, 64)]);
}

/// An emulated GPIO reads as it was last written, so after a byte with D7 set the chip seems busy
/// for ever. Polling that ends well is in the host tests.
#[test]
fn an_nt7108_that_stays_busy_times_out() {
    let config = nt7108::Config {
        level_shifted: true,
        ..nt7108::Config::ge_g12864a()
    };
    let guest = Board::stock()
        .module(nt7108_with(config).wire(Pin::Rw, 4))
        .tree("&lcd { rw-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>; neotec,level-shifted; };")
        .allow_log("cannot reach the panel")
        .boot();
    let lcd = guest.panel(0);
    guest.poll("retries", || (lcd.counter("errors") > 3).then_some(()));
    assert_eq!(
        guest.expect_log("cannot reach the panel"),
        ["nt7108 ge-g12864a: cannot reach the panel: ETIMEDOUT"]
    );
}

/// The host tests have every row. Here are one of each kind of chip, glass and driver.
#[test]
fn named_modules_need_only_their_wiring() {
    use st7565p::Variant;
    let named = |compatible, variant, glass| {
        let config = st7565p::Config {
            variant,
            glass,
            ..st7565p::Config::rx12864a1(st7565p::Bus::Spi)
        };
        let mut module = Module::rx12864a1_with(config);
        module.compatible = compatible;
        module
    };
    let narrow = Glass {
        first_seg: 30,
        seg_reversed: true,
        ..Glass::new(102, 64)
    };
    let mut positive = nt7108_with(nt7108::Config {
        negative: false,
        ..nt7108::Config::ge_g12864a()
    });
    positive.compatible = "winstar,wg12864a";
    let modules = [
        named("adafruit,lm6059", Variant::St7565p, Glass::OFFSET_128X64),
        named("tg,tg12864r", Variant::Nt7534, Glass::OFFSET_128X64),
        named("electronic-assembly,dogs102", Variant::UC1701, narrow),
        positive,
    ];
    let guest = Board::stock().modules_apart(modules).boot();
    check_upright(&guest, &[(128, 64), (128, 64), (102, 64), (128, 64)]);
    assert!(guest.panel(2).with_model(|chip: &St7565p| chip.steep_slope));

    let (lcd, image) = (guest.panel(0), Image::random(128, 64, 7));
    lcd.set("refresh_ms", 0).unwrap();
    let card = lcd.card();
    let framebuffer = card.show(&image);
    let scrolled = Image::from_fn(128, 64, |x, y| image.get(x, (y + 8) % 64));
    let traffic = lcd.measure(|| {
        card.fill(&framebuffer, &scrolled);
        card.dirty(&framebuffer, &[]).unwrap();
        lcd.wait_for_image(&scrolled);
    });
    assert_eq!(traffic.bytes, 1, "the start line alone");
}
