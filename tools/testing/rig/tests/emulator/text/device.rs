// SPDX-License-Identifier: GPL-2.0

//! `/dev/lcd` as a file: who may open it, odd calls, and several writers at once.

use super::{display::Display, writer};
use lcd_rig::{Access, Errno, Levels, Module, Request};

/// What each of two racing writers puts in its row, and nothing else in this test does.
const MARKS: [[char; 2]; 2] = [['<', '('], ['>', ')']];

/// Bus bytes that the race must cause: some hundred rewritten rows.
const RACE_BYTES: u64 = 2000;

#[test]
fn the_device_is_a_write_only_stream_for_many_openers() {
    let module = Module::rc1602b().observe(marks_stay_in_their_rows);
    let board = writer::board().cpus(2).module(module);
    let guest = board.tree("&lcd { refresh-ms = <0>; };").boot();
    let lcd = Display::find(&guest, 0);

    assert_eq!(guest.read("/sys/class/misc/lcd/dev").unwrap(), "10:156");
    assert_eq!(guest.sh("stat -c %A /dev/lcd"), "crw-------");
    for access in [Access::Read, Access::ReadWrite] {
        assert_eq!(guest.open(&lcd.node, access).err(), Some(Errno::EPERM));
    }
    assert_eq!(lcd.set("text", "no"), Err(Errno::EACCES));
    assert_eq!(writer::odd_calls(&lcd), "4");

    let shortest = writer::shortest_write_under_signals(&lcd);
    assert!(shortest >= writer::POWER_UP_WAIT, "{shortest:?}");

    lcd.start_afresh();
    each_opener_has_its_own_parser(&lcd);
    racing_writes_do_not_mix(&lcd);
}

fn each_opener_has_its_own_parser(lcd: &Display) {
    let [escaping, spelling, raw, plain] = [(); 4].map(|()| lcd.open());
    escaping.write("\x1b[2;").unwrap();
    raw.write("\x1b%@").unwrap();
    spelling.write(&"→".as_bytes()[..2]).unwrap();
    plain.write("5Hñ").unwrap();
    raw.write("ñ").unwrap();
    spelling.write(&"→".as_bytes()[2..]).unwrap();
    escaping.write("3Hend").unwrap();
    assert_eq!(lcd.rows(), "→5Hñ◸¨|  end");

    escaping.write("\x1b[").unwrap();
    drop(escaping);
    lcd.write("2J");
    assert_eq!(lcd.rows(), "→5Hñ◸¨|  end2J");
}

fn marks_stay_in_their_rows(sim: &dyn lcd_sim::Panel, _: &Levels) {
    let rows = sim.text();
    let mixed = rows[0].contains(MARKS[1]) || rows[1].contains(MARKS[0]);
    assert!(!mixed, "two writes were mixed: {rows:?}");
}

/// Each write goes to its row, passes several of the driver's 4 KiB buffers, and only then prints.
/// If another write got in between, the text would land in that one's row.
fn racing_writes_do_not_mix(lcd: &Display) {
    lcd.check("", "");
    let files = [lcd.open(), lcd.open()];
    let padding = "\x1b[0m".repeat(5000);
    let writers = [0, 1].map(|row| {
        lcd.guest.start_loop(MARKS[row].map(|mark| Request::Write {
            file: files[row].id,
            offset: None,
            data: format!("\x1b[Lx0y{row};{padding}{}", String::from(mark).repeat(8)).into(),
        }))
    });
    let before = lcd.traffic().bytes;
    lcd.wait_until("a long race", |sim| {
        sim.counters().bytes() > before + RACE_BYTES
    });
    for tally in writers.into_iter().flat_map(lcd_rig::Loop::stop) {
        assert!(tally.failures.is_empty(), "{tally:?}");
    }
    assert_eq!(lcd.rows(), "((((((((|))))))))");
}
