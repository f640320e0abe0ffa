// SPDX-License-Identifier: GPL-2.0

//! Decoding in a process of its own. Not every decoder can be told a limit: a few lines of SVG can
//! ask for gigabytes. So the kernel enforces one, and the first process lives to explain.

use super::{decode, limits};
use crate::{output::Size, system::System};
use anyhow::{bail, Context, Result};
use image::RgbImage;
use rustix::process::{Resource, Signal};
use std::{
    env,
    io::{self, Write},
    os::unix::process::ExitStatusExt,
    process::{Command, Stdio},
};

/// Returns a file's picture, fitted to `size` on a background of the grey level `paper`.
pub fn ask(system: &System, bytes: Vec<u8>, size: Size, paper: u8) -> Result<RgbImage> {
    let memory_mib = limits::memory_mib(system);
    let numbers = [size.0.into(), size.1.into(), paper.into(), memory_mib];
    let start = || {
        let mut command = Command::new(env::current_exe()?);
        command.arg("decode").args(numbers.map(|it| it.to_string()));
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command.spawn()
    };
    let mut worker = start().context("cannot start the decoder")?;
    // A worker that ends before it has read it all tells why by its status.
    let _ = worker.stdin.take().map(|mut pipe| pipe.write_all(&bytes));
    drop(bytes);
    let output = worker.wait_with_output()?;

    let said = String::from_utf8_lossy(&output.stderr);
    if output.status.success() {
        eprint!("{said}");
        return RgbImage::from_raw(size.0, size.1, output.stdout)
            .context("the decoder gave no picture");
    }
    if said.contains("memory allocation of") || said.contains("out of memory") {
        bail!("it needs more than {memory_mib} MiB of memory");
    }
    if output.status.signal() == Some(Signal::XCPU.as_raw()) {
        bail!(
            "it takes more than {} seconds to draw",
            limits::MOST_SVG_SECONDS
        );
    }
    match said.rsplit_once("lcdctl: ") {
        Some((_, reason)) => bail!("{}", reason.trim_end()),
        None => bail!(
            "it is damaged, or more than the decoder can take ({})",
            output.status
        ),
    }
}

/// The other side: takes a file on standard input, and writes three bytes for each pixel.
pub fn serve(size: Size, paper: u8, memory_mib: u64) -> Result<()> {
    limits::impose(Resource::Core, 0)?;
    limits::impose(Resource::Data, memory_mib.saturating_mul(1 << 20))?;
    let picture = decode::fitted(limits::read(io::stdin())?, size, paper)?;
    let mut output = io::stdout();
    Ok(output.write_all(&picture).and_then(|()| output.flush())?)
}
