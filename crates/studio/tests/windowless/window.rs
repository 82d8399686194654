//! Stands in for the window, and keeps all that it is sent.

use std::{
    path::PathBuf,
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use mstudio_engine::Engine;
use mstudio_studio::Studio;
use serde::Serialize;
use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a test that hangs waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Window {
    studio: Studio,
    folder: TempDir,
    received: Arc<Mutex<String>>,
}

fn receive(received: &Mutex<String>, message: &impl Serialize) -> Value {
    let json = serde_json::to_value(message).unwrap();
    received.lock().unwrap().push_str(&format!("{json}\n"));
    json
}

impl Window {
    pub fn with_files(files: &[(&str, &str)]) -> Self {
        let (folder, received) = (tempfile::tempdir().unwrap(), Arc::<Mutex<String>>::default());
        for (name, text) in files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        let events = received.clone();
        let studio =
            Studio::new(Engine::new(None), &folder.path().join("home"), move |event| _ = receive(&events, &event));
        Self { studio, folder, received }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Opens a bundle, and waits for the run of its samples.
    pub fn open(&self, bundle: &str) {
        self.act(json!({ "kind": "open", "path": self.path(bundle), "inputs": [] })).unwrap();
        self.wait_for("run", |run| run["phase"] == "done");
    }

    pub fn act(&self, action: Value) -> Result<(), Value> {
        self.studio.act(serde_json::from_value(action).unwrap()).map_err(|error| receive(&self.received, &error))
    }

    pub fn migrate(&self, action: Value) -> Result<(), Value> {
        self.act(json!({ "kind": "migrate", "action": action }))
    }

    pub fn query(&self, query: Value) -> Value {
        let answer = self.studio.query(serde_json::from_value(query).unwrap()).unwrap();
        receive(&self.received, &answer)["value"].take()
    }

    pub fn refuses(&self, query: Value) -> bool {
        let answer = self.studio.query(serde_json::from_value(query).unwrap());
        receive(&self.received, &answer);
        answer.is_err()
    }

    pub fn wait_for(&self, kind: &str, is_ready: impl Fn(&Value) -> bool) -> Value {
        let start = Instant::now();
        loop {
            let answer = self.query(json!({ "kind": kind }));
            if is_ready(&answer) {
                return answer;
            }
            assert!(start.elapsed() < PATIENCE, "{answer:#}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    /// Every event, answer and error so far.
    pub fn received(&self) -> String {
        self.received.lock().unwrap().clone()
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.studio.stop();
    }
}
