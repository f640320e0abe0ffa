// SPDX-License-Identifier: GPL-2.0

//! A controller wired to a simulated module, with one opener.

#[path = "../../../../../drivers/st7066u/modules.rs"]
#[expect(dead_code, reason = "only the driver uses all of its table")]
mod table;

use lcd_portable::{
    hal::{BusError, BusResult, Delay, Line, Lines},
    st7066u::{Controller, Parallel, Pins, TextConfig},
    surface::Surface,
    text::{Parser, Rom, Screen},
};
use lcd_sim::{
    st7066u::{self, Bus, Config},
    Board, Level, Panel, Pin, St7066u,
};
use std::{
    cell::{RefCell, RefMut},
    rc::Rc,
    time::Duration,
};

/// A module, what the driver is told about it, and the host between them.
#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub module: Config,
    pub board: Board,
    pub properties: TextConfig,
    /// How long a line takes to change.
    pub write_ns: u64,
    /// The resolution of the host's clock.
    pub tick_ns: u64,
    /// How much of each wait the host honours.
    pub wait_percent: u64,
}

impl Setup {
    pub fn rc1602b() -> Self {
        Self {
            module: Config::rc1602b(Bus::Four),
            properties: table::RC1602B.config.text,
            ..Self::generic(16, 2)
        }
    }

    pub fn generic(columns: usize, rows: usize) -> Self {
        Self {
            module: Config::generic(columns, rows, Bus::Four),
            board: Board::new(1),
            properties: TextConfig::generic(columns as u32, rows as u32),
            write_ns: 0,
            tick_ns: 1,
            wait_percent: 100,
        }
    }

    pub fn on(mut self, bus: Bus) -> Self {
        self.module.bus = bus;
        self
    }

    pub fn with_rom(mut self, rom: Rom) -> Self {
        self.properties.rom = rom;
        self.module.rom = match rom {
            Rom::Japanese | Rom::Kana => st7066u::Rom::A,
            Rom::European => st7066u::Rom::B,
            Rom::A02 => st7066u::Rom::A02,
            Rom::Cyrillic => st7066u::Rom::Cyrillic,
        };
        self
    }

    pub fn with_buffer_width(mut self, width: usize) -> Self {
        self.module.fold = Some(width);
        self.properties.buffer_width = Some(width as u32);
        self
    }

    /// Connects everything and asks for the glass to be lit, but sends nothing.
    pub fn wire(self) -> Display {
        self.wire_to(St7066u::new(self.module, self.board))
    }

    /// Does the same with any simulator.
    pub fn wire_to<P: Panel>(self, lcd: P) -> Display<P> {
        let config = self.properties.validate().unwrap();
        let host = Rc::new(RefCell::new(Host {
            lcd,
            setup: self,
            now_ns: 0,
            writes: 0,
            failing: None,
        }));
        let wires = |pins: Vec<Pin>| Wires(host.clone(), pins);
        let first = if self.module.bus == Bus::Four { 4 } else { 0 };
        let pins = Pins {
            data: wires((first..8).map(Pin::Data).collect()),
            rs: wires(vec![Pin::Rs]),
            enables: [
                Some(wires(vec![Pin::Enable])),
                (config.geometry().chips() == 2).then(|| wires(vec![Pin::SecondEnable])),
            ],
        };
        let port = Parallel::new(&config, pins, Clock(host.clone())).unwrap();
        let mut controller = Controller::new(config, Box::new(config.screen()), port);
        controller.set_awake(true);
        Display {
            controller,
            parser: Parser::new(),
            host,
        }
    }

    pub fn start(self) -> Display {
        let mut display = self.wire();
        display.sync();
        display
    }
}

struct Host<P> {
    lcd: P,
    setup: Setup,
    now_ns: u64,
    writes: u64,
    failing: Option<u64>,
}

pub struct Wires<P>(Rc<RefCell<Host<P>>>, Vec<Pin>);

impl<P: Panel> Lines for Wires<P> {
    fn count(&self) -> usize {
        self.1.len()
    }

    fn write(&mut self, bits: u8) -> BusResult {
        let host = &mut *self.0.borrow_mut();
        host.now_ns += host.setup.write_ns;
        let fails = host.failing == Some(host.writes);
        host.writes += 1;
        // A write that reports failure may have arrived all the same, so every other one does.
        if !fails || host.writes % 2 == 0 {
            let levels = (0..8).map(|n| Level::from((bits >> n) & 1 != 0));
            let changes: Vec<_> = self.1.iter().copied().zip(levels).collect();
            host.lcd.set_pins(Some(host.now_ns), &changes);
        }
        if fails {
            return Err(BusError::Host(-5));
        }
        Ok(())
    }

    fn release(&mut self) -> BusResult {
        panic!("the bus is write-only");
    }

    fn read(&mut self) -> BusResult<u8> {
        panic!("the bus is write-only");
    }
}

impl<P: Panel> Line for Wires<P> {
    fn set(&mut self, asserted: bool) -> BusResult {
        self.write(asserted.into())
    }
}

pub struct Clock<P>(Rc<RefCell<Host<P>>>);

impl<P> Delay for Clock<P> {
    fn now(&self) -> Duration {
        let host = self.0.borrow();
        Duration::from_nanos(host.now_ns - host.now_ns % host.setup.tick_ns)
    }

    fn resolution(&self) -> Duration {
        Duration::from_nanos(self.0.borrow().setup.tick_ns)
    }

    fn wait(&mut self, time: Duration) {
        let host = &mut *self.0.borrow_mut();
        host.now_ns += time.as_nanos() as u64 * host.setup.wait_percent / 100;
    }

    fn relax(&mut self) {}
}

type OnWires<P> = Parallel<Wires<P>, Wires<P>, Clock<P>>;

pub struct Display<P = St7066u> {
    pub controller: Controller<Box<Screen>, OnWires<P>>,
    parser: Parser,
    host: Rc<RefCell<Host<P>>>,
}

impl Display {
    /// Writes to a fresh RC1602B.
    pub fn showing(stream: impl AsRef<[u8]>) -> Self {
        let mut display = Setup::rc1602b().wire();
        display.write(stream);
        display
    }
}

impl<P: Panel> Display<P> {
    pub fn lcd(&self) -> RefMut<'_, P> {
        RefMut::map(self.host.borrow_mut(), |host| &mut host.lcd)
    }

    pub fn feed(&mut self, bytes: impl AsRef<[u8]>) {
        self.controller.feed(&mut self.parser, bytes.as_ref());
    }

    /// Syncs, checks that the chip has no complaint, and returns the bytes sent.
    #[track_caller]
    pub fn sync(&mut self) -> u64 {
        let before = self.lcd().counters();
        self.controller.sync().unwrap();
        let lcd = self.lcd();
        lcd.assert_clean();
        (lcd.counters() - before).bytes()
    }

    #[track_caller]
    pub fn write(&mut self, bytes: impl AsRef<[u8]>) -> u64 {
        self.feed(bytes);
        self.sync()
    }

    /// Closes the device and opens it again.
    pub fn close(&mut self) {
        self.controller.finish(&mut self.parser);
        self.sync();
    }

    /// Runs repair steps back to back, and returns the bytes sent.
    pub fn repair(&mut self, steps: u32) -> u64 {
        let before = self.controller.traffic().bytes;
        (0..steps).for_each(|_| self.controller.repair_step().unwrap());
        self.controller.traffic().bytes - before
    }

    pub fn repair_rounds(&mut self, rounds: u32) {
        self.repair(rounds * self.controller.repair_steps());
    }

    /// Returns the text on the glass, less trailing spaces.
    pub fn rows(&self) -> Vec<String> {
        let rows = self.lcd().text();
        rows.iter().map(|row| row.trim_end().into()).collect()
    }

    /// Returns the text that sysfs would give.
    pub fn dump(&self) -> String {
        self.controller.screen().to_string()
    }

    pub fn drive(&self, pin: Pin, level: Level) {
        let now = Some(self.now_ns());
        self.lcd().set_pin(now, pin, level);
    }

    pub fn now_ns(&self) -> u64 {
        self.host.borrow().now_ns
    }

    pub fn line_writes(&self) -> u64 {
        self.host.borrow().writes
    }

    /// Makes one line write fail, after letting `after` through.
    pub fn fail_write(&self, after: u64) {
        let host = &mut *self.host.borrow_mut();
        host.failing = Some(host.writes + after);
    }
}
