// SPDX-License-Identifier: GPL-2.0

//! The panels that have a driver, and choosing one of them.

use crate::{
    disk::{entries, file_name, read},
    drivers::{Driver, Glass},
    output::{Output, Size},
    system::{Device, System},
};
use anyhow::{anyhow, bail, Context, Result};
use std::{collections::BTreeMap, fs::File, io::Write, path::PathBuf};

/// The files that the driver core and the buses put in a device's directory.
const NOT_ATTRIBUTES: [&str; 5] = [
    "driver_override",
    "modalias",
    "name",
    "uevent",
    "waiting_for_supplier",
];

pub struct Panel<'a> {
    pub system: &'a System,
    pub device: Device,
    pub driver: &'static Driver,
    pub compatibles: Vec<String>,
    pub output: Option<Output>,
    /// Such as `lcd`.
    pub text_device: Option<String>,
}

impl<'a> Panel<'a> {
    /// Describes a device, if one of our drivers is bound to it.
    pub fn of(system: &'a System, device: Device) -> Option<Self> {
        let driver = Driver::named(&device.driver()?)?;
        let compatibles = device.node().map(|node| node.strings("compatible"));
        let text_devices = entries(device.path.join("misc"));
        Some(Self {
            system,
            driver,
            compatibles: compatibles.unwrap_or_default(),
            output: match driver.glass {
                Glass::Colour => Output::feeding(system, &device),
                _ => Output::of(system, &device),
            },
            text_device: text_devices.first().map(|path| file_name(path)),
            device,
        })
    }

    pub fn all(system: &'a System) -> Vec<Self> {
        let describe = |device| Self::of(system, device);
        system.devices().into_iter().filter_map(describe).collect()
    }

    /// Returns the one panel that goes by `name`, or else the only panel.
    pub fn select(system: &'a System, name: Option<&str>) -> Result<Self> {
        let mut panels = Self::all(system);
        if panels.is_empty() {
            bail!("no panel found; `lcdctl doctor` can tell why");
        }
        let summary = |panels: &[Self]| {
            let describe = |panel: &Self| format!("{} ({})", panel.device.name, panel.driver.name);
            panels.iter().map(describe).collect::<Vec<_>>().join(", ")
        };
        if let Some(name) = name {
            let all = summary(&panels);
            // A device file may be given through one of udev's links.
            let file = system.path(name).canonicalize().ok();
            let file = file.filter(|_| name.starts_with('/'));
            let wanted = file.map_or(name.into(), |file| file_name(&file));
            // A device's own name wins, or a panel that is named after its module could not be
            // told from a second one of that kind.
            let exact = panels.iter().any(|panel| panel.device.name == wanted);
            panels.retain(|panel| panel.device.name == wanted || !exact && panel.goes_by(&wanted));
            if panels.is_empty() {
                bail!("no panel is called {name}; there is {all}");
            }
        }
        if panels.len() > 1 {
            bail!("choose one panel with --panel: {}", summary(&panels));
        }
        Ok(panels.remove(0))
    }

    fn goes_by(&self, name: &str) -> bool {
        let mut names = vec![self.driver.name];
        names.extend(self.text_device.as_deref());
        if let Some(output) = &self.output {
            names.push(&output.card);
            names.extend(output.fbdev.as_deref());
        }
        for compatible in &self.compatibles {
            let model = compatible.rsplit(',').next().unwrap_or(compatible);
            // The overlays leave out the suffix of a part number such as pe12864lrf-028.
            let stem = model.trim_end_matches(|c: char| c.is_ascii_digit());
            names.extend([compatible, model]);
            names.extend(stem.strip_suffix('-'));
        }
        names.iter().any(|known| known.eq_ignore_ascii_case(name))
    }

    pub fn require_output(&self) -> Result<&Output> {
        let name = &self.device.name;
        (self.output.as_ref())
            .ok_or_else(|| anyhow!("{name} has no DRM card; `lcdctl doctor` can tell why"))
    }

    /// Returns the columns and rows of a character module.
    pub fn characters(&self) -> Option<Size> {
        let text = self.get("text")?;
        let columns = text.lines().next()?.chars().count();
        Some((columns as u32, text.lines().count() as u32))
    }

    /// Returns the size in pixels.
    pub fn size(&self) -> Option<Size> {
        let of_cells = self.characters().map(|(x, y)| (5 * x, 8 * y));
        self.output.as_ref()?.size().or(of_cells)
    }

    /// Returns the driver's attributes and their values.
    pub fn attributes(&self) -> BTreeMap<String, String> {
        let names = entries(&self.device.path).into_iter();
        (names.map(|path| file_name(&path)))
            .filter(|name| !NOT_ATTRIBUTES.contains(&name.as_str()))
            .filter_map(|name| self.get(&name).map(|value| (name, value)))
            .collect()
    }

    fn attribute(&self, name: &str) -> PathBuf {
        self.device.path.join(name)
    }

    pub fn get(&self, name: &str) -> Option<String> {
        read(self.attribute(name))
    }

    /// Reads one of the driver's counters, which takes root and a mounted debugfs.
    pub fn counter(&self, name: &str) -> Option<u64> {
        let path = format!("/sys/kernel/debug/lcd-{}/{name}", self.device.name);
        self.system.read(&path)?.parse().ok()
    }

    pub fn set(&self, name: &str, value: &str) -> Result<()> {
        let path = self.attribute(name);
        (File::options().write(true).truncate(true).open(&path))
            .and_then(|mut file| file.write_all(format!("{value}\n").as_bytes()))
            .with_context(|| format!("cannot set {name} to {value}"))
    }
}
