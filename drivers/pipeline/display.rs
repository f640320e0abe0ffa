// SPDX-License-Identifier: GPL-2.0

//! A running panel: the one display pipe, its worker, and its life from probe to unbinding.
//!
//! A commit only converts pixels into the canvas and wakes the worker, which sends whatever the
//! canvas holds by then. So a client that is faster than the bus builds no backlog.
//!
//! `state` is locked before `canvas`, and no bus traffic happens under `canvas`.

use core::time::Duration;
use kernel::{
    device::{
        Bound,
        Device, //
    },
    prelude::*,
    sync::{
        atomic::Relaxed,
        Arc,
        Mutex,
        SetOnce, //
    }, //
};
use lcd_abstractions::{
    clock,
    kms,
    worker::{
        self,
        Job,
        Waker, //
    },
    Managed,
    Scope, //
};
use lcd_portable::{
    glass::Glass,
    hal::BusResult,
    schedule::{
        Health,
        Refresh, //
    }, //
};

use crate::{
    canvas::Canvas,
    counters::Counters,
    hardware::{
        Controller,
        Hardware,
        Light,
        Outcome,
        Stop, //
    },
    lock::Class,
    wires::kernel_error, //
};

/// What the log says when something fails, and when it works again.
type Messages = [&'static str; 2];

const GLASS: Messages = ["cannot reach the panel", "the panel can be reached again"];
const LAMP: Messages = [
    "cannot switch the backlight",
    "the backlight can be switched again",
];
const READING: Messages = ["cannot read the picture", "the picture can be read again"];

pub(crate) struct State<'bound, C: ?Sized> {
    pub(crate) hardware: Hardware<'bound, C>,
    pub(crate) refresh: Refresh,
    glass_health: Health,
    lamp_health: Health,
    /// Whether the panel is to stay without power: during system sleep, and at the end.
    halted: bool,
}

/// A panel with the controller `C`.
#[pin_data]
pub struct Display<'bound, C: ?Sized> {
    pub(crate) device: &'bound Device<Bound>,
    #[pin]
    pub(crate) state: Mutex<State<'bound, C>>,
    #[pin]
    pub(crate) canvas: Mutex<Canvas>,
    counters: Arc<Counters>,
    waker: SetOnce<Waker>,
    pub(crate) card: SetOnce<kms::Reference>,
}

impl<'bound, C: Controller + ?Sized + 'bound> Display<'bound, C> {
    /// Makes a display that stays without power until [`Display::start`].
    pub(crate) fn new(
        scope: &mut Scope<'bound>,
        hardware: Hardware<'bound, C>,
        canvas: Canvas,
        refresh_ms: u32,
    ) -> Result<Arc<Self>> {
        let device = scope.device();
        let counters = Counters::publish(scope)?;
        let state = State {
            hardware,
            refresh: Refresh::new(refresh_ms),
            glass_health: Health::default(),
            lamp_health: Health::default(),
            halted: true,
        };
        let display = pin_init!(Self {
            device,
            state <- Class::State.mutex(state),
            canvas <- Class::Canvas.mutex(canvas),
            counters,
            waker: SetOnce::new(),
            card: SetOnce::new(),
        });
        let display = Arc::pin_init(display, GFP_KERNEL)?;
        scope.keep(Power(display.clone()))?;
        display
            .waker
            .populate(worker::spawn(scope, display.clone())?);
        Ok(display)
    }

    /// Gives the panel power. If the bus fails, the worker keeps trying.
    pub(crate) fn start(&self) {
        self.change(|state| state.halted = false);
    }

    /// Looks at the controller, or changes it without yet sending anything.
    pub fn with<R>(&self, action: impl FnOnce(&mut C) -> R) -> R {
        action(&mut self.state.lock().hardware.controller)
    }

    /// Does what [`Display::with`] does, unless that would have to wait for the bus.
    pub fn try_with<R>(&self, action: impl FnOnce(&mut C) -> R) -> Option<R> {
        Some(action(&mut self.state.try_lock()?.hardware.controller))
    }

    /// Converts all of the client's picture again.
    pub(crate) fn redraw(&self) -> Result {
        self.card.as_ref().map_or(Ok(()), |card| card.redraw())
    }

    /// Changes the controller, and sends the result before returning.
    pub fn apply<R>(&self, action: impl FnOnce(&mut C) -> R) -> R {
        self.change(|state| action(&mut state.hardware.controller))
    }

    /// Changes the state, and sends the result before returning. If the bus fails, the change still
    /// holds, and the worker retries.
    pub(crate) fn change<R>(&self, action: impl FnOnce(&mut State<'bound, C>) -> R) -> R {
        let mut state = self.state.lock();
        let result = action(&mut state);
        if !state.halted {
            let outcome = self.sync(&mut state, clock::now());
            self.account(&mut state, outcome);
        }
        drop(state);
        self.wake();
        result
    }

    /// Has the worker send whatever has changed.
    pub fn wake(&self) {
        if let Some(waker) = self.waker.as_ref() {
            waker.wake();
        }
    }

    fn sync(&self, state: &mut State<'bound, C>, now: Duration) -> Outcome {
        if state.hardware.has_picture {
            let mut canvas = self.canvas.lock();
            let (frame, columns) = canvas.take();
            if !columns.is_empty() {
                state
                    .hardware
                    .controller
                    .glass()
                    .amend_frame(frame, columns);
                self.counters.frames.add(1, Relaxed);
            }
        }
        state.hardware.sync(now)
    }

    /// Tries again to read a picture that was missed, once that is due. Returns when it is next.
    fn fetch_missed_picture(&self) -> Option<Duration> {
        let due = self.canvas.lock().reading.retry_at()?;
        if due <= clock::now() && self.redraw().is_ok() {
            // If the client has taken its picture away meanwhile, no update has come to say this.
            let mut canvas = self.canvas.lock();
            if canvas.reading.retry_at() == Some(due) {
                self.note(&mut canvas.reading, READING, Ok(()));
            }
        }
        self.canvas.lock().reading.retry_at()
    }

    /// Does one repair step if it is due. A frame never waits for more than that.
    fn repair(state: &mut State<'bound, C>, now: Duration) -> BusResult {
        if state.hardware.light().is_none() {
            state.refresh.pause();
            return Ok(());
        }
        let glass = state.hardware.controller.glass();
        match state.refresh.poll(now, glass.repair_steps()) {
            true => glass.repair_step(),
            false => Ok(()),
        }
    }

    /// Enters an attempt to switch the panel in the counters, the back-off and the log.
    fn account(&self, state: &mut State<'bound, C>, outcome: Outcome) {
        let traffic = state.hardware.controller.glass().traffic();
        self.counters.bytes.store(traffic.bytes, Relaxed);
        self.counters.transfers.store(traffic.transfers, Relaxed);

        if outcome.glass.is_err() {
            state.refresh.pause();
        }
        self.note(
            &mut state.glass_health,
            GLASS,
            outcome.glass.map_err(kernel_error),
        );
        if let Some(result) = outcome.lamp {
            self.note(&mut state.lamp_health, LAMP, result);
        }
    }

    /// Enters one result in the counters and in `health`, and logs the start and end of an outage.
    fn note(&self, health: &mut Health, [failure, recovery]: Messages, result: Result) {
        let Err(error) = result else {
            if let Some(outage) = health.succeeded() {
                self.counters.recoveries.add(1, Relaxed);
                if outage.log {
                    dev_info!(self.device, "{recovery}\n");
                }
            }
            return;
        };
        self.counters.errors.add(1, Relaxed);
        if health.failed(clock::now()) {
            dev_err!(self.device, "{failure}: {error:?}\n");
        }
    }

    fn halt(&self, reason: Stop) {
        let mut state = self.state.lock();
        if !core::mem::replace(&mut state.halted, true) {
            state.refresh.pause();
            let outcome = state.hardware.stop(reason);
            self.account(&mut state, outcome);
        }
    }
}

impl<'bound, C: Controller + ?Sized + 'bound> Job for Display<'bound, C> {
    fn run(&self) -> Option<Duration> {
        // A commit takes `state` under the plane's lock, so this must come first.
        let next_reading = self.fetch_missed_picture();
        let mut state = self.state.lock();
        if state.halted {
            return None;
        }
        let now = clock::now();
        if (state.glass_health.retry_at()).is_none_or(|retry| retry <= now) {
            let mut outcome = self.sync(&mut state, now);
            outcome.glass = outcome.glass.and_then(|()| Self::repair(&mut state, now));
            self.account(&mut state, outcome);
        }

        let light_ends = match state.hardware.light() {
            Some(Light::Until(end)) if now < end => Some(end),
            _ => None,
        };
        let routine = || {
            let lamp = state.lamp_health.retry_at();
            let times = [state.refresh.next_step(), light_ends, lamp, next_reading];
            times.into_iter().flatten().min()
        };
        let next = state.glass_health.retry_at().or_else(routine)?;
        Some(next.saturating_sub(clock::now()))
    }
}

impl<'bound, C: Controller + ?Sized + 'bound> kms::Pipe for Display<'bound, C> {
    fn update(&self, scanout: &kms::Scanout<'_>, damage: &mut dyn Iterator<Item = kms::Rect>) {
        let mut canvas = self.canvas.lock();
        let has_changed = canvas.draw(scanout, damage);
        self.note(&mut canvas.reading, READING, Ok(()));
        drop(canvas);
        match has_changed {
            true => self.wake(),
            // The controller has this picture already, so it counts as handed over.
            false => self.counters.frames.add(1, Relaxed),
        }
    }

    fn miss(&self, error: Error) {
        self.note(&mut self.canvas.lock().reading, READING, Err(error));
        self.wake();
    }

    fn enable(&self) {
        self.change(|state| {
            state.hardware.has_picture = true;
            let glass = state.hardware.controller.glass();
            glass.set_frame(Some(self.canvas.lock().take().0));
            self.counters.frames.add(1, Relaxed);
        });
    }

    fn disable(&self) {
        self.change(|state| {
            state.hardware.has_picture = false;
            state.hardware.controller.glass().set_frame(None);
        });
    }
}

/// Takes the panel's power away for system sleep, shutdown and unbinding.
struct Power<'bound, C: Controller + ?Sized + 'bound>(Arc<Display<'bound, C>>);

impl<'bound, C: Controller + ?Sized + 'bound> Managed for Power<'bound, C> {
    fn suspend(&self) -> Result {
        // A panel that cannot be reached is no reason to keep the system awake.
        self.0.halt(Stop::System);
        Ok(())
    }

    fn resume(&self) {
        self.0.start();
    }

    fn shutdown(&self) {
        self.0.halt(Stop::System);
    }
}

impl<'bound, C: Controller + ?Sized + 'bound> Drop for Power<'bound, C> {
    fn drop(&mut self) {
        self.0.halt(Stop::Unbind);
    }
}
