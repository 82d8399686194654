//! What `--out` writes, and what it refuses to.

use super::*;
use crate::harness::codes;

#[test]
fn a_different_file_is_overwritten_only_when_asked_and_undo_brings_it_back() {
    let scratch = counter_with_files(2);
    scratch.write("out/00.json", item("theirs", 7));
    let report = scratch.run("migrate t in --out out --format json").exits(1).says("--overwrite").json();
    assert_eq!((counts(&report), numbers(&scratch, "out")), ([1, 0, 0, 1], vec![7, 1]));
    scratch.run("migrate t in --out out --overwrite").exits(0);
    assert_eq!(numbers(&scratch, "out"), [1, 1]);
    scratch.run("migrate t in --out out").exits(0);
    scratch.run("undo").exits(0).says("1 restored");
    assert_eq!(scratch.read("out/00.json"), item("theirs", 7));
}

#[test]
fn a_result_that_holds_chance_is_kept_until_anything_in_the_bundle_is_edited() {
    let scratch = counter_with_files(1);
    scratch.write(SCRIPT_PATH, format!("const draw = require('../draw');\n{}", SCRIPT.replace("+= 1", "= draw()")));
    scratch.write("t/draw.js", "module.exports = () => Math.random()").run("migrate t in --out out").exits(0);
    let first = scratch.read("out/00.json");
    assert_eq!(codes(&scratch.report("migrate t in --out out")), ["already-migrated"]);
    scratch.write("t/draw.js", "module.exports = () => 5");
    assert_eq!(codes(&scratch.report("migrate t in --out out")), ["conflict"]);
    assert_eq!(scratch.read("out/00.json"), first);
}

#[test]
fn two_inputs_never_share_an_output_and_no_input_is_an_output() {
    let scratch = counter_with_files(1);
    scratch.write("other/00.json", item("other", 0)).write("file", "");
    scratch.run("migrate t in other --out out").exits(2).says("would both be written to out");
    scratch.run("migrate t in --out in --overwrite").exits(2).says("would replace the input");
    scratch.run("migrate t in/00.json --out other/../in").exits(2).says("would replace the input");
    scratch.run("migrate t in --out file").exits(2).says("is a file");
    scratch.run("migrate t - --in-place").exits(2).says("Use --out");
    assert!(!scratch.path("out").exists() && numbers(&scratch, "in") == [0]);
}

#[test]
fn an_input_named_twice_is_one_and_results_inside_the_input_folder_are_none() {
    let scratch = counter_with_files(1);
    for _ in 0..2 {
        assert_eq!(counts(&scratch.report("migrate t in ./in/00.json --out in/out")), [1, 0, 0, 0]);
    }
    assert_eq!(numbers(&scratch, "in"), [0, 1]);
}

#[test]
fn stray_files_are_skipped_and_counted() {
    let scratch = counter_with_files(1);
    scratch.write("in/.DS_Store", [0, 0, 0, 1]).write("in/README.md", "#").write("in/._00.json", [0, 5, 22, 7]);
    let report = scratch.run("migrate t in --out out --format json").exits(0).says("Skipped 3 files").json();
    assert_eq!((&report["skipped"], numbers(&scratch, "out")), (&3.into(), vec![1]));
}

#[cfg(unix)]
#[test]
fn links_are_followed_only_where_the_user_names_them() {
    let scratch = counter_with_files(1);
    scratch.write("far/a.json", item("a", 0)).write("in/deep/b.json", item("b", 0)).write("out/keep.txt", "");
    let link = |target, name| std::os::unix::fs::symlink(scratch.path(target), scratch.path(name)).unwrap();
    link("far", "out/deep");
    scratch.run("migrate t in --out out").exits(2).says("leads out of the folder");
    link("far/a.json", "out/00.json");
    scratch.run("migrate t in/00.json --out out --overwrite").exits(1).says("not an ordinary file");
    link("far/a.json", "in/link.json");
    link("far", "in/folder");
    scratch.run("migrate t in --in-place").exits(0).says("Skipped 2 symbolic links");
    assert_eq!(numbers(&scratch, "far"), [0]);
    scratch.run("migrate t in/link.json --in-place").exits(0);
    assert!(scratch.path("in/link.json").is_symlink() && numbers(&scratch, "far") == [1]);
}

#[test]
fn standard_output_gets_json_lines_and_the_report_goes_aside() {
    let scratch = counter();
    scratch.write("in/a.json", "{\n  \"_id\": \"a\",\n  \"n\": 0\n}\n");
    scratch.write("in/b.json", format!("[{},\n {}]", item("b", 0), bad_item("c")));
    let list = format!("{}\n{}\n", item("b", 1), bad_item("c"));
    assert_eq!(scratch.run("migrate t in/b.json --out -").exits(1).stdout, list);
    let ran = scratch.run("migrate t in --out - --format json").exits(1);
    assert_eq!(ran.stdout, format!("{{\"_id\": \"a\",\"n\": 1}}\n{list}"));
    assert_eq!(counts(&serde_json::from_str(&ran.stderr).unwrap()), [2, 0, 1, 0]);
}

/// What `--out -` prints in a run where a document fails.
fn printed(scratch: &Scratch, inputs: &str) -> Vec<u8> {
    let output = scratch.command(&["migrate", "t", "--out", "-"]).args(inputs.split(' ')).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    output.stdout
}

#[test]
fn an_entry_that_cannot_be_decoded_comes_out_in_its_place() {
    let scratch = counter();
    let [first, last] = ["a", "c"].map(|id| item(id, 0));
    let around = |middle: &[u8]| [item("a", 1).as_bytes(), middle, item("c", 1).as_bytes(), b""].join(&b'\n');
    scratch.write(
        "list.json",
        [format!("[{first},\r\n").as_bytes(), b"{\r\n \"t\":\"Z\xFCrich\"},", last.as_bytes(), b"]"].concat(),
    );
    assert_eq!(printed(&scratch, "list.json"), around(b"{\"t\":\"Z\xFCrich\"}"));

    let units = format!("{first}\r\n{{\"t\":\"ü?\"}}\r\n{last}").encode_utf16().collect::<Vec<_>>();
    let halved = units.iter().map(|&unit| if unit == u16::from(b'?') { 0xD83D } else { unit });
    scratch.write("wide.jsonl", halved.flat_map(u16::to_le_bytes).collect::<Vec<_>>()).write("none.jsonl", "\n");
    assert_eq!(printed(&scratch, "wide.jsonl none.jsonl"), around(r#"{"t":"ü\ud83d"}"#.as_bytes()));

    let large = format!(r#"{{"t":"{}"}}"#, "x".repeat(65 << 20));
    scratch.write("large.json", format!("[{first},{large},{last}]"));
    assert!(printed(&scratch, "large.json") == around(large.as_bytes()));
}

#[test]
fn a_file_that_fails_comes_out_as_it_was() {
    let (scratch, undecodable) = (counter(), b"{\n \"t\": \"Z\xFCrich\"\n}\n");
    scratch.write("in/a.json", bad_item("a")).write("in/b.json", undecodable).write("in/c.json", "a: 1\nb: 2\n");
    scratch.write("in/d.json", item("d", 0));
    let lines: [&[u8]; 5] =
        [&bad_item("a").into_bytes(), b"{\"t\": \"Z\xFCrich\"}", br#""a: 1\nb: 2\n""#, &item("d", 1).into_bytes(), b""];
    assert_eq!(printed(&scratch, "in"), lines.join(&b'\n'));
    assert_eq!(printed(&scratch, "in/b.json"), undecodable);
    let piped = scratch.run_with(&["migrate", "t", "-", "--out", "-"], undecodable).exits(1);
    assert_eq!(piped.stdout, String::from_utf8_lossy(undecodable));
}

#[test]
fn standard_input_flows_through_before_it_ends() {
    use std::{
        io::{BufRead, BufReader, Write},
        process::Stdio,
    };
    let scratch = counter();
    let mut command = scratch.command(&["migrate", "t", "-", "--out", "-"]);
    let mut run = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (mut input, output) = (run.stdin.take().unwrap(), BufReader::new(run.stdout.take().unwrap()));
    let (sender, lines) = std::sync::mpsc::channel();
    std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
    (0..5000).for_each(|id| writeln!(input, "{}", item(id, 0)).unwrap());
    assert_eq!(lines.recv_timeout(std::time::Duration::from_secs(120)).unwrap(), item(0, 1));
    drop(input);
    assert!(lines.iter().eq((1..5000).map(|id| item(id, 1))) && run.wait().unwrap().success());
}
