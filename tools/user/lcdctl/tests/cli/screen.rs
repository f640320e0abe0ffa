// SPDX-License-Identifier: GPL-2.0

//! The dots in the file that stands for fbdev.

use crate::machine::Machine;
use std::{fs, ops::Range};

#[derive(PartialEq)]
pub struct Screen(Vec<u8>);

impl Screen {
    pub fn after(machine: &Machine, arguments: &str) -> Self {
        machine.run(&format!("{arguments} --keep")).succeeds();
        Self::of(machine)
    }

    pub fn of(machine: &Machine) -> Self {
        Self(fs::read(machine.path("dev/fb1")).unwrap())
    }

    pub fn is_dark(&self, x: usize, y: usize) -> bool {
        match self.0[y * 576 + x * 4..][..3] {
            [0, 0, 0] => true,
            [255, 255, 255] => false,
            ref other => panic!("{x},{y} is {other:?}"),
        }
    }

    /// Whether all the dots of a screen of this size are as `is_dark` has them.
    pub fn is(
        &self,
        (width, height): (usize, usize),
        is_dark: impl Fn(usize, usize) -> bool,
    ) -> bool {
        let is_right = |y| (0..width).all(|x| self.is_dark(x, y) == is_dark(x, y));
        self.0.len() >= 576 * height && (0..height).all(is_right)
    }

    pub fn dark_in(&self, xs: Range<usize>, ys: Range<usize>) -> usize {
        let in_row = |y| xs.clone().filter(|&x| self.is_dark(x, y)).count();
        ys.map(in_row).sum()
    }
}
