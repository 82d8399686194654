//! Builds the UI when it is missing or older than its sources, so that `cargo install` alone gives a working window.

use std::path::Path;
use std::process::Command;
use std::time::SystemTime;

const SOURCES: [&str; 4] = ["ui/src", "ui/index.html", "ui/vite.config.ts", "package-lock.json"];

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let sources = SOURCES.iter().filter_map(|path| last_change(&root.join(path))).max();
    if last_change(&root.join("ui/dist/index.html")) < sources {
        if !root.join("node_modules/vite").exists() {
            npm(&root, &["ci", "--include=dev", "--no-audit", "--no-fund"]);
        }
        npm(&root, &["run", "build"]);
    }
    for path in SOURCES.iter().chain(&["ui/dist/index.html"]) {
        println!("cargo:rerun-if-changed=../{path}");
    }
    tauri_build::build();
}

fn last_change(path: &Path) -> Option<SystemTime> {
    let below = path.read_dir().into_iter().flatten().flatten().filter_map(|entry| last_change(&entry.path()));
    below.chain(path.metadata().and_then(|metadata| metadata.modified())).max()
}

fn npm(root: &Path, arguments: &[&str]) {
    let program = if cfg!(windows) { "npm.cmd" } else { "npm" };
    let status = Command::new(program).args(arguments).current_dir(root).status().unwrap_or_else(|error| {
        panic!("The window's UI is built with npm, which did not start ({error}). Install Node 20.19 or later.")
    });
    assert!(status.success(), "`npm {}` failed; its output is above.", arguments.join(" "));
}
