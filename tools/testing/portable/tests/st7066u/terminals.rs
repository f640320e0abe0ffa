// SPDX-License-Identifier: GPL-2.0

//! What `tput` sends, for common terminals and for our own terminfo entry.

use crate::display::Display;
use std::{path::Path, process::Command, sync::LazyLock};

const SOURCE: &str = "../../../scripts/user/packaging/rust-lcd.terminfo";

const TERMINALS: [&str; 5] = ["linux", "xterm-256color", "screen", "tmux", "rust-lcd"];

/// The directory with our compiled entries.
static TERMINFO: LazyLock<String> = LazyLock::new(|| {
    let directory = format!("{}/terminfo", env!("CARGO_TARGET_TMPDIR"));
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(SOURCE);
    std::fs::create_dir_all(&directory).unwrap();
    run(Command::new("tic").arg("-c").arg(&source));
    run(Command::new("tic").args(["-o", &directory]).arg(&source));
    directory
});

#[track_caller]
fn run(command: &mut Command) -> String {
    let output = command.output().expect("ncurses-bin is installed");
    let is_clean = output.status.success() && output.stderr.is_empty();
    assert!(is_clean, "{command:?}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn tput(terminal: &str, words: &str) -> String {
    let mut command = Command::new("tput");
    command.env("TERMINFO", &*TERMINFO).args(["-T", terminal]);
    run(command.args(words.split(' ')))
}

/// Writes each part as a command of a script would, opening the device for it.
fn script<T: AsRef<[u8]>>(parts: impl IntoIterator<Item = T>) -> Display {
    let mut display = Display::showing("");
    for part in parts {
        display.write(part);
        display.close();
    }
    display
}

#[test]
fn resetting_attributes_shows_nothing() {
    assert_eq!(tput("linux", "sgr0"), "\x1b[m\x0f");
    for terminal in TERMINALS.into_iter().chain(["vt100"]) {
        let display = script(["a", &tput(terminal, "sgr0"), "b"]);
        assert_eq!(display.rows(), ["ab", ""], "{terminal}");
    }
    for words in ["sgr 0 0 0 0 0 1 0 0 0", "sgr 0 0 0 0 0 0 0 0 1"] {
        assert_eq!(script(["a", &tput("linux", words), "b"]).rows()[0], "ab");
    }
}

#[test]
fn only_the_shift_that_ends_a_rendition_is_no_glyph() {
    let display = Display::showing("\x0f\x1b[m\x0f\x0f\x1b[m\x07\x1b[K\x0e\x1b[ma\x0f");
    assert_eq!(display.lcd().codes()[0][..7], *b"\x0f\x0f\x07\x0ea\x0f ");
}

#[test]
fn the_cursor_is_saved_and_restored_across_openers() {
    let pairs = TERMINALS.map(|terminal| ["sc", "rc"].map(|name| tput(terminal, name)));
    for [save, restore] in pairs
        .into_iter()
        .chain([["\x1b[s", "\x1b[u"].map(String::from)])
    {
        assert_eq!(
            script(["T:", &save, "20", &restore, "21"]).rows()[0],
            "T:21"
        );
        let twice = ["\nT:", &save, "\x1b[Ha", &restore, "20", &restore, "3"];
        assert_eq!(script(twice).rows(), ["a", "T:30"]);
        assert_eq!(script(["\nab", &restore, "c"]).rows(), ["c", "ab"]);
    }
    // These set margins and ask about the keyboard.
    assert_eq!(script(["a\x1b7b\x1b[1;9s\x1b[?uc\x1b8X"]).rows()[0], "aXc");

    let full = script(["\x1b[LC0123456789abcdef\x1b7\x1b[H\x1b8lost"]);
    assert_eq!(full.rows()[0], "0123456789abcdef");
    assert_eq!(full.lcd().cursor().unwrap().column, 15);
}

#[test]
fn a_reset_clears_the_screen() {
    for terminal in TERMINALS {
        // `tput reset` insists on a terminal, which `script` gives it.
        let mut command = Command::new("script");
        let line = format!("tput -T {terminal} reset");
        command.env("TERMINFO", &*TERMINFO).env("SHELL", "/bin/sh");
        let reset = run(command.args(["-qec", &line, "/dev/null"]));
        assert_eq!(script(["junk", &reset, "Hi"]).rows(), ["Hi", ""]);
        let display = Display::showing(format!("junk{reset}Hi"));
        assert_eq!(display.rows(), ["Hi", ""], "{reset:?}");
    }
}

#[test]
fn a_reset_returns_to_the_start() {
    let mess = "\x1b[LG01f;a\x1b7\x1b[LR\x1b[Ln\x1b[LC\x1b[LB\x1b[Ld\x1b[L-";
    let display = script([mess, "\x1bc\x1b8▁▂▃▄▅▆▇█"]);
    assert!(display.dump().starts_with("▁▂▃▄▅▆▇█ "));
    let regs = display.lcd().regs;
    assert!(regs.display_on && regs.two_lines && !regs.cursor_on && !regs.blink_on);
    assert!(display.controller.screen().backlight());
}

#[test]
fn strings_are_swallowed() {
    for string in [
        "]R",
        "]P1ff00aa",
        "]104\x07",
        "]\x07",
        "]8;;file:///ä\x1b\\",
        "P+q544e\x1b\\",
        "Ptmux;\x1b\x1b]0;title\x07\x1b\\",
        "Xstring\x1b\\",
        "^message\x1b\\",
        "_Ga=q;AAAA\x1b\\",
        "ktitle\x1b\\",
    ] {
        let display = Display::showing(format!("a\x1b{string}b"));
        assert_eq!(display.rows(), ["ab", ""], "{string:?}");
    }
    assert_eq!(Display::showing("a\x1bPendless\nb").rows(), ["a", "b"]);
}

#[test]
fn our_entry_has_the_sizes() {
    for (terminal, size) in [("", "16\n2\n"), ("-20x4", "20\n4\n"), ("-40x2", "40\n2\n")] {
        let terminal = format!("rust-lcd{terminal}");
        assert_eq!(tput(&terminal, "cols") + &tput(&terminal, "lines"), size);
    }
}

#[test]
fn our_entry_moves_and_erases_as_terminfo_defines() {
    for (capabilities, rows) in [
        ("clear", "X|"),
        ("home", "Xbcde|fghij"),
        ("cr", "abcde|Xghij"),
        ("cup 0 4", "abcdX|fghij"),
        ("hpa 1", "abcde|fXhij"),
        ("vpa 0", "abXde|fghij"),
        ("cuu1", "abXde|fghij"),
        ("cuu 1,cud1", "abcde|fgXij"),
        ("home,cud 1", "abcde|Xghij"),
        ("cuf1", "abcde|fghXj"),
        ("cuf 2", "abcde|fghiX"),
        ("cub1,cub1", "abcde|Xghij"),
        ("cub 2", "abcde|Xghij"),
        ("el", "abcde|fgX"),
        ("el1", "abcde|  Xij"),
        ("ech 2", "abcde|fgX j"),
        ("cuu1,ed", "abX|"),
        ("cr,rmam,smam", "abcde|Xghij"),
    ] {
        let sent = String::from_iter(capabilities.split(',').map(|c| tput("rust-lcd", c)));
        let display = script(["abcde\nfghij\x1b[2;3H", &sent, "X"]);
        assert_eq!(display.rows().join("|"), rows, "{capabilities}");
    }
    // This is how curses writes the bottom corner, and later writes it again.
    let [corner, rmam, smam] = ["cup 1 15", "rmam", "smam"].map(|c| tput("rust-lcd", c));
    let display = script([&corner, &rmam, "1", &smam, &rmam, "2", &smam]);
    assert_eq!(display.rows()[1], format!("{:>16}", 2));
}

#[test]
fn our_entry_switches_the_cursor_and_flashes() {
    let mut display = Display::showing("");
    for (name, expected) in [
        ("cvvis", [true, true]),
        ("cnorm", [true, false]),
        ("cvvis", [true, true]),
        ("civis", [false, false]),
    ] {
        display.write(tput("rust-lcd", name));
        let regs = display.lcd().regs;
        assert_eq!([regs.cursor_on, regs.blink_on], expected, "{name}");
    }
    display.write(tput("rust-lcd", "flash"));
    assert!(display.controller.screen_mut().take_flash());
}
