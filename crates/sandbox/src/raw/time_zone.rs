//! The local time zone, from the C library. The interpreter knows its offset only in whole minutes.

/// The local time zone at one instant.
pub struct Zone {
    pub seconds_ahead: f64,
    /// False for a zone that is at UTC under another name, such as GMT.
    pub is_utc: bool,
}

/// The zone at `time`, in milliseconds since 1970. The first call reads the zone's file.
#[cfg(unix)]
pub fn at(time: f64) -> Option<Zone> {
    let seconds = time.is_finite().then(|| (time / 1000.0).floor() as _)?;
    let mut parts = std::mem::MaybeUninit::uninit();
    // SAFETY: both pointers are valid for the call, which returns null or the filled `parts`.
    let parts = unsafe { libc::localtime_r(&seconds, parts.as_mut_ptr()).as_ref() }?;
    // SAFETY: a name that is not null is a C string that the library keeps.
    let is_utc = !parts.tm_zone.is_null() && unsafe { std::ffi::CStr::from_ptr(parts.tm_zone) } == c"UTC";
    Some(Zone { seconds_ahead: parts.tm_gmtoff as f64, is_utc })
}

#[cfg(not(unix))]
pub fn at(_time: f64) -> Option<Zone> {
    None
}
