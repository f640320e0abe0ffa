// SPDX-License-Identifier: GPL-2.0

//! A panel as a boot file has it, and the names of the overlays that load one.

use super::{model::Applies, text::Line};
use lcd_overlay::{board::Flavour, modules::Module, setup::Setup};

/// Ends the name of an overlay that lcdctl made, with the settings in it.
const MADE: &str = "-lcdctl";
/// Starts a comment that holds one setting of such an overlay.
const NOTE: &str = "# lcdctl set ";

pub struct Entry {
    pub setup: Setup,
    /// The name of the overlay that the file loads.
    pub overlay: String,
    /// The line that loads it, and then those with its settings.
    pub lines: Vec<Line>,
    pub applies: Applies,
}

impl Entry {
    /// Takes a line that loads this overlay, if it is one of ours. `lines` are all of the file's.
    pub fn new(overlay: &str, line: &Line, lines: &[Line]) -> Option<Self> {
        let made_from = overlay.strip_suffix(MADE);
        let (module, variant) = Module::named(made_from.unwrap_or(overlay))?;
        let mut entry = Self {
            setup: Setup {
                module,
                variant,
                settings: Default::default(),
            },
            overlay: overlay.into(),
            lines: vec![line.clone()],
            applies: line.applies,
        };
        let start = format!("{NOTE}{} ", module.name);
        for line in lines.iter().filter(|_| made_from.is_some()) {
            if let Some(setting) = line.text.strip_prefix(&start) {
                entry.take(setting);
                entry.lines.push(line.clone());
            }
        }
        Some(entry)
    }

    /// Takes `NAME=VALUE`, or a name alone for a switch that is on.
    pub fn take(&mut self, setting: &str) {
        let (name, value) = split(setting);
        let name = self.setup.module.canonical(name);
        self.setup.settings.insert(name.into(), value.into());
    }

    pub fn is_by_hand(&self) -> bool {
        !self.lines[0].is_in_block
    }

    pub fn is_for(&self, module: &Module) -> bool {
        self.setup.module.name == module.name
    }
}

pub fn split(setting: &str) -> (&str, &str) {
    let (name, value) = setting.split_once('=').unwrap_or((setting, "on"));
    (name.trim(), value.trim())
}

/// Whether lcdctl must make an overlay, because no shipped one gives this setup.
pub fn is_made(setup: &Setup, flavour: Flavour) -> bool {
    setup.module.name != setup.module.overlay
        || flavour != Flavour::Rpi && !setup.settings.is_empty()
}

pub fn overlay_name(setup: &Setup, flavour: Flavour) -> String {
    match is_made(setup, flavour) {
        true => format!("{}{}{MADE}", setup.module.name, setup.variant),
        false => setup.overlay(),
    }
}

pub fn is_made_name(overlay: &str) -> bool {
    overlay.ends_with(MADE)
}

/// The comments that keep the settings of an overlay that lcdctl makes.
pub fn notes(setup: &Setup, flavour: Flavour) -> Vec<String> {
    let settings = setup.settings.iter().filter(|_| is_made(setup, flavour));
    let module = setup.module.name;
    Vec::from_iter(settings.map(|(name, value)| format!("{NOTE}{module} {name}={value}")))
}

pub fn is_note(line: &Line) -> bool {
    line.text.starts_with(NOTE)
}
