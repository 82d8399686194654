//! Holds a command before one of its steps of writing. Only a debug build can be held.

use std::{
    io::{BufRead, BufReader, Read},
    process::{Child, ChildStderr, Stdio},
};

use crate::harness::{Ran, Scratch};

pub struct Paused {
    pub child: Child,
    stderr: BufReader<ChildStderr>,
}

impl Paused {
    /// `step` is a value of `MSTUDIO_PAUSE`.
    #[track_caller]
    pub fn at(step: &str, scratch: &Scratch, line: &str) -> Self {
        let mut paused = Self::start(step, scratch, line);
        paused.await_line("paused before");
        paused
    }

    /// `None` where the command ends without coming to that step.
    pub fn if_reached(step: &str, scratch: &Scratch, line: &str) -> Option<Self> {
        let mut paused = Self::start(step, scratch, line);
        if (&mut paused.stderr).lines().any(|line| line.unwrap().contains("paused before")) {
            return Some(paused);
        }
        paused.finish();
        None
    }

    fn start(step: &str, scratch: &Scratch, line: &str) -> Self {
        let mut command = scratch.command(&line.split(' ').collect::<Vec<_>>());
        command.env("MSTUDIO_PAUSE", step).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let stderr = BufReader::new(child.stderr.take().unwrap());
        Self { child, stderr }
    }

    #[track_caller]
    pub fn await_line(&mut self, text: &str) {
        let mut said = String::new();
        while !said.contains(text) {
            assert!(self.stderr.read_line(&mut said).unwrap() > 0, "it ended without saying {text:?}:\n{said}");
        }
    }

    pub fn kill(mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }

    pub fn finish(mut self) -> Ran {
        let (output, mut stderr) = (self.child.wait_with_output().unwrap(), String::new());
        self.stderr.read_to_string(&mut stderr).unwrap();
        Ran { code: output.status.code().unwrap_or(-1), stdout: String::from_utf8(output.stdout).unwrap(), stderr }
    }
}
