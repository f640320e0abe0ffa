// SPDX-License-Identifier: GPL-2.0

//! SPI transfers and GPIO writes that fail, by way of `tools/testing/fixtures/faulty-bus.c`.

use super::{client::Client, rack};
use lcd_rig::{Board, Guest, Image, Panel};
use lcd_sim::Power;
use std::time::Duration;

const FOR_EVER: u32 = u32::MAX;
const LOST: &str = "cannot reach the panel";
const DARK: &str = "cannot switch the backlight";
const BACK: &str = "the panel can be reached again";

struct FaultyBus(Guest);

impl FaultyBus {
    fn boot() -> Self {
        let guest = rack::fit(Board::stock(), rack::modules()).boot();
        for lcd in rack::panels(&guest) {
            lcd.settle();
        }
        let spared: u64 = rack::LINES_OF_OTHERS.iter().map(|line| 1 << line).sum();
        guest.sh(format!("modprobe faulty-bus spared={spared}"));
        // Ours, and what the SPI core says of each transfer.
        for text in [LOST, "SPI transfer", "one message", "noqueue transfer"] {
            guest.allow_log(text);
        }
        // Only the text panel's driver switches a backlight's GPIO itself.
        guest.allow_log(&format!("st7066u lcd3: {DARK}"));
        Self(guest)
    }

    fn gpios_fail(&self) -> bool {
        let answer = self.0.read("/sys/module/faulty_bus/parameters/gpios_fail");
        answer.unwrap() == "Y"
    }

    /// The panels whose bus can fail on this kernel.
    fn panels(&self) -> Vec<Panel<'_>> {
        let mut panels = Vec::from(rack::panels(&self.0));
        panels.retain(|lcd| self.gpios_fail() || lcd.device.starts_with("spi"));
        panels
    }

    fn set(&self, parameter: &str, value: u32) {
        let path = format!("/sys/module/faulty_bus/parameters/{parameter}");
        self.0.write(path, value.to_string()).unwrap();
    }

    fn fail(&self, passes: u32, failures: u32) {
        self.set("passes", passes);
        self.set("failures", failures);
    }

    /// Returns how many operations `action` causes.
    fn count(&self, lcd: &Panel, action: impl FnOnce()) -> u32 {
        lcd.settle();
        self.set("operations", 0);
        action();
        lcd.settle();
        let count = self.0.read("/sys/module/faulty_bus/parameters/operations");
        count.unwrap().parse().unwrap()
    }

    #[track_caller]
    fn wait_for_recoveries(&self, lcd: &Panel, count: u64) {
        let what = format!("recovery {count} of {}", lcd.driver);
        (self.0).poll(&what, || (lcd.counter("recoveries") == count).then_some(()));
    }

    fn logged(&self, lcd: &Panel, text: &str) -> Vec<String> {
        let start = format!("{} {}: {text}", lcd.driver, lcd.device);
        let lines = self.0.log().into_iter().map(|record| record.text);
        lines.filter(|line| line.starts_with(&start)).collect()
    }
}

/// All of up to 100 operations. A bus of GPIOs has thousands, which repeat: there both ends are
/// taken, and a sample.
fn chosen(count: u32) -> impl Iterator<Item = u32> {
    assert!(count >= 4, "the fixture sees only {count} operations");
    (0..count).filter(move |n| count <= 100 || *n < 24 || n + 8 >= count || n % (count / 12) == 0)
}

fn wait_for_first_picture(lcd: &Panel) {
    match lcd.driver {
        "st7066u" => lcd.wait_until("a blank screen", |sim| {
            sim.power() == Power::On && sim.text().concat().trim().is_empty()
        }),
        _ => lcd.wait_for_image(&Image::filled(128, 64, Image::BLACK)),
    }
}

/// A line that is stuck makes the ST7066U lose half a byte, which it then misreads.
fn check_wire(lcd: &Panel) {
    match lcd.driver {
        "st7066u" => rack::assert_unharmed(lcd),
        _ => lcd.with(|sim| sim.assert_clean()),
    }
}

#[test]
fn any_operation_of_a_probe_may_fail() {
    let bus = FaultyBus::boot();
    for lcd in &bus.panels() {
        lcd.unbind().unwrap();
        let count = bus.count(lcd, || lcd.bind().unwrap());
        for (earlier, operation) in chosen(count).enumerate() {
            eprintln!("{}: operation {operation} of {count}", lcd.driver);
            // This cuts VDD, so the chip forgets everything.
            lcd.unbind().unwrap();
            bus.fail(operation, 1);
            lcd.bind().unwrap();
            bus.wait_for_recoveries(lcd, 1);
            wait_for_first_picture(lcd);
            assert_eq!(lcd.counter("errors"), 1);
            let lines = bus.logged(lcd, LOST).len() + bus.logged(lcd, DARK).len();
            assert_eq!(lines, earlier + 1);
            check_wire(lcd);
        }
        let lamp_failed = !bus.logged(lcd, DARK).is_empty();
        assert_eq!(lamp_failed, lcd.driver == "st7066u");
    }
}

#[test]
fn an_update_survives_any_failure_and_a_long_outage() {
    let bus = FaultyBus::boot();
    for lcd in &bus.panels() {
        let client = Client::open(&bus.0, lcd);
        outage(&bus, lcd, &client);
        if lcd.device.starts_with("spi") {
            time_out(&bus, lcd, &client);
        }
        each_operation(&bus, lcd, &client);
        unbinding_in_an_outage(&bus, lcd, &client);
    }
}

fn outage(bus: &FaultyBus, lcd: &Panel, client: &Client) {
    let uptime = || {
        let text = bus.0.read("/proc/uptime").unwrap();
        Duration::from_secs_f64(text.split(' ').next().unwrap().parse().unwrap())
    };
    bus.fail(0, FOR_EVER);
    let start = uptime();
    client.draw(1);
    (bus.0).poll("eight attempts", || {
        (lcd.counter("errors") >= 8).then_some(())
    });
    // Seven waits, from 10 ms and doubling. A busy host can only make this longer.
    let taken = uptime() - start;
    assert!(
        taken >= Duration::from_millis(1250),
        "no back-off: {taken:?}"
    );

    (2..=5).for_each(|scene| client.draw(scene));
    lcd.set("invert", 0).unwrap();
    client.wait_for(0);
    assert_eq!(lcd.counter("recoveries"), 0);

    bus.fail(0, 0);
    client.wait_for(5);
    bus.wait_for_recoveries(lcd, 1);
    let lost = bus.logged(lcd, LOST);
    assert!(
        matches!(&lost[..], [line] if line.ends_with("EIO")),
        "{lost:?}"
    );
    assert_eq!(bus.logged(lcd, BACK).len(), 1);
}

fn time_out(bus: &FaultyBus, lcd: &Panel, client: &Client) {
    bus.set("stall", 1);
    // The first operation sets the data/command line.
    bus.fail(bus.gpios_fail().into(), 1);
    client.show(6);
    bus.wait_for_recoveries(lcd, 2);
    assert_eq!(bus.logged(lcd, "SPI transfer timed out").len(), 1);
    bus.set("stall", 0);
}

fn each_operation(bus: &FaultyBus, lcd: &Panel, client: &Client) {
    // Each try starts where a recovery ends, as the driver's idea of the address matters.
    let reset = || {
        let recoveries = lcd.counter("recoveries");
        bus.fail(0, 1);
        client.show(11);
        bus.wait_for_recoveries(lcd, recoveries + 1);
    };
    reset();
    let count = bus.count(lcd, || client.show(12));
    let lines = bus.logged(lcd, LOST).len();
    let mut failures = 0;
    for operation in chosen(count) {
        eprintln!("{}: operation {operation} of {count}", lcd.driver);
        reset();
        let (errors, recoveries) = (lcd.counter("errors"), lcd.counter("recoveries"));
        bus.fail(operation, 1);
        client.draw(12);
        bus.wait_for_recoveries(lcd, recoveries + 1);
        client.wait_for(12);
        assert_eq!(lcd.counter("errors"), errors + 1);
        check_wire(lcd);
        failures += 2;
    }
    // A bus that comes and goes is logged again only after ten quiet seconds: if the host stalls.
    let more = bus.logged(lcd, LOST).len() - lines;
    assert!(more < failures / 4, "{more} lines for {failures} failures");
}

fn unbinding_in_an_outage(bus: &FaultyBus, lcd: &Panel, client: &Client) {
    bus.fail(0, FOR_EVER);
    client.draw(13);
    lcd.unbind().unwrap();
    assert_eq!(lcd.power(), Power::Unpowered);
    bus.fail(0, 0);
    // No driver can put a chip to sleep without a bus.
    lcd.with(|sim| sim.take_violations());
    lcd.bind().unwrap();
    wait_for_first_picture(lcd);
    lcd.settle();
}
