// SPDX-License-Identifier: GPL-2.0

//! Finding panels, and choosing among them.

use crate::machine::Machine;
use serde_json::{json, Value};

fn listed(machine: &Machine) -> Value {
    serde_json::from_str(&machine.run("list --json").succeeds()).unwrap()
}

#[test]
fn text_has_a_line_for_each_fact() {
    let expected = "\
spi0.0
  compatible      raystar,rx12864a1 sitronix,st7565p
  driver          st7565
  card            /dev/dri/card1
  fbdev           /dev/fb1
  pixels          128x64
  bias            1/9
  bias_available  1/9 1/7
  contrast        34
  vop_mv          9482
";
    assert_eq!(Machine::healthy().run("list").succeeds(), expected);
}

#[test]
fn json_describes_every_kind_of_panel() {
    let panels = listed(&Machine::healthy().with_characters().with_colour());
    assert_eq!(panels.as_array().unwrap().len(), 3);
    assert_eq!(panels[0]["attributes"]["vop_mv"], "9482");
    let text = json!({
        "device": "text",
        "sysfs": "/sys/bus/platform/devices/text",
        "compatible": ["raystar,rc1602b", "sitronix,st7066u"],
        "driver": "st7066u",
        "card": "/dev/dri/card2",
        "connector": "Unknown-1",
        "fbdev": null,
        "text_device": "/dev/lcd",
        "pixels": { "width": 80, "height": 16 },
        "characters": { "width": 16, "height": 2 },
        "attributes": { "text": "21.5°C          \n                " },
    });
    assert_eq!(panels[1], text);
    assert_eq!(panels[2]["connector"], "DPI-1");
    assert_eq!(panels[2]["pixels"], json!({ "width": 320, "height": 240 }));
}

#[test]
fn the_graph_beats_a_stray_dpi_connector() {
    let machine = Machine::bare().with_colour();
    machine.device("amba", "clcd", "soc/dpi", "drm-clcd-pl111");
    machine.card("clcd", "card3", "Unknown-2", "320x240\n");
    assert_eq!(listed(&machine)[0]["card"], "/dev/dri/card3");
}

#[test]
fn no_panel_is_an_empty_list_but_stops_the_other_commands() {
    let machine = Machine::bare();
    assert_eq!(listed(&machine), json!([]));
    assert!(machine.run("list").succeeds().contains("lcdctl doctor"));
    for command in ["pattern", "show any.png", "tune"] {
        machine.run(command).fails_with("no panel found");
    }
}

#[test]
fn a_panel_goes_by_any_of_its_names() {
    let machine = Machine::healthy().with_characters();
    machine.link("dev/stable-name", "dev/lcd");
    let names = "text card2 /dev/dri/card2 lcd /dev/stable-name st7066u RC1602B raystar,rc1602b";
    machine.write("dev/dri/card2", "");
    for name in names.split(' ') {
        machine.write("dev/lcd", "");
        machine.run(&format!("pattern -p {name}")).succeeds();
        assert_ne!(machine.read("dev/lcd"), "", "{name}");
    }
    machine.string(
        crate::machine::NODE,
        "compatible",
        "powertip,pe12864lrf-028",
    );
    machine.run("pattern --keep -p pe12864lrf").succeeds();
}

#[test]
fn an_unclear_choice_lists_the_panels() {
    let machine = Machine::healthy().with_characters();
    let both = "spi0.0 (st7565), text (st7066u)";
    (machine.run("pattern")).fails_with(&format!("choose one panel with --panel: {both}"));
    (machine.run("pattern -p card7")).fails_with(&format!("called card7; there is {both}"));

    machine.device("spi", "spi0.1", crate::machine::NODE, "st7565");
    (machine.run("tune -p st7565")).fails_with("--panel: spi0.0 (st7565), spi0.1 (st7565)\n");
}
