// SPDX-License-Identifier: GPL-2.0

//! All that is outside the emulated board: its lines, the panels on them and the UART's far end.

use crate::{
    machine::Event,
    pins::{Change, Levels, Line, FIRST_EXPANDER_LINE},
    socket::Socket,
};
use lcd_guest::{
    framing::{Decoder, Received},
    protocol::Outcome,
};
use std::{
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

/// Where the PCF8574 of the [`expander_line`](crate::expander_line)s answers.
pub const EXPANDER_ADDRESS: u8 = 0x27;

/// Where an I2C switch answers, which stands for the plug of a [`Module::with_plug`].
///
/// [`Module::with_plug`]: crate::Module::with_plug
pub const PLUG_ADDRESS: u8 = 0x70;

#[derive(Default)]
pub struct Bench {
    pub sockets: Vec<Socket>,
    pub levels: Levels,
    pub changes: Vec<Change>,
    pub console: Vec<u8>,
    /// The agent's last message, until it is taken. `None` inside means that it was garbled.
    pub message: Option<Option<Outcome>>,
    pub panicked: bool,
    /// What QEMU itself has said.
    pub notes: String,
    /// Nothing more will be decoded.
    pub ended: bool,
    bus_lines: u128,
    decoder: Decoder,
}

impl Bench {
    pub fn new(sockets: Vec<Socket>) -> Self {
        let bus_lines = sockets.iter().map(|s| s.module.wiring.bus_lines());
        let mut bench = Self {
            bus_lines: bus_lines.fold(0, |all, lines| all | lines),
            sockets,
            ..Self::default()
        };
        if bench.has_expander() {
            // A PCF8574 starts with every pin high.
            bench.write_expander(u8::MAX);
        }
        bench
    }

    pub fn has_expander(&self) -> bool {
        self.bus_lines >> FIRST_EXPANDER_LINE != 0
    }

    pub fn deliver(&mut self, event: Event) {
        let sockets = self.sockets.iter_mut();
        match event {
            Event::Uart(byte) => self.receive(byte),
            Event::Gpio { driven, high } => self.set(self.levels.with_bank(0, driven, high)),
            Event::SpiStart { mode } => sockets.for_each(|s| s.spi_start(mode, &self.levels)),
            Event::SpiByte(byte) => sockets.for_each(|s| s.spi_byte(byte, &self.levels)),
            Event::I2cStart { address, read } => sockets.for_each(|s| s.i2c_start(address, read)),
            Event::I2cByte {
                address: PLUG_ADDRESS,
                byte,
            } => sockets.for_each(|s| s.plug(byte != 0)),
            Event::I2cByte { address, byte } => {
                sockets.for_each(|s| s.i2c_byte(byte, &self.levels));
                if address == EXPANDER_ADDRESS && self.has_expander() {
                    self.write_expander(byte);
                }
            }
        }
    }

    fn write_expander(&mut self, port: u8) {
        let all = u8::MAX.into();
        self.set(self.levels.with_bank(FIRST_EXPANDER_LINE, all, port.into()));
    }

    fn set(&mut self, levels: Levels) {
        let changed = levels.difference(&self.levels);
        if changed == 0 {
            return;
        }
        self.levels = levels;
        let mut unlogged = changed & !self.bus_lines;
        while unlogged != 0 {
            let line = unlogged.trailing_zeros() as Line;
            let level = levels.get(line);
            self.changes.push(Change { line, level });
            unlogged &= unlogged - 1;
        }
        for socket in &mut self.sockets {
            socket.lines_changed(changed, &levels);
        }
    }

    fn receive(&mut self, byte: u8) {
        match self.decoder.push(byte) {
            Some(Received::Console(byte)) => {
                self.console.push(byte);
                self.panicked |= self.console.ends_with(b"---[ end Kernel panic");
            }
            Some(Received::Message(outcome)) => self.message = Some(Some(outcome)),
            Some(Received::Garbled) => self.message = Some(None),
            None => {}
        }
    }

    pub fn note_from_qemu(&mut self, line: &[u8]) {
        self.notes += &String::from_utf8_lossy(line);
        self.notes.push('\n');
    }

    pub fn console_text(&self) -> String {
        String::from_utf8_lossy(&self.console).replace('\r', "")
    }
}

/// The bench, between the thread that reads the trace and the test.
pub struct Shared {
    bench: Mutex<Bench>,
    changed: Condvar,
}

impl Shared {
    pub fn new(bench: Bench) -> Self {
        Self {
            bench: Mutex::new(bench),
            changed: Condvar::new(),
        }
    }

    /// An assertion that fails under the lock must not hide the bench from the failure's report.
    pub fn lock(&self) -> MutexGuard<'_, Bench> {
        self.bench.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn update(&self, change: impl FnOnce(&mut Bench)) {
        change(&mut self.lock());
        self.changed.notify_all();
    }

    /// Marks the bench as ended when the result is dropped, even by a panic.
    pub fn end_on_drop(&self) -> impl Drop + '_ {
        struct Ending<'a>(&'a Shared);
        impl Drop for Ending<'_> {
            fn drop(&mut self) {
                self.0.update(|bench| bench.ended = true);
            }
        }
        Ending(self)
    }

    /// Waits until `check` gives a value, or says why it never will.
    pub fn wait<T>(
        &self,
        timeout: Duration,
        mut check: impl FnMut(&mut Bench) -> Option<T>,
    ) -> Result<T, String> {
        let started = Instant::now();
        let mut bench = self.lock();
        loop {
            if let Some(value) = check(&mut bench) {
                return Ok(value);
            } else if bench.panicked {
                return Err("the kernel panicked".into());
            } else if bench.ended {
                return Err("QEMU ended, or a simulator or an observer panicked".into());
            }
            let left = timeout.checked_sub(started.elapsed());
            let left = left.ok_or_else(|| format!("{timeout:?} went by"))?;
            let woken = self.changed.wait_timeout(bench, left);
            bench = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}
