// SPDX-License-Identifier: GPL-2.0

//! The value of `--glass`: how a simulated ST7565P is wired to its glass.

use lcd_rig::Module;
use lcd_sim::{
    st7565p::{Bus, Config},
    Glass,
};

const SEGMENTS: usize = 132;
const LINES: usize = 64;

fn number(text: &str) -> Result<usize, String> {
    let parsed = text.parse::<u8>().map(usize::from);
    parsed.map_err(|_| format!("{text:?} is not a number from 0 to 255"))
}

fn parse(text: &str) -> Result<Glass, String> {
    let mut words = text.split(',');
    let size = words.next().and_then(|size| size.split_once('x'));
    let (width, height) = size.ok_or("it must start with a size, such as 96x32")?;
    let mut glass = Glass::new(number(width)?, number(height)?);
    for word in words {
        match word.split_once('=') {
            None if word == "segment-reverse" => glass.seg_reversed = true,
            None if word == "common-reverse" => glass.com_reversed = true,
            Some(("column-offset", value)) => glass.first_seg = number(value)?,
            Some(("row-offset", value)) => glass.row_offset = number(value)?,
            _ => return Err(format!("{word:?} is unknown; try --help")),
        }
    }
    let fits_across = glass.width > 0 && glass.first_seg + glass.width <= SEGMENTS;
    let fits_down = (1..=LINES).contains(&glass.height) && glass.row_offset < LINES;
    match fits_across && fits_down {
        true => Ok(glass),
        false => Err(format!("it must lie in the chip's {SEGMENTS}x{LINES} dots")),
    }
}

/// Returns an RX12864A1 on SPI, with this glass in place of its own.
pub fn fit(text: &str) -> Result<Module, String> {
    let config = Config {
        glass: parse(text)?,
        ..Config::rx12864a1(Bus::Spi)
    };
    Ok(Module::rx12864a1_with(config))
}
