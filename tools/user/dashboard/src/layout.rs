// SPDX-License-Identifier: GPL-2.0

//! Lays the readings out on a screen of any size: a title, two bars, and a graph in what is left.

use crate::readings::Readings;
use embedded_graphics::{
    mono_font::{ascii, MonoFont, MonoTextStyle},
    pixelcolor::BinaryColor::{self, Off, On},
    prelude::*,
    primitives::{PrimitiveStyle, Rectangle, StyledDrawable},
    text::{Baseline, Text},
};

/// Largest first.
const FONTS: [&MonoFont<'_>; 3] = [&ascii::FONT_10X20, &ascii::FONT_6X10, &ascii::FONT_4X6];

/// The room that a font must leave, in characters and in rows.
const ROOM: Size = Size::new(16, 5);

pub fn draw<D>(screen: &mut D, readings: &Readings) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let size = screen.bounding_box().size;
    let fits = |font: &&MonoFont<'_>| {
        let needed = font.character_size.component_mul(ROOM);
        needed.width <= size.width && needed.height <= size.height
    };
    let font = FONTS.into_iter().find(fits).unwrap_or(FONTS[2]);
    let row_height = font.character_size.height + 1;
    let rows = |first: u32, height: u32| {
        let top_left = Point::new(0, (first * row_height) as i32);
        Rectangle::new(top_left, Size::new(size.width, height))
    };

    title(&mut screen.cropped(&rows(0, row_height)), font, readings)?;
    let cpu_percent = readings.cpu_percent.front().copied().unwrap_or(0);
    let bars = [("CPU", cpu_percent), ("MEM", readings.memory_percent)];
    for (row, (label, percent)) in (1..).zip(bars) {
        let line = &mut screen.cropped(&rows(row, row_height));
        bar(line, font, label, percent)?;
    }
    let rest = rows(3, size.height.saturating_sub(3 * row_height));
    graph(&mut screen.cropped(&rest), readings)
}

fn title<D>(line: &mut D, font: &MonoFont<'_>, readings: &Readings) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let columns = (line.bounding_box().size.width / font.character_size.width) as usize;
    let (minutes, seconds) = (readings.uptime_s / 60, readings.uptime_s % 60);
    let clock = format!("{}:{:02}:{seconds:02}", minutes / 60, minutes % 60);
    let text = format!("Uptime{clock:>width$}", width = columns.saturating_sub(6));
    line.clear(On)?;
    let style = MonoTextStyle::new(font, Off);
    Text::with_baseline(&text, Point::new(1, 1), style, Baseline::Top).draw(line)?;
    Ok(())
}

fn bar<D>(line: &mut D, font: &MonoFont<'_>, label: &str, percent: u32) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let (text, style) = (format!("{label}{percent:3}%"), MonoTextStyle::new(font, On));
    let end = Text::with_baseline(&text, Point::new(1, 1), style, Baseline::Top).draw(line)?;

    let corner = Point::new(end.x + 2, 2);
    let size = line.bounding_box().size;
    let size = size.saturating_sub(Size::new(corner.x as u32 + 1, 3));
    let outline = PrimitiveStyle::with_stroke(On, 1);
    Rectangle::new(corner, size).draw_styled(&outline, line)?;
    let filled = Size::new(size.width * percent / 100, size.height);
    line.fill_solid(&Rectangle::new(corner, filled), On)
}

/// The CPU's load, a column a frame, with the newest on the right.
fn graph<D>(area: &mut D, readings: &Readings) -> Result<(), D::Error>
where
    D: DrawTarget<Color = BinaryColor>,
{
    let Size { width, height } = area.bounding_box().size;
    for (x, percent) in (0..width).rev().zip(&readings.cpu_percent) {
        let column = (height * percent).div_ceil(100);
        let top = Point::new(x as i32, (height - column) as i32);
        area.fill_solid(&Rectangle::new(top, Size::new(1, column)), On)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use embedded_graphics::mock_display::MockDisplay;

    #[test]
    fn any_size_gets_a_title_and_the_graph_takes_what_is_left() {
        let mut readings = Readings::default();
        readings.make_up(0);
        for (width, height) in [(1, 1), (64, 16), (64, 32), (32, 64), (64, 64)] {
            let mut display = MockDisplay::new();
            display.set_allow_overdraw(true);
            let screen = Rectangle::new(Point::zero(), Size::new(width, height));
            draw(&mut display.clipped(&screen), &readings).unwrap();
            assert_eq!(display.get_pixel(Point::zero()), Some(On));
            if height >= 32 {
                assert_eq!(display.get_pixel(screen.bottom_right().unwrap()), Some(On));
            }
        }
    }
}
