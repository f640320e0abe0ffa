// SPDX-License-Identifier: GPL-2.0

//! The time that traffic takes on each bus, and the least that a change could take.

use crate::contender::Class;
use lcd_sim::{Entry, Op, Picture};

/// The time for one byte: at 4 MHz, the NT7108's default busy time, the ST7066U's at 270 kHz, and
/// on I2C at 100 kHz.
pub fn byte_us(class: Class) -> u64 {
    match class {
        Class::Spi => 2,
        Class::TwoChips => 20,
        Class::Text => 37,
        Class::Backpack => 90,
    }
}

/// An expander needs a byte for each edge of E.
pub fn bytes_per_character(class: Class) -> u64 {
    match class {
        Class::Backpack => 4,
        _ => 1,
    }
}

/// How many busy times these writes need in their order, if each waits only for its own chips.
pub fn busy_times(log: &[Entry]) -> u64 {
    let (mut now, mut ready) = (0, [0; 2]);
    for entry in log {
        let writes = match entry.op {
            Op::Data(count) => count,
            Op::Command(..) => 1,
            _ => 0,
        };
        let chips = || (0..2).filter(|chip| (entry.chips >> chip) & 1 == 1);
        for _ in 0..writes {
            now = chips().map(|chip| ready[chip]).fold(now, u64::max);
            chips().for_each(|chip| ready[chip] = now + 1);
        }
    }
    ready[0].max(ready[1])
}

/// The bytes of RAM that differ at the best start line, with nothing for addresses. Two chips can
/// be written to at once, so there it is the count of the one that has more.
pub fn floor(class: Class, old: &Picture, new: &Picture) -> u64 {
    let columns = |picture: &Picture| {
        let column = |x| (0..64).fold(0, |bits, y| bits | (u64::from(picture.get(x, y)) << y));
        Vec::from_iter((0..picture.width()).map(column))
    };
    let (old, new) = (columns(old), columns(new));
    let chip_columns = if class == Class::TwoChips { 64 } else { 128 };
    let at_line = |line| {
        let differing = old.iter().zip(&new).map(|(old, new)| {
            let bytes = (old ^ new.rotate_left(line)).to_le_bytes();
            bytes.iter().filter(|&&byte| byte != 0).count() as u64
        });
        let differing = Vec::from_iter(differing);
        let chips = differing.chunks(chip_columns);
        chips.map(|chip| chip.iter().sum()).fold(0, u64::max)
    };
    (0..64).map(at_line).fold(u64::MAX, u64::min)
}

#[cfg(test)]
mod tests {
    use super::*;
    use lcd_rig::edit::Edit;

    #[test]
    fn busy_times_overlap_only_when_the_chips_take_turns() {
        let write = |chips, count| Entry {
            at: None,
            chips,
            op: Op::Data(count),
        };
        assert_eq!(busy_times(&[write(1, 1), write(2, 1)].repeat(10)), 10);
        assert_eq!(busy_times(&[write(3, 10)]), 10);
        assert_eq!(busy_times(&[write(1, 10), write(2, 10)]), 19);
    }

    #[test]
    fn the_floor_counts_changed_bytes_and_knows_of_scrolling() {
        let of = |class, edit: Edit| {
            let [old, new] = [0, 1].map(|count| edit.picture(count).picture());
            floor(class, &old, &new)
        };
        assert_eq!(of(Class::Spi, Edit::Nothing), 0);
        assert_eq!(of(Class::Spi, Edit::Digit), 30);
        assert_eq!(of(Class::Spi, Edit::Corners), 24);
        assert_eq!(of(Class::TwoChips, Edit::Corners), 12);

        // The new line takes the place in RAM of the one that has left.
        let [old, new] = [0, 1].map(|count| Edit::Scroll.picture(count));
        let differs = |&x: &u32| (0..8).any(|y| old.get(x, y) != new.get(x, 56 + y));
        let columns = (0..128).filter(differs).count() as u64;
        assert_eq!(of(Class::Spi, Edit::Scroll), columns);
    }
}
