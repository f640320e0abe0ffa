// SPDX-License-Identifier: GPL-2.0

//! What the three graphic controllers share: properties, attributes and the end of probe.

use kernel::prelude::*;
use lcd_abstractions::{
    sysfs::Attribute,
    Scope, //
};
use lcd_portable::{
    config::{
        parse_number,
        SettingError,
        Spaced, //
    },
    paged,
    settings::{
        Bias,
        Graphic,
        Icons,
        Settings,
        TemperatureCoefficient, //
    },
    vop::Range, //
};

use crate::{
    attributes::{
        print,
        setting, //
    },
    display::Display,
    hardware::{
        Board,
        Controller, //
    },
    probe::{
        self,
        Card,
        Glass, //
    },
    properties::Properties,
    vop::Vop, //
};

/// A row of a graphic driver's module table.
pub struct Module<Config> {
    /// The controller's settings, which properties may override.
    pub config: Config,
    /// The glass.
    pub glass: Glass,
}

/// Allocates the memory in which a controller keeps its pictures.
pub fn memory(words: usize) -> Result<KVec<u64>> {
    Ok(KVec::from_elem(0, words, GFP_KERNEL)?)
}

/// Reads the size of the glass, over that of a module's row.
pub fn size(
    properties: Properties<'_>,
    (width, height): (Option<u32>, Option<u32>),
) -> Result<(Option<u32>, Option<u32>)> {
    Ok((
        properties.cell(c"display-width-pixels")?.or(width),
        properties.cell(c"display-height-pixels")?.or(height),
    ))
}

/// Writes the properties that the ST7565P and the SSD1805 share over a module's row.
pub fn paged_config(
    properties: Properties<'_>,
    board: &Board<'_>,
    row: paged::Config,
) -> Result<paged::Config> {
    let (width, height) = size(properties, (row.width, row.height))?;
    Ok(paged::Config {
        width,
        height,
        column_offset: properties
            .cell(c"column-offset")?
            .unwrap_or(row.column_offset),
        row_offset: properties.cell(c"row-offset")?.unwrap_or(row.row_offset),
        segment_reverse: properties
            .switch(c"segment-reverse")?
            .unwrap_or(row.segment_reverse),
        common_reverse: properties
            .switch(c"common-reverse")?
            .unwrap_or(row.common_reverse),
        polarity: probe::polarity(properties)?.unwrap_or(row.polarity),
        bias: properties
            .string(c"bias", &"a ratio such as \"1/9\"", |text| {
                text.parse().ok()
            })?
            .unwrap_or(row.bias),
        contrast: properties.cell(c"contrast")?,
        vop_microvolt: properties.cell(c"vop-microvolt")?,
        vdd_microvolt: board.vdd.as_ref().and_then(|vdd| vdd.microvolts().ok()),
        ..row
    })
}

/// Any of the three controllers, on any bus.
type Chip<'bound> = dyn Graphic + Send + 'bound;

impl Controller for Chip<'_> {
    type Glass = Self;

    fn glass(&mut self) -> &mut Self {
        self
    }

    fn invert(&self) -> bool {
        self.settings().invert
    }

    fn set_invert(&mut self, invert: bool) {
        self.settings_mut().invert = invert;
    }

    fn vop(&mut self) -> Option<&mut dyn Vop> {
        let settings = self.settings_mut();
        settings.vop_range().is_some().then_some(settings)
    }
}

/// Handed out only by [`Controller::vop`], where none of the getters returns `None`.
impl Vop for Settings {
    fn range(&self) -> Range {
        self.vop_range().unwrap_or(Range::spanning(0, 0))
    }

    fn millivolts(&self) -> u32 {
        self.vop_mv().unwrap_or(0)
    }

    fn set_millivolts(&mut self, millivolts: u32) -> Result<(), SettingError> {
        self.set_vop_mv(millivolts)
    }

    fn set_offset(&mut self, millivolts: i32) {
        self.set_temperature_offset_mv(millivolts);
    }

    fn millivolts_now(&self) -> u32 {
        self.vop_now_mv().unwrap_or(0)
    }
}

impl<'bound> Display<'bound, Chip<'bound>> {
    const DRIVE: [Attribute<Self>; 3] = [
        Attribute {
            name: c"contrast",
            show: |display, out| print(out, display.settings().contrast().ok_or(ENODEV)?),
            store: Some(|display, text| {
                display.set(|settings| settings.set_contrast(parse_number(text)?))
            }),
        },
        Attribute {
            name: c"bias",
            show: |display, out| print(out, display.settings().bias().ok_or(ENODEV)?),
            store: Some(|display, text| {
                display.set(|settings| settings.set_bias(text.parse::<Bias>()?))
            }),
        },
        Attribute {
            name: c"bias_available",
            show: |display, out| print(out, Spaced(display.settings().biases().iter())),
            store: None,
        },
    ];

    const COEFFICIENT: [Attribute<Self>; 2] = [
        Attribute {
            name: c"temp_coefficient",
            show: |display, out| {
                print(
                    out,
                    display.settings().temperature_coefficient().ok_or(ENODEV)?,
                )
            },
            store: Some(|display, text| {
                display.set(|settings| settings.set_temperature_coefficient(text.parse()?))
            }),
        },
        Attribute {
            name: c"temp_coefficient_available",
            show: |_, out| print(out, Spaced(TemperatureCoefficient::ALL.iter())),
            store: None,
        },
    ];

    const ICONS: [Attribute<Self>; 2] = [
        Attribute {
            name: c"icons",
            show: |display, out| print(out, display.settings().icons().ok_or(ENODEV)?),
            store: Some(|display, text| display.set(|settings| settings.edit_icons(text))),
        },
        Attribute {
            name: c"icons_available",
            show: |_, out| print(out, Icons::ALL),
            store: None,
        },
    ];

    fn settings(&self) -> Settings {
        self.with(|chip| *chip.settings())
    }

    fn set(&self, change: impl FnOnce(&mut Settings) -> Result<(), SettingError>) -> Result {
        setting(self.apply(|chip| change(chip.settings_mut())))
    }
}

/// Starts a graphic panel, with the attributes that its controller has.
pub fn start<'bound>(
    scope: &mut Scope<'bound>,
    name: &'static CStr,
    spi: bool,
    glass: Glass,
    board: Board<'bound>,
    chip: KBox<Chip<'bound>>,
) -> Result {
    let card = Card {
        name,
        size: chip.size(),
        glass,
        spi,
        fbdev: true,
    };
    let settings = *chip.settings();
    probe::start(scope, chip, board, &card, |scope, display| {
        if settings.contrast().is_some() {
            display.add_attributes(scope, Display::DRIVE)?;
        }
        if settings.temperature_coefficient().is_some() {
            display.add_attributes(scope, Display::COEFFICIENT)?;
        }
        if settings.icons().is_some() {
            display.add_attributes(scope, Display::ICONS)?;
        }
        Ok(())
    })
    .map(drop)
}
