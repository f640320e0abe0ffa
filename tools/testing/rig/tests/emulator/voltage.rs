// SPDX-License-Identifier: GPL-2.0

//! Vop, bias and icons: from sysfs, the device tree and the temperature, to the simulated chip.

use lcd_rig::{Board, Errno, Guest, Line, Module, Panel};
use lcd_sim::{st7565p, Power, Ssd1805, St7565p};

const THERMOMETER: &str = "/sys/module/fake_thermometer/parameters";

/// The sensor, as the IIO provider `sensor` and behind the thermal zone `glass`.
pub const SENSOR: &str = "/ {
    sensor: sensor { compatible = \"test,fake-thermometer\"; #io-channel-cells = <1>;
                     #thermal-sensor-cells = <0>; };
    thermal-zones { glass { thermal-sensors = <&sensor>; };
                    unused { thermal-sensors = <&sensor>; status = \"disabled\"; }; };
};";

/// The driver and the simulator round separately.
fn wait_for_drive(lcd: &Panel, millivolts: u32) {
    lcd.wait_until(&format!("{millivolts} mV"), |panel| {
        panel
            .drive_mv()
            .is_some_and(|mv| mv.abs_diff(millivolts) <= 1)
    });
}

fn wait_for_attribute(guest: &Guest, lcd: &Panel, name: &str, value: &str) {
    guest.poll(&format!("{name} = {value}"), || {
        (lcd.get(name) == value).then_some(())
    });
}

/// Sets a parameter of the sensor, and waits until it has been read often enough for each of up
/// to three panels to have acted on it.
fn set_sensor(guest: &Guest, parameter: &str, value: i32) {
    guest
        .write(format!("{THERMOMETER}/{parameter}"), value.to_string())
        .unwrap();
    let readings = || {
        guest
            .read(format!("{THERMOMETER}/readings"))
            .unwrap()
            .parse::<u32>()
            .unwrap()
    };
    let before = readings();
    guest.poll("readings", || (readings() > before + 12).then_some(()));
}

/// A regulator with a step for each combination of the `selects`, and a line that switches it.
fn regulator(selects: [Line; 2], enable: Line, millivolts: [u32; 4]) -> String {
    let states = (0..4).map(|state| format!("<{} {state}>", millivolts[state] * 1000));
    format!(
        "/ {{ vop: vop {{ compatible = \"regulator-gpio\"; regulator-name = \"vop\";
         regulator-min-microvolt = <{}000>; regulator-max-microvolt = <{}000>;
         gpios = <&gpio {} GPIO_ACTIVE_HIGH>, <&gpio {} GPIO_ACTIVE_HIGH>; states = {};
         enable-gpios = <&gpio {enable} GPIO_ACTIVE_HIGH>; enable-active-high; }}; }};",
        millivolts[0],
        millivolts[3],
        selects[0],
        selects[1],
        Vec::from_iter(states).join(", "),
    )
}

#[test]
fn st7565p_voltage_and_bias() {
    let external = st7565p::Config {
        external_resistors: Some((100_000, 350_000)),
        ..st7565p::Config::rx12864a1(st7565p::Bus::Spi)
    };
    let guest = Board::stock()
        .modules_apart([
            Module::rx12864a1(),
            Module::rx12864a1(),
            Module::rx12864a1_with(external),
        ])
        .tree(
            "&lcd1 { sitronix,resistor-ratio = <7>; contrast = <10>; bias = \"1/7\"; invert;
               dither = \"ordered\"; refresh-ms = <900>; sitronix,booster-ratio = <4>; };",
        )
        .tree(
            "&lcd2 { sitronix,external-resistors-ohms = <100000 350000>;
               vop-microvolt = <8400000>; };",
        )
        .boot();
    let bias = |lcd: &Panel| lcd.with_model(|model: &St7565p| model.bias());

    let lcd = guest.panel(0);
    let names = [
        "vop_mv",
        "vop_now_mv",
        "vop_range_mv",
        "contrast",
        "bias",
        "bias_available",
    ];
    assert_eq!(
        names.map(|name| lcd.get(name)),
        ["9482", "9482", "7058 11550", "34", "1/9", "1/9 1/7"]
    );
    wait_for_drive(&lcd, 9482);
    assert_eq!(bias(&lcd), 9);
    assert!(!guest.exists(lcd.path("icons")) && !guest.exists(lcd.path("temp_coefficient")));

    lcd.set("vop_mv", 10_000).unwrap();
    assert_eq!([lcd.get("vop_mv"), lcd.get("contrast")], ["9981", "41"]);
    wait_for_drive(&lcd, 9981);
    lcd.set("contrast", 0).unwrap();
    assert_eq!(lcd.get("vop_mv"), "7058");
    wait_for_drive(&lcd, 7058);

    // What is set while the panel sleeps is there when it wakes.
    let blank = "/sys/bus/spi/devices/spi0.0/graphics/fb*/blank";
    guest.sh(format!("echo 4 >$(echo {blank})"));
    lcd.wait_for_power(Power::Asleep);
    lcd.set("vop_mv", 11_550).unwrap();
    lcd.set("bias", "1/7").unwrap();
    for (name, value, errno) in [
        ("vop_mv", "11551", Errno::ERANGE),
        ("vop_mv", "7057", Errno::ERANGE),
        ("vop_mv", "9.5", Errno::EINVAL),
        ("contrast", "64", Errno::ERANGE),
        ("bias", "1/8", Errno::EINVAL),
    ] {
        assert_eq!(lcd.set(name, value), Err(errno), "{name} = {value}");
    }
    assert_eq!(lcd.power(), Power::Asleep);
    guest.sh(format!("echo 0 >$(echo {blank})"));
    wait_for_drive(&lcd, 11_550);
    assert_eq!(bias(&lcd), 7);

    // The highest ratio could reach 13.65 V, and the chip takes 13.
    let lcd = guest.panel(1);
    let names = [
        "contrast",
        "bias",
        "invert",
        "dither",
        "refresh_ms",
        "vop_range_mv",
    ];
    assert_eq!(
        names.map(|name| lcd.get(name)),
        ["10", "1/7", "1", "ordered", "900", "8342 12976"]
    );
    assert_eq!(lcd.set("contrast", 56), Err(Errno::ERANGE));
    lcd.set("contrast", 55).unwrap();
    wait_for_drive(&lcd, 12_976);
    assert_eq!(lcd.picture().count_dark(), 0, "black is inverted");

    assert_eq!(guest.panel(2).get("vop_range_mv"), "5775 9450");
    wait_for_drive(&guest.panel(2), 8400);
}

#[test]
fn ssd1805_settings_and_icons() {
    let guest = Board::stock()
        .modules_apart([Module::pe12864lrf(), Module::pe12864lrf()])
        .tree(
            "&lcd1 { solomon,vop-calibration = <20 8000000 60 10000000>;
               vop-microvolt = <9100000>; solomon,icons = \"usb\", \"lock\";
               solomon,temperature-coefficient = \"-0.20\"; };",
        )
        .boot();
    let wait_for_model = |lcd: &Panel, what: &str, is_right: &dyn Fn(&Ssd1805) -> bool| {
        lcd.wait_until(what, |panel| {
            is_right(panel.as_any().downcast_ref().unwrap())
        });
    };

    let lcd = guest.panel(0);
    assert!(!guest.exists(lcd.path("vop_mv")), "no formula is known");
    assert_eq!([lcd.get("contrast"), lcd.get("icons")], ["45", ""]);
    lcd.set("contrast", 63).unwrap();
    wait_for_model(&lcd, "contrast 63", &|model| model.regs.contrast == 63);

    assert_eq!(lcd.get("bias_available"), "1/9 1/8 1/7 1/6 1/5 1/4");
    for bias in [4, 5, 6, 7, 8, 9] {
        lcd.set("bias", format!("1/{bias}")).unwrap();
        wait_for_model(&lcd, "the bias", &|model| model.bias() == bias);
    }
    let coefficients = lcd.get("temp_coefficient_available");
    for (coefficient, code) in coefficients.split(' ').zip([0, 2, 4, 7]) {
        lcd.set("temp_coefficient", coefficient).unwrap();
        wait_for_model(&lcd, coefficient, &|model| {
            model.extended.temperature_coefficient == code
        });
    }

    let wait_for_icons = |lcd: &Panel, icons: &[&str]| {
        lcd.wait_until(&format!("{icons:?}"), |panel| panel.icons() == icons);
    };
    wait_for_icons(&lcd, &[]);
    for icon in lcd.get("icons_available").split(' ') {
        lcd.set("icons", icon).unwrap();
        wait_for_icons(&lcd, &[icon]);
    }
    lcd.set("icons", "key power").unwrap();
    lcd.set("icons", "+usb -key").unwrap();
    assert_eq!(lcd.set("icons", "+lock +unicorn"), Err(Errno::EINVAL));
    lcd.set("invert", 1).unwrap();
    assert_eq!(lcd.get("icons"), "power usb");
    wait_for_icons(&lcd, &["power", "usb"]);

    let lcd = guest.panel(1);
    let names = ["vop_mv", "contrast", "vop_range_mv", "temp_coefficient"];
    assert_eq!(
        names.map(|name| lcd.get(name)),
        ["9100", "42", "7000 10150", "-0.20"]
    );
    lcd.set("vop_mv", 9510).unwrap();
    wait_for_model(&lcd, "contrast 50", &|model| model.regs.contrast == 50);
    wait_for_icons(&lcd, &["usb", "lock"]);
}

/// Checks a panel whose regulator has these steps, of which the module allows the first three.
fn check_board_vop(module: Module, steps: [u32; 4], cold_millicelsius: i32) {
    const SELECTS: [Line; 2] = [44, 45];
    const ENABLE: Line = 46;
    let driver = module.driver;
    let module = module.observe(|_, levels| {
        let too_high = SELECTS.iter().all(|&line| levels.is_high(line));
        assert!(
            !(levels.is_high(ENABLE) && too_high),
            "Vop is above the module's limit"
        );
    });
    let guest = Board::stock()
        .module(module)
        .tree(SENSOR)
        .tree(regulator(SELECTS, ENABLE, steps))
        .tree("&lcd { vop-supply = <&vop>; io-channels = <&sensor 0>; temperature-poll-ms = <100>; };")
        .boot();
    let lcd = guest.panel(0);
    guest.poll("probe", || {
        guest.exists(lcd.path("vop_now_mv")).then_some(())
    });
    let wait_for_step = |step: usize| {
        guest.wait_for_levels(&format!("{} mV", steps[step]), |levels| {
            let selected = SELECTS.map(|line| usize::from(levels.is_high(line)));
            levels.is_high(ENABLE) && selected == [step & 1, step >> 1]
        });
        wait_for_attribute(&guest, &lcd, "vop_now_mv", &steps[step].to_string());
    };

    assert!(!guest.exists(lcd.path("contrast")) && !guest.exists(lcd.path("bias")));
    assert_eq!(
        lcd.get("vop_range_mv"),
        format!("{} {}", steps[0], steps[2])
    );
    wait_for_step(1);
    lcd.set("vop_mv", steps[0] + 40).unwrap();
    assert_eq!(lcd.get("vop_mv"), steps[0].to_string());
    wait_for_step(0);
    assert_eq!(lcd.set("vop_mv", steps[3]), Err(Errno::ERANGE));

    // The module's own curve, which must stop at the module's limit.
    set_sensor(&guest, "millicelsius", cold_millicelsius);
    wait_for_step(1);
    assert_eq!(lcd.get("vop_mv"), steps[0].to_string());
    lcd.set("vop_mv", steps[2]).unwrap();
    wait_for_step(2);

    guest.sh(format!("rmmod {driver}"));
    guest.wait_for_levels("Vop off", |levels| levels.is_low(ENABLE));
}

#[test]
fn nt7108_vop_from_a_regulator() {
    check_board_vop(Module::ge_g12864a(), [8400, 9000, 10_400, 11_000], 10_000);
}

#[test]
fn st7066u_vop_from_a_regulator() {
    check_board_vop(Module::rc1602b(), [3300, 3700, 5000, 5400], 13_000);
}

#[test]
fn vop_follows_a_thermal_zone_with_hysteresis_and_survives_its_failure() {
    let guest = Board::stock()
        .modules_apart([Module::rx12864a1(), Module::pe12864lrf()])
        .tree(SENSOR)
        .tree(
            "&lcd0 { thermal-zone = \"glass\"; temperature-poll-ms = <100>;
               temperature-hysteresis-millicelsius = <5000>;
               vop-temperature-curve = <(-25000) 12000000>, <75000 8000000>; };",
        )
        .tree(
            "&lcd1 { io-channels = <&sensor 0>; temperature-poll-ms = <100>;
               solomon,vop-calibration = <20 8000000 60 10000000>; contrast = <42>; };",
        )
        .boot();
    let (lcd, other) = (guest.panel(0), guest.panel(1));
    wait_for_drive(&lcd, 9482);

    // 40 mV a degree, from 25 °C, in steps of 71 mV.
    set_sensor(&guest, "millicelsius", -5000);
    wait_for_drive(&lcd, 10_694);
    assert_eq!(
        [lcd.get("vop_mv"), lcd.get("vop_now_mv")],
        ["9482", "10694"]
    );
    wait_for_attribute(&guest, &other, "vop_now_mv", "9400");

    set_sensor(&guest, "millicelsius", -1000);
    assert_eq!(
        lcd.get("vop_now_mv"),
        "10694",
        "that is within the hysteresis"
    );
    set_sensor(&guest, "millicelsius", 50_000);
    wait_for_drive(&lcd, 8484);
    wait_for_attribute(&guest, &other, "vop_now_mv", "8900");

    set_sensor(&guest, "broken", 1);
    wait_for_drive(&lcd, 9482);
    wait_for_attribute(&guest, &other, "vop_now_mv", "9100");
    set_sensor(&guest, "broken", 0);
    wait_for_drive(&lcd, 8484);
    assert_eq!(
        guest.expect_log("assuming 25 C").len(),
        2,
        "one line for each panel"
    );

    // The thermal core would free the zone under its reader, so the panel goes first.
    guest.sh("rmmod fake_thermometer");
    assert!(!lcd.is_bound());
}
