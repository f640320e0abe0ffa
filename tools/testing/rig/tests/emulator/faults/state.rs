// SPDX-License-Identifier: GPL-2.0

//! Snapshots of a panel, from outside and from inside.

use lcd_rig::{Guest, Panel};
use lcd_sim::{Nt7108, Picture, Ssd1805, St7565p};

/// Everything that decides how the glass looks.
#[derive(Clone, Debug, PartialEq)]
pub struct Look(Picture, String);

impl Look {
    pub fn of(sim: &dyn lcd_sim::Panel) -> Self {
        let model = sim.as_any();
        let registers = if let Some(chip) = model.downcast_ref::<St7565p>() {
            format!("{:?}", (chip.regs, chip.booster, chip.test_mode))
        } else if let Some(chip) = model.downcast_ref::<Ssd1805>() {
            format!("{:?}", (chip.regs, chip.extended, sim.icons()))
        } else if let Some(glass) = model.downcast_ref::<Nt7108>() {
            let chips = glass.chips.iter().map(|c| (c.display_on, c.start_line));
            format!("{:?}", Vec::from_iter(chips))
        } else {
            format!("{:?}", sim.text())
        };
        Self(sim.picture(), format!("{:?} {registers}", sim.power()))
    }
}

/// The names of the attributes that the driver has added.
pub fn attributes(guest: &Guest, lcd: &Panel) -> Vec<String> {
    let files = guest.sh(format!("cd {}; find * -maxdepth 0 -type f", lcd.path("")));
    let is_ours = |name: &&str| !["driver_override", "modalias", "uevent"].contains(name);
    files.lines().filter(is_ours).map(String::from).collect()
}

/// How the glass looks, and what every attribute reads.
pub fn everything(guest: &Guest, lcd: &Panel) -> (Look, Vec<String>) {
    let value = |name: String| format!("{name}={}", lcd.get(&name));
    let values = attributes(guest, lcd).into_iter().map(value).collect();
    (lcd.with(|sim| Look::of(sim)), values)
}
