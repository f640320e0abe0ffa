// SPDX-License-Identifier: GPL-2.0

//! Links, paths, targets and quotations lead somewhere.

use crate::assert_none;
use lcd_manual::{
    blocks, checkout, files, page, pages, read,
    shell::{commands, place, Place},
    Page,
};

/// Each has a row in the table in `lib.rs`.
const LANGUAGES: [&str; 6] = ["sh", "dts", "ini", "rust", "udev", "text"];

/// Asks `is_good` about each item that `items` finds on each page.
#[track_caller]
fn check(items: impl Fn(&Page) -> Vec<String>, is_good: impl Fn(&Page, &str) -> bool) {
    let mut verdicts = Vec::new();
    for page in pages() {
        let verdict = |item| (!is_good(page, item)).then(|| format!("{}: `{item}`", page.path));
        verdicts.extend(items(page).iter().map(String::as_str).map(verdict));
    }
    assert_none(verdicts);
}

/// The words of each piece of inline code, and of each command that could run in a checkout.
fn phrases(page: &Page) -> Vec<Vec<String>> {
    let mut commands = commands(page);
    commands.retain(|command| place(page, command) != Place::Elsewhere);
    let words = |text: &String| {
        let words = text.split_whitespace();
        words.map(|word| word.trim_matches('\'').into()).collect()
    };
    page.spans.iter().chain(&commands).map(words).collect()
}

/// The words that follow `word` in any phrase.
fn after(page: &Page, word: &str) -> Vec<String> {
    let phrases = phrases(page);
    let pairs = phrases.iter().flat_map(|words| words.windows(2));
    let pairs = pairs.filter(|pair| pair[0] == word);
    pairs.map(|pair| pair[1].clone()).collect()
}

/// The file and the anchor that a link leads to, unless it leaves the checkout.
fn target(page: &Page, link: &str) -> Option<(std::path::PathBuf, String)> {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let own = checkout(&page.path);
    let path = match file {
        "" => own,
        _ => own.with_file_name(file),
    };
    (!link.contains("://")).then(|| (path.canonicalize().unwrap_or(path), anchor.into()))
}

fn location(page: &Page) -> std::path::PathBuf {
    checkout(&page.path).canonicalize().unwrap()
}

#[test]
fn every_block_is_of_a_kind_that_is_checked() {
    check(
        |page| page.blocks.iter().map(|b| b.language.clone()).collect(),
        |page, language| LANGUAGES.contains(&language) || page.name() == "clients",
    );
}

#[test]
fn links_and_their_anchors_resolve() {
    check(
        |page| page.links.clone(),
        |page, link| match target(page, link) {
            None => true,
            Some((path, anchor)) if anchor.is_empty() => path.exists(),
            Some((path, anchor)) => {
                (pages().iter()).any(|to| location(to) == path && to.anchors.contains(&anchor))
            }
        },
    );
}

fn targets(page: &Page) -> Vec<(std::path::PathBuf, String)> {
    Vec::from_iter(page.links.iter().filter_map(|link| target(page, link)))
}

#[test]
fn the_readme_links_to_the_index_and_that_to_every_page() {
    let readme = page("README");
    let index = pages()
        .iter()
        .find(|it| it.path == "Documentation/README.md");
    let index = index.expect("the manual has an index");
    let verdict = |page: &Page| {
        let from = if page.path == index.path {
            readme
        } else {
            index
        };
        let is_linked = targets(from)
            .iter()
            .any(|(path, _)| *path == location(page));
        (!is_linked).then(|| format!("{} lacks {}", from.path, page.path))
    };
    let others = pages().iter().filter(|it| it.path != readme.path);
    assert_none(others.map(verdict));
}

#[test]
fn the_checklist_links_to_every_list_of_unconfirmed_facts() {
    let linked = targets(page("first-run"));
    let lists = |page: &Page| {
        let anchors = page.anchors.iter().filter(|a| a.contains("unconfirmed"));
        anchors.cloned().collect()
    };
    check(lists, |page, list| {
        linked.contains(&(location(page), list.into()))
    });
}

#[test]
fn make_targets_exist() {
    let makefile = read("Makefile");
    check(
        |page| after(page, "make"),
        // A variable may come in place of a target.
        |_, word| word.contains('=') || makefile.contains(&format!("\n{word}: ")),
    );
}

#[test]
fn paths_in_the_checkout_exist() {
    const TOPS: [&str; 7] = [
        ".ci/",
        "Documentation/",
        "build/overlays/",
        "drivers/",
        "dt-bindings/",
        "scripts/",
        "tools/",
    ];
    let paths = |page: &Page| {
        let mut words = phrases(page).concat();
        words.retain(|word| TOPS.iter().any(|top| word.starts_with(top)));
        words
    };
    check(paths, |_, path| {
        let source = path.replace("build/overlays/", "dt-bindings/overlays/");
        let source = source.replace("*.dtbo", "").replace(".dtbo", ".dtso");
        checkout(&source).exists()
    });
}

#[test]
fn filters_for_the_emulator_tests_select_some() {
    let sources = files("tools/testing/rig/tests/emulator", ".rs");
    let text = String::from_iter(sources.iter().map(|file| read(file)));
    check(
        |page| after(page, "emulator"),
        |_, filter| {
            let is_defined = |name| {
                [format!("mod {name};"), format!("fn {name}")]
                    .iter()
                    .any(|item| text.contains(item))
            };
            filter.split_terminator("::").all(is_defined)
        },
    );
}

#[test]
fn rust_blocks_quote_the_sources() {
    let squeezed = |text: &str| String::from_iter(text.split_whitespace());
    let sources = files("drivers", ".rs");
    let sources = String::from_iter(sources.iter().map(|file| squeezed(&read(file))));
    assert_none(blocks("rust").into_iter().map(|(page, text)| {
        (!sources.contains(&squeezed(text))).then(|| format!("{}:\n{text}", page.path))
    }));
}
