// SPDX-License-Identifier: GPL-2.0

//! How many bytes and transfers each kind of change puts on the wire.

use lcd_rig::{
    edit::{bounding_box, Edit},
    Board, Card, Clip, Format, Framebuffer, Guest, Image, Module, Panel, Traffic,
};
use lcd_sim::{st7565p, Glass, Op};

/// A page of 128 columns with its address, and a new start line.
const ONE_PAGE: Traffic = Traffic {
    bytes: 135,
    transfers: 3,
};

fn without_refresh(labels: &[&str]) -> String {
    let node = |label| format!("&{label} {{ refresh-ms = <0>; }};");
    labels.iter().map(node).collect()
}

#[track_caller]
fn assert_within(sent: Traffic, limit: Traffic, what: &str) {
    let fits = sent.bytes <= limit.bytes && sent.transfers <= limit.transfers;
    assert!(fits, "{what}: {sent:?}, but the limit is {limit:?}");
}

/// Returns what `commit` puts on the wire, once the driver has dealt with its frame.
#[track_caller]
fn cost(guest: &Guest, lcd: &Panel, commit: impl FnOnce()) -> Traffic {
    let (frames, before) = (lcd.counter("frames"), lcd.traffic());
    commit();
    guest.poll("the frame to be taken", || {
        (lcd.counter("frames") > frames).then_some(())
    });
    // Reading an attribute waits for the update that is under way.
    lcd.get("refresh_ms");
    lcd.traffic() - before
}

/// A client with two buffers.
struct Client<'a> {
    guest: &'a Guest,
    lcd: Panel<'a>,
    card: Card<'a>,
    /// The one on show comes first.
    buffers: [Framebuffer; 2],
}

impl<'a> Client<'a> {
    fn new(guest: &'a Guest, index: usize, image: &Image) -> Self {
        let lcd = guest.panel(index);
        let card = lcd.card();
        let buffers = [card.show(image), card.framebuffer(image, Format::Xrgb8888)];
        lcd.settle();
        Self {
            guest,
            lcd,
            card,
            buffers,
        }
    }

    /// Flips to the image, which gives the driver no hint.
    #[track_caller]
    fn flip(&mut self, image: &Image) -> Traffic {
        self.buffers.swap(0, 1);
        self.card.fill(&self.buffers[0], image);
        let flip = || assert!(self.card.flip(&self.buffers[0]).is_ok());
        cost(self.guest, &self.lcd, flip)
    }

    /// Draws in the buffer on show, and says where.
    #[track_caller]
    fn draw(&self, image: &Image, hint: Clip) -> Traffic {
        self.card.fill(&self.buffers[0], image);
        let dirty = || self.card.dirty(&self.buffers[0], &[hint]).unwrap();
        cost(self.guest, &self.lcd, dirty)
    }
}

#[track_caller]
fn assert_counters_match_the_wire(lcd: &Panel) {
    let wire = lcd.settle();
    let counted = ["bytes", "transfers", "errors", "recoveries"].map(|name| lcd.counter(name));
    let expected = [wire.bytes, wire.transfers, 0, 0];
    assert_eq!(counted, expected, "the counters of {}", lcd.driver);
}

/// Prints lines on a console that is already full, and checks the glass against fbdev's picture.
fn scroll_the_console(guest: &Guest, limit: u64) {
    let lcd = guest.panel(0);
    let line = |n: u32| format!("\n{n:2} {:012x}", u64::from(n + 1) * 0x09e3_779b_97f5);
    let screenful = String::from_iter((0..10).map(line));
    guest.write("/dev/tty1", screenful).unwrap();
    let before = lcd.settle();
    // Nine lines take the start line all the way round.
    for n in 10..19 {
        cost(guest, &lcd, || guest.write("/dev/tty1", line(n)).unwrap());
    }
    let bytes = (lcd.settle() - before).bytes;
    assert!((9 * 32..=9 * limit).contains(&bytes), "{bytes} for 9 lines");

    let pixels = guest.read_bytes("/dev/fb0").unwrap();
    let is_light = |x, y| pixels[4 * (128 * y + x) as usize + 1] >= 0x80;
    let shown = Image::from_fn(128, 64, |x, y| Image::WHITE * u32::from(is_light(x, y)));
    lcd.wait_for_image(&shown);
}

fn spi_traffic_is_within_the_limits(module: Module) {
    let board = Board::stock().module(module).fbcon();
    let guest = board.tree(without_refresh(&["lcd"])).boot();
    scroll_the_console(&guest, ONE_PAGE.bytes);

    let mut client = Client::new(&guest, 0, &Edit::Everything.picture(0));
    let (start, mut accounted) = (client.lcd.traffic().bytes, 0);
    for edit in Edit::ALL {
        let [first, second, third] = [0, 1, 2].map(|count| edit.picture(count));
        accounted += client.flip(&first).bytes;

        let sent = client.flip(&second);
        assert_within(sent, edit.limit(), &format!("{edit:?} without a hint"));
        assert_eq!(client.lcd.picture(), second.picture(), "{edit:?}");

        let hint = bounding_box(&second, &third).unwrap_or(Clip::new(8, 8, 40, 40));
        let hinted = client.draw(&third, hint);
        assert_within(hinted, edit.limit(), &format!("{edit:?} with a hint"));
        assert_eq!(client.lcd.picture(), third.picture(), "{edit:?}, hinted");
        accounted += sent.bytes + hinted.bytes;
    }
    let all = client.lcd.settle().bytes - start;
    assert_eq!(all, accounted, "bytes came after their frame was done");
    assert_counters_match_the_wire(&client.lcd);
}

#[test]
fn st7565p_traffic_is_within_the_limits() {
    spi_traffic_is_within_the_limits(Module::rx12864a1());
}

#[test]
fn ssd1805_traffic_is_within_the_limits() {
    spi_traffic_is_within_the_limits(Module::pe12864lrf());
}

/// Each panel's picture moves along its glass's columns, whichever way that is for the client.
#[test]
fn turned_and_short_glass_scrolls_by_its_start_line() {
    let short = st7565p::Config {
        glass: Glass {
            row_offset: 5,
            ..Glass::new(128, 32)
        },
        ..st7565p::Config::rx12864a1(st7565p::Bus::Spi)
    };
    let guest = Board::stock()
        .modules_apart([
            Module::rx12864a1(),
            Module::pe12864lrf(),
            Module::rx12864a1_with(short),
        ])
        .tree(without_refresh(&["lcd0", "lcd1", "lcd2"]))
        .tree("&lcd0 { rotation = <180>; }; &lcd1 { rotation = <90>; };")
        .tree(
            "&lcd2 { compatible = \"sitronix,st7565p\"; contrast = <20>; row-offset = <5>;
             display-width-pixels = <128>; display-height-pixels = <32>; };",
        )
        .boot();

    type ToGlass = fn(u32, u32) -> (u32, u32);
    let panels: [(_, u32, ToGlass); 3] = [
        ((128, 64), 64, |x, y| (127 - x, 63 - y)),
        ((64, 128), 64, |x, y| (127 - y, x)),
        ((128, 32), 32, |x, y| (x, y)),
    ];
    let scroll = Image::random(128, 256, 1);
    for (index, ((width, height), rows, to_glass)) in panels.into_iter().enumerate() {
        let glass = |top| Image::from_fn(128, rows, |x, y| scroll.get(x, top + y));
        let drawn = |top| {
            let glass = glass(top);
            Image::from_fn(width, height, |x, y| {
                glass.get(to_glass(x, y).0, to_glass(x, y).1)
            })
        };
        let mut client = Client::new(&guest, index, &drawn(16));
        // Forwards by pages, back, and then by rows within a page.
        for top in [24, 32, 24, 27, 32] {
            let what = format!("panel {index} at row {top}");
            assert_within(client.flip(&drawn(top)), ONE_PAGE, &what);
            assert_eq!(client.lcd.picture(), glass(top).picture(), "{what}");
        }

        // The refresh must write each line where the scroll has put it.
        let lcd = &client.lcd;
        let before = lcd.with(|sim| sim.counters());
        lcd.set("refresh_ms", 100).unwrap();
        lcd.wait_until("two rounds of the refresh", |sim| {
            (sim.counters() - before).data_bytes > 2 * 9 * 132
        });
        lcd.set("refresh_ms", 0).unwrap();
        let seen = lcd.with(|sim| sim.counters() - before).visible_changes;
        assert_eq!(seen, 0, "the refresh showed on panel {index}");
    }
}

/// The chips that each write since the last call went to, as bits.
fn take_targets(lcd: &Panel) -> Vec<u8> {
    let log = lcd.with(|sim| sim.take_log());
    let writes = log.iter().map(|entry| match entry.op {
        Op::Data(count) => vec![entry.chips; count],
        Op::Command(..) => vec![entry.chips],
        _ => Vec::new(),
    });
    writes.flatten().collect()
}

#[test]
fn nt7108s_take_turns_and_share_equal_bytes() {
    let board = Board::stock().module(Module::ge_g12864a()).fbcon();
    let guest = board.tree(without_refresh(&["lcd"])).boot();
    scroll_the_console(&guest, 1 + 2 * 66);

    let mut client = Client::new(&guest, 0, &Edit::Everything.picture(0));
    let mut show = |image: &Image| {
        take_targets(&client.lcd);
        let strobes = client.flip(image).transfers;
        assert_eq!(client.lcd.picture(), image.picture());
        let targets = take_targets(&client.lcd);
        assert_eq!(targets.len() as u64, strobes);
        targets
    };

    // A write starts a new busy time when its chip has already had one in the present one.
    let targets = show(&Edit::Everything.picture(1));
    let (mut busy_times, mut busy) = (1, 0);
    for &chips in &targets {
        if busy & chips != 0 {
            (busy_times, busy) = (busy_times + 1, 0);
        }
        busy |= chips;
    }
    assert!((1000..=1056).contains(&targets.len()), "{}", targets.len());
    assert!(busy_times <= 528, "noise took {busy_times} busy times");

    let half = Image::random(64, 64, 7);
    let twins = |flip| Image::from_fn(128, 64, |x, y| half.get(x % 64, y) ^ flip);
    show(&twins(0));
    let targets = show(&twins(Image::WHITE));
    let shared = targets.iter().filter(|&&chips| chips == 0b11).count();
    let strobes = targets.len();
    assert!(strobes <= 528 && shared >= 512, "{shared} of {strobes}");

    assert_eq!(show(&twins(Image::WHITE)).len(), 0);
    let mut dotted = twins(Image::WHITE);
    dotted.set(100, 30, dotted.get(100, 30) ^ Image::WHITE);
    let targets = show(&dotted);
    assert!(targets.len() <= 3 && targets.iter().all(|&chips| chips == 0b10));
    assert_counters_match_the_wire(&client.lcd);
}

#[test]
fn a_client_faster_than_the_bus_builds_no_backlog() {
    // At this busy time a frame takes over half a second.
    let guest = Board::stock()
        .module(Module::ge_g12864a())
        .tree("&lcd { refresh-ms = <0>; neotec,busy-time-us = <1000>; };")
        .no_fbdev()
        .boot();
    let Client { lcd, card, .. } = Client::new(&guest, 0, &Edit::Everything.picture(0));
    let images = [1, 2, 3, 4].map(|count| Edit::Everything.picture(count));
    let [ring @ .., last] =
        (images.each_ref()).map(|image| card.framebuffer(image, Format::Xrgb8888));

    let frames = lcd.counter("frames");
    card.flip_flat_out(&ring, 20).unwrap();
    card.flip(&last).unwrap();
    let at_last_flip = lcd.traffic();
    lcd.wait_for_image(&images[3]);

    let after = (lcd.settle() - at_last_flip).bytes;
    assert!(after <= 2 * 1056, "{after} bytes followed the last flip");
    let sent = lcd.counter("frames") - frames;
    assert!(sent <= 30, "{sent} of 61 frames were sent");
}

#[test]
fn rewriting_both_rows_of_text_sends_only_the_new_digit() {
    let board = Board::stock().module(Module::rc1602b());
    let guest = board.tree(without_refresh(&["lcd"])).boot();
    let lcd = guest.panel(0);
    let show = |second: u32| {
        let rows = [&format!("Time    12:34:{second}"), "Temp      21.5 C"];
        let sent = lcd.measure(|| {
            let text = format!("\x1b[H{}\n{}", rows[0], rows[1]);
            guest.write("/dev/lcd", text).unwrap();
        });
        assert_eq!(lcd.text(), rows);
        (sent.bytes, sent.transfers)
    };
    show(56);
    // The totals differ by the four nibbles at the start, each of which the chip takes for a byte.
    let counters = || ["bytes", "transfers"].map(|name| lcd.counter(name));
    let [bytes, strobes] = counters();
    assert_eq!([57, 58, 58].map(show), [(2, 4), (2, 4), (0, 0)]);
    assert_eq!(counters(), [bytes + 4, strobes + 8]);
}
