// SPDX-License-Identifier: GPL-2.0

//! Reading a device's node. Whatever is wrong with it fails probe with one line in the log.

use core::{
    fmt::Display,
    ops::RangeInclusive,
    str::FromStr, //
};
use kernel::{
    device::{
        property::FwNode,
        Bound,
        Device, //
    },
    prelude::*, //
};
use lcd_abstractions::{
    Lookup,
    Probing,
    Scope, //
};
use lcd_portable::config::{
    PropertyError,
    Spaced, //
};

/// The properties of a device that is being probed.
///
/// Getters return `None` for a property that is absent, and an error for one that is malformed.
#[derive(Clone, Copy)]
pub struct Properties<'bound> {
    pub(crate) probing: Probing<'bound>,
    node: Option<&'bound FwNode>,
}

impl<'bound> Properties<'bound> {
    /// Returns the properties of the scope's device.
    pub fn of(scope: &Scope<'bound>) -> Self {
        Self {
            probing: scope.probing(),
            node: scope.device().fwnode(),
        }
    }

    /// Returns the properties of a child of the device's node.
    pub fn of_child(self, node: &'bound FwNode) -> Self {
        Self {
            node: Some(node),
            ..self
        }
    }

    /// Returns the device.
    pub fn device(&self) -> &'bound Device<Bound> {
        self.probing.device()
    }

    /// Logs that a property is wrong or missing, and returns the error to fail probe with.
    pub fn reject(&self, name: &CStr, expected: &dyn Display) -> Error {
        dev_err!(
            self.device(),
            "property {name}: expected {}\n",
            format_args!("{expected}")
        );
        EINVAL
    }

    /// Passes on the outcome of a check in the portable code, and logs a failure.
    pub fn check<T>(&self, result: Result<T, PropertyError>) -> Result<T> {
        result.map_err(|error| {
            dev_err!(self.device(), "{}\n", format_args!("{error}"));
            EINVAL
        })
    }

    /// Passes on the outcome of looking up what a property refers to, and explains a failure.
    pub fn provider<T>(
        &self,
        name: &CStr,
        expected: &str,
        result: Result<T, impl Into<Lookup>>,
    ) -> Result<T> {
        result.map_err(|failure| self.explain(name, expected, failure.into()))
    }

    fn explain(&self, name: &CStr, expected: &str, failure: Lookup) -> Error {
        let error = match failure {
            Lookup::Failed(error) => error,
            Lookup::KernelLacks(option) => {
                dev_err!(
                    self.device(),
                    "property {name}: this kernel lacks {option}\n"
                );
                return EOPNOTSUPP;
            }
        };
        match error {
            EPROBE_DEFER => self.probing.explain_deferral(fmt!("waiting for {name}")),
            ENOMEM => {}
            _ => drop(self.reject(name, &format_args!("{expected} ({error:?})"))),
        }
        error
    }

    /// Returns whether the node has the property.
    pub fn has(&self, name: &CStr) -> bool {
        self.node.is_some_and(|node| node.property_present(name))
    }

    /// Fails if the node has a property that does not apply. `unless` says when it would.
    pub fn forbid(&self, name: &CStr, unless: &str) -> Result {
        if self.has(name) {
            return Err(self.reject(name, &format_args!("only {unless}")));
        }
        Ok(())
    }

    /// Returns the raw value. The typed getters of `kernel` take a value that is too long, and log
    /// lines of their own.
    fn bytes(&self, name: &CStr) -> Result<Option<KVec<u8>>> {
        let Some(node) = self.node.filter(|_| self.has(name)) else {
            return Ok(None);
        };
        match node.property_count_elem::<u8>(name) {
            Ok(0) | Err(_) => Ok(Some(KVec::new())),
            Ok(length) => Ok(node.property_read_array_vec(name, length)?.optional()),
        }
    }

    /// Reads a property with `parse`, which returns `None` for a malformed value.
    fn read<T>(
        &self,
        name: &CStr,
        expected: &dyn Display,
        parse: impl FnOnce(&[u8]) -> Option<T>,
    ) -> Result<Option<T>> {
        self.bytes(name)?
            .map(|bytes| parse(&bytes).ok_or_else(|| self.reject(name, expected)))
            .transpose()
    }

    /// Reads a property that is true by being there.
    pub fn flag(&self, name: &CStr) -> Result<bool> {
        let expected = "no value: it is true by being there";
        let flag = self.read(name, &expected, |bytes| bytes.is_empty().then_some(()))?;
        Ok(flag.is_some())
    }

    /// Reads a list of cells, and hands it to `parse`.
    pub fn cells<T>(
        &self,
        name: &CStr,
        expected: &dyn Display,
        parse: impl FnOnce(&[u32]) -> Option<T>,
    ) -> Result<Option<T>> {
        const MOST_CELLS: usize = 32;
        self.read(name, expected, |bytes| {
            let mut cells = [0; MOST_CELLS];
            let cells = cells.get_mut(..bytes.len().div_ceil(4))?;
            for (cell, bytes) in cells.iter_mut().zip(bytes.chunks(4)) {
                *cell = u32::from_be_bytes(bytes.try_into().ok()?);
            }
            parse(cells)
        })
    }

    /// Reads exactly `N` cells.
    pub fn array<const N: usize>(&self, name: &CStr, expected: &str) -> Result<Option<[u32; N]>> {
        self.cells(name, &expected, |cells| cells.try_into().ok())
    }

    /// Reads one cell, whose range is checked elsewhere.
    pub fn cell(&self, name: &CStr) -> Result<Option<u32>> {
        Ok(self.array(name, "one 32-bit cell")?.map(|[cell]| cell))
    }

    /// Reads one cell that must be in `range`.
    pub fn number<T>(&self, name: &CStr, range: RangeInclusive<T>) -> Result<Option<T>>
    where
        T: Display + PartialOrd + TryFrom<u32>,
    {
        self.cells(
            name,
            &format_args!("a number from {} to {}", range.start(), range.end()),
            |cells| match *cells {
                [cell] => T::try_from(cell).ok().filter(|value| range.contains(value)),
                _ => None,
            },
        )
    }

    /// Reads a cell that is 0 or 1. Unlike a flag, it can override a default either way.
    pub fn switch(&self, name: &CStr) -> Result<Option<bool>> {
        Ok(self.number(name, 0..=1u8)?.map(|value| value == 1))
    }

    /// Reads a list of strings, and hands it to `parse`.
    pub fn strings<T>(
        &self,
        name: &CStr,
        expected: &dyn Display,
        parse: impl FnOnce(core::str::Split<'_, char>) -> Option<T>,
    ) -> Result<Option<T>> {
        self.read(name, expected, |bytes| {
            let list = core::str::from_utf8(bytes).ok()?.strip_suffix('\0')?;
            parse(list.split('\0'))
        })
    }

    /// Reads one string, and hands it to `parse`.
    pub fn string<T>(
        &self,
        name: &CStr,
        expected: &dyn Display,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        self.read(name, expected, |bytes| {
            parse(CStr::from_bytes_with_nul(bytes).ok()?.to_str().ok()?)
        })
    }

    /// Reads one string that must be one of `words`.
    pub fn keyword<T: Display + FromStr>(&self, name: &CStr, words: &[T]) -> Result<Option<T>> {
        let expected = Spaced(words.iter());
        self.string(name, &format_args!("one of: {expected}"), |word| {
            word.parse().ok()
        })
    }

    /// Insists on a property that one of the getters has looked for.
    pub fn require<T>(&self, name: &CStr, expected: &str, value: Option<T>) -> Result<T> {
        value.ok_or_else(|| self.reject(name, &expected))
    }
}
