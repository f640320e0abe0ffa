// SPDX-License-Identifier: GPL-2.0

//! What a person sees on the glass.

use std::fmt;

/// Dark and light dots, with the origin at the top left. `Debug` and `Display` draw it.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    width: usize,
    height: usize,
    dark: Vec<bool>,
}

impl Picture {
    /// A picture that is dark wherever `dark(x, y)` is true.
    pub fn from_fn(
        width: usize,
        height: usize,
        mut dark: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        let dark = (0..width * height).map(|n| dark(n % width, n / width));
        Self {
            width,
            height,
            dark: dark.collect(),
        }
    }

    /// Dots across.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Dots down.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Whether a dot looks dark. Panics outside the picture.
    pub fn get(&self, x: usize, y: usize) -> bool {
        assert!(x < self.width, "column {x} is outside the picture");
        self.dark[y * self.width + x]
    }

    /// How many dots look dark.
    pub fn count_dark(&self) -> usize {
        self.dark.iter().filter(|&&dark| dark).count()
    }

    /// The dots that differ. Panics if the sizes do.
    pub fn differences(&self, other: &Self) -> Vec<(usize, usize)> {
        assert_eq!((self.width, self.height), (other.width, other.height));
        (0..self.dark.len())
            .filter(|&n| self.dark[n] != other.dark[n])
            .map(|n| (n % self.width, n / self.width))
            .collect()
    }

    /// A line of text per row: `#` is dark and `.` is light.
    pub fn ascii(&self) -> String {
        self.dark
            .chunks(self.width)
            .flat_map(|row| {
                let dots = row.iter().map(|&dark| if dark { '#' } else { '.' });
                dots.chain(['\n'])
            })
            .collect()
    }
}

impl fmt::Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.ascii())
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}\n{self}", self.width, self.height)
    }
}
