// SPDX-License-Identifier: GPL-2.0

//! A character display from both sides: its device in the guest, and its glass.

use lcd_rig::{Access, File, Guest, Module, Panel};
use lcd_sim::{
    st7066u::{Config, Cursor, CELL_HEIGHT, CELL_WIDTH},
    Op, Picture, St7066u,
};
use std::ops::Deref;

/// The dots of a cell: top row first, and a set bit is driven.
pub type Pattern = [u8; CELL_HEIGHT];

pub const BLANK: Pattern = [0; CELL_HEIGHT];
pub const BELL: Pattern = [0x04, 0x0e, 0x0e, 0x0e, 0x1f, 0x00, 0x04, 0x00];

/// As wide as the RC1602B.
pub const FULL_ROW: &str = "0123456789abcdef";

/// Stands for any programmable glyph in [`Display::rows`]. Neither 0A nor 0B has it.
const GLYPH: char = '¤';

/// A module with the generic compatible. Its node needs [`size`].
pub fn generic(wired_as: Module, config: Config) -> Module {
    let mut module = wired_as.model(move |board| St7066u::new(config, board));
    module.compatible = "sitronix,st7066u";
    module
}

/// Source that gives a node the size of some glass.
pub fn size(label: &str, Config { columns, rows, .. }: Config) -> String {
    format!("&{label} {{ display-width-chars = <{columns}>; display-height-chars = <{rows}>; }};")
}

/// The escape that defines a glyph.
pub fn define(slot: usize, pattern: Pattern) -> String {
    let digits = pattern.map(|row| format!("{row:02x}")).concat();
    format!("\x1b[LG{slot}{digits};")
}

/// The dots of a picture's cell that are dark, or light on negative glass.
pub fn cell_of(picture: &Picture, negative: bool, column: usize, row: usize) -> Pattern {
    std::array::from_fn(|y| {
        let driven = |x| picture.get(column * CELL_WIDTH + x, row * CELL_HEIGHT + y) != negative;
        (0..CELL_WIDTH).fold(0, |bits, x| (bits << 1) | u8::from(driven(x)))
    })
}

/// The cursor, if it can be seen.
pub fn visible_cursor(chip: &St7066u) -> Option<Cursor> {
    let shows = |cursor: &Cursor| chip.regs.display_on && (cursor.underline || cursor.blink);
    chip.cursor().filter(shows)
}

pub struct Display<'a> {
    pub guest: &'a Guest,
    /// The device's path.
    pub node: String,
    panel: Panel<'a>,
}

impl<'a> Deref for Display<'a> {
    type Target = Panel<'a>;

    fn deref(&self) -> &Panel<'a> {
        &self.panel
    }
}

impl<'a> Display<'a> {
    /// Waits for the device of one of our displays, and finds its name as a user would.
    #[track_caller]
    pub fn find(guest: &'a Guest, index: usize) -> Self {
        let list = format!("ls {}", guest.panel(index).path("misc"));
        let name = guest.poll("a text device", || {
            Some(guest.run(&list).stdout).filter(|name| !name.is_empty())
        });
        Self::at(guest, index, &format!("/dev/{}", name.trim()))
    }

    pub fn at(guest: &'a Guest, index: usize, node: &str) -> Self {
        Self {
            guest,
            node: node.into(),
            panel: guest.panel(index),
        }
    }

    #[track_caller]
    pub fn open(&self) -> File<'a> {
        let file = self.guest.open(&self.node, Access::Write);
        file.expect("opening the text device")
    }

    /// Opens the device, writes and closes it.
    #[track_caller]
    pub fn write(&self, bytes: impl AsRef<[u8]>) {
        let written = self.guest.write(&self.node, bytes);
        written.expect("writing to the text device");
    }

    /// Brings either driver to a blank, lit screen with no cursor and no claimed glyph.
    #[track_caller]
    pub fn start_afresh(&self) {
        self.write("\n\x1b[LI\x1b[H\x1b[Lc\x1b[Lb\x1b[L+");
    }

    /// The rows of the glass joined by `|`, without the blanks that end a row or the screen.
    pub fn rows(&self) -> String {
        let is_glyph = |c| ('\u{e000}'..='\u{e007}').contains(&c);
        joined(self.text().iter().map(String::as_str)).replace(is_glyph, &GLYPH.to_string())
    }

    /// The `text` attribute, in the form of [`Self::rows`].
    pub fn reported_rows(&self) -> String {
        joined(self.get("text").lines())
    }

    /// Clears the screen, writes, and checks the glass as it is when the call returns.
    #[track_caller]
    pub fn check(&self, bytes: impl AsRef<[u8]>, rows: &str) {
        let bytes = bytes.as_ref();
        self.write([b"\x0c", bytes].concat());
        let stream = bytes.escape_ascii();
        assert_eq!(self.rows(), rows, "{} after {stream}", self.device);
    }

    pub fn cell(&self, column: usize, row: usize) -> Pattern {
        self.with(|sim| cell_of(&sim.picture(), sim.is_negative(), column, row))
    }

    /// Waits, because each step of self-repair hides the cursor for a moment.
    #[track_caller]
    pub fn wait_for_cursor(&self, expected: Option<Cursor>) {
        self.wait_until(&format!("the cursor {expected:?}"), |sim| {
            let chip = sim.as_any().downcast_ref().expect("it is an ST7066U");
            visible_cursor(chip) == expected
        });
    }

    pub fn is_lit(&self) -> bool {
        self.with(|sim| sim.backlight())
    }

    /// Returns how the backlight was switched since the last call.
    pub fn take_light_changes(&self) -> Vec<bool> {
        let log = self.with(|sim| sim.take_log()).into_iter();
        log.filter_map(|entry| match entry.op {
            Op::Backlight(on) => Some(on),
            _ => None,
        })
        .collect()
    }
}

fn joined<'a>(rows: impl Iterator<Item = &'a str>) -> String {
    let rows = Vec::from_iter(rows.map(|row| row.trim_end_matches(' ')));
    rows.join("|").trim_end_matches('|').into()
}
