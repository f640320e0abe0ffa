// SPDX-License-Identifier: GPL-2.0

//! The wanted picture beside a shadow of the controller's RAM, and the cheapest way from one to the other.

use core::ops::{
    DerefMut,
    Range, //
};

use super::{
    dirty::Dirty,
    plan::Gaps,
    scroll, //
};
use crate::{
    config::PropertyError,
    frame::{
        span,
        Frame,
        LINES,
        MAX_COLUMNS,
        PAGE_ROWS, //
    }, //
};

/// Returns the length of the [`Memory`] for glass whose right edge is `columns` into RAM.
pub(crate) fn memory_words(columns: usize) -> usize {
    2 * columns.min(MAX_COLUMNS)
}

/// An update that costs no more than this is sent without looking for a scroll.
const SMALL_UPDATE: u32 = 64;

/// A vector of `Config::memory_words` words, in which a controller keeps its pictures.
///
/// The caller allocates it, which keeps the controller small enough for a kernel stack.
pub trait Memory: DerefMut<Target = [u64]> {}

impl<T: DerefMut<Target = [u64]>> Memory for T {}

/// Which start lines may be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scrolling {
    Rows,
    Pages,
    /// Only start line 0 may be used.
    Never,
}

/// Where the glass is in RAM. Its parts have been checked against each other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    /// The columns of RAM.
    pub(crate) columns: usize,
    /// The one at the left edge of the glass.
    pub(crate) first_column: usize,
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// The scan line on the top row.
    pub(crate) row_offset: u32,
    /// Whether the rows of each page are wired in reverse.
    pub(crate) top_row_d7: bool,
    pub(crate) scrolling: Scrolling,
}

impl Placement {
    /// Returns the column after the right edge of the glass.
    fn end(&self) -> usize {
        self.first_column + self.width
    }

    /// Returns the line that the top row shows until the picture scrolls.
    fn home(&self) -> u32 {
        match self.scrolling {
            Scrolling::Never => self.row_offset,
            _ => 0,
        }
    }

    /// Puts a column of the picture in the order in which its rows are scanned.
    #[inline]
    fn scan_order(&self, rows: u64) -> u64 {
        match self.top_row_d7 {
            true => rows.reverse_bits().swap_bytes(),
            false => rows,
        }
    }
}

/// What has to be sent, now that the shadow has been brought up to date.
pub(crate) struct Update {
    pub(crate) dirty: Dirty,
    /// Whether the start line has moved. It is sent first.
    pub(crate) scrolled: bool,
}

impl Update {
    /// After a scroll the new rows show old dots until they are written, so each of their pages
    /// goes out in one piece. That also bounds a console's new line at two transfers.
    pub(crate) fn gaps(&self) -> Gaps {
        if self.scrolled {
            Gaps::Bridged
        } else {
            Gaps::Weighed
        }
    }
}

/// The picture that is wanted, and a shadow of the controller's RAM.
///
/// Columns beside the glass are kept clear, and those to its right are not stored: so 128 columns
/// fit in 2 KiB. Lines that are not on the glass hold whatever was last there, and are put right
/// when they scroll into view.
pub(crate) struct Ram<M> {
    /// The dots to drive in each column, top row first; then the shadow.
    memory: M,
    placement: Placement,
    /// The bits of a wanted column that are on the glass.
    visible: u64,
    /// The line of RAM that the top row shows.
    top: u32,
    drives_light: bool,
    has_frame: bool,
    /// The columns of RAM in which the wanted picture may differ from the shadow.
    touched: Range<usize>,
    /// Whether the chip's RAM may differ from the shadow anywhere, as after a reset or a bus error.
    stale: bool,
}

impl<M: Memory> Ram<M> {
    pub(crate) fn new(mut memory: M, placement: Placement) -> Result<Self, PropertyError> {
        if memory.len() < memory_words(placement.end()) {
            let expected = "glass that fits in the driver's memory";
            return Err(PropertyError::new("display-width-pixels", expected));
        }
        memory.fill(0);
        Ok(Self {
            memory,
            placement,
            visible: placement.scan_order(u64::MAX >> (LINES as usize - placement.height)),
            top: placement.home(),
            drives_light: false,
            has_frame: false,
            touched: 0..0,
            stale: true,
        })
    }

    pub(crate) fn placement(&self) -> &Placement {
        &self.placement
    }

    /// Returns the value for the start-line register.
    pub(crate) fn start_line(&self) -> u8 {
        (self.top.wrapping_sub(self.placement.row_offset) % LINES) as u8
    }

    /// Returns the shadow's columns. Any that follow them in RAM are clear.
    pub(crate) fn shadow(&self) -> &[u64] {
        let columns = self.placement.end();
        self.memory.get(columns..2 * columns).unwrap_or_default()
    }

    /// Makes the next update send everything. The start line changes too.
    pub(crate) fn forget(&mut self) {
        self.stale = true;
        self.top = self.placement.home();
    }

    /// Asks for a picture, or for no driven dot at all.
    pub(crate) fn set_frame(&mut self, frame: Option<&Frame>) {
        self.has_frame = frame.is_some();
        match frame {
            Some(frame) => self.amend_frame(frame, 0..self.placement.width),
            None => self.touch(0..self.placement.width).fill(0),
        }
    }

    /// Takes some columns of a picture, of which the others are as they were.
    pub(crate) fn amend_frame(&mut self, frame: &Frame, columns: Range<usize>) {
        let (placement, visible) = (self.placement, self.visible);
        let flip = if self.drives_light { visible } else { 0 };
        let first = columns.start;
        for (column, x) in self.touch(columns).iter_mut().zip(first..MAX_COLUMNS) {
            let dark = u64::from_le_bytes(core::array::from_fn(|page| frame.pages[page][x]));
            *column = (placement.scan_order(dark) & visible) ^ flip;
        }
    }

    /// Says whether the dots to drive are those of light pixels.
    pub(crate) fn set_drives_light(&mut self, drives_light: bool) {
        let changed = core::mem::replace(&mut self.drives_light, drives_light) != drives_light;
        if changed && self.has_frame {
            let visible = self.visible;
            let columns = self.touch(0..self.placement.width);
            columns.iter_mut().for_each(|column| *column ^= visible);
        }
    }

    /// Returns some of the glass's wanted columns, and notes that they may change.
    fn touch(&mut self, columns: Range<usize>) -> &mut [u64] {
        let in_ram = |column: usize| self.placement.first_column + column.min(self.placement.width);
        let columns = in_ram(columns.start)..in_ram(columns.end);
        self.touched = span(self.touched.clone(), columns.clone());
        self.memory.get_mut(columns).unwrap_or_default()
    }

    /// Brings the shadow to the wanted picture in the way that `cost` finds cheapest.
    ///
    /// `whole_frame` is the cost of the glass with an address for each page. The caller sends
    /// the result, or else calls [`Ram::forget`].
    pub(crate) fn update(
        &mut self,
        cost: &dyn Fn(&Update) -> u32,
        whole_frame: u32,
    ) -> Option<Update> {
        let mut columns = core::mem::take(&mut self.touched);
        let (top, update) = if core::mem::take(&mut self.stale) {
            columns = 0..self.placement.end();
            let update = Update {
                dirty: Dirty::all(self.placement.columns),
                scrolled: false,
            };
            (self.top, update)
        } else if columns.is_empty() {
            return None;
        } else {
            self.cheapest(&columns, cost, whole_frame)
        };
        if core::mem::replace(&mut self.top, top) != top {
            columns = 0..self.placement.end();
        }
        let (wanted, shadow) = self.memory.split_at_mut_checked(self.placement.end())?;
        let hidden = !self.visible.rotate_left(top);
        for (held, wanted) in
            (shadow.get_mut(columns.clone())?.iter_mut()).zip(wanted.get(columns)?)
        {
            *held = (*held & hidden) | wanted.rotate_left(top);
        }
        Some(update)
    }

    fn cheapest(
        &self,
        touched: &Range<usize>,
        cost: &dyn Fn(&Update) -> u32,
        whole_frame: u32,
    ) -> (u32, Update) {
        let (wanted, shadow) = (&*self.memory, self.shadow());
        let consider = |top: u32| {
            let scrolled = top != self.top;
            // Scrolling moves every column, whether or not it has been touched.
            let columns = if scrolled {
                0..MAX_COLUMNS
            } else {
                touched.clone()
            };
            let update = Update {
                dirty: Dirty::compare(wanted, shadow, columns, self.visible, top),
                scrolled,
            };
            (cost(&update), top, update)
        };
        let mut best = consider(self.top);
        let step = match self.placement.scrolling {
            _ if best.0 <= SMALL_UPDATE => return (best.1, best.2),
            Scrolling::Never => return (best.1, best.2),
            Scrolling::Rows => 1,
            Scrolling::Pages => PAGE_ROWS,
        };
        let sample = scroll::Sample::take(wanted, shadow, &best.2.dirty, self.visible);
        for top in sample.promising(self.top, step) {
            let other = consider(top);
            if other.0 < best.0 {
                best = other;
            }
        }
        // After scrolling by part of a page, each line of text lies in two pages of RAM and costs
        // double. So a redraw moves the picture's top back to line 0 of RAM, if that adds at most a
        // sixteenth to its cost and is no dearer than a whole frame.
        if best.1 % PAGE_ROWS as u32 != 0 {
            let home = consider(0);
            if home.0.saturating_sub(best.0) <= best.0 / 16 && home.0 <= whole_frame {
                best = home;
            }
        }
        (best.1, best.2)
    }
}
