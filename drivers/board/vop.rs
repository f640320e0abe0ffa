// SPDX-License-Identifier: GPL-2.0

//! Vop, whether the controller makes it or a regulator on the board.

use kernel::prelude::*;
use lcd_abstractions::supply::Supply;
use lcd_portable::{
    config::SettingError,
    settings::Settings,
    vop::{
        to_millivolts,
        Limits,
        Range, //
    }, //
};

use crate::{
    properties::Properties,
    supply, //
};

/// A drive voltage that can be set. Changes take effect when the panel is next brought up to date.
pub trait Vop {
    /// Returns the voltages that may be set.
    fn range(&self) -> Range;

    /// Returns the voltage at 25 °C.
    fn millivolts(&self) -> u32;

    /// Sets the voltage at 25 °C to the nearest step.
    fn set_millivolts(&mut self, millivolts: u32) -> Result<(), SettingError>;

    /// Sets what temperature compensation adds.
    fn set_offset(&mut self, millivolts: i32);

    /// Returns the voltage after compensation.
    fn millivolts_now(&self) -> u32;
}

/// The regulator of `vop-supply`.
pub struct BoardVop<'bound> {
    supply: Supply<'bound>,
    /// What both the glass and the regulator allow.
    range: Range,
    millivolts: u32,
    offset_mv: i32,
    /// What the regulator was last set to.
    applied_mv: Option<u32>,
}

impl<'bound> BoardVop<'bound> {
    /// Looks the regulator up, if the node has one, and leaves it untouched.
    pub fn get(properties: Properties<'bound>, limits: Limits) -> Result<Option<Self>> {
        let (range_name, level_name) = (c"vop-range-microvolt", c"vop-microvolt");
        let Some(supply) = supply::get(properties, c"vop")? else {
            properties.forbid(range_name, "with vop-supply")?;
            properties.forbid(level_name, "with vop-supply")?;
            return Ok(None);
        };

        let allowed = match properties.array(range_name, "<min max>")? {
            Some(cells) => properties.check(limits.range.narrow(cells))?,
            None if limits.typical_mv.is_some() => limits.range,
            None => return Err(properties.reject(range_name, &"<min max>, with vop-supply")),
        };
        let expected = "a regulator that can give a voltage in the glass's range";
        let range = properties.require(c"vop-supply", expected, reachable(&supply, allowed))?;
        let millivolts = match properties.cell(level_name)? {
            Some(microvolts) => properties.check(range.check_property(microvolts))?,
            None => {
                properties.require(level_name, "a voltage, with vop-supply", limits.typical_mv)?
            }
        };

        let mut vop = Self {
            supply,
            range,
            millivolts,
            offset_mv: 0,
            applied_mv: None,
        };
        vop.millivolts = vop.nearest(millivolts);
        Ok(Some(vop))
    }

    fn nearest(&self, millivolts: u32) -> u32 {
        steps(&self.supply, self.range)
            .min_by_key(|step| step.abs_diff(millivolts))
            .unwrap_or(self.range.shift(millivolts, 0))
    }

    /// Switches the regulator. Its voltage is set first, so the glass never sees another.
    pub fn set_on(&mut self, on: bool) -> Result {
        if on && self.applied_mv.is_none() {
            let millivolts = self.millivolts_now();
            let microvolts = millivolts.saturating_mul(1000);
            // A step need not be a whole number of millivolts.
            let slack = if self.supply.steps().next().is_some() {
                500
            } else {
                0
            };
            let (min, max) = (
                microvolts.saturating_sub(slack),
                microvolts.saturating_add(slack),
            );
            self.supply.set_microvolts(min, max)?;
            self.applied_mv = Some(millivolts);
        }
        self.supply.set_on(on)
    }

    fn changed(&mut self) {
        let now = self.millivolts_now();
        self.applied_mv = self.applied_mv.filter(|&applied| applied == now);
    }
}

/// Returns the regulator's steps within `range`, in millivolts.
fn steps<'a>(supply: &'a Supply<'_>, range: Range) -> impl Iterator<Item = u32> + 'a {
    (supply.steps().map(to_millivolts)).filter(move |&step| range.check(step).is_ok())
}

/// Returns the part of `range` that the regulator covers.
fn reachable(supply: &Supply<'_>, range: Range) -> Option<Range> {
    if supply.steps().next().is_some() {
        return Some(Range::spanning(
            steps(supply, range).min()?,
            steps(supply, range).max()?,
        ));
    }
    let mut supported = (range.min_mv()..=range.max_mv()).filter(|millivolts| {
        let microvolts = millivolts.saturating_mul(1000);
        supply.supports(microvolts, microvolts)
    });
    let lowest = supported.next()?;
    Some(Range::spanning(
        lowest,
        supported.next_back().unwrap_or(lowest),
    ))
}

impl Vop for BoardVop<'_> {
    fn range(&self) -> Range {
        self.range
    }

    fn millivolts(&self) -> u32 {
        self.millivolts
    }

    fn set_millivolts(&mut self, millivolts: u32) -> Result<(), SettingError> {
        self.millivolts = self.nearest(self.range.check(millivolts)?);
        self.changed();
        Ok(())
    }

    fn set_offset(&mut self, millivolts: i32) {
        self.offset_mv = millivolts;
        self.changed();
    }

    fn millivolts_now(&self) -> u32 {
        self.nearest(self.range.shift(self.millivolts, self.offset_mv))
    }
}

/// This is for a controller whose Vop is known, for which none of the getters returns `None`.
impl Vop for Settings {
    fn range(&self) -> Range {
        self.vop_range().unwrap_or(Range::spanning(0, 0))
    }

    fn millivolts(&self) -> u32 {
        self.vop_mv().unwrap_or(0)
    }

    fn set_millivolts(&mut self, millivolts: u32) -> Result<(), SettingError> {
        self.set_vop_mv(millivolts)
    }

    fn set_offset(&mut self, millivolts: i32) {
        self.set_temperature_offset_mv(millivolts);
    }

    fn millivolts_now(&self) -> u32 {
        self.vop_now_mv().unwrap_or(0)
    }
}
