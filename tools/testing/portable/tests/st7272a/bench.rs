// SPDX-License-Identifier: GPL-2.0

//! Joins the controller to the simulated chip, and keeps a timeline.

use lcd_portable::hal::{BusError, BusResult, Delay, Line};
use lcd_portable::st7272a::command::{Command, CommandPort};
use lcd_portable::st7272a::controller::{Adjustments, Config, Controller, Wires};
use lcd_sim::{Board, Pin, St7272a};
use std::{cell::RefCell, rc::Rc, time::Duration};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A pin's new voltage.
    Pin(Pin, bool),
    Write(u8, u8),
}

#[derive(Clone, Copy, Debug)]
pub struct Fitted {
    pub supply: bool,
    pub reset: bool,
    pub backlight: bool,
    pub port: bool,
}

impl Fitted {
    pub const ALL: Self = Self::from_bits(0xf);

    pub const fn from_bits(bits: u8) -> Self {
        Self {
            supply: bits & 1 != 0,
            reset: bits & 2 != 0,
            backlight: bits & 4 != 0,
            port: bits & 8 != 0,
        }
    }
}

pub struct State {
    pub chip: St7272a,
    pub now: Duration,
    pub timeline: Vec<(Duration, Event)>,
    /// How many more operations succeed before one fails.
    pub fail_after: Option<usize>,
}

impl State {
    fn apply(&mut self, event: Event) -> BusResult {
        let countdown = self.fail_after;
        self.fail_after = countdown.and_then(|left| left.checked_sub(1));
        if countdown == Some(0) {
            return Err(BusError::Host(-5));
        }
        let at = Some(self.now.as_nanos() as u64);
        match event {
            Event::Pin(pin, high) => self.chip.set_pin(at, pin, high.into()),
            Event::Write(address, value) => drop(self.chip.spi_frame(at, &[address, value])),
        }
        self.timeline.push((self.now, event));
        Ok(())
    }

    /// The voltage last put on a pin.
    pub fn level(&self, wanted: Pin) -> Option<bool> {
        self.timeline
            .iter()
            .rev()
            .find_map(|&(_, event)| match event {
                Event::Pin(pin, high) if pin == wanted => Some(high),
                _ => None,
            })
    }

    /// Returns the events with their times in whole milliseconds, and restarts the timeline.
    pub fn take(&mut self, since: Duration) -> Vec<(u128, Event)> {
        let events = self.timeline.drain(..);
        Vec::from_iter(events.map(|(at, event)| ((at - since).as_millis(), event)))
    }
}

#[derive(Clone)]
pub struct Bench(pub Rc<RefCell<State>>);

pub struct Wire(Bench, Pin);

pub type Tft = Controller<Wire, Bench, Bench>;

pub const CONFIG: Config = Config {
    power_off_delay_ms: 100,
    scan: None,
};

pub fn fit(fitted: Fitted, config: Config, settings: Adjustments) -> (Tft, Bench) {
    let mut chip = St7272a::new(Board {
        reset_wired: fitted.reset,
        vdd_switched: fitted.supply,
        ..Board::new(1)
    });
    if fitted.reset {
        chip.set_pin(Some(0), Pin::Reset, false.into());
    }
    let bench = Bench(Rc::new(RefCell::new(State {
        chip,
        now: Duration::ZERO,
        timeline: Vec::new(),
        fail_after: None,
    })));
    let wire = |fitted: bool, pin| fitted.then(|| Wire(bench.clone(), pin));
    let wires = Wires {
        supply: wire(fitted.supply, Pin::Vdd),
        reset: wire(fitted.reset, Pin::Reset),
        backlight: wire(fitted.backlight, Pin::Backlight),
        port: fitted.port.then(|| bench.clone()),
    };
    let tft = Controller::new(wires, bench.clone(), config, settings);
    (tft, bench)
}

impl Line for Wire {
    fn set(&mut self, asserted: bool) -> BusResult {
        let high = asserted != (self.1 == Pin::Reset);
        self.0 .0.borrow_mut().apply(Event::Pin(self.1, high))
    }
}

impl CommandPort for Bench {
    fn send(&mut self, command: Command) -> BusResult {
        let [address, value] = command.bytes();
        self.0.borrow_mut().apply(Event::Write(address, value))
    }
}

impl Delay for Bench {
    fn now(&self) -> Duration {
        self.0.borrow().now
    }

    fn resolution(&self) -> Duration {
        Duration::from_nanos(1)
    }

    fn wait(&mut self, time: Duration) {
        self.0.borrow_mut().now += time;
    }

    fn relax(&mut self) {}
}
