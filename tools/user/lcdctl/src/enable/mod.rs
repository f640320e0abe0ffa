// SPDX-License-Identifier: GPL-2.0

//! The `enable` and `disable` commands, and saving what `tune` found.

mod clashes;
mod report;

use crate::{
    boot::{
        config_txt,
        entry::{self, Entry},
        files::Files,
        model::{Applies, Family, Model},
        Boot,
    },
    cli::Switch,
    panel::Panel,
    system::System,
};
use anyhow::{bail, ensure, Context, Result};
use clashes::Wired;
use lcd_overlay::{
    board::Flavour,
    modules::{Bus, Module, MODULES},
    setup::{Setup, Shipped},
    values::{Settings, RIVALS},
};

/// What the mainline tree of the Pi 5 lacks.
pub const PI5_LIMITS: &str =
    "The mainline tree of the Pi 5 has the header's GPIOs from Linux 6.18 \
    on and its I2C in 7.3, but no SPI or DPI.\nRaspberry Pi's own kernel has them all.";

fn module(name: &str) -> Result<(&'static Module, &'static str)> {
    Module::named(name).with_context(|| {
        let rows = MODULES
            .iter()
            .map(|it| format!("\n  {:19}{}", it.name, it.title));
        format!(
            "no module is called {name}; there are:{}",
            rows.collect::<Vec<_>>().concat()
        )
    })
}

/// Picks among a module's overlays by the model of Pi. `named` is what the user or the file gave.
fn variant(
    boot: &Boot,
    shipped: &Shipped,
    module: &Module,
    named: Option<&'static str>,
) -> Result<&'static str> {
    let has = |variant| shipped.has(&format!("{}{variant}", module.overlay));
    let name = module.name;
    let variant = match (boot.model.family, named) {
        (Some(Family::Pi5), _) if boot.flavour == Flavour::RpiMainline => {
            ensure!(
                has("-pi5"),
                "{name} needs a bus that this kernel does not have.\n{PI5_LIMITS}"
            );
            "-pi5"
        }
        (Some(Family::Pi4 | Family::Pi5), _) if has("-pi4") => "-pi4",
        (Some(_), _) => "",
        (None, Some(variant)) => variant,
        (None, None) if has("-pi4") => {
            bail!("{name}'s pixel clock depends on the Pi, and this is not a running one; pass --model")
        }
        (None, None) => "",
    };
    let (flavour, directory) = (boot.flavour.name(), shipped.directory.display());
    ensure!(
        has(variant),
        "{directory} has no {flavour} overlay {}{variant}",
        module.overlay
    );
    Ok(variant)
}

/// Puts the given settings over those of the boot files. An empty value takes one away.
fn merge(module: &Module, mut settings: Settings, given: &[String]) -> Result<Settings> {
    let given = given.iter().flat_map(|it| it.split(',')).map(entry::split);
    let given = Vec::from_iter(given.map(|(name, value)| (module.canonical(name), value)));
    if given
        .iter()
        .any(|(name, value)| RIVALS.contains(name) && !value.is_empty())
    {
        settings.retain(|name, _| !RIVALS.contains(&name.as_str()));
    }
    for (index, &(name, value)) in given.iter().enumerate() {
        ensure!(
            given[..index].iter().all(|it| it.0 != name),
            "{name} is given twice"
        );
        let was_set = settings.remove(name).is_some();
        // A misspelt name stays in, for the check to list the right ones.
        if !value.is_empty() || !was_set && !lcd_overlay::values::is_parameter(name) {
            settings.insert(name.into(), value.into());
        }
    }
    Ok(settings)
}

/// The boot files of a system, while they are being changed.
struct Job<'a> {
    files: Files<'a>,
    boot: Boot,
    shipped: Shipped,
    entries: Vec<Entry>,
}

impl<'a> Job<'a> {
    fn start(system: &'a System, family: Option<Family>) -> Result<Self> {
        let files = Files::new(system);
        let boot = Boot::require(&files, Model::find(system, family))?;
        ensure!(
            boot.alternatives(&files)?.is_empty(),
            "config.txt has a different kernel or place for overlays on some models; pass --model"
        );
        Ok(Self {
            shipped: boot.shipped(&files, None)?,
            entries: boot.entries(&files)?,
            files,
            boot,
        })
    }

    /// The module as the boot files have it, changed by what is given.
    fn setup(
        &self,
        module: &'static Module,
        named: &'static str,
        given: &[String],
    ) -> Result<Setup> {
        let old = Vec::from_iter(self.entries.iter().filter(|it| it.is_for(module)));
        if let [_, second, ..] = old[..] {
            let line = &second.lines[0];
            ensure!(
                second.applies != Applies::Yes,
                "{} is loaded a second time in line {} of {}; change those lines by hand",
                module.name,
                line.index + 1,
                line.file
            );
        }
        let old = old.first();
        let named = Some(named).filter(|it| !it.is_empty());
        let saved = old.map(|it| it.setup.settings.clone()).unwrap_or_default();
        let mut setup = Setup {
            module,
            variant: variant(
                &self.boot,
                &self.shipped,
                module,
                named.or(old.map(|it| it.setup.variant)),
            )?,
            settings: merge(module, saved, given)?,
        };
        let Err(error) = self.shipped.check(&mut setup) else {
            return Ok(setup);
        };
        match old.filter(|it| self.shipped.check(&mut it.setup.clone()).is_err()) {
            Some(Entry { lines, .. }) => bail!(
                "{error:#}\nThe settings from line {} of {} count too. NAME= takes one away.",
                lines[0].index + 1,
                lines[0].file
            ),
            None => Err(error),
        }
    }

    fn wired(&self, setup: &Setup) -> Result<Wired> {
        let overlay = self.shipped.build(setup)?;
        Ok(Wired::new(
            setup.module,
            overlay,
            self.boot.flavour.header(),
        ))
    }

    /// Refuses a panel that cannot work, and returns a remark on what was not checked.
    fn check_pins(&self, panel: &Wired, force: bool) -> Result<&'static str> {
        let mut found = clashes::within(panel);
        for entry in self.entries.iter().filter(|it| !it.is_for(panel.module)) {
            // The loader, too, passes over a setting that it does not understand.
            let mut setup = entry.setup.clone();
            setup.settings.retain(|name, value| {
                let settings = [(name.clone(), value.clone())].into();
                self.shipped
                    .build(&Setup {
                        settings,
                        ..entry.setup
                    })
                    .is_ok()
            });
            // One under another model's section is not on beside this one.
            if !entry.lines[0].is_filtered || entry.applies == Applies::Yes {
                found.extend(
                    self.wired(&setup)
                        .iter()
                        .flat_map(|it| clashes::between(panel, it)),
                );
            }
        }
        let is_own_fault = !found.is_empty();

        let is_pi5 = self.boot.model.family == Some(Family::Pi5);
        let live = self
            .files
            .system
            .tree()
            .filter(|_| !force)
            .map(|root| root.load());
        if let Some(live) = &live {
            let labels = clashes::missing_labels(panel, live).join(", ");
            let why = match self.boot.flavour {
                Flavour::RpiMainline if is_pi5 => PI5_LIMITS.into(),
                flavour => format!(
                    "The boot files call for {} overlays; BOARD= chooses others on installing.",
                    flavour.name()
                ),
            };
            ensure!(
                labels.is_empty(),
                "the running device tree lacks {labels}, which the overlay needs.\n{why}"
            );

            // Either overlay gives GPIO 14 and 15 to a UART that enable_uart=0 does not switch off.
            let lines = self.boot.lines(&self.files)?;
            let keeps_uart = ["disable-bt", "miniuart-bt"]
                .iter()
                .any(|it| config_txt::has_overlay(&lines, it));
            let is_tft = self.boot.flavour == Flavour::Rpi && panel.module.bus == Bus::Rgb;
            found.extend(clashes::with_tree(
                panel,
                live,
                is_tft && !is_pi5 && !keeps_uart,
            ));
        }
        let or_force = if is_own_fault {
            ""
        } else {
            "\nIf that is gone by the next boot, pass --force."
        };
        ensure!(
            found.is_empty(),
            "nothing was changed, because:\n  {}\nChoose other pins with parameters such as \
             reset_pin=, or switch off what has them.{or_force}",
            found.join("\n  ")
        );
        Ok(match live {
            None => "The pins were not compared with a running device tree.\n",
            Some(_) => "",
        })
    }

    /// Makes the change, short of writing it, and returns a remark if one is due.
    fn switch_on(&mut self, setup: &Setup) -> Result<String> {
        let path = self
            .boot
            .path(&entry::overlay_name(setup, self.boot.flavour));
        ensure!(
            self.boot.can_load(&path),
            "the firmware cannot load {path}: the path has over {} characters",
            config_txt::LONGEST_PATH
        );
        let kept = self.boot.switch_on(&mut self.files, &self.shipped, setup)?;
        let remark = |path| {
            format!("Keeping {path}, which is someone else's. Its pins and settings may differ.\n")
        };
        Ok(kept.map(remark).unwrap_or_default())
    }
}

/// Writes the changes, unless this is a dry run, and says what they are and what comes next.
fn finish(files: &Files, dry_run: bool, between: &str, state: &str) -> Result<String> {
    let changes = report::changes(files)?;
    if !dry_run {
        files
            .commit()
            .map_err(|error| match error.downcast_ref::<std::io::Error>() {
                Some(it) if it.kind() == std::io::ErrorKind::PermissionDenied => {
                    error.context("run this with sudo")
                }
                _ => error,
            })?;
    }
    let end = match (changes.is_empty(), dry_run) {
        (true, _) => format!("Nothing to change: {state} already.\n"),
        (false, true) => "This was a dry run, so nothing was written.\n".into(),
        (false, false) => format!("After a reboot, {state}.\n"),
    };
    let parts = [changes.as_str(), between, &end].into_iter();
    Ok(Vec::from_iter(parts.filter(|it| !it.is_empty())).join("\n"))
}

pub fn enable(system: &System, switch: &Switch, given: &[String], force: bool) -> Result<String> {
    let (module, variant) = module(&switch.module)?;
    let mut job = Job::start(system, switch.model)?;
    let setup = job.setup(module, variant, given)?;
    let panel = job.wired(&setup)?;
    let mut text = report::wiring(&panel) + job.check_pins(&panel, force)?;
    if job.boot.flavour == Flavour::RpiMainline
        && job.boot.model.family.is_none()
        && setup.variant.is_empty()
    {
        text += "This is not for a Pi 5; for one, pass --model pi5.\n";
    }
    text += &job.switch_on(&setup)?;
    finish(
        &job.files,
        switch.dry_run,
        &text,
        &format!("{} is on", module.name),
    )
}

pub fn disable(system: &System, switch: &Switch) -> Result<String> {
    let (module, _) = module(&switch.module)?;
    let mut files = Files::new(system);
    let boot = Boot::require(&files, Model::find(system, switch.model))?;
    boot.switch_off(&mut files, module)?;
    let others = Vec::from_iter(boot.entries(&files)?.iter().map(|it| it.setup.module.name));
    let others = match others.is_empty() {
        true => String::new(),
        false => format!("Still on: {}\n", others.join(", ")),
    };
    finish(
        &files,
        switch.dry_run,
        &others,
        &format!("{} is off", module.name),
    )
}

/// Adds settings to the lines of a running panel. With `dry_run`, only finds out whether it could.
pub fn save(panel: &Panel, given: &[String], dry_run: bool) -> Result<String> {
    let mut job = Job::start(panel.system, None)?;
    let node = panel.device.node();
    let describes_it = |entry: &&Entry| {
        let overlay = job.shipped.build(&entry.setup).ok();
        let lcd = overlay.as_ref().and_then(|it| it.labelled("lcd"));
        lcd.zip(node.as_ref()).is_some_and(|(lcd, node)| {
            lcd.texts("compatible") == panel.compatibles && lcd.cell("reg") == node.cell("reg")
        })
    };
    let module = job
        .entries
        .iter()
        .find(describes_it)
        .map(|it| it.setup.module);
    let name = &panel.device.name;
    let module =
        module.with_context(|| format!("the boot files load {name} by none of our overlays"))?;
    let setup = job.setup(module, "", given)?;
    let remark = job.switch_on(&setup)?;
    for change in job.files.changes()?.iter().filter(|_| dry_run) {
        ensure!(
            panel.system.may_replace(change.path),
            "cannot write {}; run this with sudo",
            change.path
        );
    }
    finish(&job.files, dry_run, &remark, "these values are set")
}
