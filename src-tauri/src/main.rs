//! The window: starts Tauri, and hands everything that the UI asks to the studio.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod commands;
mod dialogs;
mod menu;
#[cfg(debug_assertions)]
mod ui_on_disk;

use mstudio_engine::Engine;
use mstudio_studio::Studio;
use std::process::ExitCode;
use tauri::{Emitter, Manager, RunEvent};

#[global_allocator]
static ALLOCATOR: mstudio_engine::worker::Allocator = mstudio_engine::worker::Allocator;

const USAGE: &str = "\
The Migration Studio window

Usage: migration-studio [BUNDLE [INPUT...]]

  BUNDLE  A folder, archive or script holding migrations. Without it, the last one opens again.
  INPUT   Files, folders or CouchDB URLs of documents to show in place of the bundle's samples.

Example: migration-studio my_bundle exports/";

fn main() -> ExitCode {
    mstudio_engine::worker::serve_if_asked();

    let arguments: Vec<String> =
        std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned()).collect();
    if let Some(flag) = arguments.iter().find(|argument| argument.starts_with('-')) {
        match flag.as_str() {
            "-h" | "--help" => println!("{USAGE}"),
            "-V" | "--version" => println!("migration-studio {}", env!("CARGO_PKG_VERSION")),
            _ => {
                let flag = mstudio_engine::store::without_password(flag);
                eprintln!("error: there is no option {flag}\n\n{USAGE}");
                return ExitCode::from(2);
            }
        }
        return ExitCode::SUCCESS;
    }
    match show_window(arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: the window could not open: {error}");
            ExitCode::from(2)
        }
    }
}

fn show_window(arguments: Vec<String>) -> Result<(), Box<dyn std::error::Error>> {
    // GTK would panic instead.
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(target_os = "linux") && !["DISPLAY", "WAYLAND_DISPLAY", "GDK_BACKEND"].into_iter().any(is_set) {
        return Err("there is no display. In a terminal, use `mstudio preview BUNDLE`".into());
    }
    let home = mstudio_engine::data_folder()?;
    let context = tauri::generate_context!();
    #[cfg(debug_assertions)]
    let context = ui_on_disk::if_asked(context);

    tauri::Builder::default()
        .plugin(tauri_plugin_dialog::init())
        .setup(move |app| {
            let window = app.handle().clone();
            let studio = Studio::new(Engine::new(None), &home, move |event| {
                // This fails only once the window is gone, when nobody is left to tell.
                let _ = window.emit("studio", event);
            });
            studio.start(&arguments);
            app.manage(studio);
            Ok(())
        })
        .on_menu_event(|app, event| {
            let _ = app.emit("menu", event.id().as_ref());
        })
        .invoke_handler(tauri::generate_handler![commands::act, commands::query, dialogs::free_dialogs, menu::set_menu])
        .build(context)?
        .run(|app, event| {
            if let RunEvent::Exit = event {
                app.state::<Studio>().stop();
            }
        });
    Ok(())
}
