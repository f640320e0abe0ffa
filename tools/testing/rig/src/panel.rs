// SPDX-License-Identifier: GPL-2.0

//! A fitted module while the board runs: its simulator outside, and its device inside.

use crate::{
    bench::PLUG_ADDRESS,
    card::Card,
    guest::Guest,
    image::Image,
    socket::{SpiByte, Traffic},
};
use lcd_guest::protocol::Errno;
use lcd_sim::{Picture, Power};
use std::time::Duration;

/// Longer than fbdev's deferred I/O waits, and than a frame lasts.
const QUIET_PERIOD: Duration = Duration::from_millis(125);

pub struct Panel<'a> {
    guest: &'a Guest,
    index: usize,
    /// The name of the kernel module and of its drivers.
    pub driver: &'static str,
    /// The device's name in sysfs.
    pub device: String,
}

impl Guest {
    /// The module that was fitted `index`th.
    pub fn panel(&self, index: usize) -> Panel<'_> {
        Panel::new(self, index)
    }
}

impl<'a> Panel<'a> {
    fn new(guest: &'a Guest, index: usize) -> Self {
        let module = guest.shared.lock().sockets[index].module.clone();
        Self {
            guest,
            index,
            driver: module.driver,
            device: module.device,
        }
    }

    /// Looks at the simulator, or injects a fault. Decoding pauses meanwhile, so `action` must not
    /// call the guest or a panel.
    pub fn with<T>(&self, action: impl FnOnce(&mut dyn lcd_sim::Panel) -> T) -> T {
        action(&mut *self.guest.shared.lock().sockets[self.index].sim)
    }

    /// Like [`Self::with`], for the registers and RAM: `lcd.with_model(|m: &St7565p| m.regs)`.
    pub fn with_model<M: 'static, T>(&self, action: impl FnOnce(&M) -> T) -> T {
        self.with(|sim| action(sim.as_any().downcast_ref().expect("it is another model")))
    }

    pub fn picture(&self) -> Picture {
        self.with(|sim| sim.picture())
    }

    pub fn text(&self) -> Vec<String> {
        self.with(|sim| sim.text())
    }

    pub fn power(&self) -> Power {
        self.with(|sim| sim.power())
    }

    #[track_caller]
    fn wait(
        &self,
        what: &str,
        mut condition: impl FnMut(&dyn lcd_sim::Panel) -> bool,
        describe: impl FnOnce(&dyn lcd_sim::Panel) -> String,
    ) {
        let index = self.index;
        let waited = (self.guest).wait(|bench| condition(&*bench.sockets[index].sim).then_some(()));
        if let Err(reason) = waited {
            let (power, seen) = self.with(|sim| (sim.power(), describe(sim)));
            let log = self.guest.shared.lock().sockets[index].recent_log();
            panic!(
                "waiting for {what} on {}: {reason}\nThe panel is {power:?}. Its log ends: {log}\n{seen}",
                self.device
            );
        }
    }

    /// Waits for the simulator to meet a condition. It is looked at often, but not after every
    /// byte: for passing states there is [`Module::observe`](crate::Module::observe).
    #[track_caller]
    pub fn wait_until(&self, what: &str, condition: impl FnMut(&dyn lcd_sim::Panel) -> bool) {
        self.wait(what, condition, |sim| match sim.text() {
            rows if rows.is_empty() => sim.picture().ascii(),
            rows => format!("{rows:#?}"),
        });
    }

    /// Waits until the panel is on and shows exactly this.
    #[track_caller]
    pub fn wait_for_picture(&self, expected: &Picture) {
        let shows =
            |sim: &dyn lcd_sim::Panel| sim.power() == Power::On && sim.picture() == *expected;
        self.wait("a picture", shows, |sim| diff(&sim.picture(), expected));
    }

    /// Waits until the panel shows a black and white image.
    #[track_caller]
    pub fn wait_for_image(&self, image: &Image) {
        self.wait_for_picture(&image.picture());
    }

    /// Waits until the rows read like this, apart from spaces at their ends.
    #[track_caller]
    pub fn wait_for_text(&self, rows: &[&str]) {
        self.wait_until(&format!("the text {rows:?}"), |sim| {
            let (shown, expected) = (sim.text(), rows.iter().map(|row| row.trim_end()));
            shown.iter().map(|row| row.trim_end()).eq(expected)
        });
    }

    #[track_caller]
    pub fn wait_for_power(&self, power: Power) {
        self.wait_until(&format!("power {power:?}"), |sim| sim.power() == power);
    }

    /// The totals since power-on.
    pub fn traffic(&self) -> Traffic {
        self.guest.shared.lock().sockets[self.index].traffic()
    }

    /// Returns what the SPI controller has sent to this panel since the last call.
    pub fn take_spi_bytes(&self) -> Vec<SpiByte> {
        std::mem::take(&mut self.guest.shared.lock().sockets[self.index].spi_log)
    }

    /// Waits until the bus is quiet, and returns the totals. Set `refresh_ms` to 0 first.
    #[track_caller]
    pub fn settle(&self) -> Traffic {
        self.guest.poll("the bus to fall quiet", || {
            let before = self.traffic();
            // If the host stalls QEMU, a period ends at once. The driver's timers have then expired
            // too, and it shows in the next.
            let is_quiet = |_| {
                self.guest.sleep(QUIET_PERIOD);
                self.traffic() == before
            };
            (0..3).all(is_quiet).then_some(before)
        })
    }

    /// Returns the traffic that `action` causes, from one quiet bus to the next.
    #[track_caller]
    pub fn measure(&self, action: impl FnOnce()) -> Traffic {
        let before = self.settle();
        action();
        self.settle() - before
    }

    /// Opens the panel's card.
    #[track_caller]
    pub fn card(&self) -> Card<'a> {
        self.guest.card(&self.device)
    }

    fn bus_directory(&self) -> &'static str {
        match &self.device {
            name if name.starts_with("spi") => "/sys/bus/spi",
            name if name.starts_with("1-00") => "/sys/bus/i2c",
            _ => "/sys/bus/platform",
        }
    }

    /// Puts a [`Module::with_plug`](crate::Module::with_plug) on its bus and supply, or takes it off.
    #[track_caller]
    pub fn plug(&self, plugged: bool) {
        let channels = u8::from(plugged);
        let command = format!("modprobe i2c-dev && i2cset -y 1 {PLUG_ADDRESS:#x} {channels}");
        self.guest.sh(command);
    }

    /// The path of a file in the device's sysfs directory.
    pub fn path(&self, attribute: &str) -> String {
        let (bus, device) = (self.bus_directory(), &self.device);
        format!("{bus}/devices/{device}/{attribute}")
    }

    /// Reads an attribute that must be there.
    #[track_caller]
    pub fn get(&self, attribute: &str) -> String {
        match self.guest.read(self.path(attribute)) {
            Ok(value) => value,
            Err(errno) => panic!("reading {attribute} of {}: {errno:?}", self.device),
        }
    }

    /// Writes an attribute as `echo` would.
    pub fn set(&self, attribute: &str, value: impl std::fmt::Display) -> Result<(), Errno> {
        self.guest.write(self.path(attribute), format!("{value}\n"))
    }

    /// Reads one of the driver's counters in debugfs.
    #[track_caller]
    pub fn counter(&self, name: &str) -> u64 {
        let path = format!("/sys/kernel/debug/lcd-{}/{name}", self.device);
        let text = self.guest.read(path).expect("reading a counter");
        text.parse().expect("a counter is a number")
    }

    pub fn is_bound(&self) -> bool {
        self.guest.exists(self.path("driver"))
    }

    pub fn bind(&self) -> Result<(), Errno> {
        self.tell_driver("bind")
    }

    pub fn unbind(&self) -> Result<(), Errno> {
        self.tell_driver("unbind")
    }

    fn tell_driver(&self, verb: &str) -> Result<(), Errno> {
        let path = format!("{}/drivers/{}/{verb}", self.bus_directory(), self.driver);
        self.guest.write(path, &self.device)
    }
}

/// Draws how `seen` differs from `expected`.
pub fn diff(seen: &Picture, expected: &Picture) -> String {
    let (width, height) = (seen.width(), seen.height());
    if (width, height) != (expected.width(), expected.height()) {
        return format!("The glass is {seen:?}but the expected picture is {expected:?}");
    }
    let wrong = seen.differences(expected).len();
    let mut drawing = format!("{wrong} dots differ (X should be light, o should be dark):\n");
    for y in 0..height {
        drawing.extend(
            (0..width).map(|x| match (seen.get(x, y), expected.get(x, y)) {
                (true, true) => '#',
                (false, false) => '.',
                (true, false) => 'X',
                (false, true) => 'o',
            }),
        );
        drawing.push('\n');
    }
    drawing
}
