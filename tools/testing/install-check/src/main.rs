// SPDX-License-Identifier: GPL-2.0

//! Usage: `lcd-install-check MODULE ARCHIVE [OVERLAY]`
//!
//! Boots the Debian guest that `scripts/testing/test-install` packed, with one module fitted, and
//! checks that udev alone makes it usable. If the guest has `/packages`, it installs them first and
//! purges them last. OVERLAY takes the place of the module's shipped one. A failed check panics.

#![forbid(unsafe_code)]

use lcd_rig::{Board, Guest, Image, Module, Panel};
use lcd_sim::Power;
use std::env;

const VIDEO_USER: &str = "setpriv --reuid=1000 --regid=1000 --groups=video";
const OTHER_USER: &str = "setpriv --reuid=1000 --regid=1000 --clear-groups";

/// A module, and the names that the manual promises for it.
struct Case {
    module: Module,
    driver: &'static str,
    path: &'static str,
    nodes: [&'static str; 2],
}

impl Case {
    fn named(name: &str) -> Self {
        const SPI: &str = "platform-3f204000.spi-cs-0";
        let (module, driver, path, node) = match name {
            "rx12864a1" => (Module::rx12864a1(), "st7565", SPI, "fb"),
            "pe12864lrf" => (Module::pe12864lrf(), "ssd1805", SPI, "fb"),
            "ge-g12864a" => (Module::ge_g12864a(), "nt7108", "platform-ge-g12864a", "fb"),
            "rc1602b" => (Module::rc1602b(), "st7066u", "platform-rc1602b", "text"),
            _ => panic!("no module is called {name}"),
        };
        Self {
            module,
            driver,
            path,
            nodes: ["card", node],
        }
    }
}

/// Does what systemd's udev services do at boot.
fn start_udev(guest: &Guest) {
    guest.sh("/usr/lib/systemd/systemd-udevd --daemon >/dev/null 2>&1");
    guest.sh("udevadm trigger --type=all --action=add --prioritized-subsystem=module");
}

fn check_names(guest: &Guest, by_driver: &str, by_path: &str, nodes: [&str; 2]) {
    for node in nodes {
        let target = guest.sh(format!("readlink -e {by_driver}-{node}"));
        assert_eq!(guest.sh(format!("readlink -e {by_path}-{node}")), target);
        assert_eq!(guest.sh(format!("stat -c '%G %a' {target}")), "video 660");
        let refused = guest.run(format!("{OTHER_USER} sh -c ': >{target}'"));
        assert!(refused.stderr.contains("Permission denied"), "{refused:?}");
    }
}

/// Every setting of the driver belongs to the group, and nothing of the driver core's does.
fn check_settings(guest: &Guest, lcd: &Panel<'_>) {
    let find = |test: &str| {
        let directory = lcd.path("");
        guest.sh(format!(
            "find {directory} -maxdepth 1 -type f {test} -printf '%f\\n' | sort"
        ))
    };
    let settings = find("-perm -200 ! -name uevent ! -name driver_override");
    assert_eq!(find("-group video -perm -020"), settings);
    guest.sh(format!(
        "{VIDEO_USER} sh -c 'echo 7000 >{}'",
        lcd.path("refresh_ms")
    ));
    assert_eq!(lcd.get("refresh_ms"), "7000");
}

/// The card is off the desktop's seat, until the manual's rule puts it back.
fn check_seat(guest: &Guest, card: &str) {
    let property = |name| {
        guest.sh(format!(
            "udevadm info -q property --value --property={name} {card}"
        ))
    };
    assert_eq!(property("ID_SEAT"), "seat-lcd");
    let tags = property("CURRENT_TAGS");
    assert!(
        tags.contains(":seat:") && tags.contains(":mutter-device-ignore:"),
        "{tags}"
    );
    assert!(!tags.contains("master-of-seat"), "{tags}");

    let manual = include_str!("../../../../Documentation/user/desktop-and-console.md");
    let rule = manual.lines().find(|line| line.starts_with("SUBSYSTEM=="));
    let written = guest.write(
        "/etc/udev/rules.d/70-lcd-desktop.rules",
        format!("{}\n", rule.unwrap()),
    );
    written.expect("the guest has a place for rules");
    // Now and then, the first event after a reload still leaves the old rules' result.
    guest.poll("the card to return to the desktop's seat", || {
        guest.sh(format!(
            "udevadm control --reload && udevadm trigger --settle {card}"
        ));
        property("ID_SEAT").is_empty().then_some(())
    });
    let tags = property("CURRENT_TAGS");
    assert!(
        tags.contains(":master-of-seat:") && !tags.contains("mutter"),
        "{tags}"
    );
    guest.sh("rm /etc/udev/rules.d/70-lcd-desktop.rules");
}

/// The console has 16 by 8 characters on the panel, and leaves it by the manual's command.
fn check_console(guest: &Guest, lcd: &Panel<'_>) {
    assert_eq!(guest.sh("stty -F /dev/tty1 size"), "8 16");
    guest.sh(r"printf '\033[2J\033[H\033[1;37m\342\226\210' >/dev/tty1");
    let block = |x, y| if x < 8 && y < 8 { Image::WHITE } else { 0 };
    lcd.wait_for_image(&Image::from_fn(128, 64, block));
    guest.sh("echo 0 >/sys/class/vtconsole/vtcon1/bind");
}

fn check_drawing(guest: &Guest, lcd: &Panel<'_>, framebuffer: &str) {
    let image = Image::random(128, 64, 1);
    let written = guest.write("/tmp/image", image.as_fbdev_bytes());
    written.expect("/tmp is writable");
    guest.sh(format!(
        "{VIDEO_USER} dd if=/tmp/image of={framebuffer} bs=32K"
    ));
    lcd.wait_for_image(&image);
}

fn main() {
    let [_, module, archive, overlay @ ..] = &env::args().collect::<Vec<_>>()[..] else {
        panic!("usage: lcd-install-check MODULE ARCHIVE [OVERLAY]");
    };
    let case = Case::named(module);
    let board = Board::stock().archive(archive);
    let board = match overlay {
        [] => board.module(case.module),
        [path, ..] => {
            let device = case.module.device.clone();
            let module = case.module.undescribed(&device);
            board.module(module).overlay_file(path)
        }
    };
    let guest = board.memory_mib(768).fbcon().no_coldplug().boot();
    let lcd = guest.panel(0);
    guest.set_timeout(std::time::Duration::from_secs(300));

    let files = "find /boot /usr/bin /usr/lib/modules /usr/lib/udev /usr/lib/rust-lcd \
        /usr/share/rust-lcd /var/lib/rust-lcd 2>/dev/null | sort";
    let before = guest.exists("/packages").then(|| guest.sh(files));
    if before.is_some() {
        assert_ne!(guest.run("modinfo lcd_helper").status, 0);
        guest.sh("dpkg -i /packages/*.deb");
        assert!(guest.exists(format!("/boot/firmware/overlays/{module}.dtbo")));
    }

    assert_ne!(lcd.power(), Power::On);
    start_udev(&guest);
    lcd.wait_for_power(Power::On);
    let by_driver = format!("/dev/lcd-panel/by-driver/{}", case.driver);
    let by_path = format!("/dev/lcd-panel/by-path/{}", case.path);
    guest.poll("udev to finish", || {
        guest.sh("udevadm settle --timeout=280");
        let group = guest.run(format!("stat -c %G {}", lcd.path("refresh_ms")));
        (group.stdout.trim() == "video").then_some(())
    });
    guest.sh("udevadm settle --timeout=280");

    check_names(&guest, &by_driver, &by_path, case.nodes);
    check_settings(&guest, &lcd);
    check_seat(&guest, &format!("{by_driver}-card"));
    if case.nodes.contains(&"text") {
        guest.sh(format!(
            r#"{VIDEO_USER} sh -c 'printf "\fby udev" >{by_path}-text'"#
        ));
        lcd.wait_for_text(&["by udev", ""]);
    } else {
        check_console(&guest, &lcd);
        check_drawing(&guest, &lcd, &format!("{by_path}-fb"));
    }

    if let Some(before) = before {
        assert!(guest
            .sh(format!("{VIDEO_USER} lcdctl list"))
            .contains(case.driver));
        guest.sh("dpkg --purge lcdctl rust-lcd-common rust-lcd-modules-$(uname -r)");
        assert_eq!(guest.sh(files), before);
        assert_ne!(guest.run("modinfo lcd_helper").status, 0);
    }
}
