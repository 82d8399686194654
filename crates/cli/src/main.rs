//! `mstudio`: the command line. It parses arguments, calls the engine, and prints.

mod arguments;
mod attachments;
mod commands;
mod output;
mod signals;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mstudio_engine::worker::Allocator = mstudio_engine::worker::Allocator;

/// The exit codes are a contract with other programs.
#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Success = 0,
    /// A document failed or conflicted, a finding is an error, or the run broke off.
    Failed = 1,
    CouldNotStart = 2,
}

impl Exit {
    fn success_if(is_success: bool) -> Self {
        if is_success { Self::Success } else { Self::Failed }
    }
}

fn main() -> ExitCode {
    mstudio_engine::worker::serve_if_asked();
    let exit = commands::run(&arguments::matches(commands::definition())).unwrap_or_else(|error| {
        output::error(&error);
        if output::is_closed_pipe(&error) { Exit::Failed } else { Exit::CouldNotStart }
    });
    ExitCode::from(exit as u8)
}
