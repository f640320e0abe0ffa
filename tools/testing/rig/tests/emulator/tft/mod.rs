// SPDX-License-Identifier: GPL-2.0

//! The ST7272A, under the kernel's PL111 driver or under `tools/testing/fixtures/panel-consumer.c`.

mod lifetimes;
mod pl111;
mod properties;

const MODULE: &str = r#"compatible = "raystar,rfc350x";"#;
const GENERIC: &str = r#"compatible = "sitronix,st7272a";"#;

fn consumer(label: &str) -> String {
    format!(
        r#"/ {{ {label}-host {{ compatible = "test,panel-consumer"; shows = <&{label}>; }}; }};"#
    )
}

fn consumer_file(label: &str, file: &str) -> String {
    format!("/sys/bus/platform/devices/{label}-host/{file}")
}
