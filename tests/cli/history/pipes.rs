//! One `mstudio` feeds another, so the second begins before the first has recorded its results.

use std::{
    io::{BufRead, BufReader, Write},
    process::{Child, Stdio},
};

use super::{items, q_script, times_ten, values};
use crate::harness::Scratch;

/// More than a pipe holds.
const ITEMS_PAST_PIPE_BUFFER: u64 = 5000;

/// Holding also `next`, which has the script of `b` and one that adds 1, and `a.jsonl` with each `v` at 1.
fn two_releases(count: u64) -> Scratch {
    let scratch = times_ten();
    scratch.write("next/package.json", r#"{"name":"q-t","version":"3.0.0"}"#);
    scratch.write("next/migration-scripts/to-v2.0.0.js", q_script("item.v *= 10"));
    scratch.write("next/migration-scripts/to-v3.0.0.js", q_script("item.v += 1"));
    scratch.write("a.jsonl", (0..count).map(|id| items(&[(&id.to_string(), 1)])).collect::<String>());
    scratch
}

fn start(scratch: &Scratch, line: &str, input: impl Into<Stdio>) -> Child {
    let mut command = scratch.command(&line.split(' ').collect::<Vec<_>>());
    command.stdin(input).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap()
}

/// What `second` prints when it is given the results of `b`.
fn piped(scratch: &Scratch, second: &str) -> Vec<u8> {
    let mut first = start(scratch, "migrate b a.jsonl --out -", Stdio::null());
    let second = start(scratch, second, first.stdout.take().unwrap()).wait_with_output().unwrap();
    assert!(first.wait().unwrap().success() && second.status.success());
    second.stdout
}

#[test]
fn a_piped_result_gets_only_the_scripts_that_it_lacks() {
    for count in [1, ITEMS_PAST_PIPE_BUFFER] {
        for input in ["-", "/dev/stdin"] {
            let scratch = two_releases(count);
            scratch.write("out.jsonl", piped(&scratch, &format!("migrate next {input} --out -")));
            assert_eq!(values(&scratch, "out.jsonl"), vec![11; count as usize], "{count} through {input}");
        }
    }
}

#[test]
fn a_preview_knows_a_piped_result() {
    let report = piped(&two_releases(ITEMS_PAST_PIPE_BUFFER), "preview b - --format json");
    let report = serde_json::from_slice(&report).unwrap();
    assert_eq!(super::statuses(&report), vec!["unchanged"; ITEMS_PAST_PIPE_BUFFER as usize]);
}

#[test]
fn a_run_that_began_and_ended_while_the_pipe_was_flowing_is_known() {
    let scratch = two_releases(ITEMS_PAST_PIPE_BUFFER);
    let mut second = start(&scratch, "migrate next - --out -", Stdio::piped());
    let (mut input, output) = (second.stdin.take().unwrap(), BufReader::new(second.stdout.take().unwrap()));
    let (sender, lines) = std::sync::mpsc::channel();
    std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap() + "\n")));
    (0..ITEMS_PAST_PIPE_BUFFER)
        .for_each(|id| input.write_all(items(&[(&format!("early-{id}"), 1)]).as_bytes()).unwrap());
    let first_line = lines.recv().unwrap();
    input.write_all(scratch.run("migrate b a.jsonl --out -").exits(0).stdout.as_bytes()).unwrap();
    drop(input);
    scratch.write("out.jsonl", first_line + &lines.iter().collect::<String>());
    assert!(second.wait().unwrap().success());
    assert_eq!(values(&scratch, "out.jsonl"), vec![11; 2 * ITEMS_PAST_PIPE_BUFFER as usize]);
}
