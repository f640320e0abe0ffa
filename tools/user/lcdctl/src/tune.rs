// SPDX-License-Identifier: GPL-2.0

//! The `tune` command.

use crate::{
    drivers::Glass,
    enable,
    input::{Input, Key},
    panel::Panel,
    pattern,
    present::{self, Screen},
};
use anyhow::{bail, Context, Result};
use lcd_overlay::modules::MODULES;
use rustix::io::Errno;
use std::io::{self, IsTerminal, Write};

/// The least by which a key moves a regulator.
const VOP_STEP_MV: i64 = 50;

struct Tuner<'a> {
    panel: &'a Panel<'a>,
    /// The attribute that Up and Down change. `contrast` is preferred because its steps are the
    /// controller's own, and `vop_mv` moves with it.
    level: &'static str,
}

/// Lets the user adjust the panel, and returns what was saved, or else how to keep the result.
pub fn run(panel: &Panel, save: bool) -> Result<String> {
    let exists = |name: &&str| panel.get(name).is_some();
    let Some(level) = ["contrast", "vop_mv"].into_iter().find(exists) else {
        let name = &panel.device.name;
        match panel.driver.glass {
            Glass::Colour => bail!("{name} has nothing to tune without its serial bus"),
            _ => bail!("{name} has no vop-supply, so only the board's potentiometer sets Vop"),
        }
    };
    let tuner = Tuner { panel, level };
    let old = [level, "bias"].map(|name| panel.get(name).map(|value| (name, value)));
    let restore = || {
        let results = old.iter().flatten().map(|(name, old)| panel.set(name, old));
        // The second is tried even if the first fails.
        results
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Result<()>>()
    };
    // Without the right to write, fail before anything is on the glass.
    restore()?;
    if save {
        enable::save(panel, &tuner.parameters()?, true).context("--save cannot work here")?;
    }

    let mut input = Input::from_anything()?;
    let _screen = show_pattern(panel);
    let outcome = tuner.interact(&mut input);
    if io::stderr().is_terminal() {
        say("\n");
    }
    if !matches!(outcome, Ok(Key::Enter)) {
        restore().context("the old values are not back")?;
        outcome?;
        bail!("cancelled; the old values are back");
    }
    let recipe = tuner.recipe()?;
    match save {
        true => enable::save(panel, &tuner.parameters()?, false).inspect_err(|_| say(&recipe)),
        false => Ok(recipe),
    }
}

/// Unlike `eprint!`, this survives a terminal that has hung up, so the old values still go back.
fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Any picture will do to tune by, so a card that is busy is no reason to stop.
fn show_pattern<'a>(panel: &'a Panel) -> Option<Screen<'a>> {
    let shown = match panel.driver.glass {
        Glass::Characters => present::text_pattern(panel).map(|()| None),
        glass => Screen::open(panel, false).and_then(|mut screen| {
            screen.show(&pattern::draw(glass, screen.size()))?;
            Ok(Some(screen))
        }),
    };
    shown.unwrap_or_else(|error| {
        say(&format!(
            "No pattern: {error:#}.\nJudge by what is on the glass.\n"
        ));
        None
    })
}

fn is_out_of_range(error: &anyhow::Error) -> bool {
    error.downcast_ref().and_then(Errno::from_io_error) == Some(Errno::RANGE)
}

impl Tuner<'_> {
    /// Follows the keys, and returns the one that ended it.
    fn interact(&self, input: &mut Input) -> Result<Key> {
        let bias = self
            .panel
            .get("bias")
            .map_or("", |_| "Left, Right: bias.  ");
        let level = self.panel.get("vop_mv").map_or("contrast", |_| "Vop");
        say(&format!(
            "Up, Down: {level}.  {bias}Enter: keep.  Esc: cancel.\n"
        ));
        let mut remark = "";
        loop {
            let status = format!("{}{remark}", self.status());
            say(&match io::stderr().is_terminal() {
                true => format!("\r{status}\x1b[K"),
                false => format!("{status}\n"),
            });
            let moved = match input.wait(None)? {
                Key::Up => self.step_level(1),
                Key::Down => self.step_level(-1),
                Key::Right => self.step_bias(1),
                Key::Left => self.step_bias(-1),
                Key::Other => Ok(true),
                key @ (Key::Enter | Key::Cancel) => return Ok(key),
            };
            remark = match moved {
                Ok(true) => "",
                Err(error) if !is_out_of_range(&error) => return Err(error),
                _ => "  (at the limit)",
            };
        }
    }

    fn status(&self) -> String {
        let show = |name| Some(format!("{name} {}", self.panel.get(name)?));
        let values = ["vop_mv", "contrast", "bias"].into_iter().filter_map(show);
        values.collect::<Vec<_>>().join("  ")
    }

    fn numbers(&self, name: &str) -> Vec<i64> {
        let text = self.panel.get(name).unwrap_or_default();
        text.split(' ').map_while(|it| it.parse().ok()).collect()
    }

    fn number(&self, name: &str) -> Result<i64> {
        (self.numbers(name).first().copied()).with_context(|| format!("cannot read {name}"))
    }

    /// Goes one step up or down, and returns whether there was one.
    fn step_level(&self, direction: i64) -> Result<bool> {
        let start = self.number(self.level)?;
        if self.level == "contrast" {
            let next = start + direction;
            if next >= 0 {
                self.panel.set("contrast", &next.to_string())?;
            }
            return Ok(next >= 0);
        }
        let [lowest, highest] = self.numbers("vop_range_mv")[..] else {
            bail!("cannot read vop_range_mv");
        };
        // A regulator with coarser steps rounds back to where it is, so ask for more until it moves.
        let mut asked = start;
        loop {
            let next = (asked + direction * VOP_STEP_MV).max(lowest).min(highest);
            if next == asked {
                return Ok(false);
            }
            asked = next;
            self.panel.set("vop_mv", &asked.to_string())?;
            if self.number("vop_mv")? != start {
                return Ok(true);
            }
        }
    }

    /// Goes to the next or previous bias on offer, and returns whether there was one.
    fn step_bias(&self, direction: isize) -> Result<bool> {
        let available = self.panel.get("bias_available").unwrap_or_default();
        let available: Vec<_> = available.split(' ').collect();
        let now = self.panel.get("bias");
        let index = available.iter().position(|&it| Some(it) == now.as_deref());
        match index.and_then(|index| available.get(index.checked_add_signed(direction)?)) {
            Some(next) => self.panel.set("bias", next).map(|()| true),
            None => Ok(false),
        }
    }

    /// The present level: its parameter, its property, the property that it excludes, and its value.
    fn level(&self) -> Result<(&str, &str, &str, i64)> {
        Ok(match self.panel.get("vop_mv") {
            Some(_) => (
                "vop_uv",
                "vop-microvolt",
                "contrast",
                self.number("vop_mv")? * 1000,
            ),
            None => (
                "contrast",
                "contrast",
                "vop-microvolt",
                self.number("contrast")?,
            ),
        })
    }

    /// The present values, each as `PARAMETER=VALUE`.
    fn parameters(&self) -> Result<Vec<String>> {
        let (parameter, _, _, value) = self.level()?;
        let bias = self.panel.get("bias").map(|bias| format!("bias={bias}"));
        Ok([format!("{parameter}={value}")]
            .into_iter()
            .chain(bias)
            .collect())
    }

    /// Says how to get the present values at boot.
    fn recipe(&self) -> Result<String> {
        let panel = self.panel;
        let (_, property, rival, value) = self.level()?;
        let parameters = format!("    dtparam={}", self.parameters()?.join(","));
        let mut properties = format!("    {property} = <{value}>;\n");
        if let Some(bias) = panel.get("bias") {
            properties += &format!("    bias = \"{bias}\";\n");
        }

        let driver = panel.driver;
        let shipped = panel.compatibles.iter().any(|name| name == driver.module);
        let is_row = |name: &String| MODULES.iter().any(|it| it.compatible == name);
        let is_known = self.level == "contrast"
            && driver.glass != Glass::Colour
            && panel.compatibles.iter().any(is_row);
        let mut text = match driver.tuning_parameters && shipped {
            true => format!(
                "To keep these, run `sudo lcdctl tune --save` and press Enter, or do it by hand.\n\
                 With Raspberry Pi's kernel, put this in config.txt, under the panel's dtoverlay \
                 line:\n{parameters}\nWith any other, put this in the panel's node:\n{properties}"
            ),
            false if is_known => format!(
                "To keep these, run `sudo lcdctl tune --save` and press Enter, or put this in the \
                 panel's node:\n{properties}"
            ),
            false => format!("Put this in the panel's node:\n{properties}"),
        };
        if panel.device.node().is_some_and(|node| node.has(rival)) {
            text += &format!("Take out {rival}, which cannot be given as well.\n");
        }
        Ok(text)
    }
}
