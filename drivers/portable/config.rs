// SPDX-License-Identifier: GPL-2.0

//! What is wrong with a property or a setting, and the values that several controllers share.

use core::{
    fmt,
    num::IntErrorKind,
    str::FromStr, //
};

/// What a property should have held. It displays as the words that follow "expected".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    /// This description.
    Text(&'static str),
    /// A number from the first to the second.
    Range(u32, u32),
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Range(min, max) => write!(f, "a number from {min} to {max}"),
        }
    }
}

/// A property that is wrong or missing. It displays as `property NAME: expected ...`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PropertyError {
    /// The property's name in the device tree.
    pub name: &'static str,
    /// What it should have held.
    pub expected: Expected,
}

impl PropertyError {
    /// Says that `name` should have been as `expected` describes.
    pub const fn new(name: &'static str, expected: &'static str) -> Self {
        Self {
            name,
            expected: Expected::Text(expected),
        }
    }

    /// Says that `name` should have been a number from `min` to `max`.
    pub const fn range(name: &'static str, min: u32, max: u32) -> Self {
        Self {
            name,
            expected: Expected::Range(min, max),
        }
    }

    /// Passes on `value` if it is from `min` to `max`.
    pub fn check_range(name: &'static str, value: u32, min: u32, max: u32) -> Result<u32, Self> {
        Self::require_range(name, Some(value), min, max)
    }

    /// Passes on `value` if it is there, and from `min` to `max`.
    pub fn require_range(
        name: &'static str,
        value: Option<u32>,
        min: u32,
        max: u32,
    ) -> Result<u32, Self> {
        (value.filter(|value| (min..=max).contains(value))).ok_or(Self::range(name, min, max))
    }
}

impl fmt::Display for PropertyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "property {}: expected {}", self.name, self.expected)
    }
}

/// Why a run-time setting was refused. Nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SettingError {
    /// It is not a value of this setting: `EINVAL`.
    Invalid,
    /// It is a number, but too high or too low: `ERANGE`.
    OutOfRange,
}

/// Parses a number, with any white space around it. It is decimal unless it starts with `0x`: a
/// script that pads with zeroes does not mean octal.
pub fn parse_number(text: &str) -> Result<u32, SettingError> {
    let text = text.trim_ascii();
    let parsed = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) if !digits.starts_with(['+', '-']) => i32::from_str_radix(digits, 16),
        _ => text.parse(),
    };
    match parsed {
        Ok(number) => u32::try_from(number).map_err(|_| SettingError::OutOfRange),
        Err(error) => Err(match error.kind() {
            IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => SettingError::OutOfRange,
            _ => SettingError::Invalid,
        }),
    }
}

/// Returns whether `text` is one of `words`, in either case and with any white space around it.
pub(crate) fn is_one_of(text: &str, words: &[&str]) -> bool {
    (words.iter()).any(|word| text.trim_ascii().eq_ignore_ascii_case(word))
}

/// Defines an enum whose values are written as words, in properties and in sysfs alike. A value's
/// further words are only read.
macro_rules! keywords {
    (
        $(#[$meta:meta])*
        $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $word:literal $(| $other:literal)*,)+ }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($(#[$variant_meta])* $variant,)+
        }

        impl $name {
            /// Every value.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];
        }

        impl core::fmt::Display for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.write_str(match self {
                    $(Self::$variant => $word,)+
                })
            }
        }

        impl core::str::FromStr for $name {
            type Err = $crate::config::SettingError;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                $(if $crate::config::is_one_of(text, &[$word $(, $other)*]) {
                    return Ok(Self::$variant);
                })+
                Err($crate::config::SettingError::Invalid)
            }
        }
    };
}
pub(crate) use keywords;

keywords! {
    /// How a driven dot looks.
    #[derive(Default)]
    Polarity {
        /// Dark, on light glass.
        #[default]
        Positive = "positive",
        /// Bright, on dark glass.
        Negative = "negative",
    }
}

/// A setting that reads as 0 or 1, and also takes the kernel's words for those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switch(pub bool);

impl FromStr for Switch {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        if is_one_of(text, &["y", "yes", "on", "t", "true"]) {
            return Ok(Self(true));
        }
        if is_one_of(text, &["n", "no", "off", "f", "false"]) {
            return Ok(Self(false));
        }
        match parse_number(text)? {
            number @ 0..=1 => Ok(Self(number == 1)),
            _ => Err(SettingError::OutOfRange),
        }
    }
}

impl fmt::Display for Switch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        u8::from(self.0).fmt(f)
    }
}

/// Displays the items of an iterator with spaces between them.
pub struct Spaced<I>(pub I);

impl<I: Iterator<Item: fmt::Display> + Clone> fmt::Display for Spaced<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut gap = "";
        for item in self.0.clone() {
            write!(f, "{gap}{item}")?;
            gap = " ";
        }
        Ok(())
    }
}
