// SPDX-License-Identifier: GPL-2.0

//! The files for packaging.

use crate::machine::Machine;

#[test]
fn manual_pages_and_completions_cover_the_options() {
    let machine = Machine::bare();
    machine.run("generate out").succeeds();
    assert!(machine.read("out/lcdctl.1").contains("lcdctl\\-doctor"));
    assert!(machine
        .read("out/lcdctl-show.1")
        .contains("\\-\\-no\\-dither"));
    assert!(!machine.path("out/lcdctl-generate.1").exists());
    for file in ["lcdctl.bash", "_lcdctl", "lcdctl.fish"] {
        assert!(machine.read(&format!("out/{file}")).contains("no-dither"));
    }
    machine
        .run("generate dev/kmsg")
        .fails_with("cannot write to dev/kmsg");
}
