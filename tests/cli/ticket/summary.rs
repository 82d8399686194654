//! `--summary`, and the size and names of the full report.

use super::*;
use crate::html_report::{assert_says, words};

#[test]
fn it_says_what_was_migrated_what_failed_and_what_to_set() {
    let scratch = Scratch::with_sample("desk");
    let whole = |name: &str| scratch.path(name).to_str().unwrap().to_owned();
    let [bundle, zip, other, out] = ["pick_and_place", "ticket.zip", "clamping", "back.zip"].map(whole);
    let ran = scratch.run_with(
        &["migrate", &bundle, &zip, "--also", &other, "--out", &out, "--summary", "s.html", "--format", "html"],
        b"",
    );
    let page = scratch.read("s.html");
    assert_says(
        &page,
        &[
            "6 of 8 Tasks were migrated.",
            "have elements of workcell, which was not supplied",
            "station1 Task",
            "Drilling: Clampline 2/drilling.task",
            "The file is cut short: its end is missing.",
            "line 2/polishing.task",
            "This Task is newer than the bundle",
            "in the folder “not-migrated”",
            "width 0.022 becomes opening 22an example, of 3 Tasks",
            "1 file of another kind (notes.txt)",
        ],
    );
    assert_eq!(words(&page).matches("is renamed to gap").count(), 1);
    let folder = whole("").trim_end_matches('/').to_owned();
    assert!(!page.contains(&folder) && !ran.exits(1).stdout.contains(&folder));
}

#[test]
fn it_has_no_programmers_word() {
    let scratch = Scratch::with_sample("desk");
    scratch.write("mistakes/samples/odd.task", "{,}").write("mistakes/samples/other.json", "{}");
    scratch.run("preview mistakes mistakes/samples --summary s.html").exits(1);
    let text = words(&scratch.read("s.html")).to_lowercase();
    assert!(
        text.contains("the migration ran into a mistake of its own") && text.contains("will be migrated"),
        "{text}"
    );
    for word in [
        "script",
        "json",
        "null",
        "undefined",
        "typeerror",
        ".mjs",
        "parameter",
        "schema",
        "mstudio",
        "--",
        "containers",
    ] {
        assert!(!text.replace("other.json", "").contains(word), "{word} in {text}");
    }
}

#[test]
fn it_holds_no_secret() {
    let scratch = Scratch::new();
    let body = "const all = input.properties; all['.properties.mail_secret'] = { value: { secret: all['.properties.smtp_password'].value + '!' } }; delete all['.properties.smtp_password']";
    scratch
        .write("t/migrations/v1/202401010000_a.js", format!("exports.migrate = (input) => {{ {body}; return input }}"));
    scratch.write("a.yml", "product-properties:\n  .properties.smtp_password:\n    value: hunter2-hunter2\n");
    scratch.run("preview t a.yml --summary s.html").exits(0);
    assert!(scratch.read("s.html").contains("smtp_password") && !scratch.read("s.html").contains("hunter2"));
    scratch.run("preview t a.yml --summary s.html --reveal").exits(2);
}

#[test]
fn it_replaces_only_an_earlier_summary() {
    let scratch = counter_with_files(1);
    for name in ["in/00.json", SCRIPT_PATH, "out", "out/00.json"] {
        scratch.run(&format!("migrate t in --out out --summary {name}")).exits(2);
    }
    assert!(numbers(&scratch, "in") == [0] && !scratch.path("out").exists());
    scratch.run("preview t in --summary s.html").exits(0);
    scratch.run("migrate t in --out out --summary s.html").exits(0);
    assert_says(&scratch.read("s.html"), &["1 of 1 item was migrated."]);
}

#[test]
fn neither_page_grows_with_the_documents() {
    let sizes = |count: usize| {
        let scratch = counter();
        let line = |id| if id % 4 == 0 { bad_item(&format!("{id:06}")) } else { item(format!("{id:06}"), 0) } + "\n";
        scratch.write("all.jsonl", (0..count).map(line).collect::<String>());
        let report = scratch.run("migrate t all.jsonl --out out --summary s.html --format html").exits(1).stdout;
        assert_says(&report, &[&format!("And {} more.", count / 4 - 1000)]);
        [report.len(), scratch.read("s.html").len()]
    };
    let (few, many) = (sizes(4400), sizes(7600));
    assert!(few[0] < 400_000 && few[1] < 20_000, "{few:?}");
    assert!(many[0] < few[0] + 100 && many[1] < few[1] + 100, "{few:?} {many:?}");
}

#[test]
fn nothing_is_to_be_set_by_hand_where_nothing_was_written() {
    let scratch = Scratch::with_sample("desk");
    scratch
        .run("migrate pick_and_place ticket.zip --also clamping --all-or-nothing --out back.zip --summary s.html")
        .exits(1);
    assert_says(&scratch.read("s.html"), &["0 of 8 Tasks were migrated.", "for another time: 6 Tasks"]);
    assert!(!scratch.read("s.html").contains("station"));
}
