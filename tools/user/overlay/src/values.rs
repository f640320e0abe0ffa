// SPDX-License-Identifier: GPL-2.0

//! The values that each parameter takes. A wrong one would otherwise show only after a reboot.

use crate::board::Header;
use anyhow::{bail, ensure, Result};
use std::collections::BTreeMap;

/// Values by the names of their parameters.
pub type Settings = BTreeMap<String, String>;

#[derive(Clone, Copy)]
pub enum Kind {
    Pin,
    Switch,
    Range(u32, u32),
    ZeroOr(u32, u32),
    /// Words between spaces.
    OneOf(&'static str),
    BackpackAddress,
}
use Kind::{BackpackAddress, OneOf, Pin, Range, Switch, ZeroOr};

/// Each of these replaces the other.
pub const RIVALS: [&str; 2] = ["contrast", "vop_uv"];

const CALIBRATION: [&str; 4] = ["cal1_contrast", "cal1_uv", "cal2_contrast", "cal2_uv"];
const SSD1805: &str = "solomon,ssd1805";

/// What a parameter takes on the controller with this compatible, if there is such a parameter.
pub fn kind(name: &str, controller: &str, header: Header) -> Option<Kind> {
    let is_ssd1805 = controller == SSD1805;
    Some(match name {
        "backlight_pin" | "cs_pin" | "cs1_pin" | "cs2_pin" | "cs3_pin" | "dc_pin" => Pin,
        "enable_pin" | "enable2_pin" => Pin,
        "reset_pin" | "rs_pin" | "wr_pin" | "d0_pin" | "d1_pin" | "d2_pin" | "d3_pin" => Pin,
        "d4_pin" | "d5_pin" | "d6_pin" | "d7_pin" => Pin,
        "backlight" | "backlight_active_low" | "cs_active_low" | "invert" | "mode3" => Switch,
        "booster" | "serialize_chips" | "split_row" | "top_row_d7" => Switch,
        // On a backpack these are the expander's pins. Elsewhere they are aliases.
        "pin_bl" | "pin_d4" | "pin_d5" | "pin_d6" | "pin_d7" | "pin_en" | "pin_rs" | "pin_rw" => {
            Range(0, 15)
        }
        "common_reverse" | "pixelclk_active" | "segment_reverse" => Range(0, 1),
        "addr" => BackpackAddress,
        "backpack" => OneOf("pcf8574 lcm1602 mjkdz electrofun mcp23008 mcp23017"),
        "bias" if controller == "sitronix,st7032" => OneOf("1/5 1/4"),
        "bias" if is_ssd1805 => OneOf("1/9 1/8 1/7 1/6 1/5 1/4"),
        "bias" => OneOf("1/9 1/7"),
        "booster_ratio" => Range(2, 4),
        "busy_time_us" => Range(1, 1000),
        "cal1_contrast" | "cal2_contrast" | "contrast" | "row_offset" => Range(0, 63),
        "cal1_uv" | "cal2_uv" | "vop_uv" if is_ssd1805 => Range(1_000_000, 15_000_000),
        "cal1_uv" | "cal2_uv" | "vop_uv" => Range(1_000_000, 13_000_000),
        "character_rom" => OneOf("0a 0b a02 cyrillic kana"),
        "chip" => OneOf("st7565p uc1701 nt7534 splc501"),
        "clock_hz" => Range(5_000_000, 8_000_000),
        // The chips have 132 columns, and the glass of the shipped overlays 128.
        "column_offset" => Range(0, 4),
        "cs" if header == Header::BeagleBone => OneOf("0"),
        "cs" => OneOf("0 1"),
        "delay_percent" => Range(100, 2000),
        "display_height" => Range(1, 4),
        "display_width" => Range(1, 40),
        "dither" => OneOf("none ordered diffusion"),
        "encoding" => OneOf("utf-8 utf8 cp1252 latin1 raw"),
        "fbdev_bits_per_pixel" => OneOf("16 32"),
        "input_mode" => OneOf("sync-de sync de"),
        "ra_ohms" | "rb_ohms" => Range(1, u32::MAX),
        "refresh_ms" => ZeroOr(100, 3_600_000),
        "follower_ratio" | "regulator_gain" | "resistor_ratio" => Range(0, 7),
        "rotation" => OneOf("0 90 180 270"),
        "speed" if is_ssd1805 => Range(1000, 16_666_666),
        "speed" => Range(1000, 20_000_000),
        "temp_coefficient" => OneOf("-0.05 -0.15 -0.20 -0.25"),
        _ => return None,
    })
}

/// Whether any of our overlays has a parameter of this name.
pub fn is_parameter(name: &str) -> bool {
    kind(name, "", Header::Pi).is_some()
}

/// A number or a truth value, as `config.txt` spells them.
pub fn number(value: &str) -> Option<u32> {
    match (value, value.strip_prefix("0x")) {
        ("on" | "yes" | "y" | "true", _) => Some(1),
        ("off" | "no" | "n" | "false", _) => Some(0),
        (_, Some(digits)) => u32::from_str_radix(digits, 16).ok(),
        (_, None) => value.parse().ok(),
    }
}

impl Kind {
    /// The value in the one spelling that is written down, or else what was expected.
    pub fn check(self, value: &str, header: Header) -> Result<String, String> {
        let value = value.to_lowercase();
        let within = |low, high| number(&value).filter(|it| (low..=high).contains(it));
        match self {
            Pin => header
                .pin(&value)
                .map(|pin| pin.name())
                .ok_or(match header {
                    Header::Pi => "a GPIO number from 0 to 27".into(),
                    Header::BeagleBone => "a header pin that is a GPIO, such as P9.12".into(),
                }),
            Switch => (within(0, 1).map(|on| if on == 1 { "on" } else { "off" }.into()))
                .ok_or("on or off".into()),
            Range(low, high) => (within(low, high).map(|it| it.to_string()))
                .ok_or(format!("a number from {low} to {high}")),
            ZeroOr(low, high) => (within(0, 0).or(within(low, high)).map(|it| it.to_string()))
                .ok_or(format!("0, or a number from {low} to {high}")),
            OneOf(words) if words.split(' ').any(|word| word == value) => Ok(value),
            OneOf(words) => Err(words.replace(' ', " or ")),
            BackpackAddress => (within(0x20, 0x27).or(within(0x38, 0x3f)))
                .map(|address| format!("{address:#x}"))
                .ok_or("0x20 to 0x27, or 0x38 to 0x3f".into()),
        }
    }
}

/// Checks the parameters that need or exclude each other.
pub fn check_together(settings: &Settings, controller: &str) -> Result<()> {
    let has = |name: &&str| settings.contains_key(*name);
    if RIVALS.iter().all(has) {
        bail!("give contrast or vop_uv, not both");
    }
    for group in [
        &CALIBRATION[..],
        &["ra_ohms", "rb_ohms"],
        &["pin_d4", "pin_d5", "pin_d6", "pin_d7"],
    ] {
        let is_whole = group.iter().all(has) || !group.iter().any(has);
        ensure!(is_whole, "give all of {}, or none", group.join(", "));
    }
    if controller == SSD1805 && has(&"vop_uv") && !CALIBRATION.iter().all(has) {
        bail!(
            "on this controller, vop_uv needs {}",
            CALIBRATION.join(", ")
        );
    }
    let get = |name| settings.get(name).and_then(|value| number(value));
    let (width, height) = (
        get("display_width").unwrap_or(16),
        get("display_height").unwrap_or(2),
    );
    ensure!(
        height <= 2 || width <= 20,
        "one chip drives {height} rows of at most 20 characters; for 40x4, enable text40x4"
    );
    ensure!(
        get("split_row") != Some(1) || height == 1 && width % 2 == 0,
        "split_row needs display_height=1 and an even display_width"
    );
    Ok(())
}
