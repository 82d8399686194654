//! Turns Ctrl+C, and being told to end, into an orderly stop.

use mstudio_engine::Cancel;

/// The first signal cancels. The second ends the process at once, which the journal allows.
#[cfg(unix)]
pub fn cancel_on_interrupt() -> Cancel {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
    let cancel = Cancel::default();
    // With SIGXFSZ caught, a write past the user's file size limit is an error like a full disk's.
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ]) {
        let cancel = cancel.clone();
        std::thread::spawn(move || {
            for signal in signals.forever().filter(|signal| *signal != SIGXFSZ) {
                if cancel.is_cancelled() {
                    std::process::exit(128 + signal);
                }
                cancel.cancel();
                crate::output::notice("Stopping. Press Ctrl+C again to end at once.");
            }
        });
    }
    cancel
}

/// Ctrl+C ends the process at once, which the journal allows.
#[cfg(not(unix))]
pub fn cancel_on_interrupt() -> Cancel {
    Cancel::default()
}
