// SPDX-License-Identifier: GPL-2.0

//! The Solomon SSD1805: what it adds to [`paged`].
//!
//! Its commands 82 and 83 program fuses, and F0 to FF are for the factory. None has a value here.

use crate::{
    config::PropertyError,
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
        Icons,
        TemperatureCoefficient, //
    },
    vop::Scale, //
};

/// The fastest serial clock.
pub const MAX_SPI_HZ: u32 = 16_666_666;

/// The limit of VOUT, which is Vop.
const VOUT_LIMIT_MV: u32 = 15_000;

/// A module's row, with the node's properties written over it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    /// What the ST7565P takes too.
    pub common: paged::Config,
    /// `solomon,regulator-gain`.
    pub regulator_gain: u32,
    /// `solomon,booster-ratio`.
    pub booster_ratio: u32,
    /// `solomon,vop-calibration`: a contrast, its microvolts, and another such pair.
    pub vop_calibration: Option<[u32; 4]>,
    /// `solomon,temperature-coefficient`.
    pub temperature_coefficient: TemperatureCoefficient,
    /// `solomon,icons`. `None` is glass without the PE12864LRF-028's icons.
    pub icons: Option<Icons>,
    /// `solomon,mux-mode`: the rows that the chip is strapped for, 32, 54, 64 or 68.
    pub mux_mode: u32,
}

impl Config {
    /// The row of `solomon,ssd1805`.
    pub const GENERIC: Self = Self {
        common: paged::Config::GENERIC,
        regulator_gain: 4,
        booster_ratio: 4,
        vop_calibration: None,
        temperature_coefficient: TemperatureCoefficient::Minus005,
        icons: None,
        mux_mode: 64,
    };
}

fn calibrate([contrast_a, uv_a, contrast_b, uv_b]: [u32; 4]) -> Result<Scale, PropertyError> {
    let point = |contrast: u32, uv: u32| {
        let measurable = (1..=VOUT_LIMIT_MV * 1000).contains(&uv);
        Some((u8::try_from(contrast).ok()?, measurable.then_some(uv)?))
    };
    (point(contrast_a, uv_a).zip(point(contrast_b, uv_b)))
        .and_then(|(a, b)| Scale::through([a, b], VOUT_LIMIT_MV))
        .ok_or(PropertyError::new(
            "solomon,vop-calibration",
            "two different points <contrast microvolt>, within 0 to 63 and 15 V",
        ))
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
        let name = "solomon,booster-ratio";
        let chip = Dialect {
            gain: PropertyError::check_range("solomon,regulator-gain", self.regulator_gain, 0, 7)?
                as u8,
            boost: match paged::check_booster(
                name,
                self.booster_ratio,
                5,
                &self.common,
                VOUT_LIMIT_MV,
            )? {
                2 => Boost::Two,
                3 => Boost::Three,
                4 => Boost::Four,
                _ => Boost::Five,
            },
            mux: match self.mux_mode {
                32 => Mux::Rows32,
                54 => Mux::Rows54,
                64 => Mux::Rows64,
                68 => Mux::Rows68,
                _ => return Err(PropertyError::new("solomon,mux-mode", "32, 54, 64 or 68")),
            },
        };
        // With 68 rows there is no icon row, the lines wrap elsewhere, and start line 63 turns into
        // a command of two bytes.
        let usual = chip.mux != Mux::Rows68;
        let features = Features {
            scale: self.vop_calibration.map(calibrate).transpose()?,
            biases: Bias::ALL,
            expected_bias: "one of \"1/4\" to \"1/9\"",
            coefficient: Some(self.temperature_coefficient),
            icons: self.icons.filter(|_| usual),
            lines: self.mux_mode.min(LINES),
            scrolls: usual,
            wraps: false,
        };
        Ok((chip, features))
    }
}

#[derive(Clone, Copy)]
enum Boost {
    Three = 0,
    Four = 1,
    Five = 2,
    Two = 3,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mux {
    Rows32 = 32,
    Rows54 = 54,
    Rows64 = 64,
    Rows68 = 68,
}

/// The two biases between which [`SecondBias`] chooses. The fourth code is forbidden.
#[derive(Clone, Copy)]
enum BiasPair {
    EighthSixth = 0,
    SixthFifth = 1,
    NinthSeventh = 2,
}

/// The commands that the ST7565P lacks.
#[derive(Clone, Copy)]
enum Command {
    Boost(Boost),
    /// Scans every row.
    Multiplex(Mux),
    Waveform(TemperatureCoefficient, BiasPair),
    QuarterBias(bool),
    IndicatorOff,
    IconRowOn,
    NoDisplayOffset,
    /// The datasheet leaves a doubt as to which of this and the offset is D3 and which D4. With 0
    /// for both it does not matter, since the indicator is off.
    FewestIndicatorPhases,
}

/// 72 Hz, as after a reset. It also keeps the parameter from 60 to 7E, clear of 82 and 83.
const FRAME_RATE: u8 = 3 << 5;

impl From<Command> for CommandBytes {
    fn from(command: Command) -> Self {
        match command {
            Command::Boost(boost) => Self::Single(0x84 | boost as u8),
            Command::Multiplex(mux) => Self::WithParameter(0xa8, mux as u8 - 1),
            Command::Waveform(coefficient, pair) => {
                let code = match coefficient {
                    TemperatureCoefficient::Minus005 => 0,
                    TemperatureCoefficient::Minus015 => 2,
                    TemperatureCoefficient::Minus020 => 4,
                    TemperatureCoefficient::Minus025 => 7,
                };
                Self::WithParameter(0xa9, FRAME_RATE | (code << 2) | pair as u8)
            }
            Command::QuarterBias(on) => Self::Single(0xaa | u8::from(on)),
            Command::IndicatorOff => Self::Single(0xac),
            Command::IconRowOn => Self::Single(0xd1),
            Command::NoDisplayOffset => Self::WithParameter(0xd3, 0),
            Command::FewestIndicatorPhases => Self::WithParameter(0xd4, 0),
        }
    }
}

/// The fixed settings of an SSD1805.
pub struct Dialect {
    gain: u8,
    boost: Boost,
    mux: Mux,
}

impl paged::Dialect for Dialect {
    fn configure(&self, bias: Bias, coefficient: TemperatureCoefficient, batch: &mut Batch) {
        let (pair, second) = match bias {
            Bias::Ninth | Bias::Quarter => (BiasPair::NinthSeventh, false),
            Bias::Eighth => (BiasPair::EighthSixth, false),
            Bias::Seventh => (BiasPair::NinthSeventh, true),
            Bias::Sixth => (BiasPair::SixthFifth, false),
            Bias::Fifth => (BiasPair::SixthFifth, true),
        };
        batch.extend(&[
            Command::Boost(self.boost),
            Command::Multiplex(self.mux),
            Command::NoDisplayOffset,
            Command::IndicatorOff,
            Command::FewestIndicatorPhases,
            Command::IconRowOn,
            Command::Waveform(coefficient, pair),
            Command::QuarterBias(bias == Bias::Quarter),
        ]);
        batch.extend(&[SecondBias(second)]);
    }

    fn ratio(&self) -> u8 {
        self.gain
    }
}
