// SPDX-License-Identifier: GPL-2.0

//! Describes a board, and boots it.

use crate::{
    archive::{self, Addition},
    bench::{Bench, Shared, EXPANDER_ADDRESS, PLUG_ADDRESS},
    guest::Guest,
    kernel::Kernel,
    module::{Description, Module},
    node,
    qemu::Qemu,
    socket::Socket,
    tree,
};
use std::{
    ffi::OsString,
    path::{Path, PathBuf},
    sync::Arc,
};

/// Warnings and worse go to the UART, in case the agent does not live to report them. The legacy
/// terminals and the calls that are left out only cost boot time: a third of it under KASAN. The
/// watchdogs get a long leash, because a busy host stops a guest's CPU for a while.
const KERNEL_ARGUMENTS: &str = "earlycon console=ttyAMA0 loglevel=5 console_msg_format=syslog \
    printk.devkmsg=on log_buf_len=1M pty.legacy_count=0 \
    watchdog_thresh=60 rcupdate.rcu_cpu_stall_timeout=120 \
    initcall_blacklist=load_system_certificate_list,crypto_algapi_init,clk_debug_init";

/// A board that has not been switched on yet.
#[must_use]
pub struct Board {
    kernel: Kernel,
    cpus: u32,
    memory_mib: u32,
    fbcon: bool,
    coldplug: bool,
    seed: u64,
    modules: Vec<Module>,
    overlays: Vec<PathBuf>,
    source: String,
    kernel_arguments: String,
    qemu_arguments: Vec<OsString>,
    additions: Vec<Addition>,
    excused: Vec<String>,
}

impl Board {
    pub fn new(kernel: Kernel) -> Self {
        Self {
            kernel,
            cpus: 1,
            memory_mib: 384,
            fbcon: false,
            coldplug: true,
            seed: 1,
            modules: Vec::new(),
            overlays: Vec::new(),
            source: String::new(),
            kernel_arguments: String::new(),
            qemu_arguments: Vec::new(),
            additions: Vec::new(),
            excused: Vec::new(),
        }
    }

    pub fn stock() -> Self {
        Self::new(Kernel::Stock)
    }

    pub fn debug() -> Self {
        Self::new(Kernel::Debug)
    }

    pub fn armv7() -> Self {
        Self::new(Kernel::Armv7)
    }

    /// Fits a module. [`Guest::panel`] counts them from 0, in this order.
    pub fn module(mut self, module: Module) -> Self {
        self.modules.push(module);
        self
    }

    /// Fits modules whose overlays would clash, each on GPIOs of its own and with the labels `lcd0`,
    /// `lcd1` and so on. Up to three can share the SPI controller; a fourth gets `spi-gpio`.
    pub fn modules_apart(mut self, modules: impl IntoIterator<Item = Module>) -> Self {
        let mut lines = node::SpareLines::new();
        for (index, module) in modules.into_iter().enumerate() {
            let wiring = lines.take_like(&module.wiring);
            self = self.module(module.rewired(&format!("lcd{index}"), wiring));
        }
        self
    }

    /// Applies a shipped `rpi-mainline` overlay, besides those of the modules.
    pub fn overlay(self, name: &str) -> Self {
        self.overlay_file(tree::shipped_overlay(name))
    }

    /// Applies any built overlay.
    pub fn overlay_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.overlays.push(path.into());
        self
    }

    /// Amends the device tree, after all overlays. This is ordinary source, with the tree's labels
    /// and `GPIO_ACTIVE_*`: `&lcd { rotation = <90>; /delete-property/ backlight; };`.
    pub fn tree(mut self, source: impl AsRef<str>) -> Self {
        self.source += source.as_ref();
        self.source.push('\n');
        self
    }

    /// Puts the console on the first panel, in an 8x8 font with a steady screen. Without this,
    /// fbdev is there but nothing draws on it.
    pub fn fbcon(mut self) -> Self {
        self.fbcon = true;
        self
    }

    /// Boots without fbdev emulation.
    pub fn no_fbdev(self) -> Self {
        self.kernel_arguments("drm_kms_helper.fbdev_emulation=0")
    }

    /// Loads no modules at boot. The guest's `coldplug` command does that later.
    pub fn no_coldplug(mut self) -> Self {
        self.coldplug = false;
        self
    }

    /// Adds to the kernel's command line.
    pub fn kernel_arguments(mut self, arguments: &str) -> Self {
        self.kernel_arguments.push(' ');
        self.kernel_arguments += arguments;
        self
    }

    /// Adds to QEMU's command line: `["-device", "tmp105,bus=i2c-bus.1,address=0x48,id=sensor"]`.
    pub fn qemu_arguments(mut self, arguments: impl IntoIterator<Item: Into<OsString>>) -> Self {
        let arguments = arguments.into_iter().map(Into::into);
        self.qemu_arguments.extend(arguments);
        self
    }

    /// Sets the number of CPUs, 1 to 4. The default of 1 boots fastest; races need more.
    pub fn cpus(mut self, count: u32) -> Self {
        self.cpus = count;
        self
    }

    /// Sets the memory that the kernel uses, up to 960 MiB.
    pub fn memory_mib(mut self, size: u32) -> Self {
        self.memory_mib = size;
        self
    }

    /// Chooses what the simulators' RAM holds at power-up.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Puts an executable file in the guest.
    pub fn file(mut self, guest_path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) -> Self {
        let file = Addition::Contents(guest_path.as_ref().into(), contents.into());
        self.additions.push(file);
        self
    }

    /// Copies a file or a directory into the guest: a program, say, or a module for `insmod`.
    pub fn copy(mut self, host_path: impl AsRef<Path>, guest_path: impl AsRef<Path>) -> Self {
        let copy = Addition::Copy(guest_path.as_ref().into(), host_path.as_ref().into());
        self.additions.push(copy);
        self
    }

    /// Unpacks an uncompressed `newc` cpio archive over the guest's root file system.
    pub fn archive(mut self, host_path: impl AsRef<Path>) -> Self {
        let archive = Addition::Archive(host_path.as_ref().into());
        self.additions.push(archive);
        self
    }

    /// Like [`Guest::allow_log`], from the start.
    pub fn allow_log(mut self, text: &str) -> Self {
        self.excused.push(text.into());
        self
    }

    fn command_line(&self) -> String {
        let console = match self.fbcon {
            true => "fbcon=font:VGA8x8",
            // There is no such frame buffer. Our own kernels have fbcon as a module, which takes no
            // options; their console is bound all the same, but has nothing to draw.
            false => "fbcon=map:9",
        };
        format!(
            "{KERNEL_ARGUMENTS} nr_cpus={} mem={}M vt.global_cursor_default=0 {console}{}",
            self.cpus, self.memory_mib, self.kernel_arguments
        )
    }

    fn build_tree(&self, directory: &Path) -> OsString {
        let (mut overlays, mut source) = (Vec::new(), String::new());
        for module in &self.modules {
            match &module.description {
                Description::Overlay => overlays.push(tree::shipped_overlay(module.name)),
                Description::Node(label) => source += &node::source(label, module),
                Description::Source(text) => source += text,
                Description::None => {}
            }
        }
        overlays.extend_from_slice(&self.overlays);
        tree::build(self.kernel, &overlays, &(source + &self.source), directory).into()
    }

    /// Boots, and returns when the modules that the device tree asks for have loaded.
    #[track_caller]
    pub fn boot(self) -> Guest {
        let directory = tempfile::tempdir().expect("a temporary directory can be made");
        let files = directory.path();
        let root = archive::build(self.kernel.root_archive(), &self.additions, files);
        let root = root.expect("the root file system can be put together");

        let machine = self.kernel.machine();
        let (program, arguments) = machine.qemu(self.cpus);
        let mut arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
        arguments.extend(["-kernel".into(), self.kernel.image().into()]);
        arguments.extend(["-dtb".into(), self.build_tree(files)]);
        arguments.extend(["-initrd".into(), root.into()]);
        arguments.extend(["-append".into(), self.command_line().into()]);
        if self.cpus == 1 {
            // With a thread for each core, QEMU boots Debian's kernel a third more slowly.
            arguments.extend(["-accel".into(), "tcg,thread=single".into()]);
        }
        arguments.extend(self.qemu_arguments);

        let modules = self.modules.into_iter().zip(self.seed..);
        let bench = Bench::new(modules.map(|(m, seed)| Socket::new(m, seed)).collect());
        let on_i2c = bench.sockets.iter().filter_map(|it| it.module.i2c);
        let expander = bench.has_expander().then_some((EXPANDER_ADDRESS, false));
        for (address, has_plug) in on_i2c.chain(expander) {
            let mut bus = "i2c-bus.1";
            if has_plug {
                let switch = format!("pca9546,bus={bus},address={PLUG_ADDRESS}");
                arguments.extend(["-device".into(), switch.into()]);
                bus = "i2c.0";
            }
            // QEMU has none of these chips. Any device will do that acknowledges every byte.
            let stand_in = format!("at24c-eeprom,rom-size=256,bus={bus},address={address}");
            arguments.extend(["-device".into(), stand_in.into()]);
        }
        let shared = Arc::new(Shared::new(bench));
        let monitor = files.join("monitor");
        let qemu = Qemu::start(program, &arguments, monitor, machine, shared.clone());

        let guest = Guest::greet(self.kernel, qemu, shared, directory);
        for text in &self.excused {
            guest.allow_log(text);
        }
        if self.coldplug {
            guest.sh("coldplug");
        }
        guest
    }
}
