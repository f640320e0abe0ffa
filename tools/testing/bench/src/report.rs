// SPDX-License-Identifier: GPL-2.0

//! The results as Markdown tables.

use crate::{
    contender::{Class, Contender},
    cost,
    play::Row,
    Run,
};

/// One chip's writes for a whole frame: eight pages of 64 bytes, each with two addresses.
const CHIP_WRITES: u64 = 528;

fn table(title: &str, lead: &str, heads: &[&str], rows: Vec<Vec<String>>) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let mut text = format!("### {title}\n\n{lead}\n\n| {} |\n", heads.join(" | "));
    text += &format!("|---|{}\n", "--:|".repeat(heads.len() - 1));
    for row in rows {
        text += &format!("| {} |\n", row.join(" | "));
    }
    text + "\n"
}

/// Small means keep a decimal.
pub fn count(mean: f64) -> String {
    match mean < 10.0 && mean.fract() != 0.0 {
        true => format!("{mean:.1}"),
        false => format!("{mean:.0}"),
    }
}

fn workloads(title: &str, class: Class, runs: &[Run]) -> String {
    let runs = Vec::from_iter(runs.iter().filter(|run| run.contender.class() == class));
    let Some(first) = runs.first() else {
        return String::new();
    };
    let rows = first.rows.iter().enumerate().map(|(index, row)| {
        let each = |figure: fn(&Row) -> String| {
            Vec::from_iter(runs.iter().map(|run| figure(&run.rows[index]))).join(" / ")
        };
        let (floor_bytes, floor_ms) = (count(row.floor_bytes), row.floor_ms);
        vec![
            row.workload.clone(),
            format!("{} ({floor_bytes})", each(|row| count(row.bytes))),
            each(|row| count(row.transfers)),
            format!(
                "{} ({floor_ms:.2})",
                each(|row| format!("{:.2}", row.bus_ms))
            ),
            each(|row| format!("{:.0}", row.instructions as f64 / 1000.0)),
        ]
    });
    let names = Vec::from_iter(runs.iter().map(|run| format!("`{}`", run.contender.name())));
    let lead = format!(
        "Each cell is {}, with the floor in brackets. A byte takes {} µs.",
        names.join(" / "),
        cost::byte_us(class)
    );
    let heads = [
        "Per frame",
        "Bytes",
        "Transfers",
        "Bus time, ms",
        "1000 instructions",
    ];
    table(title, &lead, &heads, rows.collect())
}

fn conversions(runs: &[Run]) -> String {
    let peer = runs.iter().find(|run| run.contender == Contender::Ssd130x);
    let peer = peer.and_then(|run| run.figures.conversions.first());
    let mut rows = Vec::new();
    for run in runs {
        for &(name, instructions) in &run.figures.conversions {
            let share = peer.map(|&(_, peer)| format!("{:.2}", instructions as f64 / peer as f64));
            rows.push(vec![
                format!("`{}`, {name}", run.contender.name()),
                instructions.to_string(),
                share.unwrap_or_default(),
            ]);
        }
    }
    let lead = "A whole 128x64 frame, from the client's pixels to page bytes. \
        The aim for XRGB8888 is at most 0.33.";
    let heads = ["Driver and format", "Instructions", "Of `ssd130x`'s"];
    table("Conversion", lead, &heads, rows)
}

fn frame_times(runs: &[Run]) -> String {
    let floor_ms = (CHIP_WRITES * cost::byte_us(Class::TwoChips)) as f64 / 1000.0;
    let rows = runs.iter().filter_map(|run| {
        let ms = run.figures.frame_ns? as f64 / 1e6;
        Some(vec![
            format!("`{}`", run.contender.name()),
            format!("{ms:.2}"),
            format!("{:.2}", ms / floor_ms),
        ])
    });
    let lead = format!(
        "By the guest's clock. One chip's {CHIP_WRITES} writes set a floor of {floor_ms:.2} ms, \
         and the aim is at most 1.10 times that."
    );
    let heads = ["Driver", "Time, ms", "Of the floor"];
    table(
        "A whole frame on two NT7108s",
        &lead,
        &heads,
        rows.collect(),
    )
}

fn idling(runs: &[Run]) -> String {
    let rows = runs.iter().filter_map(|run| {
        let idle = run.figures.idle.as_ref()?;
        let kib = |bytes: u64| format!("{:.1}", bytes as f64 / 1024.0);
        Some(vec![
            format!("`{}`", run.contender.name()),
            count(idle.bytes_per_s),
            kib(idle.memory.own),
            kib(idle.memory.kernel),
        ])
    });
    let lead = "The aims are at most 300 bytes a second at the default `refresh_ms`, \
        and at most 16 KiB of the driver's own.";
    let heads = [
        "Driver",
        "Bytes a second",
        "Own memory, KiB",
        "The kernel's for it, KiB",
    ];
    table("At rest", lead, &heads, rows.collect())
}

pub fn markdown(runs: &[Run]) -> String {
    [
        workloads("SPI at 4 MHz", Class::Spi, runs),
        workloads("Two NT7108s on GPIOs", Class::TwoChips, runs),
        workloads("Text on four data lines", Class::Text, runs),
        workloads(
            "Text on a PCF8574 backpack at 100 kHz",
            Class::Backpack,
            runs,
        ),
        conversions(runs),
        frame_times(runs),
        idling(runs),
    ]
    .concat()
}
