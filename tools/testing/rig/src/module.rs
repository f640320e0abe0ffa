// SPDX-License-Identifier: GPL-2.0

//! An LCD module to fit to a board: its simulator, its wiring and its place in the device tree.

use crate::{
    address::device_name,
    pins::{Levels, Line},
    simulator::Sim,
    wiring::Wiring,
};
use lcd_sim::{
    backpack::{Expander, PinMap},
    nt7108, ssd1805, st7066u, st7565p, Backpack, I2cDevice, Nt7108, Pin, Ssd1805, St7066u, St7565p,
};
use std::sync::Arc;

type Model = dyn Fn(lcd_sim::Board) -> Sim + Send + Sync;
pub(crate) type Observer = dyn Fn(&dyn lcd_sim::Panel, &Levels) + Send + Sync;

const DATA_LINES: [Line; 8] = [5, 6, 12, 13, 16, 19, 20, 21];
const RS: Line = 24;
const STROBE: Line = 23;
const RESET: Line = 25;
const BACKLIGHT: Line = 18;

/// A backpack as version 0.1.0's overlay has it: an expander for Linux's `gpio-pcf857x`.
const ON_GPIO_EXPANDER: &str = r#"
    &i2c1 { #address-cells = <1>; #size-cells = <0>; status = "okay";
        port: gpio@27 { compatible = "nxp,pcf8574"; reg = <0x27>;
            gpio-controller; #gpio-cells = <2>; }; };
    / { lcd: rc1602b { compatible = "raystar,rc1602b", "sitronix,st7066u";
        data-gpios = <&port 4 0>, <&port 5 0>, <&port 6 0>, <&port 7 0>;
        rs-gpios = <&port 0 0>; rw-gpios = <&port 1 0>; enable-gpios = <&port 2 0>;
        backlight-gpios = <&port 3 0>; }; };
"#;

/// Where the kernel learns of a module.
#[derive(Clone, Debug)]
pub(crate) enum Description {
    /// The shipped overlay of the module's name.
    Overlay,
    /// A node with this label, made from the wiring.
    Node(String),
    /// This source.
    Source(String),
    /// The test's own source.
    None,
}

/// Each preset is wired as the shipped overlay of the same name says.
#[derive(Clone)]
pub struct Module {
    /// The name of the preset and its overlay.
    pub name: &'static str,
    /// The name of the kernel module and of its drivers.
    pub driver: &'static str,
    /// The device's name in sysfs.
    pub device: String,
    pub compatible: &'static str,
    pub wiring: Wiring,
    /// Its address on I2C, and whether it has a plug.
    pub(crate) i2c: Option<(u8, bool)>,
    pub(crate) description: Description,
    pub(crate) model: Arc<Model>,
    pub(crate) observers: Vec<Arc<Observer>>,
    pub(crate) strict: bool,
}

impl Module {
    /// Every preset.
    pub fn all() -> Vec<Self> {
        vec![
            Self::rx12864a1(),
            Self::rx12864a1_8080(),
            Self::rx12864a1_6800(),
            Self::pe12864lrf(),
            Self::ge_g12864a(),
            Self::rc1602b(),
            Self::rc1602b_8bit(),
            Self::rc1602b_pcf8574(),
        ]
    }

    pub fn rx12864a1() -> Self {
        Self::st7565p("rx12864a1", st7565p::Bus::Spi, Wiring::spi(8, RS))
    }

    /// The same wiring and overlay, with another chip, glass or supply in the simulator.
    pub fn rx12864a1_with(config: st7565p::Config) -> Self {
        Self::rx12864a1().model(move |board| St7565p::new(config, board))
    }

    pub fn rx12864a1_8080() -> Self {
        let wiring = eight_bit_bus().with(Pin::Wr, STROBE).with(Pin::Cs(0), 22);
        Self::st7565p("rx12864a1-8080", st7565p::Bus::I8080, wiring)
    }

    pub fn rx12864a1_6800() -> Self {
        let wiring = eight_bit_bus().with(Pin::Enable, STROBE);
        let wiring = wiring.with(Pin::Cs(0), 22);
        Self::st7565p("rx12864a1-6800", st7565p::Bus::M6800, wiring)
    }

    pub fn pe12864lrf() -> Self {
        let wiring = with_reset_and_backlight(Wiring::spi(8, RS));
        let model = |board| Ssd1805::new(ssd1805::Config::pe12864lrf(), board);
        let compatible = "powertip,pe12864lrf-028";
        Self::new("pe12864lrf", "ssd1805", compatible, wiring, model)
    }

    pub fn ge_g12864a() -> Self {
        let wiring = with_reset_and_backlight(eight_bit_bus().with(Pin::Enable, STROBE));
        let wiring = wiring.with(Pin::Cs(0), 22).with(Pin::Cs(1), 27);
        let model = |board| Nt7108::new(nt7108::Config::ge_g12864a(), board);
        let compatible = "gleichmann,ge-g12864a";
        Self::new("ge-g12864a", "nt7108", compatible, wiring, model)
    }

    pub fn rc1602b() -> Self {
        let wiring = Wiring::parallel(&[6, 13, 19, 26], 20).with(Pin::Enable, 21);
        let wiring = wiring.with(Pin::Backlight, 12);
        Self::st7066u("rc1602b", st7066u::Bus::Four, wiring)
    }

    pub fn rc1602b_8bit() -> Self {
        let wiring = eight_bit_bus().with(Pin::Enable, STROBE);
        let wiring = wiring.with(Pin::Backlight, BACKLIGHT);
        Self::st7066u("rc1602b-8bit", st7066u::Bus::Eight, wiring)
    }

    pub fn rc1602b_pcf8574() -> Self {
        let config = st7066u::Config::rc1602b(st7066u::Bus::Four);
        let model = move |seed| Backpack::new(Expander::Pcf8574, 0x27, PinMap::USUAL, config, seed);
        Self::on_i2c("rc1602b-pcf8574", 0x27, model)
    }

    /// The same hardware, with its lines as GPIOs of an expander.
    pub fn rc1602b_on_gpio_expander() -> Self {
        Self {
            device: "rc1602b".into(),
            description: Description::Source(ON_GPIO_EXPANDER.into()),
            ..Self::rc1602b_pcf8574()
        }
    }

    /// A text module on I2C with the shipped overlay `name`. `model` gets a seed.
    pub fn on_i2c<D: I2cDevice + 'static>(
        name: &'static str,
        address: u8,
        model: impl Fn(u64) -> D + Send + Sync + 'static,
    ) -> Self {
        Self {
            device: format!("1-{address:04x}"),
            i2c: Some((address, false)),
            model: Arc::new(move |board| Sim::I2c(Box::new(model(board.seed)))),
            ..Self::st7066u(name, st7066u::Bus::Four, Wiring::default())
        }
    }

    /// In place of its overlay, gives a module on I2C a node with these properties.
    pub fn with_node(mut self, properties: &str) -> Self {
        let (address, _) = self.i2c.expect("the module is on I2C");
        self.description = Description::Source(format!(
            "&i2c1 {{ #address-cells = <1>; #size-cells = <0>;
             display@{address:x} {{ reg = <{address}>; {properties} }}; }};\n"
        ));
        self
    }

    /// Leaves a module on I2C unplugged until [`Panel::plug`](crate::Panel::plug). A board can have
    /// one such module.
    pub fn with_plug(mut self) -> Self {
        self.i2c = self.i2c.map(|(address, _)| (address, true));
        self
    }

    fn st7565p(name: &'static str, bus: st7565p::Bus, wiring: Wiring) -> Self {
        let wiring = with_reset_and_backlight(wiring);
        let model = move |board| St7565p::new(st7565p::Config::rx12864a1(bus), board);
        Self::new(name, "st7565", "raystar,rx12864a1", wiring, model)
    }

    fn st7066u(name: &'static str, bus: st7066u::Bus, wiring: Wiring) -> Self {
        let model = move |board| St7066u::new(st7066u::Config::rc1602b(bus), board);
        Self::new(name, "st7066u", "raystar,rc1602b", wiring, model)
    }

    fn new<P: lcd_sim::Panel + 'static>(
        name: &'static str,
        driver: &'static str,
        compatible: &'static str,
        wiring: Wiring,
        model: impl Fn(lcd_sim::Board) -> P + Send + Sync + 'static,
    ) -> Self {
        // An overlay names a top-level node after the module, without the variant.
        let device = match compatible.split_once(',') {
            Some((_vendor, part)) if !wiring.on_spi_controller => part,
            _ => "spi0.0",
        };
        Self {
            name,
            driver,
            device: device.into(),
            compatible,
            wiring,
            i2c: None,
            description: Description::Overlay,
            model: Arc::new(move |board| Sim::Pins(Box::new(model(board)))),
            observers: Vec::new(),
            strict: true,
        }
    }

    /// Replaces the simulator, as for other glass.
    pub fn model<P: lcd_sim::Panel + 'static>(
        mut self,
        model: impl Fn(lcd_sim::Board) -> P + Send + Sync + 'static,
    ) -> Self {
        self.model = Arc::new(move |board| Sim::Pins(Box::new(model(board))));
        self
    }

    /// Connects a pin, or moves it. The overlay does not follow: amend it with [`Board::tree`].
    ///
    /// [`Board::tree`]: crate::Board::tree
    pub fn wire(mut self, pin: Pin, line: Line) -> Self {
        self.wiring = self.wiring.with(pin, line);
        self
    }

    /// Disconnects a pin. The overlay does not follow.
    pub fn unwire(mut self, pin: Pin) -> Self {
        self.wiring = self.wiring.without(pin);
        self
    }

    /// Wires the module anew and, in place of its overlay, gives it a node that is made from that
    /// wiring and has this label. That is how several modules share a board. The SPI controller's
    /// chip selects are GPIOs 8, 7 and 17.
    pub fn rewired(mut self, label: &str, wiring: Wiring) -> Self {
        self.device = device_name(label, &wiring);
        self.description = Description::Node(label.into());
        self.wiring = wiring;
        self
    }

    /// Leaves the device tree to the test, which says what the device will be called.
    pub fn undescribed(mut self, device: &str) -> Self {
        self.device = device.into();
        self.description = Description::None;
        self
    }

    /// Lets violations pass, for measuring a driver that is not ours.
    pub fn lenient(mut self) -> Self {
        self.strict = false;
        self
    }

    /// Calls `observer` after every byte to this module and every change of any line, from
    /// power-on. A panic in it fails the test, so it can assert what must hold at all times.
    pub fn observe(
        mut self,
        observer: impl Fn(&dyn lcd_sim::Panel, &Levels) + Send + Sync + 'static,
    ) -> Self {
        self.observers.push(Arc::new(observer));
        self
    }
}

fn eight_bit_bus() -> Wiring {
    Wiring::parallel(&DATA_LINES, RS)
}

fn with_reset_and_backlight(wiring: Wiring) -> Wiring {
    let wiring = wiring.with(Pin::Reset, RESET);
    wiring.with(Pin::Backlight, BACKLIGHT)
}
