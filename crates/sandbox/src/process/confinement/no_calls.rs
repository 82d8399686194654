//! Stands in for the seccomp filter on a system that has none.

pub fn give_up_calls() -> bool {
    false
}

#[cfg(target_os = "linux")]
pub(super) fn filter_for_node() -> Result<(), std::convert::Infallible> {
    Ok(())
}

#[cfg(target_os = "linux")]
pub(super) fn enforce((): &()) -> bool {
    false
}
