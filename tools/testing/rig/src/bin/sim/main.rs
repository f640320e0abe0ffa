// SPDX-License-Identifier: GPL-2.0

//! Keeps an emulated board running, with a shell and a live view of its panels.

mod glass;
mod options;
mod screen;
mod view;

use lcd_rig::{checkout, Board, Guest, Module};
use lcd_sim::render::Image;
use options::Options;
use screen::Screen;
use std::{
    fs,
    io::{self, Read},
    process,
    sync::mpsc::{self, Receiver, TryRecvError},
    thread,
    time::{Duration, Instant},
};

const DIRECTORY: &str = "build/sim";
const KEYBOARD_PERIOD: Duration = Duration::from_millis(15);
const VIEW_PERIOD: Duration = Duration::from_millis(100);
const PNG_PERIOD: Duration = Duration::from_secs(1);

/// Ctrl-], as in telnet.
const QUIT_KEY: u8 = 0x1d;

fn boot(options: &Options) -> Guest {
    let mut board = match &options.modules[..] {
        [only] => Board::stock().module(only.clone()),
        several => Board::stock().modules_apart(several.iter().cloned()),
    };
    if options.fbcon {
        board = board.fbcon();
    }
    for (path, name) in &options.copies {
        board = board.copy(path, format!("/root/{name}"));
    }
    board.tree(&options.tree).boot()
}

/// Keeps a PNG file of each panel up to date.
struct Pictures {
    /// A file's path from the top of the checkout, and the state of the panel that it shows.
    files: Vec<(String, Option<(u64, bool)>)>,
}

impl Pictures {
    fn new(modules: &[Module]) -> io::Result<Self> {
        fs::create_dir_all(checkout().join(DIRECTORY))?;
        let file = |(index, module): (usize, &Module)| {
            (format!("{DIRECTORY}/{index}-{}.png", module.name), None)
        };
        let files = modules.iter().enumerate().map(file).collect();
        Ok(Self { files })
    }

    fn update(&mut self, guest: &Guest) -> io::Result<()> {
        for (index, (path, shown)) in self.files.iter_mut().enumerate() {
            let image = guest.panel(index).with(|sim| {
                let state = Some((sim.counters().visible_changes, sim.backlight()));
                (std::mem::replace(shown, state) != state).then(|| Image::of(sim))
            });
            if let Some(image) = image {
                // A viewer that follows the file must never find half of one.
                let path = checkout().join(path);
                let partial = path.with_extension("new");
                image.save_png(&partial)?;
                fs::rename(partial, path)?;
            }
        }
        Ok(())
    }
}

fn read_keys() -> Receiver<u8> {
    let (sender, keys) = mpsc::channel();
    thread::spawn(move || {
        let mut typed = io::stdin().lock().bytes().map_while(Result::ok);
        typed.try_for_each(|key| sender.send(key))
    });
    keys
}

/// Returns whether `period` has gone by since `last`, and if so starts it again.
fn is_due(last: &mut Instant, period: Duration) -> bool {
    let due = last.elapsed() >= period;
    if due {
        *last = Instant::now();
    }
    due
}

/// Runs the shell until it ends, and returns whether the guest is still answering.
fn interact(guest: &Guest, modules: &[Module], pictures: &mut Pictures) -> io::Result<bool> {
    let mut screen = Screen::open(guest, modules)?;
    let mut terminal = guest.terminal(&format!("cd; {} sh -i", screen.shell_setup()));
    let mut keys = Some(read_keys());
    let (mut viewed, mut saved) = (Instant::now(), Instant::now());
    loop {
        let ended = terminal.has_ended();
        screen.print(&terminal.take_output())?;
        if ended {
            return Ok(true);
        }
        while let Some(key) = keys.as_ref().map(Receiver::try_recv) {
            match key {
                Ok(QUIT_KEY) => return Ok(false),
                Ok(key) => terminal.send(&[key]),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => {
                    terminal.send(b"\nexit\n");
                    keys = None;
                }
            }
        }
        if is_due(&mut viewed, VIEW_PERIOD) {
            screen.show_panels()?;
        }
        if is_due(&mut saved, PNG_PERIOD) {
            pictures.update(guest)?;
        }
        thread::sleep(KEYBOARD_PERIOD);
    }
}

fn run(options: &Options) -> io::Result<()> {
    let mut pictures = Pictures::new(&options.modules)?;
    eprintln!("==> Booting a Raspberry Pi 3");
    let guest = boot(options);
    for (index, (path, _)) in pictures.files.iter().enumerate() {
        let panel = guest.panel(index);
        eprintln!("{path} shows {}", panel.path(""));
    }
    eprintln!("Try lcd-dashboard, modetest or lcdctl. `exit` or Ctrl-] ends the board.");

    if interact(&guest, &options.modules, &mut pictures)? {
        guest.sleep(VIEW_PERIOD);
        for complaint in guest.complaints() {
            eprintln!("{complaint}");
        }
    }
    pictures.update(&guest)?;
    // Dropping the guest would judge the session as a test. QEMU ends with this process.
    process::exit(0)
}

fn main() {
    let parsed = Options::parse().map_err(|error| io::Error::other(error.to_string()));
    if let Err(error) = parsed.and_then(|options| run(&options)) {
        eprintln!("error: {error}");
        process::exit(1);
    }
}
