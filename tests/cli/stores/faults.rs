//! The machine fails a run. It ends with a clear message and true counts, and loses nothing.

use std::{
    fs::Permissions,
    os::unix::{
        fs::{MetadataExt, PermissionsExt},
        process::CommandExt,
    },
    path::Path,
    process::{Command, Stdio},
};

use super::*;
use crate::harness::{Ran, finding};
use crate::paused::Paused;

const PROGRAM: &str = env!("CARGO_BIN_EXE_mstudio");
const IN_PLACE: &str = "migrate t in --in-place --format json";

fn ran(scratch: &Scratch, command: &mut Command) -> Ran {
    let output = command.current_dir(scratch.path("")).env("MSTUDIO_HOME", scratch.home()).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { code: output.status.code().unwrap_or(-1), stdout, stderr }
}

fn signal(name: &str, process: u32) {
    Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).output().unwrap();
}

fn written(scratch: &Scratch) -> u64 {
    numbers(scratch, "in").iter().sum()
}

/// The same command finishes the work, and undo then restores every byte.
#[track_caller]
fn recovers(scratch: &Scratch, before: &Files) {
    scratch.run(IN_PLACE).exits(0);
    assert_eq!(numbers(scratch, "in"), vec![1; before.len()]);
    scratch.run("undo").exits(0);
    assert!(files_in(scratch, "in") == *before);
}

/// A limit on file size fails writes as a full disk does, and needs no privileges.
#[test]
fn a_full_disk() {
    // Space runs out in the log, in the originals, and in a result.
    for (count, padding, last_padding) in [(400, 0, 0), (40, 3000, 0), (12, 0, 200_000)] {
        let scratch = counter();
        for id in 0..count {
            let padding = "x".repeat(if id + 1 == count { last_padding } else { padding });
            scratch.write(&format!("in/{id:03}.json"), format!(r#"{{"_id":"{id}","n":0,"text":"{padding}"}}"#));
        }
        let (before, line) = (files_in(&scratch, "in"), format!("ulimit -f 64; exec \"$0\" {IN_PLACE}"));
        let ran = ran(&scratch, Command::new("sh").args(["-c", &line, PROGRAM]));
        let report = ran.exits(1).says("File too large").says("No input is lost").json();
        let is_migrated = |name: &&String| scratch.read_json(&format!("in/{name}"))["n"] == 1;
        assert_eq!(counts(&report)[0], before.keys().filter(is_migrated).count() as u64);
        assert!((8..count).contains(&counts(&report)[0]), "{}", report["summary"]);
        recovers(&scratch, &before);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_behind_standard_output() {
    let scratch = counter_with_files(3);
    let mut command = scratch.command(&["migrate", "t", "in", "--out", "-"]);
    command.stdout(std::fs::File::options().write(true).open("/dev/full").unwrap());
    ran(&scratch, &mut command).exits(1).says("No space left on device").says("0 changed");
}

#[test]
fn a_read_only_folder() {
    const NOBODY: u32 = 65534;
    let scratch = counter_with_files(2);
    scratch.write("in/shut/a.json", item("a", 0));
    let chmod = |path: &Path, mode| std::fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
    // Nothing is read-only to root, and another user may not reach the checkout.
    let is_root = scratch.path("in").metadata().unwrap().uid() == 0;
    if is_root {
        assert!(Command::new("cp").arg(PROGRAM).arg(scratch.path("mstudio")).status().unwrap().success());
        let mut chown = Command::new("chown");
        assert!(
            chown
                .args(["-R", &NOBODY.to_string()])
                .args([&scratch.path(""), scratch.home()])
                .status()
                .unwrap()
                .success()
        );
    }
    let run = |line: &str| {
        let mut command = Command::new(if is_root { scratch.path("mstudio") } else { PROGRAM.into() });
        if is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        ran(&scratch, command.args(line.split(' ')))
    };
    chmod(scratch.home(), 0o500);
    run(IN_PLACE).exits(2).says("Permission denied").says("MSTUDIO_HOME");
    chmod(scratch.home(), 0o700);
    chmod(&scratch.path("in/shut"), 0o555);
    run("migrate t in --out in/shut/out").exits(1).says("Permission denied").says("3 failed");
    run("migrate t in --in-place --all-or-nothing").exits(1).says("1 failed");
    assert_eq!(numbers(&scratch, "in"), [0, 0, 0]);
    let report = run(IN_PLACE).exits(1).json();
    assert_eq!((counts(&report), numbers(&scratch, "in")), ([2, 0, 1, 0], vec![1, 1, 0]));
    assert!(finding(&report, "unwritable")["message"].as_str().unwrap().contains("Permission denied"));
    chmod(&scratch.path("in/shut"), 0o755);
    run(IN_PLACE).exits(0);
    assert_eq!(numbers(&scratch, "in"), [1, 1, 1]);
}

/// Kills each worker that has spent half a second, which only the one document takes.
#[cfg(target_os = "linux")]
#[test]
fn a_crashed_worker() {
    let scratch = counter_with_files(5);
    scratch.write(SCRIPT_PATH, SCRIPT.replace("  item.n +=", "  while (item._id === '2');\n  item.n +="));
    let mut command = scratch.command(&IN_PLACE.split(' ').collect::<Vec<_>>());
    let mut run =
        command.args(["--time-limit", "100000"]).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    while run.try_wait().unwrap().is_none() {
        for stat in Path::new("/proc")
            .read_dir()
            .unwrap()
            .filter_map(|process| std::fs::read_to_string(process.ok()?.path().join("stat")).ok())
        {
            let Some((head, rest)) = stat.rsplit_once(") ") else { continue };
            let fields: Vec<_> = rest.split(' ').collect();
            if fields[1] == run.id().to_string() && fields[11].parse::<u32>().unwrap() > 50 {
                signal("KILL", head.split(' ').next().unwrap().parse().unwrap());
            }
        }
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
    let output = run.wait_with_output().unwrap();
    let report = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), counts(&report)), (Some(1), [4, 0, 1, 0]));
    assert!(finding(&report, "crashed")["message"].as_str().unwrap().contains("SIGKILL"));
    assert_eq!(numbers(&scratch, "in"), [1, 1, 0, 1, 1]);
}

#[test]
fn a_closed_pipe() {
    let scratch = counter_with_files(300);
    let before = files_in(&scratch, "in");
    let mut run = Paused::at("rename:1", &scratch, IN_PLACE);
    drop(run.child.stdout.take());
    let ran = run.finish().exits(1).says("standard output: Broken pipe");
    ran.says(&format!(": {} changed", written(&scratch)));
    assert!((1..300).contains(&written(&scratch)));
    recovers(&scratch, &before);
}

#[test]
fn a_closed_pipe_behind_a_stream() {
    let (scratch, (reader, writer)) = (counter_with_files(3), std::io::pipe().unwrap());
    // Another test's child holds a copy of the pipe for a moment, so there is more to write than fits it.
    scratch.write("in/00.json", format!(r#"{{"_id":"0","n":0,"text":"{}"}}"#, "x".repeat(1 << 20)));
    drop(reader);
    let mut command = scratch.command(&["migrate", "t", "in", "--out", "-"]);
    ran(&scratch, command.stdout(writer)).exits(1).says("Broken pipe").says("0 changed");
}

#[test]
fn ctrl_c() {
    for (flags, expected) in [("", 8..300), (" --all-or-nothing", 0..1)] {
        let scratch = counter_with_files(300);
        let before = files_in(&scratch, "in");
        let mut run = Paused::at("temporary:10", &scratch, &format!("migrate t in --in-place --jobs 1{flags}"));
        signal("INT", run.child.id());
        run.await_line("Stopping");
        run.finish().exits(1).says("Cancelled").says(&format!(": {} changed", written(&scratch)));
        assert!(expected.contains(&written(&scratch)), "{}", written(&scratch));
        recovers(&scratch, &before);
    }
}
