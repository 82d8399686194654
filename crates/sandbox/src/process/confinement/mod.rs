//! Has the kernel restrict a worker, in case a script breaks out of the interpreter.
//!
//! A worker needs nothing but memory, clocks, threads and the pipes that it was started with, so it
//! gives up the rest. Each function holds for the calling thread and the threads that it then starts,
//! and says whether the system could do it. Elsewhere than on Linux, none can.

#[cfg(all(target_os = "linux", target_endian = "little", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod calls;
#[cfg(target_os = "linux")]
mod files;

#[cfg(all(target_os = "linux", target_endian = "little", any(target_arch = "x86_64", target_arch = "aarch64")))]
pub use calls::give_up_calls;
#[cfg(target_os = "linux")]
pub use files::give_up_files;

/// Call this before a second thread starts. A restriction that the kernel lacks is left out.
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

#[cfg(not(all(target_os = "linux", target_endian = "little", any(target_arch = "x86_64", target_arch = "aarch64"))))]
pub fn give_up_calls() -> bool {
    false
}
