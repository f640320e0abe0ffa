// SPDX-License-Identifier: GPL-2.0

//! Shared mappings and raw ioctls.

use rustix::{
    fs::{fcntl_add_seals, memfd_create, MemfdFlags, SealFlags},
    mm::{mmap, munmap, MapFlags, ProtFlags},
};
use std::{
    ffi::c_void,
    fs::File,
    io::{self, Write},
    os::fd::{AsFd, AsRawFd, FromRawFd, OwnedFd},
    ptr,
};

fn check(status: isize) -> io::Result<usize> {
    usize::try_from(status).map_err(|_| io::Error::last_os_error())
}

/// A shared, writable mapping. Only the kernel ever touches its memory.
pub struct Mapping {
    address: usize,
    length: usize,
}

impl Mapping {
    pub fn new(file: impl AsFd, offset: u64, length: usize) -> io::Result<Self> {
        let access = ProtFlags::READ | ProtFlags::WRITE;
        // SAFETY: The kernel chooses the address, so nothing that exists is replaced.
        let address = unsafe {
            mmap(
                ptr::null_mut(),
                length,
                access,
                MapFlags::SHARED,
                file,
                offset,
            )
        }?;
        Ok(Self {
            address: address as usize,
            length,
        })
    }

    /// Stores by reading a file into the mapping. That takes the same page faults as a store by the
    /// program, but one that fails gives `EFAULT` where a store would be killed by `SIGBUS`.
    pub fn store(&self, offset: usize, data: &[u8]) -> io::Result<()> {
        if offset > self.length || data.len() > self.length - offset {
            return Err(io::Error::from_raw_os_error(libc::ERANGE));
        }
        let mut source = File::from(memfd_create("store", MemfdFlags::CLOEXEC)?);
        source.write_all(data)?;
        let target = (self.address + offset) as *mut c_void;
        // SAFETY: The range lies inside the mapping, into which no reference points.
        let stored = check(unsafe { libc::pread(source.as_raw_fd(), target, data.len(), 0) })?;
        if stored < data.len() {
            return Err(io::Error::from_raw_os_error(libc::EFAULT));
        }
        Ok(())
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: `new` mapped this range, and no reference points into it.
        unsafe { munmap(self.address as *mut c_void, self.length) }.expect("it is mapped");
    }
}

/// The largest structure that an ioctl's number can describe.
const IOCTL_MAX_BYTES: usize = 1 << 14;

/// Makes a call whose argument is a plain number.
pub fn ioctl_value(file: &File, number: u32, value: usize) -> io::Result<usize> {
    // SAFETY: The rig asks only for calls that take a number, or that get a live buffer below.
    check(unsafe { libc::ioctl(file.as_raw_fd(), number as _, value) } as isize)
}

/// Makes a call whose argument is a structure without pointers.
pub fn ioctl_structure(file: &File, number: u32, structure: &mut [u8]) -> io::Result<usize> {
    let mut padded = structure.to_vec();
    padded.resize(structure.len().max(IOCTL_MAX_BYTES), 0);
    let result = ioctl_value(file, number, padded.as_mut_ptr() as usize)?;
    structure.copy_from_slice(&padded[..structure.len()]);
    Ok(result)
}

/// Makes a dma-buf of ordinary memory, and returns it with a mapping of that memory.
pub fn udmabuf(length: usize) -> io::Result<(OwnedFd, Mapping)> {
    const UDMABUF_CREATE: u32 = 0x4018_7542;
    const CLOSE_ON_EXEC: u32 = 1;

    let length = length.next_multiple_of(rustix::param::page_size());
    let flags = MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING;
    let memory = File::from(memfd_create("udmabuf", flags)?);
    memory.set_len(length as u64)?;
    fcntl_add_seals(&memory, SealFlags::SHRINK)?;

    let mut create = [
        &memory.as_raw_fd().to_ne_bytes()[..],
        &CLOSE_ON_EXEC.to_ne_bytes(),
        &0u64.to_ne_bytes(),
        &(length as u64).to_ne_bytes(),
    ]
    .concat();
    let descriptor = ioctl_structure(&File::open("/dev/udmabuf")?, UDMABUF_CREATE, &mut create)?;
    // SAFETY: The call returned a new descriptor, which nothing else owns.
    let buffer = unsafe { OwnedFd::from_raw_fd(descriptor as _) };
    Ok((buffer, Mapping::new(&memory, 0, length)?))
}
