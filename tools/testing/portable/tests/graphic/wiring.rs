// SPDX-License-Identifier: GPL-2.0

//! The core's `hal` on a simulator's pins, with a virtual clock and lines that take no time.

use lcd_portable::hal::{Bus, BusError, BusResult, Delay, Line, Lines, Register};
use lcd_sim::{data_pins, Level, Panel, Pin};
use std::{cell::RefCell, ops::Range, rc::Rc, time::Duration};

pub const FAILURE: BusError = BusError::Host(-5);

/// How much of an operation that fails reaches the pins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    Nothing,
    /// This many bytes of a transfer, or all of a change of level.
    Bytes(usize),
}

/// A panel and the machine around it.
pub struct World {
    pub panel: Box<dyn Panel>,
    pub now_ns: u64,
    /// The step of the clock that the driver reads.
    pub tick_ns: u64,
    /// What each operation on a line takes.
    pub line_ns: u64,
    /// Waits of these lengths are left out.
    pub skipped_ns: Range<u64>,
    /// Operations on lines, and SPI transfers, so far.
    pub operations: usize,
    pub failure: Option<(usize, Reach)>,
    /// Every SPI transfer.
    pub transfers: Vec<(Register, Vec<u8>)>,
    /// When other tasks got a turn.
    pub turns_ns: Vec<u64>,
}

/// A handle on the [`World`]. It serves as the delay, the SPI bus and the data lines.
#[derive(Clone)]
pub struct Host(pub Rc<RefCell<World>>);

impl World {
    pub fn set(&mut self, changes: &[(Pin, Level)]) {
        self.panel.set_pins(Some(self.now_ns), changes);
    }

    /// Counts an operation, and says how far it gets if it is the one to fail.
    fn begin(&mut self) -> Option<Reach> {
        self.operations += 1;
        let this = self.operations;
        let failure = self.failure.take_if(|(before, _)| *before + 1 == this);
        failure.map(|(_, reach)| reach)
    }

    fn drive(&mut self, changes: &[(Pin, Level)]) -> BusResult {
        self.now_ns += self.line_ns;
        let failure = self.begin();
        if failure != Some(Reach::Nothing) {
            self.set(changes);
        }
        failure.map_or(Ok(()), |_| Err(FAILURE))
    }
}

impl Host {
    pub fn new(panel: impl Panel + 'static) -> Self {
        Self(Rc::new(RefCell::new(World {
            panel: Box::new(panel),
            now_ns: 1_000_000,
            tick_ns: 52,
            line_ns: 0,
            skipped_ns: 0..0,
            operations: 0,
            failure: None,
            transfers: Vec::new(),
            turns_ns: Vec::new(),
        })))
    }

    /// Requests a line as the kernel does: reset asserted, and any other released.
    pub fn line(&self, pin: Pin, active: Level) -> Gpio {
        let active_high = active == Level::High;
        let level = Level::from((pin == Pin::Reset) == active_high);
        self.0.borrow_mut().set(&[(pin, level)]);
        Gpio(Some((self.clone(), pin, active_high)))
    }

    pub fn optional_line(&self, wired: bool, pin: Pin, active: Level) -> Gpio {
        match wired {
            true => self.line(pin, active),
            false => Gpio(None),
        }
    }

    pub fn data_lines(&self) -> Self {
        self.0.borrow_mut().set(&data_pins(0));
        self.clone()
    }
}

pub struct Gpio(Option<(Host, Pin, bool)>);

impl Line for Gpio {
    fn set(&mut self, asserted: bool) -> BusResult {
        self.0.as_ref().map_or(Ok(()), |(host, pin, active_high)| {
            let level = Level::from(asserted == *active_high);
            host.0.borrow_mut().drive(&[(*pin, level)])
        })
    }
}

impl Lines for Host {
    fn count(&self) -> usize {
        8
    }

    fn write(&mut self, bits: u8) -> BusResult {
        self.0.borrow_mut().drive(&data_pins(bits))
    }

    fn release(&mut self) -> BusResult {
        let floating = data_pins(0).map(|(pin, _)| (pin, Level::Undriven));
        self.0.borrow_mut().drive(&floating)
    }

    fn read(&mut self) -> BusResult<u8> {
        let world = &mut *self.0.borrow_mut();
        if world.begin().is_some() {
            return Err(FAILURE);
        }
        let status = world.panel.read_data(Some(world.now_ns));
        Ok(status.expect("a chip to drive the lines"))
    }
}

impl Bus for Host {
    const TRANSFER_COST: u32 = 4;

    fn write(&mut self, register: Register, bytes: &[u8]) -> BusResult {
        assert!((1..=lcd_portable::hal::MAX_TRANSFER).contains(&bytes.len()));
        let world = &mut *self.0.borrow_mut();
        let failure = world.begin();
        let bytes = match failure {
            None => bytes,
            Some(Reach::Nothing) => &[],
            Some(Reach::Bytes(count)) => &bytes[..count.min(bytes.len())],
        };
        let data = Level::from(register == Register::Data);
        world.set(&[(Pin::Rs, data), (Pin::Cs(0), Level::Low)]);
        let end = world.panel.spi_write(Some(world.now_ns), 4_000_000, bytes);
        world.now_ns = end.unwrap();
        world.set(&[(Pin::Cs(0), Level::High)]);
        world.transfers.push((register, bytes.to_vec()));
        failure.map_or(Ok(()), |_| Err(FAILURE))
    }
}

impl Delay for Host {
    fn now(&self) -> Duration {
        let world = self.0.borrow();
        Duration::from_nanos(world.now_ns - world.now_ns % world.tick_ns)
    }

    fn resolution(&self) -> Duration {
        Duration::from_nanos(self.0.borrow().tick_ns)
    }

    fn wait(&mut self, time: Duration) {
        let (world, ns) = (&mut *self.0.borrow_mut(), time.as_nanos() as u64);
        if !world.skipped_ns.contains(&ns) {
            world.now_ns += ns;
        }
    }

    fn relax(&mut self) {
        let world = &mut *self.0.borrow_mut();
        world.turns_ns.push(world.now_ns);
    }
}
