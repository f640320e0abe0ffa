// SPDX-License-Identifier: GPL-2.0

//! Reads and rewrites the panels' lines, in whichever files the system has them.

use super::{
    config_txt, copies,
    entry::{self, Entry},
    files::Files,
    loader::Boot,
    model::Applies,
    text::{self, Edit, Edits, Line},
    uenv,
};
use anyhow::Result;
use lcd_overlay::{
    board::Flavour,
    modules::Module,
    setup::{Setup, Shipped},
};

/// A boot file and all that it includes.
struct Document<'a> {
    boot: &'a Boot,
    path: &'a str,
    lines: Vec<Line>,
    entries: Vec<Entry>,
}

fn is_same(a: &Line, b: &Line) -> bool {
    (&a.file, a.index) == (&b.file, b.index)
}

impl<'a> Document<'a> {
    fn read(boot: &'a Boot, files: &Files, path: &'a str) -> Result<Self> {
        let (lines, entries): (_, fn(&[Line]) -> _) = match boot.flavour {
            Flavour::BeagleBone => (text::read(files, path)?, uenv::entries),
            _ => (
                config_txt::read(files, boot.partition, path, &boot.model)?,
                config_txt::entries,
            ),
        };
        Ok(Self {
            boot,
            path,
            entries: entries(&lines),
            lines,
        })
    }

    fn is_pi(&self) -> bool {
        self.boot.flavour != Flavour::BeagleBone
    }

    /// Whether lcdctl wrote this line. Any other that is found in the block is kept.
    fn is_own(&self, line: &Line) -> bool {
        let mut of_panels = self.entries.iter().flat_map(|entry| &entry.lines);
        let is_shared = if self.is_pi() {
            config_txt::is_shared
        } else {
            uenv::is_shared
        };
        line.is_in_block
            && (line.is_marker()
                || entry::is_note(line)
                || is_shared(line)
                || of_panels.any(|it| is_same(it, line)) && config_txt::remainder(line).is_none())
    }

    fn needs(&self, others: &[Line], setups: &[&Setup]) -> Result<Vec<String>> {
        match self.boot.flavour {
            Flavour::BeagleBone => Ok(uenv::needs(others, setups)),
            flavour => config_txt::needs(others, setups, flavour),
        }
    }

    /// The block's lines for these panels. `others` are the lines that stay beside it.
    fn block(&self, others: &[Line], setups: &[&Setup]) -> Result<Vec<String>> {
        let has_sections = self.is_pi() && !setups.is_empty();
        let mut lines = Vec::from_iter(has_sections.then(|| config_txt::ALL.into()));
        lines.extend(self.needs(others, setups)?);
        for (index, setup) in setups.iter().enumerate() {
            lines.extend(entry::notes(setup, self.boot.flavour));
            match self.boot.flavour {
                Flavour::BeagleBone => lines.push(uenv::load(others, setup, index)?),
                flavour => lines.extend(config_txt::load(setup, flavour)),
            }
        }
        Ok(lines)
    }

    /// Whether the user's own lines do all that lcdctl's would.
    fn has_by_hand(&self, setup: &Setup) -> Result<bool> {
        let entries = Vec::from_iter(self.entries.iter().filter(|it| it.is_for(setup.module)));
        let fits = |entry: &&Entry| {
            entry.applies == Applies::Yes
                && entry.setup.settings == setup.settings
                && entry.overlay == entry::overlay_name(setup, self.boot.flavour)
        };
        Ok(entries.iter().all(|it| it.is_by_hand())
            && entries.iter().any(fits)
            && self.needs(&self.lines, &[setup])?.is_empty())
    }

    /// Whether the user's lines after this `[all]` would come under another section without it.
    fn is_relied_on(&self, line: &Line) -> bool {
        let after = self
            .lines
            .iter()
            .skip_while(|it| !is_same(it, line))
            .skip(1);
        let mut after = after.filter(|it| !self.is_own(it) && !it.content().is_empty());
        line.text == config_txt::ALL
            && line.is_filtered
            && after
                .next()
                .is_some_and(|it| it.content() != config_txt::ALL)
    }

    /// Takes out the entries that `goes` accepts, and puts `new` in the block.
    fn rewrite(
        &self,
        files: &mut Files,
        goes: &dyn Fn(&Entry) -> bool,
        mut new: Option<&Setup>,
    ) -> Result<()> {
        let mut setups = Vec::new();
        for entry in self.entries.iter().filter(|it| !it.is_by_hand()) {
            setups.extend(if goes(entry) {
                new.take()
            } else {
                Some(&entry.setup)
            });
        }
        setups.extend(new);

        let rewritten = self
            .entries
            .iter()
            .filter(|it| goes(it) || !it.is_by_hand());
        let mut displaced = Vec::from_iter(rewritten.flat_map(|entry| &entry.lines));
        displaced.retain(|line| !self.is_own(line) && !entry::is_note(line));
        let (own, mut others): (Vec<_>, Vec<_>) =
            self.lines.iter().cloned().partition(|it| self.is_own(it));
        others.retain(|line| !displaced.iter().any(|it| is_same(it, line)));
        let block = self.block(&others, &setups)?;
        let old_block = own.iter().filter(|it| !it.is_marker()).map(|it| &it.text);
        // A later line can undo one of the block's, which must then move to the end.
        let holds = |entry: &Entry| entry.is_by_hand() || entry.applies == Applies::Yes;
        if displaced.is_empty() && self.entries.iter().all(holds) && old_block.eq(&block) {
            return Ok(());
        }

        let own = own.iter().filter(|line| !self.is_relied_on(line));
        let displaced = displaced
            .into_iter()
            .map(|it| (it, Edit::CommentOut(config_txt::remainder(it))));
        let mut edits = Edits::new();
        for (line, edit) in own.map(|it| (it, Edit::Delete)).chain(displaced) {
            (edits.entry(line.file.clone()).or_default()).insert(line.index, edit);
        }
        for (path, edits) in &edits {
            text::edit(files, path, edits)?;
        }
        if !block.is_empty() {
            // U-Boot may take a CR as part of a value, and always understands a plain LF.
            text::append(files, self.path, &block, self.is_pi())?;
        }
        Ok(())
    }
}

impl Boot {
    /// The lines that the boot loader reads.
    pub fn lines(&self, files: &Files) -> Result<Vec<Line>> {
        let path = self.documents.last().map_or("", String::as_str);
        Ok(Document::read(self, files, path)?.lines)
    }

    /// The panels that are or may be switched on, the surest first.
    pub fn entries(&self, files: &Files) -> Result<Vec<Entry>> {
        let mut found: Vec<Entry> = Vec::new();
        for path in &self.documents {
            let mut entries = Document::read(self, files, path)?.entries;
            entries.retain(|entry| !found.iter().any(|it| it.is_for(entry.setup.module)));
            found.extend(entries);
        }
        found.sort_by_key(|entry| std::cmp::Reverse(entry.applies));
        Ok(found)
    }

    /// Writes a panel's lines, and puts its overlay in place. Returns that overlay's path if the
    /// user has one of their own there.
    pub fn switch_on(
        &self,
        files: &mut Files,
        shipped: &Shipped,
        setup: &Setup,
    ) -> Result<Option<String>> {
        self.change(files, &|entry| entry.is_for(setup.module), Some(setup))?;
        let (path, blob) = self.overlay(shipped, setup)?;
        Ok((!copies::place(files, &path, blob)?).then_some(path))
    }

    pub fn switch_off(&self, files: &mut Files, module: &Module) -> Result<()> {
        self.change(files, &|entry| entry.is_for(module), None)
    }

    /// Takes out all that lcdctl wrote, and leaves the user's own lines.
    pub fn clear(&self, files: &mut Files) -> Result<()> {
        self.change(files, &|entry| !entry.is_by_hand(), None)
    }

    /// The path and the contents of the overlay that a setup loads.
    pub fn overlay(&self, shipped: &Shipped, setup: &Setup) -> Result<(String, Vec<u8>)> {
        let blob = match entry::is_made(setup, self.flavour) {
            true => shipped.build(setup)?.to_blob(),
            false => shipped.blob(&setup.overlay())?,
        };
        Ok((self.path(&entry::overlay_name(setup, self.flavour)), blob))
    }

    fn change(
        &self,
        files: &mut Files,
        goes: &dyn Fn(&Entry) -> bool,
        new: Option<&Setup>,
    ) -> Result<()> {
        for entry in self.entries(files)?.iter().filter(|it| goes(it)) {
            let is_reused =
                new.is_some_and(|it| entry::overlay_name(it, self.flavour) == entry.overlay);
            if entry::is_made_name(&entry.overlay) && !is_reused {
                copies::remove(files, &self.path(&entry.overlay))?;
            }
        }
        for path in &self.documents {
            let document = Document::read(self, files, path)?;
            let is_needed = match new {
                Some(setup) => !document.has_by_hand(setup)?,
                None => document.entries.iter().any(goes),
            };
            if is_needed {
                document.rewrite(files, goes, new)?;
            }
        }
        Ok(())
    }
}
