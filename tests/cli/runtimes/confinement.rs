//! Node as the real binary starts it. `crates/sandbox/tests` tries the kernel's walls without Node's permission model.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    net::TcpListener,
    process::Stdio,
    time::Duration,
};

use super::*;

#[test]
fn a_script_has_no_file_no_program_no_network_and_no_environment() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    for body in [
        "require('fs').readFileSync(item.path)".to_owned(),
        "require('fs').writeFileSync(item.path, '')".to_owned(),
        "require('child_process').execFileSync('rm', [item.path])".to_owned(),
        format!("require('net').connect({port}, '127.0.0.1')"),
        format!("fetch('http://127.0.0.1:{port}')"),
    ] {
        let scratch = tool(&body, "");
        scratch.write("kept", "text").write("a.json", serde_json::json!({ "path": scratch.path("kept") }).to_string());
        scratch.run("preview t a.json --runtime node").exits(1).says("error[import-denied]");
        assert_eq!(scratch.read("kept"), "text");
    }
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err());
}

fn field(process: &str, name: &str) -> Option<u32> {
    crate::sandbox_confinement::field(&fs::read_to_string(format!("/proc/{process}/status")).ok()?, name)
}

fn children(parent: u32) -> Vec<u32> {
    let processes = fs::read_dir("/proc").unwrap().flatten().filter_map(|entry| entry.file_name().into_string().ok());
    processes.filter(|process| field(process, "PPid") == Some(parent)).flat_map(|process| process.parse()).collect()
}

#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn node_runs_behind_the_filter_with_only_the_time_zone_and_ends_with_the_command() {
    let scratch = tool("item.a = 1", "");
    let mut command = scratch.command(&["preview", "t", "-", "--runtime", "node", "--jobs", "1"]);
    command.env("TZ", "Asia/Tokyo").env("A_SECRET", "hunter2").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut parent = command.spawn().unwrap();
    // The command has loaded the bundle when it prints its heading, and then waits for documents.
    let mut output = BufReader::new(parent.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    let nodes: Vec<_> = children(parent.id()).into_iter().flat_map(children).map(|node| node.to_string()).collect();
    let [node] = &nodes[..] else { panic!("{nodes:?}") };
    assert_eq!(fs::read_to_string(format!("/proc/{node}/environ")).unwrap(), "TZ=Asia/Tokyo\0");
    assert_eq!(field(node, "Seccomp_filters"), field("self", "Seccomp_filters").map(|inherited| inherited + 1));

    parent.stdin.take().unwrap().write_all(b"{}\n").unwrap();
    assert!(parent.wait().unwrap().success());
    let has_ended = || fs::read_to_string(format!("/proc/{node}/environ")).unwrap_or_default().is_empty();
    assert!((0..6000).any(|_| has_ended() || {
        std::thread::sleep(Duration::from_millis(10));
        false
    }));
}

/// The command inherits a filter of the test's own, behind which the kernel seems to have no Landlock.
#[test]
#[cfg(target_arch = "x86_64")]
fn a_system_with_weaker_walls_needs_consent_that_no_bundle_can_give() {
    use seccompiler::{BpfProgram, SeccompAction, SeccompFilter, TargetArch};
    let scratch = tool("item.a = 1", "{}");
    let without_landlock = || {
        let (calls, refusal) =
            ([(libc::SYS_landlock_create_ruleset, Vec::new())], SeccompAction::Errno(libc::ENOSYS as u32));
        let filter = SeccompFilter::new(calls.into(), SeccompAction::Allow, refusal, TargetArch::x86_64).unwrap();
        seccompiler::apply_filter(&BpfProgram::try_from(filter).unwrap()).unwrap();
        scratch.run("preview t a.json").exits(0);
        scratch
            .run("preview t a.json --runtime node")
            .exits(2)
            .says("reading your files")
            .says("--allow-weak-confinement");
        scratch.run("preview t a.json --runtime both --allow-weak-confinement").exits(0).says("Same in Node");
        // The consent also holds for reading an old version's own samples.
        for folder in ["t", "old"] {
            scratch.write(&format!("{folder}/resources/schema.json"), r#"{ "type": "object" }"#);
        }
        scratch.write("old/samples/odd.json", r#"{ "odd": true }"#);
        let tried = |flags: &str| {
            scratch.run(&format!("release t --from old --format json{flags}")).json()["release"]["versions"][0]["documents"].clone()
        };
        assert_eq!([tried(""), tried(" --runtime node --allow-weak-confinement")], [2, 2]);
        scratch.write("t/studio.toml", "runtime = \"node\"\n");
        scratch.run("preview t a.json").exits(2).says("cannot confine Node fully");
        scratch.write("t/studio.toml", "runtime = \"node\"\nallow-weak-confinement = true\n");
        scratch.run("preview t a.json").exits(2).says("unknown field");
    };
    std::thread::scope(|scope| scope.spawn(without_landlock).join().unwrap());
}
