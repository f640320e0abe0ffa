// SPDX-License-Identifier: GPL-2.0

//! The power sequence, and the settings that outlast it.

use core::time::Duration;

use super::command::{
    Command,
    CommandPort,
    Operation,
    Scan,
    NEUTRAL, //
};
use crate::hal::{
    BusResult,
    Delay,
    Line, //
};

/// The longest that VCC may take to rise. It also covers the reset pulse's 10 us.
const SUPPLY_RAMP: Duration = Duration::from_millis(20);
const RESET_TO_VIDEO: Duration = Duration::from_millis(10);
const RESET_TO_COMMAND: Duration = Duration::from_millis(100);
/// Chip select must stay high this long.
const BETWEEN_COMMANDS: Duration = Duration::from_nanos(400);
const VIDEO_TO_BACKLIGHT: Duration = Duration::from_millis(250);
const BACKLIGHT_TO_STANDBY: Duration = Duration::from_millis(5);

/// The time for the glass to discharge. No datasheet at hand has it; sister chips ask for 80 to 100.
pub const USUAL_POWER_OFF_DELAY_MS: u16 = 100;

/// How far the panel is powered up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// In reset, with its supply off.
    Off,
    /// Ready for video, and dark.
    Ready,
    /// Showing the video, which must be running.
    Lit,
}

/// What the serial port can adjust.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Adjustments {
    /// The picture's gain, in 64ths.
    pub contrast: u8,
    /// The picture's offset, plus 64.
    pub brightness: u8,
    /// Mirrors left and right.
    pub flip_horizontal: bool,
    /// Mirrors top and bottom.
    pub flip_vertical: bool,
}

impl Default for Adjustments {
    fn default() -> Self {
        Self {
            contrast: NEUTRAL,
            brightness: NEUTRAL,
            flip_horizontal: false,
            flip_vertical: false,
        }
    }
}

/// All that the host controls. Each part may be missing.
pub struct Wires<L, P> {
    /// The switch of VCC, if the board has one.
    pub supply: Option<L>,
    /// /RESET, which starts asserted.
    pub reset: Option<L>,
    /// The backlight, which starts off.
    pub backlight: Option<L>,
    /// The SPI or I2C port.
    pub port: Option<P>,
}

/// What may differ from glass to glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    /// How long the glass takes to discharge.
    pub power_off_delay_ms: u16,
    /// Register 19h with no flip. If it is not known, only a flip makes the driver write it.
    pub scan: Option<Scan>,
}

/// One ST7272A. Dropping it does not switch it off.
pub struct Controller<L, P, D> {
    wires: Wires<L, P>,
    delay: D,
    config: Config,
    settings: Adjustments,
    stage: Stage,
    /// What the display controller last asked for.
    requested: Stage,
    suspended: bool,
}

fn switch(line: &mut Option<impl Line>, on: bool) -> BusResult {
    line.as_mut().map_or(Ok(()), |line| line.set(on))
}

impl<L: Line, P: CommandPort, D: Delay> Controller<L, P, D> {
    /// Takes over a panel that is off.
    pub fn new(wires: Wires<L, P>, delay: D, config: Config, settings: Adjustments) -> Self {
        Self {
            wires,
            delay,
            config,
            settings,
            stage: Stage::Off,
            requested: Stage::Off,
            suspended: false,
        }
    }

    /// Goes to a stage, or notes it for the end of a suspension.
    ///
    /// A failure on the way up leaves the panel off. On the way down, the other steps still happen.
    pub fn request(&mut self, stage: Stage) -> BusResult {
        let previous = core::mem::replace(&mut self.requested, stage);
        if stage < previous && self.stage <= stage {
            // It never came up, and this is no time to try again.
            return Ok(());
        }
        self.follow()
    }

    /// Keeps the panel off whatever is requested, or ends that.
    pub fn set_suspended(&mut self, suspended: bool) -> BusResult {
        self.suspended = suspended;
        self.follow()
    }

    /// Returns the settings.
    pub fn settings(&self) -> Adjustments {
        self.settings
    }

    /// Changes the settings: at once, or when the panel is next powered. A failure changes nothing
    /// if only one register was to change.
    pub fn adjust(&mut self, settings: Adjustments) -> BusResult {
        if self.stage != Stage::Off {
            let changes = self.commands(self.settings).into_iter();
            for (old, new) in changes.zip(self.commands(settings)) {
                if old != new {
                    self.send(new)?;
                }
            }
        }
        self.settings = settings;
        Ok(())
    }

    fn commands(&self, settings: Adjustments) -> [Command; 3] {
        let scan = self.config.scan.unwrap_or(Scan::USUAL);
        [
            Command::Contrast(settings.contrast),
            Command::Brightness(settings.brightness),
            Command::Scan(scan.flipped(settings.flip_horizontal, settings.flip_vertical)),
        ]
    }

    fn send(&mut self, command: Command) -> BusResult {
        let Some(port) = &mut self.wires.port else {
            return Ok(());
        };
        let sent = port.send(command);
        self.delay.wait(BETWEEN_COMMANDS);
        sent
    }

    fn follow(&mut self) -> BusResult {
        let target = match self.suspended {
            true => Stage::Off,
            false => self.requested,
        };
        self.descend(target)
            .and(self.ascend(target).inspect_err(|_| {
                // The first error is the one to report.
                let _ = self.descend(Stage::Off);
            }))
    }

    fn ascend(&mut self, target: Stage) -> BusResult {
        if self.stage == Stage::Off && target > Stage::Off {
            self.stage = Stage::Ready;
            self.power_up()?;
        }
        if self.stage == Stage::Ready && target == Stage::Lit {
            self.stage = Stage::Lit;
            self.send(Command::Operate(Operation::Display))?;
            self.delay.wait(VIDEO_TO_BACKLIGHT);
            switch(&mut self.wires.backlight, true)?;
        }
        Ok(())
    }

    fn descend(&mut self, target: Stage) -> BusResult {
        let mut outcome = Ok(());
        if self.stage == Stage::Lit && target < Stage::Lit {
            self.stage = Stage::Ready;
            outcome = self.darken();
        }
        if self.stage == Stage::Ready && target == Stage::Off {
            self.stage = Stage::Off;
            outcome = outcome.and(self.power_down());
        }
        outcome
    }

    fn power_up(&mut self) -> BusResult {
        switch(&mut self.wires.supply, true)?;
        self.delay.wait(SUPPLY_RAMP);
        switch(&mut self.wires.reset, false)?;
        if self.wires.port.is_none() {
            self.delay.wait(RESET_TO_VIDEO);
            return Ok(());
        }

        self.delay.wait(RESET_TO_COMMAND);
        if self.wires.reset.is_none() {
            // The supply may have stayed on, and the registers with it.
            self.send(Command::Operate(Operation::Reset))?;
            self.delay.wait(RESET_TO_COMMAND);
        }
        self.send(Command::Operate(Operation::Standby))?;
        for command in self.commands(self.settings) {
            if self.config.scan.is_some() || command != Command::Scan(Scan::USUAL) {
                self.send(command)?;
            }
        }
        Ok(())
    }

    fn darken(&mut self) -> BusResult {
        let dark = switch(&mut self.wires.backlight, false);
        self.delay.wait(BACKLIGHT_TO_STANDBY);
        if self.wires.port.is_none() {
            return dark;
        }
        // Standby needs the video to keep running, which it does until this returns.
        let standby = self.send(Command::Operate(Operation::Standby));
        self.discharge();
        dark.and(standby)
    }

    fn power_down(&mut self) -> BusResult {
        let reset = switch(&mut self.wires.reset, true);
        if self.wires.port.is_none() {
            self.discharge();
        }
        reset.and(switch(&mut self.wires.supply, false))
    }

    fn discharge(&mut self) {
        let milliseconds = u32::from(self.config.power_off_delay_ms);
        let (seconds, rest) = (milliseconds / 1000, milliseconds % 1000);
        self.delay
            .wait(Duration::new(seconds.into(), rest * 1_000_000));
    }
}
