// SPDX-License-Identifier: GPL-2.0

//! The module table.

use kernel::of;
use lcd_abstractions::bus::spi;
use lcd_pipeline::{
    graphic,
    probe::Glass, //
};
use lcd_portable::st7565::{
    modules::*,
    Config, //
};

pub(crate) type Module = graphic::Module<Config>;

const RX12864A1: Module = Module {
    config: Config::RX12864A1,
    glass: Glass {
        size_mm: (50, 27),
        curve: None,
    },
};

/// A module whose datasheet we have not seen.
const fn other(config: Config) -> Module {
    Module {
        config,
        glass: Glass::UNKNOWN,
    }
}

#[rustfmt::skip]
kernel::of_device_table!(
    OF_TABLE,
    Module,
    [
        (of::DeviceId::new(c"raystar,rx12864a1"), RX12864A1),
        (of::DeviceId::new(c"sitronix,st7565p"), other(Config::GENERIC)),
        (of::DeviceId::new(c"adafruit,lm6059"), other(LM6059)),
        (of::DeviceId::new(c"bigtreetech,mini12864"), other(FYSETC_MINI12864)),
        (of::DeviceId::new(c"eastrising,erc12864-1"), other(ERC12864_1)),
        (of::DeviceId::new(c"electronic-assembly,dogl128"), other(DOGL128)),
        (of::DeviceId::new(c"electronic-assembly,dogm128"), other(DOGM128)),
        (of::DeviceId::new(c"electronic-assembly,dogm132"), other(DOGM132)),
        (of::DeviceId::new(c"electronic-assembly,dogs102"), other(DOGS102)),
        (of::DeviceId::new(c"fysetc,mini12864"), other(FYSETC_MINI12864)),
        (of::DeviceId::new(c"gmg,gmg12864-06d"), other(GMG12864_06D)),
        (of::DeviceId::new(c"jlx,jlx12864"), other(JLX12864)),
        (of::DeviceId::new(c"lx,lx12864"), other(LX12864)),
        (of::DeviceId::new(c"mks,mini12864"), other(MKS_MINI12864)),
        (of::DeviceId::new(c"newhaven,nhd-c12832"), other(NHD_C12832)),
        (of::DeviceId::new(c"newhaven,nhd-c12864a1z"), other(NHD_C12864A1Z)),
        (of::DeviceId::new(c"pimoroni,gfx-hat"), other(GFX_HAT)),
        (of::DeviceId::new(c"tg,tg12864r"), other(TG12864R)),
        (of::DeviceId::new(c"turnigy,9x-lcd"), other(TURNIGY_9X)),
    ]
);

kernel::module_device_table!(
    "spi",
    spi::DeviceId,
    SPI_TABLE,
    @none,
    [
        spi::DeviceId::new(c"rx12864a1"),
        spi::DeviceId::new(c"st7565p"),
        spi::DeviceId::new(c"9x-lcd"),
        spi::DeviceId::new(c"dogl128"),
        spi::DeviceId::new(c"dogm128"),
        spi::DeviceId::new(c"dogm132"),
        spi::DeviceId::new(c"dogs102"),
        spi::DeviceId::new(c"erc12864-1"),
        spi::DeviceId::new(c"gfx-hat"),
        spi::DeviceId::new(c"gmg12864-06d"),
        spi::DeviceId::new(c"jlx12864"),
        spi::DeviceId::new(c"lm6059"),
        spi::DeviceId::new(c"lx12864"),
        spi::DeviceId::new(c"mini12864"),
        spi::DeviceId::new(c"nhd-c12832"),
        spi::DeviceId::new(c"nhd-c12864a1z"),
        spi::DeviceId::new(c"tg12864r"),
    ]
);

pub(crate) const COMPATIBLES: of::IdTable<Module> = &OF_TABLE;
pub(crate) const SPI_NAMES: spi::IdTable = &SPI_TABLE;
