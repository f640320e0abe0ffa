// SPDX-License-Identifier: GPL-2.0

//! SVG, without its text and images.

use super::limits;
use crate::output::Size;
use anyhow::{ensure, Context, Result};
use image::RgbaImage;
use resvg::{
    tiny_skia::{Pixmap, Transform},
    usvg::{
        self,
        roxmltree::{Document, ParsingOptions},
        ImageHrefResolver, Options, Tree,
    },
};
use rustix::process::Resource;

/// Unpacks an SVGZ file.
pub fn unpack(bytes: &[u8]) -> Result<Vec<u8>> {
    Ok(usvg::decompress_svgz(bytes)?)
}

/// Draws at the size that `fit` makes of the picture's own width and height.
pub fn render(text: &str, fit: impl FnOnce(f64, f64) -> Size) -> Result<RgbaImage> {
    limits::impose(Resource::Cpu, limits::MOST_SVG_SECONDS)?;
    // Illustrator declares entities. The parser fetches no outside ones.
    let syntax = ParsingOptions {
        allow_dtd: true,
        ..Default::default()
    };
    let document = Document::parse_with_options(text, syntax).context("it is not valid SVG")?;
    let root = document.root_element().tag_name().name();
    ensure!(root == "svg", "it is not SVG: it starts with <{root}>");

    let options = Options {
        // The default opens any file that the picture names.
        image_href_resolver: ImageHrefResolver {
            resolve_data: Box::new(|_, _, _| None),
            resolve_string: Box::new(|_, _| None),
        },
        ..Options::default()
    };
    let tree = Tree::from_xmltree(&document, &options)?;
    let own = tree.size();
    let (width, height) = fit(own.width().into(), own.height().into());
    let scale = Transform::from_scale(width as f32 / own.width(), height as f32 / own.height());
    let mut pixmap = Pixmap::new(width, height).context("the panel has no pixels")?;
    resvg::render(&tree, scale, &mut pixmap.as_mut());

    let has = |name| (document.descendants()).any(|node| node.tag_name().name() == name);
    if has("text") || has("flowRoot") {
        eprintln!("The SVG's text is left out. Convert it to paths, or save the picture as PNG.");
    }
    if has("image") || has("feImage") {
        eprintln!("The images in the SVG are left out. Save the picture as PNG.");
    }
    RgbaImage::from_raw(width, height, pixmap.take_demultiplied()).context("it has no pixels")
}
