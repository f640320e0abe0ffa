// SPDX-License-Identifier: GPL-2.0

//! An ST7272A panel on the PL111 of the Versatile Express.
//!
//! Its picture is QEMU's screen. Its control pins are ordinary lines, which [`Probe`] replays into
//! the simulator.

pub use crate::machine::vexpress::PL111;
use crate::machine::vexpress::{I2C_CLOCK, I2C_DATA, VIDEO};
use crate::{
    board::Board,
    guest::Guest,
    image::Image,
    pins::{Change, Line},
};
use lcd_sim::{st7272a::I2C_ADDRESS, Level, Pin, St7272a};
use serde_json::json;
use std::fs;

/// The driver of the card.
pub const DISPLAY_DRIVER: &str = "drm-clcd-pl111";

pub const SUPPLY: Line = 0;
pub const RESET: Line = 1;
pub const BACKLIGHT: Line = 2;
const SPI_CLOCK: Line = 3;
const SPI_DATA: Line = 4;
const SPI_SELECT: Line = 7;

/// Where the panel's node is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    /// At the root, as an RFC350X.
    None,
    /// On `spi-gpio`, with the generic compatible.
    Spi,
    /// On `&i2c`, with the generic compatible.
    I2c,
}

impl Bus {
    /// The bus's and the device's names in sysfs.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::None => ("platform", "rfc350x"),
            Self::Spi => ("spi", "spi7.0"),
            Self::I2c => ("i2c", "0-003c"),
        }
    }

    /// The path of a file in the device's sysfs directory.
    pub fn path(self, attribute: &str) -> String {
        let (bus, device) = self.names();
        format!("/sys/bus/{bus}/devices/{device}/{attribute}")
    }

    /// Source for a node `lcd` with a supply, a reset line and a backlight, but no port.
    pub fn source(self) -> String {
        let helpers = format!(
            r#"/ {{
            tft_vdd: tft-vdd {{ compatible = "regulator-fixed"; regulator-name = "tft";
                gpios = <&gpio {SUPPLY} GPIO_ACTIVE_HIGH>; enable-active-high; }};
            tft_backlight: tft-backlight {{ compatible = "gpio-backlight";
                gpios = <&gpio {BACKLIGHT} GPIO_ACTIVE_HIGH>; }}; }};"#
        );
        let node = match self {
            Self::None => r#"/ { lcd: rfc350x { compatible = "raystar,rfc350x"; }; };"#.into(),
            Self::Spi => format!(
                r#"/ {{ aliases {{ spi7 = "/tft-spi"; }};
                tft-spi {{ compatible = "spi-gpio"; num-chipselects = <1>;
                    #address-cells = <1>; #size-cells = <0>;
                    sck-gpios = <&gpio {SPI_CLOCK} GPIO_ACTIVE_HIGH>;
                    mosi-gpios = <&gpio {SPI_DATA} GPIO_ACTIVE_HIGH>;
                    cs-gpios = <&gpio {SPI_SELECT} GPIO_ACTIVE_LOW>;
                    lcd: panel@0 {{ compatible = "sitronix,st7272a"; reg = <0>;
                        spi-max-frequency = <1000000>; spi-3wire; }}; }}; }};"#
            ),
            Self::I2c => format!(
                r#"&i2c {{ lcd: panel@3c {{
                    compatible = "sitronix,st7272a"; reg = <{I2C_ADDRESS}>; }}; }};"#
            ),
        };
        format!(
            "{helpers} {node} &lcd {{ vdd-supply = <&tft_vdd>; backlight = <&tft_backlight>;
             reset-gpios = <&gpio {RESET} GPIO_ACTIVE_LOW>; }};"
        )
    }
}

/// The ARMv7 board with the panel on its PL111.
pub fn board(bus: Bus) -> Board {
    let board = Board::armv7().tree(bus.source()).tree(
        r#"&lcd { port { lcd_in: endpoint { remote-endpoint = <&clcd_out>; }; }; };
        &clcd { status = "okay"; };
        &clcd_out { remote-endpoint = <&lcd_in>; };"#,
    );
    // Something in QEMU has to acknowledge the bytes.
    let stand_in = format!("at24c-eeprom,rom-size=256,bus=i2c,address={I2C_ADDRESS}");
    let board = board.qemu_arguments(["-device", &stand_in]);
    // The PL111's driver says the first at every probe, and the second at all but the first.
    let board = board.allow_log("pixel format with alpha exposed but blend mode not setup");
    board.allow_log("muxfpga' already exists in 'regmap'")
}

/// What the PL111 is sending.
pub fn screen(guest: &Guest) -> Image {
    let file = tempfile::NamedTempFile::new().expect("a temporary file can be made");
    guest.qmp("screendump", json!({ "filename": file.path() }));
    let ppm = fs::read(file.path()).expect("QEMU wrote the dump");
    let parts: Vec<_> = ppm.splitn(5, u8::is_ascii_whitespace).collect();
    let [b"P6", width, height, b"255", pixels] = parts[..] else {
        panic!("the dump is not a PPM file");
    };
    let number = |text| String::from_utf8_lossy(text).parse().expect("a size");
    let width = number(width);
    Image::from_fn(width, number(height), |x, y| {
        let rgb = &pixels[3 * (y * width + x) as usize..];
        u32::from_be_bytes([0, rgb[0], rgb[1], rgb[2]])
    })
}

/// Something that reached the panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Supply(bool),
    /// The chip was put in reset, or let out.
    Reset(bool),
    Backlight(bool),
    Video(bool),
    /// A register and its value.
    Write(u8, u8),
}

/// Follows the panel's lines from power-on. It must be the only user of [`Guest::take_changes`].
pub struct Probe {
    pub chip: St7272a,
    i2c: I2cListener,
}

impl Default for Probe {
    fn default() -> Self {
        let board = lcd_sim::Board {
            vdd_switched: true,
            ..lcd_sim::Board::new(1)
        };
        Self {
            chip: St7272a::new(board),
            i2c: I2cListener::default(),
        }
    }
}

impl Probe {
    /// Returns what has happened since the last call. A violation fails the test.
    #[track_caller]
    pub fn take_steps(&mut self, guest: &Guest) -> Vec<Step> {
        let mut steps = Vec::new();
        for change in guest.take_changes() {
            let earlier = self.chip.writes().len();
            steps.extend(self.follow(change));
            let writes = self.chip.writes()[earlier..].iter();
            steps.extend(writes.map(|&(register, value)| Step::Write(register, value)));
        }
        assert_eq!(self.chip.violations(), [], "during {steps:?}");
        steps
    }

    fn follow(&mut self, Change { line, level }: Change) -> Option<Step> {
        let high = level == Some(true);
        let (pin, step) = match line {
            SUPPLY => (Pin::Vdd, Some(Step::Supply(high))),
            RESET => (Pin::Reset, Some(Step::Reset(!high))),
            SPI_CLOCK => (Pin::Sck, None),
            SPI_DATA => (Pin::Mosi, None),
            SPI_SELECT => (Pin::Cs(0), None),
            BACKLIGHT => return Some(Step::Backlight(high)),
            VIDEO => return Some(Step::Video(high)),
            I2C_CLOCK | I2C_DATA => {
                let message = self.i2c.follow(line, high)?;
                let (address, bytes) = message.split_first()?;
                assert_eq!(address & 1, 0, "an I2C read");
                let heard = self.chip.i2c_write(None, address >> 1, bytes);
                assert!(heard, "the chip did not hear {message:02x?}");
                return None;
            }
            _ => return None,
        };
        let level = level.map_or(Level::Undriven, Level::from);
        self.chip.set_pin(None, pin, level);
        step
    }
}

#[derive(Default)]
struct I2cListener {
    clock: bool,
    data: bool,
    /// The bits since a start condition.
    bits: Option<Vec<bool>>,
}

impl I2cListener {
    /// Returns a message's bytes at its stop condition.
    fn follow(&mut self, line: Line, high: bool) -> Option<Vec<u8>> {
        if line == I2C_CLOCK {
            self.clock = high;
            self.bits.as_mut()?.extend(high.then_some(self.data));
            return None;
        }
        self.data = high;
        if !self.clock {
            return None;
        }
        let bits = std::mem::replace(&mut self.bits, (!high).then(Vec::new))?;
        // Every ninth is the acknowledgement.
        let byte =
            |bits: &[bool]| (bits[..8].iter()).fold(0, |byte, &bit| (byte << 1) | u8::from(bit));
        Some(bits.chunks_exact(9).map(byte).collect())
    }
}
