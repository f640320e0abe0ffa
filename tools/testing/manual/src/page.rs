// SPDX-License-Identifier: GPL-2.0

//! The Markdown pages, taken apart.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};
use std::sync::LazyLock;

/// The README, or a page of `Documentation`.
#[derive(Default)]
pub struct Page {
    /// From the top of the checkout.
    pub path: String,
    pub text: String,
    pub blocks: Vec<Block>,
    /// What stands between backticks.
    pub spans: Vec<String>,
    /// The targets of its links and images.
    pub links: Vec<String>,
    /// The anchors of its headings, as GitHub makes them.
    pub anchors: Vec<String>,
}

/// A code block.
pub struct Block {
    /// Empty if it names none.
    pub language: String,
    pub text: String,
}

static PAGES: LazyLock<Vec<Page>> = LazyLock::new(|| {
    let readme = crate::checkout("README.md")
        .exists()
        .then(|| "README.md".into());
    let paths = readme
        .into_iter()
        .chain(crate::files("Documentation", ".md"));
    paths.map(Page::read).collect()
});

pub fn pages() -> &'static [Page] {
    &PAGES
}

/// The page with this [`Page::name`]. Of the two called `README`, it is the one at the top.
pub fn page(name: &str) -> &'static Page {
    let found = pages().iter().find(|page| page.name() == name);
    found.unwrap_or_else(|| panic!("there is no page {name}"))
}

/// The text of all blocks in a language, of which there must be some, with their pages.
pub fn blocks(language: &str) -> Vec<(&'static Page, &'static str)> {
    let all = (pages().iter()).flat_map(|page| page.blocks.iter().map(move |block| (page, block)));
    let found: Vec<_> = all
        .filter(|(_, block)| block.language == language)
        .map(|(page, block)| (page, block.text.as_str()))
        .collect();
    assert!(!found.is_empty(), "the manual has no {language} block");
    found
}

impl Page {
    fn read(path: String) -> Self {
        let text = crate::read(&path);
        let mut page = Self::default();
        // The text since the last heading or block began.
        let mut words = String::new();
        for event in Parser::new_ext(&text, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::Heading { .. }) => words.clear(),
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&words)),
                Event::Start(Tag::CodeBlock(kind)) => {
                    words.clear();
                    let language = match kind {
                        CodeBlockKind::Fenced(language) => language.into_string(),
                        CodeBlockKind::Indented => String::new(),
                    };
                    let text = String::new();
                    page.blocks.push(Block { language, text });
                }
                Event::End(TagEnd::CodeBlock) => {
                    page.blocks.last_mut().unwrap().text = words.clone();
                }
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Text(text) => words += &text,
                Event::Code(code) => {
                    words += &code;
                    page.spans.push(code.into_string());
                }
                _ => {}
            }
        }
        Self { path, text, ..page }
    }

    /// The file's name without `.md`.
    pub fn name(&self) -> &str {
        let file = self.path.rsplit('/').next().unwrap();
        file.trim_end_matches(".md")
    }

    /// The overlay of the module that the page's examples are about, unless they show another.
    pub fn overlay(&self) -> &'static str {
        match self.name() {
            "ssd1805" => "pe12864lrf",
            "nt7108" => "ge-g12864a",
            "st7066u" | "text-device" => "rc1602b",
            "st7272a" => "rfc350x",
            _ => "rx12864a1",
        }
    }
}

fn anchor(heading: &str) -> String {
    let is_kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
    let kept: String = heading.to_lowercase().chars().filter(is_kept).collect();
    kept.replace(' ', "-")
}
