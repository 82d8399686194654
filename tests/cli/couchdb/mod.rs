//! CouchDB as a store, and `mstudio serve`, against pouchdb-server.

mod faults;
mod migrating;
mod passwords;
mod pouch;
mod relay;
mod serving;
mod writers;

use std::{
    io::{BufRead, BufReader, Read},
    process::{Child, ChildStderr, Stdio},
};

use pouch::Database;
use serde_json::{Value, json};

use crate::harness::{Ran, Scratch};

/// It is not idempotent, so `n` says how often it was applied.
const COUNTING: &str = "exports.migrate = (item) => {
  if (item.broken) throw new Error('cannot count');
  if (item.done) return { isChanged: false, item };
  item.n += 1;
  return { isChanged: true, item };
};";

/// With the bundle `tool`, whose items have the tool `vote_count`.
fn scratch(script: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("tool/package.json", r#"{"name": "@news/Q-vote-count", "version": "2.0.0"}"#);
    scratch.write("tool/migration-scripts/to-v2.0.0.js", script);
    scratch
}

fn item(id: &str) -> Value {
    json!({ "_id": id, "tool": "vote_count", "n": 0 })
}

fn item_with(id: &str, key: &str, value: impl Into<Value>) -> Value {
    let mut item = item(id);
    item[key] = value.into();
    item
}

/// `i000`, `i001` and so on.
fn items(count: usize) -> Database {
    Database::with_view((0..count).map(|at| item(&format!("i{at:03}"))).collect())
}

/// Changed, unchanged, failed and in conflict.
#[track_caller]
fn counts(report: &Value) -> [u64; 4] {
    ["changed", "unchanged", "failed", "conflict"].map(|key| report["summary"][key].as_u64().unwrap())
}

/// A command that waits before a step of its writing.
struct Held(Child, BufReader<ChildStderr>);

impl Held {
    fn before(step: &str, scratch: &Scratch, line: &str) -> Self {
        let mut command = scratch.command(&line.split(' ').collect::<Vec<_>>());
        command.env("MSTUDIO_PAUSE", step).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut stderr = BufReader::new(child.stderr.take().unwrap());
        assert!(stderr.by_ref().lines().any(|line| line.unwrap().contains("paused")), "it never came to {step}");
        Self(child, stderr)
    }

    fn go_on(mut self) -> Ran {
        let (output, mut stderr) = (self.0.wait_with_output().unwrap(), String::new());
        self.1.read_to_string(&mut stderr).unwrap();
        Ran { code: output.status.code().unwrap(), stdout: String::from_utf8(output.stdout).unwrap(), stderr }
    }

    fn kill(mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}
