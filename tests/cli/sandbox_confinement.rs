//! Real workers are confined, and still have what scripts need of the system.

use std::{
    fs,
    io::{BufRead, BufReader},
    process::Stdio,
};

use serde_json::json;

use crate::desk::*;

pub fn field(status: &str, name: &str) -> Option<u32> {
    status.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':')?.trim().parse().ok())
}

#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn a_workers_threads_run_behind_the_filter() {
    // The test itself may run behind a container's filter.
    let inherited = field(&fs::read_to_string("/proc/self/status").unwrap(), "Seccomp_filters")
        .expect("this test needs Linux 5.9 or later, which counts seccomp filters");
    let scratch = bundle("export default {}");
    // The command has loaded the bundle when it prints its heading, and then waits for documents.
    let mut command = scratch.command(&["preview", "b", "-"]);
    let mut parent = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut output = BufReader::new(parent.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();

    let status = |folder: &fs::DirEntry| fs::read_to_string(folder.path().join("status")).unwrap_or_default();
    let workers =
        fs::read_dir("/proc").unwrap().flatten().filter(|process| field(&status(process), "PPid") == Some(parent.id()));
    let threads: Vec<_> =
        workers.flat_map(|worker| fs::read_dir(worker.path().join("task")).unwrap().flatten()).collect();
    let walls: Vec<_> = threads
        .iter()
        .map(status)
        .map(|status| (field(&status, "Seccomp_filters"), field(&status, "NoNewPrivs")))
        .collect();
    drop(parent.stdin.take());
    parent.wait().unwrap();
    // A second worker may have only just been started.
    let confined = walls.iter().filter(|wall| **wall == (Some(inherited + 1), Some(1))).count();
    assert!(confined >= 2, "{walls:?}");
}

#[test]
fn a_script_still_has_its_time_zone_timers_and_random_numbers() {
    let scratch = bundle(
        "export default { async a(element) {
            await new Promise((done) => setTimeout(done, 5))
            element.name = `${new Date(0).getHours()} ${crypto.randomUUID().length}`
        } }",
    );
    // The smallest time zone file: one kind of time, three hours ahead.
    let counts = [0u32, 0, 0, 0, 1, 4].map(u32::to_be_bytes).concat();
    scratch.write("zone", [&b"TZif"[..], &[0; 16], &counts, &10_800u32.to_be_bytes(), b"\0\0ABC\0"].concat());
    scratch.write("in.task", task(&[app("a", json!({}))]).to_string());
    let mut command = scratch.command(&["migrate", "b", "in.task", "--out", "out"]);
    assert!(command.env("TZ", scratch.path("zone")).output().unwrap().status.success());
    assert_eq!(scratch.read_json("out/in.task")["containers"][0]["elements"][0]["name"], "3 36");
}
