// SPDX-License-Identifier: GPL-2.0

//! Lends the UART to an interactive program in the guest.

use crate::guest::Guest;
use lcd_guest::{framing::encode, protocol::Request};

/// A command that has the UART as its terminal. The guest takes no requests until it has ended.
pub struct Terminal<'a> {
    guest: &'a Guest,
    /// How much of the console has been handed out.
    taken: usize,
}

impl Guest {
    /// Starts a shell command on the UART, and waits for its first output, such as a prompt.
    #[track_caller]
    pub fn terminal(&self, command: &str) -> Terminal<'_> {
        let taken = self.shared.lock().console.len();
        self.qemu.send(encode(&Request::Terminal(command.into())));
        // Anything typed before then might still go to the agent.
        if let Err(reason) = self.wait(|bench| (bench.console.len() > taken).then_some(())) {
            panic!("waiting for a prompt: {reason}");
        }
        Terminal { guest: self, taken }
    }
}

impl Terminal<'_> {
    pub fn send(&self, keys: &[u8]) {
        self.guest.qemu.send(keys.into());
    }

    /// Returns what the command and the kernel have printed since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        let output = self.guest.shared.lock().console[self.taken..].to_vec();
        self.taken += output.len();
        output
    }

    /// Returns true, once, when the command has ended.
    pub fn has_ended(&mut self) -> bool {
        // Binary output can look like a message, but not like one that decodes.
        let message = self.guest.shared.lock().message.take();
        message.flatten().is_some()
    }
}
