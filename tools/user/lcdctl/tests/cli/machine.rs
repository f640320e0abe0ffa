// SPDX-License-Identifier: GPL-2.0

//! A directory that looks like a board.

use std::{
    fs,
    io::Write,
    os::unix::fs::symlink,
    path::PathBuf,
    process::{Command, Stdio},
};
use tempfile::TempDir;

pub const TREE: &str = "sys/firmware/devicetree/base";
/// The node and the device of the panel on SPI.
pub const NODE: &str = "soc/spi@0/display@0";
pub const DEVICE: &str = "sys/devices/spi0.0";

pub struct Machine(TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.status, Some(0), "{self:#?}");
        self.stdout
    }

    #[track_caller]
    pub fn fails_with(&self, message: &str) {
        assert_eq!(self.status, Some(1), "{self:#?}");
        assert!(self.stderr.contains(message), "{self:#?}");
        assert_eq!(self.stdout, "");
    }
}

impl Machine {
    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A suitable kernel with our modules installed, and no panel.
    pub fn bare() -> Self {
        let machine = Self::empty();
        machine.write("proc/sys/kernel/osrelease", "7.3.4-arm64\n");
        machine.write("dev/kmsg", "");
        machine.write("sys/kernel/debug/devices_deferred", "");
        let index = "updates/st7565.ko.xz: updates/lcd_helper.ko.xz\nupdates/panel-st7272a.ko:\n";
        machine.write("lib/modules/7.3.4-arm64/modules.dep", index);
        machine.cells("soc/gpio", "phandle", &[1]);
        machine.cells("soc/gpio", "#gpio-cells", &[2]);
        machine.link("proc/device-tree", TREE);
        machine
    }

    /// A working RX12864A1 with a backlight.
    pub fn healthy() -> Self {
        let machine = Self::bare();
        machine.device("platform", "3f204000.spi", "soc/spi@0", "spi-bcm2835");
        machine.string(NODE, "compatible", "raystar,rx12864a1\0sitronix,st7565p");
        machine.cells(NODE, "reg", &[0]);
        machine.cells(NODE, "spi-max-frequency", &[4_000_000]);
        machine.cells(NODE, "reset-gpios", &[1, 25, 1]);
        machine.cells(NODE, "dc-gpios", &[1, 24, 0]);
        machine.cells(NODE, "backlight", &[2]);
        machine.device("spi", "spi0.0", NODE, "st7565");
        machine.card("spi0.0", "card1", "SPI-1", "128x64\n");
        machine.write(&format!("{DEVICE}/graphics/fb1/name"), "");
        machine.files(
            "sys/class/graphics/fb1",
            &[("bits_per_pixel", "32"), ("stride", "576")],
        );
        machine.write("dev/fb1", "");
        let attributes = [
            ("vop_mv", "9482"),
            ("contrast", "34"),
            ("bias", "1/9"),
            ("bias_available", "1/9 1/7"),
        ];
        machine.files(DEVICE, &attributes);
        machine.files(
            "sys/kernel/debug/lcd-spi0.0",
            &[("errors", "0"), ("recoveries", "0")],
        );

        machine.string("light", "compatible", "gpio-backlight");
        machine.cells("light", "phandle", &[2]);
        machine.device("platform", "light", "light", "gpio-backlight");
        machine.link("sys/class/backlight/light/device", "sys/devices/light");
        let state = [
            ("bl_power", "0"),
            ("brightness", "1"),
            ("max_brightness", "1"),
        ];
        machine.files("sys/class/backlight/light", &state);
        machine
    }

    /// Adds an RC1602B, called `text`.
    pub fn with_characters(self) -> Self {
        self.string("text", "compatible", "raystar,rc1602b\0sitronix,st7066u");
        self.device("platform", "text", "text", "st7066u");
        self.card("text", "card2", "Unknown-1", "");
        self.write("sys/class/drm/card2-Unknown-1/enabled", "disabled\n");
        self.write("sys/devices/text/misc/lcd/dev", "10:156\n");
        self.write(
            "sys/devices/text/text",
            "21.5°C          \n                \n",
        );
        self.write("dev/lcd", "");
        self
    }

    /// Adds an RFC350X, called `tft`, on a card that is made of several devices.
    pub fn with_colour(self) -> Self {
        self.string("tft", "compatible", "raystar,rfc350x");
        self.cells("tft/port/endpoint", "remote-endpoint", &[3]);
        self.cells("soc/dpi/port/endpoint", "phandle", &[3]);
        self.device("platform", "tft", "tft", "panel-st7272a");
        self.string("soc/gpu", "compatible", "brcm,bcm2835-vc4");
        self.device("platform", "gpu", "soc/gpu", "vc4-drm");
        self.card("gpu", "card0", "DPI-1", "320x240\n");
        self.write("sys/class/drm/card0-HDMI-A-1/modes", "1920x1080\n");
        self
    }

    pub fn device(&self, bus: &str, name: &str, node: &str, driver: &str) {
        let device = format!("sys/devices/{name}");
        self.write(&format!("{device}/uevent"), "DRIVER=any\n");
        self.link(&format!("{device}/of_node"), &format!("{TREE}/{node}"));
        self.link(
            &format!("{device}/driver"),
            &format!("sys/bus/{bus}/drivers/{driver}"),
        );
        self.link(&format!("sys/bus/{bus}/devices/{name}"), &device);
        self.write(
            &format!("sys/module/{}/refcnt", driver.replace('-', "_")),
            "0\n",
        );
    }

    pub fn card(&self, device: &str, card: &str, connector: &str, modes: &str) {
        self.link(
            &format!("sys/class/drm/{card}/device"),
            &format!("sys/devices/{device}"),
        );
        let directory = format!("sys/class/drm/{card}-{connector}");
        self.files(&directory, &[("enabled", "enabled"), ("dpms", "On")]);
        self.write(&format!("{directory}/modes"), modes);
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    fn prepare(&self, path: &str) -> PathBuf {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        fs::write(self.prepare(path), content).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    pub fn files(&self, directory: &str, files: &[(&str, &str)]) {
        for (name, value) in files {
            self.write(&format!("{directory}/{name}"), format!("{value}\n"));
        }
    }

    pub fn link(&self, path: &str, target: &str) {
        symlink(self.path(target), self.prepare(path)).unwrap();
    }

    pub fn remove(&self, path: &str) {
        let path = self.path(path);
        (fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path))).unwrap();
    }

    pub fn cells(&self, node: &str, name: &str, cells: &[u32]) {
        let bytes: Vec<_> = cells.iter().flat_map(|cell| cell.to_be_bytes()).collect();
        self.write(&format!("{TREE}/{node}/{name}"), bytes);
    }

    pub fn string(&self, node: &str, name: &str, value: &str) {
        self.write(&format!("{TREE}/{node}/{name}"), format!("{value}\0"));
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lcdctl"));
        command.args(arguments.split(' ')).args(["--root", "."]);
        command.current_dir(self.0.path());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        self.feed(arguments, b"")
    }

    pub fn feed(&self, arguments: &str, input: &[u8]) -> Outcome {
        let mut child = self
            .command(arguments)
            .stdin(Stdio::piped())
            .spawn()
            .unwrap();
        // A program that fails early reads none of it.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        Outcome {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}
