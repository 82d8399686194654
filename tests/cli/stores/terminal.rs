//! Control characters in names and logs cannot steer a terminal.

use std::process::Command;

use super::*;

/// Sets the window's title, clears the screen in the 8-bit way, and turns the text around.
const STEERING: &str = "\u{1b}]0;x\u{7}\u{9b}2J\u{202e}";

fn steering_names() -> Scratch {
    let scratch = counter();
    scratch.write(
        SCRIPT_PATH,
        SCRIPT.replace("item.n += 1", "item.n += 1; console.log(item._id); item[item._id] = item._id"),
    );
    scratch.write(&format!("in/{STEERING}.json"), serde_json::json!({ "_id": STEERING, "n": 0 }).to_string());
    scratch.write(&format!("in/{STEERING}bad.json"), STEERING);
    scratch
}

#[track_caller]
fn is_spelled_out(command: &mut Command, spelling: &str) {
    let output = command.output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(text.contains(spelling), "{text:?}");
    assert!(!text.contains("\u{1b}]") && !text.contains(['\u{7}', '\u{9b}', '\u{202e}']), "{text:?}");
}

#[test]
fn in_reports_errors_the_history_and_undo() {
    let scratch = steering_names();
    let file = format!("in/{STEERING}.json");
    let run = |arguments: &[&str]| is_spelled_out(scratch.command(arguments).env("CLICOLOR_FORCE", "1"), r"\u{9b}2J");
    run(&["preview", "t", "in"]);
    run(&["preview", "t", STEERING]);
    run(&["migrate", "t", &file, "in", "--in-place"]);
    run(&["history"]);
    scratch.write(&file, "{}");
    run(&["undo"]);
}

#[cfg(target_os = "linux")]
#[test]
fn in_data_that_is_printed_to_a_terminal() {
    let scratch = steering_names();
    for line in ["preview t in --format json", "migrate t in --out -"] {
        let mut terminal = Command::new("script");
        terminal.args(["-qc", &format!("\"$PROGRAM\" {line}"), "/dev/null"]).current_dir(scratch.path(""));
        terminal
            .env("PROGRAM", env!("CARGO_BIN_EXE_mstudio"))
            .env("MSTUDIO_HOME", scratch.home())
            .env("SHELL", "/bin/sh");
        is_spelled_out(&mut terminal, r"\u009b2J");
    }
}
