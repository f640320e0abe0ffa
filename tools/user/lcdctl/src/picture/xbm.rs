// SPDX-License-Identifier: GPL-2.0

//! XBM: a bitmap as C source, with a width, a height and an array. A set bit is black, the lowest
//! bit is on the left, and each row starts a new value.

use super::limits;
use anyhow::{ensure, Context, Result};
use image::{Rgba, RgbaImage};

/// Returns the first bitmap, or nothing if the text does not look like one.
pub fn decode(text: &str) -> Result<Option<RgbaImage>> {
    let tokens = Vec::from_iter(tokens(text));
    let Some(open) = tokens.windows(2).position(|it| it == ["=", "{"]) else {
        return Ok(None);
    };
    let (head, body) = (&tokens[..open], &tokens[open + 2..]);
    let start = head.iter().rposition(|&it| it == ";" || it == "#");
    let declaration = &head[start.unwrap_or(0)..];
    let Some(name) = declaration.windows(2).find(|it| it[1] == "[") else {
        return Ok(None);
    };
    let stem = name[0].strip_suffix("bits").unwrap_or(name[0]);
    let (width, height) = (length(head, stem, "width")?, length(head, stem, "height")?);
    limits::check((width, height))?;

    // X10 has values of 16 bits.
    let is_wide = declaration
        .iter()
        .any(|&it| it == "short" || it == "uint16_t");
    let bits = if is_wide { 16 } else { 8 };
    let close = body.iter().position(|&it| it == "}");
    let body = &body[..close.context("its XBM array has no end")?];
    let values = body.iter().filter(|&&it| it != ",").map(|token| {
        let value = number(token).filter(|value| value >> bits == 0);
        value.with_context(|| {
            format!(
                "`{}` in its XBM array is not a number of {bits} bits",
                token.escape_debug()
            )
        })
    });
    let values = values.collect::<Result<Vec<_>>>()?;
    let pitch = width.div_ceil(bits);
    let (found, needed) = (values.len(), (pitch * height) as usize);
    ensure!(
        found == needed,
        "its XBM array has {found} values, and {width}x{height} takes {needed}"
    );

    Ok(Some(RgbaImage::from_fn(width, height, |x, y| {
        let is_set = (values[(y * pitch + x / bits) as usize] >> (x % bits)) & 1 == 1;
        let level = if is_set { 0 } else { u8::MAX };
        Rgba([level, level, level, u8::MAX])
    })))
}

/// Returns the words and the single signs, without the comments.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || loop {
        rest = rest.trim_start();
        if let Some(comment) = rest.strip_prefix("/*") {
            rest = comment.split_once("*/")?.1;
        } else if let Some(comment) = rest.strip_prefix("//") {
            rest = comment.split_once(['\n', '\r'])?.1;
        } else {
            let word = rest.find(|it: char| !it.is_alphanumeric() && it != '_');
            let end = word
                .unwrap_or(rest.len())
                .max(rest.chars().next()?.len_utf8());
            let token;
            (token, rest) = rest.split_at(end);
            return Some(token);
        }
    })
}

/// Finds the macro or constant that is named after the array, or else the last one for this side.
fn length(head: &[&str], stem: &str, side: &str) -> Result<u32> {
    let own = format!("{}_{side}", stem.trim_end_matches('_'));
    let definitions = head.iter().enumerate().filter_map(|(at, name)| {
        let is_side = name.to_ascii_lowercase().ends_with(side);
        let mut rest = head[at + 1..].iter();
        let value = is_side.then(|| rest.find(|&&it| it != "=" && it != "("))??;
        Some((name.eq_ignore_ascii_case(&own), number(value)?))
    });
    let best = definitions.max_by_key(|&(is_own, _)| is_own);
    let (_, value) =
        best.with_context(|| format!("as XBM, it needs a line `#define {own} NUMBER`"))?;
    Ok(value)
}

/// Reads a number as C or Arduino writes it.
fn number(token: &str) -> Option<u32> {
    let token = token.trim_end_matches(['u', 'U']);
    let (prefix, radix) = match token.as_bytes() {
        [b'0', b'x' | b'X', ..] => (2, 16),
        [b'0', b'b' | b'B', ..] => (2, 2),
        [b'B', ..] => (1, 2),
        [b'0', ..] => (0, 8),
        _ => (0, 10),
    };
    u32::from_str_radix(&token[prefix..], radix).ok()
}
