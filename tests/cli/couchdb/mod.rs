//! CouchDB as a store, and `mstudio serve`, against the server that `tests/couchdb/start.cjs` finds.

mod faults;
mod https;
mod listing;
mod migrating;
mod passwords;

mod relay;
mod server;
mod serving;
mod writers;

use serde_json::{Value, json};
use server::Database;

use crate::harness::Scratch;

/// The script is not idempotent, so `n` says how often it was applied.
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
