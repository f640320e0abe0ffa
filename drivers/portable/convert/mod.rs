// SPDX-License-Identifier: GPL-2.0

//! From a client's pixels to a [`Frame`], in one pass.
//!
//! `scan.rs` cuts pixels to a bit each, and `place.rs` puts the bits where they belong on the glass.
//! Every pixel is read once and decides nothing but dots, so a client that draws meanwhile can
//! tear its own picture and do no more.

mod diffuse;
mod pairs;
mod place;
mod scan;
mod source;

pub use source::{
    Access,
    Dither,
    Format,
    Rect,
    Rotation,
    Source,
    SourceError, //
};

use core::ops::Range;

use crate::frame::Frame;

/// Brings the `damage` of `source` into `frame`, and returns columns outside which `frame` is
/// unchanged: none, if no dot has changed. On an error, all of it is unchanged.
///
/// If `frame` was right outside the damage, it ends up as if all of `source` had been converted.
/// To that end [`Dither::Diffusion`], where a pixel affects all that follow, ignores the damage's
/// bounds.
#[inline(never)]
pub fn convert(
    source: &Source<'_, impl Access>,
    damage: &Rect,
    rotation: Rotation,
    dither: Dither,
    frame: &mut Frame,
) -> Result<Range<usize>, SourceError> {
    source.check(rotation)?;
    let mut area = Rect {
        x: damage.x.start..damage.x.end.min(source.width),
        y: damage.y.start..damage.y.end.min(source.height),
    };
    if area.x.is_empty() || area.y.is_empty() {
        return Ok(0..0);
    }
    if dither == Dither::Diffusion {
        (area.x, area.y) = (0..source.width, 0..source.height);
    }
    let mut scanner = scan::Scanner::new(source, &area.x, dither);
    let size = (source.width, source.height);
    Ok(match rotation {
        Rotation::Deg0 => place::as_rows(&mut scanner, &area, size, false, frame),
        Rotation::Deg180 => place::as_rows(&mut scanner, &area, size, true, frame),
        Rotation::Deg90 => place::as_columns(&mut scanner, &area, size, false, frame),
        Rotation::Deg270 => place::as_columns(&mut scanner, &area, size, true, frame),
    })
}
