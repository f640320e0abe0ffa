// SPDX-License-Identifier: GPL-2.0

//! Runs `dt-schema` with our bindings and the few of the kernel's that they and the overlays use.

use crate::tool::{self, checkout, linux};
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::LazyLock,
};

const KERNEL_BINDINGS: [&str; 7] = [
    "display/panel/display-timings.yaml",
    "display/panel/panel-common.yaml",
    "display/panel/panel-timing.yaml",
    "leds/backlight/common.yaml",
    "leds/backlight/gpio-backlight.yaml",
    "spi/spi-controller.yaml",
    "spi/spi-peripheral-props.yaml",
];

/// Parts of the `$id` of the bindings that trees are held to. The boards' own nodes are not ours to
/// judge, and most of their bindings are not loaded.
const JUDGED: &str = "/sitronix,:/solomon,:/neotec,:/aip,:/gpio-backlight";

/// Our bindings, relative to `dt-bindings`.
pub fn bindings() -> Vec<PathBuf> {
    let root = checkout("dt-bindings");
    let files = ["display", "display/panel"].map(|name| tool::files(&root.join(name), "yaml"));
    files
        .concat()
        .iter()
        .map(|file| file.strip_prefix(&root).unwrap().into())
        .collect()
}

/// One directory with both sets of bindings, since references between them are relative.
pub fn gather() -> tempfile::TempDir {
    let directory = tempfile::tempdir().unwrap();
    let copy = |root: &Path, file: &Path| {
        let to = directory.path().join(file);
        fs::create_dir_all(to.parent().unwrap()).unwrap();
        fs::copy(root.join(file), to).unwrap();
    };
    let kernel = linux("Documentation/devicetree/bindings");
    for file in KERNEL_BINDINGS {
        copy(&kernel, Path::new(file));
    }
    // spi-peripheral-props.yaml refers to one of these for each of several SPI controllers.
    for file in tool::files(&kernel.join("spi"), "yaml") {
        if file.to_string_lossy().ends_with("-peripheral-props.yaml") {
            copy(&kernel, file.strip_prefix(&kernel).unwrap());
        }
    }
    for file in bindings() {
        copy(&checkout("dt-bindings"), &file);
    }
    directory
}

/// What `dt-doc-validate` says of our bindings in a gathered directory; nothing if all is well.
pub fn binding_complaints(directory: &Path) -> String {
    let files = bindings().into_iter().map(|file| directory.join(file));
    let output = Command::new("dt-doc-validate")
        .arg("-u")
        .arg(directory)
        .args(files)
        .output();
    let output = output.expect("dt-doc-validate");
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(
        output.status.success() || !text.is_empty(),
        "dt-doc-validate: {}",
        output.status
    );
    text
}

static PROCESSED: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let (json, messages) = tool::run(Command::new("dt-mk-schema").arg("-j").arg(gather().path()));
    assert_eq!(messages, "", "dt-mk-schema");
    json
});

/// What `dt-validate` says of these named trees. Each complaint starts with `NAME.dtb: `.
pub fn complaints(trees: &[(String, Vec<u8>)]) -> String {
    assert!(!trees.is_empty());
    let directory = tempfile::tempdir().unwrap();
    let mut command = Command::new("dt-validate");
    command
        .current_dir(directory.path())
        .args(["-s", "schema.json", "-l", JUDGED]);
    fs::write(directory.path().join("schema.json"), &*PROCESSED).unwrap();
    for (name, blob) in trees {
        let file = format!("{name}.dtb");
        fs::write(directory.path().join(&file), blob).unwrap();
        command.arg(file);
    }
    let (output, messages) = tool::run(&mut command);
    let text = String::from_utf8(output).unwrap() + &messages;
    text.replace(&format!("{}/", directory.path().display()), "")
}

/// The compiled examples of one of our bindings.
pub fn examples(binding: &Path) -> Vec<u8> {
    let file = checkout("dt-bindings").join(binding);
    let (source, _) = tool::run(Command::new("dt-extract-example").arg(file));
    tool::compile_file(tool::holding(&source).path())
}
