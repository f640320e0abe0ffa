// SPDX-License-Identifier: GPL-2.0

//! A controller on a simulated I2C bus, which is as fast as its clock allows.

use lcd_portable::{
    hal::{BusError, BusResult, Delay, I2cTarget},
    st7066u::{Controller, Port, TextConfig, ValidConfig},
    surface::Surface,
    text::{Parser, Screen},
};
use lcd_sim::{I2cDevice, I2cTraffic, Panel};
use std::{
    cell::{RefCell, RefMut},
    rc::Rc,
    time::Duration,
};

pub const SPEEDS: [u32; 3] = [100_000, 400_000, 1_000_000];
pub const TEXT: &str = "\x1b[LG20a150a15;\x02 21.5°C ▄ 9 €\nsecond row";

pub struct World<D> {
    pub device: D,
    address: u8,
    hz: u32,
    /// What the driver is told of `hz`.
    told_hz: Option<u32>,
    now_ns: u64,
    /// After this many more bytes, a message is cut short.
    pub failing_after: Option<usize>,
}

/// The bus and the clock.
pub struct Host<D>(Rc<RefCell<World<D>>>);

impl<D> Host<D> {
    pub fn new(device: D, address: u8, hz: u32) -> Self {
        Self(Rc::new(RefCell::new(World {
            device,
            address,
            hz,
            told_hz: Some(hz),
            now_ns: 0,
            failing_after: None,
        })))
    }

    pub fn telling(self, hz: Option<u32>) -> Self {
        self.0.borrow_mut().told_hz = hz;
        self
    }

    fn share(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<D: I2cDevice> I2cTarget for Host<D> {
    fn hz(&self) -> Option<u32> {
        self.0.borrow().told_hz
    }

    fn write(&mut self, bytes: &[u8]) -> BusResult {
        let world = &mut *self.0.borrow_mut();
        let count = world.failing_after.unwrap_or(usize::MAX).min(bytes.len());
        world.failing_after = (world.failing_after).and_then(|it| it.checked_sub(bytes.len()));
        let sent =
            (world.device).send(Some(world.now_ns), world.hz, world.address, &bytes[..count]);
        world.now_ns = sent.map_err(|_| BusError::Host(-6))?.unwrap();
        (count == bytes.len())
            .then_some(())
            .ok_or(BusError::Host(-5))
    }
}

impl<D> Delay for Host<D> {
    fn now(&self) -> Duration {
        Duration::from_nanos(self.0.borrow().now_ns)
    }

    fn resolution(&self) -> Duration {
        Duration::from_nanos(1)
    }

    fn wait(&mut self, time: Duration) {
        self.0.borrow_mut().now_ns += time.as_nanos() as u64;
    }

    fn relax(&mut self) {}
}

pub struct OnI2c<D> {
    pub controller: Box<Controller<Box<Screen>, dyn Port>>,
    host: Host<D>,
}

impl<D: I2cDevice> OnI2c<D> {
    /// Asks for the glass to be lit, but sends nothing. `port` gets the bus and the clock.
    pub fn new<P: Port + 'static>(
        host: Host<D>,
        properties: TextConfig,
        port: impl FnOnce(&ValidConfig, Host<D>, Host<D>) -> P,
    ) -> Self {
        let config = properties.validate().unwrap();
        let port = port(&config, host.share(), host.share());
        let mut controller = Box::new(Controller::new(config, Box::new(config.screen()), port));
        controller.set_awake(true);
        Self { controller, host }
    }

    pub fn world(&self) -> RefMut<'_, World<D>> {
        self.host.0.borrow_mut()
    }

    pub fn lcd(&self) -> RefMut<'_, dyn Panel> {
        RefMut::map(self.world(), |world| world.device.panel_mut())
    }

    pub fn feed(&mut self, text: &str) {
        self.controller.feed(&mut Parser::new(), text.as_bytes());
    }

    /// Writes, checks that the module has no complaint, and returns what crossed the bus.
    #[track_caller]
    pub fn write(&mut self, text: &str) -> I2cTraffic {
        let (before, ours) = (self.world().device.traffic(), self.controller.traffic());
        self.feed(text);
        self.controller.sync().unwrap();
        self.lcd().assert_clean();
        let (seen, now) = (
            self.world().device.traffic() - before,
            self.controller.traffic(),
        );
        let counted = (now.bytes - ours.bytes, now.transfers - ours.transfers);
        assert_eq!(counted, (seen.bytes, seen.messages), "the driver's count");
        seen
    }

    pub fn rows(&self) -> Vec<String> {
        Vec::from_iter(self.lcd().text().iter().map(|row| row.trim_end().into()))
    }

    pub fn plug(&self, plugged: bool) {
        let world = &mut *self.world();
        world.device.set_plugged(Some(world.now_ns), plugged);
    }

    pub fn repair_rounds(&mut self, rounds: u32) {
        for _ in 0..rounds * self.controller.repair_steps() {
            self.controller.repair_step().unwrap();
        }
    }

    /// Checks what must hold of any module that shows [`TEXT`]. `state` is what a fault can change
    /// besides the picture.
    pub fn check_robust<S: PartialEq + std::fmt::Debug>(&mut self, state: impl Fn(&D) -> S) {
        let look = |it: &Self| {
            let picture = it.lcd().picture();
            (picture, state(&it.world().device))
        };
        self.write(TEXT);
        let (healthy, before) = (look(self), self.lcd().counters());
        self.repair_rounds(1);
        self.lcd().assert_clean();
        assert_eq!((self.lcd().counters() - before).visible_changes, 0);

        let faults = self.lcd().faults();
        for fault in faults {
            self.lcd().inject(fault);
            self.repair_rounds(2);
            assert_eq!(look(self), healthy, "{fault:?}");
        }

        // So briefly that no message goes unanswered.
        self.plug(false);
        self.plug(true);
        self.repair_rounds(2);
        assert_eq!(look(self), healthy, "after a short break");
        self.lcd().take_violations();

        self.plug(false);
        assert!(self.controller.repair_step().is_err() && self.controller.sync().is_err());
        self.plug(true);
        self.write("");
        assert_eq!(look(self), healthy, "after a long break");

        for after in 0.. {
            self.write("\x0cother");
            self.feed(&format!("\x0c{TEXT}"));
            self.world().failing_after = Some(after);
            if self.controller.sync().is_ok() {
                assert!(self.world().failing_after.take().is_some() && after > 20);
                break;
            }
            self.controller.sync().unwrap();
            assert_eq!(look(self), healthy, "cut after {after} bytes");
            self.lcd().take_violations();
        }
    }
}
