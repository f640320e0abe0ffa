// SPDX-License-Identifier: GPL-2.0

//! Each property of the ST7272A reaches the display driver, or fails probe with one line.

use super::{consumer, consumer_file, GENERIC, MODULE};
use lcd_rig::Board;

/// A node with the typical `panel-timing`, then `own` in the node and `timing` in that child.
fn timed(label: &str, own: &str, timing: &str) -> String {
    format!(
        "/ {{ {label}: {label} {{ {MODULE} panel-timing {{ clock-frequency = <6000000>;
         hactive = <320>; hfront-porch = <8>; hsync-len = <4>; hback-porch = <39>;
         vactive = <240>; vfront-porch = <8>; vsync-len = <4>; vback-porch = <8>; }}; }}; }};
         &{label} {{ {own} panel-timing {{ {timing} }}; }};"
    )
}

fn plain(label: &str, own: &str) -> String {
    format!("/ {{ {label}: {label} {{ {MODULE} }}; }}; &{label} {{ {own} }};")
}

fn source(label: &str, own: &str, timing: &str) -> String {
    match timing {
        "" => plain(label, own),
        _ => timed(label, own, timing),
    }
}

/// The codes are those of the kernel's media-bus-format.h, drm_mode.h and drm_connector.h.
const USUAL: &str = "clock=6000 h=320,328,332,371 v=240,248,252,260 flags=0xa format=0x100a \
    bpc=8 bus=0x46 mm=70x53 type=DPI orientation=-1";

/// Properties of the node and of its timing, and how the description then differs from [`USUAL`].
const GOOD: [(&str, &str, &str); 11] = [
    ("", "", ""),
    (GENERIC, "", "mm=0x0"),
    (
        "width-mm = <71>; rotation = <0>;",
        "",
        "mm=71x53 orientation=0",
    ),
    (
        r#"sitronix,bus-format = "rgb888"; rotation = <180>;"#,
        "",
        "orientation=1",
    ),
    (
        r#"sitronix,bus-format = "rgb666"; rotation = <270>;"#,
        "",
        "format=0x1009 bpc=6 orientation=2",
    ),
    (
        r#"sitronix,bus-format = "rgb666-padded";"#,
        "",
        "format=0x1015 bpc=6",
    ),
    (
        r#"sitronix,bus-format = "rgb565";"#,
        "",
        "format=0x1017 bpc=6",
    ),
    (
        r#"compatible = "sitronix,st7272a"; sitronix,bus-format = "serial-rgb888";"#,
        "",
        "h=320,323,324,337 format=0x101c mm=0x0",
    ),
    (
        r#"sitronix,input-mode = "sync";"#,
        "hsync-len = <43>; hback-porch = <0>;",
        "h=320,328,371,371",
    ),
    (
        r#"sitronix,input-mode = "de";"#,
        "vback-porch = <1 2 3>; clock-frequency = <7714286>;",
        "clock=7714 v=240,248,252,254",
    ),
    (
        "",
        "vsync-active = <1>; de-active = <0>; syncclk-active = <0>;",
        "flags=0x6 bus=0x85",
    ),
];

/// Properties of the node and of its timing, and the line that they earn.
const BAD: [(&str, &str, &str); 23] = [
    (
        "",
        "clock-frequency = <9600000>;",
        "panel-timing: expected clock-frequency from 5000000 to 8000000, not 9600000",
    ),
    (
        "",
        "hactive = <480>;",
        "panel-timing: expected hactive of exactly 320, not 480",
    ),
    (
        "",
        "hfront-porch = <76>;",
        "panel-timing: expected hfront-porch from 2 to 75, not 76",
    ),
    (
        "",
        "hsync-len = <1>;",
        "panel-timing: expected hsync-len from 2 to 43, not 1",
    ),
    (
        "",
        "hback-porch = <43>;",
        "panel-timing: expected hsync-len + hback-porch from 3 to 43, not 47",
    ),
    (
        "",
        "vactive = <272>;",
        "panel-timing: expected vactive of exactly 240, not 272",
    ),
    (
        "",
        "vfront-porch = <38>;",
        "panel-timing: expected vfront-porch from 2 to 37, not 38",
    ),
    (
        "",
        "vsync-len = <13>;",
        "panel-timing: expected vsync-len from 2 to 12, not 13",
    ),
    (
        "",
        "vback-porch = <0xffffffff>;",
        "panel-timing: expected vsync-len + vback-porch from 2 to 12, not 4294967295",
    ),
    (
        r#"sitronix,input-mode = "sync";"#,
        "hback-porch = <38>;",
        "panel-timing: expected hsync-len + hback-porch of exactly 43, not 42",
    ),
    (
        r#"sitronix,input-mode = "sync";"#,
        "vback-porch = <7>;",
        "panel-timing: expected vsync-len + vback-porch of exactly 12, not 11",
    ),
    (
        r#"compatible = "sitronix,st7272a"; sitronix,bus-format = "serial-rgb888";"#,
        "hsync-len = <4>;",
        "panel-timing: expected hsync-len + hback-porch from 1 to 14, not 43",
    ),
    (
        "",
        "/delete-property/ vsync-len;",
        "vsync-len: expected a number in panel-timing",
    ),
    (
        "",
        "hactive = <320 320>;",
        "hactive: expected a number in panel-timing",
    ),
    (
        "",
        "de-active = <2>;",
        "de-active: expected a number from 0 to 1",
    ),
    (
        "",
        "interlaced;",
        "interlaced: expected only on other controllers",
    ),
    (
        r#"sitronix,bus-format = "serial-rgb888";"#,
        "",
        "sitronix,bus-format: expected rgb888, rgb666, rgb666-padded or rgb565",
    ),
    (
        r#"sitronix,input-mode = "hv";"#,
        "",
        "sitronix,input-mode: expected sync-de, sync or de",
    ),
    (
        r#"compatible = "sitronix,st7272a"; sitronix,bus-format = "serial-rgb888"; sitronix,input-mode = "sync";"#,
        "",
        "sitronix,input-mode: expected sync-de or de",
    ),
    (
        "rotation = <45>;",
        "",
        "rotation: expected 0, 90, 180 or 270",
    ),
    (
        "contrast = <64>;",
        "",
        "contrast: expected only on SPI or I2C",
    ),
    (
        "sitronix,power-off-delay-ms = <2001>;",
        "",
        "sitronix,power-off-delay-ms: expected a number from 0 to 2000",
    ),
    (
        "reset-gpios = <&gpio 8 0>, <&gpio 9 0>;",
        "",
        "reset-gpios: expected one GPIO",
    ),
];

const BAD_ON_BUSES: &str = r#"
    / { aliases { spi7 = "/bus"; };
        bus { compatible = "spi-gpio"; #address-cells = <1>; #size-cells = <0>;
            sck-gpios = <&gpio 3 0>; mosi-gpios = <&gpio 4 0>; num-chipselects = <2>;
            cs-gpios = <&gpio 5 GPIO_ACTIVE_LOW>, <&gpio 6 GPIO_ACTIVE_LOW>;
            panel@0 { compatible = "sitronix,st7272a"; reg = <0>; spi-max-frequency = <10000001>; };
            panel@1 { compatible = "raystar,rfc350x"; reg = <1>; spi-max-frequency = <1000000>; };
        }; };
    &i2c { panel@3c { compatible = "sitronix,st7272a"; reg = <0x3c>; brightness = <256>; }; };"#;

#[test]
fn properties_reach_the_display_driver_or_fail_with_one_line() {
    let mut board = Board::armv7().tree(BAD_ON_BUSES);
    for (n, (own, timing, _)) in GOOD.iter().enumerate() {
        let label = format!("good{n}");
        board = board.tree(source(&label, own, timing) + &consumer(&label));
    }
    for (n, (own, timing, _)) in BAD.iter().enumerate() {
        board = board.tree(source(&format!("bad{n}"), own, timing));
    }
    let guest = board.allow_log("failed with error -22").boot();

    for (n, (_, _, differences)) in GOOD.iter().enumerate() {
        let key = |field: &'static str| field.split('=').next();
        let amend =
            |usual| (differences.split(' ').find(|&d| key(d) == key(usual))).unwrap_or(usual);
        let expected = Vec::from_iter(USUAL.split(' ').map(amend)).join(" ");
        let file = consumer_file(&format!("good{n}"), "description");
        let description = guest.poll("the consumer", || guest.read(&file).ok());
        assert_eq!(description, expected, "case {n}");
    }

    let on_buses = [
        (
            "spi7.0",
            "spi-max-frequency: expected a number from 1 to 10000000",
        ),
        ("spi7.1", "compatible: expected sitronix,st7272a alone"),
        ("0-003c", "brightness: expected a number from 0 to 255"),
    ];
    let at_root = BAD
        .iter()
        .enumerate()
        .map(|(n, case)| (format!("bad{n}"), case.2));
    for (device, line) in at_root.chain(on_buses.map(|(device, line)| (device.into(), line))) {
        let start = format!("panel-st7272a {device}: property ");
        let lines = guest.expect_log(&start);
        assert!(
            matches!(&lines[..], [only] if only.starts_with(&(start + line))),
            "{lines:?}"
        );
    }
}
