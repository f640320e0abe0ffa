// SPDX-License-Identifier: GPL-2.0

//! A controller from the core, wired to the simulator of its module.

use crate::{
    drawing::frame_of,
    tables,
    wiring::{Host, World},
};
use lcd_portable::{
    config::PropertyError,
    nt7108, paged,
    parallel::{self, ParallelBus},
    settings::{Graphic, Settings},
    ssd1805, st7565,
};
use lcd_sim::{self as sim, st7565p::Bus, Board, Level, Picture, Pin};
use std::cell::RefMut;

/// What the device tree says, and what is really there.
#[derive(Clone, Copy, Debug)]
pub enum Module {
    St7565(st7565::Config, sim::st7565p::Config),
    Ssd1805(ssd1805::Config, sim::ssd1805::Config),
    Nt7108(nt7108::Config, sim::nt7108::Config),
}

pub const fn rx12864a1(bus: Bus) -> Module {
    let real = sim::st7565p::Config::rx12864a1(bus);
    Module::St7565(tables::st7565::RX12864A1.config, real)
}

pub const RX12864A1: Module = rx12864a1(Bus::Spi);
pub const PE12864LRF: Module = Module::Ssd1805(
    tables::ssd1805::PE12864LRF.config,
    sim::ssd1805::Config::pe12864lrf(),
);
pub const GE_G12864A: Module = Module::Nt7108(
    tables::nt7108::GE_G12864A.config,
    sim::nt7108::Config::ge_g12864a(),
);

/// The GE-G12864A with changes to its node and to the hardware.
pub fn ge_with(change: impl FnOnce(&mut nt7108::Config, &mut sim::nt7108::Config)) -> Module {
    let (mut node, mut real) = (
        tables::nt7108::GE_G12864A.config,
        sim::nt7108::Config::ge_g12864a(),
    );
    change(&mut node, &mut real);
    Module::Nt7108(node, real)
}

/// The same for the RX12864A1 on SPI.
pub fn rx_with(change: impl FnOnce(&mut st7565::Config, &mut sim::st7565p::Config)) -> Module {
    let (mut node, mut real) = (
        tables::st7565::RX12864A1.config,
        sim::st7565p::Config::rx12864a1(Bus::Spi),
    );
    change(&mut node, &mut real);
    Module::St7565(node, real)
}

/// The same for the PE12864LRF.
pub fn pe_with(change: impl FnOnce(&mut ssd1805::Config, &mut sim::ssd1805::Config)) -> Module {
    let (mut node, mut real) = (
        tables::ssd1805::PE12864LRF.config,
        sim::ssd1805::Config::pe12864lrf(),
    );
    change(&mut node, &mut real);
    Module::Ssd1805(node, real)
}

/// A level-shifted GE-G12864A that is slower than its node says.
pub fn polled() -> Module {
    ge_with(|node, real| {
        (node.level_shifted, real.level_shifted, real.busy_ns) = (true, true, 31_000)
    })
}

/// Each module on each of its buses.
pub fn every_module() -> [Module; 6] {
    let [intel, motorola] = [Bus::I8080, Bus::M6800].map(rx12864a1);
    [RX12864A1, intel, motorola, PE12864LRF, GE_G12864A, polled()]
}

pub struct Bench {
    pub glass: Box<dyn Graphic>,
    host: Host,
}

fn memory(words: usize) -> Vec<u64> {
    vec![u64::MAX; words]
}

impl Bench {
    pub fn probe(module: Module, board: Board) -> Result<Self, PropertyError> {
        let reset = |host: &Host| host.optional_line(board.reset_wired, Pin::Reset, Level::Low);
        match module {
            Module::St7565(node, real) => {
                let host = Host::new(sim::St7565p::new(real, board));
                let (strobe, read, active) = match real.bus {
                    Bus::Spi => return Self::paged(&node, host.clone(), reset(&host), host),
                    Bus::I8080 => (Pin::Wr, Pin::Rd, Level::Low),
                    Bus::M6800 => (Pin::Enable, Pin::Rw, Level::High),
                };
                let pins = parallel::Pins {
                    select: host.optional_line(board.cs_wired, Pin::Cs(0), Level::Low),
                    strobe: host.line(strobe, active),
                    read: host.optional_line(board.read_wired, read, active),
                    rs: host.line(Pin::Rs, Level::High),
                    data: host.data_lines(),
                };
                Self::paged(
                    &node,
                    ParallelBus::new(pins, host.clone()),
                    reset(&host),
                    host,
                )
            }
            Module::Ssd1805(node, real) => {
                let host = Host::new(sim::Ssd1805::new(real, board));
                Self::paged(&node, host.clone(), reset(&host), host)
            }
            Module::Nt7108(node, real) => {
                let read_wired = board.read_wired || real.level_shifted;
                let host = Host::new(sim::Nt7108::new(
                    real,
                    Board {
                        read_wired,
                        ..board
                    },
                ));
                let select =
                    |chip| (chip < real.chips).then(|| host.line(Pin::Cs(chip), real.select));
                let pins = nt7108::Pins {
                    enable: host.line(Pin::Enable, Level::High),
                    rw: read_wired.then(|| host.line(Pin::Rw, Level::High)),
                    selects: [0, 1, 2].map(select),
                    rs: host.line(Pin::Rs, Level::High),
                    data: host.data_lines(),
                    reset: reset(&host),
                };
                let memory = memory(node.memory_words());
                let glass = Box::new(nt7108::Nt7108::new(&node, pins, host.clone(), memory)?);
                Ok(Self { glass, host })
            }
        }
    }

    fn paged(
        node: &impl paged::Model<Dialect: 'static>,
        bus: impl lcd_portable::hal::Bus + 'static,
        reset: crate::wiring::Gpio,
        host: Host,
    ) -> Result<Self, PropertyError> {
        let glass = Box::new(paged::Controller::new(
            node,
            bus,
            reset,
            host.clone(),
            memory(node.common().memory_words()),
        )?);
        Ok(Self { glass, host })
    }

    /// A module on the usual board, not yet started.
    pub fn new(module: Module) -> Self {
        Self::probe(module, Board::new(1)).unwrap()
    }

    /// A module that is lit with `picture`.
    pub fn showing(module: Module, picture: &Picture) -> Self {
        let mut bench = Self::new(module);
        bench.show(picture);
        bench
    }

    pub fn world(&self) -> RefMut<'_, World> {
        self.host.0.borrow_mut()
    }

    /// Looks inside the simulator.
    pub fn inside<P: 'static, T>(&self, look: impl FnOnce(&P) -> T) -> T {
        look(self.world().panel.as_any().downcast_ref().unwrap())
    }

    pub fn want(&mut self, picture: &Picture) {
        self.glass.set_awake(true);
        self.glass.set_frame(Some(&frame_of(picture)));
    }

    /// Syncs, checks that the simulator has no complaint, and returns the bytes and transfers.
    #[track_caller]
    pub fn sync(&mut self) -> (u64, u64) {
        let (before, seen) = (self.glass.traffic(), self.world().panel.counters());
        self.glass.sync().unwrap();
        self.world().panel.assert_clean();
        let after = self.glass.traffic();
        let bytes = (self.world().panel.counters() - seen).bytes();
        assert_eq!(after.bytes - before.bytes, bytes, "the driver's own count");
        (bytes, after.transfers - before.transfers)
    }

    /// Draws `picture`, checks the glass, and returns the bytes and transfers.
    #[track_caller]
    pub fn show(&mut self, picture: &Picture) -> (u64, u64) {
        self.want(picture);
        let traffic = self.sync();
        assert_eq!(self.picture(), *picture);
        traffic
    }

    /// Changes a setting and syncs.
    #[track_caller]
    pub fn adjust<T>(&mut self, change: impl FnOnce(&mut Settings) -> T) -> T {
        let outcome = change(self.glass.settings_mut());
        self.sync();
        outcome
    }

    pub fn picture(&self) -> Picture {
        self.world().panel.picture()
    }

    /// Does steps of the background refresh as the worker would, each after a sync.
    pub fn repair(&mut self, steps: u32) {
        for _ in 0..steps {
            self.glass.sync().unwrap();
            self.glass.repair_step().unwrap();
        }
    }
}
