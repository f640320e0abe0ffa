// SPDX-License-Identifier: GPL-2.0

//! Plays the workloads to one driver, and checks the picture after every frame.

use crate::{
    contender::{Class, Contender},
    cost,
    glass::Glass,
    meter::{median, Meter, Reading},
    workload::{self, Workload, HEIGHT, WIDTH},
};
use lcd_rig::{
    edit::bounding_box, Access, CardRequest, Format, Guest, Image, Panel, Request, Traffic,
};
use lcd_sim::Picture;
use std::ops::Range;

/// What one frame took.
pub struct Sample {
    pub reading: Reading,
    traffic: Traffic,
    /// How long the bus was needed, in the time of one byte.
    byte_times: u64,
    floor_bytes: u64,
}

/// What a frame of a workload takes: means, and the median of the instructions.
pub struct Row {
    pub workload: String,
    pub bytes: f64,
    pub transfers: f64,
    pub bus_ms: f64,
    pub instructions: u64,
    pub floor_bytes: f64,
    pub floor_ms: f64,
}

pub struct Player<'a> {
    pub contender: Contender,
    pub guest: &'a Guest,
    pub panel: Panel<'a>,
    pub meter: Meter<'a>,
    glass: Glass,
}

impl<'a> Player<'a> {
    pub fn new(contender: Contender, guest: &'a Guest) -> Self {
        Self {
            contender,
            guest,
            panel: guest.panel(0),
            meter: Meter::new(guest),
            glass: Glass::new(contender),
        }
    }

    /// Plays all that suits the driver.
    pub fn play_all(&mut self) -> Vec<Row> {
        if matches!(self.contender.class(), Class::Text | Class::Backpack) {
            let clock = |seconds: Range<u32>| seconds.map(|it| workload::clock(it).into());
            let rows = ["ABCDEFGHIJKLMNOP", "0123456789abcdef"].map(|row| vec![row.into()]);
            return vec![
                self.row("One digit", &self.text(clock(0..6))),
                self.row("A minute of a clock", &self.text(clock(0..61))),
                self.row("A new row", &self.text(rows.into_iter().cycle().take(6))),
            ];
        }
        // The console goes first, while all of fbdev's picture is its own.
        let console = [
            ("Console, a line", self.console(1, 15)),
            ("Console, 500 lines", self.console(500, 1)),
        ];
        let mut rows = Vec::new();
        for workload in workload::pictures() {
            let samples = self.play(&workload, Format::Xrgb8888);
            rows.push(self.row(&workload.name, &samples));
        }
        rows.extend(console.map(|(name, samples)| self.row(name, &samples)));
        rows
    }

    fn row(&self, workload: &str, samples: &[Sample]) -> Row {
        let mean = |figure: fn(&Sample) -> u64| {
            samples.iter().map(figure).sum::<u64>() as f64 / samples.len() as f64
        };
        let byte_ms = cost::byte_us(self.contender.class()) as f64 / 1000.0;
        Row {
            workload: workload.into(),
            bytes: mean(|sample| sample.traffic.bytes),
            transfers: mean(|sample| sample.traffic.transfers),
            bus_ms: mean(|sample| sample.byte_times) * byte_ms,
            instructions: median(samples.iter().map(|sample| sample.reading.instructions)),
            floor_bytes: mean(|sample| sample.floor_bytes),
            floor_ms: mean(|sample| sample.floor_bytes) * byte_ms,
        }
    }

    fn measure(&self, drawing: Option<Request>, action: Option<Request>) -> Sample {
        self.panel.with(|sim| sim.take_log());
        let before = self.panel.traffic();
        let reading = self.meter.window(drawing, action);
        let traffic = self.panel.traffic() - before;
        Sample {
            reading,
            traffic,
            byte_times: match self.contender.class() {
                Class::TwoChips => self.panel.with(|sim| cost::busy_times(sim.log())),
                _ => traffic.bytes,
            },
            floor_bytes: 0,
        }
    }

    /// Checks the glass, and gives a sample its floor.
    fn judge(&mut self, sample: Sample, old: &Picture, new: &Picture) -> Sample {
        self.glass.check(&self.panel, new);
        Sample {
            floor_bytes: cost::floor(self.contender.class(), old, new),
            ..sample
        }
    }

    /// Shows each frame. `show` gets the last one too, unless it is the first.
    fn each_frame(
        &mut self,
        workload: &Workload,
        mut show: impl FnMut(Option<&Image>, &Image) -> (Option<Request>, Option<Request>),
    ) -> Vec<Sample> {
        let (drawing, action) = show(None, &workload.frames[0]);
        self.measure(drawing, action);
        let samples = workload.frames.windows(2).map(|pair| {
            let (drawing, action) = show(Some(&pair[0]), &pair[1]);
            let sample = self.measure(drawing, action);
            self.judge(sample, &pair[0].picture(), &pair[1].picture())
        });
        samples.collect()
    }

    /// Plays a workload through DRM, by page flips or else by `DIRTYFB`.
    pub fn play(&mut self, workload: &Workload, format: Format) -> Vec<Sample> {
        if self.contender == Contender::Agm1264k {
            return self.play_on_fbdev(workload);
        }
        let card = self.panel.card();
        let mut buffers = [(); 2].map(|()| card.framebuffer(&workload.frames[0], format));
        card.set_crtc(&buffers[0]).expect("setting the mode");
        self.each_frame(workload, |old, new| {
            let call = match old.filter(|_| workload.hinted) {
                Some(old) => bounding_box(old, new).map(|clip| CardRequest::Dirty {
                    framebuffer: buffers[0].id,
                    clips: vec![clip],
                }),
                None => {
                    buffers.swap(0, 1);
                    Some(CardRequest::Flip(buffers[0].id))
                }
            };
            card.fill(&buffers[0], new);
            (None, call.map(|call| card.request(call)))
        })
    }

    /// The only hint that fbdev takes is that the client leaves some rows of the mapping alone.
    fn play_on_fbdev(&mut self, workload: &Workload) -> Vec<Sample> {
        let layout = workload.frames[0].layout(Format::Rgb565);
        let fbdev = self.guest.open("/dev/fb0", Access::ReadWrite);
        let mapping = fbdev.and_then(|fbdev| fbdev.map(layout.pitch * HEIGHT));
        let mapping = mapping.expect("mapping the frame buffer");
        self.each_frame(workload, |old, new| {
            let rows = match old.filter(|_| workload.hinted) {
                Some(old) => bounding_box(old, new).map(|clip| [clip.y1 as u32, clip.y2 as u32]),
                None => Some([0, HEIGHT]),
            };
            let bytes = rows.map(|rows| rows.map(|row| row * layout.pitch));
            let store = bytes.map(|[start, end]| Request::Store {
                mapping: mapping.id,
                offset: start,
                data: new.encode(&layout)[start as usize..end as usize].into(),
            });
            (store, None)
        })
    }

    /// What fbcon has drawn in fbdev's memory.
    fn console_picture(&self) -> Picture {
        let pixels = self.guest.read_bytes("/dev/fb0").expect("reading fbdev");
        let (width, height) = (WIDTH as usize, HEIGHT as usize);
        let size = pixels.len() / (width * height);
        // In both formats, the second byte tells the console's grey from its black.
        Picture::from_fn(width, height, |x, y| {
            pixels[size * (width * y + x) + 1] < 0x80
        })
    }

    /// Makes several writes of `lines` lines each to a console that is already full.
    fn console(&mut self, lines: u32, writes: u32) -> Vec<Sample> {
        let tty = self.guest.open("/dev/tty1", Access::Write);
        let tty = tty.expect("opening the console");
        let print = |numbers: Range<u32>| Request::Write {
            file: tty.id,
            offset: None,
            data: String::from_iter(numbers.map(workload::log_line)).into(),
        };
        // Bright white, which a driver that dithers leaves as it is.
        tty.write("\x1b[1m").expect("writing to the console");
        self.measure(None, Some(print(0..10)));
        let mut old = self.console_picture();
        let samples = (0..writes).map(|turn| {
            let first = 10 + turn * lines;
            let sample = self.measure(None, Some(print(first..first + lines)));
            let new = self.console_picture();
            assert_ne!(new, old, "the console has not moved");
            self.judge(sample, &std::mem::replace(&mut old, new.clone()), &new)
        });
        samples.collect()
    }

    /// Writes each frame's rows to `/dev/lcd`, from the top. The first is not counted.
    fn text(&self, frames: impl Iterator<Item = Vec<String>>) -> Vec<Sample> {
        let device = self.guest.open("/dev/lcd", Access::Write);
        let device = device.expect("opening /dev/lcd");
        let show = |rows: Vec<String>| {
            let write = Request::Write {
                file: device.id,
                offset: None,
                data: format!("\x1b[H{}", rows.join("\n")).into(),
            };
            let old = self.panel.text().concat();
            let sample = self.measure(None, Some(write));
            assert_eq!(
                self.panel.text()[..rows.len()],
                rows,
                "{}",
                self.contender.name()
            );
            let new = rows.concat();
            let changed = old.chars().zip(new.chars()).filter(|(old, new)| old != new);
            Sample {
                floor_bytes: changed.count() as u64
                    * cost::bytes_per_character(self.contender.class()),
                ..sample
            }
        };
        Vec::from_iter(frames.map(show)).split_off(1)
    }
}
