// SPDX-License-Identifier: GPL-2.0

//! Makes whole source, for a Raspberry Pi 3's tree, of the fragments in `dts` blocks.

/// What the fragments refer to, and leave to the reader's board.
pub const SURROUNDINGS: &str = r#"&{/} {
    backlight: example-backlight {
        compatible = "gpio-backlight";
        gpios = <&gpio 27 GPIO_ACTIVE_HIGH>;
    };
    example-video { status = "disabled"; port { dpi_out: endpoint { }; }; };
};"#;

/// Whether a fragment describes a panel of its own, and does not add to one.
pub fn is_node(fragment: &str) -> bool {
    fragment.contains("compatible = ")
}

/// Puts a fragment in its place. What it adds to a panel goes to the one with this label.
pub fn place(fragment: &str, label: &str) -> String {
    if fragment.contains("&lcd {") {
        fragment.replace("&lcd {", &format!("&{label} {{"))
    } else if !is_node(fragment) {
        format!("&{label} {{\n{fragment}}};")
    } else if fragment.contains("spi-max-frequency") {
        format!("&spi {{\n#address-cells = <1>; #size-cells = <0>;\n{fragment}}};")
    } else {
        format!("&{{/}} {{\n{fragment}}};")
    }
}
