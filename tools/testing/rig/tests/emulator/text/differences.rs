// SPDX-License-Identifier: GPL-2.0

//! Both sides of each difference from Linux's `hd44780` that
//! `Documentation/user/reference/text-device.md` lists.
//!
//! In every pair, the in-tree driver comes first.

use super::{
    display::{define, Display, BLANK, FULL_ROW},
    writer,
};
use lcd_rig::{Access, Errno};
use lcd_sim::{Power, St7066u};

/// More columns than our driver takes.
pub const TOO_WIDE: usize = 48;

const IN_TREE_DRIVER: &str = "/sys/bus/platform/drivers/hd44780";

type Pair<'a> = [Display<'a>; 2];

/// Starts both displays afresh, does the same to each, and returns what came of it.
fn on_both<T>(pair: &Pair, action: impl Fn(&Display) -> T) -> [T; 2] {
    pair.each_ref().map(|lcd| {
        lcd.start_afresh();
        action(lcd)
    })
}

#[track_caller]
fn check(pair: &Pair, stream: &str, theirs: &str, ours: &str) {
    let rows = on_both(pair, |lcd| {
        lcd.write(stream);
        lcd.rows()
    });
    assert_eq!(rows, [theirs, ours], "{stream:?}");
}

pub fn at_the_start(pair: &Pair) {
    let [theirs, ours] = pair;
    assert!(theirs.rows().starts_with("Linux-"), "{}", theirs.rows());
    assert_eq!((&*ours.rows(), ours.is_lit()), ("", true));
    drop(theirs.open());
    assert_eq!(theirs.rows(), "");

    let undefined_glyph_is_blank = on_both(pair, |lcd| {
        lcd.write("\x07");
        lcd.cell(0, 0) == BLANK
    });
    assert_eq!(undefined_glyph_is_blank, [false, true]);
}

pub fn in_calls(pair: &Pair) {
    let second_open = on_both(pair, |lcd| {
        let _first = lcd.open();
        lcd.guest.open(&lcd.node, Access::Write).err()
    });
    assert_eq!(second_open, [Some(Errno::EBUSY), None]);

    let escape_across_a_close = on_both(pair, |lcd| {
        lcd.write("old\x1b[");
        lcd.write("2Jnew");
        lcd.rows()
    });
    assert_eq!(escape_across_a_close, ["new", "old2Jnew"]);

    let passing_states = on_both(pair, |lcd| {
        lcd.take_light_changes();
        lcd.write("\x1b[L-\x1b[L+");
        lcd.take_light_changes()
    });
    assert_eq!(passing_states, [vec![false, true], vec![]]);

    assert_eq!(on_both(pair, writer::odd_calls), ["EFAULT", "4"]);

    let is_cut_short = |lcd| writer::shortest_write_under_signals(lcd) < writer::POWER_UP_WAIT;
    let [theirs, ours] = pair;
    let cut_short = || is_cut_short(theirs).then_some(());
    theirs.guest.poll("a signal to cut a wait short", cut_short);
    assert!(!is_cut_short(ours));
}

pub fn in_streams_on_a_16x2(pair: &Pair) {
    check(pair, "ñ", "◸¨", "ñ");
    check(pair, "ab\r\ncd", "|cd", "ab|cd");
    check(pair, "\nabc\x1b[LIX\rY", "X|Y", "Y");
    check(pair, "\x1b[2;3Hx", "", "|  x");
    check(pair, "\x1b[31mred\nnext", "|next", "red|next");
    check(pair, "\x1b[Lzab", "", "ab");
    // This is no difference, but the manual rests its choice on that.
    check(pair, "one\ntwo\n\n", "|two", "|two");
    check(pair, "\x1b[Lx1\rab;c", "c", "ab;c");
    check(pair, "\x1b[Ln\nab\x1b[LN", "", "|ab");
    check(pair, &format!("\n{FULL_ROW}\x1b[Ln\x1b[LR"), "", "f");

    for (after_a_full_row, theirs, ours) in [
        ("\x08", "0123456789abcd f", "0123456789abcde"),
        ("\x1b[LlX", "0123456789abcdXf", "0123456789abcdeX"),
        ("\x1b[Lx16;\x08X", "0123456789abcdX", "0123456789abcdeX"),
        ("\x1b[Lx17;\x08X", "0123456789abcdeX", FULL_ROW),
    ] {
        check(pair, &format!("{FULL_ROW}{after_a_full_row}"), theirs, ours);
    }

    let bad_digit = on_both(pair, |lcd| {
        lcd.write(define(0, BLANK) + "\x1b[LG01g0f;\0");
        lcd.cell(0, 0)[0]
    });
    assert_eq!(bad_digit, [0x1f, 0]);

    check(pair, "abc\x1b[LL", "bc", "bc");
    let shift = |lcd: &Display| lcd.with_model(|chip: &St7066u| chip.regs.shift);
    assert_eq!(pair.each_ref().map(shift), [1, 0]);
}

pub fn in_streams_on_a_20x4(pair: &Pair) {
    check(pair, r"\~", "¥→", "¤¤");
    check(pair, "\x1b[Ly65536;a", "a", "|||a");
    // One line ends at address 4F, which is column 15 of row 1.
    check(pair, "\x1b[Ln\x1b[Lx15y1;ab", "b", "");
}

/// Ends with the board halted.
pub fn in_binding_and_at_the_end(pair: &Pair, too_wide: &Display) {
    let [theirs, ours] = pair;
    let guest = ours.guest;
    let tell = |verb, lcd: &Display| guest.write(format!("{IN_TREE_DRIVER}/{verb}"), &lcd.device);
    guest.expect_log("st7066u lcd2: property display-width-chars");
    assert!(!too_wide.is_bound());

    on_both(pair, |lcd| lcd.write("text"));
    tell("unbind", theirs).unwrap();
    ours.unbind().unwrap();
    assert_eq!(theirs.rows(), "LCD driver unloaded.");
    assert_eq!(ours.power(), Power::Off);

    // The in-tree driver must not be offered a second display while it has one: it would register
    // its one misc device again, which corrupts the kernel's list of them.
    too_wide.set("driver_override", "hd44780").unwrap();
    guest.allow_log("hd44780 lcd2: probe");

    // Whichever driver comes first has /dev/lcd, and only ours can do without.
    ours.bind().unwrap();
    assert_eq!(Display::find(guest, 1).node, "/dev/lcd");
    assert_eq!(tell("bind", too_wide), Err(Errno::EBUSY));
    ours.unbind().unwrap();
    tell("bind", too_wide).unwrap();
    ours.bind().unwrap();
    let row = "w".repeat(TOO_WIDE);
    too_wide.check(&row, &row);
    ours.check("text", "text");

    guest.power_off();
    assert_eq!(
        (&*too_wide.rows(), too_wide.is_lit()),
        ("System Halted.", true)
    );
    assert_eq!((ours.power(), ours.is_lit()), (Power::Off, false));
}
