// SPDX-License-Identifier: GPL-2.0

//! A board with an RX12864A1, the console on it, and the Debian that `scripts/testing/test-clients` packs.

use crate::pictures::{pictures, png, video};
use lcd_rig::{cache, checkout, diff, Access, Board, Guest, Image, Module, Process};
use lcd_sim::{Picture, Power};
use std::{
    fs,
    time::{Duration, Instant},
};

/// The image is too big for an initramfs, and QEMU's SD card is slow. So it is loaded into the RAM
/// above the kernel's, which the kernel sees as a persistent-memory disk.
const KERNEL_MIB: u32 = 448;
const IMAGE_MIB: u32 = 512;

/// Some clients load hundreds of libraries, or compile shaders, on an emulated CPU.
const TIMEOUT: Duration = Duration::from_secs(300);
const POLL_PERIOD: Duration = Duration::from_millis(200);

/// Clears the first virtual terminal, and writes a word on it.
pub const RESET_CONSOLE: &str = r"printf '\033cconsole' >/dev/tty1";

fn board() -> Board {
    let image = cache().join("clients/debian.squashfs");
    let (start, room) = (KERNEL_MIB << 20, IMAGE_MIB << 20);
    let file = fs::metadata(&image).expect("`make test-clients` makes the image");
    assert!(file.len() <= room.into(), "the image has outgrown its RAM");
    let loader = format!("loader,force-raw=on,addr={start},file={}", image.display());
    let [a, b] = pictures();
    Board::stock()
        .module(Module::rx12864a1())
        .fbcon()
        .memory_mib(KERNEL_MIB)
        .qemu_arguments(["-device", &loader])
        .tree(format!(
            r#"/ {{ pmem@{start:x} {{ compatible = "pmem-region"; reg = <{start} {room}>; volatile; }}; }};"#
        ))
        .allow_log("unable to guarantee persistence of writes")
        .copy(image.with_file_name("modules"), "/image-modules")
        .file("/usr/bin/start-debian", include_str!("start-debian"))
        .copy(
            checkout().join("scripts/user/packaging/72-rust-lcd.rules"),
            "/extra/etc/udev/rules.d/72-rust-lcd.rules",
        )
        .file("/extra/root/a.png", png(&a))
        .file("/extra/root/b.png", png(&b))
        .file("/extra/root/video.y4m", video())
        .copy(image.with_file_name("programs"), "/programs")
        .file("/extra/root/pictures.raw", [a.as_fbdev_bytes(), b.as_fbdev_bytes()].concat())
}

pub struct Debian {
    pub guest: Guest,
    console: Picture,
}

impl Debian {
    pub fn boot() -> Self {
        Self::boot_with("")
    }

    /// Boots with more properties in the panel's node.
    pub fn boot_with(properties: &str) -> Self {
        let guest = board().tree(format!("&lcd {{ {properties} }};")).boot();
        guest.set_timeout(TIMEOUT);
        let lcd = guest.panel(0);
        // The background refresh would make up for an update that went missing.
        lcd.set("refresh_ms", 0).unwrap();
        guest.sh("start-debian");
        guest.sh(RESET_CONSOLE);
        lcd.settle();
        let console = lcd.picture();
        assert!((1..128 * 64).contains(&console.count_dark()), "no console");
        Self { guest, console }
    }

    /// Writes a file in the clients' working directory.
    #[track_caller]
    pub fn write(&self, name: &str, text: &str) {
        assert_documented(text);
        let path = format!("/debian/root/{name}");
        self.guest.write(path, text).unwrap();
    }

    /// Starts a program, with any variables that are set before its name.
    #[track_caller]
    pub fn start(&self, command: &str) -> Process<'_> {
        assert_documented(command);
        self.spawn(command)
    }

    fn spawn(&self, command: &str) -> Process<'_> {
        let session = "cd && exec busybox env XDG_RUNTIME_DIR=/run LANG=C.UTF-8";
        let shell = format!("/bin/sh -c '{session} {command}'");
        self.guest.spawn(format!("exec chroot /debian {shell}"))
    }

    /// Runs a program that must fail with a message which the manual quotes.
    #[track_caller]
    pub fn assert_refused(&self, command: &str, message: &str) {
        assert_documented(message);
        let output = self.spawn(command).wait();
        assert!(
            output.status != 0 && output.stderr.contains(message),
            "{output:?}"
        );
    }

    /// Polls `check`. If time runs out or `client` fails first, reports its last error.
    #[track_caller]
    fn wait(&self, client: &Process<'_>, check: impl Fn() -> Result<(), String>) {
        let started = Instant::now();
        while let Err(lack) = check() {
            let failed = client.ended().is_some_and(|output| output.status != 0);
            if failed || started.elapsed() > TIMEOUT {
                client.signal(Process::SIGKILL);
                let output = self.guest.poll("the client to end", || client.ended());
                panic!("{lack}\n{}{}", output.stdout, output.stderr);
            }
            self.guest.sleep(POLL_PERIOD);
        }
    }

    /// Waits until the glass shows exactly `image`.
    #[track_caller]
    pub fn wait_for_image(&self, client: &Process<'_>, image: &Image) {
        let (lcd, expected) = (self.guest.panel(0), image.picture());
        self.wait(client, || match (lcd.power(), lcd.picture()) {
            (Power::On, seen) if seen == expected => Ok(()),
            (power, seen) => Err(format!("{power:?}, {}", diff(&seen, &expected))),
        });
    }

    /// Expects a client that keeps changing between the two pictures.
    #[track_caller]
    pub fn wait_for_both_pictures(&self, client: &Process<'_>) {
        let [a, b] = pictures();
        for image in [&a, &b, &a] {
            self.wait_for_image(client, image);
        }
    }

    #[track_caller]
    pub fn wait_for_socket(&self, server: &Process<'_>, path: &str) {
        self.wait(server, || {
            let is_there = self.guest.exists(format!("/debian{path}"));
            is_there.then_some(()).ok_or(format!("there is no {path}"))
        });
    }

    /// Types a character on the first virtual terminal.
    pub fn press(&self, key: u8) {
        const TIOCSTI: u32 = 0x5412;
        let terminal = self.guest.open("/dev/tty1", Access::ReadWrite).unwrap();
        terminal.ioctl_structure(TIOCSTI, &[key]).unwrap();
    }

    /// Ends a client, which must leave the glass to the console.
    #[track_caller]
    pub fn stop(&self, client: Process<'_>) {
        assert_eq!(client.ended(), None, "the client ended by itself");
        client.signal(Process::SIGTERM);
        client.wait();
        self.wait_for_console();
    }

    /// Ends a client that shares fbdev with the console, which then has to draw itself again.
    #[track_caller]
    pub fn stop_and_redraw(&self, client: Process<'_>) {
        assert_eq!(client.ended(), None, "the client ended by itself");
        client.kill();
        self.guest.sh(RESET_CONSOLE);
        self.wait_for_console();
    }

    #[track_caller]
    pub fn wait_for_console(&self) {
        self.guest.panel(0).wait_for_picture(&self.console);
    }
}

/// Keeps the manual true: the tests run nothing that it does not show.
#[track_caller]
pub fn assert_documented(text: &str) {
    let words = |text: &str| {
        let words = text.split_whitespace().filter(|word| *word != "\\");
        words.collect::<Vec<_>>().join(" ")
    };
    let is_there = words(&lcd_manual::page("clients").text).contains(&words(text));
    assert!(is_there, "Documentation/user/clients.md lacks:\n{text}");
}
