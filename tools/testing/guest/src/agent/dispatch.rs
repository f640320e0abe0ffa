// SPDX-License-Identifier: GPL-2.0

//! Carries out requests, and keeps what they open.

use crate::{
    card::{Buffer, Card},
    kmsg::KernelLog,
    process::{run_on_terminal, Process},
    sys::{ioctl_structure, ioctl_value, Mapping},
};
use lcd_guest::protocol::{
    Access, CardRequest, Errno, Id, IoctlArgument, Outcome, Reply, Request, Tally,
};
use std::{
    any::Any,
    collections::BTreeMap,
    fs::{self, File},
    io::{self, Write},
    os::unix::fs::{FileExt, OpenOptionsExt},
    sync::{
        atomic::{AtomicBool, AtomicU32, Ordering},
        Arc, Mutex, MutexGuard,
    },
    thread::{self, JoinHandle},
    time::Instant,
};

struct Loop {
    stop: Arc<AtomicBool>,
    thread: JoinHandle<Vec<Tally>>,
}

pub struct Agent {
    log: KernelLog,
    next_id: AtomicU32,
    held: Mutex<BTreeMap<Id, Arc<dyn Any + Send + Sync>>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("no thread of the agent panics")
}

fn done<T>(_: T) -> Reply {
    Reply::Done
}

impl Agent {
    pub fn new() -> io::Result<Self> {
        Ok(Self {
            log: KernelLog::open()?,
            next_id: AtomicU32::new(0),
            held: Mutex::default(),
        })
    }

    fn hold(&self, object: impl Any + Send + Sync) -> Id {
        let id = Id(self.next_id.fetch_add(1, Ordering::Relaxed));
        lock(&self.held).insert(id, Arc::new(object));
        id
    }

    fn get<T: Any + Send + Sync>(&self, id: Id) -> Result<Arc<T>, Errno> {
        let object = lock(&self.held).get(&id).cloned().ok_or(Errno::EBADF)?;
        object.downcast().map_err(|_| Errno::EBADF)
    }

    fn release(&self, id: Id) -> Result<Arc<dyn Any + Send + Sync>, Errno> {
        lock(&self.held).remove(&id).ok_or(Errno::EBADF)
    }

    pub fn handle(self: &Arc<Self>, request: &Request) -> Outcome {
        let file = |id: &Id| self.get::<File>(*id);
        let process = |id: &Id| self.get::<Mutex<Process>>(*id);
        Ok(match request {
            Request::Sleep(duration) => {
                thread::sleep(*duration);
                Reply::Done
            }
            Request::KernelLog => Reply::Log(self.log.read_new()?),

            Request::Run(command) => Reply::Output(Process::spawn(command)?.wait()?),
            Request::Spawn(command) => Reply::Id(self.hold(Mutex::new(Process::spawn(command)?))),
            Request::Signal {
                process: id,
                signal,
            } => lock(&*process(id)?).signal(*signal).map(done)?,
            Request::Collect(id) => {
                let output = lock(&*process(id)?).try_wait()?.ok_or(Errno::EAGAIN)?;
                Reply::Output(output)
            }
            Request::Terminal(command) => run_on_terminal(command).map(done)?,

            Request::ReadFile(path) => Reply::Data(fs::read(path)?),
            Request::WriteFile(path, data) => {
                // Creating a file in these two would hide that a device or attribute is missing.
                let create = !path.starts_with("/dev/") && !path.starts_with("/sys/");
                let mut options = File::options();
                options.write(true).create(create).truncate(true);
                options.custom_flags(libc::O_NOCTTY);
                options.open(path)?.write_all(data).map(done)?
            }
            Request::Open(path, access) => {
                let mut options = File::options();
                options.read(*access != Access::Write);
                options.write(*access != Access::Read);
                Reply::Id(self.hold(options.custom_flags(libc::O_NOCTTY).open(path)?))
            }
            Request::Write {
                file: id,
                offset,
                data,
            } => Reply::Number(match offset {
                Some(offset) => file(id)?.write_at(data, *offset)?,
                None => (&*file(id)?).write(data)?,
            } as u32),
            Request::Read {
                file: id,
                offset,
                length,
            } => {
                let mut data = vec![0; *length as usize];
                let length = file(id)?.read_at(&mut data, *offset)?;
                data.truncate(length);
                Reply::Data(data)
            }
            Request::Ioctl {
                file: id,
                number,
                argument,
            } => match argument.clone() {
                IoctlArgument::Value(value) => match self.get::<Card>(*id) {
                    Ok(card) => ioctl_value(card.file(), *number, value as usize).map(done)?,
                    Err(_) => ioctl_value(&*file(id)?, *number, value as usize).map(done)?,
                },
                IoctlArgument::Structure(mut structure) => {
                    ioctl_structure(&*file(id)?, *number, &mut structure)?;
                    Reply::Data(structure)
                }
            },
            Request::Map { file: id, length } => {
                Reply::Id(self.hold(Mapping::new(file(id)?, 0, *length as usize)?))
            }
            Request::Store {
                mapping,
                offset,
                data,
            } => {
                let mapping = self.get::<Mapping>(*mapping)?;
                mapping.store(*offset as usize, data).map(done)?
            }
            Request::Close(id) => self.release(*id).map(done)?,

            Request::OpenCard(name) => Reply::Id(self.hold(Card::open(name)?)),
            Request::Card(id, request) => self.handle_card(&*self.get(*id)?, request)?,

            Request::Repeat { requests, rounds } => {
                let started = Instant::now();
                for request in (0..*rounds).flat_map(|_| requests) {
                    self.handle(request)?;
                }
                Reply::Elapsed(started.elapsed())
            }
            Request::StartLoop(requests) => Reply::Id(self.hold(self.start_loop(requests))),
            Request::StopLoop(id) => {
                let running = self.release(*id)?.downcast::<Loop>().ok();
                let running = running.and_then(Arc::into_inner).ok_or(Errno::EBADF)?;
                running.stop.store(true, Ordering::Relaxed);
                Reply::Tally(running.thread.join().map_err(|_| Errno::EIO)?)
            }
        })
    }

    fn handle_card(&self, card: &Card, request: &CardRequest) -> io::Result<Reply> {
        let buffer = |(handle, pitch, mapping): Buffer| Reply::Buffer {
            handle,
            pitch,
            mapping: self.hold(mapping),
        };
        match request {
            CardRequest::Describe => card.describe().map(Reply::Card),
            CardRequest::CreateDumb { width, height, bpp } => {
                card.create_dumb(*width, *height, *bpp).map(buffer)
            }
            CardRequest::Import { length } => card.import(*length).map(buffer),
            CardRequest::CloseBuffer { handle } => card.close_buffer(*handle).map(done),
            CardRequest::AddFramebuffer { handle, layout } => {
                card.add_framebuffer(*handle, layout).map(Reply::Number)
            }
            CardRequest::RemoveFramebuffer(id) => card.remove_framebuffer(*id).map(done),
            CardRequest::SetCrtc {
                framebuffer,
                origin,
            } => card.set_crtc(*framebuffer, *origin).map(done),
            CardRequest::Disable => card.disable().map(done),
            CardRequest::Dpms { on } => card.dpms(*on).map(done),
            CardRequest::Flip(id) => card.flip(*id).map(Reply::Flipped),
            CardRequest::Dirty { framebuffer, clips } => card.dirty(*framebuffer, clips).map(done),
            CardRequest::Commit {
                framebuffer,
                damage,
                overrides,
            } => card.commit(*framebuffer, damage, overrides).map(done),
        }
    }

    /// The loop always finishes the round that it is in, so every request is tried at least once.
    fn start_loop(self: &Arc<Self>, requests: &[Request]) -> Loop {
        let (agent, requests) = (self.clone(), requests.to_vec());
        let stop = Arc::new(AtomicBool::new(false));
        let stopped = stop.clone();
        let thread = thread::spawn(move || {
            let mut tallies = vec![Tally::default(); requests.len()];
            loop {
                for (request, tally) in requests.iter().zip(&mut tallies) {
                    match agent.handle(request) {
                        Ok(_) => tally.successes += 1,
                        Err(errno) => *tally.failures.entry(errno).or_default() += 1,
                    }
                }
                if stopped.load(Ordering::Relaxed) {
                    return tallies;
                }
            }
        });
        Loop { stop, thread }
    }
}
