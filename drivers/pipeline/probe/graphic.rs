// SPDX-License-Identifier: GPL-2.0

//! The steps of probe that the three graphic controllers share.

use kernel::prelude::*;
use lcd_abstractions::Scope;
use lcd_board::{
    Board,
    Clock,
    Properties, //
};
use lcd_portable::{
    config::PropertyError,
    module::Glass,
    settings::Graphic, //
};

use super::start::{
    start,
    Blueprint, //
};
use crate::{
    attributes,
    backend::AnyGraphic, //
};

/// Reads the size of the glass, over that of a module's row.
pub fn size(
    properties: Properties<'_>,
    (width, height): (Option<u32>, Option<u32>),
) -> Result<(Option<u32>, Option<u32>)> {
    Ok((
        properties.cell(c"display-width-pixels")?.or(width),
        properties.cell(c"display-height-pixels")?.or(height),
    ))
}

/// Has `build` make a controller, with a clock and `memory_words` of memory, and starts its panel.
pub fn start_graphic<'bound, G: Graphic + Send + 'bound>(
    scope: &mut Scope<'bound>,
    glass: Glass,
    board: Board<'bound>,
    memory_words: usize,
    build: impl FnOnce(Clock, KVec<u64>) -> Result<G, PropertyError>,
) -> Result {
    let memory = KVec::from_elem(0, memory_words, GFP_KERNEL)?;
    let chip = Properties::of(scope).check(build(Clock::default(), memory))?;
    start_any(scope, glass, board, KBox::new(chip, GFP_KERNEL)?)
}

/// This is not generic, so that all drivers share one copy of the pipeline.
fn start_any<'bound>(
    scope: &mut Scope<'bound>,
    glass: Glass,
    board: Board<'bound>,
    chip: KBox<AnyGraphic<'bound>>,
) -> Result {
    let blueprint = Blueprint {
        size: chip.size(),
        glass,
        fbdev: true,
    };
    start(scope, chip, board, &blueprint, attributes::graphic::add).map(drop)
}
