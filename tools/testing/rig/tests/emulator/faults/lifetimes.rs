// SPDX-License-Identifier: GPL-2.0

//! Drivers come and go under programs that use every interface they have.

use super::{client::Client, leaks, rack, rack::DRIVERS, rounds, QUICK_ROUNDS};
use lcd_rig::{
    Access, Card, CardRequest, Errno, File, Format, Guest, Image, Mapping, Panel, Request, Tally,
};
use lcd_sim::Power;
use std::time::Duration;

/// A program that has opened and mapped all that a panel offers.
struct Program<'a> {
    /// Calls that work while the panel is there, each with its error afterwards, if it has one.
    calls: Vec<(Request, Option<Errno>)>,
    _card: Card<'a>,
    _files: Vec<File<'a>>,
    _mapping: Option<Mapping<'a>>,
}

fn write(file: &File, offset: Option<u64>, data: &[u8]) -> Request {
    let (file, data) = (file.id, data.into());
    Request::Write { file, offset, data }
}

impl<'a> Program<'a> {
    fn open(guest: &'a Guest, lcd: &Panel<'a>) -> Self {
        let gone = Some(Errno::ENODEV);
        let card = lcd.card();
        let (width, height) = if lcd.driver == "st7066u" {
            (80, 16)
        } else {
            (128, 64)
        };
        let image = Image::filled(width, height, Image::BLACK);
        let framebuffer = card.framebuffer(&image, Format::R1);
        card.set_crtc(&framebuffer).unwrap();

        let open = |path: String, access| guest.open(path, access).unwrap();
        let dither = open(lcd.path("dither"), Access::ReadWrite);
        let counter = format!("/sys/kernel/debug/lcd-{}/bytes", lcd.device);
        let store = |mapping| Request::Store {
            mapping,
            offset: 0,
            data: b"pixels".into(),
        };
        let mut calls = vec![
            (store(framebuffer.buffer.mapping), None),
            (card.request(CardRequest::Flip(framebuffer.id)), gone),
            (write(&dither, Some(0), b"none"), gone),
            (
                Request::Read {
                    file: dither.id,
                    offset: 0,
                    length: 16,
                },
                gone,
            ),
            (Request::ReadFile(counter), Some(Errno::ENOENT)),
        ];
        let (device, mapping) = if lcd.driver == "st7066u" {
            let device = open("/dev/lcd".into(), Access::Write);
            calls.push((write(&device, None, b"text\x1b[L"), gone));
            (device, None)
        } else {
            let device = open(rack::fbdev(guest, lcd), Access::ReadWrite);
            let mapping = device.map(4096).unwrap();
            calls.push((write(&device, Some(8), b"pixels"), gone));
            calls.push((store(mapping.id), None));
            (device, Some(mapping))
        };
        Self {
            calls,
            _card: card,
            _files: vec![dither, device],
            _mapping: mapping,
        }
    }

    fn requests(&self) -> impl Iterator<Item = Request> + '_ {
        self.calls.iter().map(|(request, _)| request.clone())
    }
}

/// Judges how the calls fared while their panels went, and afterwards.
fn judge(programs: &[Program], during: &[Tally], after: &[Tally]) {
    let calls = programs.iter().flat_map(|program| &program.calls);
    for (((call, error), during), after) in calls.zip(during).zip(after) {
        // A call that unbinding overtakes finds the output off, or a page or a file going.
        let is_clean = |errno: &Errno| {
            [Errno::EINVAL, Errno::EBUSY, Errno::EFAULT, Errno::EIO].contains(errno)
                || Some(*errno) == *error
        };
        let failures = during.failures.keys().chain(after.failures.keys());
        assert!({ failures }.all(is_clean), "{call:?}: {during:?} {after:?}");
        if let Some(error) = error {
            let refused = after.successes == 0 && after.failures.keys().eq([error]);
            assert!(refused, "{call:?}: {after:?}");
        }
    }
}

/// Exports a buffer as a dma-buf, which the agent then holds to its end.
fn export_a_buffer(guest: &Guest, lcd: &Panel) {
    const CREATE_DUMB: u32 = 0xc020_64b2;
    const HANDLE_TO_FD: u32 = 0xc00c_642d;
    let card = guest.open(lcd.card().info().path, Access::ReadWrite);
    let card = card.unwrap();
    let size = [64, 128, 8, 0, 0, 0, 0, 0].map(u32::to_le_bytes).concat();
    let dumb = card.ioctl_structure(CREATE_DUMB, &size).unwrap();
    let export = [&dumb[16..20], &[0; 8]].concat();
    card.ioctl_structure(HANDLE_TO_FD, &export).unwrap();
}

/// Unloads the drivers under their users, who are returned with their files still open.
fn unload_in_use<'a>(
    guest: &'a Guest,
    panels: &[Panel<'a>],
    unbind_first: bool,
) -> Vec<Program<'a>> {
    let programs = Vec::from_iter(panels.iter().map(|lcd| Program::open(guest, lcd)));
    let calls = || programs.iter().flat_map(Program::requests);
    guest.repeat(calls(), 1).expect("every call works at first");

    let pause = Request::Sleep(Duration::from_millis(30));
    let busy = guest.start_loop(calls().chain([pause]));
    if unbind_first {
        panels.iter().for_each(|lcd| lcd.unbind().unwrap());
    }
    guest.sh(format!("exec rmmod {DRIVERS}"));
    judge(&programs, &busy.stop(), &guest.start_loop(calls()).stop());
    for lcd in panels {
        assert_eq!(lcd.power(), Power::Unpowered, "{}", lcd.driver);
    }
    programs
}

#[test]
fn the_drivers_come_and_go_under_their_users() {
    let guest = rack::checked().kernel_arguments(QUICK_ROUNDS).boot();
    let panels = rack::panels(&guest);

    let mut survivors = Vec::new();
    for round in 1..=rounds() {
        // The files of the round before are closed only now, when new devices have come and gone.
        survivors = unload_in_use(&guest, &panels, round % 2 == 0);
        if round % 10 == 2 {
            assert_ne!(guest.run("exec rmmod lcd_helper").status, 0, "it is in use");
            survivors.clear();
            guest.poll("lcd_helper to be free", || {
                (guest.run("exec rmmod lcd_helper").status == 0).then_some(())
            });
        }
        guest.sh(format!("exec modprobe -a {DRIVERS}"));
        assert_eq!(guest.complaints(), [""; 0], "round {round}");
        eprintln!("round {round} is over");
    }
    drop(survivors);
    for lcd in &panels {
        Client::open(&guest, lcd).show(1);
    }

    // A counter's file keeps the shared module only while it is open, and needs no driver.
    let output = guest.run(format!(
        "exec </sys/kernel/debug/lcd-{}/frames; rmmod {DRIVERS} && ! rmmod lcd_helper && cat",
        panels[0].device
    ));
    assert!(output.stderr.contains("Input/output error"), "{output:?}");
    guest.sh("rmmod lcd_helper");
    leaks::assert_none(&guest);

    // An exported buffer keeps its card, and so the shared module.
    guest.sh(format!("modprobe -a {DRIVERS}"));
    export_a_buffer(&guest, &panels[0]);
    guest.sh(format!(
        "rmmod {DRIVERS}; grep drm /sys/kernel/debug/dma_buf/bufinfo"
    ));
    assert_ne!(guest.run("rmmod lcd_helper").status, 0, "it is in use");
}
