// SPDX-License-Identifier: GPL-2.0

//! `page` names this type. It has no values, so the code that takes one can never run.

use crate::prelude::*;

pub enum UserSliceReader {}

impl UserSliceReader {
    pub fn read_raw(&mut self, _: &mut [core::mem::MaybeUninit<u8>]) -> Result {
        match *self {}
    }
}
