//! On Windows, workers belong to a job object. It ends them with their parent, and bounds the memory of each.

use std::{
    io,
    os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle},
    process::Child,
    ptr,
    sync::LazyLock,
};

use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION,
    JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE, JOB_OBJECT_LIMIT_PROCESS_MEMORY, JOBOBJECT_EXTENDED_LIMIT_INFORMATION,
    JobObjectExtendedLimitInformation, SetInformationJobObject,
};

/// Far above a script's own limit, since a worker also holds its documents and their diffs.
const MOST_BYTES: u64 = 4 << 30;

/// Only this process has the handle, so Windows closes the job when the process ends in any way.
static JOB: LazyLock<io::Result<OwnedHandle>> = LazyLock::new(|| {
    // SAFETY: both arguments may be null.
    let handle = unsafe { CreateJobObjectW(ptr::null(), ptr::null()) };
    if handle.is_null() {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the handle is open, and nothing else owns it.
    let job = unsafe { OwnedHandle::from_raw_handle(handle) };
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION {
        ProcessMemoryLimit: usize::try_from(MOST_BYTES).unwrap_or(usize::MAX),
        ..Default::default()
    };
    // The last keeps a crashed worker from waiting at a dialog that nobody sees.
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
        | JOB_OBJECT_LIMIT_PROCESS_MEMORY
        | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
    let (class, size) = (JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
    // SAFETY: the pointer and the size describe `limits`, which is the structure that this class takes.
    match unsafe { SetInformationJobObject(handle, class, (&raw const limits).cast(), size) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(job),
    }
});

/// Call it before the worker is given any work. What the worker starts is in the job too.
pub fn add(worker: &Child) -> io::Result<()> {
    let job = JOB.as_ref().map_err(|error| io::Error::new(error.kind(), error.to_string()))?;
    // SAFETY: both handles are open.
    match unsafe { AssignProcessToJobObject(job.as_raw_handle(), worker.as_raw_handle()) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}
