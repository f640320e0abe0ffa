// SPDX-License-Identifier: GPL-2.0

//! A module with its settings, and the overlay that they make.

use crate::{
    board::Flavour,
    modules::Module,
    overlay::Overlay,
    parameters,
    values::{self, Kind, Settings},
};
use anyhow::{anyhow, Context, Result};
use std::{fs, path::PathBuf};

#[derive(Clone)]
pub struct Setup {
    pub module: &'static Module,
    /// One of [`VARIANTS`](crate::modules::VARIANTS), or empty.
    pub variant: &'static str,
    pub settings: Settings,
}

impl Setup {
    /// The name of the shipped overlay that it starts from.
    pub fn overlay(&self) -> String {
        format!("{}{}", self.module.overlay, self.variant)
    }
}

/// The built overlays, in a directory that has one for each flavour.
pub struct Shipped {
    pub directory: PathBuf,
    pub flavour: Flavour,
}

impl Shipped {
    fn file(&self, flavour: Flavour, name: &str) -> PathBuf {
        (self.directory.join(flavour.name())).join(format!("{name}.dtbo"))
    }

    pub fn has(&self, name: &str) -> bool {
        self.file(self.flavour, name).is_file()
    }

    fn read(&self, flavour: Flavour, name: &str) -> Result<(Vec<u8>, Overlay)> {
        let file = self.file(flavour, name);
        let blob = fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
        let overlay = Overlay::from_blob(&blob);
        let damaged = || format!("{} is damaged; install again", file.display());
        Ok((blob, overlay.with_context(damaged)?))
    }

    pub fn blob(&self, name: &str) -> Result<Vec<u8>> {
        Ok(self.read(self.flavour, name)?.0)
    }

    /// The `rpi` overlay that defines a module's parameters.
    fn declared(&self, module: &Module) -> Result<Overlay> {
        // With 24 bits a Pi has no pin left for reset or the backlight, but a BeagleBone has.
        let name = match self.flavour {
            Flavour::BeagleBone => module.overlay.trim_end_matches("-24bit"),
            _ => module.overlay,
        };
        Ok(self.read(Flavour::Rpi, name)?.1)
    }

    /// Checks the settings, and gives each value its usual spelling.
    pub fn check(&self, setup: &mut Setup) -> Result<()> {
        let (declared, header) = (self.declared(setup.module)?, self.flavour.header());
        let names = parameters::names(&declared);
        let controller = controller(&declared).unwrap_or_default();
        for (name, value) in &mut setup.settings {
            let kind = match name.as_str() {
                "column_offset" => Some(Kind::Range(0, setup.module.spare_columns)),
                _ => values::kind(name, controller, header),
            };
            let kind = kind
                .filter(|_| names.contains(&name.as_str()))
                .with_context(|| {
                    let (module, names) = (setup.module.name, names.join(", "));
                    format!("{module} has no parameter {name}; it has {names}")
                })?;
            *value = (kind.check(value, header))
                .map_err(|expected| anyhow!("{name}={value}: expected {expected}"))?;
        }
        values::check_together(&setup.settings, controller)
    }

    /// The overlay with the module's compatible and the settings in it.
    pub fn build(&self, setup: &Setup) -> Result<Overlay> {
        let (_, original) = self.read(self.flavour, &setup.overlay())?;
        let (declared, header) = (self.declared(setup.module)?, self.flavour.header());
        let settings = setup.module.completed(&setup.settings, header);
        let mut overlay = parameters::apply(&original, &declared, header, &settings)?;
        let generic = controller(&original).context("the overlay has no panel")?;
        if let Some(lcd) = overlay.labelled_mut("lcd") {
            let mut compatibles = vec![setup.module.compatible, generic];
            compatibles.dedup();
            lcd.set_text("compatible", &compatibles.join("\0"));
        }
        Ok(overlay)
    }
}

fn controller(overlay: &Overlay) -> Option<&str> {
    overlay.labelled("lcd")?.texts("compatible").pop()
}
