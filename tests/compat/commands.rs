//! Commands, flags, exit codes and JSON keys only grow.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde_json::Value;

use crate::{harness::Scratch, store};

/// What b973b51 answered to one command line.
#[derive(Deserialize)]
struct RecordedCommand {
    line: String,
    exit: i32,
    /// For each object and array in its JSON, every `key:type`. `*` stands for the items of an array.
    #[serde(default)]
    keys: BTreeMap<String, String>,
}

/// The types that each key has, by the key's path.
type KeyTypes = BTreeMap<String, BTreeSet<String>>;

fn gather(parent: &Value, path: &str, types: &mut KeyTypes) {
    let members = parent.as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), value));
    for (key, value) in members.chain(parent.as_array().into_iter().flatten().map(|item| ("*", item))) {
        let kind = match value {
            Value::Null => "null",
            Value::Bool(_) => "boolean",
            Value::Number(_) => "number",
            Value::String(_) => "string",
            Value::Array(_) => "array",
            Value::Object(_) => "object",
        };
        let path = format!("{path}/{key}");
        gather(value, &path, types);
        types.entry(path).or_default().insert(kind.to_owned());
    }
}

/// A later check may add findings, and so `null` where the recording had a value, or a value where it had only `null`.
fn is_kept(recorded: &BTreeSet<String>, present: &BTreeSet<String>) -> bool {
    let was_only_null = recorded.iter().all(|kind| kind == "null");
    recorded.is_subset(present) && (was_only_null || present.difference(recorded).all(|kind| kind == "null"))
}

#[test]
fn each_command_has_its_exit_code_and_all_its_json_keys_with_their_types() {
    let (scratch, mut broken) = (store(), Vec::new());
    // They run in order, in one folder, so that `history` and `undo` have runs.
    for line in include_str!("fixtures/b973b51/commands.jsonl").lines() {
        let RecordedCommand { line, exit, keys } = serde_json::from_str(line).unwrap();
        let ran = scratch.run(&line);
        assert_eq!(ran.code, exit, "{line}\n{}\n{}", ran.stdout, ran.stderr);
        let (mut recorded, mut present) = (KeyTypes::new(), KeyTypes::new());
        for (path, keys) in &keys {
            for (key, kind) in keys.split(' ').map(|entry| entry.rsplit_once(':').unwrap()) {
                recorded.entry(format!("{path}/{key}")).or_default().insert(kind.to_owned());
            }
        }
        if !recorded.is_empty() {
            gather(&ran.json(), "", &mut present);
        }
        for (path, types) in
            recorded.iter().filter(|(path, types)| !present.get(*path).is_some_and(|now| is_kept(types, now)))
        {
            broken.push(format!("{line}: {path} was {types:?}, and is {:?}", present.get(path)));
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn each_command_has_all_its_flags() {
    let scratch = Scratch::new();
    for (command, flags) in
        include_str!("fixtures/b973b51/flags.txt").lines().map(|line| line.split_once(": ").unwrap())
    {
        let help = scratch.run(&format!("{command} -h")).exits(0).stdout;
        let present: Vec<_> = help.lines().filter_map(|line| line.trim_start().split("  ").next()).collect();
        for flag in flags.split("; ") {
            assert!(present.contains(&flag), "{command} has no {flag}:\n{help}");
        }
    }
}
