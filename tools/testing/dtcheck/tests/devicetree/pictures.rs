// SPDX-License-Identifier: GPL-2.0

//! The manual's wiring pictures are those that the overlays give today.

use lcd_dtcheck::{
    board::Board,
    picture,
    tool::{self, checkout},
};
use lcd_overlay::{modules::MODULES, setup::Setup, wiring};
use std::{env, fs};

#[test]
fn the_pictures_are_current() {
    let manual = fs::read_to_string(checkout("Documentation/user/reference/wiring.md")).unwrap();
    let directory = checkout("Documentation/images/wiring");
    let mut files = Vec::new();
    for (board, name) in [(Board::Pi3, "pi"), (Board::BeagleBone, "beaglebone")] {
        for module in MODULES.iter().filter(|it| it.name == it.overlay) {
            let setup = Setup {
                module,
                variant: "",
                settings: Default::default(),
            };
            let (overlay, header) = (board.shipped().build(&setup), board.flavour().header());
            let wires = wiring::wires(module, &overlay.unwrap(), header);
            let svg = picture::draw(module.title, header, &wiring::connections(module, &wires));

            let name = format!("{}-{name}.svg", module.name);
            let file = directory.join(&name);
            if env::var_os("REDRAW").is_some() {
                fs::write(&file, &svg).unwrap();
            }
            let is_current = fs::read_to_string(&file).is_ok_and(|old| old == svg);
            assert!(
                is_current,
                "{name} is stale: REDRAW=1 scripts/testing/check-devicetree pictures"
            );
            assert!(
                manual.contains(&format!("(../../images/wiring/{name})")),
                "no link to {name}"
            );
            files.push(file);
        }
    }
    files.sort();
    assert_eq!(tool::files(&directory, "svg"), files);
}
