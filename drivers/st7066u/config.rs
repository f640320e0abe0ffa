// SPDX-License-Identifier: GPL-2.0

//! Reads a node's properties over a module's row.

use kernel::prelude::*;
use lcd_board::Properties;
use lcd_pipeline::probe;
use lcd_portable::{
    st7066u::{
        BackpackModel,
        DriveConfig,
        PinMap,
        St7032Drive,
        TextConfig,
        ValidConfig, //
    },
    text::{
        Layout,
        Rom, //
    }, //
};

use crate::modules::Defaults;

/// Reads what describes the glass and its chips, of which the wiring has `chips`.
pub(crate) fn read(
    properties: Properties<'_>,
    defaults: &Defaults,
    chips: usize,
) -> Result<ValidConfig> {
    let row = defaults.text;
    let size = |name, default| {
        let value = properties.cell(name)?;
        let value = value.or(defaults.has_size.then_some(default));
        properties.require(name, "a number of characters", value)
    };
    let columns = size(c"display-width-chars", row.columns)?;
    let rows = size(c"display-height-chars", row.rows)?;
    let rom = properties.keyword(c"sitronix,character-rom", Rom::ALL)?;
    let delay_percent = properties.cell(c"sitronix,delay-percent")?;
    let wanted = TextConfig {
        columns,
        rows,
        buffer_width: properties.cell(c"internal-buffer-width")?,
        layout: match (properties.flag(c"sitronix,split-row")?, chips) {
            (false, 1) => Layout::Plain,
            (true, 1) => Layout::SplitRow,
            (false, _) => Layout::TwoChips,
            (true, _) => return Err(properties.reject(c"sitronix,split-row", &"only on one chip")),
        },
        rom: rom.unwrap_or(row.rom),
        delay_percent: delay_percent.unwrap_or(row.delay_percent),
        polarity: probe::polarity(properties)?.unwrap_or(row.polarity),
        drive: row.drive.map(|row| drive(properties, row)).transpose()?,
    };
    properties.check(wanted.validate())
}

fn drive(properties: Properties<'_>, row: DriveConfig) -> Result<DriveConfig> {
    let bias = properties.keyword(c"bias", &St7032Drive::BIASES)?;
    let booster = properties.switch(c"sitronix,booster")?;
    let follower_ratio = properties.cell(c"sitronix,follower-ratio")?;
    Ok(DriveConfig {
        contrast: properties.cell(c"contrast")?.unwrap_or(row.contrast),
        bias: bias.unwrap_or(row.bias),
        booster: booster.unwrap_or(row.booster),
        follower_ratio: follower_ratio.unwrap_or(row.follower_ratio),
    })
}

/// Reads how a backpack is wired.
pub(crate) fn pin_map(properties: Properties<'_>, usual: BackpackModel) -> Result<PinMap> {
    let board = properties.keyword(c"sitronix,backpack", BackpackModel::ALL)?;
    let row = board.unwrap_or(usual).pin_map();
    let data = properties.array(c"sitronix,data-pins", "4 pins, DB4 first")?;
    let lights = properties.cells(c"sitronix,backlight-pins", &"1 to 3 pins", |pins| {
        let fits = (1..=row.lights.len()).contains(&pins.len());
        fits.then(|| core::array::from_fn(|index| pins.get(index).copied()))
    })?;
    let lit_low = properties.switch(c"sitronix,backlight-active-low")?;
    Ok(PinMap {
        rs: properties.cell(c"sitronix,rs-pin")?.unwrap_or(row.rs),
        rw: properties.cell(c"sitronix,rw-pin")?.or(row.rw),
        enable: (properties.cell(c"sitronix,enable-pin")?).unwrap_or(row.enable),
        data: data.unwrap_or(row.data),
        lights: match properties.switch(c"sitronix,backlight-switched")? {
            Some(false) => Default::default(),
            _ => lights.unwrap_or(row.lights),
        },
        lit_low: lit_low.unwrap_or(row.lit_low),
        ..row
    })
}
