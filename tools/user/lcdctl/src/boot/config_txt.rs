// SPDX-License-Identifier: GPL-2.0

//! The `config.txt` of a Raspberry Pi.

use super::{
    entry::{self, Entry},
    files::{to_bytes, Files},
    model::{Applies, Model},
    text::{self, value, Line},
};
use crate::disk::{entries as directory_entries, file_name};
use anyhow::{bail, ensure, Result};
use lcd_overlay::{board::Flavour, modules::Bus, setup::Setup, values};

/// The firmware ignores the rest of a longer line, and cannot load from a longer path.
const LONGEST_LINE: usize = 98;
pub const LONGEST_PATH: usize = 63;
const DEEPEST_INCLUDE: usize = 8;

/// The settings that decide which overlays go where, and so must not be guessed at.
const LAYOUT_KEYS: [&str; 3] = ["os_prefix", "overlay_prefix", "upstream_kernel"];

pub const ALL: &str = "[all]";
const KMS: &str = "dtoverlay=vc4-kms-v3d";
const NO_UART: &str = "enable_uart=0";

/// Filters of one kind replace each other, and those of different kinds combine.
#[derive(Default)]
struct Filters {
    model: Option<Applies>,
    other: Option<Applies>,
}

impl Filters {
    fn enter(&mut self, filter: &str, model: &Model) {
        match (filter, model.passes(filter)) {
            ("all", _) => *self = Self::default(),
            (_, Some(applies)) => self.model = Some(applies),
            ("none" | "tryboot", _) => self.other = Some(Applies::No),
            // A monitor, a serial number or a pin's level, none of which is known here.
            _ => self.other = self.other.or(Some(Applies::Maybe)),
        }
    }

    fn result(&self) -> Option<Applies> {
        self.model.into_iter().chain(self.other).min()
    }
}

/// The lines of a file and of those that it includes, in the order in which the firmware reads them.
pub fn read(files: &Files, partition: &str, path: &str, model: &Model) -> Result<Vec<Line>> {
    let (mut lines, mut filters) = (Vec::new(), Filters::default());
    let mut open = vec![text::read(files, path)?.into_iter()];
    while let Some(file) = open.last_mut() {
        let Some(mut line) = file.next() else {
            open.pop();
            continue;
        };
        line.applies = filters.result().unwrap_or(Applies::Yes);
        line.is_filtered = filters.result().is_some();
        if let Some((key, value)) = line.setting().filter(|_| line.applies != Applies::No) {
            ensure!(
                !LAYOUT_KEYS.contains(&key.as_str()) || !value.contains(['"', '\'']),
                "line {} of {} has {key}={value}; write that without quotes",
                line.index + 1,
                line.file
            );
        }
        let content = line.content();
        if let Some((filter, _)) = content.strip_prefix('[').and_then(|it| it.split_once(']')) {
            filters.enter(&filter.trim().to_lowercase(), model);
        } else if let Some(("include", name)) = content.split_once([' ', '\t']) {
            ensure!(
                open.len() <= DEEPEST_INCLUDE,
                "{} includes itself",
                line.file
            );
            if line.applies != Applies::No {
                let path = format!(
                    "{partition}/{}",
                    name_of(name.trim().trim_start_matches('/'))
                );
                open.push(text::read(files, &path)?.into_iter());
            }
        }
        lines.push(line);
    }
    Ok(lines)
}

fn name_of(text: &str) -> String {
    String::from_utf8_lossy(&to_bytes(text)).into()
}

pub fn is_upstream(lines: &[Line]) -> bool {
    value(lines, "upstream_kernel")
        .and_then(values::number)
        .is_some_and(|it| it != 0)
}

/// What the firmware puts before an overlay's name. It need not end with a directory.
pub fn overlay_prefix(files: &Files, partition: &str, lines: &[Line]) -> String {
    let overlays = name_of(value(lines, "overlay_prefix").unwrap_or("overlays/"));
    let os = value(lines, "os_prefix").or(is_upstream(lines).then_some("upstream/"));
    let os = format!(
        "{partition}/{}",
        name_of(os.unwrap_or_default()).trim_start_matches('/')
    );

    // The firmware drops an os_prefix that has no kernel and tree, and for overlays also one that
    // has no README among them.
    let (directory, start) = os.rsplit_once('/').unwrap_or_default();
    let names = directory_entries(files.system.resolve(directory));
    let names = Vec::from_iter(names.iter().map(|path| file_name(path)));
    let has = |more: &str, end| {
        let start = format!("{start}{more}");
        names
            .iter()
            .any(|it| it.starts_with(&start) && it.ends_with(end))
    };
    let has_file = |key, start, end| match value(lines, key) {
        Some(name) if name.starts_with('/') => true,
        Some(name) => files.exists(&format!("{os}{}", name_of(name))),
        None => has(start, end),
    };
    let is_viable = has_file("kernel", "kernel", ".img") && has_file("device_tree", "", ".dtb");
    match is_viable && !overlays.starts_with('/') && files.exists(&format!("{os}{overlays}README"))
    {
        true => os + &overlays,
        false => format!("{partition}/{}", overlays.trim_start_matches('/')),
    }
}

/// The name and the settings on a line that loads an overlay.
fn loads(line: &Line) -> Option<(&str, &str)> {
    let (key, value) = line.setting()?;
    let (name, settings) = value.split_once([',', ':']).unwrap_or((value, ""));
    matches!(key.as_str(), "dtoverlay" | "device_tree_overlay").then(|| (name.trim(), settings))
}

/// The settings of a `dtparam` line: those that our overlays take, and those of the board's tree.
fn parameters(line: &Line) -> Option<(Vec<&str>, Vec<&str>)> {
    let (key, value) = line.setting()?;
    let is_ours = |it: &&str| values::is_parameter(entry::split(it).0);
    matches!(key.as_str(), "dtparam" | "device_tree_param")
        .then(|| value.split(',').partition(is_ours))
}

/// What must stay of a line of a panel's, when the panel goes.
pub fn remainder(line: &Line) -> Option<String> {
    let (_, others) = parameters(line).filter(|(_, others)| !others.is_empty())?;
    Some(format!("dtparam={}", others.join(",")))
}

/// Whether a line switches on the header's SPI or I2C, which the TFT's overlay switches off.
fn takes_tft_pins(line: &Line) -> bool {
    let (_, others) = parameters(line).unwrap_or_default();
    others.into_iter().map(entry::split).any(|(name, value)| {
        ["spi", "i2c", "i2c1", "i2c_arm"].contains(&name) && values::number(value) != Some(0)
    })
}

pub fn entries(lines: &[Line]) -> Vec<Entry> {
    let (mut entries, mut current) = (Vec::<Entry>::new(), None::<Entry>);
    for line in lines.iter().filter(|line| line.applies != Applies::No) {
        if takes_tft_pins(line) {
            let earlier = entries.iter_mut().chain(&mut current);
            for entry in earlier.filter(|it| it.setup.module.bus == Bus::Rgb) {
                entry.applies = Applies::Maybe;
            }
        }
        let settings = if let Some((name, settings)) = loads(line) {
            entries.extend(std::mem::replace(
                &mut current,
                Entry::new(name, line, lines),
            ));
            Vec::from_iter(settings.split(',').filter(|it| !it.trim().is_empty()))
        } else {
            let (ours, _) = parameters(line).unwrap_or_default();
            let Some(entry) = current.as_mut().filter(|_| !ours.is_empty()) else {
                continue;
            };
            entry.lines.push(line.clone());
            ours
        };
        if let Some(entry) = &mut current {
            settings.into_iter().for_each(|setting| entry.take(setting));
            if !line.is_plain() || line.text.len() > LONGEST_LINE {
                entry.applies = Applies::Maybe;
            }
        }
    }
    entries.into_iter().chain(current).collect()
}

/// Whether the user's lines load an overlay whose name starts so.
pub fn has_overlay(lines: &[Line], start: &str) -> bool {
    let lines = lines.iter().filter(|line| line.applies == Applies::Yes);
    lines
        .filter_map(loads)
        .any(|(name, _)| name.starts_with(start))
}

/// What these panels need besides their overlays, and `others`, the user's lines, do not give.
pub fn needs(others: &[Line], setups: &[&Setup], flavour: Flavour) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    // The mainline overlays see to both themselves.
    if flavour == Flavour::Rpi && setups.iter().any(|it| it.module.bus == Bus::Rgb) {
        if has_overlay(others, "vc4-fkms-v3d") {
            bail!("the TFT needs vc4-kms-v3d; put that in place of vc4-fkms-v3d in config.txt");
        }
        if !has_overlay(others, "vc4-kms-v3d") {
            lines.push(KMS.into());
        }
        if value(others, "enable_uart") != Some("0") {
            lines.push(NO_UART.into());
        }
    }
    Ok(lines)
}

/// Whether a line of the block is one that is there for all panels.
pub fn is_shared(line: &Line) -> bool {
    [ALL, KMS, NO_UART].contains(&line.text.as_str())
}

pub fn load(setup: &Setup, flavour: Flavour) -> Vec<String> {
    let mut lines = vec![format!("dtoverlay={}", entry::overlay_name(setup, flavour))];
    for (name, value) in setup
        .settings
        .iter()
        .filter(|_| !entry::is_made(setup, flavour))
    {
        let setting = format!("{name}={value}");
        // One byte is left for a CR, in case the firmware counts it.
        match lines
            .last_mut()
            .filter(|it| it.len() + 1 + setting.len() < LONGEST_LINE)
        {
            Some(line) => *line += &format!(",{setting}"),
            None => lines.push(format!("dtparam={setting}")),
        }
    }
    lines
}
