//! Has the kernel restrict a worker, in case a script breaks out of the interpreter, and restrict Node.
//!
//! A worker needs nothing but memory, clocks, threads and the pipes that it was started with, so it
//! gives up the rest. Each function holds for the calling thread and the threads that it then starts,
//! and says whether the system could do it. Elsewhere than on Linux, none can.

#[cfg_attr(
    not(all(target_os = "linux", target_endian = "little", any(target_arch = "x86_64", target_arch = "aarch64"))),
    path = "no_calls.rs"
)]
mod calls;
#[cfg(target_os = "linux")]
mod files;

use std::{io, path::PathBuf, process::Command, sync::LazyLock};

pub use calls::give_up_calls;
#[cfg(target_os = "linux")]
pub use files::give_up_files;

/// Call this before a thread starts that reads scripts. A restriction that the kernel lacks is left out.
pub fn confine() {
    // The C library reads the zone's file once, when it first needs local time.
    crate::raw::time_zone::at(0.0);
    // In this order, since asking for Landlock takes calls that the filter refuses.
    give_up_files();
    give_up_calls();
}

#[cfg(not(target_os = "linux"))]
pub fn give_up_files() -> bool {
    false
}

/// The restrictions that this system has.
#[derive(Clone, Copy)]
pub struct Walls {
    /// Landlock.
    pub on_files: bool,
    /// A seccomp filter, which takes away the network and other programs.
    pub on_calls: bool,
}

impl Walls {
    /// Tries each on a thread that then ends.
    pub fn here() -> Self {
        static WALLS: LazyLock<Walls> = LazyLock::new(|| {
            let holds = |wall: fn() -> bool| std::thread::spawn(wall).join().unwrap_or(false);
            Walls { on_files: holds(give_up_files), on_calls: holds(give_up_calls) }
        });
        *WALLS
    }
}

/// Puts the program behind each of [`Walls::here`], or else it does not start. It can still read `installation`.
#[cfg(target_os = "linux")]
pub(crate) fn confine_node(command: &mut Command, installation: &[PathBuf]) -> io::Result<()> {
    let walls = Walls::here();
    let mut rules = Some(files::only_reading(installation).map_err(io::Error::other)?);
    let filter = calls::filter_for_node().map_err(io::Error::other)?;
    crate::raw::child::before_it_starts(command, move || {
        (!walls.on_files || rules.take().is_some_and(files::enforce)) && (!walls.on_calls || calls::enforce(&filter))
    });
    Ok(())
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn confine_node(_command: &mut Command, _installation: &[PathBuf]) -> io::Result<()> {
    Ok(())
}
