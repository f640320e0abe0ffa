// SPDX-License-Identifier: GPL-2.0

//! The command line, and the manual pages and completions that are made from it.

use crate::{boot::model::Family, drivers::Glass, font::Font};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint};
use clap_complete::Shell;
use lcd_overlay::{board::Flavour, modules::MODULES};
use std::{
    ffi::OsString,
    fs, io,
    path::{Path, PathBuf},
    time::Duration,
};

/// Switch on, find, test, tune and diagnose LCD panels
///
/// Works with the panels of the st7565, ssd1805, nt7108, st7066u and panel-st7272a drivers.
///
/// The exit status is 0 on success, 1 on failure or when doctor finds a problem, and 2 for a wrong
/// command line.
#[derive(Parser)]
#[command(version, disable_help_subcommand = true)]
pub struct Arguments {
    /// Look for /sys, /proc, /dev, /boot, /etc, /lib, /usr and /var under this directory
    #[arg(long, global = true, value_name = "DIR", default_value = "/")]
    #[arg(value_hint = ValueHint::DirPath, display_order = 100)]
    pub root: PathBuf,

    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Switch a panel on in the boot files, and print its wiring
    ///
    /// Writes config.txt on a Raspberry Pi and uEnv.txt on a BeagleBone, and puts the overlay in
    /// place. A wrong parameter or a pin that is taken stops it before anything is written. The
    /// panel comes on at the next boot.
    Enable {
        #[command(flatten)]
        switch: Switch,
        /// Such as rotation=180 or reset_pin=17. Those given earlier stay; PARAMETER= takes one away
        #[arg(value_name = "PARAMETER=VALUE")]
        parameters: Vec<String>,
        /// Do not compare the pins with the running device tree
        #[arg(long)]
        force: bool,
    },

    /// Switch a panel off in the boot files
    ///
    /// Takes out what enable wrote, and makes comments of lines that were written by hand.
    Disable {
        #[command(flatten)]
        switch: Switch,
    },

    /// List the panels, with their device files and settings
    List {
        /// Print a JSON array, with one object for each panel
        #[arg(long)]
        json: bool,
    },

    /// Show a test pattern
    ///
    /// The border should be whole, the corners should read 1 2 above 3 4, and LEFT should be on
    /// the left. A colour panel adds bars that are named for their colour.
    ///
    /// The pattern stays until a key or a signal. On a character module it is text, which stays
    /// after lcdctl has ended.
    Pattern {
        #[command(flatten)]
        choice: Choice,
        #[command(flatten)]
        stay: Stay,
    },

    /// Show an image, scaled to fit and dithered
    ///
    /// The image stays until a key or a signal. A colour panel gets it without dithering. An SVG's
    /// text and images are left out.
    Show {
        /// A PNG, JPEG, GIF, BMP, PNM, WebP, TIFF, XBM or SVG file, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        image: PathBuf,
        #[command(flatten)]
        choice: Choice,
        #[command(flatten)]
        stay: Stay,
        #[command(flatten)]
        style: Style,
    },

    /// Show text, wrapped to fit
    ///
    /// A graphic panel gets the largest font that fits, and the text stays until a key or a signal.
    /// A character module gets characters, which stay after lcdctl has ended; --seconds clears them.
    ///
    /// Standard input is shown as it comes, and scrolls.
    Text {
        /// Words in UTF-8, to be joined by spaces [default: standard input]
        #[arg(allow_negative_numbers = true, value_hint = ValueHint::Other)]
        text: Vec<OsString>,
        #[command(flatten)]
        choice: Choice,
        #[command(flatten)]
        stay: Stay,
        #[command(flatten)]
        lettering: Lettering,
    },

    /// Set the drive voltage and bias by eye, and print the lines that keep them
    ///
    /// Up and Down change Vop, or the contrast where the voltage is not known. Left and Right
    /// change the bias. Enter keeps the values until the driver is unloaded, and prints the overlay
    /// parameters and properties that keep them for good. Esc, q, Ctrl-C, a signal or the end of
    /// input puts the old values back.
    Tune {
        #[command(flatten)]
        choice: Choice,
        /// On Enter, also write the values to the boot files, so that they survive a reboot
        #[arg(long)]
        save: bool,
    },

    /// Find out why a screen is blank
    ///
    /// Checks the kernel, the modules, the overlay, the probe, the chip select, the polarity of
    /// the control lines, the display pipe, the backlight and the bus, and gives a remedy for each
    /// problem. It changes nothing. Run it as root, so that it can read the kernel's log and
    /// debugfs.
    Doctor,

    /// Write the manual pages and shell completions
    #[command(hide = true)]
    Generate { directory: PathBuf },

    /// For show: decode standard input, within a limit of memory
    #[command(hide = true)]
    Decode {
        width: u32,
        height: u32,
        paper: u8,
        memory_mib: u64,
    },

    /// For boot-overlays: copy the overlays to where the boot loader reads them
    #[command(hide = true)]
    CopyOverlays {
        directory: PathBuf,
        #[arg(value_parser = |name: &str| Flavour::named(name).ok_or("no such flavour"))]
        flavour: Option<Flavour>,
    },

    /// For boot-overlays: take out all the lines that enable wrote
    #[command(hide = true)]
    ClearBootFiles,
}

#[derive(Args)]
pub struct Switch {
    #[arg(help = format!("One of {}", Vec::from_iter(MODULES.iter().map(|it| it.name)).join(", ")))]
    pub module: String,

    /// Print the change, and write nothing
    #[arg(short = 'n', long)]
    pub dry_run: bool,

    /// The Raspberry Pi that will boot from these files, if it is not the running one
    #[arg(long)]
    pub model: Option<Family>,
}

#[derive(Args)]
pub struct Choice {
    /// A device (spi0.0), device file (card1, fb0, lcd), module (rx12864a1) or driver (st7565);
    /// needed when there are several panels
    #[arg(short, long, value_name = "NAME")]
    pub panel: Option<String>,
}

#[derive(Args)]
pub struct Stay {
    /// End after this long
    #[arg(short, long, value_parser = seconds)]
    pub seconds: Option<Duration>,

    /// Leave the picture in the panel's fbdev and end at once; a console there will draw over it
    #[arg(short, long, conflicts_with = "seconds")]
    pub keep: bool,
}

#[derive(Args)]
pub struct Style {
    /// What goes around the image and behind its transparent parts [default: white on monochrome
    /// graphic panels, else black]
    #[arg(short, long, value_name = "COLOUR")]
    pub background: Option<Background>,

    /// Cut at mid grey, which suits text and line art
    #[arg(long)]
    pub no_dither: bool,
}

#[derive(Args)]
pub struct Lettering {
    #[arg(short, long, value_name = "SIZE", value_parser = Font::named)]
    #[arg(help = format!("One of {} [default: the largest that fits]", Font::names()))]
    pub font: Option<Font>,

    /// What goes behind the text [default: white on monochrome panels, else black]
    #[arg(short, long, value_name = "COLOUR")]
    pub background: Option<Background>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Background {
    Black,
    White,
}

impl Background {
    /// Returns the grey level of the one that the user chose, or else of the glass's default.
    pub fn level(chosen: Option<Self>, glass: Glass) -> u8 {
        match (chosen, glass) {
            (Some(Self::White), _) | (None, Glass::Monochrome) => u8::MAX,
            _ => 0,
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    (text.parse().ok())
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, such as 5 or 0.5")
}

/// Writes `lcdctl.1`, `lcdctl-COMMAND.1`, `lcdctl.bash`, `_lcdctl` and `lcdctl.fish`.
pub fn generate(directory: &Path) -> io::Result<()> {
    fs::create_dir_all(directory)?;
    clap_mangen::generate_to(Arguments::command(), directory)?;
    for shell in [Shell::Bash, Shell::Zsh, Shell::Fish] {
        clap_complete::generate_to(shell, &mut Arguments::command(), "lcdctl", directory)?;
    }
    Ok(())
}
