// SPDX-License-Identifier: GPL-2.0

//! Display memory that knows which of its bytes have been written.

use crate::report::Context;

/// `N` bytes of RAM. It dereferences to the bytes.
#[derive(Clone, Debug)]
pub struct Ram<const N: usize> {
    bytes: [u8; N],
    written: [bool; N],
}

impl<const N: usize> Ram<N> {
    pub(crate) const EMPTY: Self = Self {
        bytes: [0; N],
        written: [false; N],
    };

    /// Whether byte `index` has been written since power-up.
    pub fn is_written(&self, index: usize) -> bool {
        self.written[index]
    }

    /// Returns whether that made a difference.
    pub(crate) fn write(&mut self, index: usize, byte: u8) -> bool {
        let news = self.bytes[index] != byte || !self.written[index];
        self.bytes[index] = byte;
        self.written[index] = true;
        news
    }

    pub(crate) fn fill(&mut self, byte: u8) {
        self.bytes = [byte; N];
        self.written = [true; N];
    }

    pub(crate) fn scramble(&mut self, cx: &mut Context) {
        self.bytes.fill_with(|| cx.rng.u8(..));
        self.written = [false; N];
    }

    /// Flips at least one bit of `mask`, a run of low bits, in every byte.
    pub(crate) fn corrupt(&mut self, cx: &mut Context, mask: u8) {
        for byte in &mut self.bytes {
            *byte ^= cx.rng.u8(1..=mask);
        }
    }
}

impl<const N: usize> std::ops::Deref for Ram<N> {
    type Target = [u8; N];

    fn deref(&self) -> &[u8; N] {
        &self.bytes
    }
}
