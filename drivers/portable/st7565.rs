// SPDX-License-Identifier: GPL-2.0

//! The Sitronix ST7565P and its relatives: what they add to [`paged`].

use core::time::Duration;

use crate::{
    config::{
        keywords,
        PropertyError, //
    },
    frame::LINES,
    paged::{
        self,
        command::{
            Batch,
            Command::SecondBias,
            CommandBytes, //
        },
        Features, //
    },
    settings::{
        Bias,
        TemperatureCoefficient, //
    },
    vop::{
        self,
        Scale,
        MAX_CONTRAST, //
    }, //
};

/// The fastest serial clock, at 3.3 V. At 2.7 V it is half this.
pub const MAX_SPI_HZ: u32 = 20_000_000;

/// The operating limits of V0, which is Vop, and of the booster's output.
const V0_LIMIT_MV: u32 = 13_000;
const VOUT_LIMIT_MV: u32 = 13_500;

/// The regulator's reference at the highest contrast. At contrast 0 it is 99/162 of this.
const REFERENCE_UV: u32 = 2_100_000;

const HIGHEST_RATIO: u8 = 7;
const RATIO_AFTER_RESET: u8 = 4;

keywords! {
    /// The values of `sitronix,chip`.
    Variant {
        /// This also stands for the ST7565R and the ST7567.
        St7565p = "st7565p",
        /// It has no booster command, and is slow to reset.
        Uc1701 = "uc1701",
        /// The booster command is in its test range, as in that of the SED1565 and the first ST7565.
        Nt7534 = "nt7534",
        /// It has no booster command either.
        Splc501 = "splc501",
    }
}

/// A module's row, with the node's properties written over it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    /// What the SSD1805 takes too.
    pub common: paged::Config,
    /// `sitronix,chip`.
    pub variant: Variant,
    /// `sitronix,steep-compensation`.
    pub steep_compensation: bool,
    /// `sitronix,resistor-ratio`.
    pub resistor_ratio: Option<u32>,
    /// `sitronix,booster-ratio`.
    pub booster_ratio: u32,
    /// `sitronix,external-resistors-ohms`: Ra, then Rb.
    pub external_resistors_ohms: Option<[u32; 2]>,
}

impl Config {
    /// The row of `sitronix,st7565p`.
    pub const GENERIC: Self = Self {
        common: paged::Config::GENERIC,
        variant: Variant::St7565p,
        steep_compensation: false,
        resistor_ratio: None,
        booster_ratio: 4,
        external_resistors_ohms: None,
    };

    fn ratio(&self) -> Result<u8, PropertyError> {
        if let Some(ratio) = self.resistor_ratio {
            let name = "sitronix,resistor-ratio";
            return Ok(PropertyError::check_range(name, ratio, 0, HIGHEST_RATIO.into())? as u8);
        }
        let centring = self.common.vop_microvolt.and_then(|microvolts| {
            let distance = |mv: u32| mv.abs_diff(vop::to_millivolts(microvolts));
            let middle = |ratio| Some(internal_scale(ratio)?.millivolts(MAX_CONTRAST / 2));
            (0..=HIGHEST_RATIO).min_by_key(|&ratio| middle(ratio).map_or(u32::MAX, distance))
        });
        Ok(centring.unwrap_or(RATIO_AFTER_RESET))
    }
}

/// Returns the steps of V0 for a regulator whose gain is `1 + rb / ra`.
fn scale(ra: u32, rb: u32) -> Option<Scale> {
    let top_uv = vop::mul_div(REFERENCE_UV, rb, ra)?.checked_add(REFERENCE_UV)?;
    let points = [(0, vop::mul_div(top_uv, 99, 162)?), (MAX_CONTRAST, top_uv)];
    Scale::through(points, V0_LIMIT_MV)
}

/// The internal divider's gain goes from 3 to 6.5 in halves.
fn internal_scale(ratio: u8) -> Option<Scale> {
    scale(2, 4 + u32::from(ratio))
}

impl paged::Model for Config {
    type Dialect = Dialect;

    fn common(&self) -> &paged::Config {
        &self.common
    }

    fn common_mut(&mut self) -> &mut paged::Config {
        &mut self.common
    }

    fn check(&self) -> Result<(Dialect, Features), PropertyError> {
        let name = "sitronix,booster-ratio";
        let has_booster_command = self.variant == Variant::St7565p;
        let (wanted, highest) = (self.booster_ratio, if has_booster_command { 6 } else { 4 });
        let booster = paged::check_booster(name, wanted, highest, &self.common, VOUT_LIMIT_MV)?;
        let own = match (self.variant, self.steep_compensation) {
            (Variant::Uc1701, true) => Some(Own::SteepCompensation),
            (_, true) => {
                let expected = "0, as only the UC1701 has it";
                return Err(PropertyError::new("sitronix,steep-compensation", expected));
            }
            (_, false) => has_booster_command.then_some(match booster {
                5 => Own::BoostFive,
                6 => Own::BoostSix,
                _ => Own::BoostUpToFour,
            }),
        };
        let ratio = self.ratio()?;
        let scale = match self.external_resistors_ohms {
            Some([ra, rb]) => scale(ra, rb).filter(|_| rb != 0),
            None => internal_scale(ratio),
        };
        let features = Features {
            scale: Some(scale.ok_or(PropertyError::new(
                "sitronix,external-resistors-ohms",
                "<Ra Rb>, neither 0, that allow a V0 of 13 V or less",
            ))?),
            biases: &[Bias::Ninth, Bias::Seventh],
            expected_bias: "\"1/9\" or \"1/7\"",
            coefficient: None,
            icons: None,
            lines: LINES,
            scrolls: true,
            wraps: true,
        };
        let variant = self.variant;
        Ok((
            Dialect {
                variant,
                ratio,
                own,
            },
            features,
        ))
    }
}

/// The commands that only some of these chips have. To the others they are test commands.
#[derive(Clone, Copy)]
enum Own {
    /// Up to 4x, the board's capacitors decide the ratio.
    BoostUpToFour,
    BoostFive,
    BoostSix,
    /// The steeper of the UC1701's two temperature slopes.
    SteepCompensation,
}

impl From<Own> for CommandBytes {
    fn from(command: Own) -> Self {
        match command {
            Own::BoostUpToFour => Self::WithParameter(0xf8, 0),
            Own::BoostFive => Self::WithParameter(0xf8, 1),
            Own::BoostSix => Self::WithParameter(0xf8, 3),
            Own::SteepCompensation => Self::WithParameter(0xfa, 0x90),
        }
    }
}

/// The fixed settings of one of these chips.
pub struct Dialect {
    variant: Variant,
    ratio: u8,
    own: Option<Own>,
}

impl paged::Dialect for Dialect {
    fn configure(&self, bias: Bias, _: TemperatureCoefficient, batch: &mut Batch) {
        batch.extend(self.own.as_slice());
        batch.extend(&[SecondBias(bias == Bias::Seventh)]);
    }

    fn ratio(&self) -> u8 {
        self.ratio
    }

    /// No datasheet was seen, so these are the longest waits of the UC1701's other drivers.
    fn reset_waits(&self) -> [Duration; 2] {
        match self.variant {
            Variant::Uc1701 => const { [Duration::from_millis(5), Duration::from_millis(10)] },
            _ => [Duration::ZERO; 2],
        }
    }
}
