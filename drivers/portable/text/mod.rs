// SPDX-License-Identifier: GPL-2.0

//! Character displays: from a stream of bytes, or a picture, to what the controller should hold.
//!
//! Each opener has a [`Parser`], and all of them act on one [`Screen`]. The screen, or the
//! [`Tiles`] of a picture, is then rendered to an [`Image`] of each chip's RAM and settings.
//! Nothing here touches a bus.

mod accents;
mod action;
mod encoding;
mod escape;
mod font;
mod geometry;
mod glyphs;
mod image;
mod kana;
mod parser;
mod render;
mod rom;
mod screen;
mod substitutes;
mod tiles;
mod twins;
mod utf16;
mod utf8;

pub use encoding::Encoding;
pub use geometry::{
    Geometry,
    Layout,
    Mode,
    CELL_HEIGHT,
    CELL_WIDTH,
    MAX_CHIPS,
    POSITIONS, //
};
pub use image::{
    Control,
    Image,
    Pattern,
    SLOTS, //
};
pub use parser::Parser;
pub use rom::Rom;
pub use screen::Screen;
pub use tiles::Tiles;
