// SPDX-License-Identifier: GPL-2.0

//! A bar chart of the bytes that each workload puts on SPI.

use crate::{report::count, Run};
use plotters::{
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};
use std::error::Error;

const SIZE: (u32, u32) = (760, 520);
const FONT: &str = "sans-serif";
const MOST_BYTES: f64 = 1150.0;
const BAR_HEIGHT: f64 = 0.26;

/// Draws the workloads without hints, and without the long log, which is not one frame.
pub fn svg(ours: &Run, peer: &Run) -> Result<String, Box<dyn Error>> {
    let pairs = ours.rows.iter().zip(&peer.rows);
    let rows =
        Vec::from_iter(pairs.filter(|(row, _)| {
            !row.workload.ends_with("hinted") && !row.workload.ends_with("lines")
        }));
    let series = [
        (peer.contender.name(), RGBColor(230, 159, 0)),
        (ours.contender.name(), RGBColor(0, 114, 178)),
        ("floor", RGBColor(160, 160, 160)),
    ];

    let mut text = "<!-- SPDX-License-Identifier: GPL-2.0 -->\n".to_string();
    {
        let area = SVGBackend::with_string(&mut text, SIZE).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .caption(
                "Bytes on SPI per frame, without hints (in QEMU)",
                (FONT, 22),
            )
            .margin(12)
            .margin_left(140)
            .build_cartesian_2d(0.0..MOST_BYTES, -(rows.len() as f64)..0.0)?;
        let font = |side| TextStyle::from((FONT, 15)).pos(Pos::new(side, VPos::Center));

        for (index, (row, peer_row)) in rows.iter().enumerate() {
            let top = |bar: f64| -(index as f64) - bar * BAR_HEIGHT;
            let (x, y) = chart.backend_coord(&(0.0, top(1.5)));
            area.draw_text(&row.workload, &font(HPos::Right), (x - 8, y))?;
            let bars = [peer_row.bytes, row.bytes, row.floor_bytes];
            for ((bar, bytes), (_, colour)) in [0.0, 1.0, 2.0].into_iter().zip(bars).zip(series) {
                let corners = [(0.0, top(bar)), (bytes, top(bar + 1.0))];
                chart.draw_series([Rectangle::new(corners, colour.filled())])?;
                let (x, y) = chart.backend_coord(&(bytes, top(bar + 0.5)));
                area.draw_text(&count(bytes), &font(HPos::Left), (x + 5, y))?;
            }
        }
        for (place, (name, colour)) in (0..).zip(series) {
            let (x, y) = (260 + 110 * place, SIZE.1 as i32 - 12);
            area.draw(&Rectangle::new(
                [(x, y - 6), (x + 12, y + 6)],
                colour.filled(),
            ))?;
            area.draw_text(name, &font(HPos::Left), (x + 18, y))?;
        }
        area.present()?;
    }
    Ok(text)
}
