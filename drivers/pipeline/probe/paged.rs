// SPDX-License-Identifier: GPL-2.0

//! All of probe that the ST7565P and the SSD1805 share.

use kernel::prelude::*;
use lcd_abstractions::Scope;
use lcd_board::{
    gpios::Gpio,
    Board,
    Properties, //
};
use lcd_portable::{
    hal::Bus,
    module::Module,
    paged, //
};

use super::{
    graphic::{
        size,
        start_graphic, //
    },
    start::polarity, //
};

/// Starts a panel on `bus`. `read_own` writes the properties that only its controller has over the row.
pub fn start_paged<'bound, M: paged::Model<Dialect: Send> + Copy + 'bound>(
    scope: &mut Scope<'bound>,
    module: &Module<M>,
    bus: impl Bus + Send + 'bound,
    read_own: fn(Properties<'_>, M) -> Result<M>,
) -> Result {
    let properties = Properties::of(scope);
    let board = Board::get(properties, module.glass.vop)?;
    let mut config = module.config;
    *config.common_mut() = read_common(properties, &board, *config.common())?;
    let config = read_own(properties, config)?;
    let reset = Gpio::reset(properties)?;
    let build = |clock, memory| paged::Controller::new(&config, bus, reset, clock, memory);
    start_graphic(
        scope,
        module.glass,
        board,
        config.common().memory_words(),
        build,
    )
}

fn read_common(
    properties: Properties<'_>,
    board: &Board<'_>,
    row: paged::Config,
) -> Result<paged::Config> {
    let (width, height) = size(properties, (row.width, row.height))?;
    Ok(paged::Config {
        width,
        height,
        column_offset: properties
            .cell(c"column-offset")?
            .unwrap_or(row.column_offset),
        row_offset: properties.cell(c"row-offset")?.unwrap_or(row.row_offset),
        segment_reverse: properties
            .switch(c"segment-reverse")?
            .unwrap_or(row.segment_reverse),
        common_reverse: properties
            .switch(c"common-reverse")?
            .unwrap_or(row.common_reverse),
        polarity: polarity(properties)?.unwrap_or(row.polarity),
        bias: properties
            .string(c"bias", &"a ratio such as \"1/9\"", |text| {
                text.parse().ok()
            })?
            .unwrap_or(row.bias),
        contrast: properties.cell(c"contrast")?,
        vop_microvolt: properties.cell(c"vop-microvolt")?,
        vdd_microvolt: board.vdd.as_ref().and_then(|vdd| vdd.microvolts().ok()),
        ..row
    })
}
