//! What the standard library cannot do to a child process.

use std::process::Child;

/// Has the child end with the thread that spawns it, and leave no core file. Then it runs `restrict`, and starts its
/// program only if that gives `true`. `restrict` must make only system calls.
#[cfg(target_os = "linux")]
pub fn before_it_starts(
    command: &mut std::process::Command,
    mut restrict: impl FnMut() -> bool + Send + Sync + 'static,
) {
    let parent = std::process::id();
    let prepare = move || {
        let no_core = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: these are system calls, and the one pointer is valid.
        let is_tied = unsafe {
            libc::setrlimit(libc::RLIMIT_CORE, &no_core) == 0
                && libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL) == 0
                && libc::getppid() as u32 == parent
        };
        if is_tied && restrict() { Ok(()) } else { Err(std::io::Error::from_raw_os_error(libc::EPERM)) }
    };
    // SAFETY: between `fork` and `exec`, the closure takes no lock and allocates nothing.
    unsafe { std::os::unix::process::CommandExt::pre_exec(command, prepare) };
}

/// Kills a child that leads a process group, with the processes that it has started.
pub fn kill_group(child: &mut Child) {
    // Once it has been waited for, its number may be another's.
    #[cfg(unix)]
    if matches!(child.try_wait(), Ok(None)) {
        // SAFETY: a system call with no pointer.
        unsafe { libc::killpg(child.id() as _, libc::SIGKILL) };
    }
    _ = child.kill();
}
