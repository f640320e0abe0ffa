// SPDX-License-Identifier: GPL-2.0

//! The rig itself, tried on the kernel's own drivers so that none of ours is involved.

use lcd_rig::{
    failure_folder, Access, Board, Change, Clip, Errno, Format, Guest, Image, Kernel, Layout,
    Module, Request, SpiByte, Traffic, Wiring,
};
use lcd_sim::Pin;
use std::panic::{catch_unwind, AssertUnwindSafe};

/// Makes a node into an SH1106, which has the page and column commands of the ST7565P.
fn as_sh1106(label: &str) -> String {
    format!(
        "&{label} {{ compatible = \"sinowealth,sh1106\"; solomon,width = <128>;
         solomon,height = <64>; solomon,page-offset = <0>; }};"
    )
}

const AS_HD44780: &str = "&lcd { compatible = \"hit,hd44780\";
    display-width-chars = <16>; display-height-chars = <2>; };";

/// Returns the message with which `action` fails.
fn failure(action: impl FnOnce()) -> String {
    let panic = catch_unwind(AssertUnwindSafe(action)).expect_err("it should have failed");
    // This failure was wanted, so nobody needs what it has left.
    std::fs::remove_dir_all(failure_folder()).unwrap();
    *panic.downcast().expect("the message is formatted")
}

/// The data bytes of a whole frame on a page-mode OLED, where white is a set bit.
fn pages(image: &Image) -> Vec<SpiByte> {
    let bit = |x, y| (image.get(x, y) & 1) as u8;
    let byte = |page, x| (0..8).fold(0, |byte, row| byte | (bit(x, 8 * page + row) << row));
    Vec::from_iter((0..1024).map(|n| SpiByte::Data(byte(n / 128, n % 128))))
}

fn take_data(guest: &Guest) -> Vec<SpiByte> {
    let mut bytes = guest.panel(0).take_spi_bytes();
    bytes.retain(|byte| matches!(byte, SpiByte::Data(_)));
    bytes
}

#[test]
fn the_agent_runs_commands_and_an_unexpected_warning_fails_the_test() {
    let guest = Board::stock().file("/bin/greet", "echo hello").boot();
    assert_eq!(guest.sh("greet"), "hello");
    let output = guest.run("echo out; echo err >&2; exit 3");
    let seen = (output.status, &*output.stdout, &*output.stderr);
    assert_eq!(seen, (3, "out\n", "err\n"));
    assert_eq!(guest.spawn("sleep 1000").kill().status, 128 + 9);
    assert!(guest.monitor("info status").contains("running"));

    let every_byte: Vec<u8> = (0..20_000).map(|_| fastrand::u8(..)).collect();
    guest.write("/tmp/data", &every_byte).unwrap();
    assert_eq!(guest.read_bytes("/tmp/data").unwrap(), every_byte);
    assert_eq!(guest.read("/tmp/nothing"), Err(Errno::ENOENT));
    assert_eq!(guest.write("/dev/full", "x"), Err(Errno::ENOSPC));

    let reads = ["/tmp/data", "/tmp/nothing"].map(|path| Request::ReadFile(path.into()));
    let tallies = guest.start_loop(reads).stop();
    assert!(tallies[0].successes > 0);
    assert_eq!(tallies[1].failures[&Errno::ENOENT], tallies[0].successes);

    guest.write("/dev/kmsg", "<5>a notice\n").unwrap();
    guest.write("/dev/kmsg", "<3>an expected error\n").unwrap();
    assert_eq!(guest.expect_log("expected error"), ["an expected error"]);
    assert_eq!(guest.complaints(), [""; 0]);

    guest.write("/dev/kmsg", "<4>a surprise\n").unwrap();
    guest
        .write("/dev/kmsg", "<6>BUG: expected error\n")
        .unwrap();
    assert_eq!(
        failure(|| drop(guest)),
        "the run was not clean:\nkernel: a surprise\nkernel: BUG: expected error"
    );
}

#[test]
fn a_kernel_panic_fails_the_test_at_once() {
    let guest = Board::stock().no_coldplug().boot();
    let message = failure(move || drop(guest.run("echo c >/proc/sysrq-trigger")));
    assert!(message.ends_with("the kernel panicked"), "{message}");
}

fn spi_traffic_is_decoded_and_counted(kernel: Kernel) {
    let beside = Module::rx12864a1().rewired("beside", Wiring::spi(7, 23).with(Pin::Reset, 22));
    let banged = Wiring::spi_gpio(5, 6, 12, 13).with(Pin::Reset, 16);
    let guest = Board::new(kernel)
        .module(Module::rx12864a1().lenient())
        .module(beside.lenient())
        .module(Module::rx12864a1().rewired("banged", banged).lenient())
        .tree(["lcd", "beside", "banged"].map(as_sh1106).concat())
        .allow_log("using dummy regulator")
        .boot();
    let [lcd, beside, banged] = [0, 1, 2].map(|index| guest.panel(index));
    let whole_frame = Traffic {
        bytes: 1048,
        transfers: 32,
    };

    let card = lcd.card();
    assert_eq!((card.size(), &*card.info().driver), ((128, 64), "ssd130x"));
    let images = [1, 2, 3].map(|seed| Image::random(128, 64, seed));
    let first = card.show(&images[0]);
    let padded = Layout {
        pitch: 520,
        ..images[1].layout(Format::Xrgb8888)
    };
    let mut others = vec![card.framebuffer_with(&images[1], padded)];
    // Without this function, the driver warns when it imports a buffer.
    let search = guest.run("grep -q drm_gem_shmem_prime_import_no_map /proc/kallsyms");
    if search.status == 0 {
        others.push(card.imported_framebuffer(&images[2], padded));
    }
    for (framebuffer, image) in others.iter().zip(&images[1..]) {
        lcd.settle();
        take_data(&guest);
        let flip = || assert!(card.flip(framebuffer).is_ok());
        assert_eq!(lcd.measure(flip), whole_frame);
        assert_eq!(take_data(&guest), pages(image));
    }

    // This driver sends before the call returns, so no waiting shows that replies keep their order.
    card.commit(&first, &[]).unwrap();
    let (before, before_beside) = (lcd.traffic(), beside.traffic());
    card.dirty(&first, &[Clip::new(5, 9, 1, 1)]).unwrap();
    card.commit(&first, &[Clip::new(20, 6, 10, 14)]).unwrap();
    let sent = lcd.traffic() - before;
    assert_eq!((sent.bytes, sent.transfers), (4 + 39, 4 + 12));
    assert_eq!(beside.traffic(), before_beside);

    for other in [&beside, &banged] {
        let card = other.card();
        let framebuffer = card.show(&images[0]);
        let redraw = || card.dirty(&framebuffer, &[]).unwrap();
        assert_eq!(other.measure(redraw), whole_frame);
    }

    drop(card);
    let fbdev = guest.sh(format!("ls {}", lcd.path("graphics")));
    let fbdev = guest.open(format!("/dev/{fbdev}"), Access::ReadWrite);
    let pixels = images[1].encode(&images[1].layout(Format::Xrgb8888));
    let mapping = fbdev.unwrap().map(pixels.len() as u32).unwrap();
    lcd.settle();
    take_data(&guest);
    mapping.store(0, pixels).unwrap();
    lcd.settle();
    assert!(take_data(&guest).ends_with(&pages(&images[1])));
}

#[test]
fn spi_traffic_is_decoded_and_counted_on_the_stock_kernel() {
    spi_traffic_is_decoded_and_counted(Kernel::Stock);
}

#[test]
fn gpio_traffic_is_decoded_up_to_power_off() {
    let module = Module::rc1602b().lenient();
    let guest = Board::stock().module(module).tree(AS_HD44780).boot();
    let lcd = guest.panel(0);
    guest.write("/dev/lcd", "\x1b[L-\x0cHello\nworld").unwrap();
    assert_eq!(lcd.text(), ["Hello           ", "world           "]);

    guest.take_changes();
    guest.write("/dev/lcd", "\x1b[L+\x1b[L-").unwrap();
    let backlight = [true, false].map(|level| Change {
        line: 12,
        level: Some(level),
    });
    assert_eq!(guest.take_changes(), backlight);
    assert_eq!(guest.levels().get(4), None);

    guest.power_off();
    lcd.wait_for_text(&["System Halted.", ""]);
}

#[test]
fn an_expander_on_i2c_is_decoded() {
    let module = Module::rc1602b_on_gpio_expander().lenient();
    let guest = Board::stock().module(module).tree(AS_HD44780).boot();
    guest.poll("/dev/lcd", || guest.write("/dev/lcd", "\x0cOver I2C").ok());
    guest.panel(0).wait_for_text(&["Over I2C", ""]);
}

#[test]
fn a_violation_fails_the_test() {
    let board = Board::stock().module(Module::rx12864a1());
    let board = board.allow_log("using dummy regulator");
    let guest = board.tree(as_sh1106("lcd")).boot();
    guest.panel(0).card().show(&Image::random(128, 64, 1));
    let message = failure(|| guest.finish());
    assert!(message.contains("rx12864a1 at spi0.0: "), "{message}");
}
