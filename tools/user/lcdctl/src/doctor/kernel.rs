// SPDX-License-Identifier: GPL-2.0

//! Can this kernel run the drivers, and does it have them?

use super::{case::Case, log::Log, report::Report};
use crate::{
    disk::{entries, read},
    system::System,
};

/// The oldest series that the drivers run on. A test holds it to the build's.
const OLDEST: [u32; 2] = [6, 12];

fn release(system: &System) -> Option<String> {
    system.read("/proc/sys/kernel/osrelease")
}

pub fn check(system: &System, log: &Log, report: &mut Report) {
    match release(system) {
        Some(release) => check_release(&release, report),
        None => report.note("kernel", "its version is unknown, as /proc is not mounted"),
    }
    if !log.is_readable() {
        report.note("kernel", "its log cannot be read; run this as root");
    }
}

fn check_release(release: &str, report: &mut Report) {
    let numbers = release.split(|c: char| !c.is_ascii_digit());
    if numbers.map_while(|it| it.parse::<u32>().ok()).ge(OLDEST) {
        report.ok("kernel", &format!("Linux {release}"));
    } else {
        let [major, minor] = OLDEST;
        report.problem(
            "kernel",
            &format!("this is Linux {release}, and the drivers need {major}.{minor} or later"),
            "Run `sudo apt update && sudo apt full-upgrade`, and reboot.",
        );
    }
}

/// Spells a module's name as the kernel does.
fn canonical(name: &str) -> String {
    name.replace('-', "_")
}

fn is_installed(system: &System, release: &str, module: &str) -> bool {
    let index = system.read(&format!("/lib/modules/{release}/modules.dep"));
    index.unwrap_or_default().lines().any(|line| {
        let path = line.split(':').next().unwrap_or(line);
        let file = path.rsplit('/').next().unwrap_or(path);
        (file.split_once(".ko")).is_some_and(|(name, _)| canonical(name) == module)
    })
}

/// Returns the file that keeps a module from being loaded automatically.
fn blacklisted_in(system: &System, module: &str) -> Option<String> {
    let forbids = |line: &str| {
        let words: Vec<_> = line.split_whitespace().take(2).map(canonical).collect();
        words == ["blacklist", module]
    };
    let mut files = entries(system.path("/etc/modprobe.d")).into_iter();
    let file = files.find(|file| {
        file.extension().is_some_and(|it| it == "conf")
            && read(file).is_some_and(|text| text.lines().any(forbids))
    })?;
    Some(file.display().to_string())
}

/// Returns whether the module is loaded.
pub fn check_module(case: &Case, report: &mut Report) -> bool {
    let (system, name) = (case.system, case.driver.name);
    let module = canonical(name);
    if system.path(&format!("/sys/module/{module}")).exists() {
        report.ok("module", &format!("{name} is loaded"));
        return true;
    }

    let release = release(system).unwrap_or_default();
    let refusals = case.log.about("lcd_helper") + &case.log.about(&module);
    // Loading any module from outside the kernel's tree is worth a warning, and so is a probe.
    let refused = [
        "Unknown symbol",
        "disagrees about",
        "version magic",
        "Unknown relocation",
    ];
    let (state, remedy) = if !is_installed(system, &release, &module) {
        (
            format!("not installed for Linux {release}"),
            "Run `sudo make install` in the source tree, or install the package.".into(),
        )
    } else if let Some(file) = blacklisted_in(system, &module) {
        (
            "blacklisted".into(),
            format!("Take it out of {file}, and run `sudo modprobe {name}`."),
        )
    } else if refused.iter().any(|words| refusals.contains(words)) {
        (
            format!("refused by this kernel{refusals}"),
            "Build it again for the running kernel, with `sudo make install`.".into(),
        )
    } else {
        (
            "installed but not loaded".into(),
            format!("Run `sudo modprobe {name}`."),
        )
    };
    report.problem("module", &format!("{name} is {state}"), &remedy);
    false
}
