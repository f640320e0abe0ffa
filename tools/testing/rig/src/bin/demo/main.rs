// SPDX-License-Identifier: GPL-2.0

//! Draws on each module with real clients, and saves pictures of its glass in `build/demo/`.

mod clients;

use clients::Shot;
use lcd_rig::{checkout, Module};
use lcd_sim::render::Image;
use std::{fs, io, num::NonZero, process::ExitCode, sync::Mutex, thread};

const DIRECTORY: &str = "build/demo";
const GAP_PIXELS: usize = 24;
const GAP_COLOUR: [u8; 3] = [24, 24, 24];

/// A module's name, and what boots it and runs its clients.
type Demo = (&'static str, fn() -> Vec<Shot>);

/// The last needs a second kernel, and so has to be asked for.
const DEMOS: [Demo; 5] = [
    ("rx12864a1", || clients::graphic(Module::rx12864a1())),
    ("pe12864lrf", || clients::graphic(Module::pe12864lrf())),
    ("ge-g12864a", || clients::graphic(Module::ge_g12864a())),
    ("rc1602b", || clients::character(Module::rc1602b())),
    ("rfc350x", clients::tft),
];

/// Puts images of one size in a row.
fn side_by_side(shots: &[Shot]) -> Image {
    let height = shots[0].1.height;
    let row = |y: usize| {
        let parts = shots
            .iter()
            .map(|(_, image)| &image.pixels[y * image.width..][..image.width]);
        Vec::from_iter(parts).join(&[GAP_COLOUR; GAP_PIXELS][..])
    };
    let pixels: Vec<_> = (0..height).flat_map(row).collect();
    Image {
        width: pixels.len() / height,
        height,
        pixels,
    }
}

/// Returns the paths that it wrote, the overview first.
fn run((module, demo): Demo) -> io::Result<Vec<String>> {
    eprintln!("==> Drawing on the {module}");
    let shots = demo();
    let save = |name: String, image: &Image| {
        let path = format!("{DIRECTORY}/{name}.png");
        image.save_png(checkout().join(&path)).map(|()| path)
    };
    let mut paths = vec![save(module.into(), &side_by_side(&shots))?];
    for (client, image) in &shots {
        paths.push(save(format!("{module}-{client}"), image)?);
    }
    Ok(paths)
}

/// Runs the demos, as many at a time as there are cores.
fn run_all(demos: Vec<Demo>) -> io::Result<()> {
    fs::create_dir_all(checkout().join(DIRECTORY))?;
    let waiting = Mutex::new(demos.into_iter());
    let next = || waiting.lock().expect("no demo runs under the lock").next();
    let work = || std::iter::from_fn(next).map(run).collect::<Vec<_>>();
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let results: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        let joined = workers.into_iter().map(|worker| worker.join());
        joined
            .flat_map(|done| done.expect("a demo failed"))
            .collect()
    });
    let mut paths = results.into_iter().collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    println!("{}", paths.concat().join("\n"));
    Ok(())
}

fn choose(names: &[String]) -> io::Result<Vec<Demo>> {
    let find = |name: &String| {
        let demo = DEMOS.into_iter().find(|(module, _)| module == name);
        let known = DEMOS.map(|(module, _)| module).join(", ");
        demo.ok_or_else(|| io::Error::other(format!("{name} is not one of {known}")))
    };
    match names {
        [] => Ok(DEMOS[..DEMOS.len() - 1].into()),
        [only] if only == "--all" => Ok(DEMOS.into()),
        _ => names.iter().map(find).collect(),
    }
}

fn main() -> ExitCode {
    let names: Vec<_> = std::env::args().skip(1).collect();
    match choose(&names).and_then(run_all) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
