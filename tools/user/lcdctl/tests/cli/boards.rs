// SPDX-License-Identifier: GPL-2.0

//! The boot files of each system, with our overlays installed.

use crate::machine::{Machine, TREE};
use lcd_overlay::{overlay::Overlay, tree::Node};
use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::LazyLock,
};

pub const CONFIG: &str = "boot/firmware/config.txt";
pub const CUSTOM: &str = "etc/default/raspi-firmware-custom";
pub const UENV: &str = "boot/uEnv.txt";

pub const RASPBERRY_PI_OS: &str = "#dtparam=spi=on\ndtparam=audio=on\n\ndtoverlay=vc4-kms-v3d\n\
    max_framebuffers=2\n\n[cm4]\notg_mode=1\n\n[cm5]\ndtoverlay=dwc2,dr_mode=host\n\n[all]\n";
pub const DEBIAN: &str = "arm_64bit=1\n\nenable_uart=1\nupstream_kernel=1\n\nkernel=vmlinuz-6.12\n";
pub const BEAGLEBONE: &str = "uname_r=6.12.28-bone25\n#enable_uboot_overlays=1\n\
    #uboot_overlay_addr4=<file4>.dtbo\n#disable_uboot_overlay_video=1\n\
    enable_uboot_cape_universal=1\ncmdline=coherent_pool=1M net.ifnames=0 quiet\n";

static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
    let out = Path::new(env!("CARGO_TARGET_TMPDIR")).join("overlays");
    let script = lcd_dtcheck::tool::checkout("scripts/user/build-overlays");
    assert!(Command::new(script).arg(&out).status().unwrap().success());
    out
});

pub fn shipped(name: &str) -> Vec<u8> {
    fs::read(BUILT.join(format!("{name}.dtbo"))).unwrap()
}

fn files_below(directory: &Path, found: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(directory).unwrap().map(Result::unwrap) {
        match entry.file_type().unwrap() {
            kind if kind.is_dir() => files_below(&entry.path(), found),
            kind if kind.is_file() => found.push(entry.path()),
            _ => {}
        }
    }
}

impl Machine {
    /// Adds a boot file, and the overlays as `make install` leaves them in /usr/local.
    pub fn booting(self, path: &str, text: impl AsRef<[u8]>) -> Self {
        self.write(path, text);
        let mut files = Vec::new();
        files_below(&BUILT, &mut files);
        for file in files {
            let name = file.strip_prefix(&*BUILT).unwrap().display();
            self.write(
                &format!("usr/local/share/rust-lcd/overlays/{name}"),
                fs::read(&file).unwrap(),
            );
        }
        self
    }

    pub fn pi(config: impl AsRef<[u8]>) -> Self {
        let machine = Self::empty().booting(CONFIG, config);
        // Raspberry Pi OS has this file too.
        machine.write("etc/default/raspi-firmware", "");
        machine
    }

    pub fn beaglebone(uenv: &str) -> Self {
        Self::empty().booting(UENV, uenv)
    }

    /// Does to config.txt what Debian's raspi-firmware does for each new kernel.
    pub fn update_kernel(&self) {
        let custom = fs::read_to_string(self.path(CUSTOM)).ok();
        let custom =
            custom.map(|it| format!("\n# Inserted by /{CUSTOM}\n{}\n", it.trim_end_matches('\n')));
        self.write(CONFIG, DEBIAN.to_owned() + &custom.unwrap_or_default());
    }

    /// Makes one of the kernel's trees the running one, after these overlays and this source.
    pub fn running(self, tree: &str, overlays: &[&str], source: &str) -> Self {
        let mut blob = lcd_dtcheck::tool::compile_file(&lcd_dtcheck::tool::linux(tree));
        let change = format!("/dts-v1/; /plugin/; &{{/}} {{ }}; {source}");
        let change = lcd_dtcheck::tool::dtc(change.as_bytes(), &[]);
        for overlay in overlays.iter().map(|name| shipped(name)).chain([change]) {
            blob = lcd_dtcheck::tool::apply(&blob, &overlay);
        }
        for (path, node) in Node::from_blob(&blob).unwrap().walk(|_| true) {
            for (name, value) in &node.properties {
                self.write(&format!("{TREE}{path}/{name}"), value);
            }
        }
        self.link("proc/device-tree", TREE);
        self
    }

    /// The contents of all that `enable` could write.
    pub fn snapshot(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        let mut files = Vec::new();
        for directory in ["boot", "etc", "lib", "var"].map(|it| self.path(it)) {
            if directory.exists() {
                files_below(&directory, &mut files);
            }
        }
        files
            .into_iter()
            .map(|it| (it.clone(), fs::read(it).unwrap()))
            .collect()
    }

    pub fn bytes(&self, path: &str) -> Vec<u8> {
        fs::read(self.path(path)).unwrap()
    }

    /// The lines between lcdctl's two marks.
    pub fn block(&self, path: &str) -> Vec<String> {
        let bytes = self.bytes(path);
        let text = String::from_utf8_lossy(&bytes);
        let lines = text
            .lines()
            .skip_while(|it| !it.starts_with("# lcdctl begin"));
        (lines
            .skip(1)
            .take_while(|it| *it != "# lcdctl end")
            .map(Into::into))
        .collect()
    }

    pub fn panel_in(&self, path: &str) -> Node {
        let overlay = Overlay::from_blob(&self.bytes(path)).unwrap();
        overlay.labelled("lcd").unwrap().clone()
    }

    /// Expects a command to fail with all these words, and to change nothing.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, words: &[&str]) {
        let before = self.snapshot();
        let outcome = self.run(arguments);
        words.iter().for_each(|it| outcome.fails_with(it));
        assert_eq!(self.snapshot(), before);
    }

    /// Expects a command to succeed and to change nothing, and returns what it printed.
    #[track_caller]
    pub fn keeps(&self, arguments: &str) -> String {
        let before = self.snapshot();
        let output = self.run(arguments).succeeds();
        assert!(self.snapshot() == before, "{output}");
        output
    }
}
