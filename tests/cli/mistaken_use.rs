//! What users type or hand over by mistake gets a message that names the way on.

use std::{io::Read, process::Stdio};

use crate::harness::{Ran, Scratch};

fn tool(folder: &str, change: &str) -> Scratch {
    let scratch = Scratch::new();
    let script = format!("exports.migrate = (item) => ({{ isChanged: !item.m, item: {{ ...item, m: {change} }} }})");
    scratch.write(&format!("{folder}/migration-scripts/to-v2.0.0.js"), script).write("a.json", r#"{"_id":"a","n":1}"#);
    scratch
}

#[test]
fn a_dry_run_is_a_preview() {
    let scratch = tool("q", "1");
    for line in ["migrate q a.json --in-place --dry-run", "migrate --dry-run q a.json"] {
        scratch.run(line).exits(2).says("`mstudio preview BUNDLE [INPUT...]`");
    }
    assert_eq!(scratch.read("a.json"), r#"{"_id":"a","n":1}"#);
}

#[test]
fn an_error_names_what_is_no_function_as_node_does() {
    tool("q", "item.n.trim()").run("preview q a.json").exits(1).says("TypeError: item.n.trim is not a function");
}

#[test]
fn output_into_a_closed_pipe_ends_quietly() {
    let scratch = tool("q", "1");
    scratch.write("many.jsonl", (0..5000).map(|id| format!("{{\"_id\":\"{id}\"}}\n")).collect::<String>());
    for format in ["text", "json", "html"] {
        let mut command = scratch.command(&["preview", "q", "many.jsonl", "--format", format]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let ran = Ran::from(child.wait_with_output().unwrap());
        assert!(ran.stderr.is_empty() && ran.code <= 1, "{format}: {} {}", ran.code, ran.stderr);
    }
}

#[test]
fn skipped_files_are_named_an_archive_is_called_one_and_an_empty_export_is_a_warning() {
    let scratch = tool("q", "1");
    scratch.write("f/a.json", r#"{"_id":"1"}"#).write("f/b.jsonl.gz", b"\x1f\x8b\x08\0\0\0\0\0\0\x03");
    scratch.write("f/c.json.txt", r#"{"_id":"3"}"#).write("empty.jsonl", "");
    scratch.run("migrate q f --in-place").exits(0).says("without looking inside: f/b.jsonl.gz, f/c.json.txt");
    scratch.run("migrate q f/b.jsonl.gz --out out").exits(2).says("f/b.jsonl.gz is damaged or cut short");
    scratch.write("g/b.json", b"\x1f\x8b\x08\0").run("preview q g").exits(1).says("a gzip archive");
    scratch.run("migrate q empty.jsonl --in-place").exits(0).says("empty.jsonl is empty");
    scratch.run("migrate q empty.jsonl --in-place --strict").exits(1);
}

#[test]
fn a_repository_names_the_bundles_deep_inside_it() {
    tool("repo/tools/charts/bar", "1").run("check repo").exits(2).says("tools/charts/bar");
}
