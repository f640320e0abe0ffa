// SPDX-License-Identifier: GPL-2.0

//! What a failed test leaves behind.

use lcd_rig::{checkout, failure_folder, Board, Guest, Image, Module};
use lcd_sim::render;
use std::{
    collections::BTreeMap,
    env, fs,
    panic::{catch_unwind, AssertUnwindSafe},
    process::Command,
};

/// Makes a test fail, and returns the files that this leaves.
fn left_by(test: impl FnOnce()) -> BTreeMap<String, Vec<u8>> {
    catch_unwind(AssertUnwindSafe(test)).expect_err("it should have failed");
    take_files()
}

fn take_files() -> BTreeMap<String, Vec<u8>> {
    let read = |entry: fs::DirEntry| {
        (
            entry.file_name().into_string().unwrap(),
            fs::read(entry.path()).unwrap(),
        )
    };
    let entries = fs::read_dir(failure_folder()).unwrap();
    let files = entries.map(Result::unwrap).map(read).collect();
    fs::remove_dir_all(failure_folder()).unwrap();
    files
}

fn warn(guest: &Guest) {
    guest.write("/dev/kmsg", "<3>a surprise\n").unwrap();
    guest.wait_for_console("a surprise");
}

fn has_the_warning(console: &[u8]) -> bool {
    String::from_utf8_lossy(console).contains("a surprise")
}

/// Fails an assertion, after saving the picture that should be left.
fn fail_with_a_picture(expected: &str) {
    let board = Board::stock().modules_apart([Module::rx12864a1(), Module::rc1602b()]);
    let guest = board.boot();
    let (lcd, image) = (guest.panel(0), Image::random(128, 64, 1));
    let card = lcd.card();
    card.show(&image);
    lcd.wait_for_image(&image);
    lcd.with(|sim| render::save_png(sim, expected)).unwrap();
    warn(&guest);
    guest.write("/dev/kmsg", "<6>last words\n").unwrap();
    panic!("this is the wanted failure");
}

/// The test runs itself a second time, and fails there, to see what a contributor would.
#[test]
fn a_failure_is_named_and_leaves_the_console_and_each_glass() {
    const NAME: &str = "failures::a_failure_is_named_and_leaves_the_console_and_each_glass";
    if let Ok(expected) = env::var("EXPECTED_PICTURE") {
        return fail_with_a_picture(&expected);
    }
    assert_eq!(
        failure_folder(),
        checkout().join("build/failures").join(NAME)
    );
    fs::create_dir_all(failure_folder()).unwrap();
    fs::write(failure_folder().join("stale.png"), "").unwrap();

    let expected = tempfile::NamedTempFile::new().unwrap();
    let mut again = Command::new(env::current_exe().unwrap());
    again
        .args(["--exact", NAME])
        .env("EXPECTED_PICTURE", expected.path());
    let output = again.output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    let notice =
        format!("{NAME} failed. Its console log and pictures are in build/failures/{NAME}/");
    assert!(!output.status.success(), "{said}");
    assert!(said.contains("this is the wanted failure"), "{said}");
    assert!(said.contains(&notice), "{said}");

    let files = take_files();
    assert_eq!(
        Vec::from_iter(files.keys()),
        [
            "0-rx12864a1.png",
            "1-rc1602b.png",
            "console.log",
            "kernel.log"
        ]
    );
    assert!(files["0-rx12864a1.png"] == fs::read(expected.path()).unwrap());
    assert!(files["1-rc1602b.png"].starts_with(b"\x89PNG"));
    assert!(has_the_warning(&files["console.log"]));
    assert!(String::from_utf8_lossy(&files["kernel.log"]).contains("] last words\n"));
}

#[test]
fn an_unclean_run_leaves_the_console_and_the_screen_of_the_tft() {
    let guest = Board::armv7().boot();
    warn(&guest);
    let files = left_by(|| guest.finish());
    assert_eq!(
        Vec::from_iter(files.keys()),
        ["console.log", "kernel.log", "screen.png"]
    );
    assert!(files["screen.png"].starts_with(b"\x89PNG"));
    assert!(has_the_warning(&files["console.log"]));
}
