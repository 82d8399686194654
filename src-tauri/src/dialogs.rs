//! Frees the native file dialogs that have closed.
//!
//! The dialog plugin only hides them on Linux. A hidden one goes on watching its folder, and sorts its list on the
//! window's thread for each file that appears there. Migrating into that folder would freeze the window for minutes.

/// Not `async`, so that it runs on the window's thread.
#[tauri::command]
pub fn free_dialogs() {
    #[cfg(target_os = "linux")]
    {
        use gtk::prelude::*;
        for window in gtk::Window::list_toplevels() {
            if window.is::<gtk::FileChooserDialog>() && !window.is_visible() {
                #[allow(unsafe_code)]
                // SAFETY: nothing uses it again. The plugin makes a new dialog for each question, and shows it at once.
                unsafe {
                    window.destroy()
                };
            }
        }
    }
}
