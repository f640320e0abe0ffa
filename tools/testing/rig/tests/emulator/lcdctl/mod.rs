// SPDX-License-Identifier: GPL-2.0

//! `lcdctl` on the real drivers. Its own tests cover the options and the rarer faults.

mod text;

use lcd_rig::{tft, Board, Format, Guest, Image, Module, Panel, Process, Wiring};
use lcd_sim::{Picture, Pin, Power, St7565p};
use serde_json::{json, Value};

const UP: &str = r"\033[A";
const DOWN: &str = r"\033[B";
const RIGHT: &str = r"\033[C";

/// One boot serves all the commands.
#[test]
fn three_working_panels() {
    let second = Wiring::spi(7, 23).with(Pin::Reset, 22);
    let text = Module::rc1602b();
    let text_wiring = text.wiring.clone();
    let guest = Board::stock()
        .module(Module::rx12864a1())
        .module(Module::pe12864lrf().rewired("second", second))
        .module(text.rewired("text", text_wiring))
        .tree(
            r#"/ { vop: vop { compatible = "regulator-gpio"; regulator-name = "vop";
                   regulator-min-microvolt = <3600000>; regulator-max-microvolt = <3800000>;
                   gpios = <&gpio 4 GPIO_ACTIVE_HIGH>; states = <3600000 0>, <3800000 1>; }; };
               &text { vop-supply = <&vop>; vop-microvolt = <3600000>; };"#,
        )
        .boot();
    let lcd = guest.panel(0);
    lcd.wait_for_power(Power::On);
    guest.panel(1).wait_for_power(Power::On);

    lists(&guest);
    draws_the_pattern(&guest, &lcd);
    shows_an_image(&guest, &lcd);
    draws_on_characters(&guest, &guest.panel(2));
    tunes_the_voltage(&guest, &lcd);
    tunes_the_contrast(&guest, &guest.panel(1));
    tunes_a_regulator(&guest);
    diagnoses_a_running_panel(&guest, &lcd);
}

fn listed(guest: &Guest, device: &str) -> Value {
    let panels: Vec<Value> = serde_json::from_str(&guest.sh("lcdctl list --json")).unwrap();
    let panel = panels.into_iter().find(|panel| panel["device"] == device);
    panel.expect("the panel is listed")
}

fn fbdev(guest: &Guest, lcd: &Panel) -> String {
    listed(guest, &lcd.device)["fbdev"].as_str().unwrap().into()
}

fn lists(guest: &Guest) {
    let lcd = guest.panel(0);
    let first = listed(guest, "spi0.0");
    assert_eq!(first["driver"], "st7565");
    assert_eq!(first["compatible"][0], "raystar,rx12864a1");
    assert_eq!(first["card"], lcd.card().info().path);
    assert_eq!(first["pixels"], json!({ "width": 128, "height": 64 }));
    assert_eq!(first["attributes"]["vop_mv"], lcd.get("vop_mv"));
    assert_eq!(first["attributes"].get("uevent"), None);

    let text = listed(guest, "text");
    assert_eq!(text["text_device"], "/dev/lcd");
    assert_eq!(text["characters"], json!({ "width": 16, "height": 2 }));

    let unclear = guest.run("lcdctl pattern");
    assert_eq!(unclear.status, 1);
    assert!(unclear.stderr.contains("spi0.1 (ssd1805)"), "{unclear:?}");
}

/// A program that stays must end well on a signal.
fn end(process: Process) {
    process.signal(Process::SIGTERM);
    let output = process.wait();
    assert_eq!((output.status, &*output.stderr), (0, ""));
}

fn draws_the_pattern(guest: &Guest, lcd: &Panel) {
    let process = guest.spawn("exec lcdctl pattern -p rx12864a1");
    lcd.wait_until("the border, with a light middle", |sim| {
        let picture = sim.picture();
        (0..128).all(|x| {
            picture.get(x, 0) && picture.get(x, 63) && picture.get(x, 32) == (x < 3 || x == 127)
        })
    });
    lcd.set("refresh_ms", 0).unwrap();
    lcd.settle();
    let pattern = lcd.picture();

    for command in ["pattern", "pattern --keep"] {
        let refused = guest.run(format!("lcdctl {command} -p st7565"));
        assert_eq!(refused.status, 1);
        let named = refused.stderr.starts_with("lcdctl: lcdctl (process ");
        assert!(
            named && refused.stderr.contains("DRM master"),
            "{refused:?}"
        );
    }
    end(process);
    lcd.wait_for_image(&Image::filled(128, 64, Image::BLACK));

    // What it draws can be read back from fbdev.
    guest.sh("lcdctl pattern --keep -p spi0.0");
    let bytes = guest.read_bytes(fbdev(guest, lcd)).unwrap();
    let drawn = Picture::from_fn(128, 64, |x, y| bytes[4 * (128 * y + x)] == 0);
    assert_eq!(pattern, drawn);
    lcd.wait_for_picture(&drawn);
}

fn save(guest: &Guest, image: &Image) {
    let header = format!("P5 {} {} 255\n", image.width(), image.height());
    let pixels = image.encode(&image.layout(Format::R8));
    guest
        .write("/tmp/image", [header.into(), pixels].concat())
        .unwrap();
}

fn shows_an_image(guest: &Guest, lcd: &Panel) {
    let small = Image::random(32, 32, 1);
    save(guest, &small);
    let fitted = Image::from_fn(128, 64, |x, y| match x {
        32..96 => small.get(x / 2 - 16, y / 2),
        _ => Image::WHITE,
    });
    let process = guest.spawn("exec lcdctl show /tmp/image -p spi0.0");
    lcd.wait_for_image(&fitted);
    end(process);
    guest.sh("lcdctl show /tmp/image -p spi0.0 --seconds 0.1");
}

fn draws_on_characters(guest: &Guest, text: &Panel) {
    guest.sh("lcdctl pattern -p lcd");
    text.wait_for_text(&["1ABCDEFGHIJKLMN1", "2OPQRSTUVWXYZab2"]);

    let tile = Image::random(10, 16, 2);
    let image = Image::from_fn(80, 16, |x, y| tile.get(x % 10, y));
    save(guest, &image);
    let process = guest.spawn("exec lcdctl show /tmp/image -p rc1602b");
    text.wait_for_image(&image);
    end(process);
}

fn tunes_the_voltage(guest: &Guest, lcd: &Panel) {
    let state = || lcd.with_model(|chip: &St7565p| (chip.v0_mv(), chip.bias()));
    let wait_for = |expected: (u32, u8)| {
        guest.poll(&format!("{expected:?}"), || {
            (state() == expected).then_some(())
        });
    };
    let tune = |keys: &str| guest.run(format!("printf '{keys}' | lcdctl tune -p spi0.0"));
    let (old_mv, old_bias) = state();

    let kept = tune(&format!(r"{UP}{UP}{UP}{DOWN}{RIGHT}\n"));
    assert_eq!(kept.status, 0, "{kept:?}");
    lcd.settle();
    let (new_mv, new_bias) = state();
    // The datasheet's step is 71.3 mV at this resistor ratio.
    assert!(
        (142..=143).contains(&(new_mv - old_mv)),
        "{old_mv} to {new_mv}"
    );
    assert_eq!((old_bias, new_bias), (9, 7));
    let printed_mv: u32 = lcd.get("vop_mv").parse().unwrap();
    assert!(printed_mv.abs_diff(new_mv) <= 1);
    let line = format!("dtparam=vop_uv={printed_mv}000,bias=1/7\n");
    assert!(kept.stdout.contains(&line), "{kept:?}");

    // The keys come through a pipe that stays open, so the glass can be watched in between.
    guest.sh("mkfifo /tmp/keys");
    let process = guest.spawn("exec lcdctl tune -p spi0.0 <>/tmp/keys");
    guest.sh(format!("printf '{DOWN}{DOWN}' >/tmp/keys"));
    wait_for((old_mv, new_bias));
    guest.sh(r"printf '\033' >/tmp/keys");
    assert_eq!(process.wait().status, 1);
    wait_for((new_mv, new_bias));

    let beyond = tune(&UP.repeat(40));
    assert!(beyond.stderr.contains("(at the limit)"), "{beyond:?}");
    lcd.settle();
    assert_eq!(state(), (new_mv, new_bias));
}

fn tunes_the_contrast(guest: &Guest, lcd: &Panel) {
    let next = lcd.get("contrast").parse::<u8>().unwrap() + 1;
    let printed = guest.sh(format!(r"printf '{UP}\n' | lcdctl tune -p pe12864lrf"));
    assert_eq!(lcd.get("contrast"), next.to_string());
    let line = format!("dtparam=contrast={next},bias={}\n", lcd.get("bias"));
    assert!(printed.contains(&line), "{printed}");
}

fn tunes_a_regulator(guest: &Guest) {
    assert!(guest.levels().is_low(4));
    let printed = guest.sh(format!(r"printf '{UP}\n' | lcdctl tune -p text"));
    assert!(printed.ends_with("vop-microvolt = <3800000>;"), "{printed}");
    guest.wait_for_levels("the higher voltage", |levels| levels.is_high(4));
}

/// Returns the report, which must have this many problems and contain all of `words`.
#[track_caller]
fn doctor(guest: &Guest, problems: usize, words: &[&str]) -> String {
    let output = guest.run("lcdctl doctor");
    let report = output.stdout;
    assert_eq!(report.matches("PROBLEM").count(), problems, "{report}");
    assert_eq!(output.status, i32::from(problems > 0), "{report}");
    for words in words {
        assert!(report.contains(words), "{words:?} is not in {report}");
    }
    report
}

/// Expects one problem, and runs the command that the doctor prescribes.
#[track_caller]
fn cure(guest: &Guest, words: &str) {
    let report = doctor(guest, 1, &[words]);
    let (_, remedy) = report.split_once("Run `").expect("the remedy is a command");
    guest.sh(remedy.split('`').next().unwrap().replace("sudo ", ""));
}

fn diagnoses_a_running_panel(guest: &Guest, lcd: &Panel) {
    let healthy = ["is on, at 1 of 1", "bus: no errors"];
    let wait_for_light = |on| lcd.wait_until("the backlight", |sim| sim.backlight() == on);
    wait_for_light(true);
    doctor(guest, 0, &healthy);

    guest.sh("echo 0 | tee /sys/class/backlight/*rx12864a1/brightness");
    cure(guest, "has a brightness of 0");
    wait_for_light(true);

    let fbdev = fbdev(guest, lcd).replace("/dev", "/sys/class/graphics");
    guest.write(format!("{fbdev}/blank"), "4").unwrap();
    lcd.wait_for_power(Power::Asleep);
    cure(guest, "is off");
    lcd.wait_for_power(Power::On);

    guest.sh("rmmod st7565");
    cure(guest, "st7565 is installed but not loaded");
    lcd.wait_for_power(Power::On);
    wait_for_light(true);
    doctor(guest, 0, &healthy);
}

#[test]
fn four_broken_panels() {
    let on_gpios = |label, first| {
        let wiring = Wiring::spi_gpio(first, first + 1, first + 2, first + 3);
        Module::rx12864a1().rewired(label, wiring).lenient()
    };
    let guest = Board::stock()
        .module(Module::rx12864a1().lenient())
        .tree("&lcd { reset-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>; };")
        .module(on_gpios("waiting", 2))
        .tree(
            r#"/ { nowhere: nowhere { compatible = "pwm-backlight"; }; };
               &waiting { backlight = <&nowhere>; };"#,
        )
        .module(on_gpios("mistyped", 19))
        .tree(r#"&mistyped { bias = "1/99"; };"#)
        .tree(
            r#"&spi {
                   spidev@1 { compatible = "rohm,dh2228fv"; reg = <1>; };
                   display@1 {
                       compatible = "powertip,pe12864lrf-028";
                       reg = <1>;
                       spi-max-frequency = <4000000>;
                       dc-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
                   };
               };"#,
        )
        .allow_log("property bias")
        .allow_log("failed with error")
        .allow_log("deferred probe pending")
        .allow_log("already in use")
        .allow_log("display@1")
        .boot();
    guest.sh("modprobe ssd1805");
    guest.expect_log("property bias");
    assert_ne!(guest.panel(0).power(), Power::On);

    let findings = [
        "reset-gpios is GPIO_ACTIVE_HIGH, which holds the controller in reset",
        "spi102.0 is deferred",
        "backlight refers to /nowhere (pwm-backlight), which has no driver",
        "> st7565 spi119.0: property bias: expected",
        "chip select 1 is taken by /soc/spi@7e204000/spidev@1",
    ];
    println!("{}", doctor(&guest, 4, &findings));
}

#[test]
fn the_colour_panel_on_armv7() {
    let guest = tft::board(tft::Bus::None).boot();
    let path = guest.card("drm-clcd-pl111").info().path;
    let panel = listed(&guest, "rfc350x");
    assert_eq!(panel["card"], path);
    assert_eq!(panel["pixels"], json!({ "width": 320, "height": 240 }));

    let process = guest.spawn("exec lcdctl pattern");
    guest.poll("red, green, blue and white bars in a border", || {
        assert_eq!(process.ended(), None);
        let screen = tft::screen(&guest);
        let bars = || [52, 124, 196, 268].map(|x| screen.get(x, 120));
        let shown = (screen.width(), screen.height()) == (320, 240)
            && bars() == [0xff_0000, 0x00_ff00, 0x00_00ff, Image::WHITE]
            && (0..240).all(|y| screen.get(0, y) & screen.get(319, y) == Image::WHITE);
        shown.then_some(())
    });
    guest.wait_for_levels("the backlight", |levels| levels.is_high(tft::BACKLIGHT));
    doctor(&guest, 0, &["is on, and belongs to lcdctl"]);
    end(process);

    let ramp = Image::from_fn(320, 240, |x, y| (x + y) % 256 * 0x01_0101);
    save(&guest, &ramp);
    let process = guest.spawn("exec lcdctl show /tmp/image");
    guest.poll("grey without dithering", || {
        (tft::screen(&guest) == ramp).then_some(())
    });
    end(process);
}
