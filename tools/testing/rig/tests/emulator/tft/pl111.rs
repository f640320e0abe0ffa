// SPDX-License-Identifier: GPL-2.0

//! The ST7272A under the kernel's own PL111 driver, on ARMv7.

use lcd_rig::tft::{self, Bus, Probe, Step, Step::*, DISPLAY_DRIVER};
use lcd_rig::{Errno, Format, Guest, Image};

/// The data register of the bus that sets the board's oscillators. A mode set leaves the rate there.
const LAST_CONFIGURED_VALUE: u64 = 0x1000_00a0;

/// Every pixel differs from its neighbours, and the three colours from each other.
fn colours() -> Image {
    Image::from_fn(320, 240, |x, y| {
        ((x * 4 / 5) << 16) | (y << 8) | ((x ^ y) & 0xff)
    })
}

#[track_caller]
fn wait_for_screen(guest: &Guest, image: &Image) {
    guest.poll("the picture", || {
        (tft::screen(guest) == *image).then_some(())
    });
}

/// What the PL111's timing registers hold, by its technical reference manual.
#[derive(Debug, PartialEq)]
struct Raster {
    clock_hz: u32,
    /// Picture, front porch, sync and back porch.
    horizontal: [u32; 4],
    vertical: [u32; 4],
    /// Whether VSYNC, HSYNC and DE are active low, and data changes on the falling edge.
    inverted: [bool; 4],
}

fn raster(guest: &Guest) -> Raster {
    let word = |address: u64| {
        let dump = guest.monitor(&format!("xp /1wx {address:#x}"));
        let (_, hex) = dump.trim().rsplit_once("0x").unwrap();
        u32::from_str_radix(hex, 16).unwrap()
    };
    let field =
        |n: u64, lowest: u32, bits: u32| (word(tft::PL111 + 4 * n) >> lowest) & ((1 << bits) - 1);
    let line = [(2, 6), (16, 8), (8, 8), (24, 8)].map(|(at, bits)| field(0, at, bits) + 1);
    let frame = [(0, 10), (16, 8), (10, 6), (24, 8)].map(|(at, bits)| field(1, at, bits));
    Raster {
        clock_hz: word(LAST_CONFIGURED_VALUE),
        horizontal: [16 * line[0], line[1], line[2], line[3]],
        vertical: [frame[0] + 1, frame[1], frame[2] + 1, frame[3]],
        inverted: [11, 12, 14, 13].map(|at| field(2, at, 1) == 1),
    }
}

/// Suspends and resumes the devices, with no need for anything to wake the board.
fn sleep_and_wake(guest: &Guest) {
    guest.sh("echo 0 >/sys/module/suspend/parameters/pm_test_delay
        echo devices >/sys/power/pm_test && echo freeze >/sys/power/state");
}

#[test]
fn the_module_shows_a_clients_picture_and_follows_the_pipe() {
    // DRM's helpers start the video before they turn to the panel, and stop it afterwards.
    const UP: [Step; 4] = [Video(true), Supply(true), Reset(false), Backlight(true)];
    const DOWN: [Step; 4] = [Backlight(false), Reset(true), Supply(false), Video(false)];
    const CUT: [Step; 3] = [Backlight(false), Reset(true), Supply(false)];

    let guest = tft::board(Bus::None).no_fbdev().boot();
    let mut probe = Probe::default();
    drop(guest.card(DISPLAY_DRIVER));
    let listing = guest.sh("modetest -M pl111 -c");
    for expected in [
        "70x53",
        "320x240 62.20 320 328 332 371 240 248 252 260 6000 flags: nhsync, nvsync; type: preferred",
    ] {
        assert!(listing.contains(expected), "no {expected:?} in {listing}");
    }
    let at_rest = probe.take_steps(&guest);
    assert!(UP.iter().all(|step| !at_rest.contains(step)), "{at_rest:?}");
    assert!(!guest.exists(Bus::None.path("contrast")));

    let card = guest.card(DISPLAY_DRIVER);
    let framebuffer = card.show(&colours());
    assert_eq!(probe.take_steps(&guest), UP);
    wait_for_screen(&guest, &colours());
    let expected = Raster {
        clock_hz: 6_000_000,
        horizontal: [320, 8, 4, 39],
        vertical: [240, 8, 4, 8],
        inverted: [true, true, false, false],
    };
    assert_eq!(raster(&guest), expected);

    card.dpms(false).unwrap();
    assert_eq!(probe.take_steps(&guest), DOWN);
    card.dpms(true).unwrap();
    assert_eq!(probe.take_steps(&guest), UP);

    // The PL111's driver does nothing about sleep.
    sleep_and_wake(&guest);
    let back = [Supply(true), Reset(false), Backlight(true)];
    assert_eq!(probe.take_steps(&guest), [CUT, back].concat());

    // QEMU widens five or six bits with zeros.
    let bars = Image::from_fn(320, 240, |x, _| [0xf8_0000, 0xfc00, 0xf8][x as usize / 107]);
    let shallow = card.framebuffer(&bars, Format::Rgb565);
    card.set_crtc(&shallow).unwrap();
    wait_for_screen(&guest, &bars);
    probe.take_steps(&guest);

    // The client carries on, with a panel whose driver has gone.
    guest.sh("rmmod panel-st7272a");
    assert_eq!(probe.take_steps(&guest), CUT);
    card.disable().unwrap();
    assert_eq!(card.size(), (320, 240));
    card.set_crtc(&framebuffer).unwrap();
    assert_eq!(probe.take_steps(&guest), [Video(false), Video(true)]);
}

/// What is the same on SPI and I2C. The node must ask for contrast 70 and a vertical flip.
fn exercise_registers(guest: &Guest, bus: Bus, probe: &mut Probe) {
    let set = |attribute, value: &str| guest.write(bus.path(attribute), value);
    let settings = || {
        let names = ["contrast", "brightness", "flip_horizontal", "flip_vertical"];
        names.map(|name| guest.read(bus.path(name)).unwrap())
    };
    let card = guest.card(DISPLAY_DRIVER);
    assert_eq!(settings(), ["70", "64", "0", "1"]);
    set("brightness", "80\n").unwrap();
    probe.take_steps(guest);
    assert_eq!(probe.chip.writes(), []);

    let up = |contrast, scan| {
        let registers = [(0x10, 8), (0x11, contrast), (0x14, 80), (0x19, scan)];
        let mut steps = vec![Video(true), Supply(true), Reset(false)];
        steps.extend(registers.map(|(register, value)| Write(register, value)));
        steps.extend([Write(0x10, 9), Backlight(true)]);
        steps
    };
    card.show(&colours());
    assert_eq!(probe.take_steps(guest), up(70, 0x2d));
    wait_for_screen(guest, &colours());

    set("contrast", "255").unwrap();
    set("flip_horizontal", "1").unwrap();
    let changes = [Write(0x11, 255), Write(0x19, 0x0d)];
    assert_eq!(probe.take_steps(guest), changes);
    assert_eq!(probe.chip.flips(), (true, true));

    for (attribute, value, errno) in [
        ("contrast", "256", Errno::ERANGE),
        ("contrast", "99999999999999999999", Errno::ERANGE),
        ("brightness", "-1", Errno::ERANGE),
        ("brightness", "0x60 0x65", Errno::EINVAL),
        ("flip_vertical", "2", Errno::ERANGE),
        ("flip_horizontal", "\n", Errno::EINVAL),
    ] {
        assert_eq!(set(attribute, value), Err(errno), "{attribute} {value}");
    }
    assert_eq!(settings(), ["255", "80", "1", "1"]);
    assert_eq!(probe.take_steps(guest), []);

    card.dpms(false).unwrap();
    let standby = [Backlight(false), Write(0x10, 8)];
    let down = [&standby[..], &[Reset(true), Supply(false), Video(false)]].concat();
    assert_eq!(probe.take_steps(guest), down);
    card.dpms(true).unwrap();
    assert_eq!(probe.take_steps(guest), up(255, 0x0d));

    sleep_and_wake(guest);
    let mut cycle = [down, up(255, 0x0d)].concat();
    cycle.retain(|step| !matches!(step, Video(_)));
    assert_eq!(probe.take_steps(guest), cycle);
}

const SETTINGS: &str = "&lcd { contrast = <70>; sitronix,flip-vertical; };";

#[test]
fn on_spi_with_a_timing_of_its_own() {
    let timing = "&lcd { rotation = <90>; panel-timing { clock-frequency = <6400000>;
        hactive = <320>; hfront-porch = <37>; hsync-len = <5>; hback-porch = <38>;
        vactive = <240>; vfront-porch = <14>; vsync-len = <3>; vback-porch = <9>;
        hsync-active = <1>; pixelclk-active = <0>; }; };";
    let board = tft::board(Bus::Spi).tree(SETTINGS).tree(timing);
    let guest = board.no_fbdev().boot();
    let mut probe = Probe::default();
    exercise_registers(&guest, Bus::Spi, &mut probe);
    let expected = Raster {
        clock_hz: 6_400_000,
        horizontal: [320, 37, 5, 38],
        vertical: [240, 14, 3, 9],
        inverted: [true, false, false, true],
    };
    assert_eq!(raster(&guest), expected);

    let card = guest.card(DISPLAY_DRIVER);
    const RIGHT_SIDE_UP: u64 = 3;
    assert_eq!(card.info().properties["panel orientation"], RIGHT_SIDE_UP);
    card.show(&colours());
    probe.take_steps(&guest);
    guest.power_off();
    let mut steps = probe.take_steps(&guest);
    steps.retain(|step| !matches!(step, Video(_)));
    let down = [Backlight(false), Write(0x10, 8), Reset(true), Supply(false)];
    assert_eq!(steps, down);
}

#[test]
fn on_i2c_and_linked_so_that_the_card_goes_and_comes_with_it() {
    let link = "&lcd { post-init-providers = <&clcd>; };";
    let board = tft::board(Bus::I2c).tree(SETTINGS).tree(link);
    // The PL111's driver frees its card without stopping the timer that polls connectors.
    let board = board.kernel_arguments("drm_kms_helper.poll=0");
    let guest = board.no_fbdev().boot();
    let mut probe = Probe::default();
    exercise_registers(&guest, Bus::I2c, &mut probe);

    guest.sh("rmmod panel-st7272a lcd_helper");
    assert!(guest.open_card(DISPLAY_DRIVER).is_err());
    probe.take_steps(&guest);
    assert!(!probe.chip.display_on());

    // The bus has an alias of its own, besides that of the compatible.
    guest.sh("modprobe i2c:st7272a");
    let card = guest.card(DISPLAY_DRIVER);
    card.show(&colours());
    probe.take_steps(&guest);
    assert!(probe.chip.display_on());
}
