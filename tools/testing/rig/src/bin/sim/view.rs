// SPDX-License-Identifier: GPL-2.0

//! Draws the panels in characters. Light dots are lit, which suits a dark terminal.

use lcd_rig::{Guest, Module};
use lcd_sim::{Panel, Picture};

/// The private-use characters by which a simulator names its CGRAM slots.
const CGRAM: std::ops::Range<char> = '\u{e000}'..'\u{e010}';

/// A way to put several dots in one character.
struct Style {
    /// The dot that each bit of `character`'s argument stands for.
    dots: &'static [(usize, usize)],
    cell: (usize, usize),
    character: fn(u32) -> char,
}

const HALF_BLOCKS: Style = Style {
    dots: &[(0, 0), (0, 1)],
    cell: (1, 2),
    character: |bits| [' ', '▀', '▄', '█'][bits as usize],
};

const BRAILLE: Style = Style {
    dots: &[
        (0, 0),
        (0, 1),
        (0, 2),
        (1, 0),
        (1, 1),
        (1, 2),
        (0, 3),
        (1, 3),
    ],
    cell: (2, 4),
    character: |bits| char::from_u32(0x2800 + bits).unwrap_or(' '),
};

impl Style {
    fn draw(&self, picture: &Picture) -> Vec<String> {
        let is_light = |x, y| x < picture.width() && y < picture.height() && !picture.get(x, y);
        let cell = |x: usize, y: usize| {
            let bit = |(n, &(dx, dy))| u32::from(is_light(x + dx, y + dy)) << n;
            (self.character)((0..).zip(self.dots).map(bit).sum())
        };
        let columns = || (0..picture.width()).step_by(self.cell.0);
        let row = |y| columns().map(|x| cell(x, y)).collect();
        (0..picture.height())
            .step_by(self.cell.1)
            .map(row)
            .collect()
    }
}

fn width(lines: &[String]) -> usize {
    let widths = lines.iter().map(|line| line.chars().count());
    widths.max().unwrap_or(0)
}

/// One panel in a frame, with its state in the top edge.
fn framed(name: &str, sim: &dyn Panel, style: &Style) -> Vec<String> {
    let text = sim.text().into_iter();
    let mut lines = Vec::from_iter(text.map(|row| row.replace(|c| CGRAM.contains(&c), "▒")));
    if lines.is_empty() {
        lines = style.draw(&sim.picture());
    }
    let light = if sim.backlight() { ", lit" } else { "" };
    let volts = sim.drive_mv().map(|mv| format!(", {mv} mV"));
    let (power, volts) = (sim.power(), volts.unwrap_or_default());
    let title = format!(" {name}: {power:?}{light}{volts} ");

    // Room for any title keeps the layout from moving.
    let inner = width(&lines).max(name.len() + 18);
    let mut frame = vec![format!("┌{title:─<inner$}┐")];
    frame.extend(lines.iter().map(|line| format!("│{line:inner$}│")));
    frame.push(format!("└{:─<inner$}┘", ""));
    frame
}

/// Sets frames side by side, and starts a new row of them when `columns` are used up.
fn arrange(frames: impl Iterator<Item = Vec<String>>, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut top = 0;
    for frame in frames {
        if width(&lines[top..]) + width(&frame) > columns {
            top = lines.len();
        }
        let left = width(&lines[top..]);
        lines.resize(lines.len().max(top + frame.len()), String::new());
        for (line, part) in lines[top..].iter_mut().zip(frame) {
            *line = format!("{line:left$}{part}");
        }
    }
    lines
}

/// Draws all panels as large as the room allows. What does not fit even so is cut off.
pub fn draw(guest: &Guest, modules: &[Module], columns: usize, rows: usize) -> Vec<String> {
    let draw_in = |style: &Style| {
        let frame = |(index, module): (usize, &Module)| {
            let panel = guest.panel(index);
            panel.with(|sim| framed(module.name, sim, style))
        };
        arrange(modules.iter().enumerate().map(frame), columns)
    };
    let mut lines = draw_in(&HALF_BLOCKS);
    if lines.len() > rows || width(&lines) > columns {
        lines = draw_in(&BRAILLE);
    }
    let cut = |line: &String| line.chars().take(columns).collect();
    lines.iter().take(rows).map(cut).collect()
}
