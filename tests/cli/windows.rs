//! What is Windows' own. `scripts/test-windows` runs these under Wine.

use std::{
    fs::OpenOptions,
    io::Write,
    os::windows::fs::OpenOptionsExt,
    process::{Command, Stdio},
    time::Duration,
};

use crate::harness::Scratch;

const OLD: &str = r#"{"version":1,"n":1}"#;
const NEW: &str = r#"{"version":2,"n":2}"#;

fn counter() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("bundle/migrations.js", "export default { 2(d) { d.n += 1 } }").write("data/sub/a.json", OLD);
    scratch
}

#[test]
fn what_users_read_has_one_separator_and_no_prefix() {
    let scratch = counter();
    scratch.write("bundle/samples/sub/a.json", OLD);
    for line in [
        r"preview bundle data\sub",
        "migrate bundle data --out out/new",
        r"migrate .\bundle data --in-place",
        "history",
        "test bundle --accept",
        "undo",
    ] {
        let ran = scratch.run(line).exits(0);
        assert!(!(ran.stdout.clone() + &ran.stderr).contains(['\\', '?']), "{line}: {}{}", ran.stdout, ran.stderr);
    }
    assert_eq!(scratch.report("preview bundle data")["documents"][0]["source"], "data/sub/a.json");
    assert!(!scratch.read("bundle/accepted/sub/a.json").contains(r"\\"));
}

#[test]
fn a_file_is_one_file_under_any_case_of_its_name() {
    let scratch = counter();
    scratch.write("bundle/migrations.js", "export default (d) => { d.n += 1 }");
    scratch.run("migrate bundle data/sub/a.json DATA/Sub/A.JSON --in-place").exits(0);
    scratch.run("migrate bundle Data/SUB/A.json --in-place").exits(0);
    assert_eq!(scratch.read_json("data/sub/a.json")["n"], 2);
    assert_eq!(scratch.path("data/sub").read_dir().unwrap().next().unwrap().unwrap().file_name(), "a.json");
}

#[test]
fn an_import_in_the_wrong_case_fails_as_on_the_hosts_system() {
    let scratch = counter();
    scratch
        .write("bundle/step.js", "export default 1")
        .write("bundle/migrations.js", "import step from './Step.js'; export default { 2(d) { d.n += step } }");
    scratch.run("preview bundle data").exits(1).says("Step.js");
}

#[test]
fn an_archive_with_names_that_no_folder_can_hold_goes_only_into_a_zip() {
    for (names, cause) in [
        (&["a.json", "A.json"][..], "only by capitals"),
        (&["aux.json"], "for a device"),
        (&["at 12:30/a.json"], "allows no :"),
    ] {
        let scratch = counter();
        let mut zip = zip::ZipWriter::new(std::fs::File::create(scratch.path("in.zip")).unwrap());
        for name in names {
            zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(OLD.as_bytes()).unwrap();
        }
        zip.finish().unwrap();
        scratch.run("migrate bundle in.zip --out out --overwrite").exits(2).says(cause);
        assert!(!scratch.path("out").exists());

        scratch.run("migrate bundle in.zip --out out.zip").exits(0);
        let mut written = zip::ZipArchive::new(std::fs::File::open(scratch.path("out.zip")).unwrap()).unwrap();
        for name in names {
            assert_eq!(std::io::read_to_string(written.by_name(name).unwrap()).unwrap(), NEW);
        }
    }
}

#[test]
fn a_file_that_another_program_has_open_is_named_and_migrated_once_it_is_closed() {
    const NONE: u32 = 0;
    const READ_AND_WRITE: u32 = 3;
    for shared in [NONE, READ_AND_WRITE] {
        let scratch = counter();
        scratch.write("data/b.json", OLD);
        let open = || OpenOptions::new().read(true).share_mode(shared).open(scratch.path("data/sub/a.json")).unwrap();
        let held = open();
        scratch.run("migrate bundle data --in-place").exits(1).says("another program has it open");
        drop(held);
        assert_eq!([scratch.read("data/sub/a.json"), scratch.read("data/b.json")], [OLD, NEW]);
        assert_eq!(scratch.path("data/sub").read_dir().unwrap().count(), 1, "no temporary file stays");

        scratch.run("migrate bundle data --in-place").exits(0);
        let held = open();
        scratch.run("undo").exits(1).says("another program has it open");
        drop(held);
        assert_eq!(scratch.read("data/sub/a.json"), NEW);
        scratch.run("undo").exits(0);
        assert_eq!(scratch.read("data/sub/a.json"), OLD);
    }
}

#[test]
fn a_worker_that_is_stuck_ends_with_its_parent() {
    let scratch = counter();
    scratch.write("bundle/migrations.js", "export default { 2() { for (;;); } }");
    // Windows deletes no program while it runs, so this copy shows whether any process of it is left.
    let program = scratch.path("copy.exe");
    std::fs::copy(env!("CARGO_BIN_EXE_mstudio"), &program).unwrap();
    let mut command = Command::new(&program);
    command.args(["preview", "bundle", "data", "--time-limit", "600000"]).current_dir(scratch.path(""));
    let mut parent = command.env("MSTUDIO_HOME", scratch.home()).stdout(Stdio::null()).spawn().unwrap();
    std::thread::sleep(Duration::from_secs(8));
    let is_unused = || OpenOptions::new().write(true).open(&program).is_ok();
    assert!(parent.try_wait().unwrap().is_none() && !is_unused());
    parent.kill().unwrap();
    parent.wait().unwrap();
    let mut tries = (0..300).inspect(|_| std::thread::sleep(Duration::from_millis(100)));
    assert!(tries.any(|_| is_unused()));
}
