//! `--hand-over`: what the bundle's author needs to see a failure.

use super::*;

/// Unpacks the hand-over, and runs the command in it.
fn follow(scratch: &Scratch) -> (String, Value) {
    let sent = unzipped(scratch, "author.zip");
    sent.iter().for_each(|(name, bytes)| _ = scratch.write(name, bytes));
    let text = scratch.read("HAND-OVER.txt");
    let command = text.lines().find_map(|line| line.trim().strip_prefix("mstudio ")).unwrap();
    let report = scratch.report(command);
    (text, report)
}

#[test]
fn its_command_shows_the_same_failures() {
    let scratch = Scratch::with_sample("desk");
    scratch.replace(
        "clamping/migrations/index.mjs",
        "delete parameter.vise",
        "if (parameter.vise === 'shared') parameter.none.x = 1",
    );
    let zip = scratch.path("ticket.zip");
    let line = format!(
        "migrate pick_and_place {} --also clamping --from-version 0.0 --out back.zip --hand-over author.zip",
        zip.display()
    );
    let ours = scratch.report(&line);
    let (text, theirs) = follow(&scratch);
    let errors = |report| {
        Vec::from_iter(
            crate::harness::findings(report)
                .into_iter()
                .filter(|found| found["severity"] == "error")
                .map(|found| &found["message"])
                .map(|message| message.as_str().unwrap()[..12].to_owned()),
        )
    };
    assert_eq!((errors(&theirs), counts(&theirs)), (errors(&ours), [0, 0, 3, 0]));
    assert!(text.contains("pick_and_place 0.0 → 1.1\n  clamping 2.0") && text.contains("--from-version 0.0"), "{text}");
    assert!(
        text.contains("../clamping/migrations/index.mjs, line 13") && !text.contains(zip.to_str().unwrap()),
        "{text}"
    );
    assert_eq!(
        unzipped(&scratch, "author.zip")["documents/001-drilling.task"],
        unzipped(&scratch, "ticket.zip")["line 2/drilling.task"]
    );
}

#[test]
fn it_has_a_few_of_each_cause_out_of_a_file_of_many() {
    let scratch = counter();
    scratch.write(
        "all.jsonl",
        (0..50).map(|id| format!("{}\n{}\n", item(id, 0), bad_item(&format!("bad{id}")))).collect::<String>() + "{",
    );
    scratch.run("migrate t all.jsonl --in-place --hand-over author.zip").exits(1);
    let (text, theirs) = follow(&scratch);
    assert!(
        text.starts_with("51 items failed to migrate.") && text.contains("documents/002.json (all.jsonl #4)"),
        "{text}"
    );
    assert_eq!(counts(&theirs), [0, 0, 21, 0]);
}

#[test]
fn credentials_are_masked() {
    let scratch = Scratch::new();
    scratch.write("t/migrations/v1/202401010000_a.js", "exports.migrate = (input) => input.nothing.here");
    let stored = "product-properties:\n  .properties.smtp_password:\n    value: hunter2-hunter2\n";
    scratch.write("in/a.yml", stored).write("in/b.yml", format!("{stored}  - ["));
    scratch.run("preview t in --hand-over author.zip").exits(1);
    assert!(unzipped(&scratch, "author.zip").values().all(|bytes| !String::from_utf8_lossy(bytes).contains("hunter2")));
    let (text, theirs) = follow(&scratch);
    assert!(text.contains("Not included (b.yml)") && codes(&theirs).contains(&"script-error"), "{text}");
}

#[test]
fn with_no_failure_there_is_none() {
    let scratch = counter_with_files(1);
    scratch.run("preview t in --hand-over author.zip").exits(0).says("no hand-over was written");
    assert!(!scratch.path("author.zip").exists());
}

#[test]
fn what_a_warning_failed_fails_for_the_author_too() {
    let scratch = Scratch::with_sample("desk");
    let ours = scratch.report("preview pick_and_place ticket.zip --also clamping --strict --hand-over author.zip");
    assert_eq!((counts(&ours)[2], counts(&follow(&scratch).1)), (3, [0, 0, 3, 0]));
}
