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

use crate::pause::{Breakpoints, PausedThread};

/// Only a test that hangs waits this long.
pub const HANG_TIMEOUT: Duration = Duration::from_secs(120);

pub struct Window {
    studio: Studio,
    folder: Arc<TempDir>,
    received: Arc<Mutex<String>>,
    breakpoints: Arc<Breakpoints>,
}

#[track_caller]
pub fn wait_until(is_ready: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_ready() {
        assert!(start.elapsed() < HANG_TIMEOUT);
        std::thread::sleep(Duration::from_millis(20));
    }
}

fn receive(received: &Mutex<String>, message: &impl Serialize) -> Value {
    let json = serde_json::to_value(message).unwrap();
    received.lock().unwrap().push_str(&format!("{json}\n"));
    json
}

impl Window {
    pub fn with_files(files: &[(&str, &str)]) -> Self {
        let window = Self::in_folder(tempfile::tempdir().unwrap().into());
        files.iter().for_each(|(name, text)| window.write(name, text));
        window
    }

    fn in_folder(folder: Arc<TempDir>) -> Self {
        let (received, breakpoints) = (Arc::<Mutex<String>>::default(), Arc::<Breakpoints>::default());
        let (events, points) = (received.clone(), breakpoints.clone());
        let emit = move |event| points.on_event(&receive(&events, &event));
        Self {
            studio: Studio::new(Engine::new(None), &folder.path().join("home"), emit),
            folder,
            received,
            breakpoints,
        }
    }

    /// Starts the program again, with the same files and no arguments.
    pub fn start_another(&self) -> Self {
        let window = Self::in_folder(self.folder.clone());
        window.studio.start(&[]);
        window
    }

    pub fn quit(&self) {
        self.studio.stop();
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// What the studio calls a file, and the sample in it.
    pub fn key(&self, name: &str) -> String {
        self.path(name).canonicalize().unwrap().to_str().unwrap().to_owned()
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// As another program would.
    pub fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    /// Calls `start`, and holds the first background thread that sends an event of this `kind` that `matches`.
    pub fn pause_at(
        &self,
        kind: &'static str,
        matches: impl Fn(&Value) -> bool + Send + 'static,
        start: impl FnOnce(),
    ) -> PausedThread {
        self.breakpoints.pause(move |event| event["kind"] == kind && matches(&event["value"]), start)
    }

    pub fn project(&self) -> Value {
        self.query(json!({ "kind": "workspace" }))["project"].take()
    }

    pub fn in_bundle(&self, action: Value) -> Result<(), Value> {
        self.act(json!({ "kind": "inBundle", "opening": self.project()["opening"], "action": action }))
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
            assert!(start.elapsed() < HANG_TIMEOUT, "{answer:#}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    /// The newest answer for a topic that the window follows.
    pub fn followed(&self, topic: u32) -> Value {
        let (received, mark) = (self.received.lock().unwrap(), format!("\"topic\":{topic},"));
        let messages = received.lines().rev().filter(|line| line.contains(&mark)).take(8);
        let answers = messages.flat_map(|line| {
            let message = serde_json::from_str::<Value>(line).unwrap()["value"].take();
            message["answers"].as_array().cloned().unwrap_or_else(|| vec![message])
        });
        let newest = answers.filter(|answer| answer["topic"] == topic).max_by_key(|answer| answer["revision"].as_u64());
        newest.map_or(Value::Null, |mut answer| answer["answer"]["value"].take())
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
