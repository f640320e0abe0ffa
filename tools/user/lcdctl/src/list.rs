// SPDX-License-Identifier: GPL-2.0

//! The `list` command.

use crate::{output::Size, panel::Panel};
use serde_json::{json, Value};

/// The panel's card, fbdev and text device.
fn files(panel: &Panel) -> [Option<String>; 3] {
    let output = panel.output.as_ref();
    let in_dev = |name: &String| format!("/dev/{name}");
    [
        output.map(|output| format!("/dev/dri/{}", output.card)),
        output.and_then(|output| output.fbdev.as_ref()).map(in_dev),
        panel.text_device.as_ref().map(in_dev),
    ]
}

pub fn text(panels: &[Panel]) -> String {
    if panels.is_empty() {
        return "No panel found. `lcdctl doctor` can tell why.\n".into();
    }
    panels.iter().map(describe).collect::<Vec<_>>().join("\n")
}

fn describe(panel: &Panel) -> String {
    let [card, fbdev, text_device] = files(panel);
    let size = |(width, height)| format!("{width}x{height}");
    let facts = [
        ("compatible", Some(panel.compatibles.join(" "))),
        ("driver", Some(panel.driver.name.into())),
        ("card", card),
        ("fbdev", fbdev),
        ("text device", text_device),
        ("pixels", panel.size().map(size)),
        ("characters", panel.characters().map(size)),
    ];
    let facts = (facts.into_iter()).filter_map(|(name, value)| Some((name.into(), value?)));
    let rows: Vec<(String, String)> = facts.chain(panel.attributes()).collect();
    let width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);

    let mut text = format!("{}\n", panel.device.name);
    for (name, value) in &rows {
        for (index, line) in value.split('\n').enumerate() {
            let name = if index == 0 { name } else { "" };
            text += format!("  {name:width$}  {line}").trim_end();
            text.push('\n');
        }
    }
    text
}

pub fn json(panels: &[Panel]) -> String {
    let size = |(width, height): Size| json!({ "width": width, "height": height });
    let describe = |panel: &Panel| {
        let [card, fbdev, text_device] = files(panel);
        let Panel { device, .. } = panel;
        json!({
            "device": device.name,
            "sysfs": format!("/sys/bus/{}/devices/{}", device.bus, device.name),
            "compatible": panel.compatibles,
            "driver": panel.driver.name,
            "card": card,
            "connector": panel.output.as_ref().map(|output| &output.connector),
            "fbdev": fbdev,
            "text_device": text_device,
            "pixels": panel.size().map(size),
            "characters": panel.characters().map(size),
            "attributes": panel.attributes(),
        })
    };
    format!("{:#}\n", panels.iter().map(describe).collect::<Value>())
}
