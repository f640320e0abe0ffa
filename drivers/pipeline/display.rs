// SPDX-License-Identifier: GPL-2.0

//! A running panel: the pipe that its card feeds, and the worker that sends to its controller.
//!
//! A commit only converts pixels into the canvas and wakes the worker, which sends whatever the
//! canvas holds by then. So a client that is faster than the bus builds no backlog.
//!
//! `state` is locked before `canvas`, and no bus traffic happens under `canvas`.

use core::time::Duration;
use kernel::{
    prelude::*,
    sync::{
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
use lcd_board::{
    error::kernel_error,
    vop::Vop, //
};
use lcd_portable::{
    convert::Dither,
    hal::BusResult,
    schedule::{
        Health,
        Refresh, //
    },
    surface::Surface, //
};

use crate::{
    backend::{
        Backend,
        Light, //
    },
    canvas::Canvas,
    journal::{
        Journal,
        Subject, //
    },
    lock::Class,
    panel::{
        Panel,
        Stop,
        SyncOutcome, //
    }, //
};

struct State<'bound, C: ?Sized> {
    panel: Panel<'bound, C>,
    refresh: Refresh,
    glass_health: Health,
    lamp_health: Health,
    /// Whether the panel is to stay without power: during system sleep, and at the end.
    halted: bool,
}

/// A panel with the controller `C`.
#[pin_data]
pub struct Display<'bound, C: ?Sized> {
    pub(crate) journal: Journal<'bound>,
    #[pin]
    state: Mutex<State<'bound, C>>,
    #[pin]
    canvas: Mutex<Canvas>,
    waker: SetOnce<Waker>,
    card: SetOnce<kms::Reference>,
}

impl<'bound, C: Backend + ?Sized + 'bound> Display<'bound, C> {
    /// Makes a display that stays without power until [`Display::start`].
    pub(crate) fn new(
        scope: &mut Scope<'bound>,
        panel: Panel<'bound, C>,
        canvas: Canvas,
        refresh_ms: u32,
    ) -> Result<Arc<Self>> {
        let journal = Journal::open(scope)?;
        let state = State {
            panel,
            refresh: Refresh::new(refresh_ms),
            glass_health: Health::default(),
            lamp_health: Health::default(),
            halted: true,
        };
        let display = pin_init!(Self {
            journal,
            state <- Class::State.mutex(state),
            canvas <- Class::Canvas.mutex(canvas),
            waker: SetOnce::new(),
            card: SetOnce::new(),
        });
        let display = Arc::pin_init(display, GFP_KERNEL)?;
        scope.keep(PowerSwitch(display.clone()))?;
        display
            .waker
            .populate(worker::spawn(scope, display.clone())?);
        Ok(display)
    }

    /// Gives the panel power. If the bus fails, the worker keeps trying.
    pub(crate) fn start(&self) {
        self.change(|state| state.halted = false);
    }

    /// Gives it its DRM card, on which clients may draw at once.
    pub(crate) fn add_card(
        self: &Arc<Self>,
        scope: &mut Scope<'bound>,
        description: &kms::Description,
    ) -> Result {
        let dither = self.dither();
        self.card
            .populate(kms::register(scope, description, self.clone())?);
        // A udev rule may have set this before there was a card here to redraw.
        match self.dither() == dither {
            true => Ok(()),
            false => self.redraw(),
        }
    }

    /// Looks at the controller, or changes it without yet sending anything.
    pub fn with<R>(&self, action: impl FnOnce(&mut C) -> R) -> R {
        action(&mut self.state.lock().panel.controller)
    }

    /// Does what [`Display::with`] does, unless that would have to wait for the bus.
    pub fn try_with<R>(&self, action: impl FnOnce(&mut C) -> R) -> Option<R> {
        Some(action(&mut self.state.try_lock()?.panel.controller))
    }

    pub(crate) fn dither(&self) -> Dither {
        self.canvas.lock().dither
    }

    pub(crate) fn set_dither(&self, dither: Dither) -> Result {
        self.canvas.lock().dither = dither;
        let result = self.redraw();
        // The card reports every other failure itself, which makes the worker try again.
        if result == Err(ERESTARTSYS) {
            kms::Pipe::miss(self, EINTR);
        }
        result
    }

    pub(crate) fn refresh_ms(&self) -> u32 {
        self.state.lock().refresh.period_ms()
    }

    pub(crate) fn set_refresh_ms(&self, period_ms: u32) {
        self.change(|state| state.refresh = Refresh::new(period_ms));
    }

    /// Looks at Vop, if the panel has one that can be set.
    pub(crate) fn read_vop<R>(&self, read: fn(&dyn Vop) -> R) -> Result<R> {
        Ok(read(self.state.lock().panel.vop().ok_or(ENODEV)?))
    }

    /// Changes Vop, and sends the result before returning.
    pub(crate) fn change_vop<R>(&self, change: impl FnOnce(&mut dyn Vop) -> R) -> Result<R> {
        self.change(|state| Ok(change(state.panel.vop().ok_or(ENODEV)?)))
    }

    /// Converts all of the client's picture again. Only its buffer still has the greys.
    fn redraw(&self) -> Result {
        self.card.as_ref().map_or(Ok(()), |card| card.redraw())
    }

    /// Changes the controller, and sends the result before returning.
    pub fn apply<R>(&self, action: impl FnOnce(&mut C) -> R) -> R {
        self.change(|state| action(&mut state.panel.controller))
    }

    /// Changes the state, and sends the result before returning. If the bus fails, the change still
    /// holds, and the worker retries.
    fn change<R>(&self, action: impl FnOnce(&mut State<'bound, C>) -> R) -> R {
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

    fn sync(&self, state: &mut State<'bound, C>, now: Duration) -> SyncOutcome {
        if state.panel.has_picture {
            let mut canvas = self.canvas.lock();
            let (frame, columns) = canvas.take();
            if !columns.is_empty() {
                state.panel.controller.surface().amend_frame(frame, columns);
                self.journal.count_frame();
            }
        }
        state.panel.sync(now)
    }

    /// Tries again to read a picture that was missed, once that is due. Returns when it is next.
    fn fetch_missed_picture(&self) -> Option<Duration> {
        let due = self.canvas.lock().reading.retry_at()?;
        if due <= clock::now() && self.redraw().is_ok() {
            // If the client has taken its picture away meanwhile, no update has come to say this.
            let mut canvas = self.canvas.lock();
            if canvas.reading.retry_at() == Some(due) {
                self.journal
                    .note(Subject::Picture, &mut canvas.reading, Ok(()));
            }
        }
        self.canvas.lock().reading.retry_at()
    }

    /// Does one repair step if it is due. A frame never waits for more than that.
    fn repair(state: &mut State<'bound, C>, now: Duration) -> BusResult {
        if state.panel.light().is_none() {
            state.refresh.pause();
            return Ok(());
        }
        let glass = state.panel.controller.surface();
        match state.refresh.poll(now, glass.repair_steps()) {
            true => glass.repair_step(),
            false => Ok(()),
        }
    }

    /// Enters an attempt to switch the panel in the counters, the back-off and the log.
    fn account(&self, state: &mut State<'bound, C>, outcome: SyncOutcome) {
        self.journal
            .set_traffic(state.panel.controller.surface().traffic());
        if outcome.glass.is_err() {
            state.refresh.pause();
        }
        self.journal.note(
            Subject::Glass,
            &mut state.glass_health,
            outcome.glass.map_err(kernel_error),
        );
        if let Some(result) = outcome.lamp {
            self.journal
                .note(Subject::Lamp, &mut state.lamp_health, result);
        }
    }

    fn halt(&self, reason: Stop) {
        let mut state = self.state.lock();
        if !core::mem::replace(&mut state.halted, true) {
            state.refresh.pause();
            let outcome = state.panel.stop(reason);
            self.account(&mut state, outcome);
        }
    }
}

impl<'bound, C: Backend + ?Sized + 'bound> Job for Display<'bound, C> {
    fn run(&self) -> Option<Duration> {
        // This takes the plane's lock, under which a commit takes `state`. Doing it with `state`
        // held could deadlock.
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

        let light_ends = match state.panel.light() {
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

impl<'bound, C: Backend + ?Sized + 'bound> kms::Pipe for Display<'bound, C> {
    fn update(&self, scanout: &kms::Scanout<'_>, damage: &mut dyn Iterator<Item = kms::Rect>) {
        let mut canvas = self.canvas.lock();
        let has_changed = canvas.draw(scanout, damage);
        self.journal
            .note(Subject::Picture, &mut canvas.reading, Ok(()));
        drop(canvas);
        match has_changed {
            true => self.wake(),
            // The controller has this picture already, so it counts as handed over.
            false => self.journal.count_frame(),
        }
    }

    fn miss(&self, error: Error) {
        self.journal.note(
            Subject::Picture,
            &mut self.canvas.lock().reading,
            Err(error),
        );
        self.wake();
    }

    fn enable(&self) {
        self.change(|state| {
            state.panel.has_picture = true;
            let glass = state.panel.controller.surface();
            glass.set_frame(Some(self.canvas.lock().take().0));
            self.journal.count_frame();
        });
    }

    fn disable(&self) {
        self.change(|state| {
            state.panel.has_picture = false;
            state.panel.controller.surface().set_frame(None);
        });
    }
}

/// Takes the panel's power away for system sleep, shutdown and unbinding.
struct PowerSwitch<'bound, C: Backend + ?Sized + 'bound>(Arc<Display<'bound, C>>);

impl<'bound, C: Backend + ?Sized + 'bound> Managed for PowerSwitch<'bound, C> {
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

impl<'bound, C: Backend + ?Sized + 'bound> Drop for PowerSwitch<'bound, C> {
    fn drop(&mut self) {
        self.0.halt(Stop::Unbind);
    }
}
