//! A Q tool that shows how often it ran on each item, and readers of what it left.

use std::{collections::BTreeMap, path::Path};

use serde_json::Value;

use crate::harness::Scratch;

pub const SCRIPT_PATH: &str = "t/migration-scripts/to-v2.0.0.js";
pub const SCRIPT: &str = "module.exports.migrate = (item) => {
  if (item.bad) throw new Error('bad item');
  if (item.keep) return { isChanged: false, item };
  item.n += 1;
  return { isChanged: true, item };
};
";

/// Holding the tool `t`, which adds one to each item's `n`.
pub fn counter() -> Scratch {
    let scratch = Scratch::new();
    scratch.write(SCRIPT_PATH, SCRIPT);
    scratch
}

pub fn item(id: impl std::fmt::Display, n: u32) -> String {
    format!(r#"{{"_id":"{id}","n":{n}}}"#)
}

pub fn bad_item(id: &str) -> String {
    format!(r#"{{"_id":"{id}","n":0,"bad":true}}"#)
}

/// With `in/00.json` and so on, each at 0.
pub fn counter_with_files(count: usize) -> Scratch {
    let scratch = counter();
    (0..count).for_each(|id| _ = scratch.write(&format!("in/{id:02}.json"), item(id, 0)));
    scratch
}

pub type Files = BTreeMap<String, Vec<u8>>;

/// Every file below a folder, hidden ones too, by its path there.
pub fn files_in(scratch: &Scratch, folder: &str) -> Files {
    fn gather(folder: &Path, prefix: &str, files: &mut Files) {
        for entry in folder.read_dir().into_iter().flatten().map(Result::unwrap) {
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            match entry.path().is_dir() {
                true => gather(&entry.path(), &format!("{name}/"), files),
                false => _ = files.insert(name, std::fs::read(entry.path()).unwrap()),
            }
        }
    }
    let mut files = Files::new();
    gather(&scratch.path(folder), "", &mut files);
    files
}

/// The `n` of each file in a folder of single items.
pub fn numbers(scratch: &Scratch, folder: &str) -> Vec<u64> {
    let number = |bytes: &Vec<u8>| serde_json::from_slice::<Value>(bytes).unwrap()["n"].as_u64().unwrap();
    files_in(scratch, folder).values().map(number).collect()
}

/// Changed, unchanged, failed and in conflict, which add up to the documents that are reported.
#[track_caller]
pub fn counts(report: &Value) -> [u64; 4] {
    let documents = report["documents"].as_array().unwrap();
    assert_eq!(report["summary"]["total"], documents.len());
    ["changed", "unchanged", "failed", "conflict"].map(|status| {
        let count = documents.iter().filter(|document| document["status"] == status).count();
        assert_eq!(report["summary"][status], count);
        count as u64
    })
}

pub fn runs(scratch: &Scratch) -> Vec<Value> {
    scratch.report("history")["runs"].as_array().unwrap().clone()
}
