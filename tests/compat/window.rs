//! Starts the window's state, with no window, on the files that b973b51's window stored.

#[macro_use]
#[path = "api/macros.rs"]
mod macros;
#[allow(dead_code, unused_imports, clippy::all)]
#[rustfmt::skip]
#[path = "api/studio.rs"]
mod api;

use std::{
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
    time::{Duration, Instant},
};

use libtest_mimic::{Arguments, Trial};
use mstudio_engine::Engine;
use mstudio_studio::Studio;
use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a test that hangs waits this long.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(120);
const OPEN_BUNDLE: &str = "q/poll-3.0.0";
/// The name of that bundle's state folder in the fixture: a hash of the path that the bundle had then.
const RECORDED_HASH: &str = "925071d10001728f";
const UNSAVED_SCRIPT: &str = "migration-scripts/to-v3.0.0.js";

/// The studio's workers are this program too, so it has a `main`.
fn main() -> ExitCode {
    mstudio_engine::worker::serve_if_asked();
    let tests: [(&str, fn()); 3] = [
        ("settings_and_the_bundles_state_come_back", settings_and_the_bundles_state_come_back),
        ("unsaved_text_comes_back_and_can_be_saved", unsaved_text_comes_back_and_can_be_saved),
        ("a_later_checks_warning_is_shown_and_fails_no_test", a_later_checks_warning_is_shown_and_fails_no_test),
    ];
    let trials = tests.map(|(name, test)| {
        Trial::test(name, move || {
            test();
            Ok(())
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.into()).exit_code()
}

struct RestartedWindow {
    studio: Studio,
    /// Holds `store`, with the bundles, and the studio's `window` folder.
    root: PathBuf,
    settings: Value,
    session: Value,
    _folder: TempDir,
}

/// Copies a folder, with `relocate` applied to the names and the texts of its files.
fn copy(from: &Path, to: &Path, relocate: &impl Fn(&str) -> String) {
    fs::create_dir_all(to).unwrap();
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        let target = to.join(relocate(entry.file_name().to_str().unwrap()));
        match entry.path().is_dir() {
            true => copy(&entry.path(), &target, relocate),
            false => fs::write(target, relocate(&fs::read_to_string(entry.path()).unwrap())).unwrap(),
        }
    }
}

impl RestartedWindow {
    fn start() -> Self {
        let folder = TempDir::new().unwrap();
        let root = folder.path().canonicalize().unwrap();
        let (home, store) = (root.to_str().unwrap(), root.join("store"));
        let hash = blake3::hash(store.join(OPEN_BUNDLE).as_os_str().as_encoded_bytes()).to_hex()[..16].to_owned();
        let relocate = |text: &str| {
            text.replace("/HOME", home).replace("/STORE", store.to_str().unwrap()).replace(RECORDED_HASH, &hash)
        };
        let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/compat/fixtures/b973b51");
        for name in ["store", "window"] {
            copy(&fixture.join(name), &root.join(name), &relocate);
        }
        let read = |path: &str| serde_json::from_slice(&fs::read(root.join(path)).unwrap()).unwrap();
        let (settings, session) = (read("window/settings.json"), read(&format!("window/bundles/{hash}/session.json")));
        let studio = Studio::new(Engine::new(None), &root, drop);
        studio.start(&[]);
        Self { studio, root, settings, session, _folder: folder }
    }

    fn act(&self, action: Value) {
        self.studio.act(serde_json::from_value(action).unwrap()).unwrap();
    }

    fn wait_for(&self, query: Value, is_ready: impl Fn(&Value) -> bool) -> Value {
        let start = Instant::now();
        loop {
            let answer = json!(self.studio.query(serde_json::from_value(query.clone()).unwrap()));
            if is_ready(&answer["Ok"]["value"]) {
                return answer["Ok"]["value"].clone();
            }
            assert!(start.elapsed() < ANSWER_TIMEOUT, "{answer:#}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    fn opened_workspace(&self) -> Value {
        self.wait_for(json!({ "kind": "workspace" }), |workspace| workspace["project"]["about"].is_object())
    }
}

impl Drop for RestartedWindow {
    fn drop(&mut self) {
        self.studio.stop();
    }
}

/// `present` may have more keys than `stored`.
#[track_caller]
fn assert_restored(present: &Value, stored: &Value) {
    for (key, value) in stored.as_object().unwrap() {
        assert_eq!(&present[key], value, "{key}");
    }
}

fn settings_and_the_bundles_state_come_back() {
    let window = RestartedWindow::start();
    let (workspace, settings, session) = (window.opened_workspace(), &window.settings, &window.session);
    assert_eq!(workspace["notice"], Value::Null);
    assert_restored(&workspace["preferences"], &settings["preferences"]);
    (0..2).for_each(|index| assert_restored(&workspace["recent"][index], &settings["recent"][index]));
    assert_restored(&workspace["project"], &json!({ "path": settings["open"], "live": false }));
    assert_restored(&workspace["project"]["choices"], &session["choices"]);
    assert_restored(&workspace["place"], &session["place"]);

    // The bundle's only sample was removed, and two were added.
    window.act(json!({ "kind": "choose", "choices": {} }));
    let tree = json!({ "kind": "tree", "filter": { "text": "", "status": "all", "folds": [] }, "view": { "offset": 0, "limit": 50 } });
    let shows = |page: &Value, file: &Value| page["rows"].to_string().contains(&file.to_string());
    let added = session["samples"]["added"].as_array().unwrap();
    let page = window.wait_for(tree, |page| added.iter().all(|file| shows(page, file)));
    assert!(!shows(&page, &session["samples"]["removed"][0]), "{page:#}");
}

fn unsaved_text_comes_back_and_can_be_saved() {
    let window = RestartedWindow::start();
    let (project, text) = (&window.opened_workspace()["project"], &window.session["drafts"][UNSAVED_SCRIPT]["text"]);
    assert_restored(&project["buffers"][0], &json!({ "path": UNSAVED_SCRIPT, "unsaved": true, "conflict": false }));
    assert_eq!(&window.wait_for(json!({ "kind": "file", "path": UNSAVED_SCRIPT }), Value::is_object)["text"], text);
    let on_disk =
        || json!(fs::read_to_string(window.root.join("store").join(OPEN_BUNDLE).join(UNSAVED_SCRIPT)).unwrap());
    assert_ne!(&on_disk(), text);
    let save = json!({ "kind": "save", "path": UNSAVED_SCRIPT });
    window.act(json!({ "kind": "inBundle", "opening": project["opening"], "action": save }));
    assert_eq!(&on_disk(), text);
}

fn a_later_checks_warning_is_shown_and_fails_no_test() {
    let window = RestartedWindow::start();
    window.act(json!({ "kind": "open", "path": window.root.join("store/q/ids"), "inputs": [] }));
    let tests = json!({ "kind": "tests", "view": { "offset": 0, "limit": 50 } });
    let page = window.wait_for(tests, |page| page["rows"][0]["file"] == "accepted/long.json");
    let rows = page["rows"].as_array().unwrap();
    assert_eq!(rows.iter().filter_map(|row| row["verdict"].as_str()).collect::<Vec<_>>(), ["same"; 3]);
    assert!(rows[1..3].iter().any(|row| row["text"].as_str().unwrap().contains("rounded-integer")), "{page:#}");
}
