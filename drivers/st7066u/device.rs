// SPDX-License-Identifier: GPL-2.0

//! `/dev/lcd`: a parser for each opener, in front of one screen.

use kernel::{
    device::{
        Bound,
        Device, //
    },
    prelude::*,
    rbtree::RBTree,
    sync::Arc, //
};
use lcd_abstractions::{
    misc::{
        self,
        FileId,
        Sink,
        WriteMode, //
    },
    Scope, //
};
use lcd_portable::text::Parser;

use crate::backend::{
    Text,
    TextDisplay, //
};

/// The minor that Linux reserves for `/dev/lcd`.
const LCD_MINOR: u8 = 156;

struct TextDevice<'bound> {
    device: &'bound Device<Bound>,
    display: Arc<TextDisplay<'bound>>,
    parsers: RBTree<FileId, Parser>,
}

impl TextDevice<'_> {
    /// Says once why text may look wrong. It is no warning, because ROM codes are valid input.
    fn explain_stray_byte(device: &Device<Bound>, text: &mut Text<'_>) {
        if let Some(byte) = text.chip.screen_mut().take_stray_byte() {
            dev_info!(
                device,
                "byte {byte:#04x} is not UTF-8, so it is shown as a ROM code; \
                 for Windows-1252 or Latin-1 text, set encoding to cp1252\n"
            );
        }
    }
}

impl Sink for TextDevice<'_> {
    fn write(&mut self, file: FileId, chunk: &[u8], mode: WriteMode) -> Result {
        if self.parsers.get(&file).is_none() {
            (self.parsers).try_create_and_insert(file, Parser::new(), GFP_KERNEL)?;
        }
        let parser = self.parsers.get_mut(&file).ok_or(ENOMEM)?;
        let mut feed = |text: &mut Text<'_>| {
            text.chip.feed(parser, chunk);
            text.start_flash();
            Self::explain_stray_byte(self.device, text);
        };
        match mode {
            WriteMode::Blocking => self.display.with(feed),
            WriteMode::NonBlocking => misc::try_briefly(|| self.display.try_with(&mut feed))?,
        }
        Ok(())
    }

    fn flush(&mut self, mode: WriteMode) {
        match mode {
            WriteMode::Blocking => self.display.apply(|_| ()),
            WriteMode::NonBlocking => self.display.wake(),
        }
    }

    fn close(&mut self, file: FileId) {
        if let Some(mut parser) = self.parsers.remove(&file) {
            self.display.apply(|text| {
                text.chip.finish(&mut parser);
                Self::explain_stray_byte(self.device, text);
            });
        }
    }
}

pub(crate) fn register<'bound>(
    scope: &mut Scope<'bound>,
    display: Arc<TextDisplay<'bound>>,
) -> Result {
    let device = TextDevice {
        device: scope.device(),
        display,
        parsers: RBTree::new(),
    };
    misc::register(scope, c"lcd", LCD_MINOR, KBox::new(device, GFP_KERNEL)?)
}
